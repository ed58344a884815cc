"""The linear limits from which the relaxation bounds the time goal and intensity."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from sfjssp_gui.shop.figures import END, INTENSITY, LATENESS, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds.arrays import Floats, Indices, floats
from sfjssp_gui.solve.bounds.calendars import Calendars
from sfjssp_gui.solve.bounds.chains import Chains
from sfjssp_gui.solve.bounds.demand import Resources

_LEFT_OUT, _INTENSITY, _END, _FIRST_JOB = range(4)


class Limits:
    """A goal is a weighted sum of maxima. Each resource gives one `maximum` a limit: offset + use ÷ rate.

    `share` is the part that a limit has in its maximum when the ascent begins.
    """

    def __init__(self, resources: Resources) -> None:
        self._resources = resources
        self.maximum = np.full(resources.priced, _LEFT_OUT)
        self.offset, self.rate = np.zeros(resources.priced), np.ones(resources.priced)
        self.share, self._weight = np.ones(resources.priced), np.zeros(resources.priced)

    def worth(self, time_weight: float, intensity_weight: float) -> Floats:
        """Of each limit's maximum."""
        return self._weight * np.where(self.maximum == _INTENSITY, intensity_weight, time_weight)

    def add_loads(self, known: Mapping[Figure, float]) -> None:
        self._add(self._resources.loads, _INTENSITY, share=1.0)
        self._add(self._resources.load_floor, _INTENSITY, share=0.05, offset=known[INTENSITY])

    def add_capacities(self, calendars: Calendars, known: Mapping[Figure, float]) -> None:
        """Each offers its best mean rate. That holds for schedules that end within the calendars' horizon."""
        capacities = self._resources.capacities
        self._add(capacities, _END, share=1.0)
        self.rate[capacities] = rates = calendars.copies * calendars.supply.best_rates(known[END])[calendars.capacities]
        self.share[capacities] = rates / rates.sum()

    def add_jobs(self, model: Model, chains: Chains, goal: Figure, known: Mapping[Figure, float]) -> None:
        """A job ends no sooner than its processing allows, nor than it could alone."""
        jobs, floors, orders = self._resources.jobs, self._resources.job_floors, chains.orders
        waits = chains.by_job.total(floats(operation.wait for operation in model.operations))
        without_processing = (chains.start[chains.by_job.starts] + waits) * chains.is_serial
        if goal == END:
            self._add(jobs, _END, share=0.2, offset=without_processing)
            self._add(floors[:1], _END, share=0.1, offset=known[END])
            return
        since, weight = (orders.due, orders.priority) if goal == LATENESS else (orders.release, 1 / len(jobs))
        for limits, end in ((jobs, without_processing), (floors, np.maximum(chains.job_end, since))):
            self._add(limits, _FIRST_JOB + np.arange(len(jobs)), share=1.0, offset=end - since)
            self._weight[limits] = weight

    def _add(self, limits: Indices, maximum: Indices | int, *, share: float, offset: Floats | float = 0.0) -> None:
        self.maximum[limits], self.offset[limits], self._weight[limits] = maximum, offset, 1.0
        self.share[limits] = share / max(1, len(limits))
