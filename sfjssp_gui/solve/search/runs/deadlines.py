"""Limits within which a section can be changed without delaying the rest of its plan."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.solve.search.kernels.records import EPSILON, Array
from sfjssp_gui.solve.search.runs.section import Section
from sfjssp_gui.solve.search.simulator import Simulator


def protect_the_rest(simulator: Simulator, section: Section, plan: Array, penalty: float, makespan: float) -> None:
    """The floor holds the whole plan. Set-ups, tools and shared workers can still clash, so the caller must check."""
    problem, prices, times = simulator.problem, section.prices, simulator.floor.times
    given, beyond = problem.operations, plan["operation"][section.terms["end"] :]
    needed_at = np.full(len(times), math.inf)
    needed_at[beyond] = times["start"][beyond]
    deadlines = needed_at[given["job_after"]]
    for user in beyond[given["needs"][beyond] < given["needed_by"][beyond]]:
        parts = problem.lists[given["needs"][user] : given["needed_by"][user]]
        deadlines[parts] = np.minimum(deadlines[parts], needed_at[user])
    deadlines = np.minimum(deadlines - problem.trips["part_time"].max(), makespan) - given["wait"]
    prices.ends["deadline"], prices.ends["penalty"] = np.maximum(deadlines, times["end"][:-1]) + EPSILON, penalty

    timed, later = plan[: section.terms["end"]], problem.modes[times["mode"][beyond]]
    for own, name, frees in ((prices.stations, "station", "end"), (prices.workers, "worker", "released")):
        np.minimum.at(own["deadline"], later[name], times["begin"][beyond])
        np.maximum.at(own["deadline"], problem.modes[name][timed["mode"]], times[frees][timed["operation"]])
        own["deadline"] += EPSILON
    prices.stations["deadline"][problem.stations["outside"]] = math.inf
    section.terms["overrun"] = penalty


def protect_due_dates(simulator: Simulator, section: Section) -> None:
    """No job may become late, or later."""
    jobs, ends = simulator.problem.jobs, section.prices.ends
    last = jobs["last"]
    allowed = np.maximum(jobs["due"] - simulator.problem.operations["wait"][last], simulator.floor.times["end"][last])
    ends["deadline"][last] = np.minimum(ends["deadline"][last], allowed + EPSILON)
