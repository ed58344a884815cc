"""The open shop with its plan. Every change is an undo step, and the undo stack alone says what is unsaved."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from sfjssp_gui.files.workbook import Source
from sfjssp_gui.schedule.plan import Plan, have_same_rules
from sfjssp_gui.shop.edits import new_shop, this_hour, with_setting
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.resolve import Review, review
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation import units_of
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.background import in_background
from sfjssp_gui.ui.widgets.basic import menu_text, single_shot

# A shop with more rows than this is validated in the background, shortly after the typing stops.
_MOST_ROWS_AT_ONCE = 600
_REVIEW_DELAY_MS = 150


@dataclass(frozen=True)
class State:
    """`plan` always fits `shop`."""

    shop: Shop = field(default_factory=Shop)
    plan: Plan = field(default_factory=Plan)


class Step(QUndoCommand):
    """Steps that `merge` become one, as a row of clicks through the schedules does. It was made on `sheet`."""

    def __init__(
        self, name: str, show: Callable[[State], None], states: tuple[State, State], merge: bool, sheet: Table | None
    ) -> None:
        super().__init__(menu_text(name))
        self._show, (self._before, self._after), self._merge = show, states, merge
        self.name, self.sheet = name, sheet

    def id(self) -> int:
        return 1 if self._merge else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, Step)
        self._after = other._after
        return True

    def undo(self) -> None:
        self._show(self._before)

    def redo(self) -> None:
        self._show(self._after)


class Document(QObject):
    """`front` has the schedules on show: the plan's, an outdated plan's, or those of a solve under way."""

    opened = Signal()
    shop_changed = Signal()
    plan_changed = Signal()
    reviewed = Signal()
    # Asks the editor to take what is being typed into a cell.
    typing_wanted = Signal()
    # Asks a solve that is under way to end with what it has.
    stop_wanted = Signal()
    # With the problem that stands in the way of a command.
    blocked = Signal(object)
    _review_done = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.state, self.source = State(), Source()
        self.path: Path | None = None
        # A digest of the file as it was last opened or saved here.
        self.on_disk: str | None = None
        self.name, self.is_open = "Untitled", False
        self.sheet_in_view: Table | None = None
        self.names = ShopNames(self.state.shop)
        self._review, self._reviewed_shop, self._plan_holds = Review(None, ()), self.state.shop, False
        self._review_timer = single_shot(self, _REVIEW_DELAY_MS, self._review_in_background)
        self._review_done.connect(self._take_review)
        self.front = FrontState(self)
        self.front.picked.connect(self._keep_pick)
        for signal in (self.plan_changed, self.front.live_changed):
            signal.connect(self._show_front)

    @property
    def shop(self) -> Shop:
        return self.state.shop

    @property
    def units(self) -> Units:
        return units_of(self.shop)

    @property
    def plan(self) -> Plan:
        """Its schedules are current. An edit that changes no rule, such as a note, leaves them so."""
        former = self.state.plan.former
        return former.plan if former and self._plan_holds and self.is_reviewed else self.state.plan

    @property
    def outdated_plan(self) -> Plan | None:
        return former.plan if (former := self.plan.former) else None

    @property
    def plan_on_show(self) -> Plan:
        return self.outdated_plan or self.plan

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Of the latest review, which may be a moment behind the shop."""
        return self._review.problems

    @property
    def is_reviewed(self) -> bool:
        return self._reviewed_shop is self.shop

    def review(self) -> Review:
        """Of the shop as it is now."""
        if not self.is_reviewed:
            self._take_review(self.shop, review(self.shop, self.name))
        return self._review

    def review_smoothly(self) -> None:
        """As `review`, but a large shop does not hold up the window."""
        while not self.is_reviewed:
            self._review_timer.stop()
            self._take_review(self.shop, in_background(partial(review, self.shop, self.name)))

    def settle(self) -> Review:
        """Takes what is being typed, and reviews the shop with it."""
        self.typing_wanted.emit()
        return self.review()

    def require_model(self) -> Model | None:
        """Where there is none, the planner is led to the first problem."""
        model, problems = self.settle()
        if model is None:
            self.blocked.emit(problems[0])
        return model

    def open_new(self, shop: Shop | None = None) -> None:
        shop = shop or with_setting(new_shop(), "Start", this_hour())
        self.open(State(shop, Plan(units=units_of(shop))), Source(), None, shop.setting("Name") or "Untitled")

    def open(self, state: State, source: Source, path: Path | None, name: str, known: Review | None = None) -> None:
        self.undo_stack.clear()
        self.state, self.source, self.path, self.name, self.is_open = state, source, path, name, True
        self.names = ShopNames(state.shop)
        self._review, self._reviewed_shop, self._plan_holds = (known or review(state.shop, name), state.shop, False)
        for signal in (self.shop_changed, self.reviewed, self.plan_changed, self.opened):
            signal.emit()

    def edit(self, name: str, shop: Shop, follow: Callable[[Plan], Plan] | None = None) -> None:
        """`follow` carries the edit into the plan, such as a change of name."""
        if shop != self.shop:
            plan = self.plan.after_edit(self.shop, shop)
            self._push(name, State(shop, follow(plan) if follow else plan))

    def reorder(self, name: str, shop: Shop) -> None:
        """For a change in the order of rows, which means nothing to a plan."""
        self.review()
        self._push(name, State(shop, self.plan))

    def set_plan(self, name: str, plan: Plan, *, merge: bool = False) -> None:
        self._push(name, State(self.shop, plan.with_former(self.plan.former)), merge)

    def adopt(self, name: str, plan: Plan, solved: Shop) -> None:
        """Takes a solve's plan, which is out of date at once if the shop was edited meanwhile."""
        if solved == self.shop:
            self.set_plan(name, plan)
        else:
            carried = plan.after_edit(solved, self.shop).with_result(pins=self.plan.result.pins)
            self._push(name, State(self.shop, carried))

    def _show_front(self) -> None:
        if not self.front.is_live:
            self.front.show(self.plan_on_show.result.schedules, self.plan_on_show.result.chosen_schedule)

    def _keep_pick(self) -> None:
        if not self.front.is_live and self.outdated_plan is None:
            self.set_plan("Choose a schedule", self.plan.with_result(chosen=self.front.position), merge=True)

    def _push(self, name: str, state: State, merge: bool = False) -> None:
        self.undo_stack.push(Step(name, self._show, (self.state, state), merge, self.sheet_in_view))

    def _show(self, state: State) -> None:
        before, self.state = self.state, state
        if state.shop is before.shop:
            self._compare_rules()
            self.plan_changed.emit()
            return
        self.names = ShopNames(state.shop)
        self.shop_changed.emit()
        if sum(map(len, state.shop.tables.values())) <= _MOST_ROWS_AT_ONCE or state.shop is self._reviewed_shop:
            self._take_review(state.shop, review(state.shop, self.name))
        else:
            self._review_timer.start()
            self.plan_changed.emit()

    def _review_in_background(self) -> None:
        def work(shop: Shop, name: str) -> None:
            found = review(shop, name)
            with contextlib.suppress(RuntimeError):  # The window was closed meanwhile.
                self._review_done.emit(shop, found)

        threading.Thread(target=work, args=(self.shop, self.name), daemon=True).start()

    def _take_review(self, shop: Shop, found: Review) -> None:
        if shop is self.shop:
            self._review, self._reviewed_shop = found, shop
            self._compare_rules()
            self.reviewed.emit()
            self.plan_changed.emit()

    def _compare_rules(self) -> None:
        former = self.state.plan.former
        self._plan_holds = bool(former and self._review.model and have_same_rules(former.shop, self.shop))
