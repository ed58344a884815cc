"""Writes a shop's tables into a workbook: into new sheets, or into the planner's own, changing only what changed."""

from __future__ import annotations

from collections.abc import Sequence

from sfjssp_gui.files.as_typed.folding import folded
from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.as_typed.sheets import names_for, table_named
from sfjssp_gui.files.cells import to_text
from sfjssp_gui.files.drop_downs import guide_typing
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.sheet_update import SheetUpdate, stored
from sfjssp_gui.files.sheet_writing import Book, Sheet, put, put_headings
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.extras import columns_in_use
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tables import Row, Shop


def write_shop(book: Book, shop: Shop, grids: Sequence[Grid], layouts: dict[str, Layout]) -> None:
    """`grids` and `layouts` tell what the book held when it was read; a new book has none."""
    may_move_rows, by_name = not any(grid.has_formulas for grid in grids), {grid.name: grid for grid in grids}
    rest, lines = folded(shop, layouts.values())
    placed, new_columns = {}, {}
    for table in schema.TABLES:
        rows = [row for row in rest.rows(table) if row.cells]
        for layout in (layout for layout in layouts.values() if layout.into is table):
            update = SheetUpdate(book[layout.sheet], by_name[layout.sheet], layout, shop)
            update.apply(lines.get(layout.sheet, rows if layout.is_main else []), may_move_rows)
            if layout.is_main:
                placed[table] = update.layout
                new_columns[table] = [heading for heading in update.layout.positions if heading not in layout.positions]
        if table not in placed and (rows or not (grids or table.is_extra)):
            placed[table] = _fill(_sheet_for(book, table, by_name), table, columns_in_use(rest, table), rows)
            new_columns[table] = list(placed[table].positions)
    for table, headings in new_columns.items():
        for column in map(placed[table].table.column, headings):
            guide_typing(book, table, column, placed, offers_extras=shop.setting("Format") == schema.FORMAT)


def _sheet_for(book: Book, table: Table, grids: dict[str, Grid]) -> Sheet:
    """An empty one with the table's name, or a new one. If that name holds something else, it gets another of them."""
    named = [sheet for sheet in book.worksheets if table_named(sheet.title) is table]
    for sheet in named:
        if sheet.title not in grids or all(is_blank(raw) for row in grids[sheet.title].rows for raw in row):
            return sheet
    taken = {name.casefold() for name in book.sheetnames}
    free = (name for name in names_for(table) if name.casefold() not in taken and not (named and table_named(name)))
    return book.create_sheet(next(free, table.name))


def _fill(sheet: Sheet, table: Table, columns: list[Column], rows: list[Row]) -> Layout:
    def width(column: Column) -> int:
        longest = max((len(to_text(row[column.heading], column)) for row in rows[:200]), default=0)
        is_wide = column.kind in (Kind.MOMENT, Kind.CLOCK_OR_DATE, Kind.SETTING, Kind.NAMES, Kind.TEXT)
        return max(longest + 2, 18 * is_wide)

    put_headings(sheet, 1, [column.heading for column in columns], [width(column) for column in columns])
    for position, column in enumerate(columns):
        for line, row in enumerate(rows, 2):
            if (value := stored(row, column, table)) is not None:
                put(sheet.cell(line, position + 1), value)
    return Layout(
        sheet.title, table, 0, positions={column.heading: position for position, column in enumerate(columns)}
    )
