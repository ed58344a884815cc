"""Searches which jobs a dispatching rule should favour.

With shifts, a small move in a plan pushes later work over a night, and its gain is lost in that noise. A job that is
favoured moves with its whole route, and the rule packs the shifts anew around it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.kernels.records import END_GOAL, Array, Record
from sfjssp_gui.solve.search.runs.rolling import RollingRun
from sfjssp_gui.solve.search.simulator import Simulator

# The share of a run by which the climbs end.
_CLIMBED = 0.75
# Tries for each job: the fewest that are worth it, and how many without a gain end a climb.
_FEWEST_TRIES, _PATIENCE = 12, 8
# A climb tries so many rules first.
_RULES = 60
# Shares of the tries: for another rule, for a late job, and for only some of a job's steps.
_RULE_SHARE, _LATE_SHARE, _STEPS_SHARE = 0.1, 0.3, 0.5
# A plan is dispatched anew from so many positions before the first step that is favoured.
_LOOK_BACK = 15


class FavouringDispatcher(Dispatcher):
    """`favour` says by operation how much sooner than the rule's it takes its turn."""

    def __init__(self, simulator: Simulator, weights: Objectives) -> None:
        super().__init__(simulator, weights)
        self.favour = np.zeros(simulator.encoding.size)

    def urgencies(self, rule: Rule) -> Array:
        urgencies = super().urgencies(rule)
        urgencies["bias"] -= self.favour
        return urgencies


@dataclass
class PrioritisingRun(RollingRun):
    """For lateness. Where it cannot try every job many times, it rolls instead."""

    def _rebuild(self) -> None:
        begun = self._simulator.work_done
        self._dispatcher.first_plan(self._rule)
        self.work_done = self._simulator.work_done
        tries = self._work_until(_CLIMBED) / (self.work_done - begun)
        if tries < _FEWEST_TRIES * len(self.encoding.problem.jobs):
            self._simulator.place(self._plan)
            super()._rebuild()
            return
        rule = self._rule
        while self._goes_on(_CLIMBED):
            self._climb(rule)
            rule = Rule(*(self.best_so_far or self.start).rule).varied(self._random, 0.7)

    def _climb(self, rule: Rule) -> None:
        dispatcher, random = FavouringDispatcher(self._simulator, self._weights), self._random
        plan, score = dispatcher.first_plan(rule)
        late, tries, last_gain = self._late_jobs(), 0, _RULES
        while tries - last_gain < _PATIENCE * len(self.encoding.problem.jobs) and self._goes_on(_CLIMBED):
            tries, favour, tried_rule, first = tries + 1, dispatcher.favour, rule, self._first
            if tries <= _RULES or random.random() < _RULE_SHARE:
                tried_rule = rule.varied(random, 0.5)
            else:
                change = self._change_of_favour(late)
                dispatcher.favour = favour + change
                first = max(first, int((change[plan["operation"]] != 0).argmax()) - _LOOK_BACK)
            tried = dispatcher.complete(tried_plan := plan.copy(), first, tried_rule)
            if self._standing(tried) > self._standing(score):
                dispatcher.favour = favour
                continue
            if self._standing(tried)[:-1] < self._standing(score)[:-1]:
                last_gain = max(last_gain, tries)
            plan, score, rule, late = tried_plan, tried, tried_rule, self._late_jobs()
            self._rule = rule
            self._offer(plan, score)

    def _change_of_favour(self, late: Array) -> Array:
        problem, random = self.encoding.problem, self._random
        is_for_late = len(late) > 0 and random.random() < _LATE_SHARE
        job = random.choice(late) if is_for_late else random.integers(len(problem.jobs))
        steps = problem.operations["job"] == job
        if random.random() < _STEPS_SHARE:
            steps[random.choice(np.flatnonzero(steps), steps.sum() // 2 + 1)[1:]] = False
        return np.where(steps, random.normal(0.5 * is_for_late) * self.encoding.typical_time, 0.0)

    def _standing(self, score: Record) -> tuple[float, ...]:
        """Lead time leads across the plateaus, to plans with room to spare."""
        time = score["time"] * (self.encoding.problem.rules["time_goal"][0] != END_GOAL)
        return tuple(round(float(each), 6) for each in (score["breach"], score["lateness"], time, score["lead_time"]))
