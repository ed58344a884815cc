"""The time axis of a chart: where folded nights and weekends put each moment, and where the ticks go."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from sfjssp_gui.shop.units import Units, day_text, number_text
from sfjssp_gui.shop.working_time import Span

# The width that is left of a fold, as a share of a day.
_FOLD_WIDTH = 0.4 / 24
_FAR = 1e12


class Tick(NamedTuple):
    time: float
    text: str


class TimeAxis:
    """A place is a time with the folds before it shortened."""

    def __init__(self, units: Units, folds: Sequence[Span] = ()) -> None:
        self.units, self.folds = units, list(folds)
        times, places = [-_FAR, 0.0], [-_FAR, 0.0]
        for start, end in folds:
            places += [place := places[-1] + start - times[-1], place + _FOLD_WIDTH * units.day]
            times += [start, end]
        self._times, self._places = np.array([*times, times[-1] + _FAR]), np.array([*places, places[-1] + _FAR])

    def place(self, time: Any) -> Any:
        """Of one time, or of an array of them."""
        return np.interp(time, self._times, self._places) if self.folds else time

    def time(self, place: float) -> float:
        return float(np.interp(place, self._places, self._times)) if self.folds else place

    def is_folded(self, time: float) -> bool:
        position = bisect_left(self.folds, (time,))
        return position > 0 and time < self.folds[position - 1][1]

    def days(self, first: float, last: float) -> list[Tick]:
        """The midnights from the one before `first` on; none without Start."""
        units = self.units
        if units.start is None:
            return []
        midnight = units.to_time(units.start.date())
        numbers = range(math.floor((first - midnight) / units.day), math.floor((last - midnight) / units.day) + 1)
        times = (midnight + number * units.day for number in numbers[:: 1 + len(numbers) // 200])
        return [Tick(time, day_text(units.to_datetime(time))) for time in times]

    def ticks(self, first: float, last: float, least_step: float) -> list[Tick]:
        units, step = self.units, self.units.round_length(least_step)
        if units.start and step >= units.day:
            return []
        origin = units.to_time(units.start.date()) if units.start else 0.0
        numbers = range(math.ceil((first - origin) / step), math.floor((last - origin) / step) + 1)
        times = (time for time in (origin + number * step for number in numbers) if not self.is_folded(time))
        return [Tick(t, units.moment_text(t, with_day=False) if units.start else number_text(t, 4)) for t in times]
