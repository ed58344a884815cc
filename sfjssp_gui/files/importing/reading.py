"""Reads an export with the reader of workbooks, as the planner last said that it is to be read."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.as_typed.sheets import table_fitting, table_meant
from sfjssp_gui.files.grid import Grid, column_letters, is_blank
from sfjssp_gui.files.table_import import Foreign
from sfjssp_gui.files.table_reader import TableReading, read_table
from sfjssp_gui.files.tariff_files import looks_like_tariff
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import TableSource
from sfjssp_gui.shop.tables import Shop, Unreadable


def likely_table(grid: Grid) -> Table | None:
    return table_meant(grid.name) or (schema.TARIFF if looks_like_tariff(grid) else table_fitting(grid))


def likely_grids(foreign: Foreign, into: Table | None, name: str | None) -> list[Grid]:
    """A lone sheet may have another name each day."""
    filled = [grid for grid in foreign.grids if any(not is_blank(raw) for row in grid.rows for raw in row)]
    if name and filled[1:]:
        return [grid for grid in filled if grid.name.casefold() == name.casefold()]
    named = [grid for grid in filled if into and table_meant(grid.name) is into]
    return named or [grid for grid in filled if into and likely_table(grid) is into] or filled


def column_names(layout: Layout) -> dict[int, str]:
    """By position. A column whose heading is blank, or not its own, goes by its letter too."""
    counts = Counter(column.text for column in layout.columns)
    return {
        column.position: column.text
        if column.text and counts[column.text] == 1
        else f"{column.text} [{column_letters(column.position)}]".strip()
        for column in layout.columns
    }


def read_export(grid: Grid, table: Table, shop: Shop, source: TableSource, *, is_text: bool) -> TableReading:
    """A heading that is understood as it was remembered is left to the reader, which then knows its unit too."""
    meanings, chosen = {theirs.casefold(): ours for theirs, ours in source.columns}, dict[int, str]()

    def read(grid: Grid) -> TableReading:
        return read_table(
            grid,
            table,
            shop,
            heading_row=None if source.heading_row is None else source.heading_row - 1,
            chosen=chosen,
            decimal_mark=source.decimal_mark,
            day_first=source.day_first,
        )

    while True:
        reading = read(grid)
        names = column_names(reading.layout)
        differing = {
            column.position: ours
            for column in reading.layout.columns
            if column.position not in chosen
            and (ours := meanings.get(names[column.position].casefold())) is not None
            and (ours != column.meaning or not ours)
        }
        if not differing:
            break
        chosen |= differing
    marked = _with_long_rows_marked(grid, reading.layout) if is_text else grid
    return reading if marked is grid else read(marked)


def mapping_of(layout: Layout) -> tuple[tuple[str, str], ...]:
    """A column that is merely not understood is asked about again."""
    names = column_names(layout)
    return tuple((names[c.position], c.meaning) for c in layout.columns if c.meaning or c.is_answered)


def _with_long_rows_marked(grid: Grid, layout: Layout) -> Grid:
    """A separator inside a cell that has no quotation marks moves all the cells after it into the wrong columns."""
    if layout.heading_row < 0 or not layout.positions or not grid.rows[layout.first_row :]:
        return grid
    headed, last = len(grid.rows[layout.heading_row]), max(layout.positions.values())
    usual = max(headed, Counter(map(len, grid.rows[layout.first_row :])).most_common(1)[0][0])
    rows = list(grid.rows)
    for line, row in enumerate(grid.rows[layout.first_row :], layout.first_row):
        if last < headed and len(row) > headed and (len(row) > usual or not all(map(is_blank, row[headed:]))):
            cause = (
                f"This row has {len(row)} cells under {headed} headings. "
                "A cell that holds the separator must stand between quotation marks."
            )
            rows[line] = [*row[:last], Unreadable(row[last], cause), *row[last + 1 :]]
    return grid if rows == grid.rows else replace(grid, rows=rows)
