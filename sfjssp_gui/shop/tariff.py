"""What a kWh costs and emits at each moment, and what the peak may be and costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


class Steps(NamedTuple):
    """A step function. `values[i]` holds from `times[i]` to `times[i + 1]`, and the last one from then on."""

    times: Floats  # ascending, from 0
    values: Floats

    @property
    def sums(self) -> Floats:
        """The integral from 0 to each of `times`."""
        return np.concatenate([[0.0], np.cumsum(np.diff(self.times) * self.values[:-1])])

    def at(self, moments: ArrayLike) -> Floats:
        return self.values[self._step(moments)]

    def integral(self, starts: ArrayLike, ends: ArrayLike) -> Floats:
        bounds = np.array([starts, ends], float)
        step = self._step(bounds)
        before, after = self.sums[step] + self.values[step] * (bounds - self.times[step])
        return np.asarray(after - before)

    def scaled(self, factor: float) -> Steps:
        return Steps(self.times, self.values * factor)

    def multiplied(self, other: Steps) -> Steps:
        times = np.union1d(self.times, other.times)
        return Steps(times, self.at(times) * other.at(times))

    def _step(self, moments: ArrayLike) -> NDArray[np.intp]:
        return np.maximum(0, np.searchsorted(self.times, np.asarray(moments), side="right") - 1)


def constant(value: float) -> Steps:
    return Steps(np.zeros(1), np.array([value], float))


class Period(NamedTuple):
    start: float
    end: float
    value: float


@dataclass(frozen=True)
class Rates:
    """One column of the Tariff. Dated periods beat weekly ones, which beat the flat rate, which beats the mean.

    The periods of each kind are in order and do not overlap. The weekly ones are those of the first `week`.
    """

    dated: tuple[Period, ...] = field(default=(), repr=False)
    weekly: tuple[Period, ...] = ()
    week: float = 0.0
    flat: float | None = None
    mean: float = 0.0
    last_date: float | None = None  # when the dated rows end, even if that is before time 0

    def steps(self, until: float) -> Steps:
        """True from 0 to `until`. Neighbouring steps differ."""
        times, values = self._given(until)
        values = np.where(np.isnan(values), self.mean, values)
        is_change = np.concatenate([[True], values[1:] != values[:-1]])
        return Steps(times[is_change], values[is_change])

    def first_gap(self, until: float) -> float | None:
        """The first moment before `until` to which no row applies."""
        times, values = self._given(until)
        return next(iter(times[np.isnan(values)].tolist()), None)

    @property
    def dated_until(self) -> float:
        """From then on, every week is like the one before."""
        return self.dated[-1].end if self.dated else 0.0

    @cached_property
    def _columns(self) -> tuple[Floats, Floats]:
        return _columns(self.weekly), _columns(self.dated)

    def _given(self, until: float) -> Steps:
        """NaN where no row applies."""
        weekly, dated = self._columns
        if self.weekly:
            weeks = np.arange(until // self.week + 1)[:, None] * self.week
            weekly = np.array(
                [(weekly[0] + weeks).ravel(), (weekly[1] + weeks).ravel(), np.tile(weekly[2], len(weeks))]
            )
        dated = dated[:, : np.searchsorted(dated[0], until)]
        # Clock times in hours are not exact, so periods that meet may miss each other by a rounding error.
        edges = np.concatenate([weekly[:2].ravel(), dated[:2].ravel()]).round(9)
        times = np.union1d([0.0], edges[(edges > 0) & (edges < until - 1e-6)])
        values, inside = np.full(len(times), np.nan if self.flat is None else self.flat), times + 1e-7
        for starts, ends, own in (weekly, dated):
            latest = np.searchsorted(starts, inside) - 1
            applies = inside < np.append(ends, -np.inf)[latest]
            values[applies] = own[latest[applies]]
        return Steps(times, values)


def _columns(periods: Sequence[Period]) -> Floats:
    return np.fromiter(chain.from_iterable(periods), float).reshape(-1, 3).T


@dataclass(frozen=True)
class Tariff:
    """In the sheets' units: money and grams per kWh, the power unit, and money per kW. None where nothing is given."""

    price: Rates | None = None
    carbon: Rates | None = None
    peak_limit: float | None = None
    peak_charge: float | None = None

    @property
    def is_given(self) -> bool:
        return self != Tariff()

    @property
    def has_cost(self) -> bool:
        return self.price is not None or self.peak_charge is not None
