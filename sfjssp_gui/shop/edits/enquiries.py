"""A customer's enquiry as a new order in the shop."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import datetime

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.copying import duplicate_job
from sfjssp_gui.shop.edits.references import References
from sfjssp_gui.shop.edits.renaming import rename, why_not_rename
from sfjssp_gui.shop.edits.rows import mapped, with_added
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import ShopError, did_you_mean, listed
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.shop.tables import Row, Shop

NEW_JOB = "(new)"


@dataclass(frozen=True)
class Enquiry:
    """`product` may also name a job, to be made again. `release` and `due` are cells of the new job."""

    product: str
    quantity: float
    job: str = NEW_JOB
    release: datetime | float | None = None
    due: datetime | float | None = None


def on_offer(shop: Shop) -> dict[str, str | None]:
    """What may be asked for, each with the job to copy: products with a route need none. Jobs come last."""
    names = ShopNames(shop)
    made_by = {row["Product"]: row["Job"] for row in shop.rows(schema.JOBS) if row["Job"] in names.routes}
    offers: dict[str, str | None] = dict.fromkeys(names.products)
    for name, job in (*made_by.items(), *((job, job) for job in names.jobs if job in names.routes)):
        if name:
            offers.setdefault(name, job)
    return offers


def with_order(shop: Shop, enquiry: Enquiry) -> Shop:
    """The new jobs come last on the Jobs sheet: the order, then any parts for it. Raises ShopError."""
    if not 0 < enquiry.quantity < math.inf:
        raise ShopError(f"The quantity must be a number above 0, not {enquiry.quantity:g}.")
    _require_free(shop, enquiry.job)
    offers = on_offer(shop)
    product = _meant(enquiry.product, offers)
    if not shop.rows(schema.JOBS):
        shop = with_added(shop, schema.JOBS, (Row({"Job": job}) for job in ShopNames(shop).jobs))
    if original := offers[product]:
        return _with_repeat(shop, original, enquiry)
    return with_added(shop, schema.JOBS, [_job_row(enquiry, product)])


def _require_free(shop: Shop, job: str) -> None:
    if fault := why_not_rename(shop, Names.JOB, job) if job.strip() else "The new order needs a name.":
        raise ShopError(fault)


def _meant(typed: str, offers: dict[str, str | None]) -> str:
    alike = [name for name in offers if name.casefold() == typed.strip().casefold()]
    if typed in offers or len(alike) == 1:
        return typed if typed in offers else alike[0]
    products = [name for name, job in offers.items() if name != job]
    known = f"Its products are {listed(products)}." if products else "It has no products, so name a job to make again."
    raise ShopError(f"The shop has no product or job “{typed}”.{did_you_mean(typed, offers) or f' {known}'}")


def _job_row(enquiry: Enquiry, product: str | None) -> Row:
    cells: dict[str, object] = {"Job": enquiry.job, "Product": product, "Quantity": float(enquiry.quantity)}
    cells |= {"Release": enquiry.release, "Due": enquiry.due}
    return Row({heading: value for heading, value in cells.items() if value is not None})


def _with_repeat(shop: Shop, original: str, enquiry: Enquiry) -> Shop:
    """An assembly gets parts of its own, in proportion: those of the original are spoken for."""
    rows = {row["Job"]: row for row in shop.rows(schema.JOBS)}
    scale = enquiry.quantity / rows[original].get("Quantity", 1.0)
    copies = {original: enquiry}
    for part in _parts_of(ShopNames(shop), original):
        quantity = math.ceil(round(scale * rows[part].get("Quantity", 1.0), 6))
        copies[part] = Enquiry(part, max(1, quantity), f"{enquiry.job} {part}", enquiry.release)
        _require_free(shop, copies[part].job)
    for job, wanted in copies.items():
        shop, copy = duplicate_job(shop, job)
        shop = rename(shop, Names.JOB, copy, wanted.job)
        shop = shop.with_rows(schema.JOBS, (*shop.rows(schema.JOBS)[:-1], _job_row(wanted, rows[job]["Product"])))
    references, new_names = References(shop), {job: wanted.job for job, wanted in copies.items()}

    def with_own_parts(row: Row) -> Row:
        if not row["Needs"] or row["Job"] not in new_names.values():
            return row
        row = references.in_needs(row, lambda key: key._replace(job=new_names.get(key.job, key.job)))
        return row.with_cell("Needs", tuple(new_names.get(text, text) for text in row["Needs"]))

    return mapped(shop, schema.OPERATIONS, with_own_parts)


def _parts_of(names: ShopNames, assembly: str) -> list[str]:
    jobs = [assembly]
    for job in jobs:
        needs = (text for key in names.routes[job] for text in names.operations[key].row.get("Needs", ()))
        jobs += dict.fromkeys(key.job for key in map(names.needed, needs) if key and key.job not in jobs)
    return jobs[1:]
