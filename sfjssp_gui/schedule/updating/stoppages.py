"""Where absences that a plan did not know of stop its work."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.shop.model import Model, OperationKey, Station, Worker
from sfjssp_gui.shop.working_time import Absence


class Stoppage(NamedTuple):
    time: float
    who: Station | Worker
    absence: Absence


def first_stoppage(model: Model, task: Task, lasting_beyond: float = 0.0) -> Stoppage | None:
    """At a tie the station is named, since nobody can take over at a station that is down."""
    lasting = (stoppage for stoppage in _stoppages(model, task) if stoppage.absence.end > lasting_beyond)
    return min(lasting, key=lambda stoppage: stoppage.time, default=None)


def _stoppages(model: Model, task: Task) -> Iterator[Stoppage]:
    if task.station not in model.station_index:
        return
    station = model.stations[model.station_index[task.station]]
    for (state, start, end), name in zip(task.segments, task.segment_workers, strict=True):
        needed: list[Station | Worker] = [station]
        if name and name in model.worker_index and not (station.unattended and state == State.PROCESSING):
            needed.append(model.workers[model.worker_index[name]])
        for who in needed:
            for absence in who.working_time.absences:
                if max(start, absence.start) < min(end, absence.end) - TOLERANCE:
                    yield Stoppage(max(start, absence.start), who, absence)


def stopped_short(model: Model, tasks: Mapping[OperationKey, Task], now: float) -> dict[OperationKey, float]:
    """The tasks that cannot have run as planned until `now`, each with when it stopped.

    What waits for such a task, or for a step that the plan does not have, stops with it.
    """
    stopped, last_on_station = dict[OperationKey, float](), dict[str, OperationKey]()
    for task in sorted((task for task in tasks.values() if task.begin < now), key=lambda task: (task.start, task.step)):
        awaited = [model.operations[each].key for each in model.predecessors(model.operation_index[task.key])]
        if task.worker is not None:
            awaited.append(last_on_station.get(task.station, task.key))
            last_on_station[task.station] = task.key
        times = [stopped.get(key, now) if key in tasks else 0.0 for key in awaited]
        if stoppage := first_stoppage(model, task):
            times.append(stoppage.time)
        if (time := min(times, default=now)) < min(now, task.end) - TOLERANCE:
            stopped[task.key] = time
    return stopped
