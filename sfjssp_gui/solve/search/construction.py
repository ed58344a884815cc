"""Builds plans by dispatching rules. A rule is a few numbers, so that the search can find the one that suits a shop."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.dispatching import URGENCY
from sfjssp_gui.solve.search.kernels.records import Array, Record
from sfjssp_gui.solve.search.kernels.timing.mode_choice import MODE_PRICES
from sfjssp_gui.solve.search.simulator import Simulator


class Rule(NamedTuple):
    """A modified operation due date rule (Baker and Kanet, 1983), which also prices what each mode takes."""

    urgency: float = 0.1  # how long an operation yields for each unit of its slack
    allowance: float = 1.7  # how many times its work a job is expected to take
    least_slack: float = 0.4  # as a share of that work; so among late jobs the shortest goes first
    long_first: float = 0.15
    busy: float = 0.05
    attended: float = 0.5
    paused: float = 0.04
    waiting: float = 0.5
    thrift: float = 1.0  # multiplies the prices of energy and load
    trust: float = 0.7
    view: float = 10.0  # the most operations compared for one place

    def varied(self, random: np.random.Generator, spread: float) -> Rule:
        is_changed = random.random(len(self)) < 0.4
        values = np.array(self) * np.exp(spread * is_changed * random.standard_normal(len(self)))
        rule = Rule(*values.tolist())
        return rule._replace(
            thrift=min(30.0, rule.thrift), trust=min(1.0, rule.trust), view=min(40.0, max(1.0, rule.view))
        )


class Dispatcher:
    """For one set of weights."""

    def __init__(self, simulator: Simulator, weights: Objectives) -> None:
        self._simulator, self._encoding, self._weights = simulator, simulator.encoding, weights

    def first_plan(self, rule: Rule) -> tuple[Array, Record]:
        plan, past = np.zeros(self._encoding.size, records.STEP), self._encoding.past_steps
        plan[: len(past)] = past
        return plan, self.complete(plan, len(past), rule)

    def complete(self, plan: Array, first: int, rule: Rule, *, kept: int = 0) -> Record:
        """Fills the plan from the position `first` on. The floor holds its first `kept` steps already."""
        urgencies = self.urgencies(rule)
        return self._simulator.dispatch(plan, first, urgencies, self.prices(rule), int(rule.view), kept=kept)

    def prices(self, rule: Rule) -> Array:
        prices, encoding, weights = np.zeros(1, MODE_PRICES), self._encoding, self._weights
        for name in ("busy", "attended", "paused", "waiting", "trust"):
            prices[name] = getattr(rule, name)
        # A minute of one operation's work adds a share of a minute to the end or the heaviest load, but all its energy.
        per_minute = weights.time * encoding.time_leverage + weights.intensity / encoding.resources
        thrift = rule.thrift / (per_minute + 1e-9 * sum(weights))
        prices["energy"] = thrift * weights.energy + rule.thrift * encoding.power_scarcity
        prices["balance"] = thrift * weights.intensity / encoding.resources
        prices["load"] = 2 * prices["balance"]
        return prices

    def urgencies(self, rule: Rule) -> Array:
        encoding, urgencies = self._encoding, np.zeros(self._encoding.size, URGENCY)
        given, pressure, rules = encoding.problem.operations, encoding.pressure, encoding.problem.rules[0]
        urgencies["bias"] = -rule.long_first * encoding.least_time - encoding.horizon * pressure["is_first"]
        if pressure["due"].min() < math.inf:
            undated = max(pressure["due"].max(where=pressure["due"] < math.inf, initial=0), encoding.likely_end)
            urgencies["deadline"] = np.minimum(pressure["due"], undated) - rule.allowance * given["work_left"]
            urgencies["least_slack"] = rule.least_slack * pressure["effort"]
            urgencies["scale"] = rule.urgency / pressure["priority"]
        elif rules["time_goal"] == records.LEAD_TIME_GOAL:
            urgencies["bias"] += 2.5 * rule.urgency * rule.least_slack * pressure["effort"]
        else:
            urgencies["bias"] -= rule.urgency * given["work_left"]
        urgencies["bias"] -= 3 * encoding.typical_time * (encoding.problem.earlier["pinned_start"] >= 0)
        # Staying on over the breaks saves the time of a start-up.
        night = encoding.model.units.day / 2 * encoding.problem.stations["idle_power"].mean()
        if night * self.prices(rule)["energy"][0] < encoding.problem.stations["startup_time"].mean():
            urgencies["choices"] = records.STAY_ON_BEFORE | records.STAY_ON_PAUSED
        return urgencies
