"""For a re-plan: runs that look for a good plan close to the earlier one, whether or not others beat it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives, Task
from sfjssp_gui.schedule.updating.remainders import counted_from
from sfjssp_gui.schedule.updating.stoppages import first_stoppage
from sfjssp_gui.shop.figures import END, LATENESS, LEAD_TIME
from sfjssp_gui.solve.fixed.instance import Instance, mode_of
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import STEADINESS, make_goal, rank
from sfjssp_gui.solve.search.kernels.records import EPSILON, KEEP_TIME, Array, Record
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.portfolio import Limit, Portfolio, Target
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.search.steady.following import FollowingDispatcher
from sfjssp_gui.solve.search.steady.goal import make_steady
from sfjssp_gui.solve.search.steady.repair import Repair
from sfjssp_gui.solve.search.tidying import switch_offs, tidied

# What the repair leaves of the limit, at least.
_LEFT_AFTER_REPAIR = 0.4
# From day to day, the share of the time goal that steadiness may cost.
_SPARE_TIME = {END: 0.1, LATENESS: 0.25, LEAD_TIME: 0.1}
# In typical changes: what a switch-off must save for each operation that it moves.
_STEADINESS_OF_SWITCHING = 0.02


def repaired_plans(encoding: Encoding) -> Iterator[Array]:
    """The earlier plan for the shop as it now is: with its times or closed up, and with new work last or first."""
    earlier = encoding.instance.earlier
    held = {task.key for task in earlier if encoding.has_floor_rules}
    for kept in (held, set()) if earlier else ():
        for first in (False, True):
            yield plan_like(encoding, earlier, keep_times=kept, newcomers_first=first)
    if set(later := _held_up(encoding.instance)) != set(earlier):
        yield plan_like(encoding, later, keep_times=held)


def _held_up(instance: Instance) -> list[Task]:
    """About when each earlier task can run now. In that order, a worker does other work while a station is down."""
    model, tasks = instance.model, list[Task]()
    late_ends, station_free = dict[int, float](), dict[str, float]()
    for task in sorted(instance.earlier, key=lambda task: task.start):
        operation = model.operation_index.get(task.key)
        fix = instance.fixes.get(operation) if operation is not None else None
        if operation is not None and not (fix and (fix.task or fix.mode != mode_of(model, task))):
            stoppage = first_stoppage(model, task)
            times = [late_ends.get(before, 0.0) for before in model.predecessors(operation)]
            times += station_free.get(task.station, 0.0), stoppage.absence.end if stoppage else 0.0
            if (delay := max(times) - task.begin) > 0:
                task = counted_from(-delay, task)
                late_ends[operation] = task.end
                station_free[task.station] = task.end if task.worker else 0.0
        tasks.append(task)
    return tasks


def steadiest(
    search: Portfolio, starts: Sequence[Entry], weights: Objectives, limit: Limit, watch: Callable[[], bool]
) -> Entry:
    """`starts` are the earlier plan, repaired in various ways."""
    goal = make_goal(search.encoding, weights, collect=False)
    make_steady(goal, search.encoding, STEADINESS)

    ceilings = Objectives(_most_time(search, starts), math.inf, math.inf)

    def standing(entry: Entry) -> tuple[float, ...]:
        breach, lateness, *rest = rank(goal, entry.score)
        return breach, lateness, max(0.0, entry.score["time"] - ceilings.time - 10 * EPSILON), *rest

    repaired = _repaired(search, weights, lambda: watch() or limit.share_left < _LEFT_AFTER_REPAIR)
    search.add([repaired])
    met = [*starts, repaired]

    def targets(cycle: int) -> list[Target]:
        # The best of all may be far off where only a distant plan is on time, so the repairs get their turn too.
        target = Target(weights, ceilings=ceilings, on_end=met.append)
        nearest = min(met, key=lambda entry: (entry.score["moved"], standing(entry)))
        other = nearest if cycle % 2 or standing(nearest) < standing(repaired) else repaired
        return [target._replace(near=min(met, key=standing)), target._replace(near=other, rebuilds=True)]

    search.run(targets, limit, watch, collect=True)
    best = min([*met, *search.archive.entries], key=standing)
    held = search.scored(_held_in_place(search.encoding, best.plan))
    return _switched_off(search, held if standing(held)[:3] <= standing(best)[:3] else best, weights)


def _most_time(search: Portfolio, starts: Sequence[Entry]) -> float:
    """Energy or load is no reason to end later than by carrying on: that trade was the planner's to make.

    Nor is steadiness a reason to do much worse than both the earlier plan did and the best one does.
    """
    carrying_on = float(min(starts, key=lambda entry: (entry.score["breach"], entry.score["moved"])).score["time"])
    problem, goal = search.encoding.problem, search.encoding.model.time_goal
    if search.encoding.instance.now:
        return carrying_on
    jobs = problem.jobs[problem.earlier["end"][problem.jobs["last"]] > 0]
    ends = problem.earlier["end"][jobs["last"]] + problem.operations["wait"][jobs["last"]]
    earlier = {
        END: ends.max(initial=0.0),
        LATENESS: jobs["priority"] @ np.maximum(0.0, ends - jobs["due"]),
        LEAD_TIME: (ends - jobs["release"]).sum() / max(1, len(jobs)),
    }
    return min(carrying_on, (1 + _SPARE_TIME[goal]) * float(max(earlier[goal], search.archive.scores["time"].min())))


def _repaired(search: Portfolio, weights: Objectives, stopped: Callable[[], bool]) -> Entry:
    encoding = search.encoding
    plan = plan_like(encoding, encoding.instance.earlier, keep_times=encoding.model.operation_index)
    steps = Repair(simulator := Simulator(encoding), plan).steps(stopped)
    plan[: len(steps)] = steps
    FollowingDispatcher(simulator, weights).complete(plan, len(steps), Rule())
    return search.scored(plan)


def _switched_off(search: Portfolio, entry: Entry, weights: Objectives) -> Entry:
    """Steadiness is no reason to leave an oven on through a gap that the changes have opened."""

    def pays(score: Record, other: Record) -> bool:
        is_no_later = all(score[name] <= other[name] + EPSILON for name in ("time", "lateness"))
        return is_no_later and rank(goal, score) < rank(goal, other)

    if not entry.score["moved"]:
        return entry
    simulator, goal = Simulator(search.encoding), make_goal(search.encoding, weights, collect=False)
    make_steady(goal, search.encoding, _STEADINESS_OF_SWITCHING)
    goal["reluctance"] = 0.0
    score = simulator.score(entry.plan)
    plan = tidied(entry.plan, score, switch_offs(simulator, entry.plan, score), simulator.score, pays)
    return entry if plan is entry.plan else search.scored(plan)


def _held_in_place(encoding: Encoding, plan: Array) -> Array:
    """Keeps what starts as it did from being delayed for the sake of a little idle energy."""
    simulator, held = Simulator(encoding), plan.copy()
    simulator.place(plan)
    is_unmoved = np.abs(simulator.floor.times["start"][:-1] - encoding.problem.earlier["start"]) < 10 * EPSILON
    held["choices"][is_unmoved[plan["operation"]]] |= KEEP_TIME
    return held
