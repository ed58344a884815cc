"""The variables of a formulation. The level decides their indices, and the family the dummy operations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pulp

from sfjssp_gui.shop.model import Mode
from sfjssp_gui.solve.milp.question import END, START, Question

Variable = Any
Expression = Any


class StationLink(NamedTuple):
    """`worker` runs `after`; a dummy end has none."""

    before: int
    after: int
    station: int
    worker: int | None


class WorkerLink(NamedTuple):
    """The stations are None at level 4, and for dummy operations."""

    before: int
    origin: int | None
    after: int
    station: int | None
    worker: int


def total(terms: Iterable[tuple[Variable, float]]) -> Expression:
    """Of variables, each at most once, and their coefficients."""
    return pulp.LpAffineExpression([(variable, factor) for variable, factor in terms if factor])


def grouped(variables: dict[Any, Variable], *fields: str) -> dict[Any, dict[Any, Variable]]:
    """The variables by the values of some fields of their keys."""
    groups: dict[Any, dict[Any, Variable]] = defaultdict(dict)
    for key, variable in variables.items():
        groups[tuple(getattr(key, name) for name in fields)][key] = variable
    return groups


def summed(variables: dict[Any, Variable]) -> Expression:
    return total((variable, 1) for variable in variables.values())


class Variables:
    """Names in solver files hold the thesis's letter and numbers only, never the planner's text."""

    def __init__(self, question: Question, allowed: Sequence[Sequence[Mode]], problem: pulp.LpProblem) -> None:
        self.question, self.problem, model = question, problem, question.model
        self.operations = range(len(model.operations))
        self.mode = [
            {
                mode: self.binary("x", j, *mode[:3])
                for mode in modes
                if _name("x", (j, *mode[:3])) not in question.excluded
            }
            for j, modes in enumerate(allowed)
        ]
        self.places = [sorted({mode[:2] for mode in modes}) for modes in self.mode]
        self.stations_of = [sorted({station for station, _ in places}) for places in self.places]
        self.workers_of = [sorted({worker for _, worker in places}) for places in self.places]
        self.stations = sorted(set().union(*self.stations_of))
        self.workers = sorted(set().union(*self.workers_of))

        self.station_link = {link: self.binary("w", *link) for link in self._station_links()}
        self.worker_link = {link: self.binary("u", *link) for link in self._worker_links()}
        self.setup = {link: question.setup(*link) for link in self.station_link}
        self.links_into = grouped(self.station_link, "after", "station", "worker")
        self.links_between = grouped(self.station_link, "before", "after", "station")

        gaps = dict.fromkeys(self.gap(*link[:3]) for link in self.station_link if link.after != END)
        self.idle = {gap: self.continuous("b", *gap) for gap in gaps}
        self.off = {gap: self.continuous("n", *gap) for gap in gaps}
        startups = dict.fromkeys(self.startup_key(link) for link in self.station_link if link.after != END)
        self.startup = {key: self.binary("y", *key) for key in startups}
        self.startups_into = grouped(self.startup, "after", "station", "worker")
        # At an unattended station that is on and needs no set-up, an operation is left out of its worker's chain.
        self.without_worker = {
            (j, station, worker): self.binary("a", j, station, worker)
            for j in self.operations
            for station, worker in self.places[j]
            if model.stations[station].unattended and self.links_without_setup(j, station, worker)
        }

        timed = [(j, k) for j in self.operations for k in (self.stations_of[j] if question.level == 1 else [None])]
        self.start = {key: self.continuous("s", *key) for key in timed}
        self.end = {key: self.continuous("c", *key) for key in timed}
        self.job_end = [self.continuous("cj", job) for job in range(len(model.jobs))]
        self.load = {worker: self.continuous("t", worker) for worker in self.workers}
        self.makespan, self.intensity = self.continuous("cmax"), self.continuous("intmax")

    def binary(self, letter: str, *indices: int | None) -> Variable:
        name = _name(letter, indices)
        return self.problem.add_variable(name, 0, int(name not in self.question.excluded), pulp.LpInteger)

    def continuous(self, letter: str, *indices: int | None, most: float | None = None) -> Variable:
        return self.problem.add_variable(_name(letter, indices), 0, most)

    def gap(self, before: int, after: int, station: int) -> tuple[int | None, int, int]:
        """The key of an idle or off time. From level 3 on it does not name the operation before."""
        return (before if self.question.level <= 2 else None, after, station)

    def startup_key(self, link: StationLink) -> StationLink:
        return link if self.question.level <= 2 else link._replace(before=None)  # type: ignore[arg-type]

    def links_without_setup(self, operation: int, station: int, worker: int) -> list[Variable]:
        links = self.links_into[operation, station, worker].items()
        return [variable for link, variable in links if link.before != START and not self.setup[link].time]

    def modes_at(self, operation: int, station: int | None, worker: int | None) -> dict[Mode, Variable]:
        """None stands for any."""
        modes = self.mode[operation].items()
        return {mode: x for mode, x in modes if station in (None, mode.station) and worker in (None, mode.worker)}

    def assigned(self, operation: int, station: int | None = None, worker: int | None = None) -> Expression:
        return summed(self.modes_at(operation, station, worker)) if operation >= 0 else 1

    def attended(self, operation: int, station: int | None, worker: int) -> Expression:
        """Whether the operation is in the worker's chain."""
        stations = self.stations if station is None else [station]
        alone = [
            self.without_worker[operation, k, worker] for k in stations if (operation, k, worker) in self.without_worker
        ]
        return self.assigned(operation, station, worker) - pulp.lpSum(alone)

    def processing(self, operation: int, station: int | None = None) -> Expression:
        return total((x, mode.time) for mode, x in self.modes_at(operation, station, None).items())

    def preparation(self, operation: int, station: int | None = None, worker: int | None = None) -> Expression:
        """The time of the operation's start-up and set-up."""
        terms = []
        for place in self.places[operation]:
            if station in (None, place[0]) and worker in (None, place[1]):
                startup_time = self.question.model.stations[place[0]].startup_time
                terms += [(y, startup_time) for y in self.startups_into[operation, *place].values()]
                terms += [(w, self.setup[link].time) for link, w in self.links_into[operation, *place].items()]
        return total(terms)

    def start_of(self, operation: int, station: int | None = None) -> Expression:
        return self._time(self.start, operation, station)

    def end_of(self, operation: int, station: int | None = None) -> Expression:
        """A dummy start ends at 0: (6), (39)."""
        return 0 if operation == START else self._time(self.end, operation, station)

    def ready_after(self, operation: int) -> Expression:
        """When its Wait is over."""
        return self.end_of(operation) + self.question.model.operations[operation].wait

    def _time(self, times: dict[Any, Variable], operation: int, station: int | None) -> Expression:
        if self.question.level > 1:
            return times[operation, None]
        return pulp.lpSum(times[operation, k] for k in (self.stations_of[operation] if station is None else [station]))

    def may_follow(self, before: int, after: int) -> bool:
        return before != after and (self.question.plain or after not in self.question.ancestors[before])

    def _station_links(self) -> Iterable[StationLink]:
        for station in self.stations:
            here = [j for j in self.operations if station in self.stations_of[j]]
            for before in (START, *here):
                for after in here:
                    if self.may_follow(before, after):
                        yield from (StationLink(before, after, k, w) for k, w in self.places[after] if k == station)
                if self.question.has_flow:
                    yield StationLink(before, END, station, None)

    def _worker_links(self) -> Iterable[WorkerLink]:
        for worker in self.workers:
            stops: dict[tuple[int, int | None], None] = {
                (j, station if self.question.level < 4 else None): None
                for j in self.operations
                for station, other in self.places[j]
                if other == worker
            }
            for before, origin in ((START, None), *stops):
                for after, station in stops:
                    if self.may_follow(before, after):
                        yield WorkerLink(before, origin, after, station, worker)
                if self.question.has_flow:
                    yield WorkerLink(before, origin, END, None, worker)


def _name(letter: str, indices: Iterable[int | None]) -> str:
    dummies = {START: "S", END: "E"}
    return "_".join([letter, *(dummies.get(index, str(index)) for index in indices if index is not None)])
