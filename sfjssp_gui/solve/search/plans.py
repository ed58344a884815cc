"""Plans that follow a MILP's decisions, or the tasks of an earlier schedule."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence
from itertools import pairwise

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.shop.model import Mode, OperationKey
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.encoding.routes import route_order
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.steps import steps_of
from sfjssp_gui.solve.search.waits import with_waits_of


def plan_from(encoding: Encoding, decisions: Iterable[tuple[int, Mode, bool]]) -> Array:
    """From operations in order, each with its mode and whether its station restarts."""
    steps = [(j, encoding.number_of(j, mode), records.RESTART * restarts) for j, mode, restarts in decisions]
    return steps_of(steps)


def plan_like(
    encoding: Encoding,
    tasks: Sequence[Task],
    *,
    moved: Task | None = None,
    keep_times: Container[OperationKey] = (),
    newcomers_first: bool = False,
) -> Array:
    """The plan that comes closest to these tasks, which may be for an earlier state of the shop."""
    model, instance, given = encoding.model, encoding.instance, encoding.problem.operations
    known, moments, ranked = _known_steps(encoding, tasks, moved), dict[int, tuple[float, int]](), []
    for operation in (operation for operation in route_order(model) if operation not in instance.past):
        waited_for = [before for before in model.predecessors(operation) if before in moments]
        opening = max(given["release"][operation], instance.now) if newcomers_first else math.inf
        soonest = max((moments[before][0] + encoding.least_time[before] for before in waited_for), default=opening)
        moment, mode, choices = known.get(operation, ((soonest, len(tasks)), None, 0))
        if mode is None:
            first = given["first_mode"][operation]
            mode = first + encoding.problem.modes["time"][first : first + given["mode_count"][operation]].argmin()
        choices |= records.KEEP_TIME * (model.operations[operation].key in keep_times)
        if given["is_under_way"][operation] and operation not in known:
            moment = -math.inf, 0
        moments[operation] = max([moment, *(moments[before] for before in waited_for)])
        ranked.append((operation, int(mode), choices))
    ranked.sort(key=lambda step: moments[step[0]])
    return with_waits_of(encoding, np.concatenate([encoding.past_steps, steps_of(ranked)]), tasks)


def _known_steps(
    encoding: Encoding, tasks: Sequence[Task], moved: Task | None
) -> dict[int, tuple[tuple[float, int], int | None, int]]:
    """By operation: its place in time, its mode if that is still allowed, and its choices."""
    known, ends = {}, dict[str, float]()
    for rank, task in enumerate(tasks):
        if (operation := encoding.model.operation_index.get(task.key)) is not None:
            mode = encoding.mode_number(task)
            moment, choices = (task.start, rank), _choices(encoding, task, mode, ends.get(task.station))
            if moved and moved.key == task.key:
                mode = encoding.mode_number(moved)
                if (moved.station, moved.segments) != (task.station, task.segments):
                    # On a tie the moved operation goes first: it was dropped there to take that place.
                    moment, choices = (moved.start, -1), 0
            known[operation] = moment, mode, choices
        ends[task.station] = task.end
    return known


def _choices(encoding: Encoding, task: Task, mode: int | None, station_free: float | None) -> int:
    """The fewest choices with which the kernels switch the station as the task does."""
    restarts = task.starts_up and station_free is not None and task.worker is not None
    if mode is None or not encoding.model.has_working_time:
        return records.RESTART * restarts
    problem = encoding.problem
    calendar, station = problem.modes["calendar"][mode], problem.stations[problem.modes["station"][mode]]

    def pays_to_go_off(start: float, end: float) -> bool:
        return (end - start) * station["idle_power"] > station["startup_energy"]

    windows = problem.windows[problem.first_window[calendar] : problem.first_window[calendar + 1]]
    opened, closes, _ = windows[max(0, bisect_left(windows["opens"], task.begin + TOLERANCE) - 1)]
    choices = records.AVOID_PAUSE if task.begin - opened < TOLERANCE else 0
    if station_free is not None and restarts != pays_to_go_off(station_free, opened):
        choices |= records.RESTART if restarts else records.STAY_ON_BEFORE
    for before, after in pairwise(task.segments):
        if after.state != State.STARTUP and pays_to_go_off(before.end, after.start):
            choices |= records.STAY_ON_PAUSED
    if encoding.model.hand_over and not task.hand_overs and task.end > closes + TOLERANCE:
        choices |= records.KEEP_WORKER
    return choices
