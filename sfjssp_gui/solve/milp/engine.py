"""One weighted sum through the MILP: build, solve, and turn the answer into a plan and a bound."""

from __future__ import annotations

import logging
import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from sfjssp_gui.schedule.front import LATENESS_TOLERANCE
from sfjssp_gui.schedule.result import OPTIMAL_GAP, SolveOptions
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.model import Mode
from sfjssp_gui.solve.milp.programme import Interrupted, Programme
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.solvers.exchange import Report
from sfjssp_gui.solve.milp.solvers.runner import run_solver
from sfjssp_gui.solve.milp.tightening.probing import Probed, probe

Decisions = list[tuple[int, Mode, bool]]
# Objectives are scaled to about this size: solvers' tolerances and logs are absolute.
_OBJECTIVE_SIZE = 1e5
PROBING_SHARE = 0.65
LATENESS_UNPROVEN = "the least lateness was not proven in its share of the time"

log = logging.getLogger(__name__)


class Answer(NamedTuple):
    """`schedule` is the best known afterwards, which may be the one that the solver was given.

    `early_end` says why there is no proof, where that is not for want of time.
    """

    schedule: Schedule | None
    bound: float | None = None
    infeasible: bool = False
    early_end: str | None = None


def answer(
    question: Question,
    options: SolveOptions,
    *,
    seconds: float,
    threads: int,
    stopped: Callable[[], bool],
    to_schedule: Callable[[Decisions], Schedule | None],
) -> Answer:
    """Where due dates come first, the least lateness is settled first; without its proof there is no bound."""
    deadline, model, weights = time.time() + seconds, question.model, question.weights
    assert weights is not None

    def attempt(asked: Question, until: float) -> Answer:
        if asked.incumbent and not _value(asked, asked.incumbent):
            return Answer(asked.incumbent, 0.0)
        scale, probed = _scale(asked), Probed(asked)
        if asked.incumbent and asked.weights and not asked.plain:
            handover = time.time() + PROBING_SHARE * (until - time.time())
            probed = probe(asked, scale, lambda: stopped() or time.time() > handover)
        try:
            programme = Programme(probed.question, scale, lambda: stopped() or time.time() > until)
        except Interrupted:
            return Answer(asked.incumbent, probed.bound / scale or None)
        report = run_solver(
            programme, options.solver, deadline=until, threads=threads, seed=options.seed, stopped=stopped
        )
        try:
            found = to_schedule(programme.decisions(report.values)) if report.values else None
        except ValueError:
            log.exception("The solver's values are no schedule.")
            found = None
        best = min(filter(None, (asked.incumbent, found)), key=lambda s: _rank(asked, s), default=None)
        bound = probed.bound or None
        if report.bound is not None and not report.infeasible:
            bound = max(probed.bound, min(report.bound, probed.cutoff))
        told = Answer(best, bound and bound / scale, report.infeasible and best is None)
        return told._replace(early_end=_early_end(asked, report, found, told))

    if not model.has_binding_due_dates:
        return attempt(question, deadline)
    least = attempt(replace(question, weights=None), deadline - 0.6 * seconds)
    if least.schedule is None:
        return least._replace(bound=None)
    lateness = least.schedule.lateness
    weighted = attempt(replace(question, incumbent=least.schedule, most_lateness=lateness), deadline)
    is_least = lateness * (1 - 1e-6) <= (least.bound or 0.0) + LATENESS_TOLERANCE
    return weighted if is_least else Answer(weighted.schedule, early_end=least.early_end or LATENESS_UNPROVEN)


def _value(question: Question, schedule: Schedule) -> float:
    return schedule.objectives.weighted(question.weights) if question.weights else schedule.lateness


def _rank(question: Question, schedule: Schedule) -> tuple[float, float, float]:
    lateness = round(schedule.lateness, 5) if question.model.due_dates_first else 0.0
    return lateness, round(_value(question, schedule), 9), schedule.lead_time


def _early_end(question: Question, report: Report, found: Schedule | None, told: Answer) -> str | None:
    value = _value(question, told.schedule) if told.schedule else math.inf
    is_proven = told.bound is not None and math.isclose(told.bound, value, rel_tol=OPTIMAL_GAP, abs_tol=1e-9)
    if is_proven or told.infeasible:
        return None
    if report.values and found is None:
        return "the checker rejected the solver's schedule"
    if report.finished or report.infeasible:
        return "the solver finished, but the checked schedule does not meet its bound"
    return None if report.timed_out else "the solver quit with time left"


def _scale(question: Question) -> float:
    modes = [min(operation.modes, key=lambda mode: mode.time) for operation in question.model.operations]
    time_needed, energy = sum(mode.time for mode in modes), sum(mode.time * mode.power for mode in modes)
    size = time_needed
    if weights := question.weights:
        size = (weights.time + weights.intensity) * time_needed + weights.energy * energy
        size = question.incumbent.objectives.weighted(weights) if question.incumbent else size or sum(weights)
    return _OBJECTIVE_SIZE / size if size > 1e-9 else 1.0
