"""What a run minimises, and how hot it runs. Every figure follows from the shop's own times and energies."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import END, LATENESS, LEAD_TIME
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE
from sfjssp_gui.solve.search.kernels.records import GOAL, Array, Record

# Up to this size, every plan that may be kept gets its best start times; larger ones get a quick estimate.
EXACT_TIMING_OPERATIONS = 30

# More lateness is all but forbidden: a minute of it costs this many minutes of moved work.
_LATENESS_PRICE = 30
# Moving an operation away from the earlier plan costs this share of a typical change.
_MOVE_PRICE = 0.02
# The same, in a run that looks for the steadiest plan.
STEADINESS = 2.0


def typical_change(encoding: Encoding, weights: Objectives) -> float:
    """About what moving one operation does to the weighted sum. Temperatures are shares of it."""
    load = float(encoding.least_load.mean()) + encoding.setup_time
    energy = float(encoding.least_energy.mean()) + encoding.setup_energy
    jobs, rules = encoding.problem.jobs, encoding.problem.rules[0]
    energy += float(rules["peak_price"] * rules["least_peak"]) / encoding.size
    reach = {END: 1 / math.sqrt(encoding.resources), LATENESS: jobs["priority"].mean(), LEAD_TIME: 1 / len(jobs)}
    time = encoding.typical_time * float(reach[encoding.model.time_goal])
    return Objectives(time, 0.5 * load / encoding.resources, 0.3 * energy).weighted(weights) or sum(weights)


def make_goal(encoding: Encoding, weights: Objectives, *, collect: bool, lateness_first: bool = False) -> Array:
    """With `lateness_first`, lateness is what anneals."""
    goals = np.zeros(1, GOAL)
    goal, change = goals[0], typical_change(encoding, weights)
    per_time = change / encoding.typical_time * (1 if lateness_first else _LATENESS_PRICE)
    goal["time"], goal["intensity"], goal["energy"] = weights
    goal["lateness"] = per_time / (encoding.problem.jobs["priority"].mean() or 1.0)
    goal["breach"], goal["moved"] = 10 * per_time, _MOVE_PRICE * change * encoding.instance.is_replan
    goal["most_time"] = goal["most_intensity"] = goal["most_energy"] = goal["latest_end"] = math.inf
    goal["collect"], goal["exact"] = collect, encoding.size <= EXACT_TIMING_OPERATIONS
    return goals


def weights_of(goals: Array) -> Objectives:
    return Objectives(*(float(goals[name][0]) for name in Objectives._fields))


def add_ceilings(goals: Array, ceilings: Objectives, prices: Objectives) -> None:
    """Charges for going beyond the ceilings, which leads a run into hollows that no weighted sum reaches."""
    for name, ceiling, price in zip(Objectives._fields, ceilings, prices, strict=True):
        goals[f"most_{name}"], goals[f"excess_{name}"] = ceiling, price


def time_price(weights: Objectives) -> float:
    """What a unit of the time goal is worth in energy."""
    return weights.time / weights.energy if weights.energy else NO_PRICE


def rank(goals: Array, score: Record) -> tuple[float, ...]:
    """Pins come first, then due dates, then the goal."""
    goal = goals[0]
    value = goal["steadiness"] * score["moved"] + sum(
        goal[name] * score[name] + goal[f"excess_{name}"] * max(0.0, score[name] - goal[f"most_{name}"])
        for name in Objectives._fields
    )
    breach = score["breach"] + max(0.0, score["open_end"] - goal["latest_end"])
    lateness = score["lateness"] * (1 + goal["reluctance"] * score["moved"])
    return tuple(round(each, 6) for each in (breach, lateness, value, score["lead_time"]))
