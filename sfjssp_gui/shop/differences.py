"""What differs between two shops, row by row and cell by cell."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from typing import Any, NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import key_of, with_times_scaled
from sfjssp_gui.shop.schema import Column, Table
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.validation import units_of

CellText = Callable[[Any, Column], str]
NO_ROW, BLANK_CELL = "(no such row)", "(blank)"


class Difference(NamedTuple):
    sheet: str
    what: str
    one: str
    other: str


def differences(one: Shop, other: Shop, text: CellText) -> Iterator[Difference]:
    """The order of rows is none, nor is a default that one spells out. Times are told in the first one's unit."""
    if (scale := units_of(other).seconds / units_of(one).seconds) != 1:
        other = with_times_scaled(other, scale)
    for name, column in schema.SETTINGS.items():
        if name != "Format" and not _are_alike(*(values := [one.setting(name), other.setting(name)])):
            yield Difference(schema.SHOP.name, name, *(_cell(value, column, text) for value in values))
    for table in schema.TABLES:
        if table is not schema.SHOP:
            mine, theirs = _by_key(one, table), _by_key(other, table)
            for key in mine | theirs:
                yield from _of_row(table, mine.get(key), theirs.get(key), text)


def _by_key(shop: Shop, table: Table) -> dict[Hashable, Row]:
    """Where a sheet has no keys, a row is known by all that it says."""
    rows = (row for row in shop.rows(table) if row.cells)
    return {key_of(table, row) if table.keys else frozenset(row.cells.items()): row for row in rows}


def _of_row(table: Table, mine: Row | None, theirs: Row | None, text: CellText) -> Iterator[Difference]:
    row = mine or theirs
    assert row
    given = [column for column in table.columns if row[column.heading] is not None]
    naming = [column for column in given if column.heading in table.keys] or given[:1]

    def told(columns: list[Column]) -> str:
        return ", ".join(f"{column.heading} {text(row[column.heading], column)}" for column in columns)

    if mine is None or theirs is None:
        rest = told([column for column in given if column not in naming]) or "(has this row)"
        yield Difference(table.name, told(naming), rest if mine else NO_ROW, rest if theirs else NO_ROW)
        return
    for column in table.columns if mine != theirs else ():
        if not _are_alike(*(each.get(column.heading, column.default) for each in (mine, theirs))):
            cells = (_cell(each[column.heading], column, text) for each in (mine, theirs))
            yield Difference(table.name, f"{told(naming)}: {column.heading}", *cells)


def _are_alike(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= 1e-9 * abs(one)
    return set(one) == set(other) if isinstance(one, tuple) and isinstance(other, tuple) else bool(one == other)


def _cell(value: Any, column: Column, text: CellText) -> str:
    return BLANK_CELL if value is None else text(value, column)
