"""What can be read as it stands, but may well have been meant otherwise. Each gets a warning."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.as_typed.steps import is_set_up_step
from sfjssp_gui.files.as_typed.unfolding import STEP_TABLES
from sfjssp_gui.files.cells import raw_text, yes_or_no
from sfjssp_gui.files.dates import EXCELS_DAY_0
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.measures import unit_named
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import SECONDS

# The lines, and what is said of them.
Doubt = tuple[list[int], str]
_NEAR_DAYS = 730
_SEVERAL = re.compile(r"\w\w\s*[/+&]\s*\w|\d\s*[+&]\s*\d|\s\d\d?-\d\d?$|\sand\s")


def doubts_about(grid: Grid, layout: Layout, typed: Sequence[Row], rows: Sequence[Row], shop: Shop) -> Iterator[Doubt]:
    """`typed` has a row for each line, and `rows` has those that they stand for."""
    yield from _blank_units(grid, layout, typed)
    if layout.into in STEP_TABLES:
        text = "This set-up is a step, so its Time counts for each piece. Give it the number of its run's step."
        yield _lines(filter(is_set_up_step, rows)), text
        yield from _units_in_titles(grid, layout, shop)
        yield from _stations_in_one(rows) if not (shop.rows(schema.STATIONS) or layout.is_format_1) else ()
    if layout.into is schema.SHIFTS and not any(map(_uses_24_hours, typed)):
        text = "This shift ends early on the next day. For the afternoon, type the 24-hour clock: 16:00, not 4:00."
        yield _lines(filter(_may_end_in_the_afternoon, typed)), text
    if layout.into in (schema.JOBS, schema.ABSENCES) and (start := shop.setting("Start")):
        yield from _dates_as_numbers(layout, typed, start)


def _lines(rows: Iterable[Row]) -> list[int]:
    return [row.line for row in rows if row.line]


def _blank_units(grid: Grid, layout: Layout, typed: Sequence[Row]) -> Iterator[Doubt]:
    grid = grid.unmerged_below(layout.heading_row) if layout.unit_positions else grid
    for heading, position in layout.unit_positions.items():
        cells = ((line, grid.cell(line - 1, layout.positions[heading])) for line in _lines(typed))
        bare = (line for line, raw in cells if isinstance(raw, int | float) and raw)
        if heading not in layout.measures:
            lines = [line for line in bare if is_blank(grid.cell(line - 1, position))]
            yield lines, f"{heading} has no unit beside it, so it is read in the shop's."


def _units_in_titles(grid: Grid, layout: Layout, shop: Shop) -> Iterator[Doubt]:
    if "Time" in layout.positions.keys() - layout.measures.keys() - layout.unit_positions.keys():
        own = shop.setting("Time unit")
        for line, row in enumerate(grid.rows[: max(0, layout.heading_row)], 1):
            words = (word for raw in row for word in vocabulary.tokens(raw_text(raw)) if word[1:])
            if unit := next((unit for unit in map(unit_named, words) if unit in SECONDS and unit != own), None):
                yield [line], f"This row is not read, so times are in {own}. Use a heading such as “Time ({unit})”."


def _stations_in_one(rows: Sequence[Row]) -> Iterator[Doubt]:
    first_with = {row["Stations"]: row for row in reversed(rows) if isinstance(row["Stations"], tuple)}
    for names, row in first_with.items():
        for name in filter(_SEVERAL.search, names):
            yield _lines([row]), f"“{name}” is read as one station. For a choice, put commas between them."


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
            text = f"{heading} is a number, so it is read as time after Start. If it is a date, format the cell as one."
            yield _lines(counted), text


def _is_a_tick(raw: object) -> bool:
    return isinstance(raw, bool | str) and yes_or_no(raw_text(raw).strip()) is not None


def what_it_may_give(found: SheetColumn, layout: Layout) -> str:
    """For a column that is not used, as its cells suggest."""
    cells, table = found.cells, layout.into
    are_figures = bool(cells) and all(isinstance(raw, float) for raw in cells)
    if table is schema.JOBS and are_figures and "Quantity" not in layout.positions:
        return "No column is read as Quantity."
    if table is schema.JOBS and any(isinstance(raw, date) for raw in cells) and "Due" not in layout.positions:
        return "No column is read as Due."
    if table is schema.STATIONS and any(isinstance(raw, float) and 0 < raw < 1 for raw in cells):
        return "It looks like an efficiency."
    if table is schema.JOBS and any(unit_named(raw_text(raw)) in ("dozen", "hundred", "thousand") for raw in cells):
        return "Quantity is read as a number of single pieces."
    if table in (*STEP_TABLES, schema.WORKERS) and cells and all(map(_is_a_tick, cells)):
        return "Its yes or no may change the plan."
    if table in (schema.SHIFTS, schema.ABSENCES, schema.WORKERS, schema.STATIONS) and any(
        re.search(r"^\d\d?:\d\d", raw_text(raw)) for raw in cells
    ):
        return "It holds clock times."
    return ""
