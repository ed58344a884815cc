"""From a sheet's rows as they were typed to the rows of the shop that they stand for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import product

from sfjssp_gui.files.as_typed import calendars, helpers, orders
from sfjssp_gui.files.as_typed.context import Context, made
from sfjssp_gui.files.as_typed.layout import Bundle, Layout, Made
from sfjssp_gui.files.as_typed.references import LISTING
from sfjssp_gui.files.as_typed.steps import is_set_up_step, unfold_steps
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row

STEP_TABLES = (schema.OPERATIONS, schema.ROUTES)


def bundles_in(rows: Sequence[Row], context: Context) -> tuple[list[Row], list[Bundle]]:
    """The rows that stand for themselves, and the others."""
    layout = context.layout
    layout.has_set_up_steps = layout.into in STEP_TABLES and not layout.is_format_1 and any(map(is_set_up_step, rows))
    if layout.is_main and not _may_fold(rows, context):
        return list(rows), []
    plain, bundles = [], []
    for group in groups_of(rows, layout).values():
        unfolded = tuple(unfold(group, context))
        if layout.is_main and [each.row for each in unfolded] == group:
            plain += group
        else:
            bundles.append(Bundle(tuple(group), unfolded))
    return sorted(plain, key=lambda row: row.line or 0), bundles


def _may_fold(rows: Sequence[Row], context: Context) -> bool:
    layout, table = context.layout, context.table
    if layout.is_holiday_list or layout.has_set_up_steps or not context.helper_headings.isdisjoint(layout.positions):
        return True
    if table in STEP_TABLES and not layout.is_format_1:
        return len({(row[table.keys[0]], row["Step"]) for row in rows}) < len(rows)
    return any(isinstance(row[heading], tuple) for heading in LISTING.get(table, ()) for row in rows)


def groups_of(rows: Sequence[Row], layout: Layout) -> dict[Hashable, list[Row]]:
    """The rows that are read together. Only steps ever are, and the key of any other is of no use."""
    spans_steps = (
        layout.has_set_up_steps
        or orders.names_orders(layout)
        or {helpers.ACTIVITY.heading, helpers.DONE.heading} & layout.positions.keys()
    )
    groups: dict[Hashable, list[Row]] = defaultdict(list)
    for row in rows:
        if _is_step(row, layout):
            groups[row[layout.into.keys[0]], None if spans_steps else row["Step"]].append(row)
        else:
            groups[object()].append(row)
    return groups


def _is_step(row: Row, layout: Layout) -> bool:
    return layout.into in STEP_TABLES and isinstance(row[layout.into.keys[0]], str) and isinstance(row["Step"], float)


def unfold(group: Sequence[Row], context: Context) -> Iterator[Made]:
    table, row = context.table, group[0]
    if _is_step(row, context.layout):
        yield from (steps := list(unfold_steps(group, context)))
        if orders.names_orders(context.layout):
            yield from orders.unfold_order(group, context)
        if table is schema.OPERATIONS:
            yield from orders.unfold_step_progress(group, {s.row["Step"] for s in steps if s.table is table}, context)
    elif table is schema.JOBS:
        yield from orders.unfold_job(row, context)
    elif table is schema.STATIONS:
        yield from _station(row, context)
    elif table is schema.SHIFTS:
        yield from (each for stretch in calendars.stretches(row, context) for each in _for_each_name(stretch, context))
    else:
        yield from _for_each_name(calendars.absence(row, context) if table is schema.ABSENCES else row, context)


def _for_each_name(row: Row, context: Context) -> Iterator[Made]:
    lists = {h: names for h in LISTING.get(context.table, ()) if isinstance(names := row[h], tuple)}
    for names in product(*lists.values()):
        yield context.own(Row({**row.cells, **dict(zip(lists, names, strict=True))}, row.line))


def _station(row: Row, context: Context) -> Iterator[Made]:
    yield context.own(row)
    heading = helpers.EFFICIENCY.heading
    if not isinstance(share := row.get(heading, 1.0), float):
        context.refuse(row, heading, share.cause)
    elif share not in (1, 100) and any(context.has(schema.SPEEDS, row[h]) for h in ("Station", "Group")):
        context.note("The efficiency is not used here, because the station has Speeds rows.", [row], is_warning=True)
    elif share not in (1, 100):
        # No machine works at 80 times its rating.
        factor = float(f"{(100 if share > 5 else 1) / share:.15g}")
        yield made(schema.SPEEDS, {"Station": row["Station"], "Speed": 1, "Time factor": factor}, row)
