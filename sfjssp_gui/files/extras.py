"""Finds where a workbook has sheets, columns and settings under the names that format 2 added."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sfjssp_gui.files.cells import squeezed
from sfjssp_gui.files.grid import Cell, Grid, address, is_blank
from sfjssp_gui.files.layout import find_heading_row, match_heading, table_named
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table

_SETTINGS = {squeezed(name): name for name, setting in schema.SETTINGS.items() if setting.is_extra}


class Extra(NamedTuple):
    """`name` is the format's own spelling. `cell` holds a column's heading or a setting's name; a sheet has none."""

    name: str
    sheet: str
    cell: Cell | None = None

    @property
    def is_setting(self) -> bool:
        return table_named(self.sheet) is schema.SHOP

    def __str__(self) -> str:
        if self.cell is None:
            return f"the sheet {self.sheet}"
        return f"the {'setting' if self.is_setting else 'column'} {self.name} ({self.sheet}!{address(*self.cell)})"


def extras_in(grids: list[Grid]) -> Iterator[Extra]:
    for grid in grids:
        table = table_named(grid.name)
        if table and not table.is_extra:
            yield from _settings(grid) if table is schema.SHOP else _columns(grid, table)
        elif table and any(not is_blank(raw) for row in grid.rows for raw in row):
            yield Extra(table.name, grid.name)


def _columns(grid: Grid, table: Table) -> Iterator[Extra]:
    line = find_heading_row(grid, replace(table, columns=tuple(c for c in table.columns if not c.is_extra)))
    for position, raw in enumerate(grid.rows[line] if line is not None else ()):
        if line is not None and (column := match_heading(raw, table)) and column.is_extra:
            yield Extra(column.heading, grid.name, (line, position))


def _settings(grid: Grid) -> Iterator[Extra]:
    for cell, text in setting_names(grid):
        if name := _SETTINGS.get(squeezed(text)):
            yield Extra(name, grid.name, cell)


def setting_names(grid: Grid) -> Iterator[tuple[Cell, str]]:
    """The texts in the Shop sheet's first column."""
    if (top := find_heading_row(grid, schema.SHOP)) is not None:
        for position, heading in enumerate(grid.rows[top]):
            if match_heading(heading, schema.SHOP) == schema.SHOP.column("Setting"):
                cells = ((line, position) for line in range(top + 1, len(grid.rows)))
                yield from ((cell, text) for cell in cells if isinstance(text := grid.cell(*cell), str))
