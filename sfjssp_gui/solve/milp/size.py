"""How large a model would be, worked out without building it, and whether it is worth building."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from sfjssp_gui.shop.model import Model

# A rough allowance for PuLP's objects and the solver's own copies.
BYTES_PER_VARIABLE, BYTES_PER_TERM = 2500, 250
# Beyond these, a short solve's time is better spent on the search.
MOST_HELPFUL_OPERATIONS, MOST_HELPFUL_VARIABLES = 30, 60_000


class Size(NamedTuple):
    variables: int
    terms: int

    @property
    def memory(self) -> int:
        return self.variables * BYTES_PER_VARIABLE + self.terms * BYTES_PER_TERM


def estimate(model: Model, formulation: str, *, plain: bool) -> Size:
    level = int(formulation[1])
    places = [{mode[:2] for mode in operation.modes} for operation in model.operations]
    on_station = Counter(station for own in places for station in {station for station, _ in own})
    places_on = Counter(station for own in places for station, _ in own)
    stops = Counter(w for own in places for w in ([w for _, w in own] if level < 4 else {w for _, w in own}))
    station_links = sum(count * places_on[station] for station, count in on_station.items())
    worker_links = sum(count**2 for count in stops.values())
    station_pairs = sum(count**2 for count in on_station.values())
    variables = worker_links + station_links * (2 if level <= 2 else 1) + station_pairs * (3 if level <= 2 else 1)
    terms = 16 * station_links + 8 * worker_links
    if plain:
        # Each worker constraint spells out every link into its operation.
        timed = on_station.total() if level == 1 else len(places)
        terms += min(timed**2, worker_links) * (station_links // timed) * (2 if level <= 2 else 1)
    return Size(variables + sum(len(operation.modes) for operation in model.operations), terms)


def can_help(model: Model, formulation: str, *, plain: bool) -> bool:
    is_short = len(model.operations) <= MOST_HELPFUL_OPERATIONS
    return is_short and estimate(model, formulation, plain=plain).variables <= MOST_HELPFUL_VARIABLES
