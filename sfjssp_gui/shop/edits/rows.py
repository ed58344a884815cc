"""Edits of settings and of whole rows, which need not know what the rows name."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from datetime import datetime
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.extras import settings_in_use
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop


def key_of(table: Table, row: Row) -> tuple[Any, ...]:
    return tuple(row[key] for key in table.keys)


def mapped(shop: Shop, table: Table, change: Callable[[Row], Row]) -> Shop:
    return shop.with_rows(table, map(change, shop.rows(table)))


def with_added(shop: Shop, table: Table, rows: Iterable[Row]) -> Shop:
    """They go last, and take no line of the workbook with them."""
    return shop.with_rows(table, (*shop.rows(table), *(Row(row.cells) for row in rows)))


def without_rows(shop: Shop, table: Table, positions: Collection[int]) -> Shop:
    return shop.with_rows(table, (row for position, row in enumerate(shop.rows(table)) if position not in positions))


def with_setting(shop: Shop, name: str, value: Any) -> Shop:
    """An extra that is put back to its default goes again, unless the workbook has a row for it."""
    setting = schema.SETTINGS[name]
    if setting.is_extra and value in (None, setting.default):
        shop = shop.with_rows(schema.SHOP, (r for r in shop.rows(schema.SHOP) if r["Setting"] != name or r.line))
        if all(row["Setting"] != name for row in shop.rows(schema.SHOP)):
            return shop
    rows, first = [], True
    for row in shop.rows(schema.SHOP):
        if row["Setting"] != name:
            rows.append(row)
        elif first:
            rows.append(row.with_cell("Value", value))
            first = False
    return shop.with_rows(schema.SHOP, [*rows, *[Row({"Setting": name}).with_cell("Value", value)] * first])


def replaced_rows(table: Table, present: Iterable[Row], arriving: Iterable[Row]) -> Iterator[Row]:
    """An arriving row takes the line of the one with the same keys, and so the planner's own cells beside it."""
    lines = {key_of(table, row): row.line for row in present if table.keys}
    return (Row(row.cells, lines.get(key_of(table, row))) for row in arriving)


def with_times_scaled(shop: Shop, factor: float) -> Shop:
    """For a change of the time unit."""
    for table in schema.TABLES:

        def scaled(row: Row, table: Table = table) -> Row:
            for column in table.columns:
                if column.kind in schema.TIME_KINDS and isinstance(time := row[column.heading], float):
                    forbids = table is schema.TIMES and time >= schema.FORBIDDING_TIME
                    row = row.with_cell(column.heading, schema.NO if forbids else float(f"{time * factor:.15g}"))
            return row

        shop = mapped(shop, table, scaled)
    return shop


def this_hour() -> datetime:
    """The Start of a shop that is begun now."""
    return datetime.now().replace(minute=0, second=0, microsecond=0)


def new_shop() -> Shop:
    """It is of format 1 until it uses more, so that every version of the program opens it."""
    shop = Shop()
    for setting in settings_in_use(shop):
        shop = with_setting(shop, setting.heading, setting.default)
    return with_setting(shop, "Format", 1)
