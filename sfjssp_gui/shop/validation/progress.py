"""Faults in the rows of Progress."""

from __future__ import annotations

from collections.abc import Iterator

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.validation.routes import no_such_step


def progress_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    quantities = {row["Job"]: row.get("Quantity", 1.0) for row in shop.rows(schema.JOBS)}
    jobs, rows = set(names.jobs), shop.rows(schema.PROGRESS)
    first_at: dict[str, int] = {}
    for index, row in enumerate(rows):
        key, done, station = OperationKey(row["Job"], row["Step"]), row["Done"], row["Station"]
        if key.job in jobs and isinstance(key.step, int | float) and key not in names.operations:
            yield Problem(no_such_step(key, names), schema.PROGRESS, index, "Step")
        ordered = quantities.get(key.job, 1.0)
        if key.job in jobs and isinstance(done, float) and isinstance(ordered, float) and done > ordered:
            cause = f"{number_text(done, 6)} are done, but job {key.job} is for only {number_text(ordered, 6)}."
            yield Problem(cause, schema.PROGRESS, index, "Done")
        if isinstance(station, str) and station not in names.outside_stations:
            first = first_at.setdefault(station, index)
            if key != (rows[first]["Job"], rows[first]["Step"]):
                cause = f"Two steps are at {station}. Name it only for the one that is there now, or was there last."
                yield Problem(cause, schema.PROGRESS, index, "Station", other_row=first)
