"""Non-dominated sets: of points in general, and of schedules."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray

from sfjssp_gui.schedule.schedule import Objectives, Schedule

LATENESS_TOLERANCE = 1e-5
_DIRECTIONS = np.array([w for w in product((0.01, 0.1, 0.3, 1), repeat=3) if max(w) == 1])


def rounded(points: ArrayLike) -> NDArray[np.float64]:
    """To nine digits, so that two sums of the same terms compare as equal."""
    mantissa, exponent = np.frexp(np.asarray(points, float))
    return np.ldexp(np.round(mantissa, 9), exponent)


def non_dominated(points: ArrayLike) -> NDArray[np.intp]:
    """Positions of the points that no other beats. Of equal points, the first stays."""
    distinct, first = np.unique(rounded(points), axis=0, return_index=True)
    return np.sort(first[moocore.is_nondominated(distinct)]) if len(first) else first


def non_dominated_within(points: ArrayLike, tolerance: float) -> list[int]:
    """As `non_dominated`, but values within `tolerance` of each other (0.001 is 0.1 %) count as equal."""
    values = np.asarray(points, float)
    candidates = non_dominated(values)
    shares = values[candidates] / np.maximum(abs(values.min(axis=0)), 1e-12)
    kept: list[int] = []
    # Best first: a point is then dropped only for one that itself stays.
    for index in candidates[np.argsort(shares.sum(axis=1), kind="stable")].tolist():
        if not any((values[other] <= values[index] + tolerance * abs(values[index])).all() for other in kept):
            kept.append(index)
    return sorted(kept)


def spread(points: NDArray[np.float64], count: int, weight_sets: Sequence[Objectives]) -> NDArray[np.intp]:
    """Positions of about `count` points: the best for each weight set and direction, then those farthest apart."""
    if len(points) <= count:
        return np.arange(len(points))
    relative = points / np.maximum(abs(points.min(axis=0)), 1e-12 * (1 + abs(points).max(axis=0)))
    chosen = dict.fromkeys(int((points @ np.array(weights)).argmin()) for weights in weight_sets)
    for index in (*points.argmin(axis=0).tolist(), *(relative @ _DIRECTIONS.T).argmin(axis=0).tolist()):
        if len(chosen) < count:
            chosen[index] = None
    scaled = (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-12)
    distance = np.min([np.abs(scaled - scaled[index]).sum(axis=1) for index in chosen], axis=0)
    while len(chosen) < count and distance.max() > 0:
        farthest = int(distance.argmax())
        chosen[farthest] = None
        distance = np.minimum(distance, np.abs(scaled - scaled[farthest]).sum(axis=1))
    return np.array(sorted(chosen))


def least_late(schedules: Iterable[Schedule]) -> list[Schedule]:
    """All of them, in a shop whose due dates do not come first."""
    listed = list(schedules)
    if not listed or not listed[0].model.due_dates_first:
        return listed
    least = min(schedule.lateness for schedule in listed)
    return [schedule for schedule in listed if schedule.lateness <= least + LATENESS_TOLERANCE]


def front_of(schedules: Iterable[Schedule]) -> tuple[Schedule, ...]:
    """The non-dominated among the least late, by makespan.

    Of schedules with equal goals the least late stays, then the one with the least lead time, then the first.
    """
    candidates = sorted(least_late(schedules), key=lambda s: rounded((s.lateness, s.lead_time)).tolist())
    kept = (candidates[index] for index in non_dominated([schedule.objectives for schedule in candidates]))
    return tuple(sorted(kept, key=lambda schedule: (schedule.makespan, schedule.objectives)))
