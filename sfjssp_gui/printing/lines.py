"""Deals the work out to sheets, a line for each part of an operation that falls to a reader in a shift."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from sfjssp_gui.printing.shifts import Shift, first_not_over, last_begun, pages_of, shifts_of, shop_shifts, touching
from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.instructions import switches_between, work_to_do
from sfjssp_gui.schedule.schedule import Schedule, Segment, State, Task
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.visits import Visit, visits
from sfjssp_gui.schedule.work_list import LEAVE_IDLE, Shipment, Switch, WorkItem
from sfjssp_gui.shop.model import Model, Station, Worker
from sfjssp_gui.shop.working_time import Absence

WHOLE_SHOP = "Whole shop"
Place = tuple[Shift, str]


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

    @property
    def needs_parts(self) -> bool:
        """Whoever starts the processing does, even where somebody else has set up."""
        return self.share.duty != Duty.RECEIVE and self.share.start <= self.item.task.start + TOLERANCE

    def last_moment(self, shift: Shift) -> float:
        """Of the work in the shift, which may go on without its worker."""
        return min(self.item.task.end, shift.end) if self.item.unattended else self.share.end

    def switches(self, shift: Shift) -> list[Switch]:
        """Only those that fall in the sheet's own time."""
        item, share = self
        is_found_on = item.under_way and share.start <= item.task.begin and shift.start <= 0
        told = switches_between(item.switches, -1.0 if is_found_on else share.start, self.last_moment(shift))
        return [
            switch
            for switch in told
            if shift.start - TOLERANCE <= switch.time <= shift.end + TOLERANCE
            # Over a break within the line it asks for nothing, and reads as if the work ended there.
            if switch.action != LEAVE_IDLE or not share.start < switch.time < share.end - TOLERANCE
        ]


class Stop(NamedTuple):
    """An absence that a sheet names. The reader's own are named whatever work there is."""

    who: Station | Worker
    absence: Absence
    is_own: bool


def subject_of(model: Model, by: str, name: str) -> Station | Worker | None:
    """None for the whole shop, and for somebody who has left."""
    if by == "station":
        return model.stations[model.station_index[name]]
    return model.workers[model.worker_index[name]] if by == "worker" and name in model.worker_index else None


def stops_on(model: Model, by: str, place: Place, lines: Sequence[Line]) -> list[Stop]:
    """The reader's own absences, which for the whole shop are its stations'; and those that interrupt the work."""
    shift, name = place
    subject = subject_of(model, by, name)
    owners = [subject] if subject else model.stations
    stops = [Stop(who, absence, is_own=True) for who in owners for absence in _absences(who, shift.start, shift.end)]
    for line in lines:
        station, share = model.stations[model.station_index[line.item.task.station]], line.share
        worker = share.turn and subject_of(model, "worker", share.turn.worker)
        for who, end in ((station, line.last_moment(shift)), (worker, share.end)):
            stops += (Stop(who, absence, is_own=False) for absence in _absences(who, share.start, end)) if who else ()
    return sorted(stops, key=lambda stop: stop.absence.start)


def _absences(who: Station | Worker, start: float, end: float) -> list[Absence]:
    return [each for each in who.working_time.absences if each.start < end - TOLERANCE and each.end > start + TOLERANCE]


class Dealer:
    """For the tasks of a schedule, and those of an `earlier` state of the shop."""

    def __init__(self, schedule: Schedule, by: str, earlier: Sequence[Task]) -> None:
        model = schedule.model
        self._model, self._by = model, by
        until = max([schedule.makespan, *(task.end for task in earlier)]) + TOLERANCE
        self._calendars = Calendars(model, until)
        self._pages = pages_of(model.units, until, len(schedule.tasks))
        shifts = cache(lambda working_time: shifts_of(working_time, until, model.units.day))
        self._workers = {worker.name: shifts(worker.working_time) for worker in model.workers}
        everyones = [self._workers[worker.name] for worker in model.workers if worker.working_time.end > 0]
        self._shop = shop_shifts(model, everyones) or self._pages
        self._unattended = {station.name for station in model.stations if station.unattended}

    def lines(self, tasks: Sequence[Task]) -> dict[Place, list[Line]]:
        """In order of time on each sheet. The shop must still have the tasks' operations and stations."""
        lines: dict[Place, list[Line]] = defaultdict(list)
        for item in work_to_do(self._model, tasks):
            for place, share in self.shares(item.task, item.shipment, under_way=item.under_way):
                lines[place].append(Line(item, share))
        return {place: sorted(own, key=lambda line: line.share.start) for place, own in lines.items()}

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
