"""Sets the floor annealer up for a section of a plan."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.solve.search.goals import typical_change, weights_of
from sfjssp_gui.solve.search.kernels.floor_search import records
from sfjssp_gui.solve.search.kernels.floor_search.annealing import anneal
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.kernels.scores import Elite
from sfjssp_gui.solve.search.kernels.timing.latest import LATEST
from sfjssp_gui.solve.search.simulator import Simulator

_HASTE = 0.01


class Section:
    """The caller fills in `prices` for what lies beyond the section; each `open` clears them."""

    def __init__(self, simulator: Simulator, mode_prices: Array, seed: int) -> None:
        self._simulator, encoding = simulator, simulator.encoding
        problem, rules = encoding.problem, encoding.problem.rules[0]
        self.prices = records.Prices(
            np.zeros(1, records.SECTION),
            np.zeros(encoding.size, records.END_PRICE),
            np.zeros(len(problem.stations), records.TIME_PRICE),
            np.zeros(len(simulator.floor.loads), records.TIME_PRICE),
            mode_prices,
            np.zeros(encoding.size, LATEST),
        )
        self.terms = terms = self.prices.section[0]
        has_choices = rules["has_calendars"] or rules["has_idle_power"] or rules["has_earlier"]
        terms["flip_share"] = (0.12 if rules["has_idle_power"] else 0.05) * has_choices
        terms["job_share"], terms["exchange_share"], terms["pick_share"] = 0.05, 0.25, 0.5
        terms["reach"], terms["repair_from"] = 5, encoding.typical_time
        self._draft = records.new_draft(problem)
        self._draft.random[0] = seed

    def open(self, plan: Array, first: int, end: int, *, watched: int = 0) -> None:
        """So many operations after the section are timed with it, but not moved."""
        self._draft.plan[:], self._draft.state["lowest"] = plan, math.inf
        self.terms["first"], self.terms["moves_end"], self.terms["end"] = first, end, min(len(plan), end + watched)
        for prices in (self.prices.ends, self.prices.stations, self.prices.workers):
            prices[:], prices["deadline"] = 0, math.inf

    def allow_waits(self, goal: Array, haste: float = _HASTE) -> None:
        """Where the hour matters. For an operation to end a day later costs `haste` typical changes."""
        encoding, terms, weights = self._simulator.encoding, self.terms, weights_of(goal)
        if not (encoding.problem.rules["minds_peak"][0] or (encoding.chooses_waits and weights.energy)):
            return
        change, day = typical_change(encoding, weights), encoding.model.units.day
        for_energy = typical_change(encoding, weights._replace(time=0, intensity=0)) / change
        terms["wait_share"], terms["haste"], terms["day"] = 0.05 + 0.3 * for_energy, haste * change / day, day
        terms["ceiling_share"] = min(0.1, 1 / encoding.size) * (terms["is_whole"] and encoding.charges_peak)
        terms["latest_end"] = latest_end = min(goal["latest_end"][0], encoding.horizon)
        due, given = encoding.pressure["due"], encoding.problem.operations
        self.prices.latest["begin"] = np.where(due < math.inf, due, latest_end) - given["work_left"]
        self.prices.latest["end"] = self.prices.latest["begin"] + encoding.least_time + encoding.setup_time

    def anneal(self, goal: Array, elite: Elite, temperatures: tuple[float, float], work: float) -> None:
        """The floor holds the plan up to the section."""
        simulator = self._simulator
        anneal(
            simulator.problem,
            simulator.floor,
            simulator.network,
            self._draft,
            self.prices,
            goal,
            elite,
            temperatures,
            work,
        )
