"""A schedule as instructions for the shop floor."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import Schedule, State, Task
from sfjssp_gui.schedule.turns import Turn, turns
from sfjssp_gui.shop.model import Model, OperationKey

SWITCH_ON, SWITCH_OFF, LEAVE_IDLE = "Switch on", "Switch off", "Leave idle"


class Switch(NamedTuple):
    time: float
    action: str


class Part(NamedTuple):
    """What an assembly needs from another job. It `arrives` once its Wait and Part time are over."""

    task: Task
    name: str
    quantity: float
    arrives: float


class Shipment(NamedTuple):
    """A lot that goes to a subcontractor. It is `due_back` when it reaches the station that goes on with it."""

    subcontractor: str
    send_by: float
    due_back: float


class WorkItem(NamedTuple):
    """`switches` says what to do with the station, from the task's beginning to its end."""

    task: Task
    name: str
    quantity: float  # the pieces left
    unattended: bool
    switches: tuple[Switch, ...]
    turns: tuple[Turn, ...]
    product: str | None
    pieces_done: float
    under_way: bool  # it is at its station, with its tools, when the plan starts
    tools: tuple[str, ...]
    parts: tuple[Part, ...]
    wait: float
    transfer: float | None  # the lot in which pieces go on to the next step, where that has an effect
    shipment: Shipment | None  # of a step that runs outside
    then_send: Shipment | None  # of the job's next step, where that runs outside
    comes_back: Shipment | None  # of its previous step, likewise


def work_list(schedule: Schedule) -> list[WorkItem]:
    """In order of time."""
    return work_items(schedule.model, schedule.tasks)


def work_items(model: Model, tasks: Sequence[Task]) -> list[WorkItem]:
    """The tasks may be an earlier plan's, as long as the shop still has their operations and stations."""
    planned = _Planned(model, tasks, {task.key: task for task in tasks})
    switches, shipments = switches_by_operation(model, tasks), _shipments(planned)
    return [_item(planned, task, switches[task.key], shipments) for task in tasks]


class _Planned(NamedTuple):
    model: Model
    tasks: Sequence[Task]
    by_key: dict[OperationKey, Task]


def _item(
    schedule: _Planned, task: Task, switches: tuple[Switch, ...], shipments: dict[OperationKey, Shipment]
) -> WorkItem:
    model = schedule.model
    index, station = model.operation_index[task.key], model.stations[model.station_index[task.station]]
    operation = model.operations[index]
    job, following = model.jobs[operation.job], _neighbour(schedule, index, 1)
    previous = _neighbour(schedule, index, -1)
    stays_inside = following is not None and None not in (task.worker, following.worker)
    return WorkItem(
        task=task,
        name=operation.name,
        quantity=job.quantity - operation.pieces_done,
        unattended=station.unattended,
        switches=switches,
        turns=turns(model, task),
        product=job.product,
        pieces_done=operation.pieces_done,
        under_way=index in station.under_way,
        tools=tuple(model.tools[tool].name for tool in operation.tools),
        parts=parts_for(schedule, task) if operation.needs else (),
        wait=operation.wait,
        transfer=operation.transfer if stays_inside else None,
        shipment=shipments.get(operation.key),
        then_send=shipments.get(following.key) if following else None,
        comes_back=shipments.get(previous.key) if previous else None,
    )


def parts_for(schedule: Schedule | _Planned, task: Task) -> tuple[Part, ...]:
    """What the task's Needs name, the last to arrive last. Parts that were finished before the plan are left out."""
    model, parts = schedule.model, []
    for operation in (model.operations[needed] for needed in model.operation(task.key).needs):
        if made := schedule.by_key.get(operation.key):
            parts.append(Part(made, operation.name, model.jobs[operation.job].quantity, _arrival(model, made, task)))
    return tuple(sorted(parts, key=lambda part: part.arrives))


def _neighbour(schedule: _Planned, operation: int, offset: int) -> Task | None:
    """The next step of the operation's job, or with -1 the previous."""
    model = schedule.model
    route = model.jobs[model.operations[operation].job].operations
    return schedule.by_key.get(model.operations[operation + offset].key) if operation + offset in route else None


def _part_time(model: Model, origin: Task | None, destination: Task | None) -> float:
    if origin is None or destination is None:
        return 0.0
    return model.trip(model.station_index[origin.station], model.station_index[destination.station]).part_time


def _arrival(model: Model, made: Task, user: Task | None) -> float:
    return made.end + model.operation(made.key).wait + _part_time(model, made, user)


def _shipments(schedule: _Planned) -> dict[OperationKey, Shipment]:
    model, shipments = schedule.model, {}
    first_assembly = {part: task for task in reversed(schedule.tasks) for part in model.operation(task.key).needs}
    for task in schedule.tasks:
        if task.worker is None:
            index = model.operation_index[task.key]
            send_by = task.start - _part_time(model, _neighbour(schedule, index, -1), task)
            user = _neighbour(schedule, index, 1) or first_assembly.get(index)
            shipments[task.key] = Shipment(task.station, send_by, _arrival(model, task, user))
    return shipments


def switches_by_operation(model: Model, tasks: Sequence[Task]) -> dict[OperationKey, tuple[Switch, ...]]:
    """The tasks are in order of time, and may come from an earlier state of the shop."""
    switches: dict[OperationKey, tuple[Switch, ...]] = {task.key: () for task in tasks}
    by_station: dict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        if task.worker is not None:
            by_station[task.station].append(task)
    on_at_start = {station.name for station in model.stations if station.under_way}
    for station, own in by_station.items():
        for task, following in zip(own, [*own[1:], None], strict=True):
            switches[task.key] = _switches(task, following)
        first = own[0]
        if station in on_at_start and first.begin > TOLERANCE:
            switches[first.key] = (Switch(0.0, SWITCH_OFF if first.starts_up else LEAVE_IDLE), *switches[first.key])
        elif station not in on_at_start and not first.starts_up:
            switches[first.key] = (Switch(first.begin, SWITCH_ON), *switches[first.key])
    return switches


def _switches(task: Task, following: Task | None) -> tuple[Switch, ...]:
    switches = [Switch(task.begin, SWITCH_ON)] if task.starts_up else []
    for before, after in pairwise(task.segments):
        if after.state == State.STARTUP:
            switches += [Switch(before.end, SWITCH_OFF), Switch(after.start, SWITCH_ON)]
        elif after.start > before.end + TOLERANCE:
            switches.append(Switch(before.end, LEAVE_IDLE))
    if following is None or following.starts_up:
        switches.append(Switch(task.end, SWITCH_OFF))
    elif following.begin > task.end + TOLERANCE:
        switches.append(Switch(task.end, LEAVE_IDLE))
    return tuple(switches)
