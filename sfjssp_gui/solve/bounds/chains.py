"""How soon each operation could run if it never had to wait for a station, a worker or a tool."""

from __future__ import annotations

import math
from functools import cache
from graphlib import TopologicalSorter

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds.arrays import Floats, Groups, floats
from sfjssp_gui.solve.bounds.calendars import Calendars
from sfjssp_gui.solve.bounds.modes import ANYONE, Modes


class Orders:
    """By job: its `due` time, and what each time unit after that costs. `release` is where lead time begins."""

    def __init__(self, model: Model) -> None:
        self.release = floats(max(0.0, job.release) for job in model.jobs)
        self.due = floats(job.due or 0.0 for job in model.jobs)
        self.priority = floats(0.0 if job.due is None else job.priority for job in model.jobs)

    def lateness(self, ends: Floats) -> float:
        return float(self.priority @ np.maximum(0.0, ends - self.due))

    def lead_time(self, ends: Floats) -> float:
        return float(np.mean(ends - self.release))


class Chains:
    """By operation: the earliest `start` and `end` of its processing, and the `tail` from there to its job's end.

    By job: the earliest `job_end`, and whether its steps run one after another, with no transfer lots.
    """

    def __init__(self, model: Model, modes: Modes, calendars: Calendars) -> None:
        self._model, self._modes, self._calendars = model, modes, calendars
        self.by_job = Groups.of_sizes(len(job.operations) for job in model.jobs)
        self.is_serial = self.by_job.total(floats(bool(operation.transfer) for operation in model.operations)) == 0
        self.orders = Orders(model)
        self.start = floats(max(0.0, model.jobs[o.job].release, o.parts_ready) for o in model.operations)
        self.end = np.zeros(len(model.operations))
        self._least_time = modes.by_operation.least(modes.time)
        self._part_times = np.zeros((len(model.stations),) * 2)
        for (origin, destination), trip in model.trips.items():
            self._part_times[origin, destination] = trip.part_time
        self._carried = cache(self._least_part_time)
        self._time_stages()
        self.tail = self._tails()
        last_steps = self.by_job.starts + self.by_job.sizes - 1
        self.job_end = self.end[last_steps] + self.tail[last_steps]

    def _time_stages(self) -> None:
        """A stage is the operations whose predecessors are all timed."""
        model, modes, calendars = self._model, self._modes, self._calendars
        startup = floats(0.0 if station.under_way else station.startup_time for station in model.stations)
        preparing = startup[modes.station] + modes.setup_time
        prepared = calendars.supply.end_of(calendars.staffed[modes.station], np.zeros(1), preparing)
        is_alone = np.array([station.unattended for station in model.stations])
        attendant = np.where(is_alone[modes.station], ANYONE, modes.setter)
        needed = np.array([calendars.running[modes.station], calendars.workers[attendant]])
        sorter = TopologicalSorter({j: model.predecessors(j) for j in range(len(model.operations))})
        sorter.prepare()
        while operations := sorter.get_ready():
            stage = np.array(operations)
            self.start[stage], last_lot_ends = np.array([self._parts_arrive(j) for j in operations]).T
            rows, groups = modes.by_operation.pick(stage)
            start = np.maximum(groups.spread(self.start[stage]), prepared[rows])
            end = calendars.supply.end_of(needed[:, rows], start, modes.time[rows]).max(axis=0)
            self.start[stage], self.end[stage] = groups.least(start), np.maximum(groups.least(end), last_lot_ends)
            sorter.done(*operations)

    def _parts_arrive(self, operation: int) -> tuple[float, float]:
        """When it can start; and when it can end, where it has to wait for a last lot."""
        start, end = self.start[operation], 0.0
        for part in self._model.operations[operation].needs:
            start = max(start, self.end[part] + self._delay(part, operation))
        if (before := self._model.job_predecessor(operation)) is not None:
            delay = self._delay(before, operation)
            if lot := self._model.operations[before].transfer:
                first_made, last_takes = self._lots(before, operation, lot)
                return max(start, first_made + delay), self.end[before] + delay + last_takes
            start = max(start, self.end[before] + delay)
        return start, end

    def _lots(self, before: int, operation: int, lot: float) -> tuple[float, float]:
        """When the first lot that the operation needs is made, and how long it takes over the last."""
        operations = self._model.operations
        quantity = self._model.jobs[operations[operation].job].quantity
        made, used = operations[before].pieces_done, operations[operation].pieces_done
        if quantity <= max(made, used):
            return -math.inf, -math.inf
        to_make = min((math.floor(used / lot - 1e-9 * bool(used)) + 1) * lot, quantity) - made
        last_lot = quantity - max(math.floor(quantity / lot - 1e-12) * lot, used)
        first_made = self.start[before] + self._least_time[before] * to_make / (quantity - made)
        return first_made if to_make > 1e-9 else -math.inf, self._least_time[operation] * last_lot / (quantity - used)

    def _delay(self, before: int, after: int) -> float:
        carried = self._carried(*self._modes.choice[[before, after]].tolist()) if self._model.trips else 0.0
        return self._model.operations[before].wait + carried

    def _least_part_time(self, origins: int, destinations: int) -> float:
        return float(self._part_times[self._modes.choices[origins]][:, self._modes.choices[destinations]].min())

    def _tails(self) -> Floats:
        operations, least_time = self._model.operations, self._least_time.tolist()
        tails = [operation.wait for operation in operations]
        for job in self._model.jobs:
            for j in reversed(job.operations[:-1]):
                tails[j] = self._delay(j, j + 1) + (0.0 if operations[j].transfer else least_time[j + 1]) + tails[j + 1]
        return np.array(tails)
