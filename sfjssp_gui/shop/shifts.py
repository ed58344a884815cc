"""Everybody's working time, from the rows of Shifts and Absences."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.working_time import Absence, Series, Stretch, WorkingTime

_Who = str | None


class Calendars:
    def __init__(self, shop: Shop, units: Units) -> None:
        self._usual: dict[_Who, set[Series]] = defaultdict(set)
        self._extra: dict[_Who, set[Series]] = defaultdict(set)
        self._absences: dict[_Who, list[Absence]] = defaultdict(list)
        for row in shop.rows(schema.SHIFTS):
            (self._usual if row["Days"] else self._extra)[row["Who"]].update(_series(row, units))
        for row in shop.rows(schema.ABSENCES):
            start, end = units.to_time(row["From"]), units.to_time(row["To"], end_of_day=True)
            if end > max(0, start):
                self._absences[row["Who"]].append(Absence(start, end, row.get("Reason", "")))

    def of_worker(self, name: str, team: str | None) -> WorkingTime:
        whose: list[_Who] = [name, team, None] if team else [name, None]
        return self._working_time(whose, whose)

    def of_station(self, name: str, group: str | None, *, outside: bool) -> WorkingTime:
        whose: list[_Who] = [name, group] if group else [name]
        return self._working_time(whose, whose if outside else [*whose, None])

    def _working_time(self, shifts_of: list[_Who], absences_of: list[_Who]) -> WorkingTime:
        """The first of `shifts_of` with rows gives the usual time, and all of them add their extra time."""
        absences = tuple(sorted(absence for who in absences_of for absence in self._absences[who]))
        for who in shifts_of:
            if who in self._usual:
                shifts = self._usual[who].union(*(self._extra[whose] for whose in shifts_of))
                return WorkingTime(tuple(sorted(shifts)), absences)
        return WorkingTime(None, absences)


def _series(row: Row, units: Units) -> Iterator[Series]:
    assert units.start is not None, "validation refuses shifts without Start"
    days, first_day, last_day = row["Days"], row["First day"], row["Last day"]
    if days is None:
        length, anchors, last_day = 1, [first_day], last_day or first_day
    elif isinstance(days, Cycle):
        length, anchors = days.length, [first_day + timedelta(day - 1) for day in days.days]
    else:
        monday = units.start.date() - timedelta(units.start.weekday())
        length, anchors = 7, [monday + timedelta(day) for day in days]

    def end_on(day: date) -> datetime:
        return datetime.combine(day + timedelta(row["To"] <= row["From"]), row["To"])

    earliest = units.start.date() - timedelta(1)
    while end_on(earliest) <= units.start:
        earliest += timedelta(1)
    earliest = max(earliest, first_day or earliest)
    for anchor in anchors:
        day = earliest + timedelta((anchor - earliest).days % length)
        times = (last_day - day).days // length + 1 if last_day else math.inf
        if times > 0:
            start, end = units.to_time(datetime.combine(day, row["From"])), units.to_time(end_on(day))
            yield Series(Stretch(start, end, row.get("Shift", "")), length * units.day, times)
