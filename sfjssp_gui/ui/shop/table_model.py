"""One sheet of the shop as rows and columns, with an empty row at the end to type in."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt

from sfjssp_gui.files.cells import Habits
from sfjssp_gui.files.grid import Cell
from sfjssp_gui.files.layout import WORDY_KINDS, Layout, match_heading, split_heading
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import operator_of
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Column, Kind, Names, Table
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import RIGHT, CellModel
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.cell_text import heading_with_unit, shown, typed
from sfjssp_gui.ui.widgets.tables import Index, Role
from sfjssp_gui.ui.widgets.theme import theme

_NUMERIC = (Kind.NUMBER, Kind.WHOLE, Kind.DURATION, Kind.DURATION_OR_NO)
_EMPTY = Row({})


def choices_for(column: Column, document: Document) -> Sequence[str]:
    if column.kind == Kind.YES_NO:
        return "yes", "no"
    if column.kind == Kind.DAYS:
        return "Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat, Sun"
    names = column.refers_to or (Names.FAMILY if column.defines == Names.FAMILY else None)
    return document.names.of(names) if names else column.choices


def problem_data(problem: Problem | None, role: int) -> Any:
    """How a cell with a problem is marked."""
    if problem and role == Role.BackgroundRole:
        return theme().colour("warning" if problem.notice else "fault")
    if problem and role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
        return tooltip(problem.cause) if role == Role.ToolTipRole else problem.cause
    return None


def rename(document: Document, kind: Names, old: str, new: str) -> str | None:
    """Follows the name through every sheet and the pins. Returns why not, if it cannot."""
    if refusal := edits.why_not_rename(document.shop, kind, new):
        return refusal
    changes = [] if kind == Names.FAMILY else [(kind.noun, old, new)]
    if kind == Names.STATION and document.names.one_operator_per_station:
        changes.append(("worker", operator_of(old), operator_of(new)))

    def follow(plan: Plan) -> Plan:
        for field, was, now in changes:
            plan = plan.renamed({field: was}, {field: now})
        return plan

    document.edit(f"Rename {old} to {new}", edits.rename(document.shop, kind, old, new), follow)
    return None


class TableModel(CellModel):
    grows = True

    def __init__(self, document: Document, table: Table) -> None:
        super().__init__(document)
        self.table, self.rows = table, tuple[Row, ...]()
        # The positions of the rows that the filter lets through.
        self.positions: Sequence[int] = ()
        self._filter, self._problems = "", dict[tuple[int | None, str | None], Problem]()
        self._cut_rows: list[Row] = []
        document.reviewed.connect(self.mark_problems)
        document.opened.connect(self._forget_cut)

    def refresh(self) -> None:
        was, self.rows = self.rows, self.document.shop.rows(self.table)
        if not self._filter:
            self.positions = range(len(self.rows))
        elif was is not self.rows:
            # A row that is being edited stays in view, even once it no longer matches.
            hidden = {id(row) for row in was} - {id(was[position]) for position in self.positions}
            self.positions = [position for position, row in enumerate(self.rows) if id(row) not in hidden]
        self.resize(len(self.positions) + 1, len(self.table.columns))

    def set_filter(self, text: str) -> None:
        self._filter, words = text, text.casefold().split()
        lines = (" ".join(shown(row[c.heading], c) for c in self.table.columns).casefold() for row in self.rows)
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
        return self.rows[self.positions[row]] if 0 <= row < len(self.positions) else _EMPTY

    def text(self, row: int, column: int) -> str:
        return shown(self.row_at(row)[self.table.columns[column].heading], self.table.columns[column])

    def choices(self, row: int, column: int) -> Sequence[str]:
        return choices_for(self.table.columns[column], self.document)

    def holds_list(self, column: int) -> bool:
        return self.table.columns[column].kind == Kind.NAMES

    def is_heading_row(self, texts: Sequence[str], first_column: int) -> bool:
        pairs = list(zip(texts, self.table.columns[first_column:], strict=False))
        if len(pairs) < 2 or not all(match_heading(text, self.table) is column for text, column in pairs):
            return False
        layout = Layout("", 0, units={column.heading: split_heading(text)[1] for text, column in pairs})
        for text, column in pairs:
            if layout.scale(column, self.document.units) != 1:
                raise ValueError(f"“{text}” is not in the shop's unit. File > Import table converts it.")
        return True

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(index.row(), index.column())
        column = self.table.columns[index.column()]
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
        column = self.table.columns[section]
        if role == Role.DisplayRole:
            return heading_with_unit(column, self.document.units) + " *" * column.required
        if role == Role.ToolTipRole:
            return tooltip(column_help(column))
        return None

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        figures = (text for (_, number), text in texts.items() if self.table.columns[number].kind not in WORDY_KINDS)
        units, habits, rows = self.document.units, Habits.seen_in(figures), list(self.rows)
        for (row, number), text in texts.items():
            column, position = self.table.columns[number], self.position(row)
            value = typed(text, column, units, habits)
            if len(texts) == 1 and self._follows_through(self.row_at(row), column, value):
                return
            if value is not None or position < len(rows):
                rows += [_EMPTY] * (position + 1 - len(rows))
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
        if (
            column.defines in edits.DEFINED_IN
            and isinstance(old, str)
            and sum(r[column.heading] == old for r in self.rows) == 1
        ):
            assert column.defines is not None
            if refusal := rename(document, column.defines, old, value):
                self.refused.emit(refusal)
            return True
        key = OperationKey(row["Job"], old)
        if self.table is schema.OPERATIONS and column.heading == "Step" and isinstance(old, float):
            is_unique = sum((other["Job"], other["Step"]) == key for other in self.rows) == 1
            if is_unique and key._replace(step=value) not in document.names.operations:
                shop = edits.renumber(document.shop, key, value)
                document.edit("Change step", shop, lambda plan: plan.renamed(key._asdict(), {"step": value}))
                return True
        return False

    def sort_rows(self, number: int, *, descending: bool) -> None:
        """Numbers in names count as numbers, and blanks go last."""
        column = self.table.columns[number]

        def key(row: Row) -> tuple[Any, ...]:
            value = row[column.heading]
            if isinstance(value, int | float):
                return 0, value
            parts = re.split(r"(\d+)", shown(value, column).casefold())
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
    return column.help + default + " Every row needs it." * column.required
