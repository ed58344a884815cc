"""For a re-plan: runs that look for a good plan close to the earlier one, whether or not others beat it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives, Task
from sfjssp_gui.schedule.updating.remainders import counted_from
from sfjssp_gui.schedule.updating.stoppages import first_stoppage
from sfjssp_gui.solve.fixed.instance import Instance, mode_of
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import STEADINESS, make_goal, rank, typical_change
from sfjssp_gui.solve.search.kernels.records import EPSILON, KEEP_TIME, Array
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.portfolio import Limit, Portfolio, Target
from sfjssp_gui.solve.search.simulator import Simulator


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
    goal["steadiness"] = STEADINESS * typical_change(search.encoding, weights)

    # Energy or load is no reason to end later than by carrying on: that trade was the planner's to make.
    carrying_on = min(starts, key=lambda entry: (entry.score["breach"], entry.score["moved"]))
    ceilings = Objectives(float(carrying_on.score["time"]), math.inf, math.inf)

    def standing(entry: Entry) -> tuple[float, ...]:
        breach, lateness, *rest = rank(goal, entry.score)
        return breach, lateness, entry.score["time"] > ceilings.time + 10 * EPSILON, *rest

    met = [*starts]

    def targets(cycle: int) -> list[Target]:
        # The best of all may be far off where only a distant plan is on time, so the repairs get their turn too.
        nearest = min(met, key=lambda entry: entry.score["moved"])
        origins = min(met, key=standing), nearest
        return [Target(weights, near=start, ceilings=ceilings, on_end=met.append) for start in origins]

    search.run(targets, limit, watch, collect=True)
    return search.scored(_held_in_place(search.encoding, min([*met, *search.archive.entries], key=standing).plan))


def _held_in_place(encoding: Encoding, plan: Array) -> Array:
    """Keeps what starts as it did from being delayed for the sake of a little idle energy."""
    simulator, held = Simulator(encoding), plan.copy()
    simulator.place(plan)
    is_unmoved = np.abs(simulator.floor.times["start"][:-1] - encoding.problem.earlier["start"]) < 10 * EPSILON
    held["choices"][is_unmoved[plan["operation"]]] |= KEEP_TIME
    return held
