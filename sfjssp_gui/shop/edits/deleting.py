"""Deletes rows together with whatever names what they defined."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.references import ENDS, References, columns_naming
from sfjssp_gui.shop.edits.rows import with_added, without_rows
from sfjssp_gui.shop.names import ShopNames, names_in
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Row, Shop

# An order and a report of progress still stand without these cells. Any other row goes with the name in it.
_CLEARED = ((schema.JOBS, "Product"), (schema.PROGRESS, "Station"))


def without_dependants(shop: Shop, table: Table, positions: Collection[int]) -> tuple[Shop, dict[str, int]]:
    """Also returns how many further rows that touches, by sheet."""
    before, references = ShopNames(shop), References(shop)
    purge = _Purge(without_rows(shop, table, positions))
    for defining in table.columns:
        # A shop keeps its set-ups for families that it is not making this week.
        if (kind := defining.defines) and kind != Names.FAMILY:
            gone = set(before.of(kind)) - set(names_in(purge.shop.rows(table), defining.heading))
            for other in schema.TABLES:
                purge.apply(other, partial(_without_names, table=other, kind=kind, gone=gone))

    after = ShopNames(purge.shop)
    steps = {*before.operations, *before.product_steps} - {*after.operations, *after.product_steps}

    def with_needs_left(row: Row) -> Row:
        needs = row["Needs"] if isinstance(row["Needs"], tuple) else ()
        return _without(row, "Needs", {text for text in needs if before.needed(text) and not after.needed(text)})

    reported = [row for row in purge.shop.rows(schema.PROGRESS) if (row["Job"], row["Step"]) in steps]
    purge.apply(schema.OPERATIONS, with_needs_left)
    for other in (schema.TIMES, schema.PROGRESS):
        purge.apply(other, lambda row: None if (row["Job"], row["Step"]) in steps else row)
    purge.apply(schema.SETUPS, lambda row: None if any(references.at_end(row, end) in steps for end in ENDS) else row)
    return _still_finished(purge.shop, after, reported), purge.touched


class _Purge:
    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.touched: dict[str, int] = {}

    def apply(self, table: Table, change: Callable[[Row], Row | None]) -> None:
        pairs = [(row, change(row)) for row in self.shop.rows(table)]
        if changed := sum(old is not new for old, new in pairs):
            self.touched[table.name] = self.touched.get(table.name, 0) + changed
            self.shop = self.shop.with_rows(table, (new for _, new in pairs if new is not None))


def _without_names(row: Row, table: Table, kind: Names, gone: set[str]) -> Row | None:
    for heading in (column.heading for column in columns_naming(table, kind)):
        if isinstance(row[heading], tuple):
            row = _without(row, heading, gone)
        elif row[heading] in gone:
            if (table, heading) not in _CLEARED:
                return None
            row = row.with_cell(heading, None)
    return row


def _without(row: Row, heading: str, gone: set[str]) -> Row:
    if not gone or gone.isdisjoint(row[heading]):
        return row
    return row.with_cell(heading, tuple(name for name in row[heading] if name not in gone) or None)


def _still_finished(shop: Shop, names: ShopNames, deleted: list[Row]) -> Shop:
    """A Progress row also said that the steps before it are finished, and they stay so."""
    known = {(row["Job"], row["Step"]) for row in shop.rows(schema.PROGRESS)}
    added = {}
    for row in deleted:
        earlier = [key for key in names.routes.get(row["Job"], ()) if key.step < row["Step"] and key not in known]
        for job, step in earlier[-1:]:
            added[job, step] = Row({"Job": job, "Step": step, "Done": schema.ALL})
    return with_added(shop, schema.PROGRESS, added.values())
