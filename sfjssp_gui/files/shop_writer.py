"""Writes a shop's tables into a workbook: into new sheets, or into the planner's own, changing only what changed."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby
from typing import Any

from openpyxl.worksheet.dimensions import RowDimension

from sfjssp_gui.files.added_rows import calculated_cells, make_room, totals_line
from sfjssp_gui.files.cells import Habits, column_for, to_text
from sfjssp_gui.files.drop_downs import guide_typing
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.layout import Layout, read_rows, table_named
from sfjssp_gui.files.sheet_writing import Book, Sheet, own_column, put, put_headings
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.extras import columns_in_use
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation import units_of

_ADDED_WIDTH = 14


def write_shop(book: Book, shop: Shop, grids: Sequence[Grid], layouts: dict[str, Layout]) -> None:
    """`grids` and `layouts` tell what the book held when it was read; a new book has none."""
    may_move_rows = not any(grid.has_formulas for grid in grids)
    placed, new_columns = {}, {}
    for table in schema.TABLES:
        rows = [row for row in shop.rows(table) if row.cells]
        if layout := layouts.get(table.name):
            grid = next(grid for grid in grids if grid.name == layout.sheet)
            update = _Update(book[layout.sheet], grid, table, layout, units_of(shop))
            update.apply(rows, may_move_rows)
            placed[table] = update.layout
            new_columns[table] = [heading for heading in update.layout.positions if heading not in layout.positions]
        elif rows or not (grids or table.is_extra):
            empty = next((sheet for sheet in book.worksheets if table_named(sheet.title) is table), None)
            placed[table] = _fill(empty or book.create_sheet(table.name), table, columns_in_use(shop, table), rows)
            new_columns[table] = list(placed[table].positions)
    for table, headings in new_columns.items():
        for column in map(table.column, headings):
            guide_typing(book, table, column, placed, offers_extras=shop.setting("Format") == schema.FORMAT)


def _stored(row: Row, column: Column, table: Table, scale: float = 1.0) -> Any:
    value = row[column.heading]
    if value is None and column.heading == table.owner:
        # A blank would be read back as that of the row above.
        return f"(no {column.heading.lower()})"
    if isinstance(value, tuple | Cycle | bool | Unreadable):
        return to_text(value, column_for(row, column))
    return value / scale if isinstance(value, float) else value


def _fill(sheet: Sheet, table: Table, columns: list[Column], rows: list[Row]) -> Layout:
    def width(column: Column) -> int:
        longest = max((len(to_text(row[column.heading], column)) for row in rows[:200]), default=0)
        is_wide = column.kind in (Kind.MOMENT, Kind.CLOCK_OR_DATE, Kind.SETTING, Kind.NAMES, Kind.TEXT)
        return max(longest + 2, 18 * is_wide)

    put_headings(sheet, 1, [column.heading for column in columns], [width(column) for column in columns])
    for position, column in enumerate(columns):
        for line, row in enumerate(rows, 2):
            if (value := _stored(row, column, table)) is not None:
                put(sheet.cell(line, position + 1), value)
    return Layout(sheet.title, 0, {column.heading: position for position, column in enumerate(columns)})


class _Update:
    """Brings one of the planner's sheets up to date. Lines and columns count from 1, as openpyxl's do."""

    def __init__(self, sheet: Sheet, grid: Grid, table: Table, layout: Layout, units: Units) -> None:
        self.sheet, self.grid, self.table, self.units = sheet, grid, table, units
        self.layout = replace(layout, positions=dict(layout.positions), units=dict(layout.units))
        for column in table.columns:
            try:
                layout.scale(column, units)
            except ValueError:
                # The shop's unit has changed to one into which the heading's cannot be converted.
                self._drop_unit(column.heading)
        # With no habits assumed, text that depends on other cells to be understood counts as changed.
        read = read_rows(grid, table, self.layout, Habits(units.time_unit), units)
        self.was = {row.line: row for row in read if row.line}
        self.block = self._block()

    def apply(self, rows: list[Row], may_move_rows: bool) -> None:
        if rows == list(self.was.values()) and [row.line for row in rows] == list(self.was):
            return
        origins, claimed = [], set()
        for row in rows:
            origins.append(row.line if row.line in self.was and row.line not in claimed else None)
            claimed.add(row.line)
        heading_line = self.layout.heading_row + 1
        last_line = max(self._last_used_line(), heading_line)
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
            owner_above = row[self.table.owner or ""]

    def _drop_unit(self, heading: str) -> None:
        cell = self.sheet.cell(self.layout.heading_row + 1, self.layout.positions[heading] + 1)
        for column in (column for table in self.sheet.tables.values() for column in table.tableColumns):
            column.name = heading if column.name == cell.value else column.name
        put(cell, heading)
        del self.layout.units[heading]

    def _block(self) -> list[int]:
        """The columns that belong to a row: ours, and the planner's headed ones that adjoin them."""
        headings, ours = self.grid.rows[self.layout.heading_row], set(self.layout.positions.values())
        runs = (list(run) for _, run in groupby(range(len(headings)), lambda at: is_blank(headings[at])))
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
        was = self.was[origin] if origin else Row({})
        if origin is None:
            self._begin_row(line)
        for column in self.table.columns:
            heading = column.heading
            position = self.layout.positions.get(heading)
            inherits_wrongly = (
                heading == self.table.owner
                and position is not None
                and (row[heading] is None or row[heading] != owner_above)
                and self.sheet.cell(line, position + 1).value is None
            )
            if row[heading] != was[heading] or inherits_wrongly:
                value = _stored(row, column, self.table, self.layout.scale(column, self.units))
                put(self._cell(line, 1 + (self._add_column(heading) if position is None else position)), value)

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
        position = self.layout.positions[heading] = self.sheet.max_column + (self.sheet.max_column not in self.block)
        self.block.append(position + 1)
        cell = self._cell(self.layout.heading_row + 1, position + 1)
        cell._style = copy(self.sheet.cell(cell.row, self.block[0])._style)
        put(cell, heading)
        added = own_column(self.sheet, position)
        added.width, added.hidden = _ADDED_WIDTH, False
        return position
