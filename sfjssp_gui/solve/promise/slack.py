"""How much later the steps of a placed plan could run before any job misses its due date.

Unlike the search's own backward pass, this takes a part of a plan, and errs on the generous side.
"""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.records import EPSILON, Array, Problem


class Latest(NamedTuple):
    """By operation. They are infinite for one that nothing holds back, or that is not in the plan."""

    starts: Array
    ends: Array


class Calendar:
    """Counts in working time."""

    def __init__(self, problem: Problem, number: int) -> None:
        windows = problem.windows[problem.first_window[number] : problem.first_window[number + 1]]
        self.opens, self.closes, self._worked = (windows[name].copy() for name in ("opens", "closes", "worked"))
        self._lists = self.opens.tolist(), self.closes.tolist(), self._worked.tolist()

    def window_at(self, moments: Array) -> Array:
        return self.closes.searchsorted(moments + EPSILON)

    def after(self, moments: Array, length: float) -> Array:
        window = self.window_at(moments)
        worked = self._worked[window] + np.maximum(0.0, moments - self.opens[window]) + length
        window = np.maximum(0, self._worked.searchsorted(worked - EPSILON) - 1)
        return self.opens[window] + worked - self._worked[window]

    def before(self, moment: float, length: float) -> float:
        opens, closes, worked = self._lists
        window = bisect_left(closes, moment)
        left = worked[window] + max(0.0, moment - opens[window]) - length
        window = max(0, bisect_right(worked, left + EPSILON) - 1)
        return opens[window] + left - worked[window]


class Slack:
    def __init__(self, problem: Problem) -> None:
        self.problem, stations, rules = problem, problem.stations[problem.modes["station"]], problem.rules[0]
        self.calendars = [Calendar(problem, number) for number in range(len(problem.first_window) - 1)]
        attended = rules["shop_calendar"] if rules["hands_over"] else problem.modes["calendar"]
        # By mode, the calendar in which work that has begun goes on, at best.
        self.running = np.where(stations["unattended"], stations["calendar"], attended)
        size, lists = len(problem.operations), problem.lists.tolist()
        waits, transfers = (problem.operations[name].tolist() for name in ("wait", "transfer"))
        # By operation, what it waits for, each with the lag; None where the parts come in lots.
        self.awaited: list[list[tuple[int, float | None]]] = [
            [(part, waits[part]) for part in lists[first:end]]
            + ([(before, None if transfers[before] else waits[before])] if before < size else [])
            for before, first, end in problem.operations[["job_before", "needs", "needed_by"]].tolist()
        ]

    def latest(self, steps: Array, times: Array, dues: Array) -> Latest:
        """A backward pass along routes, stations and workers. `dues` are by job, for the end of its last step."""
        problem, horizon, backwards = self.problem, float(self.problem.rules["horizon"][0]), steps[::-1]
        limits, pinned = np.full(len(times), math.inf), np.flatnonzero(problem.earlier["pinned_start"] >= 0)
        limits[problem.jobs["last"]] = dues
        limits[pinned] = times["end"][pinned]
        starts, ends, is_attended = (
            [math.inf] * len(times),
            limits.tolist(),
            (times["released"] >= times["end"]).tolist(),
        )
        placed = times[["begin", "start", "end", "busy", "station_before", "worker_before", "needs_worker"]]
        for operation, calendar, length, (begin, start, end, busy, station_before, worker_before, needs_worker) in zip(
            backwards["operation"].tolist(),
            self.running[backwards["mode"]].tolist(),
            problem.modes["time"][backwards["mode"]].tolist(),
            placed[backwards["operation"]].tolist(),
            strict=True,
        ):
            ends[operation] = end = max(end, ends[operation])
            if end < horizon:
                starts[operation] = start = max(start, self.calendars[calendar].before(end, length))
                begin = max(begin, self.calendars[calendar].before(end, busy))
                ends[station_before] = min(ends[station_before], begin)
                if needs_worker and is_attended[worker_before]:
                    ends[worker_before] = min(ends[worker_before], begin)
                for before, lag in self.awaited[operation]:
                    ends[before] = min(ends[before], end if lag is None else start - lag)
        is_in = np.isin(np.arange(len(times)), steps["operation"])
        return Latest(*(np.where(is_in, own, math.inf) + 10 * EPSILON for own in (starts, ends)))
