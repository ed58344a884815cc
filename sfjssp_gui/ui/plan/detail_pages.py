"""What the views of the chosen schedule have in common, and the view of what a re-plan changed."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.basic import action_button, column, holding, label, row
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


class ChangesPage(DetailPage):
    def __init__(self, state: FrontState, print_changed: QAction) -> None:
        super().__init__(state)
        self.changes: Sequence[Change] = ()
        self.earlier: Sequence[Task] = ()
        self.figures, self.orders = label(role="faint", wraps=True), label(role="heading", wraps=True)
        self.table, self.note = TextTable("Changes"), label(role="faint")
        self.table.setAlternatingRowColors(True)
        self.tasks: list[list[Task]] = []
        for signal in (self.table.clicked, self.table.activated):
            signal.connect(lambda index: self.show_tasks.emit(self.tasks[index.row()]))
        printing = action_button(print_changed, "link")
        printing.setText("Print the sheets that changed…")
        self.controls = holding(row(printing, margin=2))
        top = row(self.orders, self.note, spacing=12, grows=self.orders)
        self.setLayout(column(top, self.figures, self.table, margin=5, spacing=4, grows=self.table))

    def show_changes(self, earlier: Sequence[Task], changes: Sequence[Change]) -> None:
        self.earlier, self.changes = earlier, changes
        self.refresh()

    def draw(self, schedule: Schedule) -> None:
        units, rows = schedule.model.units, []
        for change in self.changes:
            places = (f"{task.station}, {units.moment_text(task.start)}" if task else "" for task in change[1:])
            rows.append([change.key.job, number_text(change.key.step, 6), *places, change.describe(units)])
        self.tasks = [[change.after] if change.after else [] for change in self.changes]
        comparison = compared(self.earlier, schedule)
        self.orders.setText(" ".join(comparison.order_lines))
        figures = (f"{name} {was} → {now} ({change})" for name, was, now, change in comparison.figures if was != now)
        self.figures.setText(_in_a_line((f"{comparison.heading}:", *figures)))
        self.note.setText(f"{counted(len(rows), 'operation')} changed. Click one to see it on the chart.")
        self.table.fill(("Job", "Step", "Was", "Now", "What changed"), rows)
