"""Where the bottleneck is: named in a sentence, with the load of every resource and the work behind each bar."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox

from sfjssp_gui.schedule.bottlenecks import LACK_WORDS, Diagnosis
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.load import Capacity, Kind, Period, capacities, periods
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.waits import Lack, Waits
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.detail_pages import DetailPage
from sfjssp_gui.ui.plan.load_chart import WAITS_COLUMN, LoadChart
from sfjssp_gui.ui.widgets.basic import action_button, column, holding, label, named, row
from sfjssp_gui.ui.widgets.tables import Index, TextTable
from sfjssp_gui.ui.widgets.theme import theme

BY_DAY, BY_WEEK = 0, 1
# Until the planner picks, a longer plan is shown by week.
_MOST_DAYS = 21
_LIST_WIDTH = 230


class BottleneckPage(DetailPage):
    def __init__(self, state: FrontState) -> None:
        super().__init__(state)
        self._shown: Schedule | None = None
        self._tasks: list[Task] = []
        self.verdict, self.chart = label(role="heading", wraps=True), LoadChart()
        self.period: QComboBox = named(QComboBox(), "Period of a bar")
        self.period.addItems(["By day", "By week"])
        self._is_period_picked = False
        self.period.activated.connect(self._pick_period)
        self.bar_title, self.bar_figures = label(role="heading", wraps=True), label(role="faint", wraps=True)
        self.work = TextTable("The work behind the bar")
        self.work.activated.connect(lambda index: self.show_tasks.emit([self._tasks[index.row()]]))
        self.chart.selectionModel().currentChanged.connect(self._list_work)
        side = holding(column(self.bar_title, self.bar_figures, self.work, spacing=2, grows=self.work))
        side.setFixedWidth(_LIST_WIDTH)
        self._top = row(self.verdict, self.period, spacing=10, grows=self.verdict)
        body = row(self.chart, side, spacing=10, grows=self.chart)
        self.setLayout(column(self._top, body, margin=6, grows=body))
        theme().changed.connect(self.chart.viewport().update)

    def offer(self, advise: QAction) -> None:
        self._top.addWidget(action_button(advise))

    def _pick_period(self) -> None:
        self._is_period_picked, self._shown = True, None
        self.refresh()

    def draw(self, schedule: Schedule) -> None:
        if schedule is self._shown:
            return
        self._shown, units = schedule, schedule.model.units
        if not self._is_period_picked:
            self.period.setCurrentIndex(BY_WEEK if schedule.makespan > _MOST_DAYS * units.day else BY_DAY)
        diagnosis = Diagnosis(Waits(schedule))
        lines = capacities(diagnosis.accounts)
        parts = periods(diagnosis.accounts, weekly=self.period.currentIndex() == BY_WEEK)
        waits = _waits_by_line(diagnosis, lines)
        self.verdict.setText(diagnosis.text)
        self.period.setVisible(schedule.makespan > units.day)
        whole = Period("Whole plan", 0.0, schedule.makespan)
        self.chart.loads.fill(lines, [whole, *parts * (len(parts) > 1)], waits, units)
        self.chart.fit()
        self._list_work(first := self.chart.loads.index(next(iter(waits), 0), WAITS_COLUMN + 1))
        self.chart.setCurrentIndex(first)

    def _list_work(self, index: Index) -> None:
        loads, schedule, rows = self.chart.loads, self._shown, []
        if schedule is None or not index.isValid():
            return
        _, start, end = loads.period_at(index)
        found, late = loads.lines[index.row()].work_in(start, end), late_jobs(schedule)
        for work, time in found:
            job = work.task.job + " (late)" * (work.task.job in late)
            step = f"{number_text(work.task.step, 6)} {work.operation.name}"
            rows.append([job, schedule.model.units.duration_text(time), step])
        self._tasks = [work.task for work, _ in found]
        self.work.fill(("Job", "Time", "Step"), rows)
        # The step gets what is left, so that a long name pushes nothing out of view.
        self.work.setColumnWidth(2, self.work.horizontalHeader().minimumSectionSize())
        for text, shown in zip(loads.summary(index), (self.bar_title, self.bar_figures), strict=True):
            shown.setText(text)


def _waits_by_line(diagnosis: Diagnosis, lines: Sequence[Capacity]) -> dict[int, str]:
    """The worst first. Each has its whole waiting time, and what was lacking for most of it."""
    units = diagnosis.accounts.schedule.model.units
    places = {
        (line.name, line.kind == Kind.TOOL): position
        for position, line in enumerate(lines)
        if line.kind not in (Kind.TEAM, Kind.WORKER) and not line.is_member
    }
    return {
        places[each.name, each.lack == Lack.TOOL]: f"{units.duration_text(each.time)}, lacks {LACK_WORDS[each.lack]}"
        for each in diagnosis.bottlenecks
    }
