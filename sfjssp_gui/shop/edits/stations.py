"""Copies a station, with all that the other sheets say of it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.references import columns_naming
from sfjssp_gui.shop.edits.rows import mapped, with_added
from sfjssp_gui.shop.names import ShopNames, operator_of
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Row, Shop

# A new station has had no breakdown and holds no work, so Absences and Progress are not among them.
_COPIED = (schema.STATIONS, schema.SPEEDS, schema.SKILLS, schema.SETUPS, schema.TIMES, schema.SHIFTS, schema.TRAVEL)


def duplicate_station(shop: Shop, station: str) -> Shop:
    """The copy stands beside it, and can do whatever it can."""
    names = ShopNames(shop)
    taken = {name.casefold() for name in names.of(Names.WORKER_OR_STATION)}
    copy = next(name for number in count(2) if (name := f"{station} ({number})").casefold() not in taken)
    renamed = [(Names.STATION, station, copy)]
    if names.one_operator_per_station:
        renamed.append((Names.WORKER, operator_of(station), operator_of(copy)))

    def copies_in(table: Table) -> Iterator[Row]:
        cells = [(column.heading, old, new) for kind, old, new in renamed for column in columns_naming(table, kind)]
        for row in shop.rows(table):
            if changed := {heading: new for heading, old, new in cells if row[heading] == old}:
                yield Row({**row.cells, **changed})

    def listing_both(row: Row) -> Row:
        return row.with_cell("Stations", (*row["Stations"], copy)) if station in row.get("Stations", ()) else row

    for table in _COPIED:
        shop = with_added(shop, table, list(copies_in(table)))
    for table in (schema.OPERATIONS, schema.ROUTES):
        shop = mapped(shop, table, listing_both)
    return shop
