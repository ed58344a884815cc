"""What the shop floor is told beside times and names, in the same words on paper and in Excel."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from sfjssp_gui.schedule.checker.floor import TOLERANCE
from sfjssp_gui.schedule.schedule import Schedule, Segment, State, Task
from sfjssp_gui.schedule.timeline import Lane, Period, Rows
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.work_list import SWITCH_OFF, SWITCH_ON, Switch, WorkItem, switches_by_operation, work_list
from sfjssp_gui.shop.model import Model, OperationKey, Station
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.working_time import Absence

# Words a moment, as briefly as its reader's sheet allows.
When = Callable[[float], str]


def is_switched(station: Station) -> bool:
    """Whether it matters if the station is on or off."""
    return station.startup_time > 0 or station.idle_power > 0


def telling_periods(model: Model, lane: Lane) -> list[Period]:
    """Without the idle and off time of a station at which neither matters."""
    if lane.kind == Rows.STATIONS and not is_switched(model.stations[model.station_index[lane.name]]):
        return [period for period in lane.periods if period.task]
    return lane.periods


def has_speeds(model: Model, task: Task) -> bool:
    station = model.station_index[task.station]
    return any(option.speed > 1 and option.station == station for option in model.operation(task.key).options)


def absence_text(model: Model, absence: Absence, *, of_station: bool) -> str:
    """A station is down, unless the people are away then too."""
    is_closed = all(absence in worker.working_time.absences for worker in model.workers)
    if of_station and not is_closed:
        return f"Down: {absence.reason}" if absence.reason else "Down"
    return absence.reason or ("Closed" if is_closed else "Away")


def switches_to_make(model: Model, tasks: Sequence[Task]) -> dict[OperationKey, list[Switch]]:
    """Without those that change nothing: at a bench, or off and on again within a minute."""
    every, minute = switches_by_operation(model, tasks), 60 / model.units.seconds
    by_station: dict[str, list[tuple[OperationKey, Switch]]] = {s.name: [] for s in model.stations if is_switched(s)}
    for task in tasks:
        if task.station in by_station:
            by_station[task.station] += ((task.key, switch) for switch in every[task.key])
    kept: dict[OperationKey, list[Switch]] = {key: [] for key in every}
    for own in by_station.values():
        for key, switch in own:
            kept[key].append(switch)
        for (key, off), (next_key, on) in pairwise(own):
            if (off.action, on.action) == (SWITCH_OFF, SWITCH_ON) and on.time - off.time < minute - TOLERANCE:
                kept[key].remove(off)
                kept[next_key].remove(on)
    return kept


def work_to_do(schedule: Schedule) -> list[WorkItem]:
    """The work list, with only the switches to make."""
    switches = switches_to_make(schedule.model, schedule.tasks)
    return [item._replace(switches=tuple(switches[item.task.key])) for item in work_list(schedule)]


def switches_between(switches: Sequence[Switch], start: float, end: float) -> list[Switch]:
    """At a change of shift, whoever leaves switches off and whoever arrives switches on."""
    return [
        switch
        for switch in switches
        if start - TOLERANCE <= switch.time <= end + TOLERANCE
        if abs(switch.time - (end if switch.action == SWITCH_ON else start)) > TOLERANCE or start == end
    ]


def pieces_made(model: Model, item: WorkItem, segments: Sequence[Segment]) -> float:
    """The pieces that are finished in consecutive segments of the item, which may be cut short."""
    start, end = segments[0].start, segments[-1].end
    return _pieces_by(model, item, end) - (_pieces_by(model, item, start) if start > item.task.start else 0.0)


def _pieces_by(model: Model, item: WorkItem, time: float) -> float:
    task, share = item.task, 0.0
    if time >= task.end - TOLERANCE:
        return item.quantity
    operation, station = model.operation_index[task.key], model.station_index[task.station]
    for (state, start, end), worker in zip(task.segments, task.segment_workers, strict=True):
        if state == State.PROCESSING and start < time:
            mode = model.mode(operation, station, model.worker_index[worker], task.speed)
            share += (min(end, time) - start) / mode.time if mode and mode.time else 0.0
    load = min(model.operations[operation].batch, item.quantity)
    return min(item.quantity, load * int(share * math.ceil(item.quantity / load) + 1e-6)) if load else 0.0


def hand_overs(turn: Turn, segments: Sequence[Segment], when: When) -> tuple[str, str]:
    """What is said at the start and at the end of some segments of a turn. Either may be empty."""
    taking = handing = ""
    if turn.takes_over_from and segments[0].start <= turn.start + TOLERANCE:
        taking = f"Take over from {turn.takes_over_from}"
    if turn.next_start is not None and segments[-1].end >= turn.end - TOLERANCE:
        is_later = turn.next_start > turn.end + TOLERANCE
        handing = f"Hand over to {turn.hands_over_to}" + f", who goes on at {when(turn.next_start)}" * is_later
    return taking, handing


def before_work(item: WorkItem) -> Iterator[str]:
    if item.pieces_done:
        yield f"{number_text(item.pieces_done, 3)} were done before"
    if item.tools:
        tools = listed(item.tools, most=len(item.tools))
        yield f"Under way with {tools}" if item.under_way else f"Fetch {tools}"


def parts_needed(model: Model, item: WorkItem, when: When) -> Iterator[str]:
    for task, _, quantity, arrives in item.parts:
        product = model.jobs[model.operation(task.key).job].product
        lot = f"{product} (job {task.job})" if product else f"job {task.job}"
        yield f"Needs {number_text(quantity, 3)} × {lot} from {task.station}, ready {when(arrives)}"


def during_work(model: Model, item: WorkItem) -> Iterator[str]:
    if 1 < (batch := model.operation(item.task.key).batch) < item.quantity:
        yield f"In loads of {number_text(batch, 3)}"
    if item.transfer:
        yield f"Pass pieces on in lots of {number_text(item.transfer, 3)}"


def after_work(model: Model, item: WorkItem, when: When) -> Iterator[str]:
    if item.wait:
        yield f"Parts then wait {model.units.duration_text(item.wait)}, until {when(item.task.end + item.wait)}"
    if lot := item.then_send:
        yield f"Send to {lot.subcontractor} by {when(lot.send_by)}, due back {when(lot.due_back)}"
