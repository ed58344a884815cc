"""A shop's row in words, with the cells that the planner keeps beside it in the workbook."""

from __future__ import annotations

from collections.abc import Iterator

from sfjssp_gui.files.cells import raw_text, to_text
from sfjssp_gui.files.grid import is_blank
from sfjssp_gui.files.workbook import Source
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row


def row_text(source: Source, table: Table, row: Row) -> str:
    ours = ((c.heading, to_text(row[c.heading], c)) for c in table.columns if row[c.heading] is not None)
    return "; ".join(f"{heading}: {text}" for heading, text in (*ours, *_own_cells(source, table, row)))


def _own_cells(source: Source, table: Table, row: Row) -> Iterator[tuple[str, str]]:
    if row.line is None or (layout := source.layouts.get(table.name)) is None:
        return
    grid = next(grid for grid in source.grids if grid.name == layout.sheet)
    for position, heading in enumerate(grid.rows[layout.heading_row]):
        raw = grid.cell(row.line - 1, position)
        if position not in layout.positions.values() and not is_blank(heading) and not is_blank(raw):
            yield raw_text(heading), raw_text(raw)
