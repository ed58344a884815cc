"""Finds overtime that people could really work, and in which orders wait: next to their own shift, or on a day off."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, time
from itertools import chain, pairwise

from sfjssp_gui.schedule.bottlenecks import Diagnosis
from sfjssp_gui.schedule.calendars import length, within, without
from sfjssp_gui.schedule.checker.floor import TOLERANCE
from sfjssp_gui.schedule.remedies.overtime import Overtime, Slot
from sfjssp_gui.schedule.remedies.remedy import Candidate
from sfjssp_gui.schedule.waits import Lack, Wait
from sfjssp_gui.shop.model import Station, Worker
from sfjssp_gui.shop.working_time import Span, WorkingTime, intersect

# Hours of overtime.
_STAYING_ON, _COMING_EARLY, _DAY_OFF = 4, 2, 8
# Nobody is asked for a longer day, less rest between two days, or an earlier start.
_LONGEST_DAY, _LEAST_REST, _EARLIEST_HOUR = 12, 11, 4
# Overtime is for the days ahead, not for next quarter.
_MOST_DAYS = 28


class OvertimeFinder:
    def __init__(self, diagnosis: Diagnosis) -> None:
        self._accounts, self._waits = diagnosis.accounts, diagnosis.waits
        self._schedule = schedule = diagnosis.accounts.schedule
        self._model, self._units = schedule.model, schedule.model.units
        self._hour = self._units.day / 24
        self._until = min(schedule.makespan, schedule.replanned_from + _MOST_DAYS * self._units.day)

    def candidates(self) -> Iterator[Candidate]:
        """For each pool of stations at which work waits, and for all of them together."""
        if self._units.start is None:
            return
        by_place: dict[str, list[Wait]] = defaultdict(list)
        for wait in self._waits:
            if wait.lack in (Lack.CLOSED, Lack.SHIFT, Lack.HOURS):
                by_place[wait.name].append(wait)
        places = [*by_place.values(), [*chain(*by_place.values())]]
        for slot, (workers, stations) in self._slots().items():
            # Where only one pool gains, all of them together come to the same.
            yield from dict.fromkeys(
                each for waits in places for each in self._candidate(slot, workers, stations, waits)
            )

    def _candidate(self, slot: Slot, workers: set[int], stations: set[int], waits: list[Wait]) -> Iterator[Candidate]:
        """`workers` and `stations` are those whom the slot suits. Each station gets one person at most."""
        accounts, model, spans = self._accounts, self._model, slot.spans(self._units)
        queues: dict[int, float] = defaultdict(float)
        hands: dict[tuple[int, int], float] = defaultdict(float)
        for wait in waits:
            if wait.spans[0][0] < spans[-1][1] and wait.spans[-1][1] > spans[0][0]:
                station = wait.work.mode.station
                waited = length(without(intersect(wait.spans, spans), accounts.running(station)))
                queues[station] += waited
                hands[station, wait.work.mode.worker] += waited
        people, opened, served = list[int](), list[int](), list[int]()
        for station in sorted((s for s in queues if queues[s] > TOLERANCE), key=lambda s: -queues[s]):
            crew = accounts.crews[station]
            is_open = not without(spans, accounts.calendars.stations[station])
            is_staffed = any(not without(spans, accounts.calendars.workers[worker]) for worker in crew)
            free = [worker for worker in crew if worker in workers and worker not in people]
            can_open = station in stations or not (is_staffed or _is_away(model.stations[station], spans))
            if (is_open and is_staffed) or not (is_open or can_open) or not (is_staffed or free):
                continue
            if not is_staffed:
                # Without hand-over, only who began an operation can go on with it.
                people.append(max(free, key=lambda worker: hands[station, worker]))
            opened += [station] * (not is_open)
            served.append(station)
        if served:
            names = tuple(model.workers[worker].name for worker in sorted(people))
            places = (tuple(model.stations[station].name for station in sorted(each)) for each in (opened, served))
            yield Candidate(Overtime(slot, names, *places), sum(queues[station] for station in served))

    def _slots(self) -> dict[Slot, tuple[set[int], set[int]]]:
        """Each with the workers and the stations whose own hours it suits."""
        slots: dict[Slot, tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
        known: dict[WorkingTime, list[Slot]] = {}
        everyone: tuple[Sequence[Worker | Station], ...] = self._model.workers, self._model.stations
        for kind, resources in enumerate(everyone):
            for index, resource in enumerate(resources):
                if resource.working_time not in known:
                    known[resource.working_time] = self._slots_of(resource)
                for slot in known[resource.working_time]:
                    slots[slot][kind].add(index)
        return slots

    def _slots_of(self, resource: Worker | Station) -> list[Slot]:
        """A shift that is shorter than the shop's day is short every day, so its slots also come as a series."""
        units, slots, series = self._units, list[Slot](), defaultdict[tuple[time, float], list[date]](list)
        for start, end in self._extensions(resource.working_time):
            is_ahead = self._schedule.replanned_from <= start < self._until
            if is_ahead and end - start >= self._hour and not _is_away(resource, [(start, end)]):
                moment, hours = units.to_minute(start), round((end - start) / self._hour, 6)
                slots.append(Slot((moment.date(),), moment.time(), hours))
                if length(within(self._accounts.shop_hours, start, end)) > (end - start) / 2:
                    series[moment.time(), hours].append(moment.date())
        return slots + [Slot(tuple(days), *clock) for clock, days in series.items() if len(days) > 1]

    def _extensions(self, working_time: WorkingTime) -> Iterator[Span]:
        """Staying on, coming early, and the usual start on each day off."""
        units, hour, working_days = self._units, self._hour, list[Span]()
        for start, end, _ in working_time.repeated(self._until + 7 * units.day):
            if working_days and start < working_days[-1][1] + _LEAST_REST * hour:
                start, end = working_days[-1][0], max(end, working_days.pop()[1])
            working_days.append((start, end))
        for (start, end), (next_start, next_end) in pairwise(working_days):
            spare = next_start - end - _LEAST_REST * hour
            yield end, end + min(spare, _LONGEST_DAY * hour - (end - start), _STAYING_ON * hour)
            early = next_start - min(spare, _LONGEST_DAY * hour - (next_end - next_start), _COMING_EARLY * hour)
            if units.to_minute(early).hour >= _EARLIEST_HOUR:
                yield early, next_start
            while (start := start + units.day) + (_DAY_OFF + _LEAST_REST) * hour <= next_start:
                if start >= end + _LEAST_REST * hour:
                    yield start, start + _DAY_OFF * hour


def _is_away(resource: Worker | Station, spans: list[Span]) -> bool:
    return any(within(spans, start, end) for start, end, _ in resource.working_time.absences)
