"""Runs many short searches side by side, in rounds. Within a round each gets the same effort."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from sfjssp_gui.schedule.choosing import PUBLISHED_WEIGHTS, equivalence_factors
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.fixing import instance_for
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.portfolio import WATCH_SECONDS, Limit, Target
from sfjssp_gui.solve.search.runs.run import USUAL_WORK_RATE
from sfjssp_gui.solve.search.start import start_search
from sfjssp_gui.solve.solver import cores
from sfjssp_gui.solve.stages.incumbents import Incumbents

# Time comes first, but no energy is wasted for nothing.
_FASTEST = PUBLISHED_WEIGHTS[2]
# Seconds for one search: with fewer it tells nothing, and with more it gains nothing. Both grow with the plan.
_FEWEST_SECONDS, _FEWEST_PER_OPERATION = 0.05, 0.004
_MOST_SECONDS, _MOST_PER_OPERATION = 0.15, 0.05


class Search(NamedTuple):
    """`start` may be a schedule of another state of the shop."""

    model: Model
    start: Schedule


class _Follower(Monitor):
    """Stops with the monitor that it follows, and tells it nothing."""

    def __init__(self, leader: Monitor) -> None:
        super().__init__()
        self._leader = leader

    @property
    def stopped(self) -> bool:
        return self._leader.stopped or super().stopped


class Rounds:
    """A work limit is shared out like a time limit, at the usual rate of work, and makes every round repeat."""

    def __init__(self, plan: Schedule, request: Request, options: SolveOptions, monitor: Monitor, begun: float) -> None:
        self._request, self._monitor, self._begun = request, monitor, begun
        self.threads, self._is_timed = options.threads or cores(), not options.work_limit
        self._seconds = (
            options.work_limit * 1e6 / USUAL_WORK_RATE / self.threads if options.work_limit else options.time_limit
        )
        self._granted, self._seeds = 0.0, count(options.seed)
        self._size = len(plan.tasks)
        self._weights = _FASTEST.scaled(equivalence_factors([plan.objectives]))

    @property
    def _left(self) -> float:
        return self._seconds - (time.monotonic() - self._begun if self._is_timed else self._granted)

    @property
    def is_over(self) -> bool:
        return self._monitor.stopped or self._left <= 0

    def room(self, share: float) -> int:
        """For how many searches that share of the time left is enough."""
        return self.threads * int(share * self._left / (_FEWEST_SECONDS + _FEWEST_PER_OPERATION * self._size))

    def run(self, activity: str, searches: Sequence[Search], share: float) -> list[Schedule | None]:
        """With a share of the time left. None stands for a search that found nothing, or never began."""
        turns, follower = math.ceil(len(searches) / self.threads), _Follower(self._monitor)
        if not searches or self.is_over:
            return [None] * len(searches)
        seconds = min(share * self._left / turns, _MOST_SECONDS + _MOST_PER_OPERATION * self._size)
        self._granted += turns * seconds
        with ThreadPoolExecutor(self.threads, thread_name_prefix="trial") as pool:
            futures = [pool.submit(self._search, each, seconds, next(self._seeds), follower) for each in searches]
            try:
                while wait(futures, WATCH_SECONDS).not_done and not (self._is_timed and self.is_over):
                    self._monitor.on_progress(activity, min(1.0, 1 - self._left / self._seconds))
            finally:
                follower.stop()
        return [future.result() for future in futures]

    def _search(self, search: Search, seconds: float, seed: int, monitor: Monitor) -> Schedule | None:
        """Not a whole solve, whose bounds and front would take a good part of so short a time."""
        begun, tasks = time.monotonic(), search.start.tasks
        if monitor.stopped:
            return None
        try:
            instance, _ = instance_for(search.model, replace(self._request, earlier=tasks))
        except SolveError:  # The change does not go with a pin, or with work that has begun.
            return None
        portfolio = start_search(instance, seed, 1)
        portfolio.weight_sets, encoding = [self._weights], portfolio.encoding
        held = search.start.by_key if encoding.has_floor_rules else {}
        portfolio.add([portfolio.scored(plan_like(encoding, tasks, keep_times=kept)) for kept in (held, {})])
        left = seconds - (time.monotonic() - begun)
        limit = Limit(seconds=left) if self._is_timed else Limit(work=seconds * USUAL_WORK_RATE)
        portfolio.run(lambda cycle: [Target(self._weights)], limit, lambda: monitor.stopped, collect=False)
        return Incumbents(portfolio, monitor, (), whole_front=False).best_for(self._weights)
