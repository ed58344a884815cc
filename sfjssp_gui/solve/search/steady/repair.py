"""Fits an earlier plan to the shop as it now is, and leaves most of it just as it was.

Shifting a delay on from one operation to the next upsets a tightly packed plan to its very end. So an operation
that is new, or can no longer run as it did, floats instead: it waits for a gap in which it is in nobody's way. Only
when its job runs out of time does it push in, and then those in its way float in turn.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.solve.search.kernels.records import Array, Record
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.search.steady.promises import Promises
from sfjssp_gui.solve.search.steady.urgency import Urgency

# In typical times of an operation: the price of leaving its earlier mode, and of upsetting another operation; how long
# a floating operation waits before it looks for a gap again; and how long it expects to wait if it finds none.
_OTHER_MODE, _UPSET, _PATIENCE, _LIKELY_WAIT = 0.3, 1.5, 1.0, 1.5
_MOST_MODES_TRIED = 12


class _Trial(NamedTuple):
    cost: float
    mode: int
    begin: float


class Repair:
    """`plan` follows the earlier one, and keeps its times."""

    def __init__(self, simulator: Simulator, plan: Array) -> None:
        self._simulator, self._encoding = simulator, simulator.encoding
        self._model, self._problem, self._typical = self._encoding.model, simulator.problem, self._encoding.typical_time
        self._plan, self._placed = plan.copy(), len(self._encoding.past_steps)
        self._steps = {int(step["operation"]): step for step in plan[self._placed :]}
        tasks = {task.key: task for task in self._encoding.instance.earlier}
        self._tasks = {each: tasks[key] for each in self._steps if (key := self._model.operations[each].key) in tasks}
        self._followers: dict[int, list[int]] = {operation: [] for operation in self._steps}
        for operation in self._steps:
            for before in self._followers.keys() & self._model.predecessors(operation):
                self._followers[before].append(operation)
        self._promises = Promises(self._encoding, self._tasks)
        self._urgency = Urgency(self._encoding, self._followers, self._tasks)
        self._ends = {operation: task.end for operation, task in self._encoding.instance.past.items()}
        self._station_free = np.full(len(self._problem.stations), self._encoding.instance.now)
        # Those whose parts are placed, each with when to look for a gap next; and those that wait for their parts.
        self._floating: list[tuple[float, float, int]] = []
        self._unsupplied: set[int] = set()

    def steps(self, stopped: Callable[[], bool]) -> Array:
        """The whole plan, or its beginning if it is stopped."""
        self._simulator.place(self._plan, self._placed)
        for operation in self._steps.keys() - self._tasks.keys():
            self._set_afloat(operation)
        for operation, task in self._tasks.items():
            if self._floating and stopped():
                return self._plan[: self._placed]
            self._place_floating(task.start)
            self._repeat(operation)
        while self._floating and not stopped():
            self._place_floating(self._floating[0][0], is_last=True)
        return self._plan[: self._placed]

    def _is_supplied(self, operation: int) -> bool:
        return all(before in self._ends for before in self._model.predecessors(operation))

    def _ready(self, operation: int) -> float:
        """Leaving out the way, and lots that move on early."""
        given, befores = self._problem.operations, self._model.predecessors(operation)
        arrivals = (self._ends[each] + given["wait"][each] for each in befores if not given["transfer"][each])
        return float(max([given["release"][operation], self._problem.earlier["pinned_start"][operation], *arrivals]))

    def _set_afloat(self, operation: int) -> None:
        if self._is_supplied(operation):
            self._unsupplied.discard(operation)
            self._look_again(operation, self._ready(operation))
        else:
            self._unsupplied.add(operation)

    def _look_again(self, operation: int, time: float) -> None:
        heappush(self._floating, (time, self._urgency.latest_start[operation], operation))

    def _repeat(self, operation: int) -> None:
        mode = int(self._steps[operation]["mode"])
        is_kept = self._is_supplied(operation) and (
            self._try(operation, mode, as_before=True)["end"] <= self._tasks[operation].end + TOLERANCE
        )
        self._promises.settle(operation, is_kept=is_kept)
        if is_kept:
            self._keep(operation)
        else:
            self._set_afloat(operation)

    def _place_floating(self, now: float, *, is_last: bool = False) -> None:
        """Nothing is placed ahead of its time, which would keep its worker from what is planned before it."""
        given, pinned_starts = self._problem.operations, self._problem.earlier["pinned_start"]
        while self._floating and self._floating[0][0] <= now:
            _, _, operation = heappop(self._floating)
            cannot_wait = is_last or given["is_under_way"][operation] or pinned_starts[operation] >= 0
            harm = math.inf if cannot_wait else self._urgency.harm(operation, now + _LIKELY_WAIT * self._typical)
            best = self._best_trial(operation, harm)
            if best and best.begin <= now + TOLERANCE:
                self._try(operation, best.mode)
                self._keep(operation)
            elif best and is_last:
                self._look_again(operation, best.begin)
            else:
                again = self._opening(self._problem.rules["shop_calendar"][0], now + _PATIENCE * self._typical)
                self._look_again(operation, min(again, best.begin) if best else again)

    def _best_trial(self, operation: int, harm: float) -> _Trial | None:
        """Among those that do others no more harm than waiting would do this one."""
        best = None
        for hope, price, mode in self._prospects(operation, harm):
            if best and hope >= best.cost:
                break
            times = self._try(operation, mode)
            if best and times["end"] + price >= best.cost:
                continue
            segments = self._simulator.floor.segments[times["first_segment"] : times["end_segment"]]
            damage = sum(map(self._damage, self._promises.upset_by(operation, mode, segments)))
            trial = _Trial(times["end"] + price + damage / self._urgency.weight[operation], mode, times["begin"])
            if damage <= harm and (best is None or trial < best):
                best = trial
        return best

    def _damage(self, operation: int) -> float:
        earlier = self._problem.earlier[operation]
        harm = self._urgency.harm(operation, earlier["start"] + _LIKELY_WAIT * self._typical)
        return float(_UPSET * self._typical * earlier["firmness"] + harm)

    def _prospects(self, operation: int, harm: float) -> list[tuple[float, float, int]]:
        """The most promising modes: the least that each can cost, the price of taking it, and its number."""
        problem, given = self._problem, self._problem.operations[operation]
        numbers = given["first_mode"] + np.arange(given["mode_count"])
        modes, ready = problem.modes[numbers], self._ready(operation)
        pairs = list(zip(modes["station"].tolist(), modes["calendar"].tolist(), strict=True))
        begins = {pair: self._opening(pair[1], max(ready, self._station_free[pair[0]])) for pair in set(pairs)}
        needed = {station: self._promises.station_needed(station) for station in {station for station, _ in begins}}
        ends = np.array([begins[pair] for pair in pairs]) + modes["time"]
        least_damage = _UPSET * self._typical * (ends > np.array([needed[station] for station, _ in pairs]) + TOLERANCE)
        prices = _OTHER_MODE * self._typical * (numbers != problem.earlier["mode"][operation])
        hopes = ends + prices + least_damage / self._urgency.weight[operation]
        best = [index for index in hopes.argsort(kind="stable").tolist() if least_damage[index] <= harm]
        return [(hopes[index], prices[index], int(numbers[index])) for index in best[:_MOST_MODES_TRIED]]

    def _opening(self, calendar: int, time: float) -> float:
        windows = self._problem.windows[slice(*self._problem.first_window[calendar : calendar + 2])]
        position = min(int(windows["closes"].searchsorted(time, "right")), len(windows) - 1)
        return max(time, float(windows["opens"][position]))

    def _try(self, operation: int, mode: int, *, as_before: bool = False) -> Record:
        self._plan[self._placed] = self._steps[operation] if as_before else (0.0, 0.0, operation, mode, 0)
        self._simulator.place(self._plan, self._placed + 1, kept=self._placed)
        return self._simulator.floor.times[operation]

    def _keep(self, operation: int) -> None:
        """As it was last tried."""
        times = self._simulator.floor.times[operation]
        station = self._problem.modes["station"][times["mode"]]
        self._ends[operation], self._placed = float(times["end"]), self._placed + 1
        if not self._model.stations[station].outside:
            self._station_free[station] = times["end"]
        for follower in self._unsupplied.intersection(self._followers[operation]):
            self._set_afloat(follower)
