"""Inequalities of our own. Every schedule meets them; they raise the bound that a solver can prove."""

from __future__ import annotations

import pulp

from sfjssp_gui.solve.milp.formulation.thesis import Block, Constraints
from sfjssp_gui.solve.milp.formulation.variables import Variable, Variables, grouped, summed, total
from sfjssp_gui.solve.milp.question import END, START


class Summaries:
    """Binaries that sum others up. A branch on one of them decides far more than a branch on a single link."""

    def __init__(self, v: Variables) -> None:
        self.used = {station: v.binary("used", station) for station in v.stations}
        self.at = {(j, station): v.binary("at", j, station) for j in v.operations for station in v.stations_of[j]}
        self.by = {(j, worker): v.binary("by", j, worker) for j in v.operations for worker in v.workers_of[j]}
        self.next = {key: v.binary("next", *key) for key in list(v.links_between) if key[1] != END}

    def branching_order(self) -> list[list[Variable]]:
        return [list(self.used.values()), list(self.at.values()), [*self.next.values(), *self.by.values()]]

    def blocks(self) -> list[Block]:
        return [self.summaries, self.chain_ends, self.no_short_cycles, every_operation_follows, busy_times]

    def operations_on(self, station: int) -> list[int]:
        return [operation for operation, other in self.at if other == station]

    def summaries(self, v: Variables, big: float) -> Constraints:
        for (operation, station), at in self.at.items():
            yield at == v.assigned(operation, station)
        for (operation, worker), by in self.by.items():
            yield by == v.assigned(operation, None, worker)
        for key, follows in self.next.items():
            yield follows == summed(v.links_between[key])

    def chain_ends(self, v: Variables, big: float) -> Constraints:
        """A station that runs an operation is started up. No later step comes first there, and no earlier one last."""
        ancestors = v.question.ancestors
        for station, used in self.used.items():
            here = self.operations_on(station)
            first = {j: self.next[START, j, station] for j in here}
            last = {i: self.at[i, station] - pulp.lpSum(self.next.get((i, j, station), 0) for j in here) for i in here}
            yield used == summed(first)
            for operation in here:
                at = self.at[operation, station]
                yield at + pulp.lpSum(first[j] for j in here if operation in ancestors[j]) <= used
                if earlier := [i for i in here if i in ancestors[operation]]:
                    yield at + pulp.lpSum(last[i] for i in earlier) <= used

    def no_short_cycles(self, v: Variables, big: float) -> Constraints:
        for (before, after, station), follows in self.next.items():
            if (back := self.next.get((after, before, station))) is not None:
                yield follows + back <= self.at[before, station]


def every_operation_follows(v: Variables, big: float) -> Constraints:
    """(11) holds as an equality."""
    for (after, station, worker), links in v.links_into.items():
        if after != END:
            yield summed(links) >= v.assigned(after, station, worker)


def every_operation_has_its_worker(v: Variables, big: float) -> Constraints:
    """(16) and (59) hold as equalities."""
    for key, links in grouped(v.worker_link, "after", "station", "worker").items():
        if key[0] != END:
            yield summed(links) >= v.attended(*key)


def busy_times(v: Variables, big: float) -> Constraints:
    """No station and no worker is busy for longer than the makespan."""
    stations = v.question.model.stations
    for station in v.stations:
        yield v.makespan >= pulp.lpSum(v.preparation(j, station) + v.processing(j, station) for j in v.operations)
    for worker in v.workers:
        modes = (item for j in v.operations for item in v.modes_at(j, None, worker).items())
        attending = total((x, mode.time) for mode, x in modes if not stations[mode.station].unattended)
        yield v.makespan >= attending + pulp.lpSum(v.preparation(j, None, worker) for j in v.operations)
