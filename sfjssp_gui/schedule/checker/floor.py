"""Tasks looked up in the shop: the facts from which the rules judge and the figures are summed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.shop.model import NOBODY, Mode, Model, Operation, Operator, Station
from sfjssp_gui.shop.setups import Setup

TOLERANCE = 1e-5
# Looking a member up in its enum is slow, and these are compared for every segment.
STARTUP, SETUP, PROCESSING = WORK_STATES = State.STARTUP, State.SETUP, State.PROCESSING
# Ten thousand weeks of shifts would take longer to list than any real plan takes to make.
MOST_WEEKS = 10_000
_UNKNOWN = -2


class Fault(NamedTuple):
    """`cause` goes on from the operation's name: "overlaps job A step 1 on Saw"."""

    task: Task
    cause: str

    def __str__(self) -> str:
        name = str(self.task.key)
        return f"{name[0].upper()}{name[1:]} {self.cause}."


@dataclass(slots=True)
class Stint:
    """A segment, with what the shop says of it."""

    state: State
    start: float
    end: float
    worker: int  # NOBODY while the station runs by itself
    whole: float  # how long all of this state would take at this worker's rate
    power: float
    pace: float


@dataclass(slots=True)
class Work:
    """A task in its place. `mode` and `setup_time` are those of the worker who begins it."""

    task: Task
    rank: int  # in order of time
    index: int
    operation: Operation
    station: Station
    mode: Mode
    setup_time: float
    stints: list[Stint]
    begin: float
    start: float
    end: float

    @property
    def is_under_way(self) -> bool:
        return self.index in self.station.under_way

    @property
    def crew(self) -> tuple[Operator, ...]:
        """All who may run it at its station and speed."""
        place = self.mode.station, self.mode.speed
        return tuple(each for option in self.operation.options if option[:2] == place for each in option.crew)


class Hold(NamedTuple):
    """A time for which work has a worker or a tool. Holds sort by time, then by their work's rank."""

    start: float
    end: float
    rank: int


class _MisfitError(Exception):
    pass


class Floor:
    """`works` is in order of time. `misfits` are the tasks that cannot be looked up; no rule sees those."""

    def __init__(self, model: Model, tasks: Iterable[Task], replanned_from: float = 0.0) -> None:
        self.model = model
        self.replanned_from = replanned_from
        self.works: list[Work] = []
        self.misfits: list[Fault] = []
        self.by_operation: dict[int, Work] = {}
        self.by_station: dict[int, list[Work]] = defaultdict(list)
        for task in sorted(self._well_formed(tasks), key=lambda task: (task.segments[0].start, task.segments[-1].end)):
            try:
                work = self._looked_up(task)
            except _MisfitError as misfit:
                self.misfits.append(Fault(task, str(misfit)))
            else:
                self.works.append(work)
                self.by_operation[work.index] = work
                self.by_station[work.mode.station].append(work)

    @cached_property
    def calendars(self) -> Calendars:
        return Calendars(self.model, max((work.end for work in self.works), default=0.0))

    @cached_property
    def worker_holds(self) -> dict[int, list[Hold]]:
        """In order of time. Without hand-over, a worker stays held over the pauses in their work."""
        holds: dict[int, list[Hold]] = defaultdict(list)
        for work in self.works:
            attended = [s for s in work.stints if s.worker != NOBODY] if work.station.unattended else work.stints
            if self.model.hand_over:
                for stint in attended:
                    holds[stint.worker].append(Hold(stint.start, stint.end, work.rank))
            elif attended:
                holds[work.mode.worker].append(Hold(attended[0].start, attended[-1].end, work.rank))
        return {worker: sorted(own) for worker, own in holds.items()}

    @cached_property
    def tool_holds(self) -> dict[int, list[Hold]]:
        """In order of time."""
        holds: dict[int, list[Hold]] = defaultdict(list)
        for work in self.works if self.model.tools else ():
            for tool in work.operation.tools:
                holds[tool].append(Hold(0.0 if work.is_under_way else work.begin, work.end, work.rank))
        return {tool: sorted(own) for tool, own in holds.items()}

    def _well_formed(self, tasks: Iterable[Task]) -> Iterable[Task]:
        latest = MOST_WEEKS * 7 * self.model.units.day if self.model.has_working_time else math.inf
        for task in tasks:
            if cause := _malformation(task, latest):
                self.misfits.append(Fault(task, cause))
            else:
                yield task

    def _looked_up(self, task: Task) -> Work:
        model = self.model
        index = model.operation_index.get(task.key)
        if index is None or index in self.by_operation:
            raise _MisfitError("is not in the shop" if index is None else "is planned twice")
        mode, setup = first_mode, first_setup = self._terms(task, index, task.worker)
        station = model.stations[mode.station]
        takers = self._takers(task, station) if task.hand_overs else {}
        stints: list[Stint] = []
        start = None
        for state, opens, closes in task.segments:
            if len(stints) in takers:
                mode, setup = self._terms(task, index, takers[len(stints)])
            if state == PROCESSING:
                worker = NOBODY if station.unattended else mode.worker
                stints.append(Stint(state, opens, closes, worker, mode.time, mode.power, mode.pace / station.tends))
                start = opens if start is None else start
            elif state == SETUP:
                stints.append(Stint(state, opens, closes, mode.worker, setup.time, setup.power, 1.0))
            else:
                stints.append(Stint(state, opens, closes, mode.worker, station.startup_time, station.startup_power, 1))
        assert start is not None
        rank, operation, begin, end = len(self.works), model.operations[index], stints[0].start, stints[-1].end
        return Work(task, rank, index, operation, station, first_mode, first_setup.time, stints, begin, start, end)

    def _terms(self, task: Task, index: int, name: str | None) -> tuple[Mode, Setup]:
        model = self.model
        station, worker = model.station_index.get(task.station, _UNKNOWN), model.worker_index.get(name, _UNKNOWN)
        mode = model.mode(index, station, worker, task.speed)
        if mode is None:
            raise _MisfitError(f"may not run on {task.station} by {name or 'nobody'} at speed {task.speed}")
        earlier = self.by_station.get(station)
        return mode, model.setup(earlier[-1].index if earlier else None, index, station, worker)

    def _takers(self, task: Task, station: Station) -> dict[int, str]:
        """Who takes the task over, by segment."""
        if not self.model.hand_over:
            raise _MisfitError(f"is handed over to {task.hand_overs[0].worker}, which the shop does not allow")
        had_it, previous = {task.worker}, 0
        for position, worker in task.hand_overs:
            if not previous < position < len(task.segments):
                raise _MisfitError("has an impossible hand-over")
            if station.unattended and task.segments[position].state == PROCESSING and worker not in had_it:
                raise _MisfitError(f"is handed over to {worker} while it runs unattended")
            had_it.add(worker)
            previous = position
        return dict(task.hand_overs)


def _malformation(task: Task, latest: float) -> str | None:
    if not task.segments or task.segments[-1].state != PROCESSING:
        return "does not end with its processing"
    reached, processing = 0.0, False
    for state, start, end in task.segments:
        if state not in WORK_STATES or not -TOLERANCE <= start <= end + TOLERANCE < math.inf:
            return f"has an impossible {state} from {start:g} to {end:g}"
        if start < reached - TOLERANCE:
            return "overlaps itself"
        if processing and state == SETUP:
            return "is set up after its processing has started"
        reached, processing = end, processing or state == PROCESSING
    return "ends too far in the future to be checked" if reached > latest else None
