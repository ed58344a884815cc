"""Moves finished jobs to the History sheet, with all that the other sheets said of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import datetime

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import without_dependants
from sfjssp_gui.shop.edits.references import ENDS, References
from sfjssp_gui.shop.edits.rows import with_added
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, operation_reference, reference_text
from sfjssp_gui.shop.progress import Progress
from sfjssp_gui.shop.schema import HISTORY, JOBS, Table
from sfjssp_gui.shop.tables import Row, Shop

# A row in words, with the planner's own cells beside it: "Step: 10; Stations: Saw; Drawing: D-17".
RowText = Callable[[Table, Row], str]
_COPIED = ("Job", "Product", "Quantity", "Due", "Notes")
# Excel holds 32,767 characters in a cell.
_LONGEST_DETAILS = 30_000


def finished_jobs(shop: Shop, names: ShopNames) -> list[str]:
    finished = Progress(shop, names).finished
    return [job for job in names.jobs if job in names.routes and names.routes[job][-1] in finished]


def recorded_jobs(shop: Shop, names: ShopNames) -> set[str]:
    """Those that are in History already, but were still needed on the other sheets."""

    def identity(row: Row) -> tuple[object, ...]:
        return row["Job"], row["Quantity"], row["Due"]

    recorded, finished = set(map(identity, shop.rows(HISTORY))), set(finished_jobs(shop, names))
    return {row["Job"] for row in shop.rows(JOBS) if row["Job"] in finished and identity(row) in recorded}


def archived(shop: Shop, ends: Mapping[str, datetime | float], row_text: RowText) -> Shop:
    """Records the jobs in `ends`, and takes out every finished job that no longer bears on the plan."""
    names = ShopNames(shop)
    if not (finished := set(finished_jobs(shop, names))):
        return shop
    # Names that were only derived from Operations would go with its rows.
    for table, derived in ((JOBS, names.jobs), (schema.STATIONS, names.stations)):
        if not shop.rows(table):
            shop = shop.with_rows(table, (Row({table.keys[0]: name}) for name in derived))
    shop = with_added(shop, HISTORY, _records(shop, names, ends, row_text))
    leaving = finished - set(_still_needed(shop, names))
    return without_dependants(shop, JOBS, {at for at, row in enumerate(shop.rows(JOBS)) if row["Job"] in leaving})[0]


def _records(shop: Shop, names: ShopNames, ends: Mapping[str, datetime | float], row_text: RowText) -> Iterator[Row]:
    details, jobs = _details(shop, names, ends, row_text), {row["Job"]: row for row in shop.rows(JOBS)}
    for job, end in ends.items():
        text = " | ".join(details[job])
        first, *more = (text[at : at + _LONGEST_DETAILS] for at in range(0, len(text), _LONGEST_DETAILS))
        copied = {heading: value for heading, value in jobs[job].cells.items() if heading in _COPIED}
        yield Row({**copied, "End": end, "Details": first})
        yield from (Row({"Job": job, "Details": rest}) for rest in more)


def _details(shop: Shop, names: ShopNames, jobs: Collection[str], row_text: RowText) -> dict[str, list[str]]:
    details, references = defaultdict[str, list[str]](list), References(shop)
    for table in (JOBS, schema.OPERATIONS, schema.TIMES, schema.SETUPS):
        for row in shop.rows(table):
            steps = filter(None, (references.at_end(row, end) for end in ENDS))
            for job in {row["Job"], *(step.job for step in steps)}:
                if job in jobs:
                    details[job].append(f"{table.name} ({row_text(table, row)})")
    for key, part in _needs(names):
        details[part.job].append(f"Needed by {reference_text(key)}")
    return details


def _needs(names: ShopNames) -> Iterator[tuple[OperationKey, OperationKey]]:
    for key, step in names.operations.items():
        yield from ((key, part) for text in step.row.get("Needs", ()) if (part := names.needed(text)))


def _still_needed(shop: Shop, names: ShopNames) -> Iterator[str]:
    """Jobs whose parts are still on their way to an assembly, or on which a station's next set-up depends."""
    progress = Progress(shop, names)
    for key, part in _needs(names):
        if key not in progress.finished and progress.row(part)["Time left"]:
            yield part.job
    for key, row in progress.rows.items():
        if key in progress.finished and row["Station"] and _decides_setup(shop, names, key, row["Station"]):
            yield key.job


def _decides_setup(shop: Shop, names: ShopNames, key: OperationKey, station: str) -> bool:
    family = names.operations[key].row["Family"]
    subjects = {schema.START, *((family, schema.SAME) if family else ())}
    own = {key, key._replace(job=names.route_taken.get(key.job, key.job))}
    return any(
        row["From"] in subjects or operation_reference(row["From"]) in own
        for row in shop.rows(schema.SETUPS)
        if row["From"] and station in names.groups.get(row["Station"], [row.get("Station", station)])
    )
