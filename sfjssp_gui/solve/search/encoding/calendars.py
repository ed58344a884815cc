"""Working time as lists of windows: a calendar for each distinct station, and pair of station and worker."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.working_time import LONGEST_HORIZON_DAYS, Span, WorkingTime, intersect, merge
from sfjssp_gui.solve.search.kernels.records import WINDOW, Array


class Calendars:
    def __init__(self, model: Model) -> None:
        self._model = model
        kinds: dict[WorkingTime, int] = {}
        self._of_station = np.array([kinds.setdefault(each.working_time, len(kinds)) for each in model.stations], int)
        self._of_worker = np.array([kinds.setdefault(each.working_time, len(kinds)) for each in model.workers] + [-1])
        self._kinds = list(kinds)
        self._numbers: dict[tuple[int, int], int] = {}
        self._meeting: dict[tuple[int, int], bool] = {}

    def numbers(self, stations: Array, workers: Array) -> Array:
        """The worker after the last stands for nobody."""
        own, theirs, count = self._of_station[stations], self._of_worker[workers], len(self._kinds)
        pairs, inverse = np.unique(own * count + np.where(theirs < 0, own, theirs), return_inverse=True)
        numbers = [self._numbers.setdefault(divmod(pair, count), len(self._numbers)) for pair in pairs.tolist()]
        return np.array(numbers)[inverse]

    def meet(self, station: int, worker: int) -> bool:
        pair = int(self._of_station[station]), int(self._of_worker[worker])
        if pair not in self._meeting:
            day = self._model.units.day
            shared = (self._shared(pair, days * day) for days in (60, LONGEST_HORIZON_DAYS))
            self._meeting[pair] = pair[1] < 0 or any(shared)
        return self._meeting[pair]

    def windows(self, horizon: float, in_use: Array) -> tuple[Array, Array]:
        """Of all that were given a number, and last of the union of those in use; and where each calendar's begin.

        Work that finds no place before the horizon lands in a last window, which never closes.
        """
        calendars = [
            [*self._shared(pair, horizon), (2 * horizon, math.inf)] if self._model.has_working_time else [(0, math.inf)]
            for pair in self._numbers
        ]
        calendars.append(merge(span for number in np.unique(in_use).tolist() for span in calendars[number]))
        first = np.cumsum([0, *map(len, calendars)])
        windows = np.zeros(first[-1], WINDOW)
        for spans, own in zip(calendars, np.split(windows, first[1:-1]), strict=True):
            own["opens"], own["closes"] = np.array(spans, float).T
            own["worked"][1:] = np.cumsum((own["closes"] - own["opens"])[:-1])
        return windows, first

    def _shared(self, pair: tuple[int, int], until: float) -> list[Span]:
        return intersect(_windows(self._kinds[pair[0]], until), _windows(self._kinds[pair[1]], until))


@lru_cache(maxsize=512)
def _windows(working_time: WorkingTime, until: float) -> list[Span]:
    return working_time.windows(until)
