"""Looks for a sooner end, or a cheaper rush, by letting the planned work change its order, stations and workers."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, repeat

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import make_goal
from sfjssp_gui.solve.search.kernels.dispatching import URGENCY
from sfjssp_gui.solve.search.kernels.records import END_GOAL, SCORE, Array
from sfjssp_gui.solve.search.runs.floor import FloorRun
from sfjssp_gui.solve.search.simulator import Simulator

# A minute sooner for a rush order is worth so many minutes of lateness for a usual one.
RUSH_WEIGHT = 300
# How much an operation yields for each minute that it was planned later, and gains for its job's overrun.
_FOLLOWING, _SQUEAK = 0.3, 0.3
_SOONEST = Objectives(1, 0, 0)
_MOST_WORK, _WORK_PER_OPERATION = 5e6, 30_000
# As shares of a typical operation's time: the gain for which a planned step may move, and the temperatures.
_MOVE_PRICE, _HOTTEST, _COLDEST = 0.01, 0.3, 0.005


def with_deadlines(encoding: Encoding, deadlines: Sequence[float], *, rush_end: float = math.inf) -> Encoding:
    """The same shop with other goals: first the deadlines, and then the end of the next job, which is the new order.

    A wait that outlasts any plan makes that end the makespan, which the search knows how to bring down.
    """
    aimed, problem, order = copy.copy(encoding), encoding.problem, len(deadlines)
    jobs, operations, rules = problem.jobs.copy(), problem.operations.copy(), problem.rules.copy()
    rules["time_goal"], rules["lateness_first"] = END_GOAL, True
    operations["wait"][jobs["last"][order]] = wait = encoding.horizon + operations["wait"].max()
    # Even an order whose lateness does not count is not to become late.
    jobs["priority"] = np.maximum(jobs["priority"] / (jobs["priority"].mean() or 1.0), 0.1)
    jobs["due"][: order + 1] = *deadlines, rush_end + wait
    jobs["priority"][order] = RUSH_WEIGHT if rush_end < math.inf else 1.0
    aimed.problem = problem._replace(jobs=jobs, operations=operations, rules=rules)
    return aimed


def dispatched(encoding: Encoding, rushed: Array, new: Sequence[int]) -> Iterator[Array]:
    """Plans without end, in which the new operations go first and the others more or less in their planned order.

    A job that missed its deadline in one is more urgent in the next: squeaky wheel optimisation.
    """
    simulator, problem, first = Simulator(encoding), encoding.problem, len(encoding.past_steps)
    prices, jobs = Dispatcher(simulator, _SOONEST).prices(Rule()), problem.jobs
    simulator.place(rushed)
    urgencies, starts = np.zeros(encoding.size, URGENCY), problem.earlier["start"].copy()
    starts[new] = simulator.floor.times["start"][new]
    urgencies["bias"] = _FOLLOWING * starts - encoding.horizon * encoding.pressure["is_first"]
    urgencies["bias"] -= 3 * encoding.typical_time * (problem.earlier["pinned_start"] >= 0)
    urgencies["bias"][new] -= 10 * encoding.typical_time
    # The work up to the new order's last step may stay as it is, which keeps that order's very end.
    rush_ends = int(np.flatnonzero(np.isin(rushed["operation"], new))[-1]) + 1
    for kept in chain([first, rush_ends], repeat(first)):
        simulator.dispatch(plan := rushed.copy(), kept, urgencies, prices, int(Rule().view))
        ends = simulator.floor.times["end"][jobs["last"]] + problem.operations["wait"][jobs["last"]]
        squeaks = np.sqrt(np.maximum(0.0, ends - jobs["due"]) * jobs["priority"] * encoding.typical_time)
        urgencies["bias"] -= _SQUEAK * squeaks[problem.operations["job"]] * (kept == first)
        yield plan


def annealed(encoding: Encoding, plan: Array, seconds: float, stopped: Callable[[], bool]) -> Array:
    """For an encoding `with_deadlines`."""
    if seconds <= 0 or stopped():
        return plan
    goal, typical = make_goal(encoding, _SOONEST, collect=False), encoding.typical_time
    goal["lateness"], goal["breach"], goal["moved"], goal["steadiness"] = 3, 100, 0, _MOVE_PRICE * typical
    start, work = Entry(plan, Simulator(encoding).place(plan)), min(_MOST_WORK, _WORK_PER_OPERATION * len(plan))
    heat = _HOTTEST * typical, _COLDEST * typical
    run = FloorRun(encoding, goal, start, *heat, work=work, seconds=seconds, seed=1, known=np.zeros(0, SCORE))
    return run.run(stopped)[0].plan
