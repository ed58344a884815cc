"""The peak that an operation makes all by itself, however it is timed."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import Model, Option
from sfjssp_gui.shop.problems import Problem, counted
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.tariff_rows import setting_row


class LonePeak(NamedTuple):
    power: float
    operation: int
    station: int
    cause: str


def lone_peaks(model: Model) -> Iterator[LonePeak]:
    """For each operation, the least over its modes."""
    # Work can lie half in one quarter hour and half in the next, and so can each of its parts around a break.
    quarters = 4 if model.has_working_time and model.pause_over_breaks else 2
    crews = {id(option.crew): option.crew for operation in model.operations for option in operation.options}
    rates = {number: {operator[1:] for operator in crew} for number, crew in crews.items()}

    def mean(time: float, power: float, spread_over: int = quarters) -> float:
        return power * min(1.0, time / (spread_over * model.units.quarter))

    def at(index: int, option: Option) -> LonePeak:
        station = model.stations[option.station]
        parts = {"processing": min(mean(option.time * factor, power) for factor, power in rates[id(option.crew)])}
        if not station.under_way:
            parts["start-up"] = mean(station.startup_time, station.startup_power, 2)
        if model.needs_setup(index, option.station) and not model.setup_rules.ascending:
            parts["set-up"] = mean(*model.usual_setup(index, option.station))
        cause = max(parts, key=parts.__getitem__)
        return LonePeak(parts[cause], index, option.station, cause)

    for index, operation in enumerate(model.operations):
        yield min(at(index, option) for option in operation.options)


def unreachable_limit(shop: Shop, model: Model) -> Iterator[Problem]:
    limit, text = model.tariff.peak_limit, model.units.power_text
    if limit is not None and (over := [peak for peak in lone_peaks(model) if peak.power > limit * (1 + 1e-9)]):
        power, operation, station, part = max(over, key=lambda peak: peak.power)
        others = f" It is too low for {counted(len(over) - 1, 'more operation')}." if over[1:] else ""
        cause = (
            f"The Peak limit of {text(limit)} can never be met by {model.operations[operation].key}: its {part} on "
            f"{model.stations[station].name} alone takes at least {text(power)} over a quarter hour.{others}"
        )
        yield Problem(cause, schema.SHOP, setting_row(shop, "Peak limit"), "Value")
