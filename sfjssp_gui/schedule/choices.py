"""The few named schedules that stand for a whole front, the same in the window and in a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sfjssp_gui.schedule.choosing import BALANCED, EQUAL, best_for, equivalence_factors
from sfjssp_gui.schedule.front import LATENESS_TOLERANCE
from sfjssp_gui.schedule.late_orders import late_count
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.schedule.wording import OWN_LABEL
from sfjssp_gui.shop.figures import COST, ENERGY, FIGURES, INTENSITY, LATENESS, LEAD_TIME, Figure
from sfjssp_gui.shop.model import Model

MOST_CHOICES = 7
RECOMMENDED, FEWEST_LATE, PICKED = "Recommended", "Fewest late", "Your pick"
# A schedule that gains a smaller share than this is no real choice.
_LEAST_GAIN = 0.005
# The recommended schedule has at most this share more lateness than the least late.
_SPARE_LATENESS = 0.05
_FULL_NAMES = {INTENSITY: "Lightest on people", LEAD_TIME: "Shortest lead time"}


class Choice(NamedTuple):
    """`also` has the names of the other choices that this very schedule would be."""

    name: str
    schedule: Schedule
    also: tuple[str, ...] = ()

    @property
    def aim(self) -> Figure | None:
        """The figure for which it is named."""
        return next((figure for figure in FIGURES if _name(figure) == self.name), None)


def recommended(schedules: Sequence[Schedule]) -> Schedule:
    """The best balance among the least late; but after a re-plan, the one that keeps close to the earlier plan."""
    solved = [schedule for schedule in schedules if not schedule.edited] or list(schedules)
    if steady := next((schedule for schedule in solved if schedule.steady), None):
        return steady
    factors = equivalence_factors([schedule.objectives for schedule in solved])
    if solved[0].model.has_due_dates:
        most = (1 + _SPARE_LATENESS) * min(schedule.lateness for schedule in solved) + LATENESS_TOLERANCE
        solved = [schedule for schedule in solved if schedule.lateness <= most]
    return _best(solved, EQUAL, factors)


def choices(schedules: Sequence[Schedule], chosen: Schedule | None = None) -> list[Choice]:
    """The recommended one first, and each schedule once. `chosen` is among them, whether or not it has a name."""
    if not schedules:
        return []
    first = recommended(schedules)
    names: dict[Schedule, list[str]] = {first: [OWN_LABEL if first.edited else RECOMMENDED]}
    for name, schedule in _bests([schedule for schedule in schedules if not schedule.edited], first):
        names.setdefault(schedule, []).append(name)
    edits = [schedule for schedule in schedules if schedule.edited]
    if edits:
        names.setdefault(chosen if chosen in edits else edits[-1], [OWN_LABEL])
    if chosen:
        names.setdefault(chosen, [PICKED])
    offered = [Choice(name, schedule, tuple(also)) for schedule, (name, *also) in names.items()]
    while len(offered) > MOST_CHOICES:
        offered.remove(next(c for c in reversed(offered) if c.schedule is not chosen and not c.schedule.edited))
    return offered


def likely_names(schedule: Schedule) -> list[str]:
    """Of the choices that a front of this shop may come to have, in their order."""
    model = schedule.model
    fewest_late = [FEWEST_LATE] * (model.has_due_dates and not model.due_dates_first)
    aims = (figure for figure in _aims(model) if schedule.figures[figure] or figure == model.time_goal)
    return [RECOMMENDED, *fewest_late, *map(_name, aims)]


def _aims(model: Model) -> list[Figure]:
    priced = [COST] * (model.energy_goal == ENERGY and COST in model.figures)
    return [model.time_goal, *priced, model.energy_goal, INTENSITY]


def _name(figure: Figure) -> str:
    return _FULL_NAMES.get(figure, figure.best)


def _bests(solved: Sequence[Schedule], first: Schedule) -> list[tuple[str, Schedule]]:
    """None is named for what all have alike, or for a trifling gain over the first."""
    if len(solved) < 2:
        return []
    model, factors, found = first.model, equivalence_factors([schedule.objectives for schedule in solved]), []
    if model.has_due_dates and not model.due_dates_first:
        fewest = min(map(late_count, solved))
        punctual = [schedule for schedule in solved if late_count(schedule) == fewest]
        if len(punctual) < len(solved):
            found.append((FEWEST_LATE, first if first in punctual else _best(punctual, EQUAL, factors)))
    # To spare changes, a re-plan's first may be later than it need be.
    for figure in dict.fromkeys([LATENESS] * first.steady + _aims(model)):
        least = round(min(schedule.figures[figure] for schedule in solved), 6)
        tied = [schedule for schedule in solved if round(schedule.figures[figure], 6) <= least]
        if first in tied and len(tied) < len(solved):
            found.append((_name(figure), first))
        elif first not in tied and first.figures[figure] - least > _LEAST_GAIN * abs(first.figures[figure]):
            found.append((_name(figure), _best(tied, EQUAL, factors)))
    balanced = _best(solved, EQUAL, factors)
    is_named = balanced is first or any(schedule is balanced for _, schedule in found)
    return found + [(BALANCED, balanced)] * (not is_named)


def _best(schedules: Sequence[Schedule], weights: Objectives, factors: Objectives) -> Schedule:
    return schedules[best_for([schedule.objectives for schedule in schedules], weights, factors)]
