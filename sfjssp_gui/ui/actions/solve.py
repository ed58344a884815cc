"""The Plan menu: solving, following up on a result, and re-planning."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QWidget

from sfjssp_gui.schedule.advice import HAND_OVER_HINT
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.schedule.updating.breakdowns import caught_operations
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.schedule.wording import proof_text
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.progress import carry_out
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.options_dialog import OptionsDialog
from sfjssp_gui.ui.dialogs.remedy_dialog import RemedyDialog
from sfjssp_gui.ui.dialogs.time_dialogs import AbsenceDialog, ReplanDialog, present_time
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.solver import SEARCH_ALONE, BackgroundSolver, Request, SolveError, refinement
from sfjssp_gui.ui.widgets.basic import named

REPLAN, IMPROVE = "Re-plan", "Improve and prove"
KEEP_BEGUN, AFRESH = "Re-plan, keeping begun work", "Solve afresh, moving begun work"
ALLOW_HAND_OVER = "Allow hand-over and solve again"
NO_EXACT_PROOF = "This shop is beyond the exact model, which makes the closest proofs, so the search had all the time."
_SECONDS = (5, 10, 30, 60, 300, 1800)


@dataclass(frozen=True)
class _Running:
    """A solve under way, and how its result becomes a plan."""

    name: str
    shop: Shop
    to_plan: Callable[[Result], Plan]


class SolveActions(ActionSet):
    # What a finished solve has to tell, with the names and tasks of its buttons.
    noticed = Signal(str, list)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        self.solver = BackgroundSolver(self)
        self._running: _Running | None = None
        self._replan_time = 0.0
        self._add_actions()
        self.time_limit: QComboBox = named(QComboBox(), "Time limit")
        self.time_limit.setToolTip("How long Solve may take")
        self.time_limit.activated.connect(self._take_time_limit)
        self.solver.found.connect(document.front.show_live)
        self.solver.ended.connect(self._finish)
        document.opened.connect(self._abandon)
        document.stop_wanted.connect(self.solver.stop)
        for signal in (document.plan_changed, document.front.live_changed):
            signal.connect(self._show_time_limit)
        self._show_time_limit()

    def _add_actions(self) -> None:
        document, add = self.document, self.add
        self.solve_action = add("&Solve", self.solve, "F5", tip="Find schedules for the whole shop", when=self.is_idle)
        self.afresh_action = add(
            "Solve &afresh",
            lambda: self._solve("Solve afresh", Request.afresh(document.plan)),
            tip="Solve without keeping close to the plan so far",
            when=lambda: self.is_idle() and document.plan.latest_tasks,
        )
        self.stop_action = add(
            "S&top",
            self.solver.stop,
            "Shift+F5",
            "stop",
            "Stop, and keep the best found so far",
            when=lambda: document.front.is_live,
        )
        self.options_action = add("Solve &options…", self.edit_options, icon="options", when=self.is_open)
        self.options_action.setPriority(QAction.Priority.LowPriority)
        self.search_near_action = add(
            "Search &near this schedule",
            self.search_near,
            "F6",
            tip="Look for more schedules like the chosen one",
            when=self.has_schedule,
        )
        self.improve_action = add(
            "&Improve and prove",
            self.improve,
            "F7",
            tip="Spend more time on a schedule like this one, and prove how near it is to the best possible",
            when=self.has_schedule,
        )
        self.replan_action = add(
            "&Re-plan from…",
            self.replan,
            "Ctrl+R",
            "replan",
            "Keep what has begun, and plan the rest again",
            when=lambda: self.is_idle() and document.plan.latest_tasks,
        )
        self.replan_action.setIconText("Re-plan")
        self.absence_action = add("Add a &breakdown or absence…", self.add_absence, when=self.is_open)
        self.unpin_action = add(
            "Remove all &pins",
            lambda: document.set_plan("Remove all pins", document.plan.with_pins(())),
            when=lambda: self.is_idle() and document.plan.result.pins,
        )

    @property
    def _options(self) -> SolveOptions:
        return self.document.plan.result.options

    def solve(self) -> None:
        if self._ready_model() is None:
            return
        plan = self.document.plan
        if plan.latest_replan:
            question = "This plan is under way. Should the work that has begun stay where it is?"
            answer = prompts.ask(self.window, question, (KEEP_BEGUN, AFRESH, prompts.CANCEL))
            if answer == KEEP_BEGUN:
                self.replan()
            elif answer == AFRESH:
                self._solve("Solve", Request.afresh(plan))
        else:
            self._solve("Solve", Request.following(self.document.shop, plan))

    def _solve(self, name: str, request: Request) -> None:
        if model := self._ready_model():
            earlier = () if request.replan_from is None else tuple(request.earlier)
            self._start(name, model, self._options, request, lambda result: Plan(result, earlier, model.units))

    def allow_hand_over(self) -> None:
        self.document.edit("Allow hand-over", with_setting(self.document.shop, "Hand over", True))
        self.solve()

    def search_near(self) -> None:
        options = replace(self._options, weights=(), factors=self.document.front.factors)
        self._follow_up("Search near this schedule", options, near=True)

    def improve(self) -> None:
        front, runs = self.document.front, self.document.plan.result.runs
        suiting = refinement.weights_suiting(front.chosen, runs) if front.chosen and not front.weights else None
        weights, factors = suiting or (front.weights or EQUAL, front.factors)
        self._follow_up(IMPROVE, replace(self._options, engine="auto", weights=(weights,), factors=factors), near=False)

    def _follow_up(self, name: str, options: SolveOptions, *, near: bool) -> None:
        model, plan = self._ready_model(), self.document.plan
        if model and plan.result.schedules:
            self._start(
                name,
                model,
                options,
                refinement.request_from(plan.result, near=near),
                lambda further: replace(plan, result=refinement.extended(plan.result, further)),
            )

    def replan(self) -> None:
        units, plan = self.document.units, self.document.plan
        end = max((task.end for task in plan.latest_tasks), default=0.0)
        dialog = ReplanDialog(
            self.window,
            units,
            self._replan_time or present_time(units, end, plan.latest_replan),
            lambda time: self.add_absence(None, time, offers_replan=False),
            lambda: self.table_wanted.emit(schema.JOBS),
        )
        is_accepted = dialog.ask()
        # The planner may have left to edit jobs, and will be back.
        self._replan_time = 0.0 if is_accepted else dialog.since.time
        if is_accepted:
            self._remedy_and_replan(max(0.0, dialog.since.time))

    def replan_from(self, since: float) -> None:
        self._solve(REPLAN, Request.replanning(self.document.plan, since))

    def _remedy_and_replan(self, since: float) -> None:
        """Only Progress can tell of an operation that goes on otherwise than it began, so for that Start moves."""
        document = self.document
        if (model := self._ready_model()) is None:
            return
        update = Update(document.shop, model, document.plan, since)
        if caught := caught_operations(update):
            dialog = RemedyDialog(self.window, update, caught, may_decline=True)
            if dialog.ask():
                carry_out(document, "Update to the breakdown", update)
                since = document.plan.latest_replan
            elif not dialog.is_declined:
                return
        self.replan_from(since)

    def add_absence(self, who: str | None = None, time: float = 0.0, *, offers_replan: bool = True) -> float | None:
        """Returns when it begins, if one was added."""
        document = self.document
        offers_replan = offers_replan and self.replan_action.isEnabled()
        dialog = AbsenceDialog(self.window, document.names, document.units, who, time, offers_replan=offers_replan)
        if not dialog.ask():
            return None
        absences = (*document.shop.rows(schema.ABSENCES), dialog.row())
        document.edit("Add absence", document.shop.with_rows(schema.ABSENCES, absences))
        if dialog.replan.isChecked():
            self._remedy_and_replan(max(0.0, dialog.since.time))
        return max(0.0, dialog.since.time)

    def edit_options(self) -> None:
        model = self.document.settle().model
        dialog = OptionsDialog(self.window, self._options, model.goals if model else self.document.front.goals)
        if dialog.ask():
            self.set_options(dialog.options())

    def set_options(self, options: SolveOptions) -> None:
        if options != self._options:
            self.document.set_plan("Change solve options", self.document.plan.with_result(options=options))

    def _show_time_limit(self) -> None:
        self.time_limit.setEnabled(self.is_idle())
        self.time_limit.clear()
        for seconds in sorted({*map(float, _SECONDS), self._options.time_limit}):
            self.time_limit.addItem(f"{seconds / 60:g} min" if seconds % 60 == 0 else f"{seconds:g} s", seconds)
            if seconds == self._options.time_limit:
                self.time_limit.setCurrentIndex(self.time_limit.count() - 1)

    def _take_time_limit(self) -> None:
        self.set_options(replace(self._options, time_limit=self.time_limit.currentData()))

    def _ready_model(self) -> Model | None:
        model = self.document.require_model()
        return None if self._running else model

    def _start(
        self, name: str, model: Model, options: SolveOptions, request: Request, to_plan: Callable[[Result], Plan]
    ) -> None:
        self._running = _Running(name, self.document.shop, to_plan)
        self.document.front.begin_live(afresh=not request.known)
        self.solver.start(model, options, request)

    def _finish(self, outcome: Result | Exception) -> None:
        running, self._running, front = self._running, None, self.document.front
        if running and isinstance(outcome, Result) and outcome.schedules:
            plan = running.to_plan(outcome).with_result(options=self._options)
            if front.live_pick in plan.result.schedules:
                plan = plan.with_result(chosen=plan.result.schedules.index(front.live_pick))
            self.document.adopt(running.name, plan, running.shop)
        front.end_live()
        if isinstance(outcome, Result):
            # That the search ran alone is usual, and matters only to someone who asked for a proof.
            is_asked = bool(running and running.name == IMPROVE)
            notices = [notice for notice in outcome.notices if not notice.startswith(SEARCH_ALONE)]
            notices += [NO_EXACT_PROOF] * (is_asked and len(notices) < len(outcome.notices))
            offers = [(ALLOW_HAND_OVER, self.allow_hand_over)] * any(n.endswith(HAND_OVER_HINT) for n in notices)
            plan = self.document.plan
            if running and outcome.schedules and plan.earlier and plan.result.chosen_schedule:
                notices.insert(0, compared(plan.earlier, plan.result.chosen_schedule).in_short)
            if is_asked and plan.result.chosen_schedule:
                notices.insert(0, proof_text(plan.result.chosen_schedule, plan.result.runs))
            self.noticed.emit(" ".join(notices), offers)
        elif isinstance(outcome, SolveError):
            prompts.tell(self.window, str(outcome))
        else:
            raise outcome

    def _abandon(self) -> None:
        self._replan_time = 0.0
        if self._running:
            self.solver.abandon()
            self._running = None
            self.document.front.end_live()
