"""Carries a schedule's waits, for cheap hours or for the peak, over into a plan."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import RESTART, STAY_ON_BEFORE, STAY_ON_PAUSED, Array

_SWITCHING = np.uint32(RESTART | STAY_ON_BEFORE | STAY_ON_PAUSED)


def with_waits_of(encoding: Encoding, plan: Array, tasks: Sequence[Task]) -> Array:
    """Where the hour matters, only pinned work may begin sooner than its task. Stations switch as they did."""
    if not encoding.chooses_waits:
        return plan
    plan, station_free = plan.copy(), dict[str, float]()
    positions, pinned = plan["operation"].argsort(), encoding.problem.earlier["pinned_start"]
    for task in tasks:
        operation = encoding.model.operation_index.get(task.key)
        if operation is not None and pinned[operation] < 0:
            step = plan[positions[operation]]
            step["not_before"] = task.begin
            step["choices"] = step["choices"] & ~_SWITCHING | _switching(task, station_free.get(task.station, 0.0))
        station_free[task.station] = task.end
    return plan


def _switching(task: Task, station_free: float) -> int:
    before = RESTART if task.starts_up else STAY_ON_BEFORE * (task.begin > station_free + TOLERANCE)
    resumptions = [after for stopped, after in pairwise(task.segments) if after.start > stopped.end + TOLERANCE]
    stays_on = bool(resumptions) and all(segment.state != State.STARTUP for segment in resumptions)
    return before | STAY_ON_PAUSED * stays_on
