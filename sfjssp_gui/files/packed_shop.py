"""A shop's rows as text, for the program's own copies of a shop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from sfjssp_gui.files.cells import Habits, column_for, parse, to_text
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop, Unreadable

_AS_WRITTEN = Habits(decimal_mark=".")


class RowTexts:
    """Rows as text, kept from one copy to the next: an edit changes few of a large shop's rows."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[Row, Any]] = {}

    def of(self, shop: Shop) -> dict[str, list[Any]]:
        # Each entry holds its row, so no other can come to have that id.
        self._known = {
            id(row): self._known.get(id(row)) or (row, (row.line, _texts(table, row)))
            for table in schema.TABLES
            for row in shop.rows(table)
        }
        return {table.name: [self._known[id(row)][1] for row in shop.rows(table)] for table in schema.TABLES}


def shop_from(tables: Mapping[str, list[Any]]) -> Shop:
    """From what `RowTexts` gave."""
    shop = Shop()
    for table in schema.TABLES:
        shop = shop.with_rows(table, (_row(table, line, texts) for line, texts in tables.get(table.name, ())))
    return shop


def _texts(table: Table, row: Row) -> dict[str, Any]:
    return {
        heading: asdict(value)
        if isinstance(value, Unreadable)
        else to_text(value, column_for(row, table.column(heading)))
        for heading, value in row.cells.items()
    }


def _row(table: Table, line: int | None, texts: dict[str, Any]) -> Row:
    row = Row({}, line)
    for column in (column for column in table.columns if column.heading in texts):
        text = texts[column.heading]
        value = Unreadable(**text) if isinstance(text, dict) else parse(text, column_for(row, column), _AS_WRITTEN)
        row = row.with_cell(column.heading, value)
    return row
