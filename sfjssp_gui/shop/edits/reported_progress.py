"""What an ERP says of its steps, as rows of Progress. It lists steps that have not begun, and a station for each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import key_of, mapped
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.tables import Row, Shop

ROUTING_STATIONS = "The file names where steps are to run, so a station is taken only for a step that is part done."


def jobs_not_begun(rows: Sequence[Row], names: ShopNames) -> set[str]:
    """Nothing is done of them, from their first step on. A Progress row would release them at once."""
    listed = {key_of(schema.PROGRESS, row) for row in rows}
    begun = {row["Job"] for row in rows if any(row[heading] for heading in ("Done", "Time left", "Station"))}
    return {job for job, route in names.routes.items() if job not in begun and route[0] in listed}


def with_true_stations(rows: Sequence[Row], shop: Shop, names: ShopNames) -> list[Row]:
    """A Station that is only the routing's would be taken for where the step now stands."""
    placed = [row for row in rows if row["Station"] is not None and row["Station"] not in names.outside_stations]
    is_routing = any(len({row[heading] for row in placed}) < len(placed) for heading in ("Station", "Job"))
    if not is_routing:
        return list(rows)
    ordered = {row["Job"]: row.get("Quantity", 1.0) for row in shop.rows(schema.JOBS)}

    def is_there(row: Row) -> bool:
        is_part_done = row["Done"] not in (None, 0, schema.ALL, ordered.get(row["Job"], 1.0))
        return (is_part_done or row["Time left"] is not None) and row["Station"] not in names.groups

    return [row if row["Station"] is None or is_there(row) else row.with_cell("Station", None) for row in rows]


def cleared_for(shop: Shop, rows: Sequence[Row], names: ShopNames) -> Shop:
    """Takes a station off a step that has made way for a reported one, or that turns out not to have begun."""
    taken: dict[Any, set[Any]] = defaultdict(set)
    for row in rows:
        if row["Station"] is not None and row["Station"] not in names.outside_stations:
            taken[row["Station"]].add(key_of(schema.PROGRESS, row))
    waiting = {key_of(schema.PROGRESS, row) for row in rows if not row["Done"] and row["Time left"] is None}

    def cleared(row: Row) -> Row:
        key = key_of(schema.PROGRESS, row)
        has_left = key not in taken[row["Station"]] if row["Station"] in taken else key in waiting and row["Done"]
        return row.with_cell("Station", None) if has_left and row["Station"] is not None else row

    return mapped(shop, schema.PROGRESS, cleared)
