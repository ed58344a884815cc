"""Which runs the search makes, cycle after cycle."""

from __future__ import annotations

import numpy as np

from sfjssp_gui.schedule.choosing import PUBLISHED_WEIGHTS
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.archive import Archive
from sfjssp_gui.solve.search.portfolio import Target

# The three extremes and the middle go first and get most of the time; the others can start from their results.
LEADING = PUBLISHED_WEIGHTS[3], PUBLISHED_WEIGHTS[2], PUBLISHED_WEIGHTS[0], PUBLISHED_WEIGHTS[1]
LEADING_SHARE = 4.0


def front_targets(cycle: int, archive: Archive, factors: Objectives, random: np.random.Generator) -> list[Target]:
    """The published weight sets; then, in turn with them, weights in between and the front's hollows."""
    if cycle % 3 == 0:
        weight_sets = dict.fromkeys((*LEADING, *PUBLISHED_WEIGHTS))
        return [
            Target(weights.scaled(factors), LEADING_SHARE if weights in LEADING else 1.0) for weights in weight_sets
        ]
    targets = [Target(_any_weights(random).scaled(factors)) for _ in range(12)]
    for index in random.integers(len(archive.entries), size=4):
        targets.append(_target_beside(archive.points[index], archive, factors, random))
    return targets


def targets_near(point: Objectives, archive: Archive, factors: Objectives, random: np.random.Generator) -> list[Target]:
    return [_target_beside(np.array(point), archive, factors, random) for _ in range(6)]


def _any_weights(random: np.random.Generator) -> Objectives:
    return Objectives(*(0.005 + random.dirichlet((0.6, 0.6, 0.6))).tolist())


def _target_beside(point: np.ndarray, archive: Archive, factors: Objectives, random: np.random.Generator) -> Target:
    """Improves one objective from the plan nearest the point, while the others may worsen only a little."""
    weights = np.full(3, 0.05)
    weights[random.integers(3)] = 1.0
    nearest = archive.entries[int((np.abs(archive.points - point) @ np.array(factors)).argmin())]
    ceilings = Objectives(*(point + np.abs(point) * random.uniform(0, 0.04, 3)).tolist())
    return Target(Objectives(*weights.tolist()).scaled(factors), near=nearest, ceilings=ceilings)
