"""A shop as the planner typed it: rows of cells, right or wrong."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sfjssp_gui.shop.schema import SETTINGS, SHOP, Table
from sfjssp_gui.shop.sources import TableSource


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds no value of its column's kind. It keeps what was typed, so nothing is lost."""

    text: str
    cause: str


@dataclass(frozen=True, slots=True)
class Row:
    """Cells by heading, without the blank ones. `line` is the row's number in the sheet it came from."""

    cells: Mapping[str, Any]
    line: int | None = field(default=None, compare=False)

    def __getitem__(self, heading: str) -> Any:
        return self.cells.get(heading)

    def get(self, heading: str, default: Any) -> Any:
        return self.cells.get(heading, default)

    def with_cell(self, heading: str, value: Any) -> Row:
        cells = {**self.cells, heading: value}
        if value is None:
            del cells[heading]
        return replace(self, cells=cells)


BLANK = Row({})


@dataclass(frozen=True)
class Shop:
    """Immutable, so that a solve or an undo step can hold one while the planner edits on."""

    tables: Mapping[str, tuple[Row, ...]] = field(default_factory=dict)
    sources: tuple[TableSource, ...] = ()

    def rows(self, table: Table) -> tuple[Row, ...]:
        return self.tables.get(table.name, ())

    def with_rows(self, table: Table, rows: Iterable[Row]) -> Shop:
        tables = {**self.tables, table.name: tuple(rows)}
        return replace(self, tables={name: kept for name, kept in tables.items() if kept})

    def rules(self) -> set[tuple[str, tuple[tuple[str, Any], ...]]]:
        """Every row with its table's name, without what means nothing to a plan: order, empty rows and notes."""
        rows = ((name, row) for name, rows in self.tables.items() for row in rows if row.cells)
        return {(name, tuple(sorted(cell for cell in row.cells.items() if cell[0] != "Notes"))) for name, row in rows}

    def setting(self, name: str) -> Any:
        """The setting's value, or its default where it is absent or unreadable."""
        for row in self.rows(SHOP):
            if row["Setting"] == name and row["Value"] is not None and not isinstance(row["Value"], Unreadable):
                return row["Value"]
        return SETTINGS[name].default


def make_shop(tables: Mapping[Table, Iterable[Mapping[str, Any]]]) -> Shop:
    """A shop from cells that already hold values of their column's kind."""
    shop = Shop()
    for table, rows in tables.items():
        shop = shop.with_rows(table, (Row({k: v for k, v in row.items() if v is not None}) for row in rows))
    return shop
