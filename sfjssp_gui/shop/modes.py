"""The ways in which an operation may run, by the rules of its own row and of Times, Speeds, Skills and Progress."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.members import NO_WHOLES, spread
from sfjssp_gui.shop.model import NOBODY, Mode, OperationKey, Operator, Option
from sfjssp_gui.shop.names import ShopNames, operator_of
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.progress import Progress
from sfjssp_gui.shop.tables import BLANK, Row, Shop

_Crew = tuple[Operator, ...]
# An operation's Times rows by station, worker and speed; None matches any.
_Rules = dict[tuple[str | None, str | None, int | None], Row]


class Origin(NamedTuple):
    """The Times rows that gave a mode its time and its power; None where the usual value holds."""

    time: Row | None
    power: Row | None


class _Way(NamedTuple):
    """An option, for any quantity."""

    station: int
    speed: int
    speed_factor: float
    pace: float
    crew: _Crew
    load_time: float | None = None  # replaces the operation's Time


class _Terms(NamedTuple):
    """What the Times rows make of a way for one worker. A personal time already includes their skill."""

    time: float
    power: float | None
    is_personal: bool

    def operator(self, usual: Operator) -> Operator:
        if self.power is None and not self.is_personal:
            return usual
        power = usual.power if self.power is None else self.power
        return Operator(usual.worker, 1.0 if self.is_personal else usual.time_factor, power)


class ModeRules:
    """For a shop whose cells are readable and whose names are known. `row` is the operation's own, or its product's."""

    def __init__(self, shop: Shop, names: ShopNames) -> None:
        self.progress = Progress(shop, names)
        self._names = names
        self._station_index = {name: index for index, name in enumerate(names.stations)}
        self._worker_index = {name: index for index, name in enumerate(names.workers)}
        self._outside = {self._station_index[name] for name in names.outside_stations}
        self._times: dict[tuple[str | None, float], list[Row]] = defaultdict(list)
        for row in shop.rows(schema.TIMES):
            self._times[row["Job"], row["Step"]].append(row)
        self._crews: dict[_Crew, _Crew] = {}
        self._powered: dict[tuple[int, float], _Crew] = {}
        self._usual = {
            station: [way._replace(crew=self._shared(way.crew)) for way in ways]
            for station, ways in _usual_ways(shop, names)
        }
        self._ways: dict[tuple[object, ...], list[_Way]] = {}

    def options(self, key: OperationKey, row: Row) -> tuple[Option, ...]:
        ways, standing = self.ways(key, row), self.progress.row(key)
        if standing["Station"]:
            ways = [way for way in ways if way.station == self._station_index[standing["Station"]]]
        if (left := standing["Time left"]) is not None:
            return tuple(Option(way.station, way.speed, left, way.pace, self._alike(way.crew)) for way in ways)
        loads, usual = _loads(self.progress.pieces_left(key), row.get("Batch", 1.0)), row["Time"]
        options = []
        for station, speed, speed_factor, pace, crew, own in ways:
            time = (usual if own is None else own) * (1 if station in self._outside else loads) * speed_factor
            options.append(Option(station, speed, time, pace, crew))
        return tuple(options)

    def modes(self, key: OperationKey, row: Row) -> Iterator[tuple[Mode, Origin]]:
        """For showing one operation. A product's step has the product's name in place of a job's."""
        rules = self._rules(key)
        for option in self.options(key, row):
            for operator in option.crew:
                matching = self._matching(rules, option.station, operator.worker, option.speed)
                yield option.mode(operator), Origin(_first(matching, "Time"), _first(matching, "Power"))

    def why_none(self, key: OperationKey, row: Row) -> tuple[str, str]:
        """For an operation with no way to run: the heading of the cell to look at, and the reason."""
        rules = self._rules(key)
        stations = self._stations_of(row, rules)
        if not stations:
            return "Stations", "it lists no station"
        if not any(self._usual[station] for station in stations):
            return "Stations", f"the Skills sheet lets no worker use {listed(stations)}"
        timed = [rule for rule in rules.values() if rule["Time"] is not None]
        if row["Time"] is None and all(map(_forbids, timed)):
            return "Time", "it has no time, here or on the Times sheet"
        if any(map(_forbids, timed)):
            return "Stations", f"the Times sheet forbids every way to run it on {listed(stations)}"
        return "Time", "the Times sheet gives times only for workers or speeds that Skills does not allow"

    def ways(self, key: OperationKey, row: Row) -> list[_Way]:
        """Regardless of Progress. Operations that are alike share the list."""
        subjects = self._subjects(key)
        likeness = (row["Stations"], row["Time"] if subjects else row["Time"] is None, *subjects)
        if likeness not in self._ways:
            self._ways[likeness] = list(self._resolved(row, self._rules(key)))
        return self._ways[likeness]

    def _resolved(self, row: Row, rules: _Rules) -> Iterator[_Way]:
        own, ruled, time = self._listed(row), {station for station, _, _ in rules}, row["Time"]
        for station in self._stations_of(row, rules):
            if None in ruled or station in ruled:
                ways = (self._with_rules(way, rules, time, is_listed=station in own) for way in self._usual[station])
                yield from filter(None, ways)
            elif time is not None:
                yield from self._usual[station]

    def _with_rules(self, way: _Way, rules: _Rules, usual_time: float | None, *, is_listed: bool) -> _Way | None:
        # The workers whom no row names fare alike, so the rows are read once for all of them.
        named = {self._worker_index[name] for _, name, _ in rules if name} if way.station not in self._outside else ()
        terms = {w: self._terms(way, w, rules, usual_time, is_listed=is_listed) for w in (NOBODY, *named)}
        if not named:
            if (alike := terms[NOBODY]) is None:
                return None
            return _Way(way.station, way.speed, 1.0, way.pace, self._with_power(way.crew, alike.power), alike.time)
        timed = [
            (own.time, own.operator(operator))
            for operator in way.crew
            if (own := terms.get(operator.worker, terms[NOBODY]))
        ]
        if not timed:
            return None
        # Where the workers' times agree, the crew stays the one that other operations have.
        common = timed[0][0] if all(time == timed[0][0] for time, _ in timed) else None
        crew = (o if common is not None else Operator(o.worker, o.time_factor * time, o.power) for time, o in timed)
        return _Way(way.station, way.speed, 1.0, way.pace, self._shared(crew), 1.0 if common is None else common)

    def _terms(
        self, way: _Way, worker: int, rules: _Rules, usual_time: float | None, *, is_listed: bool
    ) -> _Terms | None:
        matching = self._matching(rules, way.station, worker, way.speed)
        with_time = [rule for rule in matching if rule["Time"] is not None]
        if any(map(_forbids, with_time)) or not (is_listed or any(rule["Station"] for rule in with_time)):
            return None
        source = with_time[0] if with_time else BLANK
        if (time := source.get("Time", usual_time)) is None:
            return None
        powered = None if way.station in self._outside else _first(matching, "Power")
        factor = 1.0 if source["Speed"] else way.speed_factor
        return _Terms(time * factor, (powered or BLANK)["Power"], is_personal=bool(source["Worker"]))

    def _subjects(self, key: OperationKey) -> list[tuple[str | None, float]]:
        """The names under which the operation has Times rows: its job's, then its product's."""
        return [name for name in (key, (self._names.route_taken.get(key.job), key.step)) if name in self._times]

    def _rules(self, key: OperationKey) -> _Rules:
        rows = [row for subject in self._subjects(key) for row in self._times[subject]]
        keys = {"Station": self._names.groups, "Worker": self._names.teams, "Speed": NO_WHOLES}
        return spread(rows, keys)

    def _matching(self, rules: _Rules, station: int, worker: int, speed: int) -> list[Row]:
        """The most exact first."""
        workers = (None,) if worker == NOBODY else (self._names.workers[worker], None)
        keys = product((self._names.stations[station], None), workers, (speed, None))
        return [rules[key] for key in keys if key in rules]

    def _listed(self, row: Row) -> set[str]:
        return {station for name in row.get("Stations", ()) for station in self._names.groups.get(name, (name,))}

    def _stations_of(self, row: Row, rules: _Rules) -> list[str]:
        named = {at for (at, _, _), rule in rules.items() if at and rule["Time"] is not None and not _forbids(rule)}
        return sorted(self._listed(row) | named, key=self._station_index.__getitem__)

    def _shared(self, operators: Iterable[Operator]) -> _Crew:
        crew = tuple(operators)
        return self._crews.setdefault(crew, crew)

    def _with_power(self, crew: _Crew, power: float | None) -> _Crew:
        if power is None:
            return crew
        if (key := (id(crew), power)) not in self._powered:
            self._powered[key] = self._shared(Operator(worker, factor, power) for worker, factor, _ in crew)
        return self._powered[key]

    def _alike(self, crew: _Crew) -> _Crew:
        return self._shared(Operator(worker, 1.0, power) for worker, _, power in crew)


def _loads(pieces: float, batch: float | str) -> float:
    if isinstance(batch, str):
        return 1
    return pieces if batch == 1 else max(1, math.ceil(round(pieces / batch, 9)))


def _first(rules: list[Row], heading: str) -> Row | None:
    return next((rule for rule in rules if rule[heading] is not None), None)


def _forbids(rule: Row) -> bool:
    return rule["Time"] == schema.NO or rule["Time"] >= schema.FORBIDDING_TIME


def _usual_ways(shop: Shop, names: ShopNames) -> Iterator[tuple[str, list[_Way]]]:
    stations = {row["Station"]: row for row in shop.rows(schema.STATIONS)}
    skills = spread(shop.rows(schema.SKILLS), {"Station": names.groups, "Worker": names.teams})
    if names.one_operator_per_station:
        skills = {(station, operator_of(station)): BLANK for station in names.stations}
    speed_rows: dict[str, dict[int, Row]] = defaultdict(dict)
    for (name, speed), row in spread(shop.rows(schema.SPEEDS), {"Station": names.groups, "Speed": NO_WHOLES}).items():
        speed_rows[name][speed] = row

    for index, name in enumerate(names.stations):
        station, speeds = stations.get(name, BLANK), speed_rows[name] or {1: BLANK}
        if name in names.outside_stations:
            factor = speeds.get(1, BLANK).get("Time factor", 1.0)
            yield name, [_Way(index, 1, factor, 0.0, (Operator(NOBODY, 1.0, 0.0),))]
            continue
        fastest = min(row.get("Time factor", 1.0) for row in speeds.values())
        own_skills = [skills.get((name, worker)) if skills else BLANK for worker in names.workers]
        ways = []
        for speed, row in sorted(speeds.items()):
            factor, power = row.get("Time factor", 1.0), row.get("Power", station.get("Power", 0.0))
            crew = tuple(
                Operator(worker, 1.0 if station["Type"] == "automatic" else skill.get("Time factor", 1.0), power)
                for worker, skill in enumerate(own_skills)
                if skill is not None and speed <= skill.get("Top speed", speed)
            )
            if crew:
                ways.append(_Way(index, speed, factor, row.get("Pace", fastest / factor), crew))
        yield name, ways
