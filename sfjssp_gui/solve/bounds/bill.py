"""Bounds cost and carbon by the energy used.

Take any rate that is not below 0. All energy costs that much, less what it saves at the times that are cheaper, and in
those the shop can draw no more than all its stations together. So negative prices keep the bound true, and finite.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sfjssp_gui.shop.figures import Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.peaks import lone_peaks
from sfjssp_gui.shop.working_time import LONGEST_HORIZON_DAYS


class Line(NamedTuple):
    """No schedule has less of a figure than `slope` times its use, plus `offset`."""

    slope: float
    offset: float

    def at(self, use: float) -> float:
        return self.slope * use + self.offset


def line_below(figure: Figure, model: Model, least_use: float) -> Line:
    """For use, cost or carbon. It is the highest at `least_use`, which just fills the cheapest times."""
    horizon = LONGEST_HORIZON_DAYS * model.units.day
    times, rates = model.energy_rates(figure, horizon)
    charge = model.peak_rate(figure) and model.peak_rate(figure) * _least_peak(model)
    if len(rates) == 1 and rates[0] >= 0:
        return Line(float(rates[0]), charge)
    room, order = np.diff(times, append=horizon) * _most_power(model), np.argsort(rates)
    dearest_needed = order[min(int(np.searchsorted(np.cumsum(room[order]), least_use)), len(order) - 1)]
    slope = max(0.0, float(rates[dearest_needed]))
    return Line(slope, charge - float(room @ np.maximum(0.0, slope - rates)))


def _least_peak(model: Model) -> float:
    """Breaks can cut work into parts of any length, and then nothing is certain."""
    return 0.0 if model.has_working_time else max(peak.power for peak in lone_peaks(model))


def _most_power(model: Model) -> float:
    setting_up = max((rule.power or 0.0 for rule in model.setup_rules.ascending), default=0.0)
    most = [max(each.idle_power, each.startup_power, each.usual_setup.power, setting_up) for each in model.stations]
    crews = {(o.station, id(o.crew)): o.crew for operation in model.operations for o in operation.options}
    for (station, _), crew in crews.items():
        most[station] = max(most[station], *(operator.power for operator in crew))
    return sum(most[station] for station in {station for station, _ in crews})
