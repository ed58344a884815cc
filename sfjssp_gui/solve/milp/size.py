"""How large a model would be, worked out without building it, and whether it is worth building."""

from __future__ import annotations

from collections import Counter
from functools import cache, reduce
from typing import NamedTuple

from sfjssp_gui.shop.model import Model

# A rough allowance for PuLP's objects and the solver's own copies.
BYTES_PER_VARIABLE, BYTES_PER_TERM = 2500, 250
# Beyond these, a short solve's time is better spent on the search.
MOST_HELPFUL_OPERATIONS, MOST_HELPFUL_VARIABLES = 30, 60_000

Workers = frozenset[int]


class Size(NamedTuple):
    variables: int
    terms: int

    @property
    def memory(self) -> int:
        return self.variables * BYTES_PER_VARIABLE + self.terms * BYTES_PER_TERM


def estimate(model: Model, formulation: str, *, plain: bool) -> Size:
    level = int(formulation[1])
    on_station, places_on, stops = Counter[int](), Counter[int](), Counter[int]()
    (places, by_operation), by_place = _workers(model), Counter[Workers]()
    for (station, workers), count in places.items():
        on_station[station] += count
        places_on[station] += count * len(workers)
        by_place[workers] += count
    for workers, count in (by_place if level < 4 else by_operation).items():
        stops.update(dict.fromkeys(workers, count))
    station_links = sum(count * places_on[station] for station, count in on_station.items())
    worker_links = sum(count**2 for count in stops.values())
    station_pairs = sum(count**2 for count in on_station.values())
    variables = worker_links + station_links * (2 if level <= 2 else 1) + station_pairs * (3 if level <= 2 else 1)
    terms = 16 * station_links + 8 * worker_links
    if plain:
        # Each worker constraint spells out every link into its operation.
        timed = on_station.total() if level == 1 else len(model.operations)
        terms += min(timed**2, worker_links) * (station_links // timed) * (2 if level <= 2 else 1)
    return Size(variables + sum(operation.mode_count for operation in model.operations), terms)


def _workers(model: Model) -> tuple[Counter[tuple[int, Workers]], Counter[Workers]]:
    """How many operations have each set of workers: at one station, and at any. Crews are shared, so few are read."""
    known: dict[int, Workers] = {}
    joined = cache(frozenset[int].union)
    places, by_operation = Counter[tuple[int, Workers]](), Counter[Workers]()
    for operation in model.operations:
        at: dict[int, Workers] = {}
        for station, _, _, _, crew in operation.options:
            if (workers := known.get(id(crew))) is None:
                workers = known[id(crew)] = joined(frozenset(operator.worker for operator in crew))
            at[station] = joined(at[station], workers) if station in at else workers
        places.update(at.items())
        by_operation[reduce(joined, set(at.values()))] += 1
    return places, by_operation


def can_help(model: Model, formulation: str, *, plain: bool) -> bool:
    is_short = len(model.operations) <= MOST_HELPFUL_OPERATIONS
    return is_short and estimate(model, formulation, plain=plain).variables <= MOST_HELPFUL_VARIABLES
