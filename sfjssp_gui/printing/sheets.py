"""Which sheets a schedule has, and what work each lists. No drawing happens here."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.work_list import WorkItem, switches_by_operation, work_list
from sfjssp_gui.shop.model import Model, OperationKey, Worker
from sfjssp_gui.shop.units import Units, day_text

KINDS = ("shop", "station", "worker")
WHOLE_SHOP = "Whole shop"
# Stretches with one name are one shift across a break up to this long, as a share of a day.
_LONGEST_BREAK = 5 / 24
_FEWEST_TASKS_A_PAGE = 10


class Shift(NamedTuple):
    """A shift on one day; or a day or a page of time, where there are no shifts."""

    start: float
    end: float
    name: str = ""

    def date_text(self, units: Units) -> str:
        if units.start is None:
            return f"{units.duration_text(self.start)} to {units.duration_text(self.end)}"
        day = units.to_datetime(self.start)
        return f"{day_text(day)} {day.year}"

    def hours_text(self, units: Units) -> str:
        if units.start is None:
            return "Times count from the start of the plan"
        if not self.name:
            return "Whole day"
        return f"{self.name}, {'–'.join(units.moment_text(time, with_day=False) for time in self[:2])}"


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


class Sheet(NamedTuple):
    by: str
    name: str
    shift: Shift
    items: list[WorkItem]
    changed: frozenset[OperationKey]


def names_for(model: Model, by: str) -> list[str]:
    return [WHOLE_SHOP] if by == "shop" else list(model.station_index if by == "station" else model.worker_index)


def sheets_of(schedule: Schedule, selection: Selection) -> list[Sheet]:
    """In order of shift, then of name. A sheet whose work has all gone is kept among the changed ones."""
    calendar = _Calendar(schedule, selection)
    items: dict[tuple[Shift, str], list[WorkItem]] = defaultdict(list)
    for item in work_list(schedule):
        for place in calendar.places(item.task):
            items[place].append(item)
    changes = changes_between(selection.earlier, schedule.tasks) if selection.earlier else []
    places, changed = set(items), frozenset(change.key for change in changes)
    if selection.only_changed:
        places = {place for change in changes for task in change[1:] if task for place in calendar.places(task)}
        # An operation that stays also changes its sheet if the station is now to be left otherwise after it.
        told = switches_by_operation(schedule.model, selection.earlier)
        for place, listed in items.items():
            if any([s.action for s in told.get(i.task.key, ())] != [s.action for s in i.switches] for i in listed):
                places.add(place)
        places = {(shift, name) for shift, name in places if shift.end > schedule.replanned_from}
    order = {name: rank for rank, name in enumerate(names_for(schedule.model, selection.by))}
    return [
        Sheet(selection.by, name, shift, items[shift, name], changed)
        for shift, name in sorted(places, key=lambda place: (place[0], order.get(place[1], 0)))
        if name in order and (selection.names is None or name in selection.names)
        if shift.end > selection.since and shift.start < selection.until
    ]


class _Calendar:
    def __init__(self, schedule: Schedule, selection: Selection) -> None:
        model, self._by = schedule.model, selection.by
        until = max([schedule.makespan, *(task.end for task in selection.earlier)]) + TOLERANCE
        self._pages = _pages(schedule, until)
        self._shifts = {
            worker.name: _shifts_of(worker, until, model.units.day) or self._pages for worker in model.workers
        }
        self._all = sorted({shift for shifts in self._shifts.values() for shift in shifts})
        self._unattended = {station.name for station in model.stations if station.unattended}

    def places(self, task: Task) -> list[tuple[Shift, str]]:
        """A task is on its worker's shifts. One that runs unattended is also on others' station and shop sheets."""
        own = self._shifts.get(task.worker, self._pages)
        concerned = self._all if task.station in self._unattended and self._by != "worker" else own
        shifts = [shift for shift in concerned if _touches(task, shift)]
        if not shifts:
            shifts = [next((shift for shift in reversed(own) if shift.start <= task.begin + TOLERANCE), own[0])]
        name = {"shop": WHOLE_SHOP, "station": task.station, "worker": task.worker}[self._by]
        return [(shift, name) for shift in shifts]


def _touches(task: Task, shift: Shift) -> bool:
    if task.begin >= shift.end or task.end <= shift.start:
        return False
    return any(min(end, shift.end) - max(start, shift.start) > TOLERANCE for _, start, end in task.segments)


def _shifts_of(worker: Worker, until: float, day: float) -> list[Shift]:
    shifts: list[Shift] = []
    for start, end, name in sorted(worker.working_time.repeated(until + day), key=lambda s: (s.shift, s.start)):
        last, name = shifts[-1] if shifts else None, name or "Shift"
        if (
            last
            and last.name == name
            and start - last.end <= _LONGEST_BREAK * day
            and end - last.start <= day + TOLERANCE
        ):
            shifts[-1] = last._replace(end=max(end, last.end))
        else:
            shifts.append(Shift(start, end, name))
    return sorted(shifts)


def _pages(schedule: Schedule, until: float) -> list[Shift]:
    units = schedule.model.units
    first, length = 0.0, units.day / 3
    if units.start:
        first, length = units.to_time(units.start.date()), units.day
    while not units.start and len(schedule.tasks) * length < _FEWEST_TASKS_A_PAGE * until and length < until:
        length *= 3 if length < units.day else 2
    if not units.start and length >= until:
        return [Shift(0.0, until)]
    return [
        Shift(first + page * length, first + (page + 1) * length) for page in range(math.ceil((until - first) / length))
    ]
