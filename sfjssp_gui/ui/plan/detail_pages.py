"""The tabs beside the Gantt chart: two schedules compared, the late jobs, and what a re-plan changed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.lateness import NON_WORKING, RELEASE, TimeAccounts, job_end, late_jobs
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import difference_texts, elapsed_text, figure_text
from sfjssp_gui.shop.model import Job
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.gantt.view import GanttView
from sfjssp_gui.ui.widgets.basic import button, column, label, named, row, sentence
from sfjssp_gui.ui.widgets.tables import Index, TextTable

_MAIN_CAUSES = 2


def _in_a_line(parts: Iterable[str], between: str = "     ") -> str:
    """It wraps only between the parts."""
    return between.join(part.replace(" ", "\xa0") for part in parts)


class DetailPage(QWidget):
    """Draws itself only while it is in view, so that choosing stays quick."""

    show_tasks = Signal(list)

    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.state = state
        state.choice_changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible() and self.state.chosen:
            self.draw(self.state.chosen)

    def draw(self, schedule: Schedule) -> None:
        raise NotImplementedError


class ComparePage(DetailPage):
    def __init__(self, state: FrontState, gantt: GanttPanel) -> None:
        super().__init__(state)
        self._gantt = gantt
        self.other: QComboBox = named(QComboBox(), "Schedule to compare with")
        self.other.activated.connect(lambda index: state.set_reference(state.schedules[index]))
        self.chosen_title, self.other_figures = label(role="heading"), label(wraps=True)
        self.differences = label(wraps=True)
        self.views = GanttView("The chosen schedule"), GanttView("The schedule compared with")
        self.views[0].setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for leader, follower in (self.views, self.views[::-1]):
            leader.range_changed.connect(lambda first, last, view=follower: self._follow(view, first, last))
            leader.verticalScrollBar().valueChanged.connect(follower.verticalScrollBar().setValue)
        layout = column(
            row(self.chosen_title, self.differences, spacing=14, grows=self.differences),
            self.views[0],
            margin=6,
            spacing=2,
        )
        layout.addLayout(
            row(label("Compared with", "heading"), self.other, self.other_figures, grows=self.other_figures)
        )
        layout.addWidget(self.views[1])
        self.setLayout(layout)

    def _follow(self, view: GanttView, first: float, last: float) -> None:
        with QSignalBlocker(view):
            view.set_range(first, last)

    def draw(self, schedule: Schedule) -> None:
        state, reference = self.state, self.state.reference or schedule
        self.other.clear()
        self.other.addItems([state.name_of(each) for each in state.schedules])
        self.other.setCurrentIndex(state.schedules.index(reference))
        self.chosen_title.setText(sentence(state.name_of(schedule)))
        changes = zip(state.figures, difference_texts(reference, schedule, state.figures), strict=True)
        self.differences.setText(_in_a_line(f"{f.noun} {amount} ({share or '–'})" for f, (amount, share) in changes))
        self.other_figures.setText(_in_a_line(f"{f.noun} {figure_text(reference, f)}" for f in state.figures))
        for view, own in zip(self.views, (schedule, reference), strict=True):
            view.marks = replace(view.marks, by_job=self._gantt.by_job.isChecked())
            with QSignalBlocker(view):
                view.show_chart(
                    self._gantt.chart_of(own, (schedule, reference)), max(schedule.makespan, reference.makespan)
                )


class _ListPage(DetailPage):
    """A click on a row shows its operations on the Gantt chart."""

    def __init__(self, state: FrontState, name: str) -> None:
        super().__init__(state)
        self.table, self.note = TextTable(name), label(role="faint", wraps=True)
        self.table.setAlternatingRowColors(True)
        self.tasks: list[list[Task]] = []
        self.table.activated.connect(lambda index: self.show_tasks.emit(self.tasks[index.row()]))
        self.top = row(self.note, grows=self.note)
        self.body = column(self.top, self.table, margin=6, grows=self.table)
        self.setLayout(self.body)


class LatePage(_ListPage):
    def __init__(self, state: FrontState) -> None:
        super().__init__(state, "Late jobs")
        self.note.setText("Click a job for where all its time went, or double-click to see it on the chart.")
        self.account, self._accounts = label(wraps=True), list[list[str]]()
        self.body.addWidget(self.account)
        self.table.selectionModel().currentRowChanged.connect(self._show_account)

    def _show_account(self, index: Index) -> None:
        self.account.setText(_in_a_line(self._accounts[index.row()], "  ·  ") if index.isValid() else "")

    def draw(self, schedule: Schedule) -> None:
        model, units, accounts = schedule.model, schedule.model.units, TimeAccounts(schedule)
        overruns, by_name = late_jobs(schedule), {job.name: job for job in model.jobs}
        jobs = [by_name[name] for name in overruns]
        times = {job.name: accounts.of(job) for job in jobs}

        def shares(job: Job, leaving_out: Collection[str] = ()) -> list[str]:
            listed = (pair for pair in times[job.name].items() if pair[0] not in leaving_out)
            return [f"{cause}: {elapsed_text(time, units)}" for cause, time in listed]

        def main_causes(job: Job) -> str:
            """Nights, and the days before a timely release, are often the largest shares and say least."""
            usual = [NON_WORKING] + [RELEASE] * (job.release < (job.due or 0.0))
            return "  ·  ".join((shares(job, usual) or shares(job))[:_MAIN_CAUSES])

        columns: dict[str, Callable[[Job], str]] = {"Job": lambda job: job.name}
        if any(job.product for job in jobs):
            columns["Product"] = lambda job: job.product or ""
        if any(job.priority != 1 for job in jobs):
            columns["Priority"] = lambda job: number_text(job.priority)
        columns |= {
            "Due": lambda job: units.due_text(job.due or 0.0),
            "Ends": lambda job: units.moment_text(job_end(schedule, job)),
            "Late by": lambda job: elapsed_text(overruns[job.name], units),
            "Main causes": main_causes,
        }
        self.tasks = [[schedule.by_key[model.operations[index].key] for index in job.operations] for job in jobs]
        self._accounts = [[f"Job {job.name}", *shares(job)] for job in jobs]
        self.table.fill(list(columns), [[text(job) for text in columns.values()] for job in jobs])
        self.table.selectRow(0)


class ChangesPage(_ListPage):
    def __init__(self, state: FrontState, print_changed: QAction) -> None:
        super().__init__(state, "Changes")
        self.changes: Sequence[Change] = ()
        self.earlier_end = 0.0
        self.top.addWidget(button("Print the sheets that changed…", print_changed.trigger))

    def draw(self, schedule: Schedule) -> None:
        units, rows = schedule.model.units, []
        for change in self.changes:
            places = (f"{task.station}, {units.moment_text(task.start)}" if task else "" for task in change[1:])
            rows.append([change.key.job, number_text(change.key.step, 6), *places, change.describe(units)])
        self.tasks = [[change.after] if change.after else [] for change in self.changes]
        self.note.setText(
            f"{counted(len(rows), 'operation')} changed against the earlier plan, which ended at "
            f"{units.moment_text(self.earlier_end)}. Double-click one to see it on the chart."
        )
        self.table.fill(("Job", "Step", "Was", "Now", "What changed"), rows)
