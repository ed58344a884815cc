"""The energy goal's rates and the rules of the peak.

The search measures power in what it adds to the goal at the typical rate. So a shop with one flat price is searched
like one with none, and every rule of thumb about energy holds for money and carbon too.
"""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.shop.figures import ENERGY
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.search.kernels.records import RATE, Array

# No job without a due date ends more than so many days after the soonest end that was found.
LONGEST_WAIT_DAYS = 7
# Where the price is 0 or less, starting up and idling count at this share of the typical rate.
_LEAST_OVERHEAD = 0.02
_SLOTS_PER_RATE = 4
_FARTHEST_DUE_DAYS = 366
# Stations seldom all run at once. A limit is felt only once they would together take so many times as much.
_FELT_FROM = 1.4


def room_for_waits(model: Model, operations: int) -> float:
    """How much longer a plan may be for waiting: until a due date or for a week, and for quarter hours to pass."""
    tariff, day = model.tariff, model.units.day
    room = 0.0 if tariff.peak_limit is None else 2 * operations * model.units.quarter
    if model.energy_goal != ENERGY:
        last_due = max((job.due for job in model.jobs if job.due is not None), default=0.0)
        room += max(LONGEST_WAIT_DAYS * day, min(last_due, _FARTHEST_DUE_DAYS * day))
    return room


def scarcity(modes: Array, resources: int, limit: float) -> float:
    """How much working time a unit of energy is worth, since under a tight limit it keeps other work waiting."""
    energy, time = modes["energy"].sum(), modes["time"].sum()
    if not (time and 0 < limit < math.inf):
        return 0.0
    return float(0.5 * np.clip(resources * energy / time / limit - _FELT_FROM, 0, 1) * resources / limit)


class Pricing:
    """Holds from time 0 to `until`. `scale` turns the shop's power into the search's."""

    def __init__(self, model: Model, until: float) -> None:
        self._model, self._until = model, until
        self._times, values = model.energy_rates(model.energy_goal, until)
        peak_rate = model.peak_rate(model.energy_goal)
        typical = np.average(np.abs(values), weights=np.diff(self._times, append=until))
        self.scale = float(typical) or peak_rate / model.units.day or 1.0
        self._prices, self._peak_price = values / self.scale, peak_rate / self.scale
        self.prices_vary = bool(len(values) > 1 or values[0] <= 0)

    @property
    def rewards_waiting(self) -> bool:
        return self.prices_vary or self._peak_price > 0

    def rates(self) -> tuple[Array, Array]:
        """And the one that holds as each slot of time begins."""
        rates, lengths = np.zeros(len(self._times), RATE), np.diff(self._times)
        rates["since"], rates["until"] = self._times, np.append(self._times[1:], math.inf)
        rates["price"], rates["overhead"] = self._prices, np.where(self._prices > 0, self._prices, _LEAST_OVERHEAD)
        for price, paid in (("price", "paid"), ("overhead", "overhead_paid")):
            rates[paid][1:] = np.cumsum(rates[price][:-1] * lengths)
        slots = np.arange(_SLOTS_PER_RATE * len(rates)) / self._slots_per_time
        return rates, np.maximum(0, self._times.searchsorted(slots) - 1).astype("u4")

    def describe(self, rules: Array, modes: Array, first_mode: Array) -> None:
        """Writes its part of the rules."""
        units, limit = self._model.units, self._model.tariff.peak_limit
        rules["prices_vary"], rules["slots_per_time"] = self.prices_vary, self._slots_per_time
        rules["least_price"], rules["peak_price"] = self._prices.min(), self._peak_price
        rules["has_peak_limit"], rules["minds_peak"] = limit is not None, limit is not None or self._peak_price > 0
        rules["peak_limit"] = math.inf if limit is None else limit * self.scale
        rules["quarter"], rules["first_quarter"] = units.quarter, units.first_quarter
        # At best, processing is shared between two quarter hours.
        least_peaks = modes["energy"] / np.maximum(modes["time"], 2 * units.quarter)
        rules["least_peak"] = np.minimum.reduceat(least_peaks, first_mode).max()

    @property
    def _slots_per_time(self) -> float:
        return _SLOTS_PER_RATE * len(self._times) / self._until
