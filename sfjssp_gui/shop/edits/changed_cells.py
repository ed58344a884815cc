"""Where two states of a shop differ."""

from __future__ import annotations

from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop


class Change(NamedTuple):
    """`rows` are positions in the later state. Where rows only went, it is empty and starts at their place."""

    table: Table
    rows: range
    # Empty where whole rows came or went. On the Shop sheet, the settings' names.
    headings: tuple[str, ...]

    def __str__(self) -> str:
        first, last = self.rows.start + 1, self.rows.stop
        rows = f"rows {first} to {last}" if last > first else f"row {first}"
        return ", ".join((self.table.name, *[rows] * (self.table is not schema.SHOP), *self.headings[:3]))


def changes(before: Shop, after: Shop) -> list[Change]:
    pairs = ((table, before.rows(table), after.rows(table)) for table in schema.TABLES)
    return [_change(table, old, new) for table, old, new in pairs if old != new]


def _change(table: Table, old: tuple[Row, ...], new: tuple[Row, ...]) -> Change:
    common = min(len(old), len(new))
    top = next((at for at in range(common) if old[at] != new[at]), common)
    tail = next((at for at in range(common - top) if old[-1 - at] != new[-1 - at]), common - top)
    was, now = old[top : len(old) - tail], new[top : len(new) - tail]
    if table is schema.SHOP:
        differing = (row["Setting"] for row in (*now, *was) if row not in was or row not in now)
        headings = [name for name in dict.fromkeys(differing) if name in schema.SETTINGS and name != "Format"]
    else:
        pairs = list(zip(was, now, strict=True)) if len(was) == len(now) else []
        headings = [c.heading for c in table.columns if any(a[c.heading] != b[c.heading] for a, b in pairs)]
    return Change(table, range(top, top + len(now)), tuple(headings))
