"""Which sheets a schedule has, and what work each lists. No drawing happens here."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from sfjssp_gui.printing.shifts import Shift, first_not_over, last_begun, pages_of, shifts_of, shop_shifts, touching
from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.instructions import switches_to_make, work_to_do
from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.schedule import Schedule, Segment, State, Task
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.visits import Visit, visits
from sfjssp_gui.schedule.work_list import Shipment, WorkItem
from sfjssp_gui.shop.model import Model, OperationKey

KINDS = ("shop", "station", "worker")
WHOLE_SHOP = "Whole shop"


@dataclass(frozen=True)
class Selection:
    """`names` of None means everyone. What differs from the `earlier` plan is marked."""

    by: str = "shop"
    names: frozenset[str] | None = None
    since: float = 0.0
    until: float = math.inf
    earlier: Sequence[Task] = ()
    only_changed: bool = False

    def __post_init__(self) -> None:
        if self.by not in KINDS:
            raise ValueError(f"Sheets are by {', '.join(KINDS)}, not by {self.by}.")


class Duty(Enum):
    WORK = auto()
    RUNS_ALONE = auto()
    SEND = auto()
    RECEIVE = auto()


class Share(NamedTuple):
    """What falls to one sheet of a task. The segments are cut to the sheet's time; only work has a turn."""

    duty: Duty
    segments: tuple[Segment, ...]
    turn: Turn | None = None

    @property
    def start(self) -> float:
        return self.segments[0].start

    @property
    def end(self) -> float:
        return self.segments[-1].end


class Line(NamedTuple):
    item: WorkItem
    share: Share


class Sheet(NamedTuple):
    by: str
    name: str
    shift: Shift
    lines: list[Line]
    changed: frozenset[OperationKey]


Place = tuple[Shift, str]


def names_for(model: Model, by: str) -> list[str]:
    if by == "shop":
        return [WHOLE_SHOP]
    return in_name_order(model.station_index if by == "station" else (worker.name for worker in model.workers))


def sheets_of(schedule: Schedule, selection: Selection) -> list[Sheet]:
    """In order of shift, then of name. A sheet whose work has all gone is kept among the changed ones."""
    model, sorter = schedule.model, _Sorter(schedule, selection)
    lines: dict[Place, list[Line]] = defaultdict(list)
    for item in work_to_do(schedule):
        for place, share in sorter.shares(item.task, item.shipment, under_way=item.under_way):
            lines[place].append(Line(item, share))
    changes = changes_between(selection.earlier, schedule.tasks) if selection.earlier else []
    places, changed = set(lines), frozenset(change.key for change in changes)
    if selection.only_changed:
        places = {place for change in changes if change.before for place, _ in sorter.shares(change.before)}
        stale = changed | _told_otherwise(schedule, selection.earlier, changed)
        places |= {place for place, own in lines.items() if any(line.item.task.key in stale for line in own)}
        places = {(shift, name) for shift, name in places if shift.end > schedule.replanned_from}
    order = {name: rank for rank, name in enumerate(names_for(model, selection.by))}
    return [
        Sheet(selection.by, name, shift, sorted(lines[shift, name], key=lambda line: line.share.start), changed)
        for shift, name in sorted(places, key=lambda place: (place[0], order.get(place[1], 0)))
        if name in order and (selection.names is None or name in selection.names)
        if shift.end > selection.since and shift.start < selection.until
    ]


def _told_otherwise(schedule: Schedule, earlier: Sequence[Task], changed: frozenset[OperationKey]) -> set[OperationKey]:
    """Operations that may stay as they were, but now have other switching, parts or sending."""
    model = schedule.model
    was, now = switches_to_make(model, earlier), switches_to_make(model, schedule.tasks)
    keys = {key for key, own in now.items() if [s.action for s in own] != [s.action for s in was.get(key, ())]}
    for index, operation in enumerate(model.operations):
        if any(model.operations[part].key in changed for part in operation.needs):
            keys.add(operation.key)
        is_outside = schedule.by_key[operation.key].worker is None
        if is_outside and operation.key in changed and (previous := model.job_predecessor(index)) is not None:
            keys.add(model.operations[previous].key)
    return keys


class _Sorter:
    """Deals tasks out to sheets. They may come from an earlier state of the shop."""

    def __init__(self, schedule: Schedule, selection: Selection) -> None:
        model = schedule.model
        self._model, self._by = model, selection.by
        until = max([schedule.makespan, *(task.end for task in selection.earlier)]) + TOLERANCE
        self._calendars = Calendars(model, until)
        self._pages = pages_of(model.units, until, len(schedule.tasks))
        shifts = cache(lambda working_time: shifts_of(working_time, until, model.units.day))
        self._workers = {worker.name: shifts(worker.working_time) for worker in model.workers}
        everyones = [self._workers[worker.name] for worker in model.workers if worker.working_time.end > 0]
        self._shop = shop_shifts(model, everyones) or self._pages
        self._unattended = {station.name for station in model.stations if station.unattended}

    def shares(
        self, task: Task, shipment: Shipment | None = None, *, under_way: bool = False
    ) -> Iterator[tuple[Place, Share]]:
        name = task.station if self._by == "station" else WHOLE_SHOP
        if task.worker is None:
            if self._by != "worker":
                shipment = shipment or Shipment(task.station, task.start, task.end)
                yield from self._shipping(name, shipment, is_sent=under_way)
            return
        attended = set()
        for turn, segments in visits(self._model, self._calendars, task) or _loading(task, task.worker, under_way):
            shifts = (self._workers.get(turn.worker) or self._pages) if self._by == "worker" else self._shop
            for shift, part in _cut(segments, shifts) or [(last_begun(shifts, segments[0].start), segments)]:
                attended.add(shift)
                yield (shift, turn.worker if self._by == "worker" else name), Share(Duty.WORK, part, turn)
        if task.station in self._unattended and self._by != "worker":
            for shift, part in _cut(task.segments, self._shop):
                if shift not in attended:
                    yield (shift, name), Share(Duty.RUNS_ALONE, part)

    def _shipping(self, name: str, shipment: Shipment, *, is_sent: bool) -> Iterator[tuple[Place, Share]]:
        """A subcontractor's own sheets go by days. On the shop's, somebody must be there to send or receive."""
        shifts, (_, send_by, due_back) = self._pages if self._by == "station" else self._shop, shipment
        if not is_sent:
            yield (last_begun(shifts, send_by), name), Share(Duty.SEND, _moment(send_by))
        yield (first_not_over(shifts, due_back), name), Share(Duty.RECEIVE, _moment(due_back))


def _moment(time: float) -> tuple[Segment, ...]:
    return (Segment(State.SETUP, time, time),)


def _loading(task: Task, worker: str, under_way: bool) -> list[Visit]:
    """Unattended work with no set-up takes none of its worker's time, but they must still be told of it."""
    return [] if under_way else [Visit(Turn(worker, _moment(task.begin)), _moment(task.begin))]


def _cut(segments: Sequence[Segment], shifts: Sequence[Shift]) -> list[tuple[Shift, tuple[Segment, ...]]]:
    parts: dict[Shift, list[Segment]] = defaultdict(list)
    for state, start, end in segments:
        for shift in touching(shifts, start, end) if end > start else ():
            parts[shift].append(Segment(state, max(start, shift.start), min(end, shift.end)))
    return [(shift, tuple(own)) for shift, own in parts.items()]
