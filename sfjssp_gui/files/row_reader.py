"""The rows of a sheet as they were typed, one for each line, with their figures in the shop's units."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import time, timedelta
from typing import Any

from sfjssp_gui.files import amounts
from sfjssp_gui.files.as_typed import helpers, qualifiers
from sfjssp_gui.files.as_typed.layout import WORDY_KINDS, Layout
from sfjssp_gui.files.as_typed.references import LISTING
from sfjssp_gui.files.cells import Habits, column_for, parse, raw_text
from sfjssp_gui.files.clock_times import are_decimal_hours, span_ends
from sfjssp_gui.files.grid import Grid, column_letters, is_blank
from sfjssp_gui.files.measures import MINUTES_AND_SECONDS, UNSAID, Measure
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import ShopNames, names_in
from sfjssp_gui.shop.schema import Column, Kind
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.validation import units_of


def _cells_under(grid: Grid, layout: Layout, wanted: Callable[[Column], bool]) -> Iterator[Any]:
    positions = [at for heading, at in layout.positions.items() if wanted(layout.table.column(heading))]
    return (row[at] for at in positions for row in grid.rows[layout.first_row :] if at < len(row))


def figures(grid: Grid, layout: Layout) -> set[str]:
    """The texts that stand where numbers and dates belong. Only those tell how numbers and dates are written."""
    return {raw for raw in _cells_under(grid, layout, lambda c: c.kind not in WORDY_KINDS) if isinstance(raw, str)}


def clock_texts(grid: Grid, layout: Layout) -> list[str]:
    spanning = (helpers.HOURS, *helpers.BREAKS)
    spans = (ends for raw in _cells_under(grid, layout, spanning.__contains__) for ends in span_ends(raw_text(raw)))
    single = _cells_under(grid, layout, lambda column: column.kind in (Kind.CLOCK, Kind.CLOCK_OR_DATE))
    # A number below 1 is Excel's own form of a clock time.
    texts = [raw_text(raw).strip() for raw in single if not (isinstance(raw, float) and raw < 1)]
    return texts + [end for ends in spans if ends[1:] for end in ends]


def habits_of(shop: Shop) -> Habits:
    """Those that hold whatever the other cells say."""
    units = units_of(shop)
    return Habits(units.time_unit, power_unit=units.power_unit, works_all_day=not shop.rows(schema.SHIFTS))


def habits_on(grid: Grid, layout: Layout, shop: Shop, seen: Habits) -> Habits:
    """`seen` tells how the workbook writes numbers and dates."""
    in_minutes = [h for h, measure in layout.measures.items() if measure.pattern == MINUTES_AND_SECONDS]
    times = _cells_under(grid, layout, lambda column: column.heading in in_minutes)
    told = {amounts.became_hours(amounts.seconds_of(raw)) for raw in times if isinstance(raw, time | timedelta)} - {
        None
    }
    return replace(
        habits_of(shop),
        decimal_mark=seen.decimal_mark,
        day_first=seen.day_first,
        decimal_hours=False if layout.is_format_1 else are_decimal_hours(clock_texts(grid, layout)),
        minutes_became_hours=told.pop() if len(told) == 1 else None,
    )


class RowReader:
    def __init__(self, layout: Layout, shop: Shop, habits: Habits) -> None:
        self.layout, self.habits = layout, habits
        self.has_lot_times = False
        self.take_columns()
        self._has_batch = any(column.heading == "Batch" for column in layout.into.columns)
        with_shifts, names = set(names_in(shop.rows(schema.SHIFTS), "Who")), ShopNames(shop)
        with_shifts.update(station for group in list(with_shifts) for station in names.groups.get(group, ()))
        self._never_closed = names.outside_stations - with_shifts
        self._names = names

    def take_columns(self) -> None:
        """Also when the layout has gained one."""
        positions = self.layout.positions
        columns = (c for c in self.layout.table.columns if c.heading in positions and c not in helpers.QUALIFIERS)
        # Each with the values of the texts and numbers that it has held so far, if the rest of a row cannot matter.
        self._columns = [
            (c, positions[c.heading], None if self._is_qualified(c) else dict[Any, Any]()) for c in columns
        ]

    def _is_qualified(self, column: Column) -> bool:
        qualifying = (*qualifiers.BASES, helpers.ACTIVITY)
        is_timed = amounts.is_per_piece(column) and any(c.heading in self.layout.positions for c in qualifying)
        return is_timed or column.heading in self.layout.unit_positions or column.kind == Kind.SETTING

    def rows(self, grid: Grid) -> Iterator[Row]:
        layout, owner, above = self.layout, self.layout.into.owner, None
        rows = grid.unmerged_below(layout.heading_row).rows
        for index in range(layout.first_row, len(rows)):
            if index not in grid.totals_rows and index not in layout.unread_rows and (cells := self.cells(rows[index])):
                if owner and "Step" in cells and above is not None:
                    cells.setdefault(owner, above)
                above = cells.get(owner or "")
                yield Row(cells, index + 1)

    def cells(self, raws: Sequence[Any]) -> dict[str, Any]:
        cells: dict[str, Any] = {}
        for column, position, known in self._columns:
            if position >= len(raws) or (raw := raws[position]) == "":
                continue
            # True would pass for 1.
            is_plain = known is not None and type(raw) in (str, float)
            if is_plain and known and raw in known:
                value = known[raw]
            else:
                value, is_alike = self._value(raw, column, raws, cells)
                if is_plain and is_alike and known is not None:
                    known[raw] = value
            if value is not None:
                cells[column.heading] = value
        return cells

    def _value(self, raw: Any, column: Column, raws: Sequence[Any], cells: dict[str, Any]) -> tuple[Any, bool]:
        """With whether it would be the same in any row. A time for the whole lot puts a Batch among `cells`."""
        if isinstance(raw, str) and "\n" in raw.strip() and self._lists_by_line(raw, column):
            raw = re.sub(r"[,;\s]*\n\s*", "; ", raw.strip())
        own = amounts.own_measure(raw) if amounts.is_per_piece(column) else UNSAID
        try:
            measure = own if own.time and own.has_basis else self.measure(column, raws)
        except ValueError as error:
            return None if is_blank(raw) else Unreadable(raw_text(raw), str(error)), False
        is_for_lot = amounts.is_per_piece(column) and own.over(measure).is_for_lot and not is_blank(raw)
        if is_for_lot and not self._has_batch:
            return Unreadable(raw_text(raw), "This sheet takes only the time for one piece."), False
        if is_for_lot:
            cells["Batch"], measure, self.has_lot_times = schema.ALL, replace(measure, is_for_lot=True), True
        value = parse(raw, column_for(Row(cells), column), self.habits, measure)
        if isinstance(value, Unreadable) and self._is_away(cells.get("Stations")):
            return parse(raw, column, replace(self.habits, works_all_day=True), measure), False
        return value, not (is_for_lot or isinstance(value, Unreadable))

    def _lists_by_line(self, text: str, column: Column) -> bool:
        """Unless it is one long name that was wrapped."""
        may_list = column.kind == Kind.NAMES or column.heading in LISTING.get(self.layout.into, ())
        if self.layout.is_format_1 or not (may_list and column.refers_to):
            return False
        return " ".join(text.split()) not in self._names.of(column.refers_to)

    def _is_away(self, stations: object) -> bool:
        return isinstance(stations, tuple) and self._never_closed.issuperset(stations)

    def measure(self, column: Column, raws: Sequence[Any]) -> Measure:
        """Raises ValueError if a cell of the row that gives it cannot be understood."""
        layout, measure = self.layout, self.layout.measures.get(column.heading, UNSAID)
        is_per_piece = amounts.is_per_piece(column)
        if unit := _qualifier(raws, layout.unit_positions.get(column.heading), qualifiers.unit_of, "a unit"):
            if bool(unit.power) != column.is_power or (unit.is_rate and not is_per_piece):
                raise ValueError(f"The row's unit does not fit {column.heading}. Type its own, as in “20 min”.")
            measure = (unit if is_per_piece else replace(unit, pieces=None)).over(measure)
        if not is_per_piece:
            return measure
        for helper, basis_of in qualifiers.BASES.items():
            basis = _qualifier(raws, layout.positions.get(helper.heading), basis_of, f"a {helper.heading}")
            measure = qualifiers.with_basis(measure, basis or UNSAID)
        at = layout.positions.get(helpers.ACTIVITY.heading, len(raws))
        if at < len(raws) and qualifiers.activity_of(raws[at]) == qualifiers.SET_UP:
            if measure.is_rate:
                raise ValueError("A set-up takes a time, not a rate. Type it with its unit, as in “20 min”.")
            return replace(measure, pieces=None, is_for_lot=False)
        return measure


def _qualifier(
    raws: Sequence[Any], position: int | None, read: Callable[[object], Measure | None], what: str
) -> Measure | None:
    if position is None or position >= len(raws) or is_blank(raws[position]):
        return None
    if (measure := read(raws[position])) is None:
        raise ValueError(
            f"“{raw_text(raws[position])}” in column {column_letters(position)} is not understood as {what}."
        )
    return measure
