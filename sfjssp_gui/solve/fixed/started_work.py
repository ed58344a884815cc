"""Which work of an earlier plan has begun, and whether the shop still describes what was done."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import Segment, State, Task
from sfjssp_gui.shop.model import NOBODY, Model, OperationKey
from sfjssp_gui.solve.fixed.instance import mode_of


def begun_tasks(model: Model, earlier: Sequence[Task], now: float) -> dict[Task, list[Task]]:
    """Each with what it waits for, and after that. A set-up that runs ahead of its parts also holds their work."""
    waits = _waits(model, earlier)
    try:
        order = list(TopologicalSorter(waits).static_order())
    except CycleError:  # Steps have been renumbered since.
        order = sorted(waits, key=lambda position: (earlier[position].start, earlier[position].end))
    begun = {position for position in order if earlier[position].begin < now - TOLERANCE}
    for position in reversed(order):
        if position in begun:
            begun.update(waits[position])
    return {earlier[each]: [earlier[before] for before in waits[each]] for each in order if each in begun}


def _waits(model: Model, tasks: Sequence[Task]) -> dict[int, list[int]]:
    """No one time gives their order: set-ups run ahead, and a worker may start two stations in the same instant."""
    chains: dict[tuple[str, str | None], list[tuple[float, float, int]]] = defaultdict(list)
    waits: dict[int, list[int]] = {position: [] for position in range(len(tasks))}
    positions = {task.key: position for position, task in enumerate(tasks)}
    for position, task in enumerate(tasks):
        chains["job", task.job].append((task.step, 0.0, position))
        if task.worker is not None:
            chains["station", task.station].append((task.begin, task.end, position))
        if not model.shares_workers and (attended := _attended_segments(model, task)):
            chains["worker", task.worker].append((task.begin, attended[-1].end, position))
        parts = model.operation(task.key).needs if task.key in model.operation_index else ()
        waits[position] += (positions[key] for part in parts if (key := model.operations[part].key) in positions)
    for chain in chains.values():
        for before, after in pairwise(sorted(chain)):
            waits[after[-1]].append(before[-1])
    return waits


def _attended_segments(model: Model, task: Task) -> list[Segment]:
    index = model.station_index.get(task.station)
    is_unattended = index is not None and model.stations[index].unattended
    return [segment for segment in task.segments if not (is_unattended and segment.state == State.PROCESSING)]


def whole_times(model: Model, task: Task, before: Task | None, worker: str | None) -> dict[State, float] | None:
    """How long each state takes in this worker's hands; None if they may not run the task."""
    if (mode := mode_of(model, task._replace(worker=worker))) is None:
        return None
    previous = model.operation_index.get(before.key) if before else None
    setup = model.setup(previous, model.operation_index[task.key], mode.station, mode.worker)
    startup_time = model.stations[mode.station].startup_time
    return {State.PROCESSING: mode.time, State.STARTUP: startup_time, State.SETUP: setup.time}


def standing_part(model: Model, calendars: Calendars, task: Task, before: Task | None) -> Task:
    """The task's segments for as long as they still hold. `before` is its station's previous task."""
    station, left = model.station_index.get(task.station, 0), dict.fromkeys(State, 1.0)
    kept, present = list[Segment](), NOBODY
    for (state, start, end), name in zip(task.segments, task.segment_workers, strict=True):
        if not (whole := whole_times(model, task, before, name)) or (name != task.worker and not model.hand_over):
            break
        is_alone = model.stations[station].unattended and state == State.PROCESSING
        worker = NOBODY if is_alone else model.worker_index[name]
        if kept:
            stopped, may_wait = kept[-1].end, model.hand_over and not is_alone
            is_left = may_wait and (worker != present or start > stopped + TOLERANCE)
            since, until = stopped + TOLERANCE, stopped + 2 * TOLERANCE if is_left else start - TOLERANCE
            if (is_left or not may_wait) and calendars.shared(station, present if is_left else worker, since, until):
                break
        closes = calendars.available_until(station, worker, start + TOLERANCE)
        if state == State.STARTUP:
            is_attended = calendars.shared(station, worker, start - TOLERANCE, start + TOLERANCE)
            if abs(end - start - whole[state]) > TOLERANCE or end > closes + TOLERANCE or not is_attended:
                break
        elif end > (possible := min(closes, start + left[state] * whole[state])) + TOLERANCE:
            kept += [Segment(state, start, possible)] * (possible > start + 2 * TOLERANCE)
            break
        else:
            left[state] -= (end - start) / (whole[state] or 1.0)
        kept.append(Segment(state, start, end))
        present = worker
    return task._replace(segments=tuple(kept), hand_overs=tuple(h for h in task.hand_overs if h.segment < len(kept)))


def alterations(model: Model, task: Task, before: Task | None) -> Iterator[tuple[State | None, str]]:
    """How the shop now describes the task otherwise, each with the state that it concerns."""
    wholes = {worker: whole_times(model, task, before, worker) for worker in dict.fromkeys(task.segment_workers)}
    if not (first := wholes[task.worker]) or None in wholes.values():
        barred = next(worker for worker, whole in wholes.items() if whole is None)
        yield None, f"it may no longer run on {task.station} by {barred or 'nobody'} at speed {task.speed}"
        return
    taken = {State.PROCESSING: 0.0, State.STARTUP: first[State.STARTUP], State.SETUP: 0.0}
    for (state, start, end), worker in zip(task.segments, task.segment_workers, strict=True):
        own = (wholes[worker] or first)[state]
        taken[state] = (end - start) * (first[state] / own if own else 1) + taken[state] * (state != State.STARTUP)
    for state, was in taken.items():
        if abs(was - first[state]) > TOLERANCE:
            text = model.units.duration_text
            yield state, f"its {state} now takes {text(first[state])} instead of {text(was)}"


def station_predecessors(tasks: Sequence[Task]) -> dict[OperationKey, Task | None]:
    last_on_station, predecessors = dict[str, Task](), {}
    for task in tasks:
        predecessors[task.key], last_on_station[task.station] = last_on_station.get(task.station), task
    return predecessors
