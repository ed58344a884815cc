"""Cells that cannot be read or are missing, and rows that contradict each other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Kind, Table
from sfjssp_gui.shop.tables import Shop, Unreadable


def row_problems(shop: Shop) -> Iterator[Problem]:
    for table in schema.TABLES:
        yield from _cell_problems(shop, table)
        yield from _contradictions(shop, table)


def _cell_problems(shop: Shop, table: Table) -> Iterator[Problem]:
    # A setting may be listed and left blank, as Start is in a new shop.
    required = [c.heading for c in table.columns if c.required and c.kind != Kind.SETTING]
    for index, row in enumerate(shop.rows(table)):
        if not row.cells:
            continue
        for heading, value in row.cells.items():
            if isinstance(value, Unreadable):
                yield Problem(value.cause, table, index, heading)
        for heading in required:
            if row[heading] is None:
                yield Problem(f"{heading} is empty, but every row needs it.", table, index, heading)


def _contradictions(shop: Shop, table: Table) -> Iterator[Problem]:
    if not table.keys:
        return
    rows = shop.rows(table)
    required = [key for key in table.keys if table.column(key).required]
    first_with: dict[tuple[Any, ...], int] = {}
    for index, row in enumerate(rows):
        if not row.cells or any(row[key] is None for key in required):
            continue
        first = first_with.setdefault(tuple(row[key] for key in table.keys), index)
        if first != index and row != rows[first]:
            heading = next(c.heading for c in table.columns if row[c.heading] != rows[first][c.heading])
            keys = " and ".join(filter(None, (", ".join(table.keys[:-1]), table.keys[-1])))
            advice = "Renumber one, or delete it" if table in (schema.OPERATIONS, schema.ROUTES) else "Keep one of them"
            cause = f"Two rows have the same {keys} but differ in {heading}. {advice}."
            yield Problem(cause, table, index, heading, other_row=first)
