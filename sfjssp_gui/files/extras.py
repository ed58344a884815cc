"""Finds what only format 2 reads in a workbook: its own sheets, columns and settings, and all other names for any."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sfjssp_gui.files.as_typed import format_1
from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.as_typed.sheets import Placement
from sfjssp_gui.files.grid import Cell, Grid, address, is_blank
from sfjssp_gui.files.vocabulary import squeezed
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop

_SETTINGS = {squeezed(name): name for name, setting in schema.SETTINGS.items() if setting.is_extra}


class Extra(NamedTuple):
    """`name` is the format's own spelling, and `text` the planner's if that is another.

    `cell` holds a column's heading or a setting's name; a sheet has none.
    """

    name: str
    table: Table
    sheet: str
    cell: Cell | None = None
    text: str = ""

    @property
    def is_setting(self) -> bool:
        return self.table is schema.SHOP and self.name in schema.SETTINGS and self.cell is not None

    @property
    def is_new(self) -> bool:
        """Whether format 1 has no such thing, rather than no such name for it."""
        is_new_column = any(column.is_extra and column.heading == self.name for column in self.table.columns)
        return self.is_setting or (is_new_column if self.cell else self.table.is_extra)

    def __str__(self) -> str:
        name = f"“{self.text}” as {self.name}" if self.text else self.name
        if self.cell is None:
            return f"the sheet {name if self.text else self.sheet}"
        return f"the {'setting' if self.is_setting else 'column'} {name} ({self.sheet}!{address(*self.cell)})"


def extras_in(placed: Iterable[Placement], *, within_any_sheet: bool = False) -> Iterator[Extra]:
    """But for those whose meaning the planner has given. Format 1 does not look within a sheet of another name."""
    for placement in (placement for placement in placed if not placement.is_answered):
        grid, table = placement.grid, placement.table
        if (placement.has_our_name or within_any_sheet) and not table.is_extra:
            layout = placement.layout(Shop())
            yield from _columns(layout)
            yield from _settings(grid, layout) if table is schema.SHOP else ()
        elif any(not is_blank(raw) for row in grid.rows for raw in row):
            yield Extra(table.name, table, grid.name, text=grid.name * (not placement.has_our_name))


def _columns(layout: Layout) -> Iterator[Extra]:
    for found in layout.columns:
        name = found.meaning or found.contested
        if name and not found.is_answered and not format_1.matches(found.text, layout.into):
            text = found.text * (squeezed(found.text) != squeezed(name) and not found.has_our_name)
            yield Extra(name, layout.into, layout.sheet, (layout.heading_row, found.position), text)


def _settings(grid: Grid, layout: Layout) -> Iterator[Extra]:
    for cell, text in setting_names(grid, layout):
        if name := _SETTINGS.get(squeezed(text)):
            yield Extra(name, schema.SHOP, grid.name, cell)


def setting_names(grid: Grid, layout: Layout) -> Iterator[tuple[Cell, str]]:
    """The texts in the Shop sheet's first column."""
    if (position := layout.positions.get("Setting")) is not None:
        cells = ((line, position) for line in range(layout.first_row, len(grid.rows)))
        yield from ((cell, text) for cell in cells if isinstance(text := grid.cell(*cell), str))
