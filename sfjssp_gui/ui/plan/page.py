"""The Plan page: whether the orders are on time, who does what, and what other schedules would give."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Task
from sfjssp_gui.schedule.wording import bound_texts
from sfjssp_gui.shop.figures import Figure
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.plan.answer_bar import AnswerBar, Caveat
from sfjssp_gui.ui.plan.bottleneck_page import BottleneckPage
from sfjssp_gui.ui.plan.choice_list import ChoiceList
from sfjssp_gui.ui.plan.compare_page import ComparePage
from sfjssp_gui.ui.plan.detail_pages import ChangesPage
from sfjssp_gui.ui.plan.energy_page import EnergyPage
from sfjssp_gui.ui.plan.front.plot_pane import PlotPane
from sfjssp_gui.ui.plan.front.side_panel import SidePanel
from sfjssp_gui.ui.plan.gantt.hand_edits import HandEdits
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.orders_page import OrdersPage
from sfjssp_gui.ui.plan.views import View, Views
from sfjssp_gui.ui.solver import COMPILING
from sfjssp_gui.ui.widgets.basic import STRETCH, Banner, action_button, button, column, holding, label, row

OUT_OF_DATE = "Out of date: the shop has changed since this schedule was made, so it cannot be printed or moved."
PLAIN = Caveat("A first, plain schedule", f"Better ones follow in about a minute. {COMPILING}.")
OUTDATED = Caveat("Out of date", "This was so before the shop changed.")
LOOKING = "Looking for a first schedule…"
NO_LONGER_FITS = "The last schedule no longer fits the shop. Solve afresh, or re-plan to keep what has begun."
NO_SCHEDULES = "No schedule yet. Solve plans every order, and tells you whether they are on time."


class PlanActions(NamedTuple):
    """Those of the window's actions that the page has buttons for."""

    solve: QAction
    replan: QAction
    follow_ups: Sequence[QAction]
    print_changed: QAction


class PlanPage(QWidget):
    def __init__(self, document: Document, actions: PlanActions) -> None:
        super().__init__()
        self._document, self._actions, self._bounds = document, actions, dict[Figure, str]()
        self.state = state = document.front
        self._is_preparing = False
        self.stale_banner, self.banner, self.answer = Banner(), Banner(), AnswerBar(state)
        self.gantt, self.orders, self.bottleneck = GanttPanel(), OrdersPage(document), BottleneckPage(state)
        self.compare, self.energy = ComparePage(state, self.gantt), EnergyPage(state, self.gantt)
        self.changes = ChangesPage(state, actions.print_changed)
        self.plots, self.side = PlotPane(state), SidePanel(state, actions.follow_ups)
        self.views = Views(self._views(), shared=self.gantt)
        self.choices = ChoiceList(state, button("", lambda: self.views.open(self.plots), role="link"))
        self.hand_edits = HandEdits(document, self.gantt.view)
        self.splitters = {"plan/panes": self.views.splitter}
        self._lay_out()
        self._connect()
        # The front may be older than this page.
        state.schedules_changed.emit()
        state.choice_changed.emit()
        self._show_plan()

    def _views(self) -> list[View]:
        """A list or plot has the chart below it, so that a click shows at once what it means."""
        gantt, orders, plots = self.gantt, self.orders, self.plots
        return [
            View("Gantt chart", "Who does what, and when", [gantt], gantt.controls),
            View("Orders", "Which orders are late, and why", [orders, gantt], orders.controls),
            View("Bottleneck", "What holds the work up", [self.bottleneck]),
            View("Energy and load", "Where the energy and the work go", [self.energy]),
            View("Compare", "Two schedules, one above the other", [self.compare]),
            View("All schedules", "Every schedule found, as plots and a table", [plots, gantt], plots.controls),
            View("Changes", "What differs from the previous plan", [self.changes, gantt], self.changes.controls),
        ]

    def _lay_out(self) -> None:
        self.waiting = label(role="faint", wraps=True)
        self.waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._replan = action_button(self._actions.replan)
        self._offers = holding(row(STRETCH, action_button(self._actions.solve), self._replan, STRETCH))
        body = row(self.views, self.choices, self.side, grows=self.views)
        self._stack = QStackedWidget()
        self._stack.addWidget(holding(column(STRETCH, self.waiting, self._offers, STRETCH, spacing=12)))
        self._stack.addWidget(holding(column(self.answer, body, spacing=4, grows=body)))
        # Below the chart, so that a message does not shift the bars from under the pointer.
        self.setLayout(column(self.stale_banner, self._stack, self.banner, margin=6, spacing=6, grows=self._stack))

    def _connect(self) -> None:
        document, state = self._document, self.state
        for signal in (document.plan_changed, state.live_changed):
            signal.connect(self._show_plan)
        document.opened.connect(self._start_afresh)
        for signal in (document.undo_stack.indexChanged, state.live_changed):
            signal.connect(self.banner.hide)
        for signal in (state.choice_changed, state.limits_changed):
            signal.connect(self._show_choice)
        state.comparison_wanted.connect(lambda: self.views.open(self.compare))
        self.hand_edits.said.connect(self.banner.say)
        self.views.changed.connect(self._show_side)
        self.plots.in_three.toggled.connect(
            lambda is_on: self.views.set_panes([self.plots] if is_on else [self.plots, self.gantt])
        )
        for listing in (self.orders, self.bottleneck, self.changes):
            listing.show_tasks.connect(self._reveal)

    def show_activity(self, activity: str) -> None:
        if self._is_preparing != (activity == COMPILING):
            self._is_preparing = activity == COMPILING
            self._show_choice()

    def start_finding(self) -> None:
        if self.views.current is not self.orders:
            self.views.open(self.gantt)
        (self.orders if self.views.current is self.orders else self.gantt).finder.setFocus()

    def _show_plan(self) -> None:
        document, is_live = self._document, self.state.is_live
        is_outdated = document.outdated_plan is not None and not is_live
        offers = [(offer.iconText(), offer.trigger) for offer in (self._actions.replan, self._actions.solve)]
        self.stale_banner.say(OUT_OF_DATE if is_outdated else "", offers)
        self.gantt.view.is_editable = not (is_outdated or is_live)
        self.waiting.setText(LOOKING if is_live else NO_LONGER_FITS if document.plan.earlier else NO_SCHEDULES)
        self._offers.setVisible(not is_live)
        self._replan.setVisible(bool(document.plan.earlier))
        if is_live and not self.state.schedules:
            self.gantt.view.select(None)
            self._show_proofs(Result())
        elif not is_live:
            self._show_proofs(document.plan_on_show.result)
        self._show_choice()

    def _show_proofs(self, result: Result) -> None:
        self._bounds = bound_texts(result)
        self.side.show_proofs(result.runs, self._bounds)

    def _show_choice(self) -> None:
        chosen, plan, is_live = self.state.chosen, self._document.plan_on_show, self.state.is_live
        changes = changes_between(plan.earlier, chosen.tasks) if chosen and plan.earlier and not is_live else []
        self.gantt.show_schedule(chosen, plan.result.pins, changes)
        self.changes.show_changes(plan.earlier, changes)
        if chosen:
            is_outdated = self._document.outdated_plan is not None and not is_live
            caveat = PLAIN if is_live and self._is_preparing else OUTDATED if is_outdated else None
            self.answer.tell(chosen, self._bounds, caveat)
            self.views.rename(self.energy, "Energy and load" if self.energy.has_energy else "Load")
            self.views.offer(self.changes, bool(changes))
            for pane in (self.compare, self.plots):
                self.views.offer(pane, is_live or len(self.state.schedules) > 1)
            self._show_side()
        if self._stack.currentIndex() != (chosen is not None):
            self._stack.setCurrentIndex(int(chosen is not None))
            self._take_focus()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._take_focus()

    def _take_focus(self) -> None:
        """Or it would fall to a tab, and light that up."""
        if self.isVisible():
            (self.gantt.view if self.gantt.isVisible() else self).setFocus()

    def _show_side(self) -> None:
        is_all = self.views.current is self.plots
        (self.choices if is_all else self.side).hide()
        (self.side if is_all else self.choices).setVisible(is_all or self.choices.has_choice)

    def _reveal(self, tasks: list[Task]) -> None:
        if self.gantt.isHidden():
            self.views.open(self.gantt)
        self.gantt.view.reveal(tasks)

    def _start_afresh(self) -> None:
        self.views.open(self.gantt)
        self.state.clear_limits()
        self.gantt.finder.clear()
        self.gantt.view.select(None)
        self.gantt.view.fit()
        self.banner.hide()
