"""A first plan without compiled code: the search's own timing, interpreted, lays each operation out just once."""

from __future__ import annotations

import heapq
import math
from typing import Any

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.interpreter import interpreted, lent
from sfjssp_gui.solve.search.kernels.records import AVOID_PAUSE, EPSILON, SCORE, STEP, Array, Record
from sfjssp_gui.solve.search.kernels.timing.plan import lay_out_plan
from sfjssp_gui.solve.search.simulator import Simulator


def dispatch_plainly(simulator: Simulator) -> tuple[Array, Record]:
    """The plan, which is left on the simulator's floor, and its score."""
    encoding, model = simulator.encoding, simulator.encoding.model
    plan, scores, past = np.zeros(encoding.size, STEP), np.zeros(1, SCORE), len(encoding.past_steps)
    plan[:past] = encoding.past_steps
    queue, forecast, place = _Queue(simulator), _Forecast(encoding), interpreted(lay_out_plan)
    with lent(simulator.problem, simulator.floor, plan, scores) as (problem, floor, steps, score):
        for position in range(encoding.size):
            step = steps[position]
            if position >= past:
                step.operation, step.mode, step.choices = queue.next_step(forecast)
            place(problem, floor, steps, position, position + 1, score)
            times = floor.times[step.operation]
            forecast.note(problem.modes[step.mode], times)
            queue.note(step.operation, times.end + model.operations[step.operation].wait)
    return plan, scores[0]


class _Queue:
    """What can start soonest goes next, but an operation with slack yields."""

    def __init__(self, simulator: Simulator) -> None:
        encoding, model = simulator.encoding, simulator.encoding.model
        urgencies = Dispatcher(simulator, Objectives(1, 0, 0)).urgencies(Rule())
        self._urgencies = urgencies[["deadline", "least_slack", "scale", "bias"]].tolist()
        self._ready = np.maximum(encoding.problem.operations["release"], encoding.instance.now).tolist()
        self._awaited = [set(model.predecessors(operation)) for operation in range(encoding.size)]
        self._successors: list[list[int]] = [[] for _ in range(encoding.size)]
        self._tolerance = encoding.typical_time
        self._past, self._heap = encoding.instance.past, list[tuple[float, int]]()
        for operation, awaited in enumerate(self._awaited):
            self._offer(operation)
            for before in awaited:
                self._successors[before].append(operation)

    def next_step(self, forecast: _Forecast) -> tuple[int, int, int]:
        """An operation, its mode and its choices. Ranks go stale as stations fill, so the first is looked at again."""
        while True:
            stale, operation = heapq.heappop(self._heap)
            mode, start, choices = forecast.soonest(operation, self._ready[operation])
            if (rank := self._rank(operation, start)) <= stale + self._tolerance:
                return operation, mode, choices
            heapq.heappush(self._heap, (rank, operation))

    def note(self, placed: int, done: float) -> None:
        for operation in self._successors[placed]:
            self._ready[operation] = max(self._ready[operation], done)
            self._awaited[operation].remove(placed)
            self._offer(operation)

    def _offer(self, operation: int) -> None:
        if not self._awaited[operation] and operation not in self._past:
            heapq.heappush(self._heap, (self._rank(operation, self._ready[operation]), operation))

    def _rank(self, operation: int, start: float) -> float:
        deadline, least_slack, scale, bias = self._urgencies[operation]
        return start + bias + scale * max(deadline - start, least_slack)


class _Forecast:
    """When each mode would end, from when its station and its worker are free, and from its working time."""

    def __init__(self, encoding: Encoding) -> None:
        self._problem = problem = encoding.problem
        self._station_free = np.zeros(len(problem.stations))
        self._worker_free = np.zeros(problem.rules["workers"][0] + 1)
        # All calendars lie end to end on one axis, so that one search serves all modes.
        self._span = 4 * encoding.horizon
        offsets = np.repeat(np.arange(len(problem.first_window) - 1), np.diff(problem.first_window)) * self._span
        self._closes = np.minimum(problem.windows["closes"], self._span - 1) + offsets
        self._opens = problem.windows["opens"].copy()
        self._breaks = np.maximum(0.0, np.roll(self._opens, -1) - self._closes + offsets)
        self._short_break = math.inf if encoding.model.hand_over else problem.rules["short_break"].item()
        self._setup_allowance = 2 * problem.setups["time"].mean()

    def soonest(self, operation: int, ready: float) -> tuple[int, float, int]:
        """The mode that ends first, its start, and whether it had better not block its station over a long break."""
        first, count = self._problem.operations[["first_mode", "mode_count"]].item(operation)
        modes = self._problem.modes[first : first + count]
        free = np.maximum(self._station_free[modes["station"]], self._worker_free[modes["worker"]])
        free = free.clip(ready, self._span / 2)
        window = np.searchsorted(self._closes, free + modes["calendar"] * self._span + EPSILON, side="right")
        starts = np.maximum(free, self._opens[window])
        ends = starts + modes["time"]
        breaks = self._breaks[window] * (ends + self._setup_allowance > self._problem.windows["closes"][window])
        best = int((ends + breaks).argmin())
        pause = breaks.item(best)
        return first + best, starts.item(best) + pause, AVOID_PAUSE * (pause > self._short_break)

    def note(self, mode: Any, times: Any) -> None:
        if not self._problem.stations["outside"][mode.station]:
            self._station_free[mode.station] = times.end
        if times.needs_worker:
            self._worker_free[mode.worker] = max(self._worker_free[mode.worker], times.released)
