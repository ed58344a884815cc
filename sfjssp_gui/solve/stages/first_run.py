"""What a solve offers on a computer's first run, while the search is being compiled."""

from __future__ import annotations

from sfjssp_gui.schedule.checker import ScheduleError, broken_pins
from sfjssp_gui.schedule.choosing import EQUAL, PUBLISHED_WEIGHTS
from sfjssp_gui.schedule.result import Result, Run, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds import Bounds
from sfjssp_gui.solve.fixed.fixing import instance_for
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.monitor import COMPILING, Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import with_longer_horizons
from sfjssp_gui.solve.search.plain_dispatching import dispatch_plainly
from sfjssp_gui.solve.search.simulator import Simulator


def while_compiling(model: Model, options: SolveOptions, monitor: Monitor, request: Request) -> Result:
    """Shows a plain schedule at once. The result is for a solve that is stopped before the search can begin."""
    monitor.on_progress(COMPILING, None)
    # Whoever has a plan is better served by that, and timing what it has begun takes compiled code.
    if request.known or request.replan_from is not None:
        return Result()
    if not (schedule := plain_schedule(instance_for(model, request)[0])):
        return Result()
    monitor.on_front((schedule,))
    bounds, factors, runs = Bounds(model).figures, options.factors or EQUAL, []
    least = Objectives(*(bounds[goal] for goal in model.goals))
    for weights in options.weights or PUBLISHED_WEIGHTS:
        value, bound = (figures.weighted(weights.scaled(factors)) for figures in (schedule.objectives, least))
        runs.append(Run(weights, factors, value, min(value, bound), "feasible", 0.0))
    return Result(schedules=(schedule,), runs=tuple(runs), bounds=bounds, chosen=0)


def plain_schedule(instance: Instance) -> Schedule | None:
    """None where it would break a pin or a limit, which takes a search to avoid."""
    for encoding in with_longer_horizons(instance):
        plan, score = dispatch_plainly(simulator := Simulator(encoding))
        if score["makespan"] < encoding.horizon:
            break
    if score["breach"]:
        return None
    try:
        schedule = Decoder(encoding, simulator).checked(plan)
    except ScheduleError:
        return None
    return None if broken_pins(schedule, instance.pins) else schedule
