"""What the rows of one sheet are unfolded against, and what is said of them meanwhile."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cached_property
from typing import Any

from sfjssp_gui.files.as_typed.helpers import helpers_of
from sfjssp_gui.files.as_typed.layout import Fault, Layout, Made
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop


class Context:
    def __init__(
        self, layout: Layout, shop: Shop, decimal_hours: bool | None = None, *, is_newer: bool = False
    ) -> None:
        """`is_newer` means that the sheet is an import, which beats whatever the shop has."""
        self._is_newer = is_newer
        self.layout, self.table, self.shop, self.decimal_hours = layout, layout.into, shop, decimal_hours
        self.names = ShopNames(shop)
        self.helper_headings = frozenset(column.heading for column in helpers_of(layout.into))
        # At a save, the shop already has what these very lines stand for.
        self.ignored: Container[int | None] = ()
        # The lines that each text is about, by the text and whether it is a warning.
        self.notes: dict[tuple[str, bool], list[int]] = defaultdict(list)
        self.faults: list[Fault] = []
        self._lines: dict[Table, dict[Any, list[int | None]]] = {}

    def has(self, table: Table, name: object) -> bool:
        """Whether the shop has rows of its own there for this job or station. They beat any that would be made."""
        if table not in self._lines:
            self._lines[table] = defaultdict(list)
            for row in self.shop.rows(table):
                self._lines[table][row[table.keys[0]]].append(row.line)
        return not self._is_newer and any(line not in self.ignored for line in self._lines[table].get(name, ()))

    @cached_property
    def jobs(self) -> dict[Any, Row]:
        return {row["Job"]: row for row in self.shop.rows(schema.JOBS)}

    def note(self, text: str, rows: Iterable[Row], *, is_warning: bool = False) -> None:
        self.notes[text, is_warning] += (row.line for row in rows if row.line)

    def refuse(self, row: Row, heading: str, cause: str) -> None:
        self.faults.append(Fault(f"{self.layout.place(row.line or 1, heading)}: {cause}", self.table, heading))

    def own(self, row: Row, *others: Row) -> Made:
        """A row of the sheet's own table."""
        return made(self.table, {h: v for h, v in row.cells.items() if h not in self.helper_headings}, row, *others)


def made(table: Table, cells: dict[str, Any], *sources: Row) -> Made:
    lines = tuple(dict.fromkeys(row.line or 0 for row in sources))
    return Made(table, Row({heading: value for heading, value in cells.items() if value is not None}, lines[0]), lines)
