"""The Plan page: whether the jobs are on time, who does what, and what other schedules would give."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.plan.bottleneck_page import BottleneckPage
from sfjssp_gui.ui.plan.detail_pages import ChangesPage, ComparePage
from sfjssp_gui.ui.plan.energy_page import EnergyPage
from sfjssp_gui.ui.plan.front.choice_panel import ChoicePanel
from sfjssp_gui.ui.plan.front.scatters import Scatters
from sfjssp_gui.ui.plan.gantt.hand_edits import HandEdits
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.orders_page import OrdersPage
from sfjssp_gui.ui.solver import COMPILING
from sfjssp_gui.ui.widgets.basic import STRETCH, Banner, action_button, column, holding, label, named, row

OUT_OF_DATE = "Out of date: the shop has changed since these schedules were made, so they cannot be printed or moved."
FIRST_WAIT = f"{COMPILING}. It takes about half a minute, and the solve then gets its full time."
LOOKING = "Looking for a first schedule…"
NO_LONGER_FITS = "The last schedule no longer fits the shop. Solve afresh, or re-plan to keep what has begun."
NO_SCHEDULES = "No schedules yet. Solve finds some that trade time against energy and the heaviest load."
_ORDERS_TAB, _TRADE_OFFS_TAB = 0, 1


class PlanActions(NamedTuple):
    """Those of the window's actions that the page has buttons for."""

    solve: QAction
    replan: QAction
    follow_ups: Sequence[QAction]
    print_changed: QAction


class PlanPage(QWidget):
    def __init__(self, document: Document, actions: PlanActions) -> None:
        super().__init__()
        self._document, self._actions = document, actions
        self.state = state = document.front
        self.stale_banner, self.banner = Banner(), Banner()
        self.scatters, self.gantt, self.choice = Scatters(state), GanttPanel(), ChoicePanel(state)
        self.compare, self.energy = ComparePage(state, self.gantt), EnergyPage(state, self.gantt)
        self.orders, self.changes = OrdersPage(document), ChangesPage(state, actions.print_changed)
        self.bottleneck = BottleneckPage(state)
        self.tabs: QTabWidget = named(QTabWidget(), "Views of the chosen schedule")
        pages = {"Gantt chart": self.gantt, "Bottleneck": self.bottleneck, "Compare": self.compare}
        for name, page in (pages | {"Energy and load": self.energy, "Changes": self.changes}).items():
            self.tabs.addTab(page, name)
        # Under the chart, so that a click on an order or a dot shows at once what it means.
        self.lists: QTabWidget = named(QTabWidget(), "Orders and trade-offs")
        self.lists.addTab(self.orders, "Orders")
        self.lists.addTab(holding(column(self.scatters)), "Trade-offs")
        self.lists.setCornerWidget(self.orders.controls)
        self.lists.currentChanged.connect(self._keep_list)
        self._picked_list: int | None = None
        self.scatters.setProperty("role", "")
        for command in actions.follow_ups:
            self.choice.follow_ups.addWidget(action_button(command, "compact"))
        self.hand_edits = HandEdits(document, self.gantt.view)
        self.hand_edits.said.connect(self.banner.say)

        chart, lists = (holding(column(tabs, margin=2), "card") for tabs in (self.tabs, self.lists))
        self.rows = _splitter(Qt.Orientation.Vertical, {chart: 435, lists: 225})
        self.columns = _splitter(Qt.Orientation.Horizontal, {self.rows: 1000, self.choice: 375})
        self.columns.setStretchFactor(0, 1)
        self.waiting = label(role="faint", wraps=True)
        self.waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._offers = holding(row(STRETCH, action_button(actions.solve), action_button(actions.replan), STRETCH))
        self._stack = QStackedWidget()
        self._stack.addWidget(holding(column(STRETCH, self.waiting, self._offers, STRETCH, spacing=12)))
        self._stack.addWidget(self.columns)
        # Below the chart, so that a message does not shift the bars from under the pointer.
        self.setLayout(column(self.stale_banner, self._stack, self.banner, margin=6, spacing=4, grows=self._stack))

        self.splitters = {"plan/chart": self.rows, "plan/columns": self.columns}

        for signal in (document.plan_changed, state.live_changed):
            signal.connect(self._show_plan)
        document.opened.connect(self._start_afresh)
        for signal in (document.undo_stack.indexChanged, state.live_changed):
            signal.connect(self.banner.hide)
        state.choice_changed.connect(self._show_choice)
        for listing in (self.orders, self.bottleneck, self.changes):
            listing.show_tasks.connect(self._reveal)
        # The front may be older than this page.
        state.schedules_changed.emit()
        state.choice_changed.emit()
        self._show_plan()

    def show_activity(self, activity: str) -> None:
        self.waiting.setText(FIRST_WAIT if activity == COMPILING else LOOKING)

    def start_finding(self) -> None:
        self.tabs.setCurrentWidget(self.gantt)
        self.gantt.finder.setFocus()

    def _show_plan(self) -> None:
        document, is_live = self._document, self.state.is_live
        is_outdated = document.outdated_plan is not None and not is_live
        offers = [(offer.iconText(), offer.trigger) for offer in (self._actions.replan, self._actions.solve)]
        self.stale_banner.say(OUT_OF_DATE if is_outdated else "", offers)
        self.gantt.view.is_editable = not (is_outdated or is_live)
        self.waiting.setText(LOOKING if is_live else NO_LONGER_FITS if document.plan.earlier else NO_SCHEDULES)
        self._offers.setVisible(not is_live)
        if not is_live:
            self.choice.show_proofs(document.plan_on_show.result)
        elif not self.state.schedules:
            self.gantt.view.select(None)
            self.choice.show_proofs(Result())
        self._show_choice()

    def _show_choice(self) -> None:
        chosen, plan, is_live = self.state.chosen, self._document.plan_on_show, self.state.is_live
        self._stack.setCurrentIndex(int(chosen is not None))
        changes = changes_between(plan.earlier, chosen.tasks) if chosen and plan.earlier and not is_live else []
        self.gantt.show_schedule(chosen, plan.result.pins, changes)
        self.changes.changes = changes
        self.changes.earlier = plan.earlier
        self.changes.refresh()
        self.tabs.setTabText(self.tabs.indexOf(self.energy), "Energy and load" if self.energy.has_energy else "Load")
        self.tabs.setTabVisible(self.tabs.indexOf(self.changes), bool(changes))
        self.tabs.setTabText(self.tabs.indexOf(self.changes), f"Changes ({len(changes)})")
        if chosen:
            self._offer_lists(chosen)

    def _offer_lists(self, chosen: Schedule) -> None:
        """Until the planner picks one, a shop with due dates shows its orders, and any other its trade-offs."""
        late, has_choice = len(late_jobs(chosen)), not self.scatters.isHidden()
        self.lists.setTabText(_ORDERS_TAB, f"Orders ({late} late)" if late else "Orders")
        usual = _ORDERS_TAB if chosen.model.has_due_dates else _TRADE_OFFS_TAB
        picked = self._picked_list
        self.lists.setTabVisible(_TRADE_OFFS_TAB, has_choice)
        self.lists.setCurrentIndex((usual if picked is None else picked) if has_choice else _ORDERS_TAB)
        self._picked_list = picked

    def _keep_list(self, tab: int) -> None:
        self._picked_list = tab
        self.orders.controls.setVisible(tab == _ORDERS_TAB)

    def _reveal(self, tasks: list[Task]) -> None:
        self.tabs.setCurrentWidget(self.gantt)
        self.gantt.view.reveal(tasks)

    def _start_afresh(self) -> None:
        self._picked_list = None
        self._show_choice()
        self.choice.limits.clear()
        self.gantt.finder.clear()
        self.gantt.view.select(None)
        self.gantt.view.fit()
        self.banner.hide()


def _splitter(orientation: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, handleWidth=6)
    for widget in sizes:
        splitter.addWidget(widget)
    splitter.setSizes(list(sizes.values()))
    return splitter
