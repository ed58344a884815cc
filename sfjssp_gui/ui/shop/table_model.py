"""One sheet of the shop as rows and columns, with an empty row at the end to type in."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import Qt

from sfjssp_gui.files.as_typed.headings import measure_for, plain_match
from sfjssp_gui.files.cells import Habits, to_text
from sfjssp_gui.files.dates import parse_date
from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Column, Kind, Names, Table
from sfjssp_gui.shop.tables import BLANK, Row
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import PASTE, RIGHT, CellModel
from sfjssp_gui.ui.shop.features import Place, ShownFeatures
from sfjssp_gui.ui.shop.renaming import rename, renumber
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.cell_text import DATE_KINDS, dates_among, habits_of, heading_with_unit, shown, typed
from sfjssp_gui.ui.widgets.local_dates import computer_order, in_doubt, in_words
from sfjssp_gui.ui.widgets.tables import ROOT, Index, Role
from sfjssp_gui.ui.widgets.theme import theme

_NUMERIC = (Kind.NUMBER, Kind.NUMBER_OR_ALL, Kind.WHOLE, Kind.DURATION, Kind.DURATION_OR_NO)
_CHOICES = {
    Kind.YES_NO: ("yes", "no"),
    Kind.DAYS: ("Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat, Sun", "1-5 of 14", "8-12 of 14"),
    Kind.NUMBER_OR_ALL: (schema.ALL,),
}
# Several rows of their own sheet have such a name.
_SHARED_NAMES = Names.FAMILY | Names.GROUP | Names.TEAM | Names.PRODUCT
_STEP_TABLES = (schema.OPERATIONS, schema.ROUTES)


def choices_for(column: Column, document: Document) -> Sequence[str]:
    names = column.refers_to or (column.defines if column.defines and column.defines in _SHARED_NAMES else None)
    return document.names.of(names) if names else _CHOICES.get(column.kind, column.choices)


def problem_data(problem: Problem | None, role: int) -> Any:
    """How a cell with a problem is marked."""
    if problem and role == Role.BackgroundRole:
        return theme().colour("warning" if problem.notice else "fault")
    if problem and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
        return tooltip(problem.cause) if role == Role.ToolTipRole else problem.cause
    return None


class TableModel(CellModel):
    grows = True

    def __init__(self, document: Document, table: Table, features: ShownFeatures) -> None:
        super().__init__(document)
        self.table, self.rows, self._features = table, tuple[Row, ...](), features
        self.columns = features.columns(table)
        # The positions of the rows that the filter lets through.
        self.positions: Sequence[int] = ()
        self._filter, self._problems = "", dict[tuple[int | None, str | None], Problem]()
        self._cut_rows: list[Row] = []
        document.reviewed.connect(self.mark_problems)
        document.opened.connect(self._forget_cut)
        features.changed.connect(self._show_columns)

    def _show_columns(self) -> None:
        """One by one, which keeps the cursor and the other columns' widths."""
        wanted = self._features.columns(self.table)
        for number in reversed(range(len(self.columns))):
            if self.columns[number] not in wanted:
                self.beginRemoveColumns(ROOT, number, number)
                del self.columns[number]
                self.size = self.size[0], len(self.columns)
                self.endRemoveColumns()
        for number, column in enumerate(wanted):
            if column not in self.columns:
                self.beginInsertColumns(ROOT, number, number)
                self.columns.insert(number, column)
                self.size = self.size[0], len(self.columns)
                self.endInsertColumns()

    def number_of(self, heading: str) -> int:
        """The column is shown if it was not."""
        self._features.reveal(Place(self.table, heading))
        return self.columns.index(self.table.column(heading))

    def refresh(self) -> None:
        was, self.rows = self.rows, self.document.shop.rows(self.table)
        if not self._filter:
            self.positions = range(len(self.rows))
        elif was is not self.rows:
            # A row that is being edited stays in view, even once it no longer matches.
            hidden = {id(row) for row in was} - {id(was[position]) for position in self.positions}
            self.positions = [position for position, row in enumerate(self.rows) if id(row) not in hidden]
        self.resize(len(self.positions) + 1, len(self.columns))

    def set_filter(self, text: str) -> None:
        self._filter, words = text, text.casefold().split()
        lines = (" ".join(shown(row[c.heading], c) for c in self.columns).casefold() for row in self.rows)
        self.positions = (
            [i for i, line in enumerate(lines) if all(word in line for word in words)]
            if words
            else range(len(self.rows))
        )
        self.refresh()

    def mark_problems(self) -> None:
        own = [problem for problem in reversed(self.document.problems) if problem.table is self.table]
        self._problems = {(row, p.heading): p for p in own for row in (p.other_row, p.row) if row is not None}
        self.repaint()

    def position(self, row: int) -> int:
        """Where a row of the view lies in the table; those past the end are new."""
        return self.positions[row] if row < len(self.positions) else len(self.rows) + row - len(self.positions)

    def row_at(self, row: int) -> Row:
        return self.rows[self.positions[row]] if 0 <= row < len(self.positions) else BLANK

    def text(self, row: int, column: int) -> str:
        return shown(self.row_at(row)[self.columns[column].heading], self.columns[column])

    def choices(self, row: int, column: int) -> Sequence[str]:
        if self.columns[column].heading == "Step" and self.table not in _STEP_TABLES:
            owner, names = self.row_at(row)["Job"], self.document.names
            return [number_text(key.step, 6) for key in (*names.operations, *names.product_steps) if key.job == owner]
        return choices_for(self.columns[column], self.document)

    def holds_list(self, column: int) -> bool:
        return self.columns[column].kind == Kind.NAMES

    def columns_under(self, texts: Sequence[str]) -> list[int] | None:
        named = {match.heading: (text, match) for text in texts if (match := plain_match(text, self.table))}
        if not len(named) == len(texts) > 1:
            return None
        units = self.document.units
        for heading, (text, match) in named.items():
            if not measure_for(self.table.column(heading), match.unit, units).changes_nothing(units):
                raise ValueError(f"“{text}” is not in the shop's unit. File > Import table converts it.")
        self._features.reveal(*(Place(self.table, heading) for heading in named))
        return [self.columns.index(self.table.column(heading)) for heading in named]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(index.row(), index.column())
        column = self.columns[index.column()]
        if role == Role.TextAlignmentRole:
            return RIGHT if column.kind in _NUMERIC else None
        return (
            problem_data(self._problems.get((self.position(index.row()), column.heading)), role)
            if self._problems
            else None
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            is_new = section >= len(self.positions)
            return None if role != Role.DisplayRole else "+" if is_new else str(self.positions[section] + 1)
        column = self.columns[section]
        if role == Role.DisplayRole:
            return heading_with_unit(column, self.document.units) + " *" * column.required
        if role == Role.ToolTipRole:
            return tooltip(column_help(column))
        return None

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        entries = [(text, self.columns[number]) for (_, number), text in texts.items()]
        before, units = self.document.shop, self.document.units
        habits, doubtful = habits_of(entries, units), in_doubt(dates_among(entries, units))
        self._write(name, texts, habits)
        if name == PASTE and doubtful and habits.day_first is not None and self.document.shop is not before:
            self._tell_date_order(doubtful, texts, habits)

    def _tell_date_order(self, doubtful: str, texts: Mapping[Cell, str], habits: Habits) -> None:
        """Pasted dates may come from a program that writes them the other way round."""
        other, places = replace(habits, day_first=not habits.day_first), (list(self.columns), self._filter)
        try:
            this, that = (in_words(parse_date(doubtful, each.day_first)) for each in (habits, other))
        except ValueError:
            return

        def read_again() -> None:
            if places == (self.columns, self._filter):
                self._write("Swap day and month", texts, other)

        order = "day" if habits.day_first else "month"
        offer = (f"Swap day and month: {that}", read_again)
        self.remarked.emit(f"The dates were read with the {order} first, so {doubtful} is {this}.", [offer])

    def _write(self, name: str, texts: Mapping[Cell, str], habits: Habits) -> None:
        units, rows = self.document.units, list(self.rows)
        for (row, number), text in texts.items():
            column, position = self.columns[number], self.position(row)
            value = typed(text, column, units, habits)
            if len(texts) == 1 and self._follows_through(self.row_at(row), column, value):
                return
            if value is not None or position < len(rows):
                rows += [BLANK] * (position + 1 - len(rows))
                rows[position] = rows[position].with_cell(column.heading, value)
        self._move_cut_lines(rows, sorted({self.position(row) for row, _ in texts}))
        self.document.edit(name, self.document.shop.with_rows(self.table, rows))

    def cut(self, cells: Sequence[Cell]) -> None:
        before = {self.position(row): self.row_at(row) for row, _ in cells}
        self._forget_cut()
        super().cut(cells)
        self._cut_rows = [row for at, row in before.items() if row.line and row.cells and not self.rows[at].cells]

    def _forget_cut(self) -> None:
        self._cut_rows = []

    def _move_cut_lines(self, rows: list[Row], written: Sequence[int]) -> None:
        """A whole row that is cut and pasted takes its line along, and so the planner's own cells in the workbook."""
        if not self._cut_rows:
            return
        holders = {row.line: at for at, row in enumerate(rows)}
        waiting = {frozenset(row.cells.items()): row for row in self._cut_rows}
        pasted = {}
        for at in written:
            if at < len(rows) and (cut := waiting.pop(frozenset(rows[at].cells.items()), None)):
                pasted[at] = cut
        for cut in pasted.values():
            # A row that is whole again, after an undo, keeps what it had.
            if (holder := holders.get(cut.line)) is not None and rows[holder] != cut:
                rows[holder] = Row(rows[holder].cells)
        for at, cut in pasted.items():
            rows[at] = cut

    def _follows_through(self, row: Row, column: Column, value: Any) -> bool:
        """Typing over the only row that defines a name or a step changes it everywhere."""
        old, document = row[column.heading], self.document
        if type(old) is not type(value) or old == value:
            return False
        kind, owner = column.defines, self.table.keys[0] if self.table.keys else ""
        if kind and kind in edits.DEFINED_IN and isinstance(old, str):
            # A product's only step may be given to another product.
            joins = kind in _SHARED_NAMES and value in document.names.of(kind)
            if joins or sum(other[column.heading] == old for other in self.rows) > 1:
                return False
            if refusal := rename(document, kind, old, value):
                self.refused.emit(refusal)
            return True
        if self.table in _STEP_TABLES and column.heading == "Step" and isinstance(old, float):
            steps = [other["Step"] for other in self.rows if other[owner] == row[owner]]
            if steps.count(old) == 1 and value not in steps:
                renumber(document, OperationKey(row[owner], old), value)
                return True
        return False

    def sort_rows(self, number: int, *, descending: bool) -> None:
        """Numbers in names count as numbers, and blanks go last."""
        column = self.columns[number]

        def key(row: Row) -> tuple[Any, ...]:
            value = row[column.heading]
            if isinstance(value, int | float):
                return 0, value
            parts = re.split(r"(\d+)", to_text(value, column).casefold())
            return 1, [int(part) if index % 2 else part for index, part in enumerate(parts)]

        filled = sorted((row for row in self.rows if row[column.heading] is not None), key=key, reverse=descending)
        blank = (row for row in self.rows if row[column.heading] is None)
        self.document.reorder(f"Sort by {column.heading}", self.document.shop.with_rows(self.table, (*filled, *blank)))

    def insert_rows(self, row: int, count: int) -> None:
        at = min(self.position(max(0, row)), len(self.rows))
        rows = (*self.rows[:at], *(Row({}) for _ in range(count)), *self.rows[at:])
        self.document.reorder("Insert rows", self.document.shop.with_rows(self.table, rows))


def column_help(column: Column) -> str:
    default = f" Blank means {shown(column.default, column)}." if column.default is not None else ""
    example = f" Dates are written like {computer_order().text(date(date.today().year, 12, 31))}." * (
        column.kind in DATE_KINDS
    )
    return column.help + example + default + " Every row needs it." * column.required
