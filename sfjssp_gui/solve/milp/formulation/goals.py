"""The three time goals: each as an expression, and what the horizon and dominance need to know of it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import pulp

from sfjssp_gui.shop import figures
from sfjssp_gui.shop.model import Job, Model
from sfjssp_gui.solve.milp.formulation.variables import Expression, Variables, total


class TimeGoal(NamedTuple):
    # Adds the variables and constraints that it needs.
    expression: Callable[[Variables], Expression]
    # The most that it grows when every job ends one time unit later.
    cost_of_delay: Callable[[Model], float]
    # When a job ends at the latest, in a schedule with no more of the goal than this.
    latest_end: Callable[[Model, Job, float], float]


def lateness(v: Variables) -> Expression:
    terms = []
    for index, job in enumerate(v.question.model.jobs):
        if job.due is not None:
            terms.append((late := v.continuous("late", index), job.priority))
            v.problem.addConstraint(late >= v.job_end[index] - job.due, f"lateness_{index}")
    return total(terms)


def lead_time(v: Variables) -> Expression:
    """It has a variable of its own because solvers differ in how they read a constant in the objective."""
    jobs, mean = v.question.model.jobs, v.continuous("lead")
    releases = sum(max(0.0, job.release) for job in jobs)
    v.problem.addConstraint(len(jobs) * mean >= pulp.lpSum(v.job_end) - releases, "lead_time")
    return mean


TIME_GOALS = {
    figures.END: TimeGoal(lambda v: v.makespan, lambda model: 1.0, lambda model, job, most: most),
    figures.LATENESS: TimeGoal(
        lateness,
        lambda model: sum(job.priority for job in model.jobs if job.due is not None),
        lambda model, job, most: job.due + most / job.priority if job.due is not None and job.priority else math.inf,
    ),
    figures.LEAD_TIME: TimeGoal(
        lead_time, lambda model: 1.0, lambda model, job, most: max(0.0, job.release) + most * len(model.jobs)
    ),
}
