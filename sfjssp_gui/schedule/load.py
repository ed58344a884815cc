"""The hours that each station, group, person, team and tool is used for, against the hours that it has."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length, within
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Work
from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.waits import Waits
from sfjssp_gui.shop.model import NOBODY
from sfjssp_gui.shop.names import operator_of
from sfjssp_gui.shop.units import day_text
from sfjssp_gui.shop.working_time import Span, intersect, merge


class Kind(StrEnum):
    GROUP = "group"
    STATION = "station"
    TOOL = "tool"
    TEAM = "team"
    WORKER = "worker"


class Period(NamedTuple):
    name: str
    start: float
    end: float


class Use(NamedTuple):
    work: Work
    spans: list[Span]


class Capacity(NamedTuple):
    """A line of the load chart. `used` and `available` have a list of spans for each member or copy."""

    kind: Kind
    name: str
    used: Sequence[Sequence[Span]]
    available: Sequence[Sequence[Span]]
    uses: Sequence[Use]
    is_member: bool = False

    def load(self, start: float, end: float) -> tuple[float, float]:
        """The time used, and the time available."""
        used, available = (sum(length(within(own, start, end)) for own in each) for each in (self.used, self.available))
        return used, available

    def work_in(self, start: float, end: float) -> list[tuple[Work, float]]:
        """In order of time, each with how much of it lies there."""
        times = ((work, length(within(spans, start, end))) for work, spans in self.uses)
        return sorted((pair for pair in times if pair[1] > TOLERANCE), key=lambda pair: pair[0].rank)


def periods(accounts: Waits, *, weekly: bool) -> list[Period]:
    """Days, or weeks from Monday, but for those in which the shop stands still. They end with the plan."""
    units, end, days = accounts.schedule.model.units, accounts.schedule.makespan, 7 if weekly else 1
    first_day = units.start and units.start.date() - timedelta(units.start.weekday() * weekly)
    origin, span, found = units.to_time(first_day or 0.0), days * units.day, []
    for number in range(max(1, math.ceil((end - origin - TOLERANCE) / span))):
        name = (
            day_text(first_day + timedelta(number * days))
            if first_day
            else f"{'Week' if weekly else 'Day'} {number + 1}"
        )
        found.append(Period(name, max(0.0, origin + number * span), min(end, origin + (number + 1) * span)))
    active = merge([*accounts.shop_hours, *(span for station in accounts.pools for span in accounts.running(station))])
    return [period for period in found if length(within(active, period.start, period.end)) > TOLERANCE]


def capacities(accounts: Waits) -> list[Capacity]:
    """Stations, then tools, then people. A group or a team stands before its members."""
    return [*_stations(accounts), *_tools(accounts), *_people(accounts)]


def _stations(accounts: Waits) -> Iterator[Capacity]:
    """A station is available while somebody who can run it is in, and while it runs on by itself."""
    stations = accounts.schedule.model.stations
    for pool in in_name_order(list(dict.fromkeys(accounts.pools.values())), attrgetter("name")):
        members = []
        for station in pool.stations:
            running = accounts.running(station)
            hours = accounts.staffed(station) if accounts.crews[station] else _open_hours(accounts, station)
            uses = [Use(work, _worked(work)) for work in accounts.floor.by_station[station]]
            members.append(Capacity(Kind.STATION, stations[station].name, [running], [merge([*hours, *running])], uses))
        is_single = [member.name for member in members] == [pool.name]
        yield from members if is_single else _with_whole(Kind.GROUP, pool.name, members)


def _open_hours(accounts: Waits, station: int) -> list[Span]:
    return intersect(accounts.calendars.stations[station], accounts.shop_hours)


def _tools(accounts: Waits) -> Iterator[Capacity]:
    """A tool is in use for as long as it is held, but nights count only where its work runs through them."""
    floor = accounts.floor
    for index, (name, copies) in enumerate(accounts.schedule.model.tools):
        holds = floor.tool_holds.get(index, [])
        hours = merge([*accounts.shop_hours, *(span for hold in holds for span in _worked(floor.works[hold.rank]))])
        uses = [Use(floor.works[rank], within(hours, start, end)) for start, end, rank in holds]
        yield Capacity(Kind.TOOL, name, [use.spans for use in uses], [hours] * copies, uses)


def _people(accounts: Waits) -> Iterator[Capacity]:
    """Who tends two stations at once is in use once."""
    uses: dict[int, list[Use]] = defaultdict(list)
    for work in accounts.floor.works:
        for worker in {stint.worker for stint in work.stints} - {NOBODY}:
            uses[worker].append(Use(work, merge((s.start, s.end) for s in work.stints if s.worker == worker)))
    # In a shop that names no workers, each would only repeat the line of its station.
    stand_ins = {operator_of(station.name) for station in accounts.schedule.model.stations}
    teams: dict[str | None, list[Capacity]] = defaultdict(list)
    for index, person in enumerate(accounts.schedule.model.workers):
        if person.name in stand_ins:
            continue
        used = merge(span for use in uses[index] for span in use.spans)
        teams[person.team].append(
            Capacity(Kind.WORKER, person.name, [used], [accounts.calendars.workers[index]], uses[index])
        )
    for team, members in teams.items():
        yield from _with_whole(Kind.TEAM, team, members) if team else members


def _with_whole(kind: Kind, name: str, members: Sequence[Capacity]) -> Iterator[Capacity]:
    used = [spans for member in members for spans in member.used]
    available = [spans for member in members for spans in member.available]
    yield Capacity(kind, name, used, available, [use for member in members for use in member.uses])
    yield from (member._replace(is_member=True) for member in members)


def _worked(work: Work) -> list[Span]:
    return merge((stint.start, stint.end) for stint in work.stints)
