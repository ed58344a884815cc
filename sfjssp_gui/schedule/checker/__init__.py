"""Recomputes a schedule's feasibility and figures from its segments. It shares no logic with the engines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sfjssp_gui.schedule.checker import operation_rules, power_rules, resource_rules, route_rules
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Fault, Floor
from sfjssp_gui.schedule.checker.totals import measured
from sfjssp_gui.schedule.schedule import Pin, Schedule, Task
from sfjssp_gui.shop.model import Model

__all__ = ["TOLERANCE", "Fault", "ScheduleError", "broken_pins", "check", "faults", "keeps_pin"]

RULES = (
    resource_rules.work_under_way_comes_first,
    resource_rules.stations_are_switched_on,
    resource_rules.stations_run_one_operation,
    operation_rules.start_ups_are_whole,
    operation_rules.shares_add_up,
    operation_rules.work_is_in_working_time,
    operation_rules.work_stops_only_when_it_must,
    operation_rules.pauses_are_allowed,
    resource_rules.workers_are_in_one_place,
    resource_rules.workers_tend_no_more_than_they_can,
    resource_rules.workers_prepare_one_station,
    resource_rules.tools_suffice,
    route_rules.jobs_are_released,
    route_rules.steps_follow_their_route,
    route_rules.assemblies_have_their_parts,
    power_rules.peak_keeps_its_limit,
)


class ScheduleError(ValueError):
    """The schedule breaks a rule of the shop; the message says which."""


def check(model: Model, tasks: Iterable[Task], *, replanned_from: float = 0.0) -> Schedule:
    """The tasks as a schedule, or ScheduleError.

    Work that began before `replanned_from` may be paused even in a shop that allows no pauses,
    because a breakdown does not ask.
    """
    floor = Floor(model, tasks, replanned_from)
    if not floor.misfits and len(floor.by_operation) < len(model.operations):
        missing = next(op.key for index, op in enumerate(model.operations) if index not in floor.by_operation)
        raise ScheduleError(f"The schedule leaves out {missing}.")
    for fault in _faults_of(floor):
        raise ScheduleError(str(fault))
    return measured(floor)


def faults(model: Model, tasks: Iterable[Task], *, replanned_from: float = 0.0) -> Iterator[Fault]:
    """Every fault in a part of a schedule, rule by rule. Of two tasks that clash, the one that begins later is blamed.

    Operations may be missing, but not those that a given task comes after. A task that the shop does not have in
    that mode counts as missing. Taking blamed tasks out can bring new faults to light, such as a different set-up.
    """
    return _faults_of(Floor(model, tasks, replanned_from))


def _faults_of(floor: Floor) -> Iterator[Fault]:
    yield from floor.misfits
    for rule in RULES:
        yield from rule(floor)


def broken_pins(schedule: Schedule, pins: Iterable[Pin]) -> list[Pin]:
    return [pin for pin in pins if pin.key not in schedule.by_key or not keeps_pin(schedule.by_key[pin.key], pin)]


def keeps_pin(task: Task, pin: Pin) -> bool:
    """A pin's worker is the one who begins the operation."""
    is_in_mode = (task.station, task.worker, task.speed) == (pin.station, pin.worker, pin.speed)
    return is_in_mode and (pin.start is None or abs(task.start - pin.start) <= TOLERANCE)
