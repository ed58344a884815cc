"""Operations that a breakdown or an absence catches under way, and what can be done about each.

Every remedy is a correction of Progress, a pin, or both, so the engines need no rule for it. A step under way holds
its station, but its worker only from when it goes on: that is why waiting for a repair frees the worker.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.schedule import Pin, Task
from sfjssp_gui.schedule.updating.remainders import processing_time
from sfjssp_gui.schedule.updating.stoppages import Stoppage, first_stoppage
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop.model import NOBODY, Mode, OperationKey, Worker
from sfjssp_gui.shop.reports import NOT_BEGUN, Report
from sfjssp_gui.shop.units import number_text

# How long after an absence working time is looked for.
_DAYS_AHEAD = 60
_MOST_OF_A_KIND = 4


class Remedy(NamedTuple):
    """`end` counts from the present Start. It is an estimate: other work under way comes first, and nothing else."""

    text: str
    end: float
    report: Report
    pin: Pin | None


class Caught(NamedTuple):
    """The remedies are waiting, then hand-overs, then moves to another station."""

    key: OperationKey
    story: str
    remedies: list[Remedy]


def caught_operations(update: Update) -> list[Caught]:
    """Those that are under way at the update's moment, and that an absence keeps from going on as planned."""
    reports, found = update.reports(), []
    under_way = {key: task for key, task in update.foresight.left.items() if reports.get(key, NOT_BEGUN).is_under_way}
    for key, task in under_way.items():
        stoppage = first_stoppage(update.model, task, update.now)
        is_at_once = stoppage and stoppage.absence.start <= max(update.now, task.begin) + TOLERANCE
        if stoppage and reports[key].station == task.station and is_at_once:
            others = [other for other in under_way.values() if other is not task]
            found.append(_Remedies(update, task, reports[key], stoppage, others).caught())
    return found


def apply_remedy(update: Update, key: OperationKey, remedy: Remedy) -> None:
    update.correct(key, remedy.report)
    if remedy.pin:
        update.new_pins[key] = remedy.pin


def _soonest(remedies: Iterable[Remedy]) -> list[Remedy]:
    return sorted((remedy for remedy in remedies if remedy.end < math.inf), key=lambda r: r.end)[:_MOST_OF_A_KIND]


class _Remedies:
    def __init__(self, update: Update, task: Task, report: Report, stoppage: Stoppage, others: list[Task]) -> None:
        self._model = model = update.model
        self._now, self._task, self._report, self._stoppage = update.now, task, report, stoppage
        self._operation, self._station = model.operation(task.key), model.station_index[task.station]
        self._horizon = stoppage.absence.end + _DAYS_AHEAD * model.units.day + processing_time(task)
        self._calendars = Calendars(model, self._horizon)
        self._update, self._others = update, others
        self._quantity = update.quantity(task.key)

    def caught(self) -> Caught:
        task, (_, who, absence) = self._task, self._stoppage
        reason = f" ({absence.reason})" * bool(absence.reason)
        story = (
            f"{who.name} is {'away' if isinstance(who, Worker) else 'down'} until "
            f"{self._model.units.due_text(absence.end)}{reason}. On {task.station}, {task.key} has "
            f"{math.floor(self._report.done)} of {number_text(self._quantity)} done."
        )
        return Caught(task.key, story, [self._wait(), *_soonest(self._hand_overs()), *_soonest(self._moves())])

    def _wait(self) -> Remedy:
        who = self._stoppage.who
        if not isinstance(who, Worker):
            end = min(map(self._end_here, self._modes_here()), default=math.inf)
            free = f"; {self._task.worker} is free meanwhile" * bool(self._task.worker)
            return Remedy(f"Wait for {who.name}{free}", end, self._report, None)
        own = next((mode for mode in self._modes_here() if self._model.worker_name(mode.worker) == who.name), None)
        end = self._end_here(own) if own else math.inf
        return Remedy(f"Wait for {who.name}", end, self._report, self._pin(own) if own else None)

    def _hand_overs(self) -> Iterator[Remedy]:
        who = self._stoppage.who
        for mode in self._modes_here() if isinstance(who, Worker) else ():
            if (name := self._model.worker_name(mode.worker)) != who.name:
                yield Remedy(f"Hand over to {name}", self._end_here(mode), self._report, self._pin(mode))

    def _moves(self) -> Iterator[Remedy]:
        """The piece in hand is begun again there, after a set-up."""
        model, done = self._model, float(math.floor(self._report.done))
        left = self._quantity - done
        what = f"the remaining {number_text(left)} pieces" if left > 1 else "the last piece" if done else "it"
        # A later step of the job that has a station already would keep it while it waits for this one.
        barred = {self._task.station, *(other.station for other in self._others if other.job == self._task.job)}
        modes: dict[str, list[Mode]] = defaultdict(list)
        for option in self._update.options(self._task.key, done):
            modes[model.stations[option.station].name] += map(option.mode, option.crew)
        for station in (station for station in modes if station not in barred):
            mode = min(
                modes[station], key=lambda m: (self._end_at(m), model.worker_name(m.worker) != self._task.worker)
            )
            worker = f", with {model.worker_name(mode.worker)}" * (mode.worker != NOBODY)
            yield Remedy(f"Move {what} to {station}{worker}", self._end_at(mode), Report(done), self._pin(mode))

    def _modes_here(self) -> Iterable[Mode]:
        """Each worker's at the speed nearest to the present one."""
        here = (mode for mode in self._operation.modes if mode.station == self._station)
        return {m.worker: m for m in sorted(here, key=lambda m: -abs(m.speed - self._task.speed))}.values()

    def _end_here(self, mode: Mode) -> float:
        time_left = self._report.time_left
        return self._end(mode, processing_time(self._task) if time_left is None else time_left)

    def _end_at(self, mode: Mode) -> float:
        setup = self._model.usual_setup(self._model.operation_index[self._task.key], mode.station)
        return self._end(mode, setup.time + mode.time)

    def _end(self, mode: Mode, time: float) -> float:
        since = max([self._now, *(other.end for other in self._others if self._is_in_the_way(other, mode))])
        for start, end in self._calendars.shared(mode.station, mode.worker, since, self._horizon):
            if time <= end - start:
                return start + time
            time -= end - start
        return math.inf

    def _is_in_the_way(self, other: Task, mode: Mode) -> bool:
        model, station = self._model, self._model.station_index[other.station]
        has_the_worker = other.worker == model.worker_name(mode.worker) and not model.stations[station].unattended
        return other.worker is not None and (station == mode.station or has_the_worker)

    def _pin(self, mode: Mode) -> Pin:
        model = self._model
        return Pin(*self._task.key, model.stations[mode.station].name, model.worker_name(mode.worker), mode.speed)
