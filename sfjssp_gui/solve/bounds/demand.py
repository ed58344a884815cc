"""What each mode and each start-up takes of each resource, and what that costs at given prices."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds.arrays import Flags, Floats, Groups, Indices, floats, sums
from sfjssp_gui.solve.bounds.modes import ANYONE, Modes

# An operation's further tools are left out.
_MOST_TOOLS = 3


class Resources:
    """Their numbers. A worker is two: their time, and their load towards intensity.

    `anyone` and `anyones_load` are by station, and cost as much as the cheapest of its staff.
    A job is the time along its chain. Nothing takes from the floors, which carry what is known of a goal already.
    """

    def __init__(self, model: Model, modes: Modes) -> None:
        stations, workers = len(model.stations), len(model.workers)
        sizes = stations, workers, len(model.tools), len(model.jobs), len(model.jobs), workers, 1, stations, stations
        numbers = (np.arange(*ends) for ends in pairwise(accumulate(sizes, initial=0)))
        self.stations, self.workers, self.tools, self.jobs, self.job_floors, *rest = numbers
        self.loads, self.load_floor, self.anyone, self.anyones_load = rest
        self.count, self.priced = sum(sizes), sum(sizes[:-2])
        self.capacities = np.concatenate([self.stations, self.workers, self.tools])
        # So that no pool is empty, a station with no staff gets a floor. It asks nothing of its pool.
        staff = np.column_stack([modes.staff, ~modes.staff.any(axis=1)])
        members = np.nonzero(staff)[1]
        self.members = np.concatenate([np.append(own, self.load_floor)[members] for own in (self.workers, self.loads)])
        self.pools = Groups.of_sizes(np.tile(staff.sum(axis=1), 2))

    def with_pools(self, prices: Floats) -> Floats:
        return np.concatenate([prices, self.pools.least(prices[self.members])])


class Demand(NamedTuple):
    """Row `r` takes `amount[i, r]` of `resource[i, r]`, for each `i`."""

    energy: Floats
    resource: Indices
    amount: Floats

    @staticmethod
    def of(energy: Floats, uses: list[tuple[Indices, Floats]]) -> Demand:
        uses = [use for use in uses if use[1].any()] or uses[:1]
        return Demand(energy, np.array([resource for resource, _ in uses]), np.array([amount for _, amount in uses]))

    def cost(self, prices: Floats, energy_price: float = 0.0) -> Floats:
        return np.einsum("ir,ir->r", prices.take(self.resource), self.amount) + energy_price * self.energy

    def taken(self, shares: Floats, count: int) -> Floats:
        """By resource, if each row is used to this extent."""
        return sums(self.resource.ravel(), (self.amount * shares).ravel(), count)


def of_modes(model: Model, modes: Modes, resources: Resources, is_serial: Flags) -> Demand:
    """Set-up and processing. Only a job whose steps cannot overlap has a chain."""
    station, job = modes.station, np.array([operation.job for operation in model.operations])[modes.operation]
    share, attended = _shares(model, station)
    uses = _held(model, modes, resources, modes.setup_time + modes.time)
    uses.append((resources.jobs[job], modes.time * is_serial[job]))
    for own, pooled, setting_up, processing in (
        (resources.workers, resources.anyone, modes.setup_time * share, modes.time * attended),
        (resources.loads, resources.anyones_load, modes.setup_time, modes.time * attended * modes.pace),
    ):
        if modes.is_handed_over:
            uses += [(pooled[station], setting_up), (_whose(modes, own, pooled), processing)]
        else:
            uses += [(_whose(modes, own, pooled), setting_up + processing)]
    return Demand.of(modes.energy, uses)


def of_processing(model: Model, modes: Modes, resources: Resources) -> Demand:
    """Unlike a set-up, this cannot begin before the parts are there."""
    attending = _whose(modes, resources.workers, resources.anyone), modes.time * _shares(model, modes.station)[1]
    return Demand.of(modes.energy, [*_held(model, modes, resources, modes.time), attending])


def of_startups(model: Model, resources: Resources) -> Demand:
    """A row for each station."""
    time = floats(0.0 if station.under_way else station.startup_time for station in model.stations)
    share, _ = _shares(model, resources.stations)
    uses = [(resources.stations, time), (resources.anyone, time * share), (resources.anyones_load, time)]
    return Demand.of(time * floats(station.startup_power for station in model.stations), uses)


def _shares(model: Model, station: Indices) -> tuple[Floats, Floats]:
    """How much of its worker a station takes: while it is prepared, and while it processes."""
    share = floats(1 / each.tends for each in model.stations)
    return share[station], (share * floats(not each.unattended for each in model.stations))[station]


def _whose(modes: Modes, own: Indices, pooled: Indices) -> Indices:
    return np.where(modes.worker == ANYONE, pooled[modes.station], np.append(own, 0)[modes.worker])


def _held(model: Model, modes: Modes, resources: Resources, time: Floats) -> list[tuple[Indices, Floats]]:
    """The station, unless it is outside, and the tools."""
    is_inside = floats(not station.outside for station in model.stations)
    uses = [(resources.stations[modes.station], time * is_inside[modes.station])]
    for place in range(min(_MOST_TOOLS, max(len(operation.tools) for operation in model.operations))):
        tool = np.array([(*operation.tools[place:], -1)[0] for operation in model.operations])[modes.operation]
        uses.append((resources.tools[tool], time * (tool >= 0)))
    return uses
