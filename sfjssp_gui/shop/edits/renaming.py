"""A new name or step number, wherever the old one stands."""

from __future__ import annotations

from functools import partial

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.references import References, columns_naming, moving
from sfjssp_gui.shop.edits.rows import mapped
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, operator_of
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.shop.tables import Row, Shop

_LISTED = Names.STATION | Names.GROUP | Names.TOOL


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
    if kind == Names.STATION and ShopNames(shop).one_operator_per_station:
        shop = rename(shop, Names.WORKER, operator_of(old), operator_of(new))
    if kind in Names.JOB_OR_PRODUCT:
        shop = References(shop).followed(shop, moving(old, new))

    def renamed(heading: str, row: Row) -> Row:
        value = row[heading]
        if isinstance(value, tuple) and old in value:
            return row.with_cell(heading, tuple(new if name == old else name for name in value))
        return row.with_cell(heading, new) if value == old else row

    for table in schema.TABLES:
        for column in columns_naming(table, kind):
            shop = mapped(shop, table, partial(renamed, column.heading))
    return shop


def renumber(shop: Shop, old: OperationKey, step: float) -> Shop:
    """Gives an operation another step. With a product for `old.job`, it does so for every job that takes its route."""
    moved = {old._replace(job=job) for job in (old.job, *ShopNames(shop).products.get(old.job, ()))}

    def renumbered(owner: str, row: Row) -> Row:
        return row.with_cell("Step", step) if (row[owner], row["Step"]) in moved else row

    for table in schema.TABLES:
        if table.owner:
            shop = mapped(shop, table, partial(renumbered, table.owner))
    return References(shop).followed(shop, lambda key: key._replace(step=step) if key in moved else key)
