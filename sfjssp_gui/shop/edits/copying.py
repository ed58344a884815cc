"""Copies routes between jobs and products, with their rows in Times and Set-ups."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.references import ENDS, References, moving
from sfjssp_gui.shop.edits.rows import mapped, with_added
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, names_in, reference_text
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Row, Shop


def duplicate_job(shop: Shop, job: str) -> tuple[Shop, str]:
    """The copy has made no progress. Returns its name too."""
    taken = {*ShopNames(shop).of(Names.JOB_OR_PRODUCT), *names_in(shop.rows(schema.OPERATIONS), "Job")}
    name = next(name for number in count(2) if (name := f"{job} ({number})") not in taken)
    references = References(shop)
    for table in (schema.JOBS, schema.OPERATIONS):
        copies = (references.in_needs(row, moving(job, name)) for row in _rows_of(shop, table, job))
        shop = with_added(shop, table, (row.with_cell("Job", name) for row in copies))
    return _with_rules_copied(shop, references, job, name), name


def copy_route(shop: Shop, job: str) -> Shop:
    """Gives a job that takes its product's route the same steps as its own, so that they can be changed."""
    names = ShopNames(shop)
    source = names.route_taken[job]
    steps = (row.with_cell("Product", None).with_cell("Job", job) for row in _rows_of(shop, schema.ROUTES, source))
    shop = with_added(shop, schema.OPERATIONS, steps)

    # The job's own row already wins over its product's.
    own = {_keys(row, schema.TIMES) for row in shop.rows(schema.TIMES)}
    times = (row.with_cell("Job", job) for row in _rows_of(shop, schema.TIMES, source))
    shop = with_added(shop, schema.TIMES, (row for row in times if _keys(row, schema.TIMES) not in own))
    return with_added(shop, schema.SETUPS, _setups_taken(shop, names, job))


def make_product(shop: Shop, job: str, name: str) -> Shop:
    """Of a job's own steps. The job then takes that route, unless it has Needs, which no product can have."""
    references, steps = References(shop), _rows_of(shop, schema.OPERATIONS, job)
    if not shop.rows(schema.JOBS):
        shop = with_added(shop, schema.JOBS, (Row({"Job": each}) for each in ShopNames(shop).jobs))
    shop = mapped(shop, schema.JOBS, lambda row: row.with_cell("Product", name) if row["Job"] == job else row)
    route = (row.with_cell("Job", None).with_cell("Needs", None).with_cell("Product", name) for row in steps)
    shop = with_added(shop, schema.ROUTES, route)
    if any(row["Needs"] for row in steps):
        return _with_rules_copied(shop, references, job, name)
    shop = shop.with_rows(schema.OPERATIONS, (row for row in shop.rows(schema.OPERATIONS) if row["Job"] != job))
    shop = mapped(shop, schema.TIMES, lambda row: row.with_cell("Job", name) if row["Job"] == job else row)
    return mapped(shop, schema.SETUPS, lambda row: references.in_setup(row, moving(job, name)))


def _rows_of(shop: Shop, table: Table, name: str) -> list[Row]:
    return [row for row in shop.rows(table) if row[table.keys[0]] == name]


def _keys(row: Row, table: Table) -> tuple[Any, ...]:
    return tuple(row[heading] for heading in table.keys)


def _with_rules_copied(shop: Shop, references: References, job: str, name: str) -> Shop:
    shop = with_added(shop, schema.TIMES, (row.with_cell("Job", name) for row in _rows_of(shop, schema.TIMES, job)))
    pairs = ((row, references.in_setup(row, moving(job, name))) for row in shop.rows(schema.SETUPS))
    return with_added(shop, schema.SETUPS, (copy for row, copy in pairs if copy is not row))


def _setups_taken(shop: Shop, names: ShopNames, job: str) -> Iterator[Row]:
    """The Set-ups rows that the job has from its product, with its own name in them."""
    references, to_job = References(shop), moving(names.route_taken[job], job)
    rows = {
        (*(references.at_end(row, end) or row[end] for end in ENDS), row["Station"], row["Worker"]): row
        for row in shop.rows(schema.SETUPS)
    }

    def or_the_job(end: Any) -> list[Any]:
        return [end, to_job(end)] if isinstance(end, OperationKey) else [end]

    def or_its_product(end: Any) -> list[Any]:
        is_taken = isinstance(end, OperationKey) and end.job in names.route_taken
        return [end, end._replace(job=names.route_taken[end.job])] if is_taken else [end]

    wanted = ((*ends, *key[2:]) for key in rows for ends in product(*map(or_the_job, key[:2])))
    for key in dict.fromkeys(key for key in wanted if key not in rows):
        # Several rows may have held for this pair, and they come in the order in which they win.
        holding = (rows.get((*ends, *key[2:])) for ends in product(*map(or_its_product, key[:2])))
        row = next(filter(None, holding))
        for heading, end in zip(ENDS, key, strict=False):
            row = row.with_cell(heading, reference_text(end) if isinstance(end, OperationKey) else end)
        yield row
