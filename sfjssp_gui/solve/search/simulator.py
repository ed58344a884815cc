"""Lays plans out on a shop floor of its own. For use by one thread."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE, new_network
from sfjssp_gui.solve.search.kernels.dispatching import dispatch, new_queue
from sfjssp_gui.solve.search.kernels.records import SCORE, Array, Record
from sfjssp_gui.solve.search.kernels.timing.floor import new_floor
from sfjssp_gui.solve.search.kernels.timing.latest import find_latest_times
from sfjssp_gui.solve.search.kernels.timing.plan import lay_out_plan
from sfjssp_gui.solve.search.kernels.timing.slack import delay_plan

_SEGMENTS_EACH = 16
_MOST_SEGMENTS = 4_000_000


class Simulator:
    def __init__(self, encoding: Encoding) -> None:
        self.encoding, self.problem = encoding, encoding.problem
        self._segments_each = _SEGMENTS_EACH
        self.floor, self.network = new_floor(self.problem, _SEGMENTS_EACH), new_network(self.problem)
        self._scores = np.zeros(1, SCORE)

    @property
    def work_done(self) -> float:
        return float(self.floor.counts["work"][0])

    @contextmanager
    def pricing(self, *, is_needed: bool) -> Iterator[None]:
        """Spares a search that is not about energy the tariff. What it places must be placed again to be scored."""
        counts, prices_vary = self.floor.counts, self.problem.rules["prices_vary"]
        counts["is_priced"] = prices_vary & is_needed
        yield
        counts["is_priced"] = prices_vary

    def place(self, plan: Array, end: int | None = None, *, kept: int = 0) -> Record:
        """Places the plan up to `end`, all at their earliest. The floor holds its first `kept` steps already."""
        lay_out_plan(self.problem, self.floor, plan, kept, len(plan) if end is None else end, self._scores)
        if self._grow():
            return self.place(plan, end)
        return self._scores[0].copy()

    def score(self, plan: Array, *, time_price: float = NO_PRICE, latest: float = 0.0) -> Record:
        """With the best start times; see `delay_best`. A plan that chooses its own waits is left as it is."""
        self.place(plan)
        if not self.encoding.chooses_waits:
            delay_plan(self.problem, self.floor, self.network, self._scores, float(time_price), float(latest))
        return self._scores[0].copy()

    def best_delays(self, plan: Array, time_price: float) -> tuple[Array, Array]:
        """By operation: when it begins, and how much later it would best do so if the hour did not matter."""
        self.place(plan)
        network = new_network(self.problem)
        delay_plan(self.problem, self.floor, network, self._scores, float(time_price), 0.0)
        return self.floor.times["begin"][:-1], network.nodes["delay"][: len(plan)]

    def find_latest_times(self, latest: Array) -> None:
        """Of the plan that is placed. `latest` comes with each operation's own deadline as its end."""
        find_latest_times(self.problem, self.floor, latest, np.empty(len(self.floor.limits)))

    def dispatch(self, plan: Array, first: int, urgencies: Array, prices: Array, view: int, *, kept: int = 0) -> Record:
        """Fills the plan from the position `first` on."""
        self.place(plan, first, kept=kept)
        with self.pricing(is_needed=bool(prices["energy"][0])):
            dispatch(self.problem, self.floor, new_queue(self.problem, view), urgencies, prices, plan)
        if self._grow():
            return self.dispatch(plan, first, urgencies, prices, view)
        return self.place(plan, kept=first if self.problem.rules["prices_vary"][0] else len(plan))

    def _grow(self) -> bool:
        """Long operations have many segments, and the search needs room for plans with more still."""
        room = len(self.floor.segments)
        if self.floor.counts["segments"][0] < room / 2 or room > _MOST_SEGMENTS:
            return False
        self._segments_each *= 4
        work, self.floor = self.work_done, new_floor(self.problem, self._segments_each)
        self.floor.counts["work"] = work
        return True
