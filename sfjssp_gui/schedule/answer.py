"""A schedule in a sentence, and what it gains and gives up against another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sfjssp_gui.schedule.choices import Choice
from sfjssp_gui.schedule.late_orders import late_count
from sfjssp_gui.schedule.lateness import job_end, late_jobs
from sfjssp_gui.schedule.orders import margin_text
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import change_text, elapsed_text, figure_text
from sfjssp_gui.shop.figures import CARBON, COST, END, ENERGY, INTENSITY, LATENESS, LEAD_TIME, Figure
from sfjssp_gui.shop.problems import counted, listed

# With less of the figure, and with more.
_PHRASES = {
    END: ("ends {} sooner", "ends {} later"),
    LATENESS: ("{} less lateness", "{} more lateness"),
    LEAD_TIME: ("lead time {} shorter", "lead time {} longer"),
    INTENSITY: ("busiest person works {} less", "busiest person works {} more"),
    ENERGY: ("uses {} less", "uses {} more"),
    COST: ("costs {} less", "costs {} more"),
    CARBON: ("emits {} less", "emits {} more"),
}


class Trade(NamedTuple):
    gains: list[str]
    losses: list[str]

    @property
    def gain_text(self) -> str:
        text = ", ".join(self.gains) or ("no gain" if self.losses else "the same figures")
        return text[0].upper() + text[1:]

    @property
    def loss_text(self) -> str:
        return f"{'but' if self.gains else 'and'} {', '.join(self.losses)}" if self.losses else ""

    @property
    def text(self) -> str:
        return ", ".join(filter(None, (self.gain_text, self.loss_text))) + "."


def verdict(schedule: Schedule) -> str:
    """ "2 of 27 orders are late." Empty in a shop with no due dates."""
    orders, late = len(schedule.model.jobs), late_count(schedule)
    if not schedule.model.has_due_dates:
        return ""
    if late in (0, orders):
        subject = {1: "The order is", 2: "Both orders are"}.get(orders, f"All {orders:,} orders are")
        is_partly_dated = any(job.due is None for job in schedule.model.jobs)
        return "No order is late." if is_partly_dated else f"{subject} {'late' if late else 'on time'}."
    return f"{late:,} of {orders:,} orders {'is' if late == 1 else 'are'} late."


def outcome(schedule: Schedule) -> str:
    """ "The work ends Tue 9 Mar 12:00 and costs 792 € in energy." """
    model = schedule.model
    parts = [f"The work ends {'' if model.units.start else 'after '}{figure_text(schedule, END)}"]
    if schedule.cost:
        parts.append(f"costs {figure_text(schedule, COST)} in energy")
    elif schedule.energy:
        parts.append(f"uses {figure_text(schedule, ENERGY)}")
    if model.energy_goal == CARBON:
        parts.append(f"emits {figure_text(schedule, CARBON)}")
    lead_time = f" An order takes {figure_text(schedule, LEAD_TIME)} on average." * (model.time_goal == LEAD_TIME)
    return f"{listed(parts)}.{lead_time}"


def late_text(schedule: Schedule, most: int) -> str:
    """ "Late: 5205 by 11 h 10 and 5209 by 3 h 03." Empty where none is."""
    overruns = [f"{job} by {elapsed_text(time, schedule.model.units)}" for job, time in late_jobs(schedule).items()]
    return f"Late: {listed(overruns, most)}." if overruns else ""


def tightest_text(schedule: Schedule) -> str:
    """Of a schedule with no order late. Empty where none has a due date."""
    spares = {job.name: job.due - job_end(schedule, job) for job in schedule.model.jobs if job.due is not None}
    if not spares:
        return ""
    name = min(spares, key=spares.__getitem__)
    return f"Tightest: {name}, {margin_text(-spares[name], schedule.model.units)}."


def merit(choice: Choice) -> str:
    """Why the recommended schedule is."""
    schedule, model = choice.schedule, choice.schedule.model
    reason = f"The best balance of {listed(_balanced(schedule))}"
    if schedule.edited:
        reason = "Made by hand"
    elif schedule.steady:
        reason = "Keeps close to the earlier plan"
    elif model.has_due_dates:
        reason = "Due dates first, then the best balance"
    return f"{reason}." + (f" Also {listed(name.lower() for name in choice.also)}." if choice.also else "")


def _balanced(schedule: Schedule) -> list[str]:
    energy = schedule.model.energy_goal
    return ["time", *[energy.noun.lower()] * bool(schedule.figures[energy]), "workload"]


def trade(schedule: Schedule, against: Schedule, aim: Figure | None = None) -> Trade:
    """In the `aim`, in late orders, in the goals, and in the cost where there is one."""
    model, more = schedule.model, late_count(schedule) - late_count(against)
    # Where as many orders are late, it is by how much that tells.
    lateness, cost = None if more else LATENESS, COST if COST in model.figures else None
    figures = (aim, lateness, model.time_goal, cost, model.energy_goal, INTENSITY)
    changes = list(_changes(schedule, against, filter(None, dict.fromkeys(figures))))
    if more:
        changes.insert(bool(aim), (more > 0, counted(abs(more), f"{'more' if more > 0 else 'fewer'} late order")))
    if against.steady and not schedule.steady and not schedule.edited:
        changes.insert(0, (True, "changes the plan more"))
    return Trade(*([text for is_worse, text in changes if is_worse == wanted] for wanted in (False, True)))


def goal_changes(schedule: Schedule, against: Schedule) -> str:
    """ "ends 2 h sooner, uses 40 kWh more". Empty where nothing differs."""
    model = schedule.model
    figures = dict.fromkeys((END, LATENESS, model.time_goal, COST, model.energy_goal, INTENSITY))
    changes = _changes(schedule, against, (figure for figure in figures if figure in model.figures))
    return ", ".join(text for _, text in changes)


def _changes(schedule: Schedule, against: Schedule, figures: Iterable[Figure]) -> Iterator[tuple[bool, str]]:
    """For each figure that differs: whether it is worse, and by how much."""
    for figure in figures:
        is_worse = schedule.figures[figure] > against.figures[figure]
        if amount := change_text(figure, against, schedule):
            yield is_worse, _PHRASES[figure][is_worse].format(amount)
