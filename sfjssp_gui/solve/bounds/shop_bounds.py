"""Takes the best of what chains, bottlenecks and the relaxation prove."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import END, ENERGY, ENERGY_GOALS, INTENSITY, LATENESS, LEAD_TIME, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds import demand
from sfjssp_gui.solve.bounds.arrays import Flags, Floats, Indices, numbered, sums
from sfjssp_gui.solve.bounds.bill import line_below
from sfjssp_gui.solve.bounds.bottlenecks import Bottleneck
from sfjssp_gui.solve.bounds.calendars import Calendars
from sfjssp_gui.solve.bounds.chains import Chains
from sfjssp_gui.solve.bounds.limits import Limits
from sfjssp_gui.solve.bounds.modes import Modes
from sfjssp_gui.solve.bounds.relaxation import Relaxation

# So many of the busiest are each tried as the bottleneck.
_MOST_GROUPS, _MOST_CREWS, _MOST_TOOLS = 5, 3, 2
# Prices are also found for a time weight this many times as great, which tell more about an early end.
_HASTE = 4
# So many ends are looked at, besides those at which someone comes or goes.
_ENDS = 2000


class Bounds:
    """They depend on the model alone, so they hold under any pins or past, and come out the same every time."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._modes = modes = Modes(model)
        self._calendars = Calendars(model, modes)
        self._chains = chains = Chains(model, modes, self._calendars)
        self._resources = resources = demand.Resources(model, modes)
        self._demand = demand.of_modes(model, modes, resources, chains.is_serial)
        startups = demand.of_startups(model, resources)
        self._relaxation = Relaxation(modes, chains.by_job, resources, self._demand, startups)
        loads = self._least_work(self._demand, self._one_each(resources.loads))
        indivisible_load = 0.0 if modes.is_handed_over else loads.max()
        self._known = {
            END: float(chains.job_end.max()),
            LATENESS: chains.orders.lateness(chains.job_end),
            LEAD_TIME: chains.orders.lead_time(chains.job_end),
            INTENSITY: float(max(indivisible_load, loads.sum() / max(1, len(model.workers)))),
            ENERGY: float(modes.by_operation.least(modes.energy).sum()),
        }
        self._try_bottlenecks(demand.of_processing(model, modes, resources))
        for figure, weights in ((INTENSITY, Objectives(0, 1, 0)), (ENERGY, Objectives(0, 0, 1))):
            self._raise(figure, self._relaxation.ascend(weights, self._limits(END))[0])
        use = self._known[ENERGY]
        self._lines = {each: line_below(each, model, use) for each in ENERGY_GOALS.values() if each in model.figures}
        self._known |= {figure: line.at(use) for figure, line in self._lines.items()}

    @property
    def figures(self) -> Mapping[Figure, float]:
        return self._known

    def weighted(self, weights: Objectives) -> float:
        """On the weighted sum of the shop's goals. The weights include the factors."""
        line = self._lines[self._model.energy_goal]
        return self._with_use(weights._replace(energy=weights.energy * line.slope)) + weights.energy * line.offset

    def _with_use(self, weights: Objectives) -> float:
        """As if the energy goal were use."""
        goal = self._model.time_goal
        apart = Objectives(*(self._known[figure] for figure in (goal, INTENSITY, ENERGY))).weighted(weights)
        if goal == END and weights.time and self._model.has_working_time:
            return max(apart, self._whatever_the_end(weights))
        together, dual = self._relaxation.ascend(weights, self._limits(goal))
        return max(apart, together, weights.time * self._known[goal] + self._relaxation.bound_without_time(dual))

    def _whatever_the_end(self, weights: Objectives) -> float:
        """Bounds intensity and energy for each end by what the calendars offer until then, and takes the best end."""
        limits, capacities, times = self._limits(END), self._resources.capacities, self._calendars.supply.times
        soonest = self._known[END]
        ends = np.union1d(times[times > soonest], np.linspace(soonest, max(soonest, self._calendars.horizon), _ENDS))
        curves, without_time = [], 0.0
        for time_weight in (weights.time, weights.time * _HASTE):
            bound, dual = self._relaxation.ascend(weights._replace(time=time_weight), limits)
            supply, worth = self._calendars.pooled(prices := dual.prices[capacities])
            never_offered = prices @ limits.rate[capacities] * ends - worth * supply.done_by(0, ends)
            curves.append(bound + never_offered + (weights.time - time_weight) * ends)
            without_time = max(without_time, self._relaxation.bound_without_time(dual))
        # Each curve is straight between two ends. After the last, only the time itself is known to cost.
        floor = weights.time * ends + without_time
        between = np.minimum(np.array(curves)[:, :-1], np.array(curves)[:, 1:]).max(axis=0)
        return float(np.maximum(between, floor[:-1]).min(initial=floor[-1]))

    def _limits(self, goal: Figure) -> Limits:
        limits = Limits(self._resources)
        limits.add_loads(self._known)
        limits.add_jobs(self._model, self._chains, goal, self._known)
        if goal == END:
            limits.add_capacities(self._calendars, self._known)
        return limits

    def _try_bottlenecks(self, processing: demand.Demand) -> None:
        """All the work from time 0, since set-ups may run ahead; and the processing from when it can start."""
        chains = self._chains
        for prices in self._bottleneck_prices():
            supply, worth = self._calendars.pooled(prices[self._resources.capacities])
            for taken, heads in ((self._demand, np.zeros_like(chains.start)), (processing, chains.start)):
                if (work := self._least_work(taken, prices / worth)).any():
                    bottleneck = Bottleneck(supply, work, heads, chains)
                    self._raise(END, bottleneck.end())
                    self._raise(LATENESS, bottleneck.lateness())
                    self._raise(LEAD_TIME, bottleneck.lead_time())

    def _bottleneck_prices(self) -> Iterator[Floats]:
        """All the people; the busiest groups, crews and tools; and last the mix that the relaxation finds."""
        modes, resources = self._modes, self._resources
        work = sums(modes.choice, modes.by_operation.least(modes.time))
        groups = (resources.stations[group] for group in _busiest(modes.choices, work, _MOST_GROUPS))
        crews = (resources.workers[crew] for crew in _busiest(modes.choices @ modes.staff, work, _MOST_CREWS))
        taken = self._demand.taken(1 / modes.by_operation.sizes[modes.operation], resources.count)
        busiest_tools = np.argsort(-taken[resources.tools] / self._calendars.copies[resources.tools])[:_MOST_TOOLS]
        for members in (resources.workers, *groups, *crews, *resources.tools[busiest_tools, None]):
            if len(members):
                yield self._one_each(members)
        # What a calendar offers depends on the end, which the first pass has moved.
        for _ in range(1 + self._model.has_working_time):
            limits = Limits(resources)
            limits.add_capacities(self._calendars, self._known)
            yield self._relaxation.ascend(Objectives(1, 0, 0), limits)[1].prices

    def _one_each(self, members: Indices) -> Floats:
        return np.bincount(members, minlength=self._resources.priced).astype(float)

    def _least_work(self, taken: demand.Demand, prices: Floats) -> Floats:
        """By operation."""
        return self._modes.by_operation.least(taken.cost(self._resources.with_pools(prices)))

    def _raise(self, figure: Figure, bound: float) -> None:
        self._known[figure] = max(self._known[figure], bound)


def _busiest(sets: Flags, work: Floats, count: int) -> Flags:
    """The sets with the most work for each member. Each is a row of flags, and equal ones add up."""
    numbers, examples = numbered(map(bytes, sets))
    return sets[examples[np.argsort(-sums(numbers, work) / np.maximum(1, sets[examples].sum(axis=1)))[:count]]]
