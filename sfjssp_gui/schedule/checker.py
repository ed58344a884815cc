"""Recomputes a schedule's feasibility and objectives from its segments. It shares no logic with the engines."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from sfjssp_gui.schedule.schedule import Pin, Schedule, Segment, State, Task
from sfjssp_gui.shop.figures import FIGURES
from sfjssp_gui.shop.model import Mode, Model
from sfjssp_gui.shop.setups import Setup
from sfjssp_gui.shop.working_time import Span, intersect

TOLERANCE = 1e-5
WORK_STATES = (State.STARTUP, State.SETUP, State.PROCESSING)
# Ten thousand weeks of shifts would take longer to list than any real plan takes to make.
MOST_WEEKS = 10_000


class ScheduleError(ValueError):
    """The schedule breaks a rule of the shop; the message says which."""


def check(model: Model, tasks: Iterable[Task], *, replanned_from: float = 0.0) -> Schedule:
    """The tasks as a schedule, or ScheduleError.

    Work that began before `replanned_from` may be paused even in a shop that allows no pauses,
    because a breakdown does not ask.
    """
    listed = list(tasks)
    _check_complete(model, listed)
    ordered = sorted(listed, key=lambda task: (task.begin, task.end))
    audit = _Audit(model, max(task.end for task in ordered), replanned_from)
    for task in ordered:
        audit.add(task)
    audit.check_workers()
    lateness = _check_routes(model, ordered)
    energy = sum(sum(by_state.values()) for by_state in audit.energy.values())
    ends = {task.job: task.end for task in sorted(ordered, key=lambda task: task.step)}
    lead_time = sum(ends[job.name] - job.release for job in model.jobs) / len(model.jobs)
    values = audit.makespan, max(audit.intensity.values()), energy, lateness, lead_time
    return Schedule(
        model, tuple(ordered), dict(zip(FIGURES, values, strict=True)), audit.intensity, audit.energy, replanned_from
    )


def broken_pins(schedule: Schedule, pins: Iterable[Pin]) -> list[Pin]:
    return [pin for pin in pins if pin.key not in schedule.by_key or not keeps_pin(schedule.by_key[pin.key], pin)]


def keeps_pin(task: Task, pin: Pin) -> bool:
    is_in_mode = (task.station, task.worker, task.speed) == (pin.station, pin.worker, pin.speed)
    return is_in_mode and (pin.start is None or abs(task.start - pin.start) <= TOLERANCE)


def _fault(task: Task, cause: str) -> ScheduleError:
    name = str(task.key)
    return ScheduleError(f"{name[0].upper()}{name[1:]} {cause}.")


def _check_complete(model: Model, tasks: Sequence[Task]) -> None:
    seen = set()
    for task in tasks:
        key = task.key
        if key not in model.operation_index:
            raise _fault(task, "is not in the shop")
        if key in seen:
            raise _fault(task, "is planned twice")
        seen.add(key)
        if not task.segments or task.segments[-1].state != State.PROCESSING:
            raise _fault(task, "does not end with its processing")
        for state, start, end in task.segments:
            if state not in WORK_STATES or not -TOLERANCE <= start <= end + TOLERANCE < math.inf:
                raise _fault(task, f"has an impossible {state} from {start:g} to {end:g}")
    if len(seen) < len(model.operations):
        missing = next(operation.key for operation in model.operations if operation.key not in seen)
        raise ScheduleError(f"The schedule leaves out {missing}.")


def _check_routes(model: Model, tasks: Sequence[Task]) -> float:
    """Returns the lateness."""
    by_index = {model.operation_index[task.key]: task for task in tasks}
    lateness = 0.0
    for job in model.jobs:
        route = [by_index[index] for index in job.operations]
        if route[0].start < job.release - TOLERANCE:
            raise _fault(route[0], "starts before its job is released")
        for before, task in pairwise(route):
            trip = model.trip(model.station_index[before.station], model.station_index[task.station])
            if task.start < before.end + trip.part_time - TOLERANCE:
                raise _fault(task, f"starts before its parts arrive from {before.key}")
        if job.due is not None and route[-1].end > job.due + TOLERANCE:
            lateness += route[-1].end - job.due
    return lateness


def _working_time_within(windows: Sequence[Span], start: float, end: float) -> float:
    total = 0.0
    for index in range(max(0, bisect_right(windows, (start, math.inf)) - 1), len(windows)):
        opens, closes = windows[index]
        if opens >= end:
            break
        total += max(0.0, min(closes, end) - max(opens, start))
    return total


class _Audit:
    """Takes tasks in order of time, and follows each station and worker through them."""

    def __init__(self, model: Model, makespan: float, replanned_from: float) -> None:
        if model.has_working_time and makespan > MOST_WEEKS * 7 * model.units.day:
            raise ScheduleError("The schedule ends too far in the future to be checked.")
        self.model = model
        self.makespan = makespan
        self.replanned_from = replanned_from
        self.intensity = {worker.name: 0.0 for worker in model.workers}
        self.energy = {s.name: dict.fromkeys((*WORK_STATES, State.IDLE), 0.0) for s in model.stations}
        self._last_on_station: dict[int, tuple[int, Task]] = {}
        self._held: dict[int, list[tuple[float, float, int, Task]]] = defaultdict(list)
        self._windows: dict[tuple[int, int | None], list[Span]] = {}

    def add(self, task: Task) -> None:
        model = self.model
        index = model.operation_index[task.key]
        station, worker = model.station_index.get(task.station, -1), model.worker_index.get(task.worker, -1)
        mode = model.mode(index, station, worker, task.speed)
        if mode is None:
            raise _fault(task, f"may not run on {task.station} by {task.worker} at speed {task.speed}")
        before, task_before = self._last_on_station.get(station, (None, None))
        self._last_on_station[station] = index, task
        needs_switching = model.stations[station].startup_time or model.stations[station].unattended
        if task_before is None and not task.starts_up and needs_switching:
            raise _fault(task, f"runs on {task.station}, which was never switched on")
        if task_before is not None and task.begin < task_before.end - TOLERANCE:
            raise _fault(task, f"overlaps {task_before.key} on {task.station}")
        setup = model.setup(before, index, station, worker)
        self._check_lengths(task, mode, setup)
        if model.has_working_time or len(task.segments) > 1:
            self._check_pauses(task, mode)
        self._count(task, mode, setup, task.begin if task_before is None else task_before.end)

    def check_workers(self) -> None:
        for held in self._held.values():
            held.sort(key=lambda hold: hold[:2])
            for (_, free, origin, before), (needed, _, destination, task) in pairwise(held):
                if needed < free - TOLERANCE:
                    raise _fault(task, f"needs {task.worker}, who is still busy with {before.key}")
                if needed < free + self.model.trip(origin, destination).worker_time - TOLERANCE:
                    raise _fault(task, f"leaves {task.worker} no time to walk from {before.station}")

    def _check_lengths(self, task: Task, mode: Mode, setup: Setup) -> None:
        startup_time = self.model.stations[mode.station].startup_time
        set_up = processed = 0.0
        processing = False
        for state, start, end in task.segments:
            if state == State.PROCESSING:
                processed += end - start
                processing = True
            elif state == State.SETUP:
                set_up += end - start
                if processing:
                    raise _fault(task, "is set up after its processing has started")
            elif abs(end - start - startup_time) > TOLERANCE:
                raise _fault(task, f"has a start-up of {end - start:g}, but it takes {startup_time:g}")
        if abs(set_up - setup.time) > TOLERANCE:
            raise _fault(task, f"has a set-up of {set_up:g}, but it takes {setup.time:g}")
        if abs(processed - mode.time) > TOLERANCE:
            raise _fault(task, f"is processed for {processed:g}, but it takes {mode.time:g}")

    def _check_pauses(self, task: Task, mode: Mode) -> None:
        may_pause = self.model.pause_over_breaks or task.begin < self.replanned_from
        previous_end = task.begin
        for segment in task.segments:
            state, start, end = segment
            if start < previous_end - TOLERANCE:
                raise _fault(task, "overlaps itself")
            if self.model.has_working_time and self._available(mode, segment) < end - start - TOLERANCE:
                raise _fault(task, f"has its {state} outside working time")
            if start > previous_end + TOLERANCE:
                if self._available(mode, Segment(state, previous_end, start)) > TOLERANCE:
                    raise _fault(task, "is interrupted in working time")
                if not may_pause:
                    raise _fault(task, "pauses over a break, which the shop does not allow")
            previous_end = end

    def _needs_worker(self, mode: Mode, state: State) -> bool:
        return state != State.PROCESSING or not self.model.stations[mode.station].unattended

    def _available(self, mode: Mode, segment: Segment) -> float:
        """How much of the segment lies in the working time of those whom it needs."""
        worker = mode.worker if self._needs_worker(mode, segment.state) else None
        if (mode.station, worker) not in self._windows:
            until = self.makespan + 1
            windows = self.model.stations[mode.station].working_time.windows(until)
            if worker is not None:
                windows = intersect(windows, self.model.workers[worker].working_time.windows(until))
            self._windows[mode.station, worker] = windows
        return _working_time_within(self._windows[mode.station, worker], segment.start, segment.end)

    def _count(self, task: Task, mode: Mode, setup: Setup, previous_end: float) -> None:
        station = self.model.stations[mode.station]
        energy = self.energy[task.station]
        released = None
        for state, start, end in task.segments:
            if state == State.STARTUP:
                power, pace = station.startup_power, 1.0
            else:
                power, pace = (setup.power, 1.0) if state == State.SETUP else (mode.power, mode.pace)
                energy[State.IDLE] += max(0.0, start - previous_end) * station.idle_power
            energy[state] += (end - start) * power
            if self._needs_worker(mode, state):
                self.intensity[task.worker] += (end - start) * pace
                released = end
            previous_end = end
        if released is not None:
            self._held[mode.worker].append((task.begin, released, mode.station, task))
