"""The tabs beside the Gantt chart: two schedules compared, and what a re-plan changed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import difference_texts, figure_text
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.gantt.view import GanttView
from sfjssp_gui.ui.widgets.basic import button, column, label, named, row, sentence
from sfjssp_gui.ui.widgets.tables import TextTable


def _in_a_line(parts: Iterable[str]) -> str:
    """It wraps only between the parts."""
    return "     ".join(part.replace(" ", "\xa0") for part in parts)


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


class ChangesPage(DetailPage):
    def __init__(self, state: FrontState, print_changed: QAction) -> None:
        super().__init__(state)
        self.changes: Sequence[Change] = ()
        self.earlier: Sequence[Task] = ()
        self.figures, self.orders = label(wraps=True), label(role="heading", wraps=True)
        self.table, self.note = TextTable("Changes"), label(role="faint", wraps=True)
        self.table.setAlternatingRowColors(True)
        self.tasks: list[list[Task]] = []
        self.table.activated.connect(lambda index: self.show_tasks.emit(self.tasks[index.row()]))
        top = row(self.note, button("Print the sheets that changed…", print_changed.trigger), grows=self.note)
        self.setLayout(column(self.orders, self.figures, top, self.table, margin=6, grows=self.table))

    def draw(self, schedule: Schedule) -> None:
        units, rows = schedule.model.units, []
        for change in self.changes:
            places = (f"{task.station}, {units.moment_text(task.start)}" if task else "" for task in change[1:])
            rows.append([change.key.job, number_text(change.key.step, 6), *places, change.describe(units)])
        self.tasks = [[change.after] if change.after else [] for change in self.changes]
        comparison = compared(self.earlier, schedule)
        self.orders.setText(" ".join(comparison.order_lines))
        figures = (f"{name} {was} → {now} ({change})" for name, was, now, change in comparison.figures)
        self.figures.setText(_in_a_line((f"{comparison.heading}:", *figures)))
        self.note.setText(f"{counted(len(rows), 'operation')} changed. Double-click one to see it on the chart.")
        self.table.fill(("Job", "Step", "Was", "Now", "What changed"), rows)
