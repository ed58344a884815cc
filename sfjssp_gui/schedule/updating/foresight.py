"""How the work stands at a later moment if all goes as planned, in the terms of the Progress sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.checker.floor import Floor
from sfjssp_gui.schedule.schedule import HandOver, Pin, Segment, State, Task
from sfjssp_gui.schedule.updating.remainders import may_run_there, pieces_done, processing_time, remainder, still_fits
from sfjssp_gui.schedule.updating.stoppages import stopped_short
from sfjssp_gui.shop.edits.start import rounded_time
from sfjssp_gui.shop.model import Model, OperationKey, Station
from sfjssp_gui.shop.reports import FINISHED, NOT_BEGUN, Report, Reports


class Foresight:
    """The tasks need not fit the shop any more. Only the reports count their times from `now`.

    `left` is what remains of the plan. `restarts` are the stations that it left on, and that need a start-up for
    which it has no room, since Progress knows only stations that are off or at work.
    """

    def __init__(self, model: Model, before: Reports, tasks: Sequence[Task], pins: Iterable[Pin], now: float) -> None:
        self._model, self._now = model, now
        self._pinned_starts = {pin.key: pin.start for pin in pins if pin.start is not None}
        self.planned = {task.key: task for task in tasks if task.key in model.operation_index}
        self.stopped = stopped_short(model, self.planned, now)
        self.reports = {key: _aged(report, now) for key, report in before.items()}
        self.left: dict[OperationKey, Task] = {}
        self.restarts: list[str] = []
        for task in self.planned.values():
            until = self.stopped.get(task.key, now)
            if until > 0 and task.end <= until + TOLERANCE:
                self._report(task, FINISHED)
            elif task.begin < until - TOLERANCE:
                self._put_under_way(task, until)
            else:
                self.left[task.key] = task
        self._switch_idle_stations_on()
        self._note_parts_on_their_way()

    def _report(self, task: Task, report: Report) -> None:
        self.reports.pop(task.key, None)
        self.reports[task.key] = report._replace(station=task.station if may_run_there(self._model, task) else None)

    def _station(self, task: Task) -> Station | None:
        index = self._model.station_index.get(task.station)
        return None if index is None else self._model.stations[index]

    def _put_under_way(self, task: Task, until: float) -> None:
        model, station = self._model, self._station(task)
        rest = remainder(task, max(until, self._ready(task)), is_unattended=bool(station and station.unattended))
        done, time_left = pieces_done(model, task, until), rounded_time(processing_time(rest))
        self._report(task, Report(done, time_left if still_fits(model, task) else None))
        self.left[task.key] = rest

    def _ready(self, task: Task) -> float:
        """From when it could be processed, were it set up."""
        model, operation = self._model, self._model.operation(task.key)
        parts = (self.planned.get(model.operations[p].key) for p in model.predecessors(model.operation_index[task.key]))
        times = [model.jobs[operation.job].release, operation.parts_ready, self._pinned_starts.get(task.key, 0.0)]
        return min(task.start, max(times + [self._arrival(part, task) for part in parts if part]))

    def _arrival(self, part: Task, at: Task | None) -> float:
        model = self._model
        way = (model.station_index.get(task.station, -1) if task else -1 for task in (part, at))
        return part.end + model.operation(part.key).wait + model.trip(*way).part_time

    def _note_parts_on_their_way(self) -> None:
        model, followers = self._model, defaultdict[OperationKey, list[Task]](list)
        for task in self.left.values():
            for before in model.predecessors(model.operation_index[task.key]):
                followers[model.operations[before].key].append(task)
        for key in self.planned.keys() - self.left.keys():
            arrives = max(self._arrival(self.planned[key], at) for at in (None, *followers[key]))
            # Where pieces move on in lots, the next step does not wait for the last of them.
            arrives = min([arrives, *(task.start for task in followers[key])])
            if arrives > self._now + TOLERANCE:
                self.reports[key] = self.reports[key]._replace(time_left=rounded_time(arrives - self._now))

    def _switch_idle_stations_on(self) -> None:
        """A station between two steps counts as off, so its next step needs a start-up, or counts as under way."""
        used = {task.station for key, task in self.planned.items() if key not in self.left}
        for task in list(self.left.values()):
            is_next, station = task.station in used, self._station(task)
            used.discard(task.station)
            is_left_on = is_next and not (task.starts_up or self._is_at_station(task) or task.key in self.stopped)
            if not is_left_on or not station or station.outside:
                continue
            if self._has_room_for_startup(task, station):
                startup = Segment(State.STARTUP, task.begin - station.startup_time, task.begin)
                later = tuple(HandOver(position + 1, worker) for position, worker in task.hand_overs)
                self.left[task.key] = task._replace(segments=(startup, *task.segments), hand_overs=later)
            elif station.startup_time and self._may_count_as_under_way(task):
                self._put_under_way(task, self._now)
            elif station.startup_time:
                self.restarts.append(station.name)

    @cached_property
    def _floor(self) -> Floor:
        return Floor(self._model, self.planned.values())

    def _has_room_for_startup(self, task: Task, station: Station) -> bool:
        model, floor, begin = self._model, self._floor, task.begin - station.startup_time
        work = floor.by_operation.get(model.operation_index[task.key])
        if not work or begin < self._now or not self._are_tools_spare(task, begin):
            return False
        here, worker = work.mode.station, work.mode.worker
        closes = Calendars(model, task.end).available_until(here, worker, begin + TOLERANCE)
        if closes < max(task.begin - TOLERANCE, begin + 2 * TOLERANCE):
            return False
        for start, end, rank in floor.worker_holds.get(worker, ()):
            other = floor.works[rank]
            there, sooner = other.mode.station, start - model.stations[other.mode.station].startup_time
            # The other may be getting a start-up of its own.
            start = sooner if other.task.key in self.left and other.begin == start else start
            leaves, arrives = start - model.trip(here, there).worker_time, end + model.trip(there, here).worker_time
            if other is not work and leaves < task.begin - TOLERANCE and arrives > begin + TOLERANCE:
                return False
        return True

    def _may_count_as_under_way(self, task: Task) -> bool:
        """That reserves its station and its tools, so it must be due within a day, and its tools must be spare."""
        model, operation = self._model, self._model.operation(task.key)
        if model.jobs[operation.job].release > self._now or task.begin > self._now + model.units.day:
            return False
        return self._are_tools_spare(task, self._now)

    def _are_tools_spare(self, task: Task, since: float) -> bool:
        """From then until it was to take them."""
        model = self._model
        for tool in model.operation(task.key).tools:
            users = (other for key, other in self.left.items() if tool in model.operation(key).tools)
            holds = [(self._now if self._is_at_station(other) else other.begin, other.end) for other in users]
            for time in (max(start, since) for start, _ in holds if start < task.begin - TOLERANCE):
                if sum(start <= time < end - TOLERANCE for start, end in holds) >= model.tools[tool].copies:
                    return since >= task.begin - TOLERANCE
        return True

    def _is_at_station(self, task: Task) -> bool:
        return bool(self.reports.get(task.key, NOT_BEGUN).station)


def _aged(report: Report, by: float) -> Report:
    """A finished step's Time left runs on the clock."""
    if not (report.is_finished and report.time_left):
        return report
    return report._replace(time_left=max(0.0, rounded_time(report.time_left - by)) or None)
