"""What the rest of a plan would pay for the time of the stations, workers and jobs in a section."""

from __future__ import annotations

import numpy as np

from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.records import Array, Record
from sfjssp_gui.solve.search.runs.section import Section
from sfjssp_gui.solve.search.simulator import Simulator


def price_the_rest(simulator: Simulator, section: Section, plan: Array, goal: Record) -> float:
    """The floor holds the whole plan. Returns about what a unit of work costs."""
    encoding, prices, terms = simulator.encoding, section.prices, section.terms
    given, times = encoding.problem.operations, simulator.floor.times[:-1]
    inside, is_beyond = plan["operation"][terms["first"] : terms["end"]], np.zeros(len(plan) + 1, bool)
    is_beyond[plan["operation"][terms["end"] :]] = True
    jobs, reached = encoding.problem.jobs, times["end"][inside].max()
    rates = _job_rates(simulator, goal) * is_beyond[jobs["last"]]
    # Delay dies out before it reaches a job that comes much later.
    work_rate = (
        2
        * float(rates[jobs["release"] < reached + (reached - times["begin"][inside].min()) * 3].sum())
        / encoding.resources
    )
    work_rate += 0.05 * _rate_of_one_job(simulator, goal)
    prices.workers["rate"][:-1], prices.stations["rate"] = (
        1 * work_rate,
        0.2 * work_rate,
    )
    prices.workers["load"] = goal["intensity"] * shares_of_the_heaviest(simulator)
    prices.ends["rate"] = 0.1 * rates[given["job"]] * is_beyond[given["job_after"]]

    # Work costs more the later it is done, so that a gap costs as much as work of its length.
    edges = np.quantile(times["begin"][inside], 0.1), np.quantile(times["end"][inside], 0.9)
    begins, ends = map(encoding.working_time_until, edges)
    terms["origin"], terms["slope"] = begins, 1 / max(encoding.typical_time, ends - begins)
    return work_rate


def _rate_of_one_job(simulator: Simulator, goal: Record) -> float:
    problem = simulator.problem
    lateness = goal["lateness"] * problem.rules["lateness_first"][0] * problem.jobs["priority"].mean()
    return float(lateness + goal["time"] * simulator.encoding.time_leverage * 0.2)


def _job_rates(simulator: Simulator, goal: Record) -> Array:
    """What it costs for each job to end a unit later. A job that is nearly late, or nearly last, counts in part."""
    problem, blur = simulator.problem, 2 * simulator.encoding.typical_time
    jobs, rules = problem.jobs, problem.rules[0]
    ends = simulator.floor.times["end"][jobs["last"]]
    lateness = jobs["priority"] * (1 + np.tanh((ends - jobs["due"]) / blur / 2)) / 2
    if rules["time_goal"] == records.END_GOAL:
        time = _softmax(ends / blur)
    else:
        time = lateness if rules["time_goal"] == records.LATENESS_GOAL else np.full(len(jobs), 1 / len(jobs))
    return goal["time"] * time + goal["lateness"] * rules["lateness_first"] * lateness


def shares_of_the_heaviest(simulator: Simulator) -> Array:
    loads = simulator.floor.loads
    return _softmax(loads / (0.05 * loads.max() or 1.0))


def _softmax(values: Array) -> Array:
    weights = np.exp(values - values.max())
    return weights / weights.sum()
