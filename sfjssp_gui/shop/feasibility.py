"""Operations that no schedule can hold, whatever else is planned, because of working time.

Every test here is generous: an operation that passes may still not fit, but one that fails fits no schedule.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.shop.model import NOBODY, Model, OperationKey, Option
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.working_time import LONGEST_HORIZON_DAYS, Span, WorkingTime, intersect, merge

# Nearly every operation is seen to fit within these, which spares listing years of shifts.
_FIRST_DAYS = 28


class _Room(NamedTuple):
    """The working time that a station shares with some people."""

    longest: float
    total: float


class _Hands(NamedTuple):
    """Workers who keep the same hours or, with hand-over, a whole crew."""

    workers: tuple[int, ...]
    time_factor: float  # of the quickest
    room: _Room


def impossible_operations(model: Model) -> Iterator[tuple[OperationKey, str]]:
    if not model.has_working_time:
        return
    soon, ever = _Fit(model, _FIRST_DAYS), _Fit(model, LONGEST_HORIZON_DAYS)
    for index, operation in enumerate(model.operations):
        if not soon.allows(index) and not ever.allows(index):
            yield operation.key, f"Nobody can run {operation.key}: {ever.why_not(index)}."


class _Fit:
    def __init__(self, model: Model, days: int) -> None:
        self.model, self.horizon, self.is_final = model, days * model.units.day, days == LONGEST_HORIZON_DAYS
        self._hands: dict[tuple[int, int], list[_Hands]] = {}
        self._rooms: dict[tuple[WorkingTime, frozenset[WorkingTime]], _Room] = {}
        self._can_start: dict[int, bool] = {}

    def allows(self, operation: int) -> bool:
        options = self.model.operations[operation].options
        return any(self._fits(operation, option, hands) for option in options for hands in self._hands_of(option))

    def why_not(self, operation: int) -> str:
        model, options, text = self.model, self.model.operations[operation].options, self.model.units.duration_text
        meeting = [(option, hands) for option in options for hands in self._hands_of(option)[:1]]
        if not meeting:
            return self._why_never(options)
        option, hands = min(meeting, key=lambda way: way[0].time * way[1].time_factor - way[1].room.longest)
        station, time = model.stations[option.station], option.time * hands.time_factor
        people = hands.workers if model.hand_over else hands.workers[:1]
        pair = listed([station.name, *(model.workers[worker].name for worker in people if worker != NOBODY)])
        if not self._starts(option.station):
            return (
                f"the start-up takes {text(station.startup_time)}, but {pair} share at most {text(hands.room.longest)}"
            )
        if time > (total := self._processing_room(option, hands).total):
            return (
                f"it takes at least {text(time)}, but only {text(total)} of working time is left for {pair}. "
                "Check Last day on the Shifts sheet"
            )
        return (
            f"with its set-up it takes at least {text(time + min(self._preparations(operation, option, hands)))}, "
            f"but {pair} share at most {text(hands.room.longest)} without a break. "
            "Set “Pause over breaks” to yes on the Shop sheet, or split the operation"
        )

    def _why_never(self, options: Sequence[Option]) -> str:
        stations = [self.model.stations[index] for index in dict.fromkeys(option.station for option in options)]
        crews = {id(option.crew): option.crew for option in options}.values()
        workers = [self.model.workers[w] for w in sorted({o.worker for crew in crews for o in crew} - {NOBODY})]
        reason = f"it needs {listed(station.name for station in stations)}, which "
        reason += f"shares no working time with {listed(w.name for w in workers)}" if workers else "has no working time"
        ends = [*(station.working_time.end for station in stations), *(worker.working_time.end for worker in workers)]
        return reason + ". Check Last day on the Shifts sheet" * (min(ends) < math.inf)

    def _fits(self, operation: int, option: Option, hands: _Hands) -> bool:
        time, room = option.time * hands.time_factor - 1e-9, self._processing_room(option, hands)
        if time > room.total or not self._starts(option.station):
            return False
        if self.model.pause_over_breaks or self.model.stations[option.station].outside:
            return True
        spare = min(hands.room.longest + 1e-9, room.longest - time)
        return spare >= 0 and any(length <= spare for length in self._preparations(operation, option, hands))

    def _processing_room(self, option: Option, hands: _Hands) -> _Room:
        station = self.model.stations[option.station]
        return self._room(station.working_time, [NOBODY]) if station.unattended else hands.room

    def _starts(self, index: int) -> bool:
        """Whether the station is on, or anybody has the time to switch it on."""
        if index not in self._can_start:
            station = self.model.stations[index]
            rooms = (hands.room for option in self._crews_at[index].values() for hands in self._hands_of(option))
            is_ready = not station.startup_time or bool(station.under_way)
            self._can_start[index] = is_ready or any(room.longest >= station.startup_time - 1e-9 for room in rooms)
        return self._can_start[index]

    def _preparations(self, operation: int, option: Option, hands: _Hands) -> Iterator[float]:
        """The times that start-up and set-up may take. A station that runs nothing else cannot be on already."""
        model, station = self.model, self.model.stations[option.station]
        startup_time = 0.0 if station.under_way else station.startup_time
        workers = {worker if worker in self._named_workers else None: worker for worker in hands.workers}.values()
        yield from (model.setup(None, operation, option.station, worker).time + startup_time for worker in workers)
        for alike in self._users[option.station].values():
            for before in [other for other in alike[:2] if other != operation][:1]:
                yield from (model.setup(before, operation, option.station, worker).time for worker in workers)

    def _hands_of(self, option: Option) -> list[_Hands]:
        """Those who ever meet the station, the one with the longest stretch first."""
        if (key := (option.station, id(option.crew))) not in self._hands:
            model, parties = self.model, defaultdict(list)
            for operator in option.crew:
                parties[None if model.hand_over else self._hours(operator.worker)].append(operator)
            found = []
            for party in parties.values():
                workers = tuple(operator.worker for operator in party)
                room = self._room(model.stations[option.station].working_time, workers)
                found += [_Hands(workers, min(operator.time_factor for operator in party), room)] * (room.total > 0)
            self._hands[key] = sorted(found, key=lambda hands: -hands.room.longest)
        return self._hands[key]

    def _hours(self, worker: int) -> WorkingTime:
        return WorkingTime() if worker == NOBODY else self.model.workers[worker].working_time

    def _room(self, station: WorkingTime, workers: Sequence[int]) -> _Room:
        people = frozenset(map(self._hours, workers))
        if (station, people) not in self._rooms:
            self._rooms[station, people] = self._measured(station, people)
        return self._rooms[station, people]

    def _measured(self, station: WorkingTime, people: frozenset[WorkingTime]) -> _Room:
        day, everyone = self.model.units.day, (station, *people)
        periods = {round(s.period / day) for hours in everyone for s in hours.shifts or () if s.times == math.inf}
        period = min(math.lcm(*periods), LONGEST_HORIZON_DAYS) * day
        until = min(max(hours.regular_from for hours in everyone) + 2 * period, self.horizon)
        present = merge(span for hours in people for span in hours.windows(until))
        shared: list[Span] = intersect(station.windows(until), present)
        lengths = [end - start for start, end in shared]
        # What holds for a whole period of regular time holds for ever. Only the first weeks tell no such thing.
        if not shared or (until == self.horizon and not self.is_final):
            return _Room(max(lengths, default=0.0), sum(lengths))
        start, end = shared[-1]
        never_stops = end == until and start <= until - period
        return _Room(math.inf if never_stops else max(lengths), math.inf if end > until - period else sum(lengths))

    @cached_property
    def _named_workers(self) -> set[int | None]:
        return {rule.worker for rule in self.model.setup_rules.ascending}

    @cached_property
    def _crews_at(self) -> dict[int, dict[int, Option]]:
        found: dict[int, dict[int, Option]] = defaultdict(dict)
        for operation in self.model.operations:
            for option in operation.options:
                found[option.station][id(option.crew)] = option
        return found

    @cached_property
    def _users(self) -> dict[int, dict[int | str | None, list[int]]]:
        """Each station's operations, in sets that leave it set up alike."""
        named = {rule.before for rule in self.model.setup_rules.ascending}
        found: dict[int, dict[int | str | None, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, operation in enumerate(self.model.operations):
            for station in {option.station for option in operation.options}:
                found[station][index if index in named else operation.family].append(index)
        return found
