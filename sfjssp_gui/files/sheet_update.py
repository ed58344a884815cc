"""Brings one of the planner's sheets up to date, changing only the cells that changed."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from itertools import groupby
from typing import Any

from openpyxl.worksheet.dimensions import RowDimension

from sfjssp_gui.files import amounts
from sfjssp_gui.files.added_rows import calculated_cells, make_room, totals_line
from sfjssp_gui.files.as_typed import format_1, headings, helpers
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.as_typed.references import References
from sfjssp_gui.files.cells import column_for, raw_text, to_text
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.measures import UNSAID
from sfjssp_gui.files.row_reader import RowReader, habits_of
from sfjssp_gui.files.sheet_writing import Sheet, own_column, put
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.schema import Column, Table
from sfjssp_gui.shop.tables import BLANK, Row, Shop, Unreadable
from sfjssp_gui.shop.validation import units_of

_ADDED_WIDTH = 14


def stored(row: Row, column: Column, table: Table) -> Any:
    value = row[column.heading]
    if value is None and column.heading == table.owner and row.cells:
        # A blank would be read back as that of the row above.
        return f"(no {column.heading.lower()})"
    return to_text(value, column_for(row, column)) if isinstance(value, tuple | Cycle | bool | Unreadable) else value


def _are_alike(first: Any, second: Any) -> bool:
    are_figures = isinstance(first, float) and isinstance(second, float)
    return math.isclose(first, second, rel_tol=1e-12) if are_figures else first == second


class SheetUpdate:
    """Lines and columns count from 1, as openpyxl's do."""

    def __init__(self, sheet: Sheet, grid: Grid, layout: Layout, shop: Shop) -> None:
        self.sheet, self.grid, self.table, self.shop = sheet, grid, layout.into, shop
        self.layout = replace(layout, positions=dict(layout.positions), measures=dict(layout.measures))
        is_upgraded = layout.is_format_1 and shop.setting("Format") == schema.FORMAT
        for found in layout.columns:
            if found.meaning in layout.positions:
                self._keep_meaning(found, is_upgraded=is_upgraded)
        # With no habits assumed, text that depends on other cells to be understood counts as changed.
        self.reader = RowReader(self.layout, shop, habits_of(shop))
        read = self.reader.rows(grid)
        if is_upgraded or not layout.is_format_1:
            read = References(shop).respelt(layout.table, read)
        self.was = {row.line: row for row in read if row.line}
        self.raws, self.block = grid.unmerged_below(layout.heading_row).rows, self._block()

    def _keep_meaning(self, found: SheetColumn, *, is_upgraded: bool) -> None:
        """Renames a heading whose unit would no longer be read as it was."""
        measure, units = self.layout.measures.get(found.meaning, UNSAID), units_of(self.shop)
        if is_upgraded and format_1.misreads(found, self.layout, units):
            unit = measure.time or measure.power
            self._rename(found, found.meaning + f" ({unit})" * bool(unit))
            self.layout.measures[found.meaning] = replace(measure, pattern=None)
        elif self.layout.table.column(found.meaning).is_power and found.unit:
            try:
                measure = headings.measure_for(self.layout.table.column(found.meaning), found.unit, units)
            except ValueError:
                # The shop's unit has changed to one into which the heading's cannot be converted.
                measure = UNSAID
                self._rename(found, found.meaning)
            self.layout.measures[found.meaning] = measure

    def _rename(self, found: SheetColumn, heading: str) -> None:
        cell = self.sheet.cell(self.layout.heading_row + 1, found.position + 1)
        for column in (column for table in self.sheet.tables.values() for column in table.tableColumns):
            column.name = heading if column.name == cell.value else column.name
        put(cell, heading)

    def apply(self, rows: list[Row], may_move_rows: bool) -> None:
        """A row with no cells is a line that only the planner's own cells may still need."""
        rows = [row for row in rows if row.cells or self._has_own_cells(row.line)]
        if rows == list(self.was.values()) and [row.line for row in rows] == list(self.was):
            return
        origins, claimed = [], set()
        for row in rows:
            origins.append(row.line if row.line in self.was and row.line not in claimed else None)
            claimed.add(row.line)
        heading_line = self.layout.heading_row + 1
        last_line = max(self._last_used_line(), self.layout.first_row)
        if (totals := totals_line(self.sheet, heading_line)) and totals >= last_line:
            last_line = totals - 1
        spare = iter(range(last_line + 1, last_line + len(rows) + 1))
        # Formulas, merged cells and whatever stands beside the table all count on rows staying where they are.
        is_merged = any(bottom > self.layout.heading_row for _, _, bottom, _ in self.grid.merged)
        moves = may_move_rows and not is_merged and not self._has_cells_beside()
        lines = [*self.was, *spare][: len(rows)] if moves else [origin or next(spare) for origin in origins]
        if (added := max(lines, default=0) - last_line) > 0:
            make_room(self.sheet, heading_line, range(self.block[0], self.block[-1] + 1), last_line, added)
        if moves:
            self._move_rows(origins, lines)
        else:
            for line in self.was.keys() - set(lines):
                for column in self.block:
                    put(self._cell(line, column), None)
        owner_above = None
        for line, origin, row in sorted(zip(lines, origins, rows, strict=True), key=lambda placed: placed[0]):
            self._write_row(line, origin, row, owner_above)
            owner_above = row[self.table.owner or ""] if row.cells else owner_above

    def _has_own_cells(self, line: int | None) -> bool:
        ours = {*self.layout.positions.values(), *self.layout.unit_positions.values()}
        raws = self.grid.rows[line - 1] if line in self.was and line else ()
        return any(not is_blank(raw) and position not in ours for position, raw in enumerate(raws))

    def _block(self) -> list[int]:
        """The columns that belong to a row: ours, and the planner's headed ones that adjoin them."""
        ours = {*self.layout.positions.values(), *self.layout.unit_positions.values()}
        headed = self.grid.rows[self.layout.heading_row] if self.layout.heading_row >= 0 else []
        taken = ours.union(at for at, raw in enumerate(headed) if not is_blank(raw))
        runs = (list(run) for _, run in groupby(range(max(taken) + 1), taken.__contains__))
        return [position + 1 for run in runs if ours.intersection(run) for position in run]

    def _has_cells_beside(self) -> bool:
        rows = (enumerate(self.grid.rows[line - 1], 1) for line in self.was)
        return any(not is_blank(raw) and column not in self.block for row in rows for column, raw in row)

    def _last_used_line(self) -> int:
        lines = range(len(self.grid.rows), 0, -1)
        return next((n for n in lines if not all(is_blank(self.grid.cell(n - 1, c - 1)) for c in self.block)), 0)

    def _cell(self, line: int, column: int) -> Any:
        """A cell that can be written; a merged block around it is split, with its value in every part."""
        for merged in list(self.sheet.merged_cells.ranges):
            if merged.min_row <= line <= merged.max_row and merged.min_col <= column <= merged.max_col:
                value, cells = self.grid.cell(merged.min_row - 1, merged.min_col - 1), list(merged.cells)
                self.sheet.unmerge_cells(merged.coord)
                for place in cells[1:]:
                    put(self.sheet.cell(*place), value.text if isinstance(value, Unreadable) else value or None)
        return self.sheet.cell(line, column)

    def _move_rows(self, origins: list[int | None], lines: list[int]) -> None:
        """Own cells, formats and notes go with their row, as do its height and whether it is hidden."""
        staying = {line for origin, line in zip(origins, lines, strict=True) if origin == line}
        carried, looks = {}, {}
        for line in self.was.keys() - staying:
            looks[line] = self.sheet.row_dimensions.pop(line, None) or RowDimension(self.sheet)
            for column in self.block:
                cell = self.sheet.cell(line, column)
                carried[line, column] = (cell.value, cell.data_type, copy(cell._style), cell.comment, cell.hyperlink)
                cell.comment = cell.hyperlink = cell.value = None
        for origin, line in zip(origins, lines, strict=True):
            if origin is None or origin == line:
                continue
            looks[origin].index, self.sheet.row_dimensions[line] = line, looks[origin]
            for column in self.block:
                cell = self.sheet.cell(line, column)
                value, data_type, cell._style, cell.comment, cell.hyperlink = carried[origin, column]
                cell.value, cell.data_type = value, data_type

    def _write_row(self, line: int, origin: int | None, row: Row, owner_above: Any) -> None:
        was, raws = (self.was[origin], list(self.raws[origin - 1])) if origin else (BLANK, [])
        if origin is None:
            self._begin_row(line)
        for column in self.layout.table.columns:
            heading = column.heading
            position = self.layout.positions.get(heading)
            inherits_wrongly = (
                heading == self.table.owner
                and position is not None
                and (row[heading] is None or row[heading] != owner_above)
                and self.sheet.cell(line, position + 1).value is None
            )
            if column in helpers.QUALIFIERS or (row[heading] == was[heading] and not inherits_wrongly):
                continue
            position = self._add_column(heading) if position is None else position
            value = stored(row, column, self.table)
            if self._depends_on_form(column):
                raws += [""] * (max(self.block) - len(raws))
                value = self._in_the_sheets_form(row, column, raws)
                # A time may have said that it is for the whole lot, or no longer say so.
                was = was.with_cell("Batch", self.reader.cells(raws).get("Batch")) if heading == "Time" else was
                self._name_unit(line, column, raws)
            put(self._cell(line, position + 1), value)

    def _depends_on_form(self, column: Column) -> bool:
        has_qualifiers = any(each.heading in self.layout.positions for each in helpers.QUALIFIERS)
        is_measured = column.heading in self.layout.measures or column.heading in self.layout.unit_positions
        return is_measured or has_qualifiers or (column.heading in ("Time", "Batch") and self.reader.has_lot_times)

    def _in_the_sheets_form(self, row: Row, column: Column, raws: list[Any]) -> Any:
        """The first way to write the value that is read back as it. Leaves that in `raws`."""
        position, wanted = self.layout.positions[column.heading], row.get(column.heading, column.default)
        for value in self._forms(row, column, raws):
            raws[position] = value
            if _are_alike(self.reader.cells(raws).get(column.heading, column.default), wanted):
                return value
        raws[position] = stored(row, column, self.table)
        return raws[position]

    def _forms(self, row: Row, column: Column, raws: list[Any]) -> Iterator[Any]:
        value, habits = row[column.heading], self.reader.habits
        if not isinstance(value, float):
            yield from (stored(row, column, self.table), column.default)
            return
        with contextlib.suppress(ValueError):
            yield amounts.figure_for(value, habits, self.reader.measure(column, raws))
        unit = habits.power_unit if column.is_power else habits.time_unit + "/pc" * amounts.is_per_piece(column)
        # With a fourth decimal, 1.250 cannot be taken for 1250.
        yield f"{raw_text(value)}{'0' * bool(re.search(r'[.][0-9]{3}$', raw_text(value)))} {unit}"

    def _name_unit(self, line: int, column: Column, raws: list[Any]) -> None:
        position, habits = self.layout.unit_positions.get(column.heading), self.reader.habits
        if position is not None and is_blank(raws[position]) and column.heading not in self.layout.measures:
            raws[position] = habits.power_unit if column.is_power else habits.time_unit
            put(self._cell(line, position + 1), raws[position])

    def _begin_row(self, line: int) -> None:
        """A new row is in view, looks like the others, and has the formulas of the planner's calculated columns."""
        if line in self.sheet.row_dimensions:
            self.sheet.row_dimensions[line].hidden = False
        if line not in self.was and self.was:
            for number in self.block:
                self.sheet.cell(line, number)._style = copy(self.sheet.cell(max(self.was), number)._style)
        for number, formula in calculated_cells(self.sheet, self.layout.heading_row + 1, line).items():
            if number - 1 not in self.layout.positions.values():
                self._cell(line, number).value = formula

    def _add_column(self, heading: str) -> int:
        """Past everything else, and past a gap if that is not part of the table."""
        for found in self.layout.columns if heading == "Time" else ():
            # Beside a Time, a total would be taken for a mere sum.
            if found.meaning == helpers.LOT_TIME.heading:
                unit = self.layout.measures.get(found.meaning, UNSAID)
                self._rename(found, found.meaning + f" ({unit.time or unit.pattern})" * bool(unit.time or unit.pattern))
        position = self.layout.positions[heading] = self.sheet.max_column + (self.sheet.max_column not in self.block)
        self.block.append(position + 1)
        cell = self._cell(self.layout.heading_row + 1, position + 1)
        cell._style = copy(self.sheet.cell(cell.row, self.block[0])._style)
        put(cell, heading)
        added = own_column(self.sheet, position)
        added.width, added.hidden = _ADDED_WIDTH, False
        self.reader.take_columns()
        return position
