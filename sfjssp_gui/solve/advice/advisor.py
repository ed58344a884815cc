"""The course of advice: search on without a change, try many changes briefly, then the best of them for longer.

In every round the unchanged shop is searched too, with the same effort and from the same schedule. A change is
offered only where it beats the best of those controls by more than they differ among themselves.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sfjssp_gui.schedule.bottlenecks import Diagnosis
from sfjssp_gui.schedule.checker import TOLERANCE, ScheduleError, check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.remedies.candidates import promising
from sfjssp_gui.schedule.remedies.findings import NO_CHANGE, Advice, Findings, aim_of, effect_text, standing
from sfjssp_gui.schedule.remedies.remedy import OneMoreStation, Remedy
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.waits import Waits
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.solve.advice.renegotiation import Renegotiation
from sfjssp_gui.solve.advice.rounds import Rounds, Search
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.monitor import COMPILING, Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search import warm_up

# Shares of the time that is left when the round begins.
_SETTLING_SHARE, _SCREENING_SHARE, _FINAL_SHARE, _RECHECKING_SHARE = 0.1, 0.52, 0.75, 0.85
_MOST_TRIALS, _FEWEST_TRIALS, _FINALISTS, _CONTROLS = 17, 3, 5, 2
# How much the waits of the planner's schedule count, beside those of the best one.
_PLANS_SAY = 0.2
# However well the controls agree, a gain of less than this share of the base is not worth a change.
_LEAST_GAIN_IN_LATENESS, _LEAST_GAIN_IN_TIME = 0.03, 0.005


@dataclass(eq=False)
class _Trial:
    remedy: Remedy
    shop: Shop
    model: Model
    best: Schedule | None = None


def advise(shop: Shop, plan: Plan, options: SolveOptions, monitor: Monitor, *, begun: float | None = None) -> Findings:
    """Of the options, only the limit, the seed and the threads count. The limit runs from `begun`, as for a solve."""
    if (chosen := plan.result.chosen_schedule) is None:
        raise SolveError("There is no current schedule to advise on. Solve the shop first.")
    if not (was_compiled := warm_up.is_compiled()):
        monitor.on_progress(COMPILING, None)
    begun = begun or time.monotonic()
    if not warm_up.ensure_loaded(lambda: monitor.stopped):
        return Findings(bottleneck=Diagnosis(Waits(chosen)).text, base=chosen, was_stopped=True)
    request = Request.following(shop, plan)
    request = replace(request, replan_from=chosen.replanned_from or request.replan_from)
    # However slow the start was, half of the limit is left for the trials.
    begun = max(begun, time.monotonic() - was_compiled * options.time_limit / 2)
    findings = _Advisor(shop, chosen, Rounds(chosen, request, options, monitor, begun)).run()
    return replace(findings, was_stopped=monitor.stopped)


class _Advisor:
    def __init__(self, shop: Shop, chosen: Schedule, rounds: Rounds) -> None:
        self._shop, self._chosen, self._rounds, self._model = shop, chosen, rounds, chosen.model
        self._base, self._diagnosis = chosen, Diagnosis(Waits(chosen))
        # Of each round with trials: its best schedule for the unchanged shop, and its worst control.
        self._spreads: list[tuple[Schedule, Schedule]] = []
        self._renegotiation = Renegotiation(shop, chosen)

    def run(self) -> Findings:
        self._round("Searching on, with no change", [], _SETTLING_SHARE)
        trials = self._trials() if self._base.figures[aim_of(self._base)] > TOLERANCE else []
        if trials:
            self._round(f"Trying {counted(len(trials), 'change')}", trials, _SCREENING_SHARE)
            self._round("Trying the best for longer", self._ranked(trials)[:_FINALISTS], _FINAL_SHARE)
            self._recheck(self._gaining(trials))
        gaining, base = self._gaining(trials), self._base
        offered = {advice.change: advice for advice in map(self._advice, reversed(gaining))}
        is_better = self._chosen.figures[aim_of(self._chosen)] - base.figures[aim_of(self._chosen)] > TOLERANCE
        return Findings(
            bottleneck=self._diagnosis.text,
            base=base,
            unchanged=Advice(NO_CHANGE, effect_text(self._chosen, base), self._shop, base) if is_better else None,
            offered=tuple(reversed(offered.values())),
            not_offered=tuple(trial.remedy.text for trial in trials if trial.best and trial not in gaining),
            renegotiation=self._renegotiation.advice(base),
            noise=self._noise,
        )

    def _trials(self) -> list[_Trial]:
        """Both schedules have a say: the planner's, and the best so far, whose waits no search has removed."""
        room = max(_FEWEST_TRIALS, min(_MOST_TRIALS, self._rounds.room(_SCREENING_SHARE) - _CONTROLS - 1))
        trials = []
        for remedy in promising(self._shop, {Diagnosis(Waits(self._base)): 1.0, self._diagnosis: _PLANS_SAY}, room):
            if not self._rounds.is_over and (
                model := review(shop := remedy.applied(self._shop), self._model.name).model
            ):
                trials.append(_Trial(remedy, shop, model))
        return trials

    def _round(self, activity: str, trials: Sequence[_Trial], share: float) -> None:
        """The controls go first, so that after a Stop no trial has had more search than they."""
        controls = [Search(self._model, self._base)] * _CONTROLS
        tries = [Search(trial.model, trial.best or self._base) for trial in trials]
        found = self._rounds.run(activity, [*controls, *tries, *self._renegotiation.searches(self._base)], share)
        for trial, schedule in zip(trials, found[_CONTROLS:], strict=False):
            trial.best = _best([trial.best, schedule])
        self._take(found)
        if trials and (worst := max(filter(None, found[:_CONTROLS]), key=standing, default=None)):
            self._spreads.append((self._base, worst))

    def _recheck(self, gaining: Sequence[_Trial]) -> None:
        """A trial may have hit on a better order of work that needs no change. The unchanged shop gets to copy it."""
        copies = [Search(self._model, trial.best) for trial in gaining[:_FINALISTS] if trial.best]
        searches = [*copies, *self._renegotiation.searches(self._base)]
        self._take(self._rounds.run("Checking that the gains need the changes", searches, _RECHECKING_SHARE))

    def _take(self, found: Iterable[Schedule | None]) -> None:
        """Whatever it was found for, a schedule that the unchanged shop can run is one of that shop's."""
        own = [fitted for schedule in found if schedule and (fitted := _fitted(schedule, self._model))]
        self._base = min([self._base, *own], key=standing)
        self._renegotiation.take(own)

    @property
    def _noise(self) -> float:
        aim = aim_of(self._base)
        spreads = (worst.figures[aim] - best.figures[aim] for best, worst in self._spreads)
        least = _LEAST_GAIN_IN_LATENESS if aim == LATENESS else _LEAST_GAIN_IN_TIME
        return max(*spreads, least * self._base.figures[aim], TOLERANCE)

    def _gain(self, trial: _Trial) -> float:
        """A sooner end is no gain if it makes an order late."""
        base, aim = self._base, aim_of(self._base)
        if trial.best is None or standing(trial.best) >= standing(base):
            return 0.0
        return base.figures[aim] - trial.best.figures[aim]

    def _ranked(self, trials: Iterable[_Trial]) -> list[_Trial]:
        """Of equal gains, what meets the bottleneck's own lack comes first, and a station to buy after the others."""
        aim, lacks = aim_of(self._base), {worst.lack for worst in self._diagnosis.bottlenecks[:1]}

        def rank(trial: _Trial) -> tuple[float, ...]:
            assert trial.best
            remedy, value = trial.remedy, round(trial.best.figures[aim], 4)
            return value, lacks.isdisjoint(remedy.meets), isinstance(remedy, OneMoreStation), *standing(trial.best)

        return sorted((trial for trial in trials if trial.best), key=rank)

    def _gaining(self, trials: Iterable[_Trial]) -> list[_Trial]:
        return [trial for trial in self._ranked(trials) if self._gain(trial) > self._noise]

    def _advice(self, trial: _Trial) -> Advice:
        """With no more of the change than its schedule uses."""
        assert trial.best
        for remedy in trial.remedy.smaller(trial.best):
            model = review(shop := remedy.applied(self._shop), self._model.name).model
            if model and (schedule := _fitted(trial.best, model)):
                return Advice(remedy.text, effect_text(self._base, schedule), shop, schedule)
        return Advice(trial.remedy.text, effect_text(self._base, trial.best), trial.shop, trial.best)


def _best(schedules: Iterable[Schedule | None]) -> Schedule | None:
    return min(filter(None, schedules), key=standing, default=None)


def _fitted(schedule: Schedule, model: Model) -> Schedule | None:
    """The same tasks in another state of the shop, if the checker passes them there."""
    try:
        return (
            schedule
            if schedule.model is model
            else check(model, schedule.tasks, replanned_from=schedule.replanned_from)
        )
    except ScheduleError:
        return None
