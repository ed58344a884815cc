"""Finds a table in a grid: its sheet, its heading row, its columns and their units."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sfjssp_gui.files.as_typed import format_1
from sfjssp_gui.files.cells import Habits, column_for, parse, squeezed
from sfjssp_gui.files.grid import Grid, address, is_blank
from sfjssp_gui.files.measures import Measure, seconds_in
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import closest
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.shop.units import KILOWATTS, Units

HEADING_SEARCH_ROWS = 50
# Put before the name of a sheet, column or setting, it keeps that from being taken for one of ours.
OWN_MARK = "My "
WORDY_KINDS = (Kind.TEXT, Kind.NAME, Kind.NAMES)
_WITH_UNIT = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|(?:,|/|\sin\s)\s*(\S+))[\s*:]*", re.DOTALL)
_UNCONVERTIBLE = {"d", "day", "days", "week", "weeks", "ms", "shift", "shifts", "hp", "kva", "kwh", "wh", "%"}
_TABLES_BY_NAME = {squeezed(table.name).removesuffix("s"): table for table in schema.TABLES}


def table_named(sheet_name: str) -> Table | None:
    return _TABLES_BY_NAME.get(squeezed(sheet_name).removesuffix("s"))


def is_marked_own(name: str) -> bool:
    return name.startswith(OWN_MARK)


class Fault(NamedTuple):
    """What keeps a sheet, or one of its columns, from being read at all."""

    text: str
    table: Table | None = None
    heading: str | None = None


@dataclass
class Layout:
    """Where a table lies in its sheet. Positions count from 0; `units` are as the headings give them."""

    sheet: str
    heading_row: int
    positions: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    own_rows: frozenset[int] = frozenset()  # the planner's, and so not read

    def scale(self, column: Column, units: Units) -> float:
        """Turns the numbers under a heading such as "Time (h)" into the shop's unit. ValueError if it cannot."""
        for word in re.findall(r"[^\W\d]+|%", self.units.get(column.heading, "")):
            if column.kind in schema.TIME_KINDS and (seconds := seconds_in(word)):
                return seconds / units.seconds
            if column.is_power and word.casefold() == units.power_unit.casefold():
                return 1.0
            if column.is_power and word in KILOWATTS and units.power_unit in KILOWATTS:
                return KILOWATTS[word] / KILOWATTS[units.power_unit]
            is_number = column.kind in (Kind.NUMBER, Kind.NUMBER_OR_ALL, *schema.TIME_KINDS)
            if is_number and (word.casefold() in _UNCONVERTIBLE or word in KILOWATTS):
                raise ValueError(f"The unit “{word}” cannot be converted. Use the units of the Shop sheet.")
        return 1.0


def split_heading(raw: Any) -> tuple[str, str]:
    """A heading's name, squeezed, and its unit."""
    if not isinstance(raw, str):
        return "", ""
    if found := _WITH_UNIT.fullmatch(raw.strip()):
        return squeezed(found[1]), found[2] or found[3] or ""
    name, _, last = raw.replace("_", " ").strip().rpartition(" ")
    return (squeezed(name), last) if name and (seconds_in(last) or last in KILOWATTS) else (squeezed(raw), "")


def match_heading(raw: Any, table: Table) -> Column | None:
    name = split_heading(raw)[0].removesuffix("perpiece").removesuffix("s")
    return next((c for c in table.columns if squeezed(c.heading).removesuffix("s") == name), None)


def find_heading_row(grid: Grid, table: Table) -> int | None:
    """The row that names most of the table's columns. A title such as "Workers" loses to the true heading."""

    def fit(row: list[Any]) -> tuple[int, int, int]:
        named = {column.heading: raw for raw in row if raw and (column := match_heading(raw, table))}
        exact = sum(squeezed(raw) == squeezed(heading) for heading, raw in named.items())
        return len(named), exact, sum(not is_blank(raw) for raw in row)

    fits = [fit(row) for row in grid.rows[:HEADING_SEARCH_ROWS]]
    return fits.index(max(fits)) if any(named for named, _, _ in fits) else None


def find_layout(grid: Grid, table: Table, faults: list[Fault], notices: list[str]) -> Layout | None:
    """None for an empty sheet, or for one whose faults were added to `faults`."""
    heading_row = find_heading_row(grid, table)
    if heading_row is None:
        if any(not is_blank(raw) for row in grid.rows for raw in row):
            headings = ", ".join(column.heading for column in table.columns if not column.is_extra)
            cause = f"No row holds this sheet's headings ({headings}). If the sheet is your own, give it another name."
            faults.append(Fault(f"{grid.name}!A1: {cause}", table))
        return None
    layout, strangers, known_faults = Layout(grid.name, heading_row), {}, len(faults)
    for position, raw in enumerate(grid.rows[heading_row]):
        place = f"{grid.name}!{address(heading_row, position)}"
        if (column := match_heading(raw, table)) is None:
            if not is_blank(raw) and not is_marked_own(str(raw)):
                strangers[str(raw).strip()] = place
        elif column.heading in layout.positions:
            first = address(heading_row, layout.positions[column.heading])
            cause = f"The column {column.heading} is also in {first}. Rename or delete one."
            faults.append(Fault(f"{place}: {cause}", table, column.heading))
        else:
            layout.positions[column.heading], layout.units[column.heading] = position, split_heading(raw)[1]
    for column in table.columns:
        if column.heading not in layout.positions:
            like = closest(column.heading, strangers, cutoff=0.6 if column.required else 0.8)
            if column.required:
                hint = f" Is it “{like}”?" if like else ""
                place = strangers[like] if like else f"{grid.name}!{address(heading_row, 0)}"
                faults.append(Fault(f"{place}: The column {column.heading} is missing.{hint}", table))
            elif like:
                notices.append(f"{strangers[like]}: “{like}” is not read. Did you mean {column.heading}?")
    return layout if len(faults) == known_faults else None


def figures(grid: Grid, table: Table, layout: Layout) -> set[str]:
    """The texts that stand where numbers and dates belong. Only those tell how numbers and dates are written."""
    positions = [at for heading, at in layout.positions.items() if table.column(heading).kind not in WORDY_KINDS]
    rows = grid.rows[layout.heading_row + 1 :]
    return {row[at] for row in rows for at in positions if at < len(row) and isinstance(row[at], str)}


def _measure(column: Column, layout: Layout, units: Units) -> Measure:
    return format_1.measure_for(column, layout.units.get(column.heading, ""), units)


def read_rows(grid: Grid, table: Table, layout: Layout, habits: Habits, units: Units) -> Iterator[Row]:
    """Raises ValueError for a heading's unit that cannot be converted."""
    columns = [
        (column, layout.positions[column.heading], _measure(column, layout, units))
        for column in table.columns
        if column.heading in layout.positions
    ]
    owner = None
    rows = grid.unmerged_below(layout.heading_row).rows
    for index in range(layout.heading_row + 1, len(rows)):
        raws = rows[index]
        cells: dict[str, Any] = {}
        for column, position, measure in columns:
            if position < len(raws) and (raw := raws[position]) != "":
                value = parse(raw, column_for(Row(cells), column), habits, measure)
                if value is not None:
                    cells[column.heading] = value
        if table.owner and "Step" in cells and owner is not None:
            cells.setdefault(table.owner, owner)
        if cells and index not in grid.totals_rows and index not in layout.own_rows:
            owner = cells.get(table.owner or "")
            yield Row(cells, index + 1)
