"""Where and when a schedule's energy, cost and carbon arise."""

from __future__ import annotations

from functools import cached_property

from sfjssp_gui.schedule.checker.floor import Floor
from sfjssp_gui.schedule.checker.totals import all_draws, draws
from sfjssp_gui.schedule.power import Draws, Quarters
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.figures import CARBON, COST, ENERGY, ENERGY_GOALS, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.tariff import Steps


class Bill:
    """`figures` are use, and then cost and carbon where the shop has them."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.model = schedule, schedule.model
        self.figures = [figure for figure in ENERGY_GOALS.values() if figure in self.model.figures]
        self._floor = Floor(self.model, schedule.tasks)

    @cached_property
    def power(self) -> Steps:
        return all_draws(self._floor).total()

    @cached_property
    def quarters(self) -> Quarters:
        return Quarters.of(self.power, self.model.units)

    @property
    def peak_charge(self) -> float:
        return self.model.peak_rate(COST) * (self.schedule.peak or 0.0)

    def by_station(self, figure: Figure) -> dict[str, float]:
        """The charge for the peak is nobody's."""
        rates, amounts = self.model.energy_rates(figure, self.schedule.makespan), {}
        for index, station in enumerate(self.model.stations):
            works = self._floor.by_station.get(index)
            amounts[station.name] = float(Draws.of(d[1:] for d in draws(works)).priced(rates).sum()) if works else 0.0
        return amounts

    def flow(self, figure: Figure) -> Steps:
        """The rate at which the figure grows, so that its integral is what a time adds."""
        return self.power.multiplied(self.model.energy_rates(figure, self.schedule.makespan))


def keep_to_times(model: Model) -> str | None:
    """For the shop floor, where starting early would undo the plan."""
    tariff, reasons = model.tariff, []
    if tariff.peak_limit is not None:
        reasons.append(f"keep the shop under {model.units.power_text(tariff.peak_limit)}")
    elif model.peak_rate(model.energy_goal):
        reasons.append("keep the shop's peak low")
    rates, hours = {COST: (tariff.price, "cheap"), CARBON: (tariff.carbon, "clean"), ENERGY: (None, "")}[
        model.energy_goal
    ]
    if rates and (rates.dated or rates.weekly):
        reasons.append(f"use {hours} hours")
    return f"Do not start early: the times {' and '.join(reasons)}." if reasons else None
