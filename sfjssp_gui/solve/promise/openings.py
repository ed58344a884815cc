"""Where in a plan one more operation might go. These are estimates, which spare most of the timing."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from sfjssp_gui.solve.promise.slack import Slack
from sfjssp_gui.solve.search.kernels.records import EPSILON, WHOLE_WORKER, Array, Problem


class Openings:
    """Of steps that are placed, with their `times`. An opening lets each of them start by its latest start."""

    def __init__(self, slack: Slack, steps: Array, times: Array, latest_starts: Array) -> None:
        problem = self._problem = slack.problem
        self._slack, self._steps, self._times = slack, steps, times
        self._modes, self._placed = problem.modes[steps["mode"]], times[steps["operation"]]
        is_whole = problem.stations["share"][self._modes["station"]] == WHOLE_WORKER
        self._holds_worker = self._placed["needs_worker"] & is_whole & (self._placed["hand_overs"] == 0)
        self._latest_starts = latest_starts[steps["operation"]]

    def of(self, operation: int, first: int) -> tuple[Array, Array, Array]:
        """From the position `first` on: the least ends, the positions and the modes.

        The soonest comes first, and of equals the one that passes least work.
        """
        given, problem = self._problem.operations[operation], self._problem
        ready = max(given["release"], problem.rules["now"][0], *self._arrivals(operation))
        tools, users = problem.lists[given["tools"] : given["lists_end"]], problem.operations[self._steps["operation"]]
        uses = np.concatenate([[0], np.isin(problem.lists, tools).cumsum()])
        shares_tool = uses[users["lists_end"]] > uses[users["tools"]]
        found = (self._in(mode, ready, first, shares_tool) for mode in quickest_modes(problem, operation))
        ends, positions, modes = map(np.concatenate, zip(*found, strict=True))
        order = np.lexsort((-positions, ends))
        return ends[order], positions[order], modes[order]

    def _arrivals(self, operation: int) -> Iterator[float]:
        for before, lag in self._slack.awaited[operation]:
            yield self._times["start"][before] if lag is None else self._times["end"][before] + lag

    def _in(self, number: int, ready: float, first: int, shares_tool: Array) -> tuple[Array, Array, Array]:
        """One before each rival. A rival for the station, or for the whole worker, is sure to be in the way."""
        problem, placed, mode = self._problem, self._placed, self._problem.modes[number]
        station = problem.stations[mode["station"]]
        at_station = (self._modes["station"] == mode["station"]) & ~station["outside"]
        by_worker = (self._modes["worker"] == mode["worker"]) & placed["needs_worker"]
        rivals = np.flatnonzero(at_station | by_worker | shares_tool)
        leaves = np.where(at_station | shares_tool, placed["end"], placed["released"])[rivals]
        needs_all = not station["unattended"] and station["share"] == WHOLE_WORKER
        at_station, holds_worker = at_station[rivals], (by_worker & self._holds_worker)[rivals] & needs_all
        free = np.where(at_station, leaves, np.where(holds_worker, placed["released"][rivals], 0.0))
        begins = np.maximum.accumulate(np.append(ready, free))
        own = self._slack.calendars[station["calendar"] if station["unattended"] else mode["calendar"]]
        windows = own.window_at(begins)
        begins = np.maximum(begins, own.opens[windows])
        ends = self._slack.calendars[self._slack.running[number]].after(begins, mode["time"])
        released = np.minimum(ends, own.closes[windows]) if problem.rules["hands_over"][0] else ends

        def needed_from(is_held: Array) -> Array:
            starts = np.append(np.where(is_held, self._latest_starts[rivals], math.inf), math.inf)
            return np.minimum.accumulate(starts[::-1])[::-1]

        fits = (ends <= needed_from(at_station)) & (released <= needed_from(holds_worker))
        # There is no gain in passing a rival that would be gone in time.
        fits &= np.append((leaves > begins[:-1] + EPSILON) & (rivals >= first), True)
        positions = np.maximum(first, np.append(0, rivals + 1))
        return ends[fits], positions[fits], np.full(fits.sum(), number)


def quickest_modes(problem: Problem, operation: int) -> list[int]:
    """One for each station and worker. Under a peak limit a slower one may be all that fits."""
    given = problem.operations[operation]
    numbers = range(given["first_mode"], given["first_mode"] + given["mode_count"])
    if problem.rules["has_peak_limit"][0]:
        return list(numbers)
    modes = problem.modes[numbers.start : numbers.stop][["time", "station", "worker"]].tolist()
    return list({mode[1:]: number for mode, number in sorted(zip(modes, numbers, strict=True), reverse=True)}.values())
