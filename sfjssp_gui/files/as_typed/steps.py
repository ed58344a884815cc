"""Steps that take several rows: one for each machine, or one for the set-up and one for the run."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from sfjssp_gui.files.as_typed import helpers
from sfjssp_gui.files.as_typed.context import Context, made
from sfjssp_gui.files.as_typed.layout import Made
from sfjssp_gui.files.as_typed.qualifiers import SET_UP, activity_of, is_only_a_set_up, names_a_set_up
from sfjssp_gui.files.measures import UNSAID
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import reference_text
from sfjssp_gui.shop.tables import BLANK, Row

_SHARED = ("Name", "Family", "Stations", "Tools")
_BY_STATION = ("Stations", "Time", "Set-up time")


@dataclass
class _Way:
    """A row that runs a step, with the set-up rows that belong to it."""

    row: Row
    set_ups: list[Row] = field(default_factory=list)


def unfold_steps(rows: Sequence[Row], context: Context) -> Iterator[Made]:
    """For rows of one job or product."""
    by_step: dict[Any, list[_Way]] = defaultdict(list)
    for way in _with_set_ups([_simplified(row, context) for row in rows], context):
        by_step[way.row["Step"]].append(way)
    for ways in by_step.values():
        if ways[1:] and _are_alternatives([way.row for way in ways], context):
            yield from _merged(ways, context)
        else:
            yield from (context.own(way.row, *way.set_ups) for way in ways)


def _simplified(row: Row, context: Context) -> Row:
    for others in (row[helpers.OTHER_STATIONS.heading], row[helpers.MORE_STATIONS.heading]):
        if isinstance(others, tuple) and isinstance(stations := row.get("Stations", ()), tuple):
            row = row.with_cell("Stations", tuple(dict.fromkeys(stations + others)))
        elif others and not isinstance(others, tuple):
            row = row.with_cell("Stations", others)
    activity, lot = row[helpers.ACTIVITY.heading], row[helpers.LOT_TIME.heading]
    if row["Name"] is None and activity_of(activity) is None:
        row = row.with_cell("Name", activity)
    if lot is None or (row["Time"] is not None and not lot):
        return row
    if not row["Time"]:
        return row.with_cell("Time", lot).with_cell("Batch", schema.ALL)
    context.note("The time for the lot is added to the set-up, since there is a time for each piece too.", [row])
    return row.with_cell("Set-up time", _sum(row["Set-up time"], lot))


def _sum(first: Any, second: Any) -> Any:
    """What cannot be read stays in sight."""
    if isinstance(first, float) and isinstance(second, float):
        return first + second
    return second if first is None or (isinstance(first, float) and second is not None) else first


def _is_set_up(row: Row, rows: Sequence[Row], context: Context) -> bool:
    layout = context.layout
    if (activity := row[helpers.ACTIVITY.heading]) is not None:
        return activity_of(activity) == SET_UP
    if sum(other["Step"] == row["Step"] for other in rows) == 1 and not _sets_up_the_next(row, rows):
        return False
    # A figure that was read as one for 100 pieces is no set-up time.
    measure = layout.measures.get("Time", UNSAID)
    is_plain = (
        (measure.pieces or 1) == 1 and not measure.is_rate and helpers.BASE_QUANTITY.heading not in layout.positions
    )
    return (
        row["Set-up time"] is not None
        if row["Time"] is None
        else is_plain and (names_a_set_up(row["Name"]) or is_set_up_step(row))
    )


def _sets_up_the_next(row: Row, rows: Sequence[Row]) -> bool:
    later = min(
        (other for other in rows if other["Step"] > row["Step"]), key=lambda other: other["Step"], default=BLANK
    )
    return is_set_up_step(row) and later["Stations"] == row["Stations"] and not is_set_up_step(later)


def is_set_up_step(row: Row) -> bool:
    """One whose time would count for each piece."""
    return bool(row["Name"] and row["Time"]) and not row["Batch"] and is_only_a_set_up(row["Name"], row["Stations"])


def _with_set_ups(rows: list[Row], context: Context) -> list[_Way]:
    set_ups = [row for row in rows if _is_set_up(row, rows, context)]
    ways = [_Way(row) for row in rows if not any(row is set_up for set_up in set_ups)]
    alone = []
    for set_up in set_ups:
        is_said = set_up[helpers.ACTIVITY.heading] is not None
        if served := _served(set_up, ways, looks_ahead=is_said or _sets_up_the_next(set_up, rows)):
            context.note("A set-up row and a run row are read as one step.", [set_up, *(way.row for way in served)])
        elif is_said:
            context.note("This set-up has no run row, so it is a step that takes its time once.", [set_up])
            set_up = set_up.with_cell("Batch", schema.ALL)
        alone += [_Way(set_up)] * (not served)
        for way in served:
            time = _sum(way.row["Set-up time"], _sum(set_up["Set-up time"], set_up["Time"]))
            shared = {h: value for h, value in set_up.cells.items() if h in _SHARED}
            way.row = Row({**shared, **way.row.cells, **({} if time is None else {"Set-up time": time})}, way.row.line)
            way.set_ups.append(set_up)
    return ways + alone


def _served(set_up: Row, ways: list[_Way], *, looks_ahead: bool) -> list[_Way]:
    """The runs of its own step or, where that has none, of the next; and of those, the ones at its station."""
    later = [way.row["Step"] for way in ways if way.row["Step"] >= set_up["Step"]]
    step = min(later) if later and looks_ahead else set_up["Step"]
    stations = set_up["Stations"]
    return [
        way for way in ways if way.row["Step"] == step and (not stations or way.row["Stations"] in (None, stations))
    ]


def _are_alternatives(rows: list[Row], context: Context) -> bool:
    """Rows that differ in more than the station and its times are more likely two steps with one number."""
    if not all(isinstance(row["Stations"], tuple) for row in rows):
        return False
    stations = [station for row in rows for station in row["Stations"]]
    others = {heading for row in rows for heading in row.cells} - {*_BY_STATION, *context.helper_headings}
    agree = all(len({row[heading] for row in rows} - {None}) == 1 for heading in others)
    return agree and len(stations) == len(set(stations)) and len({row["Batch"] for row in rows}) == 1


def _merged(ways: list[_Way], context: Context) -> Iterator[Made]:
    rows, owner = [way.row for way in ways], ways[0].row[context.table.keys[0]]
    context.note("Rows with one step number are read as a choice of stations for that step.", rows)
    cells = {heading: value for row in reversed(rows) for heading, value in row.cells.items()}
    cells["Stations"] = tuple(station for row in rows for station in row["Stations"])
    set_ups_differ = len({row["Set-up time"] for row in rows}) > 1
    if set_ups_differ:
        del cells["Set-up time"]
    yield context.own(Row(cells, rows[0].line), *rows, *(row for way in ways for row in way.set_ups))
    step = reference_text(OperationKey(owner, cells["Step"]))
    for way in ways:
        time, set_up = way.row["Time"], way.row["Set-up time"]
        for station in way.row["Stations"]:
            if time is not None and time != cells["Time"]:
                yield made(
                    schema.TIMES, {"Job": owner, "Step": cells["Step"], "Station": station, "Time": time}, way.row
                )
            if set_ups_differ and set_up is not None:
                yield made(schema.SETUPS, {"To": step, "Station": station, "Time": set_up}, *way.set_ups, way.row)
