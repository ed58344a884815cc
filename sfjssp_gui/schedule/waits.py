"""What the orders that matter wait for: a station's hours, a person to run it, or a tool."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache
from itertools import chain
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length, within, without
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Work
from sfjssp_gui.schedule.lateness import TimeAccounts, job_end, late_jobs
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.figures import END
from sfjssp_gui.shop.model import NOBODY, Job, Model
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.working_time import Span, intersect, merge

# Where nothing is late, the jobs that end in this last share of the plan are taken to set its end.
_LAST_SHARE = 0.03


class Lack(Enum):
    HOURS = auto()  # every station that could do the work is running, or is closed while the shop works
    PERSON = auto()  # a station is free, and all who can run it are busy
    SHIFT = auto()  # a station is free, and none who can run it is in, though others are
    TOOL = auto()
    CLOSED = auto()  # nobody is in at all, which is no bottleneck


class Pool(NamedTuple):
    """Stations that stand in for each other: a group, or those that can do the very same operations."""

    name: str
    stations: tuple[int, ...]


class Wait(NamedTuple):
    """`name` is the tool's, or else that of the work's pool."""

    lack: Lack
    name: str
    work: Work
    spans: list[Span]


def pools_of(model: Model) -> dict[int, Pool]:
    """By station. Outside stations have none."""
    operations: dict[int, set[int]] = defaultdict(set)
    for index, operation in enumerate(model.operations):
        for option in operation.options:
            operations[option.station].add(index)
    alike: dict[str | frozenset[int], list[int]] = defaultdict(list)
    for index, station in enumerate(model.stations):
        if not station.outside:
            alike[station.group or frozenset(operations[index] or {-1 - index})].append(index)
    pools = (
        Pool(key if isinstance(key, str) else listed((model.stations[each].name for each in own), 4), tuple(own))
        for key, own in alike.items()
    )
    return {station: pool for pool in pools for station in pool.stations}


def _crews(model: Model) -> dict[int, list[int]]:
    """By station, all who may run any of the work there."""
    distinct = {(o.station, id(o.crew)): o for operation in model.operations for o in operation.options}
    crews: dict[int, set[int]] = {station: set() for station in range(len(model.stations))}
    for option in distinct.values():
        crews[option.station].update(worker for worker, _, _ in option.crew if worker != NOBODY)
    return {station: sorted(crew) for station, crew in crews.items()}


def jobs_that_matter(schedule: Schedule) -> tuple[list[Job], str]:
    """The late jobs; or else those that set the time goal. With what to call them."""
    model = schedule.model
    if late := late_jobs(schedule):
        return [job for job in model.jobs if job.name in late], "late orders"
    if model.time_goal != END:
        return list(model.jobs), "orders"
    near_the_end = (1 - _LAST_SHARE) * schedule.makespan
    return [job for job in model.jobs if job_end(schedule, job) >= near_the_end], "the last orders"


class Waits(TimeAccounts):
    """Where the accounts say whom a job waited for, these say what the shop lacked: why nothing else would do."""

    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.schedule, self.floor, self.calendars = schedule, self._floor, self._calendars
        self.pools, self.crews = pools_of(schedule.model), _crews(schedule.model)
        self.running, self.staffed = cache(self._running), cache(self._staffed)
        self.idle = cache(self._idle)
        self.shop_hours = merge(chain.from_iterable(map(self.staffed, self.pools)))
        self._shortages = cache(self._shortages_at)

    def of_jobs(self, jobs: list[Job]) -> list[Wait]:
        """With those of the parts for which they wait. What lies before a re-plan can no longer be helped."""
        waits, since = list[Wait](), self.schedule.replanned_from
        for work, spans in self._standstills(jobs):
            left = within(spans, since, math.inf)
            for lack, name, short in self._lacks(work) if left and not work.station.outside else ():
                if length(shared := intersect(left, within(short, left[0][0], left[-1][1]))) > TOLERANCE:
                    waits.append(Wait(lack, name, work, shared))
                    if not (left := without(left, shared)):
                        break
        return waits

    def _staffed(self, station: int) -> list[Span]:
        """When it is open and somebody who can run it is in."""
        people = merge(chain.from_iterable(self.calendars.workers[worker] for worker in self.crews[station]))
        return intersect(self.calendars.stations[station], people)

    def _standstills(self, jobs: list[Job]) -> Iterator[tuple[Work, list[Span]]]:
        """Each step with the times at which it has its parts and does not run."""
        model, by_operation, seen, ahead = self._model, self._floor.by_operation, set[int](), list[int]()
        ahead += (operation for job in jobs for operation in job.operations)
        while ahead:
            if (operation := ahead.pop()) in seen:
                continue
            seen.add(operation)
            work, previous = by_operation[operation], model.job_predecessor(operation)
            before = None if previous is None else by_operation[previous]
            since = before.end if before else model.jobs[work.operation.job].release
            ahead += model.predecessors(operation)
            without_parts = chain.from_iterable(spans for _, spans in self._waits_for_parts(before, work))
            accounted = merge([*without_parts, *((stint.start, stint.end) for stint in work.stints)])
            yield work, without([(since, work.end)], accounted)

    def _lacks(self, work: Work) -> Iterator[tuple[Lack, str, list[Span]]]:
        """In order of precedence. Once it has begun, work is tied to its station."""
        name, own = self.pools[work.mode.station].name, work.mode.station
        stations = tuple(sorted({option.station for option in work.operation.options} & self.pools.keys()))
        before, after = self._shortages(stations), self._shortages((own,))

        def short_of(lack: Lack) -> list[Span]:
            return [*within(before[lack], 0.0, work.begin), *within(after[lack], work.begin, work.end)]

        yield Lack.CLOSED, name, without([(0.0, work.end)], self.shop_hours)
        yield Lack.HOURS, name, short_of(Lack.HOURS)
        yield Lack.SHIFT, name, short_of(Lack.SHIFT)
        for tool in work.operation.tools:
            yield Lack.TOOL, self._model.tools[tool].name, within(self._tool_out(tool), 0.0, work.begin)
        yield Lack.PERSON, name, short_of(Lack.PERSON)
        # Another station or person would have been free, but the plan did better without. Its own are then the cause.
        yield Lack.HOURS, name, self.running(own)
        yield Lack.PERSON, name, without([(0.0, work.end)], self.idle(work.mode.worker))

    def _shortages_at(self, stations: tuple[int, ...]) -> dict[Lack, list[Span]]:
        free, staffed, ready = list[Span](), list[Span](), list[Span]()
        for station in stations:
            unused = without(self.calendars.stations[station], self.running(station))
            free += unused
            staffed += self.staffed(station)
            ready += intersect(unused, merge(chain.from_iterable(map(self.idle, self.crews[station]))))
        free = merge(free)
        return {
            Lack.HOURS: without(self.shop_hours, free),
            Lack.SHIFT: without(free, merge(staffed)),
            Lack.PERSON: without(free, merge(ready)),
        }

    def _idle(self, worker: int) -> list[Span]:
        busy = self._worker_busy(worker) if worker in self._floor.worker_holds else []
        return without(self.calendars.workers[worker], busy)

    def _running(self, station: int) -> list[Span]:
        return merge((stint.start, stint.end) for work in self._floor.by_station[station] for stint in work.stints)
