"""What a choice among schedules is worth, in one sentence."""

from __future__ import annotations

from collections.abc import Sequence

from sfjssp_gui.schedule.choosing import highlights
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import change_text
from sfjssp_gui.shop.figures import CARBON, COST, END, ENERGY, LATENESS, LEAD_TIME, Figure

# With less of the figure, with more, and with the same.
_PHRASES = {
    ENERGY: ("Uses {} less than", "Uses {} more than", "Uses as much energy as"),
    COST: ("Costs {} less than", "Costs {} more than", "Costs the same as"),
    CARBON: ("Emits {} less than", "Emits {} more than", "Emits as much as"),
    END: ("ends {} sooner", "ends {} later", "ends at the same time"),
    LATENESS: ("has {} less lateness", "has {} more lateness", "is no later"),
    LEAD_TIME: ("takes {} less for each job", "takes {} more for each job", "is as quick"),
}


def worth_text(chosen: Schedule, schedules: Sequence[Schedule]) -> str:
    """ "Costs 62 € less than the fastest plan, and ends 3 h later." The fastest is set against the cheapest.

    Empty where there is nothing to compare.
    """
    model, solved = chosen.model, [schedule for schedule in schedules if not schedule.edited]
    if not solved or not any(schedule.energy for schedule in solved):
        return ""
    best = highlights([schedule.objectives for schedule in solved], model.goals)
    saved = COST if model.energy_goal == ENERGY and COST in model.figures else model.energy_goal
    for goal in (model.time_goal, model.energy_goal):
        if (other := solved[best[goal.best]]) is not chosen:
            energy, time = (_phrase(figure, chosen, other) for figure in (saved, model.time_goal))
            return f"{energy} the {goal.best.lower()} plan, and {time}."
    return ""


def _phrase(figure: Figure, chosen: Schedule, other: Schedule) -> str:
    less, more, same = _PHRASES[figure]
    amount = change_text(figure, chosen, other)
    return (less if chosen.figures[figure] < other.figures[figure] else more).format(amount) if amount else same
