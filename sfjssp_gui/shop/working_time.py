"""When a worker or a station is available."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

Span = tuple[float, float]
# Work that finds no working time within ten years is taken to have none.
LONGEST_HORIZON_DAYS = 3653


class Stretch(NamedTuple):
    """One day of one Shifts row."""

    start: float
    end: float
    shift: str


class Series(NamedTuple):
    """A stretch that comes `times` times, a `period` apart. The first is not over by time 0."""

    first: Stretch
    period: float
    times: float = math.inf

    @property
    def end(self) -> float:
        return self.first.end + (self.times - 1) * self.period

    def before(self, until: float) -> list[Stretch]:
        (start, end, shift), period = self.first, self.period
        count = int(min(self.times, math.ceil((until - start) / period)))
        return [Stretch(start + number * period, end + number * period, shift) for number in range(count)]


class Absence(NamedTuple):
    start: float
    end: float
    reason: str


@dataclass(frozen=True)
class WorkingTime:
    """The shifts, less the absences. None means round the clock; an empty tuple, that every shift is past."""

    shifts: tuple[Series, ...] | None = None
    absences: tuple[Absence, ...] = ()

    @property
    def always(self) -> bool:
        return self.shifts is None and not self.absences

    @cached_property
    def end(self) -> float:
        """When the last shift is over for good. Usually never, which is infinity."""
        return math.inf if self.shifts is None else max((series.end for series in self.shifts), default=0.0)

    @cached_property
    def regular_from(self) -> float:
        """From then on, only shifts that repeat for ever are left, and all of them have begun."""
        changes = [series.end if series.times < math.inf else series.first.end for series in self.shifts or ()]
        return max([0.0, *changes, *(absence.end for absence in self.absences)])

    def repeated(self, until: float) -> list[Stretch]:
        """Every stretch that touches the time from 0 to `until`, whole and in order, absences ignored."""
        return sorted(stretch for series in self.shifts or () for stretch in series.before(until))

    def windows(self, until: float) -> list[Span]:
        """The available spans from 0 to `until`, in order and not touching."""
        usual = merge((start, end) for start, end, _ in self.repeated(until))
        present = gaps(merge((start, end) for start, end, _ in self.absences), until)
        return present if self.shifts is None else intersect(usual, present)


def merge(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        # Clock times in hours are not exact, so stretches that meet may miss each other by a rounding error.
        if merged and start <= merged[-1][1] + 1e-9:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def gaps(spans: Sequence[Span], until: float) -> list[Span]:
    """What merged spans leave free between 0 and `until`."""
    starts = [0.0, *(max(end, 0.0) for _, end in spans)]
    ends = [*(min(start, until) for start, _ in spans), until]
    return [(start, end) for start, end in zip(starts, ends, strict=True) if start < end]


def intersect(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    """The time that two lists of merged spans share."""
    shared, i, j = [], 0, 0
    while i < len(first) and j < len(second):
        start, end = max(first[i][0], second[j][0]), min(first[i][1], second[j][1])
        if start < end - 1e-9:
            shared.append((start, end))
        if first[i][1] < second[j][1]:
            i += 1
        else:
            j += 1
    return shared
