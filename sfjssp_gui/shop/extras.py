"""Which of format 2's sheets, columns and settings a shop uses. It sees only those, and only they make it format 2."""

from __future__ import annotations

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.schema import Column, Table
from sfjssp_gui.shop.tables import Row, Shop


def tables_in_use(shop: Shop) -> list[Table]:
    """Every ordinary table, and each extra one that has a row."""
    return [table for table in schema.TABLES if not table.is_extra or any(row.cells for row in shop.rows(table))]


def columns_in_use(shop: Shop, table: Table) -> list[Column]:
    """Every ordinary column, and each extra one that has a filled cell."""
    rows = shop.rows(table)
    return [c for c in table.columns if not c.is_extra or any(c.heading in row.cells for row in rows)]


def settings_in_use(shop: Shop) -> list[Column]:
    """Every ordinary setting, and each extra one that has a value."""
    given = {row["Setting"] for row in shop.rows(schema.SHOP) if row["Value"] is not None}
    return [setting for setting in schema.SETTINGS.values() if not setting.is_extra or setting.heading in given]


def extra_value(table: Table, row: Row) -> str | None:
    """The heading of an ordinary column, if the row has a value there that format 1 does not know."""
    if table is schema.STATIONS and row["Type"] == schema.OUTSIDE:
        return "Type"
    return "Days" if table is schema.SHIFTS and isinstance(row["Days"], Cycle) else None


def uses_extras(shop: Shop) -> bool:
    tables = tables_in_use(shop)
    columns = [*settings_in_use(shop), *(column for table in tables for column in columns_in_use(shop, table))]
    return any(column.is_extra for column in columns) or any(
        table.is_extra or extra_value(table, row) for table in tables for row in shop.rows(table)
    )
