"""Previews a table from another program, and lets the planner match its columns to ours."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QGridLayout, QSpinBox, QTabWidget, QWidget

from sfjssp_gui.files import table_import
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, address, column_letters
from sfjssp_gui.files.layout import table_named
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.extras import columns_in_use
from sfjssp_gui.shop.problems import ShopError, counted, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.validation import units_of
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import STRETCH, label, named, row
from sfjssp_gui.ui.widgets.cell_text import heading_with_unit, shown
from sfjssp_gui.ui.widgets.fields import check_box, count_field
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable
from sfjssp_gui.ui.widgets.theme import theme

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _MATCHERS_IN_A_ROW = 200, 60, 5
_TABLES = {table.name: table for table in schema.TABLES if table is not schema.SHOP}


class _Preview(TextModel):
    unreadable: frozenset[tuple[int, int]] = frozenset()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        is_marked = role == Role.BackgroundRole and (index.row(), index.column()) in self.unreadable
        return theme().colour("fault") if is_marked else super().data(index, role)


class ImportDialog(FormDialog):
    """Raises ShopError if the file cannot be read at all."""

    def __init__(self, parent: QWidget, path: Path, shop: Shop, table: Table) -> None:
        self._path, self._shop, self._foreign = path, shop, table_import.read_foreign(path)
        if not self._foreign.grids:
            raise ShopError(f"{path.name} has no sheet with cells.")
        super().__init__(parent, f"Import {path.name}", "Import")
        self.resize(900, 600)
        self.rows: list[Row] = []
        self.matchers: dict[str, QComboBox] = {}
        self.sheet = choice_field("Sheet", dict(enumerate(grid.name for grid in self._foreign.grids)))
        self.encoding = choice_field("Encoding", table_import.ENCODINGS, self._foreign.encoding)
        self.separator = choice_field("Separator", table_import.SEPARATORS, self._foreign.separator)
        self.heading_row: QSpinBox = named(count_field(1000, zero_means="none"), "Heading row")
        self.target = choice_field(
            "Into",
            {name: name for name in _TABLES},
            (table_named(path.stem) or table).name if table.name in _TABLES else "Operations",
        )
        self.how = choice_field(
            "How", {False: "Add to its rows, updating any that are there", True: "Replace its rows"}
        )
        self.every_column = check_box("Also offer columns that this shop does not use yet")
        self.raw, self._preview, self.summary = (TextTable("The file"), _Preview(), label(role="faint", wraps=True))
        self.preview, self._matching, tabs = (
            TextTable("As it will be imported", self._preview),
            QGridLayout(),
            QTabWidget(),
        )
        tabs.addTab(self.raw, "The file")
        tabs.addTab(self.preview, "As it will be imported")
        sources = (self.encoding, self.separator) if self._foreign.encoding else (self.sheet,)
        self.form.addRow("From", row(*sources, label("Heading row"), self.heading_row, STRETCH))
        self.form.addRow("Into", row(self.target, self.how, STRETCH, self.every_column))
        self.form.addRow("Columns", self._matching)
        self.form.addRow(named(tabs, "Preview"))
        self.form.addRow(self.summary)
        self.sheet.currentIndexChanged.connect(self._show_sheet)
        for field in (self.encoding, self.separator):
            field.currentIndexChanged.connect(self._read_again)
        for signal in (self.heading_row.valueChanged, self.target.currentIndexChanged):
            signal.connect(self._match)
        self.every_column.toggled.connect(lambda: self._offer_columns(self._positions()))
        self._show_sheet()

    @property
    def grid(self) -> Grid:
        return self._foreign.grids[self.sheet.currentIndex()]

    @property
    def table(self) -> Table:
        return _TABLES[self.target.currentData()]

    def imported_shop(self) -> Shop:
        merge = edits.replaced_rows if self.how.currentData() else edits.merged_rows
        return self._shop.with_rows(
            self.table, merge(self.table, self._shop.rows(self.table), (Row(r.cells) for r in self.rows))
        )

    def _read_again(self) -> None:
        try:
            self._foreign = table_import.read_foreign(
                self._path, self.encoding.currentData(), self.separator.currentData()
            )
        except ShopError as error:
            self.show_fault(str(error))
        else:
            self._show_sheet()

    def _show_sheet(self) -> None:
        grid = self.grid.unmerged_below(-1)
        columns = range(min(_PREVIEW_COLUMNS, max(map(len, grid.rows), default=0)))
        lines = range(min(_PREVIEW_ROWS, len(grid.rows)))
        self.raw.fill(
            ["Row", *map(column_letters, columns)],
            [[str(r + 1), *(raw_text(grid.cell(r, c)) for c in columns)] for r in lines],
        )
        with QSignalBlocker(self.heading_row), QSignalBlocker(self.target):
            self.heading_row.setValue(table_import.guess_heading_row(self.grid) + 1)
            if (table := table_named(self.grid.name)) and table.name in _TABLES:
                self.target.setCurrentText(table.name)
        self._match()

    def _match(self) -> None:
        self._offer_columns(table_import.guess_columns(self.grid, self.heading_row.value() - 1, self.table))

    def _positions(self) -> dict[str, int]:
        return {heading: field.currentData() for heading, field in self.matchers.items() if field.currentData() >= 0}

    def _offer_columns(self, guessed: dict[str, int]) -> None:
        while (item := self._matching.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        heading_row, width = self.heading_row.value() - 1, max(map(len, self.grid.rows), default=0)
        titles = (raw_text(self.grid.cell(heading_row, at))[:24] if heading_row >= 0 else "" for at in range(width))
        options = {-1: "–"} | {at: f"{column_letters(at)}: {title}".rstrip(": ") for at, title in enumerate(titles)}
        usual = self.table.columns if self.every_column.isChecked() else columns_in_use(self._shop, self.table)
        self.matchers = {}
        for number, column in enumerate(c for c in self.table.columns if c in usual or c.heading in guessed):
            field = self.matchers[column.heading] = choice_field(
                column.heading, options, guessed.get(column.heading, -1)
            )
            field.setMinimumWidth(80)
            field.currentIndexChanged.connect(self._read_rows)
            line, place = divmod(number, _MATCHERS_IN_A_ROW)
            self._matching.addWidget(label(column.heading + " *" * column.required), 2 * line, place)
            self._matching.addWidget(field, 2 * line + 1, place)
        self._read_rows()

    def _read_rows(self) -> None:
        table, units = self.table, units_of(self._shop)
        positions, columns = self._positions(), list(map(table.column, self.matchers))
        missing = [column.heading for column in columns if column.required and column.heading not in positions]
        try:
            self.rows = table_import.imported_rows(self.grid, self.heading_row.value() - 1, positions, table, units)
            self.show_fault(
                f"Choose the column for {listed(missing)}." if missing else "" if self.rows else "There are no rows."
            )
        except ValueError as error:
            self.rows = []
            self.show_fault(str(error))
        bad = [
            (r, c)
            for r, each in enumerate(self.rows)
            for c, column in enumerate(columns)
            if isinstance(each[column.heading], Unreadable)
        ]
        self._preview.unreadable = frozenset(bad)
        texts = [[shown(each[column.heading], column) for column in columns] for each in self.rows[:_PREVIEW_ROWS]]
        self.preview.fill([heading_with_unit(column, units) for column in columns], texts)
        notes = [f"{counted(len(self.rows), 'row')}."]
        if bad:
            first, heading = self.rows[bad[0][0]], columns[bad[0][1]].heading
            place = address((first.line or 1) - 1, positions[heading])
            notes.append(
                f"{counted(len(bad), 'cell')} cannot be read, and will be marked for you to mend. {place}: "
                f"{first[heading].cause}"
            )
        if self._foreign.is_guess:
            notes.append("The file does not tell its encoding, so check that accented letters look right.")
        self.summary.setText(" ".join(notes))
