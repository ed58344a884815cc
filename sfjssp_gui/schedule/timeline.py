"""A schedule as each station, worker, job and tool lives through it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from heapq import heappop, heappush
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker.floor import TOLERANCE
from sfjssp_gui.schedule.schedule import Schedule, State, Task
from sfjssp_gui.schedule.turns import turns
from sfjssp_gui.schedule.visits import visits
from sfjssp_gui.shop.model import Model, OperationKey, Station, Worker
from sfjssp_gui.shop.working_time import Span, gaps, merge

# After Okabe and Ito's colour-blind palette, and far enough apart in lightness to be told in grey.
STATE_COLOURS = {
    State.STARTUP: "#D55E00",
    State.SETUP: "#F2C14E",
    State.PROCESSING: "#14588F",
    State.IDLE: "#7FB8DC",
    State.OFF: "#E1E4E8",
}
OUTSIDE_COLOUR, WAIT_COLOUR = "#CC79A7", "#009E73"
_NO_TIME = 1e-7
_SHORTEST_QUIET = 3 / 24  # of a day


class Rows(StrEnum):
    STATIONS = "Stations"
    WORKERS = "Workers"
    JOBS = "Jobs"
    TOOLS = "Tools"


class Period(NamedTuple):
    """`task` is None for a station's idle and off time. A tool that is held but not in use is idle with its task.

    `worker` has the operation then. Periods that overlap lie on different tracks, counted from 0.
    """

    state: State
    start: float
    end: float
    task: Task | None
    worker: str | None = None
    track: int = 0

    @property
    def outside(self) -> bool:
        return self.task is not None and self.task.worker is None


class Wait(NamedTuple):
    """Drying or cooling after a task, on that task's track. It holds nothing, so other work may lie over it."""

    start: float
    end: float
    task: Task
    track: int


class Lane(NamedTuple):
    """One row of a Gantt chart. Its periods are in order of start.

    It has several `tracks` where someone tends stations together, a subcontractor has several jobs, steps overlap
    by Transfer, or copies of a tool are in use together. Stations and jobs have `waits`.
    """

    kind: Rows
    name: str
    periods: list[Period]
    who: Station | Worker | None
    tracks: int = 1
    waits: Sequence[Wait] = ()


def row_kinds(model: Model) -> list[Rows]:
    """Those that the shop has."""
    return [kind for kind in Rows if kind != Rows.TOOLS or model.tools]


def names_on(kind: Rows, model: Model, task: Task) -> tuple[str, ...]:
    """The lanes of a kind on which a task lies. It may come from an earlier state of the shop."""
    if kind == Rows.WORKERS:
        return tuple(dict.fromkeys(filter(None, (task.worker, *(turn.worker for turn in turns(model, task))))))
    if kind == Rows.TOOLS:
        tools = model.operation(task.key).tools if task.key in model.operation_index else ()
        return tuple(model.tools[tool].name for tool in tools)
    return (task.station if kind == Rows.STATIONS else task.job,)


def lanes(schedule: Schedule, kind: Rows) -> list[Lane]:
    model, calendars = schedule.model, Calendars(schedule.model, schedule.makespan)
    runs: dict[str, list[list[Period]]] = defaultdict(list)
    for task in schedule.tasks:
        for name, run in _runs(model, calendars, task, kind):
            runs[name].append(run)
    if kind == Rows.WORKERS:
        return [_lane(kind, worker.name, runs[worker.name], worker) for worker in model.workers]
    if kind == Rows.TOOLS:
        return [_lane(kind, tool.name, runs[tool.name]) for tool in model.tools]
    waits = {operation.key: operation.wait for operation in model.operations if operation.wait}
    if kind == Rows.JOBS:
        return [_with_waits(waits, _lane(kind, job.name, runs[job.name])) for job in model.jobs]
    found = []
    for station in model.stations:
        lane = _with_waits(waits, _lane(kind, station.name, runs[station.name], station))
        if not station.outside:
            lane = lane._replace(periods=_with_gaps(lane.periods, schedule.makespan, is_on=bool(station.under_way)))
        found.append(lane)
    return found


def _runs(model: Model, calendars: Calendars, task: Task, kind: Rows) -> Iterator[tuple[str, list[Period]]]:
    """Periods that belong on one track, with the name of their lane."""
    if kind == Rows.WORKERS:
        for turn, segments in visits(model, calendars, task):
            yield turn.worker, [Period(*segment, task, turn.worker) for segment in segments]
        return
    for name in names_on(kind, model, task):
        run = [Period(*pair[0], task, pair[1]) for pair in zip(task.segments, task.segment_workers, strict=True)]
        if kind == Rows.JOBS:
            # Set-ups may run while the job is still at another station, so a job's row shows only its processing.
            run = [period for period in run if period.state == State.PROCESSING]
        elif kind == Rows.TOOLS:
            under_way = model.stations[model.station_index[task.station]].under_way
            run = list(_held(run, 0.0 if model.operation_index[task.key] in under_way else task.begin))
        yield name, run


def _held(run: Iterable[Period], since: float) -> Iterator[Period]:
    for period in run:
        if period.start > since + _NO_TIME:
            yield period._replace(state=State.IDLE, start=since, end=period.start)
        yield period
        since = period.end


def _lane(kind: Rows, name: str, runs: list[list[Period]], who: Station | Worker | None = None) -> Lane:
    """Each run takes the first track that is free."""
    periods, tracks = list[Period](), 1
    free, taken = [0], list[tuple[float, int]]()
    for run in sorted(runs, key=lambda run: (run[0].start, run[-1].end)):
        while taken and taken[0][0] <= run[0].start + TOLERANCE:
            heappush(free, heappop(taken)[1])
        # What takes no time needs no room.
        track = 0
        if run[-1].end > run[0].start + TOLERANCE:
            track = heappop(free) if free else tracks
            heappush(taken, (run[-1].end, track))
        tracks = max(tracks, track + 1)
        periods += (period._replace(track=track) for period in run) if track else run
    return Lane(kind, name, sorted(periods, key=lambda period: period.start), who, tracks)


def _with_waits(waits: Mapping[OperationKey, float], lane: Lane) -> Lane:
    last = {period.task.key: (period.task, period.track) for period in lane.periods if period.task} if waits else {}
    return lane._replace(
        waits=[
            Wait(task.end, task.end + waits[key], task, track) for key, (task, track) in last.items() if key in waits
        ]
    )


def _with_gaps(work: list[Period], makespan: float, *, is_on: bool) -> list[Period]:
    periods, free = list[Period](), 0.0
    for period in work:
        if period.start > free + _NO_TIME:
            state = State.IDLE if is_on and period.state != State.STARTUP else State.OFF
            periods.append(Period(state, free, period.start, None))
        periods.append(period)
        free, is_on = period.end, True
    return [*periods, Period(State.OFF, free, makespan, None)] if makespan > free + _NO_TIME else periods


def quiet_spans(schedules: Sequence[Schedule]) -> list[Span]:
    """Long times in which nobody is at work and nothing runs in the shop."""
    model, until = schedules[0].model, max(schedule.makespan for schedule in schedules)
    if not model.has_working_time:
        return []
    working_times = {worker.working_time for worker in model.workers if not worker.working_time.always}
    # A subcontractor who works round the clock should not keep the shop's nights from folding.
    tasks = (task for schedule in schedules for task in schedule.tasks if task.worker or not working_times)
    busy = [segment[1:] for task in tasks for segment in task.segments]
    for working_time in working_times:
        busy += working_time.windows(until)
    return [(start, end) for start, end in gaps(merge(busy), until) if end - start >= _SHORTEST_QUIET * model.units.day]
