"""Weighted sums, equivalence factors and comparisons: chapters 4.1 and 5 of the thesis."""

from __future__ import annotations

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import Goals

THESIS_FACTORS = Objectives(0.7, 1.0, 0.05)
EQUAL = Objectives(1.0, 1.0, 1.0)
NAMED_FACTORS = {"auto": None, "thesis": THESIS_FACTORS}
BALANCED = "Balanced"
_LEAST_SHARE_OF_MEAN = 0.1
# Table 4.2, whose columns are energy, intensity and makespan.
PUBLISHED_WEIGHTS = tuple(
    Objectives(makespan / 100, intensity / 100, energy / 100)
    for energy, intensity, makespan in (
        *((98, 1, 1), (1, 98, 1), (1, 1, 98), (33, 33, 33)),
        *((50, 25, 25), (25, 50, 25), (25, 25, 50)),
        *((2, 49, 49), (49, 2, 49), (49, 49, 2)),
        *((24, 74, 2), (74, 24, 2), (2, 74, 24), (2, 24, 74), (24, 2, 74), (74, 2, 24)),
    )
)


def factors_meant(given: Sequence[float] | str | None, *, has_weights: bool) -> Sequence[float] | None:
    """None stands for deriving them from the shop. Weights that come without factors are used as given."""
    if given is None:
        return EQUAL if has_weights else None
    if not isinstance(given, str):
        return given
    if given not in NAMED_FACTORS:
        raise ValueError(f"The factors must be three numbers, or one of {', '.join(NAMED_FACTORS)}, not {given}.")
    return NAMED_FACTORS[given]


def equivalence_factors(points: Sequence[Objectives]) -> Objectives:
    """Brings each objective to the scale of intensity, by the mean of the points' own ratios."""

    def factor(objective: int) -> float:
        # Lateness and cost can be 0 or nearly so, and one such point would otherwise set the factor by itself.
        least = _LEAST_SHARE_OF_MEAN * fmean(abs(p[objective]) for p in points) if points else 0.0
        # Where nobody works at all, the time goal sets the scale.
        ratios = [(p.intensity or p.time) / max(abs(p[objective]), least) for p in points if least > 0]
        return (fmean(ratios) if ratios else 0.0) or 1.0

    return Objectives(factor(0), 1.0, factor(2))


def best_for(points: Sequence[Objectives], weights: Objectives, factors: Objectives = EQUAL) -> int:
    """The position of the least weighted sum. Ties go to the point that is better in what has no weight."""
    scaled = weights.scaled(factors)
    return min(range(len(points)), key=lambda i: (round(points[i].weighted(scaled), 9), points[i].weighted(factors)))


def highlights(points: Sequence[Objectives], goals: Goals) -> dict[str, int]:
    """The positions of the schedules that a planner looks at first."""
    factors = equivalence_factors(points)
    aims = {goal.best: Objectives(*(other == goal for other in goals)) for goal in goals} | {BALANCED: EQUAL}
    return {name: best_for(points, weights, factors) for name, weights in aims.items()}


class Difference(NamedTuple):
    """`percent` is None where the reference is 0."""

    absolute: float
    percent: float | None


def difference(reference: float, other: float) -> Difference:
    return Difference(other - reference, 100 * (other - reference) / abs(reference) if reference else None)
