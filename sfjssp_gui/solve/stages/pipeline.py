"""The course of one solve: first plans, factors, search, MILP, result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from sfjssp_gui.schedule.advice import advice_on
from sfjssp_gui.schedule.choices import recommended
from sfjssp_gui.schedule.choosing import EQUAL, PUBLISHED_WEIGHTS, best_for, equivalence_factors
from sfjssp_gui.schedule.front import LATENESS_TOLERANCE, front_of
from sfjssp_gui.schedule.result import OPTIMAL_GAP, Result, Run, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.solve.bounds import Bounds
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.milp.engine import Answer
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.breaches import why_no_schedule
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.portfolio import Limit, Target
from sfjssp_gui.solve.search.start import start_search
from sfjssp_gui.solve.search.steady.stability import repaired_plans, steadiest
from sfjssp_gui.solve.search.targets import LEADING, front_targets, targets_near
from sfjssp_gui.solve.stages.clock import Clock
from sfjssp_gui.solve.stages.incumbents import Incumbents
from sfjssp_gui.solve.stages.proving import Prover

# Shares of what is left of the limit. Where the MILP follows, a whole front needs more search than one sum does.
FIRST_PLANS_SHARE = 0.2
FACTORS_SHARE = 0.03
FRONT_SHARE = 0.55
WEIGHTS_SHARE = 0.2
STEADY_SHARE = 0.5
CHECKING_SHARE = 0.15
BOUNDS_SHARE = 0.25
SEARCHING = "Searching"


class Pipeline:
    def __init__(self, instance: Instance, options: SolveOptions, monitor: Monitor, request: Request) -> None:
        self.clock = Clock(math.inf if options.work_limit else options.time_limit)
        self.options, self.monitor, self.instance, self.request = options, monitor, instance, request
        self.weight_sets = options.weights or PUBLISHED_WEIGHTS
        self.search = start_search(instance, options.seed, options.threads or 1)
        self.incumbents = Incumbents(self.search, monitor, request.known, whole_front=not options.weights)
        self.prover = Prover(self.incumbents, options)
        self.factors = EQUAL
        self.notices: list[str] = []
        self._searched_seconds, self._weighted_bounds = 0.0, dict[Objectives, float]()
        self._random = np.random.default_rng(options.seed % 2**63)

    @cached_property
    def bounds(self) -> Bounds:
        return Bounds(self.instance.model)

    def run(self) -> Result:
        options = self.options
        self._settle_factors()
        if options.engine == "milp":
            self.search.archive.clear()
            self._prove("Solving the model")
            return self._result(None)
        repairs = self._first_plans()
        self.search.least_lateness = self.bounds.figures[LATENESS]
        if options.factors is None:
            leading = [Target(weights.scaled(self.factors)) for weights in LEADING]
            self._search(lambda cycle: leading, FACTORS_SHARE, wants_front=True)
            self._settle_factors()
        for weights in self.search.weight_sets:
            self._cheap_bound(weights)
        if options.engine == "auto":
            self._search(self._targets, WEIGHTS_SHARE if options.weights else FRONT_SHARE, ends_when_stale=True)
            try:
                self._prove("Improving and proving")
            except SolveError as error:
                self._notify(f"{error} Meanwhile the search goes on alone.")
        wants_steady = bool(self.instance.is_replan and not self.request.known and not options.weights)
        if not all(map(self._is_proven, self.weight_sets)):
            self._search(self._targets, 1 - STEADY_SHARE * wants_steady)
        if not wants_steady:
            return self._result(None)
        watch = partial(self._watch, "Keeping close to the earlier plan")
        return self._result(steadiest(self.search, repairs, self.factors, self._limit(1.0), watch))

    def _settle_factors(self) -> None:
        points = [Objectives(*point) for point in self.search.archive.points.tolist()]
        self.factors = self.options.factors or equivalence_factors(points)
        self.search.weight_sets = [weights.scaled(self.factors) for weights in self.weight_sets]

    def _first_plans(self) -> list[Entry]:
        """Returns those made from earlier schedules."""
        search, encoding = self.search, self.search.encoding
        plans = [plan_like(encoding, schedule.tasks) for schedule in self.request.known]
        search.add(entries := [search.scored(plan) for plan in (*plans, *repaired_plans(encoding))])
        for weights in 2 * (self.options.weights[:4] or LEADING):
            if self._watch(SEARCHING) or self.clock.fraction > FIRST_PLANS_SHARE:
                break
            search.construct(weights.scaled(self.factors))
        return entries

    def _targets(self, cycle: int) -> list[Target]:
        if near := self.request.near:
            return targets_near(near.objectives, self.search.archive, self.factors, self._random)
        if self.options.weights:
            return [Target(weights) for weights in self.search.weight_sets]
        return front_targets(cycle, self.search.archive, self.factors, self._random)

    def _search(
        self,
        targets: Callable[[int], list[Target]],
        share: float,
        *,
        ends_when_stale: bool = False,
        wants_front: bool = False,
    ) -> None:
        def watch() -> bool:
            return self._watch(SEARCHING) or (ends_when_stale and self.search.is_stale)

        begun = self.clock.elapsed
        self.search.run(targets, self._limit(share), watch, collect=wants_front or len(self.weight_sets) > 1)
        self._searched_seconds += self.clock.elapsed - begun

    def _prove(self, activity: str) -> None:
        in_turn = [weights.scaled(self.factors) for weights in self.options.weights or (*LEADING, *PUBLISHED_WEIGHTS)]
        self.prover.prove(in_turn, self._limit(1.0).seconds, partial(self._watch, activity))

    def _limit(self, share: float) -> Limit:
        """A share of what is left, once the time for the last checks is set aside."""
        if self.monitor.stopped:
            return Limit(seconds=0.0)
        if self.options.work_limit:
            return Limit(work=share * (self.options.work_limit * 1e6 / self.search.threads - self.search.work_done))
        checking = min(self.incumbents.seconds_to_finish, CHECKING_SHARE * self.options.time_limit)
        return Limit(seconds=share * (self.clock.left - checking))

    def _watch(self, activity: str) -> bool:
        work_limit = self.options.work_limit
        done = self.search.work_done * self.search.threads / (work_limit * 1e6) if work_limit else self.clock.fraction
        self.monitor.on_progress(activity, min(1.0, done))
        self.incumbents.show()
        return self.monitor.stopped

    def _is_proven(self, weights: Objectives) -> bool:
        scaled = weights.scaled(self.factors)
        best = self.incumbents.best_for(scaled) if scaled in self.prover.answers else None
        return self._run_for(weights, [best] if best else []).status in ("optimal", "infeasible")

    def _run_for(self, weights: Objectives, schedules: Sequence[Schedule]) -> Run:
        scaled = weights.scaled(self.factors)
        told = self.prover.answers.get(scaled, Answer(None))
        seconds = self._searched_seconds / len(self.weight_sets) + self.prover.seconds.get(scaled, 0.0)
        run = Run.judged(weights, self.factors, schedules, told.bound, seconds)
        if not schedules:
            return replace(run, status="infeasible") if told.infeasible else run
        cheap = Run.judged(weights, self.factors, schedules, self._cheap_bound(scaled), seconds)
        unproven_lateness = schedules[0].lateness - self.bounds.figures[LATENESS] > LATENESS_TOLERANCE
        if cheap.status == "optimal" and self.instance.model.due_dates_first and unproven_lateness:
            # A less late schedule would come first, whatever its sum.
            bound = cheap.bound or 0.0
            cheap = replace(cheap, status="feasible", bound=bound - 10 * OPTIMAL_GAP * abs(bound))
        return max(run, cheap, key=lambda each: -math.inf if each.bound is None else each.bound)

    def _cheap_bound(self, scaled: Objectives) -> float:
        """Once the solve is stopped, or has used much time, the bounds of the single figures must do."""
        if scaled not in self._weighted_bounds:
            apart = Objectives(*(self.bounds.figures[goal] for goal in self.instance.model.goals)).weighted(scaled)
            is_hurried = self.monitor.stopped or self.clock.fraction > BOUNDS_SHARE
            self._weighted_bounds[scaled] = apart if is_hurried else self.bounds.weighted(scaled)
        return self._weighted_bounds[scaled]

    def _result(self, steady: Entry | None) -> Result:
        front = self.incumbents.finish(self.clock.left)
        calm = self.incumbents.schedule_of(steady, as_it_is=True) if steady else None
        if self.incumbents.rejected:
            self._notify(f"The checker rejected {counted(self.incumbents.rejected, 'schedule')}, which are left out.")
        if not front and not self.monitor.stopped:
            self._notify(self._why_none())
        schedules, chosen, points = front, None, [schedule.objectives for schedule in front]
        if calm:
            schedules, chosen = _with_steadiest(front, calm)
        elif front and self.options.weights:
            chosen = best_for(points, self.options.weights[0], self.factors)
        elif front:
            chosen = front.index(recommended(front))
        for advice in () if chosen is None else advice_on(schedules[chosen]):
            self._notify(advice)
        if schedules:
            self.monitor.on_front(schedules)
        runs = tuple(self._run_for(weights, schedules) for weights in self.weight_sets)
        return Result(
            schedules=schedules, runs=runs, bounds=self.bounds.figures, chosen=chosen, notices=tuple(self.notices)
        )

    def _why_none(self) -> str:
        if not self.search.archive.entries:
            if any(told.infeasible for told in self.prover.answers.values()) and self.instance.pins:
                return f"No schedule keeps the pins on {listed(str(pin.key) for pin in self.instance.pins)}."
            return "The MILP found no schedule in the time. Give it more, or use the default engine."
        return why_no_schedule(self.search.encoding, self.search.archive.entries[0].plan)

    def _notify(self, text: str) -> None:
        self.notices.append(text)
        self.monitor.on_notice(text)


def _with_steadiest(front: Sequence[Schedule], steady: Schedule) -> tuple[tuple[Schedule, ...], int]:
    """The schedules and its position: its place on the front if it has one, and otherwise the last."""
    marked, joint = replace(steady, steady=True), front_of([steady, *front])
    schedules = tuple(marked if each is steady else each for each in joint) if steady in joint else (*joint, marked)
    return schedules, schedules.index(marked)
