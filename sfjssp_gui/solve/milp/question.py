"""What one programme is built for."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from sfjssp_gui.schedule.schedule import Objectives, Pin, Schedule, Task
from sfjssp_gui.shop.model import Mode, Model
from sfjssp_gui.shop.setups import Setup

# The dummy operations that head and end each chain.
START, END = -1, -2


@dataclass(frozen=True)
class Question:
    """Minimise the weighted sum of the shop's goals, factors included; or, where `weights` is None, the lateness.

    A tightened programme holds `incumbent` and at least one optimal schedule, for these weights only.
    """

    model: Model
    formulation: str
    weights: Objectives | None
    plain: bool = False
    pins: Collection[Pin] = ()
    incumbent: Schedule | None = None
    most_lateness: float | None = None
    excluded: frozenset[str] = frozenset()  # names of the binaries that probing has ruled out

    @property
    def level(self) -> int:
        return int(self.formulation[1])

    @property
    def has_flow(self) -> bool:
        return self.formulation[0] == "F"

    @cached_property
    def pinned_starts(self) -> dict[int, float]:
        return {self.model.operation_index[pin.key]: pin.start for pin in self.pins if pin.start is not None}

    @property
    def has_deadlines(self) -> bool:
        return self.weights is None or self.most_lateness is not None or bool(self.pinned_starts)

    @cached_property
    def modes(self) -> list[tuple[Mode, ...]]:
        pinned = {pin.key: (self.mode_of(pin),) for pin in self.pins}
        return [pinned.get(operation.key) or operation.modes for operation in self.model.operations]

    @cached_property
    def ancestors(self) -> dict[int, set[int]]:
        """For each operation, all that routes and Needs put before it."""
        direct = {j: self.model.predecessors(j) for j in range(len(self.model.operations))}
        found: dict[int, set[int]] = {START: set()}
        for operation in TopologicalSorter(direct).static_order():
            found[operation] = set(direct[operation]).union(*(found[before] for before in direct[operation]))
        return found

    def mode_of(self, held: Pin | Task) -> Mode:
        model = self.model
        station, worker = model.station_index[held.station], model.worker_index[held.worker]
        mode = model.mode(model.operation_index[held.key], station, worker, held.speed)
        assert mode is not None, "pins and schedules are checked before they get here"
        return mode

    def setup(self, before: int, operation: int, station: int, worker: int | None) -> Setup:
        if worker is None:
            return Setup(0.0, 0.0)
        return self.model.setup(None if before == START else before, operation, station, worker)

    def load(self, mode: Mode) -> float:
        return 0.0 if self.model.stations[mode.station].unattended else mode.pace * mode.time


def formulation_for(model: Model, asked: str) -> str:
    """Level 4 does not know from which station a worker comes."""
    return asked.replace("4", "3") if model.has_walking else asked
