"""The shop's power over time, and its means over the quarter hours of the clock."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from sfjssp_gui.shop.tariff import Floats, Steps
from sfjssp_gui.shop.units import Units


class Draws(NamedTuple):
    """Each is a time for which one station takes a steady power."""

    starts: Floats
    ends: Floats
    powers: Floats

    @staticmethod
    def of(draws: Iterable[tuple[float, float, float]]) -> Draws:
        return Draws(*np.fromiter(chain.from_iterable(draws), float).reshape(-1, 3).T)

    def total(self) -> Steps:
        times, step = np.unique(np.concatenate([[0.0], self.starts, self.ends]).clip(0), return_inverse=True)
        changes = np.bincount(step, np.concatenate([[0.0], self.powers, -self.powers]))
        # Rounding, lest what was added and taken away again leave a trace.
        return Steps(times, np.cumsum(changes, dtype=np.float64).round(9).clip(0))

    def priced(self, rates: Steps) -> Floats:
        return self.powers * rates.integral(self.starts, self.ends)


class Quarters(NamedTuple):
    """In order, those in which the power changes and the ones after them. Any other is like the last one before it."""

    starts: Floats
    means: Floats

    @staticmethod
    def of(power: Steps, units: Units) -> Quarters:
        changing = (power.times - units.first_quarter) // units.quarter
        starts = units.first_quarter + units.quarter * np.union1d(changing, changing + 1)
        return Quarters(starts, power.integral(starts.clip(0), starts + units.quarter) / units.quarter)

    @property
    def peak(self) -> float:
        return round(float(self.means.max()), 9)
