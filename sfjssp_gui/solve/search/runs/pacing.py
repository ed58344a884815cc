"""Chooses the waits of a whole plan at once, and keeps its order and modes. Annealing changes only a few at a time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.goals import rank, time_price, weights_of
from sfjssp_gui.solve.search.kernels.floor_search.records import PICK_WAIT
from sfjssp_gui.solve.search.kernels.records import EPSILON, SCORE, Array
from sfjssp_gui.solve.search.kernels.scores import new_elite
from sfjssp_gui.solve.search.kernels.timing.mode_choice import MODE_PRICES
from sfjssp_gui.solve.search.runs.section import Section
from sfjssp_gui.solve.search.simulator import Simulator

# What a day's wait must save, in typical energies of an operation. The patient use up the slack of those after them.
_IMPATIENCE = (0.3, 1.0, 0.03, 0.55, 2.0, 0.12)
_NEXT_TO_NOTHING = 1e-6
# By how many days the plan may grow.
_EXTENSIONS = (0.0, math.inf, 1.0, 3.0)
_CEILINGS = 8
_MOST_TIGHTENINGS = 3


class Pacer:
    """For one goal. It finds nothing where the hour does not matter."""

    def __init__(self, simulator: Simulator, goal: Array) -> None:
        self._simulator, self._encoding, self._goal = simulator, simulator.encoding, goal
        self._first, self._weights = len(simulator.encoding.past_steps), weights_of(goal)
        self._prices_vary = bool(simulator.problem.rules["prices_vary"][0])

    def best_of(self, entries: Iterable[Entry]) -> Entry:
        return min(entries, key=lambda entry: rank(self._goal, entry.score))

    def paced(self, start: Entry) -> Iterator[Entry]:
        """The plan with no waits, under several ceilings, and with several degrees of patience."""
        if not self._encoding.chooses_waits:
            return
        best = start
        for ways in (self._hurried, self._flattened, self._patient, self._flattened):
            for plan in ways(best.plan):
                yield (entry := Entry(plan, self._simulator.score(plan), start.rule))
                best = self.best_of([best, entry])

    def settled(self, entry: Entry) -> Entry:
        """Without the waits that gain nothing, and with those that let stations idle less; unless that is worse."""
        for way in (self._brought_forward, self._closed_up) if self._encoding.chooses_waits else ():
            plan = way(entry.plan)
            entry = self.best_of([entry, Entry(plan, self._simulator.score(plan), entry.rule)])
        return entry

    def _hurried(self, plan: Array) -> Iterator[Array]:
        if plan["not_before"].any() or plan["ceiling"].any():
            yield _changed(plan, not_before=0.0, ceiling=0.0)

    def _flattened(self, plan: Array) -> Iterator[Array]:
        if self._encoding.charges_peak and self._weights.energy:
            least = self._simulator.problem.rules["least_peak"][0]
            for share in np.linspace(1, 0, _CEILINGS + 1)[1:] ** 0.7 if (peak := self._peak(plan)) > least else ():
                yield _changed(plan, ceiling=least + share * (peak - least))

    def _patient(self, plan: Array) -> Iterator[Array]:
        if self._prices_vary and self._weights.energy:
            hurried = _changed(plan, not_before=0.0, ceiling=self._peak(plan) * self._encoding.charges_peak)
            for days in _EXTENSIONS if self._weights.time else (math.inf,):
                for impatience in _IMPATIENCE:
                    yield self._in_time(hurried, days * self._encoding.model.units.day, impatience)

    def _in_time(self, plan: Array, extension: float, impatience: float) -> Array:
        """The latest times are only estimates, so a job that misses its deadline is given an earlier one."""
        simulator, jobs = self._simulator, self._simulator.problem.jobs
        waits, latest = simulator.problem.operations["wait"][jobs["last"]], self._section.prices.latest
        latest_end = min(self._goal["latest_end"][0], self._encoding.horizon / 2)
        limit = simulator.place(plan)["makespan"] + extension
        deadlines = np.minimum(np.where(jobs["due"] < math.inf, jobs["due"], latest_end), limit) - waits
        deadlines = np.maximum(deadlines, simulator.floor.times["end"][jobs["last"]])
        margins, pinned = np.zeros(len(jobs)), simulator.problem.earlier["pinned_start"] >= 0
        for _ in range(_MOST_TIGHTENINGS):
            latest["end"] = np.where(pinned, 0.0, self._encoding.horizon)
            latest["end"][jobs["last"]] = np.minimum(latest["end"][jobs["last"]], deadlines - margins)
            simulator.find_latest_times(latest)
            patient = self._with_picked_waits(plan, impatience)
            overruns = simulator.floor.times["end"][jobs["last"]] - deadlines
            if overruns.max() <= EPSILON:
                break
            margins += (overruns > EPSILON) * (2 * (overruns + margins) + self._encoding.typical_time)
            simulator.place(plan)
        return patient

    def _brought_forward(self, plan: Array) -> Array:
        hurried = _changed(plan, not_before=0.0, ceiling=self._peak(plan) * self._encoding.charges_peak)
        if not (self._prices_vary and self._weights.energy):
            return hurried
        latest, times = self._section.prices.latest, self._simulator.floor.times[:-1]
        latest["begin"], latest["end"] = times["begin"] + EPSILON, times["end"]
        return self._with_picked_waits(hurried, _NEXT_TO_NOTHING)

    def _closed_up(self, plan: Array) -> Array:
        """By the delays that would be best if the hour did not matter."""
        begins, delays = self._simulator.best_delays(plan, time_price(self._weights))
        waits = np.where(delays > EPSILON, begins + delays, 0.0)[plan["operation"]]
        return _changed(plan, not_before=np.maximum(plan["not_before"], waits))

    def _with_picked_waits(self, plan: Array, impatience: float) -> Array:
        """One after the other, within the section's latest times. The floor holds a plan with the same past."""
        encoding, section, marked = self._encoding, self._section, plan.copy()
        marked["choices"][self._first :] |= PICK_WAIT
        typical = float(encoding.least_energy.mean()) + encoding.setup_energy or 1.0
        section.terms["impatience"] = impatience * typical / encoding.model.units.day
        section.open(marked, self._first, encoding.size)
        section.anneal(self._goal, elite := new_elite(plan, np.zeros(0, SCORE), room=0), (1.0, 1.0), 0.0)
        return elite.best

    def _peak(self, plan: Array) -> float:
        self._simulator.place(plan)
        return float(self._simulator.floor.tallies["peak"][-1])

    @cached_property
    def _section(self) -> Section:
        return Section(self._simulator, np.zeros(1, MODE_PRICES), seed=1)


def _changed(plan: Array, **fields: float | Array) -> Array:
    changed = plan.copy()
    for name, value in fields.items():
        changed[name] = value
    return changed
