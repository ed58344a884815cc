"""A search with its first plan, and a horizon long enough to hold it."""

from __future__ import annotations

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.search.encoding.encoding import with_longer_horizons
from sfjssp_gui.solve.search.portfolio import Portfolio

# A front holds about this many operations in all, which bounds the time to check it and the size of its file.
FRONT_OPERATIONS = 30_000
FEWEST_SCHEDULES, MOST_SCHEDULES = 24, 400


def start_search(instance: Instance, seed: int, threads: int) -> Portfolio:
    capacity = min(MOST_SCHEDULES, max(FEWEST_SCHEDULES, FRONT_OPERATIONS // len(instance.model.operations)))
    for encoding in with_longer_horizons(instance):
        search = Portfolio(encoding, capacity, seed, threads)
        search.construct(Objectives(1, 0, 0))
        if search.archive.scores["makespan"][0] < encoding.horizon / 2:
            break
    return search
