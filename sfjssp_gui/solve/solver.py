"""The one entry point: a model and options in, a result out."""

from __future__ import annotations

import os
import time
from dataclasses import replace

from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.fixing import instance_for
from sfjssp_gui.solve.fixed.pins import live_pins
from sfjssp_gui.solve.milp import refusals, size
from sfjssp_gui.solve.milp.question import formulation_for
from sfjssp_gui.solve.milp.solvers.runner import require
from sfjssp_gui.solve.monitor import SEARCH_ALONE, Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search import warm_up
from sfjssp_gui.solve.stages.first_run import while_compiling
from sfjssp_gui.solve.stages.pipeline import Pipeline


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(
    model: Model,
    options: SolveOptions | None = None,
    monitor: Monitor | None = None,
    request: Request | None = None,
    *,
    begun: float | None = None,
) -> Result:
    """The time limit counts from `begun`, a time.monotonic(). Raises SolveError where the solve cannot run as asked."""
    begun = begun or time.monotonic()
    options, monitor, request = options or SolveOptions(), monitor or Monitor(), request or Request()
    notices = list[str]()
    settled = _settle_engines(model, options, request, notices)
    was_compiled = warm_up.is_compiled()
    meanwhile = Result() if was_compiled else while_compiling(model, options, monitor, request)
    if not warm_up.ensure_loaded(lambda: monitor.stopped):
        return replace(meanwhile, options=options, pins=tuple(request.pins), notices=tuple(notices))
    instance, notices[:0] = instance_for(model, request)
    for notice in notices:
        monitor.on_notice(notice)
    # However slow the start was, half of the limit is left for the solve itself.
    spent = min(time.monotonic() - begun, options.time_limit / 2) if was_compiled else 0.0
    result = Pipeline(instance, replace(settled, time_limit=options.time_limit - spent), monitor, request).run()
    return replace(result, options=options, pins=live_pins(instance, request.pins), notices=(*notices, *result.notices))


def _settle_engines(model: Model, options: SolveOptions, request: Request, notices: list[str]) -> SolveOptions:
    """The options as they will be used: `auto` becomes `search` where the MILP is of no use."""
    options = replace(options, threads=options.threads or cores())
    if options.engine == "milp" and options.work_limit:
        raise SolveError("A work limit is for the search. Give the MILP a time limit.")
    if options.engine == "search" or options.work_limit or request.near:
        return replace(options, engine="search")
    formulation = formulation_for(model, options.formulation)
    reason: str | None
    if request.replan_from:
        reason = "the MILP does not model work that has begun"
    elif options.engine == "auto" and not size.can_help(model, formulation, plain=options.plain):
        reason = "the shop is too large for the MILP to help"
    else:
        reason = refusals.why_not(model, formulation, plain=options.plain)
    if reason and options.engine == "milp":
        raise SolveError(f"The MILP cannot be used: {reason}. Use the search, which is the default.")
    if reason:
        notices.append(f"{SEARCH_ALONE}, because {reason}.")
        return replace(options, engine="search")
    require(options.solver)
    if formulation != options.formulation:
        notices.append(f"{options.formulation} cannot carry walking times, so {formulation} is used.")
    return replace(options, formulation=formulation)
