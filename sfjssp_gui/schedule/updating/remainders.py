"""What a task has made by some moment, and what is left of it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import pairwise

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import HandOver, Segment, State, Task
from sfjssp_gui.shop.edits.start import rounded_time
from sfjssp_gui.shop.model import Model

_Stint = tuple[Segment, str | None]


def processing_time(task: Task) -> float:
    return sum(end - start for state, start, end in task.segments if state == State.PROCESSING)


def share_processed(model: Model, task: Task, until: float = math.inf) -> float:
    """Of the operation as the shop now describes it. All of a task that still fits the shop is 1."""
    operation, station = model.operation_index[task.key], model.station_index.get(task.station, -1)
    share = 0.0
    for (state, start, end), worker in zip(task.segments, task.segment_workers, strict=True):
        if state == State.PROCESSING and start < until:
            known = worker in model.worker_index
            mode = model.mode(operation, station, model.worker_index[worker], task.speed) if known else None
            whole = mode.time if mode else processing_time(task)
            share += (min(end, until) - start) / whole if whole else 1.0
    return share


def may_run_there(model: Model, task: Task) -> bool:
    return any(model.stations[option.station].name == task.station for option in model.operation(task.key).options)


def still_fits(model: Model, task: Task) -> bool:
    return math.isclose(share_processed(model, task), 1.0, abs_tol=1e-4)


def pieces_done(model: Model, task: Task, until: float) -> float:
    """Whole pieces and whole loads. Only where lots move on does a part of a piece decide when the next step can."""
    operation = model.operation(task.key)
    left = model.jobs[operation.job].quantity - operation.pieces_done
    share = share_processed(model, task, until)
    # If the quantity or the time has changed since, the lower count holds: from the start, or back from the end.
    share = max(0.0, min(share, 1 - (share_processed(model, task) - share)))
    if operation.transfer:
        return rounded_time(operation.pieces_done + share * left)
    if task.worker is None or operation.batch >= left:
        return operation.pieces_done
    loads = left if operation.batch == 1 else math.ceil(round(left / operation.batch, 9))
    return operation.pieces_done + operation.batch * min(math.floor(share * loads + 1e-9), math.ceil(loads) - 1)


def remainder(task: Task, since: float, *, is_unattended: bool) -> Task:
    """The task from then on, as a step under way. That has no set-up, so what is left of one counts as processing."""
    stints: list[_Stint] = []
    for (state, start, end), worker in zip(task.segments, task.segment_workers, strict=True):
        if end > since + TOLERANCE or start >= since - TOLERANCE:
            is_restart = state == State.STARTUP and start >= since - TOLERANCE and not is_unattended
            segment = Segment(state if is_restart else State.PROCESSING, max(start, since), max(end, since))
            stints.append((segment, worker))
    if is_unattended:
        # It cannot be left standing, so only what leads straight into its processing counts.
        gaps = [b.start for (a, _), (b, _) in pairwise(stints) if a.end + TOLERANCE < b.start <= task.start]
        first = max(gaps, default=since)
        stints = [(segment, stints[-1][1]) for segment, _ in stints if segment.start >= first]
    return _task_of(task, stints)


def _task_of(task: Task, stints: Iterable[_Stint]) -> Task:
    segments, hand_overs, workers = list[Segment](), list[HandOver](), list[str | None]()
    for segment, worker in stints:
        if workers and worker and worker != workers[-1]:
            hand_overs.append(HandOver(len(segments), worker))
        elif segments and segments[-1].state == segment.state == State.PROCESSING and segments[-1].end == segment.start:
            segment = segment._replace(start=segments.pop().start)
        segments.append(segment)
        workers.append(worker)
    return task._replace(worker=workers[0], segments=tuple(segments), hand_overs=tuple(hand_overs))


def counted_from(now: float, task: Task) -> Task:
    """What was due sooner is due at once."""
    moved = (Segment(state, *(max(0.0, round(time - now, 9)) for time in times)) for state, *times in task.segments)
    return task._replace(segments=tuple(moved))
