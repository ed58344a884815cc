"""Searches a long plan one section at a time.

It first finds a dispatching rule that suits the shop. Then it rolls through the plan: a section is annealed under
shadow prices, and the rule dispatches the rest anew. Last it polishes sections in place, keeping only what gains.
A start that is far less late than its rule's plan is rolled again from somewhere in its late part.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.goals import rank, time_price, typical_change, weights_of
from sfjssp_gui.solve.search.kernels.records import END_GOAL, EPSILON, LATENESS_GOAL, SCORE, Array, Record
from sfjssp_gui.solve.search.kernels.scores import LATENESS_SLACK, new_elite
from sfjssp_gui.solve.search.runs.deadlines import protect_due_dates, protect_the_rest
from sfjssp_gui.solve.search.runs.pacing import Pacer
from sfjssp_gui.solve.search.runs.run import SLICE_WORK, Run
from sfjssp_gui.solve.search.runs.section import Section
from sfjssp_gui.solve.search.runs.shadow_prices import price_the_rest, shares_of_the_heaviest
from sfjssp_gui.solve.search.simulator import Simulator

# The shares of a run by which tuning and rolling end.
_TUNED, _ROLLED = 0.15, 0.85
_MOST_RULES = 150
# Where only lateness is sought, a section after the last late job gets this share of the work of one before it.
_PUNCTUAL_SHARE = 0.1
# A start with less than this share of its rule's lateness is worth keeping in part: up to this share of its late part.
_FAR_BETTER, _MOST_KEPT = 0.7, 0.6


@dataclass
class RollingRun(Run):
    """Without `rebuilds` it only polishes. With `holds_lateness`, all that it finds is as late as its start."""

    rebuilds: bool = True
    holds_lateness: bool = False

    def _search(self) -> list[Entry]:
        self._simulator, self._random = Simulator(self.encoding), np.random.default_rng(self.seed)
        self._weights, self._rule = weights_of(self.goal), Rule(*self.start.rule)
        self._dispatcher = Dispatcher(self._simulator, self._weights)
        self._first, self._found = len(self.encoding.past_steps), list[Entry]()
        self._length = int(np.clip(3.5 * self.encoding.resources, 40, 160))
        self._plan, self._score = self.start.plan, self._simulator.place(self.start.plan)
        if self.rebuilds:
            self._rebuild()
        pacer = Pacer(self._simulator, self.goal)
        for entry in pacer.paced(Entry(self._plan, self._score)):
            self._offer(entry.plan, entry.score)
            if not self._goes_on(1.0):
                break
        self._polish()
        settled = pacer.settled(Entry(self._plan, self._score))
        self._offer(settled.plan, settled.score)
        self._publish()
        return self._found

    def _goes_on(self, until: float) -> bool:
        self.work_done = self._simulator.work_done
        return self._progress < until and not self._stopped()

    def _offer(self, plan: Array, score: Record) -> bool:
        is_gain = rank(self.goal, score) < rank(self.goal, self._score)
        if is_gain := is_gain and not (
            self.holds_lateness and score["lateness"] < self._score["lateness"] - LATENESS_SLACK
        ):
            self._plan, self._score = plan, score
            self.best_so_far = Entry(plan, score, self._rule)
        if self.goal["collect"][0] and not self.holds_lateness:
            # What is no gain for these weights may still fill a gap in the front.
            self._found.append(Entry(plan, score, self._rule))
        return is_gain

    def _publish(self) -> None:
        score = self._simulator.score(self._plan, time_price=time_price(self._weights))
        self.best_so_far = Entry(self._plan, score, self._rule)
        self._found.append(self.best_so_far)

    def _rebuild(self) -> None:
        late = self._late_until(self._plan) - self._first
        plan, score = self._dispatcher.first_plan(self._rule)
        is_far_better = self._lateness(self._score) < _FAR_BETTER * self._lateness(score)
        if is_far_better and late > 0:
            self._roll(self._plan, self._first + int(self._random.uniform(0, _MOST_KEPT) * late))
        else:
            self._roll(self._tune(plan, score), self._first)

    def _lateness(self, score: Record) -> float:
        """0 unless it is all that the run is about."""
        if self._weights.energy or self._weights.intensity or score["breach"]:
            return 0.0
        return float(score["time" if self.encoding.problem.rules["time_goal"][0] == LATENESS_GOAL else "lateness"])

    def _late_jobs(self) -> Array:
        """In the plan that the floor holds."""
        problem, ends = self.encoding.problem, self._simulator.floor.times["end"]
        last = problem.jobs["last"]
        return np.flatnonzero(ends[last] + problem.operations["wait"][last] > problem.jobs["due"] + EPSILON)

    def _late_until(self, plan: Array) -> int:
        """The position after the last step of the last late job. The floor holds the plan."""
        late = self.encoding.problem.jobs["last"][self._late_jobs()]
        return int(plan["operation"].argsort()[late].max(initial=-1)) + 1

    def _tune(self, plan: Array, score: Record) -> Array:
        """Climbs from the rule of this plan to others, and returns the plan of the best."""
        for _ in range(_MOST_RULES):
            self._offer(plan, score)
            if not self._goes_on(_TUNED):
                break
            rule = self._rule.varied(self._random, 0.5)
            tried_plan, tried = self._dispatcher.first_plan(rule)
            if rank(self.goal, tried) < rank(self.goal, score):
                self._rule, plan, score = rule, tried_plan, tried
        return plan

    def _roll(self, plan: Array, since: int) -> None:
        simulator, size, goal = self._simulator, self.encoding.size, self.goal[0]
        section = Section(simulator, self._dispatcher.prices(self._rule), self.seed)
        stride, rolled = int(self._length * 0.5), _ROLLED
        firsts = np.arange(since, max(since + 1, size - self._length + stride), stride)
        score = simulator.place(plan)
        for number, first in enumerate(firsts.tolist()):
            if not self._goes_on(rolled):
                return
            end = min(size, first + self._length)
            section.open(plan, first, end)
            work_rate = price_the_rest(simulator, section, plan, goal)
            change = work_rate * self.encoding.typical_time + typical_change(
                self.encoding, self._weights._replace(time=1e-9)
            )
            heat = 0.05 * change, 0.01 * change
            pressing = self._late_until(plan) if self._lateness(score) else size
            shares = np.where(firsts[number:] < pressing, 1.0, _PUNCTUAL_SHARE)
            plan = self._annealed(section, plan, change, heat, self._work_until(rolled) * shares[0] / shares.sum())
            self._offer(plan, score := self._dispatcher.complete(plan, end, self._rule, kept=first))

    def _polish(self) -> None:
        simulator, size, length = self._simulator, self.encoding.size, int(0.5 * self._length)
        section = Section(simulator, self._dispatcher.prices(self._rule), self.seed)
        change, goal = typical_change(self.encoding, self._weights), self.goal[0]
        section.allow_waits(self.goal)
        sections = math.ceil((size - self._first) / length)
        while self._goes_on(1.0):
            self._publish()
            work = min(3000 * length, self._work_until(1.0) / sections)
            for first in range(self._first - self._random.integers(length), size, length):
                if not self._goes_on(1.0):
                    return
                plan, first, end = self._plan, max(first, self._first), min(size, first + length + 1)
                simulator.place(plan)
                section.open(plan, first, end, watched=int(1.0 * self.encoding.resources))
                protect_the_rest(simulator, section, plan, 1e4 * goal["lateness"], self._score["makespan"])
                if self.encoding.problem.rules["lateness_first"][0]:
                    protect_due_dates(simulator, section)
                section.prices.workers["load"] = goal["intensity"] * shares_of_the_heaviest(simulator)
                section.prices.ends["rate"] = 0.1 * goal["time"] * self.encoding.time_leverage / length
                heat = 0.1 * change, 0.01 * change
                plan = self._annealed(section, plan, change, heat, work)
                self._offer(plan, simulator.place(plan, kept=first))

    def _annealed(self, section: Section, plan: Array, change: float, heat: tuple[float, float], work: float) -> Array:
        """The floor holds the plan. Figures that only a whole plan has are left to the section's prices."""
        goal, elite = self.goal.copy(), new_elite(plan, np.zeros(0, SCORE), room=0)
        goal["intensity"] = goal["excess_time"] = goal["excess_intensity"] = goal["excess_energy"] = 0.0
        if self.encoding.problem.rules["time_goal"][0] == END_GOAL and section.terms["end"] < len(plan):
            goal["time"] = 0.0
        section.terms["margin"], section.terms["hand_over"] = 1 * change, 0.005 * change
        temperatures = np.geomspace(*heat, 2 + int(max(0.0, work) / SLICE_WORK)).tolist()
        with self._simulator.pricing(is_needed=bool(self._weights.energy)):
            for hotter, colder in pairwise(temperatures):
                if not self._stopped():
                    section.anneal(goal, elite, (hotter, colder), work / (len(temperatures) - 1))
        return elite.best
