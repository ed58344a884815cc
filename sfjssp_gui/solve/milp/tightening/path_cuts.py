"""Inequalities that a station's links form one chain in route order. They are too many to list, so they are found.

If a station runs two steps of a job, a path of links leads from the earlier to the later one. It touches no step
before the first or after the second. The same holds from the dummy start and to the dummy end. Where a relaxed
solution lets less flow through than that, its narrowest cut is a violated inequality.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations

from sfjssp_gui.solve.milp.formulation.variables import Variables
from sfjssp_gui.solve.milp.question import END, START
from sfjssp_gui.solve.milp.tightening.inequalities import Summaries

# Coefficients by variable name, whose sum is at least 0.
Cut = dict[str, float]
Capacities = dict[int, dict[int, float]]
LEAST_VIOLATION = 0.05


class PathCuts:
    def __init__(self, v: Variables, summaries: Summaries) -> None:
        self._stations = [_Station(v, summaries, station) for station in v.stations]

    def violated(self, value_of: Callable[[str], float]) -> list[Cut]:
        return [cut for station in self._stations for cut in station.violated(value_of)]


class _Station:
    def __init__(self, v: Variables, summaries: Summaries, station: int) -> None:
        self.used: str = summaries.used[station].name
        self.at = {j: summaries.at[j, station].name for j in summaries.operations_on(station)}
        self.links: dict[int, dict[int, str]] = {j: {} for j in (START, *self.at)}
        for (before, after, where), follows in summaries.next.items():
            if where == station:
                self.links[before][after] = follows.name
        self.routes = [[START, *(j for j in job.operations if j in self.at), END] for job in v.question.model.jobs]
        self.at |= {START: self.used, END: self.used}

    def violated(self, value_of: Callable[[str], float]) -> Iterator[Cut]:
        here = {operation: value_of(name) for operation, name in self.at.items()}
        capacities: Capacities = {END: {}}
        for before, links in self.links.items():
            capacities[before] = {after: value for after, name in links.items() if (value := value_of(name)) > 1e-6}
            capacities[before][END] = here[before] - sum(capacities[before].values())
        for route in self.routes:
            for first, last in combinations(range(len(route)), 2):
                source, sink = route[first], route[last]
                needed = here[source] + here[sink] - here[START] - LEAST_VIOLATION
                # A step in between that surely runs here makes this path two shorter ones.
                if needed <= 0 or any(here[step] > 0.999 for step in route[first + 1 : last]):
                    continue
                avoided = {*route[:first], *route[last + 1 :]}
                if reached := _narrow_side(capacities, source, sink, avoided, needed):
                    yield self._cut(reached, avoided, source, sink)

    def _cut(self, reached: set[int], avoided: set[int], source: int, sink: int) -> Cut:
        cut: Cut = defaultdict(float)
        cut[self.used] += 1
        cut[self.at[source]] -= 1
        cut[self.at[sink]] -= 1
        for before in reached:
            # The link to the dummy end is what the other links leave over.
            to_end = END not in avoided
            cut[self.at[before]] += to_end
            for after, name in self.links[before].items():
                cut[name] += (after not in reached and after not in avoided) - to_end
        return {name: factor for name, factor in cut.items() if factor}


def _narrow_side(capacities: Capacities, source: int, sink: int, avoided: set[int], needed: float) -> set[int]:
    """The source's side of a cut narrower than `needed`; empty if that much can flow."""
    spare = {node: dict(arcs) for node, arcs in capacities.items()}
    while needed > 0:
        came_from, queue = {source: source}, [source]
        for node in queue:
            for after, capacity in spare[node].items():
                if capacity > 1e-6 and after not in came_from and after not in avoided:
                    came_from[after] = node
                    queue.append(after)
        if sink not in came_from:
            return set(came_from)
        path, node = [], sink
        while node != source:
            path.append((came_from[node], node))
            node = came_from[node]
        amount = min(spare[before][after] for before, after in path)
        for before, after in path:
            spare[before][after] -= amount
            spare[after][before] = spare[after].get(before, 0.0) + amount
        needed -= amount
    return set()
