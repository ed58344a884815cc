"""The times that sheets cover. Those of one reader never overlap."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.units import Units, day_text
from sfjssp_gui.shop.working_time import WorkingTime

# As shares of a day: the longest break within one shift, and the longest extra time that joins the shift beside it.
_LONGEST_BREAK, _LONGEST_EXTRA = 5 / 24, 4 / 24
# With more different shifts than this on one day, people come and go as they please.
_MOST_SHIFTS_A_DAY = 8
_FEWEST_TASKS_A_PAGE = 10
_START, _END = attrgetter("start"), attrgetter("end")


class Shift(NamedTuple):
    """A shift on one day; or, with no name, a whole day or a page of time."""

    start: float
    end: float
    name: str = ""

    def date_text(self, units: Units) -> str:
        if units.start is None:
            return f"{units.duration_text(self.start)} to {units.duration_text(self.end)}"
        day = units.to_datetime(self.start)
        return f"{day_text(day)} {day.year}"

    def day_start(self, units: Units) -> float:
        """When the time that `date_text` names begins."""
        return units.to_time(units.to_datetime(self.start).date()) if units.start else self.start

    def hours_text(self, units: Units) -> str:
        if units.start is None:
            return "Times count from the start of the plan"
        if not self.name:
            return "Whole day"
        return f"{self.name}, {'–'.join(units.moment_text(time, with_day=False) for time in self[:2])}"

    def joined(self, later: Shift) -> Shift:
        names = dict.fromkeys(name for shift in (self, later) for name in shift.name.split(" + "))
        return Shift(self.start, max(self.end, later.end), " + ".join(names))


def touching(shifts: Sequence[Shift], start: float, end: float) -> Sequence[Shift]:
    return shifts[bisect_right(shifts, start + TOLERANCE, key=_END) : bisect_left(shifts, end - TOLERANCE, key=_START)]


def last_begun(shifts: Sequence[Shift], time: float) -> Shift:
    return shifts[max(0, bisect_right(shifts, time + TOLERANCE, key=_START) - 1)]


def first_not_over(shifts: Sequence[Shift], time: float) -> Shift:
    return shifts[min(len(shifts) - 1, bisect_left(shifts, time - TOLERANCE, key=_END))]


def pages_of(units: Units, until: float, tasks: int) -> list[Shift]:
    """Days; or, without Start, lengths of time that hold a fair number of tasks."""
    first, length = 0.0, units.day / 3
    if units.start:
        first, length = units.to_time(units.start.date()), units.day
    while not units.start and tasks * length < _FEWEST_TASKS_A_PAGE * until and length < until:
        length *= 3 if length < units.day else 2
    if not units.start and length >= until:
        return [Shift(0.0, until)]
    count = math.ceil((until - first) / length)
    return [Shift(first + page * length, first + (page + 1) * length) for page in range(count)]


def shifts_of(working_time: WorkingTime, until: float, day: float) -> list[Shift]:
    """Stretches with one name are one shift, across its breaks. Overtime joins the shift beside it."""

    def is_extra(first: Shift, second: Shift) -> bool:
        is_short = min(first.end - first.start, second.end - second.start) <= _LONGEST_EXTRA * day + TOLERANCE
        return is_short or second.start < first.end - TOLERANCE

    stretches = (Shift(start, end, name or "Shift") for start, end, name in working_time.repeated(until + day))
    named = _joined(sorted(stretches, key=attrgetter("name", "start")), day, lambda a, b: a.name == b.name)
    shifts: list[Shift] = []
    for shift in _joined(sorted(named), day, is_extra):
        if (start := max(shift.start, shifts[-1].end) if shifts else shift.start) < shift.end:
            shifts.append(shift._replace(start=start))
    return shifts


def _joined(shifts: Iterable[Shift], day: float, belong: Callable[[Shift, Shift], bool]) -> list[Shift]:
    joined: list[Shift] = []
    for shift in shifts:
        last = joined[-1] if joined else None
        is_near = last and shift.start - last.end <= _LONGEST_BREAK * day and shift.end - last.start <= day + TOLERANCE
        if last and is_near and belong(last, shift):
            joined[-1] = last.joined(shift)
        else:
            joined.append(shift)
    return joined


def shop_shifts(model: Model, everyones: Sequence[Sequence[Shift]]) -> list[Shift]:
    """The shifts with the most people, widened to cover the others. Empty where whole days serve better."""
    heads, units = Counter(shift for own in everyones for shift in own), model.units
    if not all(everyones) or not heads:
        return []
    if max(Counter(units.to_datetime(shift.start).date() for shift in heads).values()) > _MOST_SHIFTS_A_DAY:
        return []
    chosen: list[Shift] = []
    for shift in sorted(heads, key=lambda shift: (-heads[shift], shift)):
        if not touching(chosen, shift.start, shift.end):
            insort(chosen, shift)
    for shift in sorted(heads):
        _cover(chosen, shift)
    return chosen


def _cover(chosen: list[Shift], shift: Shift) -> None:
    """Widens those that the shift overlaps, until none of it lies between or beside them."""
    first, count = bisect_right(chosen, shift.start + TOLERANCE, key=_END), len(touching(chosen, *shift[:2]))
    for position in range(first, first + count):
        own = chosen[position]
        if position == first and shift.start < own.start - TOLERANCE:
            own = shift._replace(end=own.start).joined(own)
        until = chosen[position + 1].start if position + 1 < first + count else shift.end
        chosen[position] = own.joined(shift._replace(end=until)) if until > own.end + TOLERANCE else own
