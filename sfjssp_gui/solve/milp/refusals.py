"""Why the MILP cannot take a shop: a rule that it does not model, or its size."""

from __future__ import annotations

from collections.abc import Callable

import psutil

from sfjssp_gui.shop.figures import ENERGY
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.milp.size import estimate


def shifts(model: Model) -> bool:
    """Without them nobody has to stop, so Hand over changes nothing."""
    return model.has_working_time


def tending(model: Model) -> bool:
    return any(station.tends > 1 for station in model.stations)


def tools(model: Model) -> bool:
    return any(operation.tools for operation in model.operations)


def transfer_lots(model: Model) -> bool:
    return any(operation.transfer for operation in model.operations)


def outside_stations(model: Model) -> bool:
    return any(station.outside for station in model.stations)


def work_under_way(model: Model) -> bool:
    """The rest of Progress leaves only less work, a time at which parts are at hand, and a first set-up."""
    return any(station.under_way for station in model.stations)


def cost_or_carbon(model: Model) -> bool:
    """With the energy goal `use`, a tariff only adds figures."""
    return model.energy_goal != ENERGY


def peak_limit(model: Model) -> bool:
    return model.tariff.peak_limit is not None


REFUSALS: dict[Callable[[Model], bool], str] = {
    shifts: "shifts or absences",
    tending: "one worker tending several stations",
    tools: "tools",
    transfer_lots: "transfer lots",
    outside_stations: "outside stations",
    work_under_way: "work that is under way at a station",
    cost_or_carbon: "cost or carbon as the energy goal",
    peak_limit: "a peak limit",
}


def why_not(model: Model, formulation: str, *, plain: bool) -> str | None:
    """In words that can follow "because". None where the MILP can be used."""
    if rules := [words for is_used, words in REFUSALS.items() if is_used(model)]:
        return f"the MILP does not model {', nor '.join(rules)}"
    size, free = estimate(model, formulation, plain=plain), psutil.virtual_memory().available
    if size.memory > free / 2:
        return (
            f"its {formulation} model would have about {size.variables:,} variables and need about "
            f"{size.memory / 1e9:,.0f} GB of memory, where {free / 1e9:.0f} GB are free"
        )
    return None
