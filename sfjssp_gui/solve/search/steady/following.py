"""Dispatches by the earlier plan: its starts say what is urgent, and leaving its modes has a price."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.simulator import Simulator

# In typical times of an operation; more slack than this makes it yield no further.
_MOST_SLACK = 20


class Loyalty(NamedTuple):
    """How closely the earlier plan is followed. The prices are in typical times of an operation."""

    other_mode: float = 0.15
    other_station: float = 0.1
    order: float = 0.6  # how long an operation yields for each unit by which it is ahead of its earlier start
    slack: float = 0.1  # the share of its slack by which that start counts as later
    newcomers: float = 0.6  # a new operation counts as planned at this share of its latest start

    def varied(self, random: np.random.Generator) -> Loyalty:
        is_changed = random.random(len(self)) < 0.4
        loyalty = Loyalty(*(np.array(self) * np.exp(0.5 * is_changed * random.standard_normal(len(self)))).tolist())
        return loyalty._replace(order=min(1.0, loyalty.order))


class FollowingDispatcher(Dispatcher):
    def __init__(self, simulator: Simulator, weights: Objectives) -> None:
        super().__init__(simulator, weights)
        self.loyalty = Loyalty()

    def prices(self, rule: Rule) -> Array:
        prices = super().prices(rule)
        for name in ("other_mode", "other_station"):
            prices[name] = getattr(self.loyalty, name) * self._encoding.typical_time
        return prices

    def urgencies(self, rule: Rule) -> Array:
        encoding, loyalty, urgencies = self._encoding, self.loyalty, super().urgencies(rule)
        earlier, now = encoding.problem.earlier, encoding.instance.now
        latest = urgencies["deadline"]
        slack = np.clip(latest - earlier["start"], 0, _MOST_SLACK * encoding.typical_time)
        planned, new = earlier["start"] + loyalty.slack * slack, now + loyalty.newcomers * (latest - now)
        urgencies["deadline"] = np.where(earlier["end"] > 0, planned, new)
        urgencies["scale"], urgencies["least_slack"] = loyalty.order, -encoding.horizon / 2
        return urgencies
