"""Turns what the engines find into checked schedules: a few at a time while they run, and all at the end."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterable, Sequence

import numpy as np

from sfjssp_gui.schedule.checker import ScheduleError, broken_pins
from sfjssp_gui.schedule.front import front_of, spread
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.portfolio import Portfolio

SHOW_EVERY_SECONDS = 0.3
# Checking holds the GIL and a core, so it gets no more than this share of the time.
SHOWING_SHARE = 0.04
# What a solve may still spend on checking once it is stopped, or its time is up.
GRACE_SECONDS = 0.3
# Up to this size a run ends so soon that its best so far is not worth showing.
SHORT_RUN_OPERATIONS = 30

log = logging.getLogger(__name__)


class Incumbents:
    """With `whole_front` off, only the best schedule for each weight set is kept."""

    def __init__(self, search: Portfolio, monitor: Monitor, known: Iterable[Schedule], *, whole_front: bool) -> None:
        self.search, self.monitor, self.whole_front = search, monitor, whole_front
        self.known = list(known)
        self.rejected = 0
        self._decoder = Decoder(search.encoding)
        self._shown: tuple[Schedule, ...] = ()
        self._next_showing = self._seconds_each = 0.0

    @property
    def seconds_to_finish(self) -> float:
        count = self.search.archive.capacity if self.whole_front else len(self.search.weight_sets)
        return 1.1 * count * self._seconds_each

    def schedule_of(self, entry: Entry, *, as_it_is: bool = False) -> Schedule | None:
        if entry.schedule is None and not entry.score["breach"]:
            begun = time.monotonic()
            try:
                schedule = self._decoder.schedule_as_scored(entry.plan, entry.score, tidy=not as_it_is)
                if broken := broken_pins(schedule, self.search.encoding.instance.pins):
                    raise ScheduleError(f"The pin on {broken[0].key} does not hold.")
                entry.schedule = schedule
            except ScheduleError:
                log.exception("The checker rejected a schedule.")
                self.rejected += 1
            # Other threads take turns with the GIL, so the quickest check tells best what the last ones will take.
            spent = time.monotonic() - begun
            self._seconds_each = min(spent, 1.05 * self._seconds_each or spent)
        return entry.schedule

    def best_for(self, weights: Objectives) -> Schedule | None:
        found = [self.schedule_of(self.search.archive.best_for(weights))] if self.search.archive.entries else []
        return min(
            front_of(filter(None, self.known + found)), key=lambda s: s.objectives.weighted(weights), default=None
        )

    def show(self) -> None:
        """Tells the monitor of the front, if it is time to."""
        begun = time.monotonic()
        if begun < self._next_showing:
            return
        long_runs = self.search.running if self.search.encoding.size > SHORT_RUN_OPERATIONS else []
        running = [run.best_so_far for run in long_runs if run.best_so_far]
        fresh = self._checked(running, 0.0) + self._checked(self._wanted(), 0.01)
        front = self._front([*self._shown, *fresh])
        if front != self._shown:
            self._shown = front
            self.monitor.on_front(front)
        self._next_showing = begun + max(SHOW_EVERY_SECONDS, (time.monotonic() - begun) / SHOWING_SHARE)

    def finish(self, seconds: float) -> tuple[Schedule, ...]:
        if self.monitor.stopped:
            return self._front([*self._shown, *self._checked(self._wanted(), GRACE_SECONDS)])
        # What was shown depends on the clock, and a run that is to repeat must not.
        return self._front(self._checked(self._wanted(), max(0.0, seconds) + GRACE_SECONDS))

    def _wanted(self) -> list[Entry]:
        """The best for each weight set first."""
        archive, weight_sets = self.search.archive, self.search.weight_sets
        if not archive.is_feasible:
            return []
        others = spread(archive.points, archive.capacity, weight_sets).tolist() if self.whole_front else []
        return list(dict.fromkeys([*map(archive.best_for, weight_sets), *(archive.entries[i] for i in others)]))

    def _checked(self, entries: Sequence[Entry], seconds: float) -> list[Schedule]:
        """Those checked already, and as many more as the time allows: at least one."""
        deadline = time.monotonic() + seconds
        for entry in entries:
            if entry.schedule is None:
                self.schedule_of(entry)
                if time.monotonic() > deadline:
                    break
        return [entry.schedule for entry in entries if entry.schedule]

    def _front(self, found: Sequence[Schedule]) -> tuple[Schedule, ...]:
        front, weight_sets = front_of([*self.known, *found]), self.search.weight_sets
        if front and not self.whole_front:
            winners = {min(front, key=lambda s: s.objectives.weighted(weights)) for weights in weight_sets}
            return tuple(schedule for schedule in front if schedule in winners or schedule in self.known)
        if len(front) > 1.25 * self.search.archive.capacity:
            points = np.array([schedule.objectives for schedule in front])
            return tuple(front[index] for index in spread(points, self.search.archive.capacity, weight_sets))
        return front
