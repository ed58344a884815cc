"""Further solves that build on a result: searching near a schedule, and improving and proving it."""

from __future__ import annotations

from dataclasses import replace

from sfjssp_gui.schedule.checker import broken_pins
from sfjssp_gui.schedule.choosing import best_for
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.solve.request import Request


def request_from(result: Result, *, near: bool) -> Request:
    """Keeps the pins, the chosen schedule's past, and every schedule that keeps the pins."""
    chosen = result.chosen_schedule
    assert chosen is not None
    known = [schedule for schedule in result.schedules if not broken_pins(schedule, result.pins)]
    since = chosen.replanned_from or None
    return Request(
        pins=result.pins, earlier=chosen.tasks, replan_from=since, known=known, near=chosen if near else None
    )


def weights_suiting(schedule: Schedule, runs: tuple[Run, ...]) -> tuple[Objectives, Objectives] | None:
    """The weights and factors of the run in which the schedule comes closest to the best."""

    def regret(run: Run) -> float:
        return schedule.objectives.weighted(run.weights.scaled(run.factors)) / (run.objective or 1e-12)

    best = min((run for run in runs if run.objective is not None), key=regret, default=None)
    return (best.weights, best.factors) if best else None


def extended(result: Result, further: Result) -> Result:
    """One result of the two: the joint front, the planner's own schedules, and the better of each bound."""
    chosen = result.chosen_schedule
    if chosen is None or not further.schedules:
        return result
    front = front_of(schedule for schedule in further.schedules if not (schedule.edited or schedule.steady))
    schedules = (*front, *(schedule for schedule in result.schedules if schedule.edited or schedule.steady))
    runs = {(run.weights, run.factors): run for run in result.runs}
    for run in further.runs if further.options.weights else ():
        before = runs.get((run.weights, run.factors), run)
        runs[run.weights, run.factors] = run if (run.bound or 0) >= (before.bound or 0) else before
    points = [schedule.objectives for schedule in schedules]
    if further.options.weights:
        position = best_for(points, further.runs[0].weights, further.runs[0].factors)
    elif chosen in schedules:
        position = schedules.index(chosen)
    else:
        position = min(
            range(len(points)),
            key=lambda i: max(a / (b or 1) for a, b in zip(points[i], chosen.objectives, strict=True)),
        )
    updated = (Run.judged(run.weights, run.factors, further.schedules, run.bound, run.seconds) for run in runs.values())
    return replace(result, schedules=schedules, chosen=position, runs=tuple(updated), notices=further.notices)
