"""Faults in dates, times and shifts."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime, time
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import TOO_LONG, Units, number_text

_MOST_SLIPS = 5
_EXCEL_EPOCH = datetime(1899, 12, 30)


def time_problems(shop: Shop, units: Units) -> Iterator[Problem]:
    yield from _moment_problems(shop, units)
    yield from _beyond_the_calendar(shop, units)
    yield from _shift_days(shop)
    yield from _afternoon_slips(shop)


def _moment_problems(shop: Shop, units: Units) -> Iterator[Problem]:
    start_is_given = any(row["Setting"] == "Start" and row["Value"] for row in shop.rows(schema.SHOP))
    if not start_is_given and any(row.cells for row in shop.rows(schema.SHIFTS)):
        yield Problem("Shifts need the Start setting on the Shop sheet.", schema.SHIFTS, 0, "From")
    for table in (schema.JOBS, schema.ABSENCES):
        first, last = (column for column in table.columns if column.kind == Kind.MOMENT)
        for index, row in enumerate(shop.rows(table)):
            times = []
            for column in (first, last):
                value = row[column.heading]
                if isinstance(value, date) and not start_is_given:
                    cause = "A date needs the Start setting on the Shop sheet."
                    yield Problem(cause, table, index, column.heading)
                elif isinstance(value, int | float) or (isinstance(value, date) and units.start):
                    times.append(units.to_time(value, end_of_day=column is last))
                    yield from _date_as_number(value, units, table, index, column)
            if len(times) == 2 and times[1] < times[0]:
                cause = f"{last.heading} is before {first.heading}."
                yield Problem(cause, table, index, last.heading, notice=table is schema.JOBS)


def _beyond_the_calendar(shop: Shop, units: Units) -> Iterator[Problem]:
    for table in schema.TABLES if units.start else ():
        for heading in (column.heading for column in table.columns if column.kind in schema.TIME_KINDS):
            for index, row in enumerate(shop.rows(table)):
                # On the Times sheet, so large a figure forbids the mode.
                if isinstance(value := row[heading], float) and units.is_too_long(value) and table is not schema.TIMES:
                    yield Problem(f"{number_text(value)} {units.time_unit} {TOO_LONG}", table, index, heading)


def _shift_days(shop: Shop) -> Iterator[Problem]:
    for index, row in enumerate(shop.rows(schema.SHIFTS)):
        days, first, last = row["Days"], row["First day"], row["Last day"]
        if row.cells and days is None and first is None:
            cause = "Days is empty. Type days such as Mon-Fri or, for extra time, give its date under First day."
            yield Problem(cause, schema.SHIFTS, index, "Days")
        elif isinstance(days, Cycle) and first is None:
            yield Problem("A cycle needs a First day, which is its day 1.", schema.SHIFTS, index, "First day")
        elif isinstance(first, date) and isinstance(last, date) and last < first:
            yield Problem("Last day is before First day.", schema.SHIFTS, index, "Last day")


def _afternoon_slips(shop: Shop) -> Iterator[Problem]:
    slips = []
    for index, row in enumerate(shop.rows(schema.SHIFTS)):
        since, until = row["From"], row["To"]
        if isinstance(since, time) and isinstance(until, time) and time(1) <= until < min(since, time(12)):
            afternoon = until.replace(hour=until.hour + 12)
            if afternoon > since:
                slips.append(
                    (index, f"This runs until {until:%H:%M} the next day. For the afternoon, type {afternoon:%H:%M}.")
                )
    if len(slips) > _MOST_SLIPS:
        slips = [(slips[0][0], f"{slips[0][1]} The same goes for {len(slips) - 1:,} rows further down.")]
    yield from (Problem(cause, schema.SHIFTS, index, "To", notice=True) for index, cause in slips)


def _date_as_number(value: Any, units: Units, table: Table, index: int, column: Column) -> Iterator[Problem]:
    if not units.start or not isinstance(value, int | float):
        return
    is_day_and_month = 1 < value < 32 and 1 <= round(100 * (value % 1), 6) <= 12
    if is_day_and_month or -60 < value - (units.start - _EXCEL_EPOCH).days < 400:
        cause = (
            f"{number_text(value)} is read as {units.time_unit} after Start. "
            "If it is a date, give the cell a date format."
        )
        yield Problem(cause, table, index, column.heading, notice=True)
