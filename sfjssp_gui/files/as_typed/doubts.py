"""What can be read as it stands, but may well have been meant otherwise. Each gets a warning."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.amounts import became_hours, seconds_of
from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.as_typed.order_doubts import NUMBER_FOR_DATE, doubts_about_orders
from sfjssp_gui.files.as_typed.steps import is_set_up_step
from sfjssp_gui.files.as_typed.unfolding import STEP_TABLES
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.dates import EXCELS_DAY_0
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.measures import unit_named
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import names_in
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import SECONDS

# The lines, and what is said of them.
Doubt = tuple[list[int], str]
_NEAR_DAYS = 730
_SEVERAL = re.compile(r"\w\w\s*[/+&]\s*\w|\d\s*[+&]\s*\d|\s\d\d?-\d\d?$|\sand\s|^([^\W\d]+) ?\d+ \1 ?\d+")
_TWO_PARTS = re.compile(r"\d\d?:\d\d")
_CLOCK_TIME = re.compile(r"\b\d\d?(:\d\d|h\d*|\s?[ap]m|\suhr)\b", re.IGNORECASE)


def doubts_about(
    grid: Grid, layout: Layout, typed: Sequence[Row], rows: Sequence[Row], shop: Shop, *, is_import: bool
) -> Iterator[Doubt]:
    """`typed` has a row for each line, and `rows` has those that they stand for."""
    yield from _blank_units(grid, layout, typed)
    if layout.into in STEP_TABLES:
        text = "This set-up is a step, so its Time counts for each piece. Give it the number of its run's step."
        yield _lines(filter(is_set_up_step, rows)), text
        yield from _for_each_piece(grid, layout, typed, rows, shop)
        yield from _stand_ins(layout, rows, shop)
        yield from _units_in_titles(grid, layout, shop)
        yield from _stations_in_one(rows) if not (shop.rows(schema.STATIONS) or layout.is_format_1) else ()
    if layout.into in (schema.JOBS, schema.OPERATIONS):
        yield from ((_lines(of), text) for of, text in doubts_about_orders(layout, typed, shop, is_import=is_import))
    if layout.into in (schema.JOBS, *STEP_TABLES):
        text = "Rows that are read alike count once. If each is work of its own, give each its own name or step."
        yield _lines(_repeated(typed, layout.into.keys)), text
    if layout.into is schema.SHIFTS:
        text = "This row is read as working time. Type a break in its shift's row, as 12:00-12:30 under Break."
        yield _lines(row for row in typed if _names_a_break(row["Shift"])), text
    if layout.into is schema.ABSENCES:
        text = "The whole day is taken off, whatever the Reason says. For a part of it, give From and To clock times."
        yield _lines(filter(_may_be_part_of_a_day, rows)), text
    if layout.into is schema.SHIFTS and not any(map(_uses_24_hours, typed)):
        text = "This shift ends early on the next day. For the afternoon, type the 24-hour clock: 16:00, not 4:00."
        yield _lines(filter(_may_end_in_the_afternoon, typed)), text
    if layout.into in (schema.JOBS, schema.ABSENCES) and (start := shop.setting("Start")):
        yield from _dates_as_numbers(layout, typed, start)


def _lines(rows: Iterable[Row]) -> list[int]:
    return [row.line for row in rows if row.line]


def _has_time_without_unit(layout: Layout) -> bool:
    return "Time" in layout.positions.keys() - layout.measures.keys() - layout.unit_positions.keys()


def _repeated(typed: Sequence[Row], keys: Sequence[str]) -> Iterator[Row]:
    first_with: dict[tuple[object, ...], Row] = {}
    for row in typed:
        first = first_with.setdefault(tuple(map(row.cells.get, keys)), row)
        if first is not row and first.cells == row.cells:
            yield from (first, row)


def _blank_units(grid: Grid, layout: Layout, typed: Sequence[Row]) -> Iterator[Doubt]:
    grid = grid.unmerged_below(layout.heading_row) if layout.unit_positions else grid
    for heading, position in layout.unit_positions.items():
        cells = ((line, grid.cell(line - 1, layout.positions[heading])) for line in _lines(typed))
        bare = (line for line, raw in cells if isinstance(raw, int | float) and raw)
        if heading not in layout.measures:
            lines = [line for line in bare if is_blank(grid.cell(line - 1, position))]
            yield lines, f"{heading} has no unit beside it, so it is read in the shop's."


def _for_each_piece(
    grid: Grid, layout: Layout, typed: Sequence[Row], rows: Sequence[Row], shop: Shop
) -> Iterator[Doubt]:
    """Times that are seldom meant for each of several pieces."""
    owner = layout.into.keys[0]
    orders = (*shop.rows(schema.JOBS), *typed)
    several = {row[owner] for row in orders if isinstance(row["Quantity"], float) and row["Quantity"] > 1}
    each = [row for row in rows if row[owner] in several and row["Time"] and not row["Batch"]]
    text = "This sounds like work that is done once, but its Time counts for each piece. If so, set Batch to all."
    yield _lines(row for row in each if _is_done_once(raw_text(row["Name"])) and not is_set_up_step(row)), text
    if _has_time_without_unit(layout):
        cells = ((line, grid.cell(line - 1, layout.positions["Time"])) for line in _lines(each) if line > 0)
        text = "Time is read as hours and minutes for each piece. Put (hh:mm) or (mm:ss) in the heading."
        yield [line for line, raw in cells if _may_be_minutes_and_seconds(raw)], text


@lru_cache(maxsize=1024)
def _is_done_once(name: str) -> bool:
    said = f" {' '.join(vocabulary.tokens(name))} "
    phrases = (*vocabulary.words("plainly", "once"), *vocabulary.words("plainly", "set-up"))
    return any(f" {' '.join(vocabulary.tokens(phrase))} " in said for phrase in phrases)


def _may_be_minutes_and_seconds(raw: object) -> bool:
    if isinstance(raw, time | timedelta):
        return bool(became_hours(seconds_of(raw)))
    return isinstance(raw, str) and bool(_TWO_PARTS.fullmatch(raw.strip()))


def _stand_ins(layout: Layout, rows: Sequence[Row], shop: Shop) -> Iterator[Doubt]:
    """Where no other sheet lists the names, a ditto mark or "any" would become a job or a station."""
    marks = vocabulary.words("plainly", "no name") | vocabulary.words("words", "total")
    for heading, table, noun in (("Job", schema.JOBS, "job"), ("Stations", schema.STATIONS, "station")):
        if heading in layout.positions and not shop.rows(table):
            for name in (name for name in names_in(rows, heading) if vocabulary.plain(name).strip(".") in marks):
                lines = _lines(row for row in rows if name in names_in([row], heading))
                yield lines, f"“{name}” is read as the name of one more {noun}. Type the true name, or delete the row."


def _may_be_part_of_a_day(row: Row) -> bool:
    reason = raw_text(row["Reason"])
    says_part = not vocabulary.words("plainly", "half").isdisjoint(vocabulary.tokens(reason))
    return type(row["From"]) is type(row["To"]) is date and (says_part or bool(_CLOCK_TIME.search(reason)))


def _units_in_titles(grid: Grid, layout: Layout, shop: Shop) -> Iterator[Doubt]:
    if _has_time_without_unit(layout):
        own = shop.setting("Time unit")
        for line, row in enumerate(grid.rows[: max(0, layout.heading_row)], 1):
            words = (word for raw in row for word in vocabulary.tokens(raw_text(raw)) if word[1:])
            if unit := next((unit for unit in map(unit_named, words) if unit in SECONDS and unit != own), None):
                yield [line], f"This row is not read, so times are in {own}. Use a heading such as “Time ({unit})”."


def _stations_in_one(rows: Sequence[Row]) -> Iterator[Doubt]:
    first_with = {row["Stations"]: row for row in reversed(rows) if isinstance(row["Stations"], tuple)}
    every = {name for names in first_with for name in names}
    for names, row in first_with.items():
        for name in filter(_SEVERAL.search, names):
            yield _lines([row]), f"“{name}” is read as one station. For a choice, put commas between them."
        for name in (name for name in names if not _SEVERAL.search(name)):
            said, bare = set(vocabulary.tokens(name)), name.partition("(")[0].strip()
            if said & vocabulary.words("plainly", "outside"):
                text = "takes one job at a time. For a subcontractor, list it on Stations with the Type outside."
                yield _lines([row]), f"“{name}” {text}"
            elif (said & vocabulary.words("plainly", "stations") and len(said) > 1) or (bare != name and bare in every):
                yield _lines([row]), f"“{name}” is read as the name of one more station."


def _names_a_break(name: object) -> bool:
    return isinstance(name, str) and vocabulary.plain(name) in vocabulary.words("headings", "Break")


def _uses_24_hours(row: Row) -> bool:
    return any(isinstance(row[heading], time) and row[heading].hour > 12 for heading in ("From", "To"))


def _may_end_in_the_afternoon(row: Row) -> bool:
    first, last = row["From"], row["To"]
    return isinstance(first, time) and isinstance(last, time) and time(1) <= last < first <= time(12)


def _dates_as_numbers(layout: Layout, typed: Sequence[Row], start: datetime) -> Iterator[Doubt]:
    """Excel shows a date as its count of days once the cell has lost its format."""
    today = (start - EXCELS_DAY_0).days
    for heading in (column.heading for column in layout.into.columns if column.kind == schema.Kind.MOMENT):
        counted = [row for row in typed if isinstance(row[heading], float) and row[heading]]
        if all(abs(row[heading] - today) < _NEAR_DAYS for row in counted):
            yield _lines(counted), NUMBER_FOR_DATE.format(heading)
