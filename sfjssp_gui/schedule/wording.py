"""Figures and proofs in a planner's words, the same on screen, on paper and in files."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sfjssp_gui.schedule.choosing import difference, highlights
from sfjssp_gui.schedule.result import OPTIMAL_GAP, Result, Run, gap_between
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.shop.figures import LATENESS, Figure, Goals, Measure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import Units, number_text

OWN_LABEL, STEADY_LABEL = "Yours", "Steadiest"
# A bound that is further below the best schedule found tells a planner nothing.
WIDEST_TELLING_GAP = 0.5
_NEARLY_ALL_PERCENT = 95
_UNPROVEN = "Keeps every rule; not proven optimal."


class Unit(NamedTuple):
    """For a column or an axis of plain numbers: a figure's value times `scale` is in this unit."""

    name: str
    scale: float


def shown_figures(schedules: Sequence[Schedule]) -> list[Figure]:
    """The goals first. What is 0 in all the schedules is left out, unless it is the time goal."""
    if not schedules:
        return []
    model = schedules[0].model
    in_order = dict.fromkeys((*model.goals, *model.figures))
    return [figure for figure in in_order if figure == model.time_goal or any(s.figures[figure] for s in schedules)]


def varying_figures(schedules: Sequence[Schedule]) -> list[Figure]:
    """Those that do not read the same in all the schedules."""

    def varies(figure: Figure) -> bool:
        values, units = [schedule.figures[figure] for schedule in schedules], schedules[0].model.units
        return value_text(figure, min(values), units) != value_text(figure, max(values), units)

    return list(filter(varies, shown_figures(schedules)))


def unit_of(figure: Figure, units: Units) -> Unit:
    if figure.measure == Measure.ENERGY:
        return Unit(units.energy_unit, units.energy_scale)
    names = {Measure.MONEY: units.currency, Measure.CARBON: "kg CO₂", Measure.POWER: units.power_unit}
    return Unit(names.get(figure.measure, units.time_unit), 1)


def column_heading(figure: Figure, units: Units) -> str:
    unit = unit_of(figure, units).name
    return f"{figure.heading} ({unit})" if unit else figure.heading


def label_of(figure: Figure, model: Model) -> str:
    """Without a word of priorities, the lateness would seem to contradict the times by which the orders are late."""
    is_weighted = figure == LATENESS and any(job.priority != 1 for job in model.jobs if job.due is not None)
    return f"{figure.label} × priority" if is_weighted else figure.label


def elapsed_text(length: float, units: Units) -> str:
    """Time on the calendar: "6 h 10", but "21 d 3 h" rather than "507 h 12"."""
    if units.start is None or length < 2 * units.day:
        return units.duration_text(length)
    days, hours = divmod(round(24 * length / units.day), 24)
    return f"{days} d {hours} h"


def amount_text(figure: Figure, amount: float, units: Units) -> str:
    """So much of a figure, such as a difference."""
    texts = {
        Measure.DURATION: units.duration_text,
        Measure.ENERGY: units.energy_text,
        Measure.MONEY: units.money_text,
        Measure.CARBON: units.carbon_text,
        Measure.POWER: units.power_text,
    }
    return texts[figure.measure](amount) if figure.measure in texts else elapsed_text(amount, units)


def value_text(figure: Figure, value: float, units: Units) -> str:
    return units.moment_text(value) if figure.measure == Measure.MOMENT else amount_text(figure, value, units)


def figure_text(schedule: Schedule, figure: Figure) -> str:
    return value_text(figure, schedule.figures[figure], schedule.model.units)


def difference_texts(reference: Schedule, other: Schedule, figures: Sequence[Figure] = ()) -> list[tuple[str, str]]:
    """For each figure, by default the goals: the difference in its unit, and in per cent."""
    texts = []
    for figure in figures or other.model.goals:
        change = difference(reference.figures[figure], other.figures[figure])
        sign = "±" if abs(change.absolute) < 1e-6 else "+" if change.absolute > 0 else "−"
        amount = amount_text(figure, round(abs(change.absolute), 6), other.model.units)
        texts.append((sign + amount, percent_text(change.percent)))
    return texts


def change_text(figure: Figure, one: Schedule, other: Schedule) -> str:
    """By how much they differ, in words that do not break apart. Empty where that is too little to tell."""
    units = one.model.units
    amount = amount_text(figure, round(abs(one.figures[figure] - other.figures[figure]), 6), units)
    if amount in (amount_text(figure, 0.0, units), "0 s"):
        return ""
    return amount.replace(" h 00", " h").replace(" d 0 h", " d").replace(" ", "\xa0")


def percent_text(percent: float | None) -> str:
    return (
        "" if percent is None else f"{percent:+.1f} %".replace("-0.0", "+0.0").replace("+0.0", "±0").replace("-", "−")
    )


def labels(schedules: Sequence[Schedule]) -> dict[int, str]:
    """Such as "Fastest, Balanced", by position. None is named for a goal in which all are alike."""
    names: dict[int, list[str]] = defaultdict(list)
    solved = [position for position, schedule in enumerate(schedules) if not schedule.edited]
    if len(solved) > 1:
        goals, points = schedules[0].model.goals, [schedules[position].objectives for position in solved]
        spreads = (max(values) - min(values) for values in zip(*points, strict=True))
        alike = {goal.best for goal, spread in zip(goals, spreads, strict=True) if spread < 1e-6}
        for name, index in highlights(points, goals).items():
            if name not in alike:
                names[solved[index]].append(name)
    for position, schedule in enumerate(schedules):
        if schedule.edited or schedule.steady:
            names[position].append(OWN_LABEL if schedule.edited else STEADY_LABEL)
    return {position: ", ".join(own) for position, own in names.items()}


def gap_text(gap: float) -> str:
    """Rounded up, since it is a promise."""
    return f"{number_text(max(1, math.ceil(gap * 1000 - 1e-9)) / 10, 1)} %"


def run_text(run: Run) -> str:
    if run.status == "feasible":
        return "no gap proven" if run.gap is None or run.gap >= 1 else f"within {gap_text(run.gap)} of optimal"
    return {"optimal": "proven optimal", "infeasible": "no schedule can exist"}.get(run.status, "no schedule found")


def mix_text(weights: Objectives, goals: Goals) -> str:
    if len(set(weights)) == 1:
        return "an even mix of the goals"
    shares = [(100 * weight / sum(weights), goal) for weight, goal in zip(weights, goals, strict=True) if weight]
    if len(shares) == 1:
        return f"the {_subject(shares[0][1])} alone"
    share, leading = max(shares, key=lambda pair: pair[0])
    if share >= _NEARLY_ALL_PERCENT:
        return f"a mix that is nearly all about the {_subject(leading)}"
    return ", ".join(f"{share:.0f}\xa0% {goal.better}" for share, goal in shares)


def _subject(goal: Figure) -> str:
    return "end of the work" if goal.measure == Measure.MOMENT else goal.label.lower()


def proof_text(schedule: Schedule, runs: Sequence[Run], widest_gap: float = WIDEST_TELLING_GAP) -> str:
    """What is proven of this very schedule, by the run whose weights suit it best."""
    proofs = []
    for run in runs:
        if run.bound is not None:
            value = schedule.objectives.weighted(run.weights.scaled(run.factors))
            proofs.append((gap_between(value, run.bound), run.weights))
    # Bounds hold among the least late schedules only.
    may_be_later = schedule.edited and schedule.lateness and schedule.model.due_dates_first
    if not proofs or may_be_later or min(proofs)[0] > widest_gap:
        return _UNPROVEN
    gap, weights = min(proofs)
    mix = mix_text(weights, schedule.model.goals)
    return (
        f"Proven optimal for {mix}." if gap <= OPTIMAL_GAP else f"Proven within {gap_text(gap)} of optimal for {mix}."
    )


def bound_texts(result: Result) -> dict[Figure, str]:
    """Such as "No plan can finish before Thu 14:00.", for the bounds that tell a planner something."""
    texts = {}
    for figure in shown_figures(result.schedules):
        bound, best = result.bounds.get(figure, 0.0), min(schedule.figures[figure] for schedule in result.schedules)
        # That the due dates cannot all be kept is news, however far off the bound is.
        is_telling = abs(bound) > 1e-5 and (figure == LATENESS or gap_between(best, bound) < WIDEST_TELLING_GAP)
        # A bound above a checked schedule proves nothing.
        if is_telling and bound <= best + OPTIMAL_GAP * abs(best):
            model = result.schedules[0].model
            text = figure.bound.replace("lateness", label_of(LATENESS, model).lower())
            texts[figure] = text.format(value_text(figure, bound, model.units))
    return texts


def assurance_text(result: Result, chosen: Schedule) -> str:
    """What is sure of the schedule, with no word of weights unless it is proven optimal."""
    goal = chosen.model.time_goal
    # That of the lateness goes with the late orders.
    bound = "" if goal == LATENESS else bound_texts(result).get(goal, "")
    proof = proof_text(chosen, result.runs, OPTIMAL_GAP)
    # "Not proven optimal" would read as a doubt about the very figure that cannot be bettered.
    if proof == _UNPROVEN and bound == goal.bound.format(figure_text(chosen, goal)):
        proof = "Keeps every rule."
    return f"{proof} {bound}".strip()


def shop_summary(model: Model) -> str:
    parts = {"job": model.jobs, "operation": model.operations, "station": model.stations, "worker": model.workers}
    return ", ".join(counted(len(items), noun) for noun, items in parts.items())
