"""Last touches to a plan: stations go off in long gaps, and work stays with the worker who began it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from sfjssp_gui.solve.search.kernels.records import EPSILON, KEEP_WORKER, RESTART, Array, Record
from sfjssp_gui.solve.search.simulator import Simulator

# A saving below this share of a plan's energy is not worth timing the plan again.
_NOTICEABLE_SAVING = 0.001
# Tidying a plan up times no more operations than this in all.
_MOST_TIDYING = 20_000

# A position in the plan, and the choice to add there.
Change = tuple[int, int]


def tidied(
    plan: Array,
    score: Record,
    changes: Sequence[Change],
    score_of: Callable[[Array], Record],
    is_tidier: Callable[[Record, Record], bool],
) -> Array:
    for position, choice in changes[: _MOST_TIDYING // len(plan)]:
        trial = plan.copy()
        trial["choices"][position] |= choice
        if is_tidier(tried := score_of(trial), score):
            plan, score = trial, tried
    return plan


def switch_offs(simulator: Simulator, plan: Array, score: Record) -> list[Change]:
    """For the plan that was just scored, the greatest saving first."""
    problem, floor, nodes = simulator.encoding.problem, simulator.floor, simulator.network.nodes
    times, delays = floor.times[plan["operation"]], np.append(nodes["delay"][: len(plan)], 0.0)
    stations, before = problem.stations[problem.modes["station"][plan["mode"]]], times["station_before"]
    gaps = times["begin"] + delays[plan["operation"]] - floor.times["end"][before] - delays[before]
    savings = np.where(times["starts_up"], 0.0, gaps * stations["idle_power"] - stations["startup_energy"])
    savings[: len(simulator.encoding.past_steps)] = 0.0
    worthwhile = np.flatnonzero(savings > _NOTICEABLE_SAVING * score["energy"]).tolist()
    return [(position, RESTART) for position in sorted(worthwhile, key=lambda each: -savings[each])]


def kept_workers(simulator: Simulator, plan: Array) -> list[Change]:
    """For the plan that was just scored. The last come first, since fewer operations wait for those."""
    positions = np.flatnonzero(simulator.floor.times["hand_overs"][plan["operation"]])[::-1]
    return [(position, KEEP_WORKER) for position in positions if position >= len(simulator.encoding.past_steps)]


def costs_nothing(score: Record, other: Record) -> bool:
    """And saves energy or a hand-over."""
    is_no_worse = all(
        score[name] <= other[name] + EPSILON for name in ("time", "intensity", "energy", "lateness", "breach")
    )
    has_fewer = score["hand_overs"] < other["hand_overs"] and score["lead_time"] <= other["lead_time"] + EPSILON
    return is_no_worse and bool(has_fewer or score["energy"] < other["energy"] - EPSILON)
