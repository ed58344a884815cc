"""What an earlier plan has promised its operations that are still to be placed: stations, workers and tools."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import Task
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import EPSILON, PROCESSING, Array

_Resource = tuple[str, int]


class _Hold(NamedTuple):
    start: float
    end: float
    share: float
    operation: int


class Promises:
    """`tasks` is by operation, in the order of placing."""

    def __init__(self, encoding: Encoding, tasks: dict[int, Task]) -> None:
        self._model, problem = encoding.model, encoding.problem
        self._tasks, self._open, self._broken = tasks, set(tasks), set[int]()
        self._stations, self._workers = problem.modes["station"].tolist(), problem.modes["worker"].tolist()
        self._queues: dict[str, deque[int]] = defaultdict(deque)
        self._holds: dict[_Resource, list[_Hold]] = defaultdict(list)
        for operation, task in tasks.items():
            if task.worker is not None:
                self._queues[task.station].append(operation)
            first, end = problem.earlier[["first_segment", "end_segment"]][operation]
            for resource, hold in self._held(operation, problem.earlier_segments[first:end]):
                self._holds[resource].append(hold)
        self._longest: dict[_Resource, float] = defaultdict(float)
        for resource, holds in self._holds.items():
            holds.sort()
            self._longest[resource] = max(hold.end - hold.start for hold in holds)

    def settle(self, operation: int, *, is_kept: bool) -> None:
        self._open.discard(operation)
        if not is_kept:
            self._broken.add(operation)

    def station_needed(self, station: int) -> float:
        return next((self._tasks[operation].begin for operation in self._waiting_at(station)), math.inf)

    def upset_by(self, operation: int, mode: int, segments: Array) -> set[int]:
        """The operations that could not run as promised, were this one to run so."""
        model, station, upset = self._model, self._stations[mode], set[int]()
        for following in self._waiting_at(station):
            task = self._tasks[following]
            if segments["end"][-1] <= task.begin + TOLERANCE:
                setup = model.setup(operation, following, station, model.worker_index.get(task.worker, 0))
                if upset or setup.time <= task.setup_time + TOLERANCE:
                    break
            upset.add(following)
        for resource, hold in self._held(operation, segments):
            upset.update(self._crowded_out(resource, hold))
        return upset

    def _waiting_at(self, station: int) -> Iterator[int]:
        queue = self._queues[self._model.stations[station].name]
        while queue and queue[0] not in self._open:
            queue.popleft()
        return filter(self._open.__contains__, queue)

    def _held(self, operation: int, segments: Array) -> Iterator[tuple[_Resource, _Hold]]:
        model, rows = self._model, segments.tolist()
        for start, end, _, _, mode, state in rows:
            station = model.stations[self._stations[mode]]
            if not (station.unattended and state == PROCESSING):
                share = 1 / station.tends if state == PROCESSING else 1.0
                yield ("worker", self._workers[mode]), _Hold(start, end, share, operation)
        for tool in model.operations[operation].tools if rows else ():
            yield ("tool", tool), _Hold(rows[0][0], rows[-1][1], 1 / model.tools[tool].copies, operation)

    def _crowded_out(self, resource: _Resource, hold: _Hold) -> Iterator[int]:
        holds = self._holds[resource]
        first = bisect_left(holds, (hold.start - self._longest[resource],))
        near = holds[first : bisect_left(holds, (hold.end - TOLERANCE,), first)]
        near = [other for other in near if other.end > hold.start + TOLERANCE and other.operation not in self._broken]
        for other in (other for other in near if other.operation in self._open):
            time = max(other.start, hold.start) + TOLERANCE
            if hold.share + sum(each.share for each in near if each.start <= time < each.end) > 1 + EPSILON:
                yield other.operation
