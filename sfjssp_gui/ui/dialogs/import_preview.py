"""The two halves of the import dialog: the file with a choice over each column, and what importing it would do."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.importing.outcome import CHANGED, GONE, NEW, REMOVED, Outcome
from sfjssp_gui.files.importing.reading import column_names
from sfjssp_gui.ui.dialogs.form import choice_field
from sfjssp_gui.ui.widgets.basic import named, tooltip
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable, fit_columns
from sfjssp_gui.ui.widgets.theme import theme

BAD_ROW, WARNING, NOTE = "Bad row", "Warning", "Note"
KEPT = "Kept, not in the file"
_NOT_USED = "(not used)"
_SAMPLE_ROWS, _MOST_COLUMNS = 30, 200


class ColumnChooser(QTableWidget):
    """The file's first rows. Above them, the planner says what each column is."""

    # With the file's name for a column, and ours or "".
    chosen = Signal(str, str)

    def __init__(self) -> None:
        super().__init__()
        named(self, "The file's columns")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.fields: dict[str, QComboBox] = {}

    def show_file(self, grid: Grid, layout: Layout) -> None:
        names, columns = column_names(layout), layout.columns[:_MOST_COLUMNS]
        lines = range(layout.first_row, min(len(grid.rows), layout.first_row + _SAMPLE_ROWS))
        texts = [[names[c.position], *(raw_text(grid.cell(line, c.position)) for line in lines)] for c in columns]
        options = {"": _NOT_USED} | {c.heading: c.heading + " *" * c.required for c in layout.table.columns}
        had_focus = next((name for name, field in self.fields.items() if field.hasFocus()), None)
        self.setColumnCount(len(columns))
        self.setRowCount(len(lines) + 1)
        self.setHorizontalHeaderLabels([heading for heading, *_ in texts])
        self.setVerticalHeaderLabels(["Read as", *(str(line + 1) for line in lines)])
        self.fields = {}
        for number, (column, (name, *cells)) in enumerate(zip(columns, texts, strict=True)):
            field = self.fields[name] = choice_field(f"Read {name} as", options, column.meaning)
            field.setToolTip(tooltip(column.doubt))
            field.setMaxVisibleItems(len(options))
            field.activated.connect(lambda _, name=name, field=field: self.chosen.emit(name, field.currentData()))
            self.setCellWidget(0, number, field)
            self.setRowHeight(0, field.sizeHint().height())
            for line, text in enumerate(cells, 1):
                self.setItem(line, number, item := QTableWidgetItem(text))
                item.setForeground(theme().colours.text if column.meaning else theme().colours.faint_text)
        fit_columns(self, texts, least=self.fontMetrics().horizontalAdvance(_NOT_USED) + 50, spare=24)
        if had_focus in self.fields:
            self.fields[had_focus].setFocus()


class _ChangesModel(TextModel):
    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        colour = {BAD_ROW: "fault", WARNING: "warning", REMOVED: "warning"}.get(self.rows[index.row()][0])
        return theme().colour(colour) if colour and role == Role.BackgroundRole else super().data(index, role)


class ChangeList(TextTable):
    def __init__(self) -> None:
        super().__init__("What the import changes", _ChangesModel())
        self.horizontalHeader().hide()

    def show_outcomes(self, outcomes: Iterable[Outcome]) -> None:
        """What needs the planner's eye comes first."""
        rows = []
        for outcome in outcomes:
            for kind, texts in ((BAD_ROW, outcome.bad_rows), (WARNING, outcome.warnings), (NOTE, outcome.notes)):
                rows += [(kind, text) for text in texts]
            for change in outcome.changes():
                text = f"{change.sheet} {change.what}" + f": {change.details}" * bool(change.details)
                rows.append((KEPT if change.kind == GONE else change.kind, text))
        first = (BAD_ROW, WARNING, NOTE, REMOVED, CHANGED, NEW)
        self.fill(("Kind", "What"), sorted(rows, key=lambda row: (*first, row[0]).index(row[0])))
