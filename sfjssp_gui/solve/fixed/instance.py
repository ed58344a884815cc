"""A model with what is fixed in it. Pins, the past and hand edits all come down to this, and engines see no more."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.schedule.checker import faults
from sfjssp_gui.schedule.schedule import Pin, Task
from sfjssp_gui.shop.model import Mode, Model, OperationKey


class Fix(NamedTuple):
    """An operation begins in this mode; with `start`, its processing starts then; with `task`, it runs just so."""

    mode: Mode
    start: float | None = None
    task: Task | None = None


@dataclass(frozen=True)
class Instance:
    """`fixes` is by operation, and lists whole tasks in an order in which they can be run.

    No other task begins before `now`. `switched_off` are the stations that go off after their whole tasks.
    `earlier` is the plan so far, which a re-plan stays close to.
    """

    model: Model
    fixes: Mapping[int, Fix] = field(default_factory=dict)
    now: float = 0.0
    switched_off: frozenset[int] = frozenset()
    earlier: tuple[Task, ...] = ()
    is_replan: bool = False

    @cached_property
    def past(self) -> dict[int, Task]:
        return {operation: fix.task for operation, fix in self.fixes.items() if fix.task}

    @cached_property
    def repeatable(self) -> set[OperationKey]:
        """The earlier tasks that still keep the shop's rules."""
        blamed = {fault.task.key for fault in faults(self.model, self.earlier, replanned_from=self.now)}
        return {task.key for task in self.earlier} - blamed

    @cached_property
    def pins(self) -> tuple[Pin, ...]:
        """What is fixed of the work that is still to do."""
        model = self.model
        return tuple(
            Pin(
                *model.operations[operation].key,
                model.stations[fix.mode.station].name,
                model.worker_name(fix.mode.worker),
                fix.mode.speed,
                fix.start,
            )
            for operation, fix in self.fixes.items()
            if not fix.task
        )

    def modes(self, operation: int) -> tuple[Mode, ...]:
        fix = self.fixes.get(operation)
        return (fix.mode,) if fix else self.model.operations[operation].modes

    def with_fixes(self, fixes: Mapping[int, Fix]) -> Instance:
        return replace(self, fixes={**self.fixes, **fixes})


def mode_of(model: Model, held: Pin | Task) -> Mode | None:
    """None if the shop no longer has the operation, or does not allow it to run so."""
    if held.key not in model.operation_index or held.worker not in model.worker_index:
        return None
    station = model.station_index.get(held.station, -1)
    return model.mode(model.operation_index[held.key], station, model.worker_index[held.worker], held.speed)
