"""A Lagrangian relaxation of the choice of modes.

A maximum is at least any mean of its limits. The shares in that mean put a price on each resource, and each operation
then simply takes its cheapest mode. In the same way, a station's start-up is shared out among the operations that
could use it. Any shares give a true bound; the ascent only looks for good ones.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.bounds.arrays import Floats, Groups, Indices, sums
from sfjssp_gui.solve.bounds.demand import Demand, Resources
from sfjssp_gui.solve.bounds.limits import Limits
from sfjssp_gui.solve.bounds.modes import Modes

# The ascent looks at about this many rows: in a larger shop, at those of some of the jobs.
SAMPLE_ROWS = 6000
# For each round: how far the logarithm of a share moves, and by what part of its cost a mode may miss the cheapest.
_STEPS, _SOFTNESS = np.geomspace(0.5, 0.03, 40), np.geomspace(0.15, 0.01, 40)


class Dual(NamedTuple):
    """A point of the ascent. `constants` are what the limits' offsets add to the bound."""

    prices: Floats
    constants: Floats
    startup_shares: Floats
    energy_price: float


class Relaxation:
    def __init__(self, modes: Modes, by_job: Groups, resources: Resources, demand: Demand, startups: Demand) -> None:
        self._modes, self._resources, self._demand, self._startups = modes, resources, demand, startups
        jobs = np.random.default_rng(0).permutation(len(by_job.sizes))
        operations, _ = by_job.pick(np.sort(jobs[: math.ceil(len(jobs) * SAMPLE_ROWS / len(modes.time))]))
        self._rows, self._by_operation = modes.by_operation.pick(operations)
        self._sample = self._scaled_up(operations)
        # A place is an operation at a station.
        self._station, count = modes.station[self._rows], len(operations)
        places, self._place = np.unique(self._station * count + self._by_operation.owners(), return_inverse=True)
        self._station_of_place = places // count

    def ascend(self, weights: Objectives, limits: Limits) -> tuple[float, Dual]:
        """A bound on the weighted sum. Shares grow where their limit is above the mean, and shrink where below."""
        priced, worth, momentum = self._resources.priced, limits.worth(*weights[:2]), _Adam()
        maximum = np.concatenate([limits.maximum, limits.maximum.max() + 1 + self._station_of_place])
        shares, tried = np.concatenate([limits.share, np.ones(len(self._station_of_place))]), []
        for step, softness in zip(_STEPS, _SOFTNESS, strict=True):
            shares = shares / sums(maximum, shares)[maximum]
            parts = shares[:priced] * worth
            dual = Dual(parts / limits.rate, parts * limits.offset, shares[priced:], weights.energy)
            cost, taken, presence = self._respond(dual, softness)
            tried.append((cost + dual.constants.sum(), dual))
            levels = np.concatenate([limits.offset + taken / limits.rate, presence])
            mean = sums(maximum, levels * shares)[maximum]
            shares = shares * np.exp(step * momentum.direction((levels - mean) / (abs(levels) + abs(mean) + 1e-12)))
        # The even prices of the first round are the safeguard against a sample that misleads.
        candidates = tried[0][1], max(tried, key=lambda pair: pair[0])[1]
        return max(((self._bound(dual), dual) for dual in candidates), key=lambda pair: pair[0])

    def bound_without_time(self, dual: Dual) -> float:
        """On the weighted intensity and energy alone."""
        kept = np.zeros(self._resources.priced)
        kept[self._resources.loads] = kept[self._resources.load_floor] = 1.0
        return self._bound(dual._replace(prices=dual.prices * kept, constants=dual.constants * kept))

    def _bound(self, dual: Dual) -> float:
        """For the whole shop."""
        prices = self._resources.with_pools(dual.prices)
        cost, startups = (demand.cost(prices, dual.energy_price) for demand in (self._demand, self._startups))
        cost[self._rows] += startups[self._station] * dual.startup_shares[self._place]
        return float(self._modes.by_operation.least(cost).sum() + dual.constants.sum())

    def _respond(self, dual: Dual, softness: float) -> tuple[float, Floats, Floats]:
        """The sample's least cost, what it takes of each resource, and how much of each operation is at each place."""
        resources, startup_share = self._resources, dual.startup_shares[self._place]
        pool_prices, sent = _soft_choice(dual.prices[resources.members], resources.pools, softness)
        prices = np.concatenate([dual.prices, pool_prices])
        startups = self._startups.cost(prices, dual.energy_price)[self._station] * startup_share
        cost = self._sample.cost(prices, dual.energy_price) + startups
        least, chosen = _soft_choice(cost, self._by_operation, softness)
        switched_on = sums(self._station, chosen * startup_share, len(resources.stations))
        taken = self._sample.taken(chosen, resources.count) + self._startups.taken(switched_on, resources.count)
        pooled = resources.pools.spread(taken[resources.priced :]) * sent
        taken = taken[: resources.priced] + sums(resources.members, pooled, resources.priced)
        return least.sum(), taken, sums(self._place, chosen)

    def _scaled_up(self, operations: Indices) -> Demand:
        """The sample stands for the whole shop, but a job's own chain is no longer for that."""
        least_time = self._modes.by_operation.least(self._modes.time)
        scale = (least_time.sum() + 1e-9) / (least_time[operations].sum() + 1e-9)
        resource, amount = self._demand.resource.take(self._rows, axis=1), self._demand.amount.take(self._rows, axis=1)
        amount *= np.where(np.isin(resource, self._resources.jobs), 1.0, scale)
        return Demand(self._demand.energy[self._rows] * scale, resource, amount)


class _Adam:
    """Kingma and Ba's rule: the recent mean of a gradient, over its recent size."""

    def __init__(self) -> None:
        self._rounds = 0
        self._mean = self._square = np.zeros(1)

    def direction(self, gradient: Floats) -> Floats:
        self._rounds += 1
        self._mean = self._mean + (gradient - self._mean) * max(0.4, 1 / self._rounds)
        self._square = self._square + (gradient**2 - self._square) * max(0.1, 1 / self._rounds)
        return self._mean / (np.sqrt(self._square) + 0.01)


def _soft_choice(cost: Floats, groups: Groups, softness: float) -> tuple[Floats, Floats]:
    """Each group's least cost, and shares that favour it. Near ties are split, which keeps the ascent steady."""
    least = groups.least(cost)
    near = softness * (least + 0.2 * least.sum() / len(least)) + 1e-200
    shares = np.exp(np.maximum((groups.spread(least) - cost) / groups.spread(near), -30))
    return least, shares / groups.spread(groups.total(shares))
