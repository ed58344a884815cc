"""Where a name is defined, and where it or a Job/Step is referred to."""

from __future__ import annotations

from collections.abc import Callable

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import mapped
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, names_in, operation_reference, reference_text
from sfjssp_gui.shop.schema import Column, Names, Table
from sfjssp_gui.shop.tables import Row, Shop

DEFINED_IN = {
    Names.JOB: schema.JOBS,
    Names.PRODUCT: schema.ROUTES,
    Names.STATION: schema.STATIONS,
    Names.WORKER: schema.WORKERS,
    Names.TOOL: schema.TOOLS,
}
# The columns whose unknown names are most likely of this kind.
_USED_AS = {Names.JOB: Names.JOB_OR_PRODUCT, Names.STATION: Names.STATION_OR_GROUP, Names.WORKER: Names.WORKER_OR_TEAM}
ENDS = ("From", "To")
_Change = Callable[[OperationKey], OperationKey]


def columns_naming(table: Table, kind: Names) -> list[Column]:
    return [column for column in table.columns if (names := column.defines or column.refers_to) and kind in names]


def undefined_names(shop: Shop, kind: Names) -> list[str]:
    """Those that other sheets use and the sheet for such names lacks."""
    names, defining = ShopNames(shop), DEFINED_IN[kind]
    defined, used = set(names_in(shop.rows(defining), defining.keys[0])), list[str]()
    for table in schema.TABLES:
        for column in columns_naming(table, kind):
            if column.refers_to and column.refers_to in (kind, _USED_AS.get(kind)):
                others = set(names.of(column.refers_to & ~kind))
                used += (name for name in names_in(shop.rows(table), column.heading) if name not in others)
    return [name for name in dict.fromkeys(used) if name not in defined]


class References:
    """Reads and rewrites the Job/Steps in Set-ups and Needs. A family or a job may look like one, and is left alone."""

    def __init__(self, shop: Shop) -> None:
        names = ShopNames(shop)
        self._families, self._jobs = set(names.families), set(names.jobs)

    def at_end(self, row: Row, end: str) -> OperationKey | None:
        """Of a Set-ups row."""
        text = row[end]
        return operation_reference(text) if isinstance(text, str) and text not in self._families else None

    def in_setup(self, row: Row, change: _Change) -> Row:
        """The same row, if nothing changes."""
        for end in ENDS:
            if (key := self.at_end(row, end)) and change(key) != key:
                row = row.with_cell(end, reference_text(change(key)))
        return row

    def in_needs(self, row: Row, change: _Change) -> Row:
        def changed(text: str) -> str:
            key = None if text in self._jobs else operation_reference(text)
            return reference_text(change(key)) if key and change(key) != key else text

        needs = tuple(map(changed, row["Needs"])) if isinstance(row["Needs"], tuple) else row["Needs"]
        return row if needs == row["Needs"] else row.with_cell("Needs", needs)

    def followed(self, shop: Shop, change: _Change) -> Shop:
        shop = mapped(shop, schema.SETUPS, lambda row: self.in_setup(row, change))
        return mapped(shop, schema.OPERATIONS, lambda row: self.in_needs(row, change))


def moving(old: str, new: str) -> _Change:
    """Takes the steps of one job or product to another."""
    return lambda key: key._replace(job=new) if key.job == old else key
