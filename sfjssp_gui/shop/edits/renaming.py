"""A new name or step number, wherever the old one stands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.references import References, columns_naming, moving
from sfjssp_gui.shop.edits.rows import key_of, mapped
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, operator_of
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Row, Shop

_LISTED = Names.STATION | Names.GROUP | Names.TOOL
# Two jobs or products have steps of their own, which cannot be made one route.
_MERGEABLE = Names.WORKER_OR_STATION | Names.TOOL | Names.FAMILY


def would_merge(shop: Shop, kind: Names, new: str) -> bool:
    """Whether a rename to this name makes one thing of two."""
    return kind in _MERGEABLE and new in ShopNames(shop).of(kind)


def why_not_rename(shop: Shop, kind: Names, new: str) -> str | None:
    """Also why something new cannot have the name."""
    rivals = next((kinds for kinds in (Names.JOB_OR_PRODUCT, Names.WORKER_OR_STATION) if kind in kinds), kind)
    if new in ShopNames(shop).of(Names.FAMILY_OR_OPERATION if kind == Names.FAMILY else rivals):
        return f"The name “{new}” is already in use."
    is_listed = kind in _LISTED or (kind == Names.JOB and any(row["Needs"] for row in shop.rows(schema.OPERATIONS)))
    if is_listed and set(new) & set(",;"):
        return f"A {kind.noun}'s name cannot hold a comma or a semicolon, since those separate the names in a list."
    return None


def rename(shop: Shop, kind: Names, old: str, new: str) -> Shop:
    """If `new` is in use, the two become one, and where each has a row with the same keys, that of `new` stays."""
    merges = would_merge(shop, kind, new)
    if kind == Names.STATION and ShopNames(shop).one_operator_per_station:
        shop = rename(shop, Names.WORKER, operator_of(old), operator_of(new))
    if kind in Names.JOB_OR_PRODUCT:
        shop = References(shop).followed(shop, moving(old, new))

    def renamed(heading: str, row: Row) -> Row:
        value = row[heading]
        if isinstance(value, tuple) and old in value:
            return row.with_cell(heading, tuple(dict.fromkeys(new if name == old else name for name in value)))
        return row.with_cell(heading, new) if value == old else row

    for table in schema.TABLES:
        before = shop.rows(table)
        for column in columns_naming(table, kind):
            shop = mapped(shop, table, partial(renamed, column.heading))
        if merges:
            shop = shop.with_rows(table, _without_doubles(table, before, shop.rows(table)))
    # History defines nothing, and a finished job is not the one that now has its name; but its product is the same.
    return mapped(shop, schema.HISTORY, partial(renamed, "Product")) if kind == Names.PRODUCT else shop


def _without_doubles(table: Table, before: Sequence[Row], after: Sequence[Row]) -> Iterator[Row]:
    """Leaves out the rows that a rename gave the keys of another, and the way from a station to itself."""
    taken = {key_of(table, row) for row in before}
    for was, row in zip(before, after, strict=True):
        is_double = key_of(table, row) in taken or (table is schema.TRAVEL and row["From"] == row["To"])
        if key_of(table, row) == key_of(table, was) or not is_double:
            taken.add(key_of(table, row))
            yield row


def renumber(shop: Shop, old: OperationKey, step: float) -> Shop:
    """Gives an operation another step. With a product for `old.job`, it does so for every job that takes its route."""
    moved = {old._replace(job=job) for job in (old.job, *ShopNames(shop).products.get(old.job, ()))}

    def renumbered(owner: str, row: Row) -> Row:
        return row.with_cell("Step", step) if (row[owner], row["Step"]) in moved else row

    for table in schema.TABLES:
        if table.owner:
            shop = mapped(shop, table, partial(renumbered, table.owner))
    return References(shop).followed(shop, lambda key: key._replace(step=step) if key in moved else key)
