"""The non-dominated plans of all runs, whatever weights they ran for."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.recfunctions import structured_to_unstructured

from sfjssp_gui.schedule.front import non_dominated, rounded, spread
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.solve.search.kernels.records import SCORE, Array, Record
from sfjssp_gui.solve.search.kernels.scores import LATENESS_SLACK


@dataclass(eq=False)
class Entry:
    """`schedule` is filled in once the plan has been timed and checked. `rule` dispatched an ancestor of it."""

    plan: Array
    score: Record
    rule: tuple[float, ...] = ()
    schedule: Schedule | None = None


class Archive:
    """Holds only the plans with the least breach, and among those the least lateness.

    Of equal ones it keeps the one that moves least, then the one with the least lead time.
    Waiting needs an end: no job without a due date ends more than `longest_wait` after the soonest end found.
    """

    def __init__(self, capacity: int, longest_wait: float = math.inf) -> None:
        self.capacity, self._longest_wait, self._soonest_end = capacity, longest_wait, math.inf
        self.entries: list[Entry] = []
        self.scores: Array = np.zeros(0, SCORE)

    @property
    def points(self) -> Array:
        return structured_to_unstructured(self.scores[["time", "intensity", "energy"]])

    @property
    def is_feasible(self) -> bool:
        return bool(self.entries) and self.scores["breach"][0] == 0

    @property
    def latest_end(self) -> float:
        """Later only where the least late plans all end later."""
        return max(self._soonest_end + self._longest_wait, float(self.scores["open_end"].min()))

    def add(self, newcomers: Iterable[Entry], weight_sets: Sequence[Objectives]) -> None:
        """The best plan for each of `weight_sets` survives any thinning."""
        listed = list(newcomers)
        if not listed:
            return
        self.entries += listed
        self.scores = np.concatenate([self.scores, np.array([entry.score for entry in listed], SCORE)])
        self._keep(np.flatnonzero(self.scores["breach"] == self.scores["breach"].min()))
        if self.is_feasible:
            self._soonest_end = min(self._soonest_end, float(self.scores["makespan"].min()))
        self._keep(np.flatnonzero(self.scores["lateness"] <= self.scores["lateness"].min() + LATENESS_SLACK))
        self._keep(np.flatnonzero(self.scores["open_end"] <= self.latest_end + LATENESS_SLACK))
        self._keep(np.lexsort([rounded(self.scores[name]) for name in ("hand_overs", "lead_time", "moved")]))
        self._keep(non_dominated(self.points))
        if len(self.entries) > 1.25 * self.capacity:
            self._keep(spread(self.points, self.capacity, weight_sets))

    def clear(self) -> None:
        self._keep(np.arange(0))

    def best_for(self, weights: Objectives) -> Entry:
        return self.entries[int((self.points @ np.array(weights)).argmin())]

    def _keep(self, positions: Array) -> None:
        self.entries = [self.entries[position] for position in positions.tolist()]
        self.scores = self.scores[positions]
