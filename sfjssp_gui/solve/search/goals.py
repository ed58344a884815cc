"""What a run minimises, and how hot it runs. Every figure follows from the shop's own times and energies."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import GOAL, Array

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
    changes = Objectives(
        _typical_time(encoding) / math.sqrt(encoding.resources), 0.5 * load / encoding.resources, 0.3 * energy
    )
    return changes.weighted(weights) or sum(weights)


def _typical_time(encoding: Encoding) -> float:
    return float(encoding.least_time.mean()) + encoding.setup_time or 1.0


def make_goal(encoding: Encoding, weights: Objectives, *, collect: bool, lateness_first: bool = False) -> Array:
    """With `lateness_first`, lateness is what anneals."""
    goals, rules = np.zeros(1, GOAL), encoding.problem.rules[0]
    goal, change = goals[0], typical_change(encoding, weights)
    per_time = change / _typical_time(encoding)
    goal["makespan"], goal["intensity"], goal["energy"] = weights
    goal["lateness"] = per_time * (1 if lateness_first else _LATENESS_PRICE)
    goal["breach"], goal["moved"] = 10 * goal["lateness"], _MOVE_PRICE * change
    goal["most_makespan"] = goal["most_intensity"] = goal["most_energy"] = math.inf
    goal["guide"] = 1.0
    goal["collect"], goal["exact"] = collect, encoding.size <= EXACT_TIMING_OPERATIONS
    # Estimates know nothing of the shop-floor rules or of lateness, so there more moves are timed regardless.
    is_blind = rules["on_floor"] or lateness_first
    goal["path"] = 0.0 if rules["has_calendars"] else weights.time
    goal["unfiltered"] = 0.3 if is_blind else min(0.1, 1 / encoding.size)
    if weights.time and not is_blind:
        goal["critical_share"] = 0.5 * typical_change(encoding, Objectives(weights.time, 0, 0)) / change
    return goals


def add_ceilings(goals: Array, ceilings: Objectives, prices: Objectives) -> None:
    """Charges for going beyond the ceilings, which leads a run into hollows that no weighted sum reaches."""
    for name, ceiling, price in zip(("makespan", "intensity", "energy"), ceilings, prices, strict=True):
        goals[f"most_{name}"], goals[f"excess_{name}"] = ceiling, price
