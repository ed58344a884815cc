"""Anneals a whole plan under the shop-floor rules."""

from __future__ import annotations

from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.goals import time_price, typical_change, weights_of
from sfjssp_gui.solve.search.kernels.scores import new_elite
from sfjssp_gui.solve.search.runs.pacing import Pacer
from sfjssp_gui.solve.search.runs.run import SLICE_WORK, Run
from sfjssp_gui.solve.search.runs.section import Section
from sfjssp_gui.solve.search.simulator import Simulator

# Annealing by itself finds the waits of so few operations.
_FEW = 12
# The share of a run in which its waits settle.
_SETTLING = 0.08


class FloorRun(Run):
    def _search(self) -> list[Entry]:
        encoding, goal, weights = self.encoding, self.goal[0], weights_of(self.goal)
        simulator, first, rules = Simulator(encoding), len(encoding.past_steps), encoding.problem.rules[0]
        section = Section(simulator, Dispatcher(simulator, weights).prices(Rule()), self.seed)
        pacer = Pacer(simulator, self.goal)
        paced = list(pacer.paced(self.start)) if encoding.size > _FEW else []
        plan = pacer.best_of([self.start, *paced]).plan
        simulator.place(plan)
        section.open(plan, first, encoding.size)
        terms, elite, change = section.terms, new_elite(plan, self.known), typical_change(encoding, weights)
        terms["is_whole"], terms["delays"] = True, rules["has_idle_power"] and not encoding.chooses_waits
        terms["margin"] = 10 * change
        terms["focus_share"] = (
            0.6 * typical_change(encoding, weights._replace(intensity=0, energy=0)) / change * bool(weights.time)
        )
        terms["pick_share"] = 0.3
        # Most moves leave the goal as it is. These lead across such plateaus, to plans with less work and less waiting.
        per_time = weights.time * encoding.time_leverage
        section.prices.workers["rate"] = section.prices.stations["rate"] = 0.1 * per_time
        section.prices.ends["rate"] = 0.3 * per_time * encoding.resources / encoding.size
        section.prices.workers["load"] = 0.2 * weights.intensity / encoding.resources
        terms["hand_over"] = 0.01 * change
        section.allow_waits(self.goal)

        def anneal(temperatures: tuple[float, float], work: float) -> None:
            section.anneal(self.goal, elite, temperatures, work)
            self.work_done = simulator.work_done
            self.best_so_far = Entry(elite.best.copy(), elite.best_score[0].copy(), self.start.rule)

        settles = bool(terms["wait_share"])
        self._cool(anneal, 1 - _SETTLING * settles)
        assert self.best_so_far
        if settles:
            # Annealing leaves waits that are a little off, or that gain nothing.
            plan = pacer.settled(self.best_so_far).plan
            section.open(plan, first, encoding.size)
            section.allow_waits(self.goal, haste=1e-5)
            terms["wait_share"], section.prices.ends["rate"] = 0.7, 0.0
            anneal((0.3 * self.coldest, 1e-9 * change), min(SLICE_WORK, self._work_until(1.0)) * (not self._stopped()))
        found = [self.best_so_far, *self._finds(elite), *paced]
        if goal["energy"] and not goal["exact"]:
            found.append(
                Entry(elite.best, simulator.score(elite.best, time_price=time_price(weights)), self.start.rule)
            )
        return found
