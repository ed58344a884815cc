"""All that a planner keeps beside the shop, and what becomes of it when the shop changes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Pin, Schedule, Segment, Task
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation import units_of


class Former(NamedTuple):
    """A plan that is out of date, and the shop for which its schedules passed the checker."""

    shop: Shop
    plan: Plan


@dataclass(frozen=True)
class Plan:
    """`earlier` is the plan that a re-plan replaced; or, with no schedule, the last one before the shop changed.

    It is never shown as a schedule. Its times, and those of the pins, are in `units`.
    """

    result: Result = field(default_factory=Result)
    earlier: tuple[Task, ...] = ()
    units: Units = field(default_factory=Units)
    earlier_replan: float = 0.0
    # Only a plan with no schedules has one.
    former: Former | None = None

    @property
    def latest_replan(self) -> float:
        """The time up to which work is known to have begun."""
        chosen = self.result.chosen_schedule
        return chosen.replanned_from if chosen else self.earlier_replan

    @property
    def latest_tasks(self) -> tuple[Task, ...]:
        """What a re-plan starts from."""
        chosen = self.result.chosen_schedule
        return chosen.tasks if chosen else self.earlier

    def after_edit(self, before: Shop, after: Shop) -> Plan:
        """Any schedules become the former plan."""
        former = Former(before, self) if self.result.schedules else self.former
        return replace(self.outdated(units_of(after)), former=former)

    def outdated(self, units: Units) -> Plan:
        """For a changed shop: the pins and settings stay, and the chosen schedule becomes the earlier plan."""
        # Start may be missing only while it is being typed again.
        units = replace(units, start=units.start or self.units.start)
        return replace(
            self,
            result=Result(pins=self._pins_in(units), options=self.result.options),
            earlier=tasks_in(units, self.units, self.latest_tasks),
            units=units,
            earlier_replan=self.latest_replan and max(0.0, units.taken_from(self.units, self.latest_replan)),
        )

    def with_former(self, former: Former | None) -> Plan:
        """It gets this plan's pins and settings, for the day that it holds again."""
        if former is None or self.result.schedules:
            return replace(self, former=None) if self.former else self
        plan = former.plan.with_pins(self._pins_in(former.plan.units)).with_result(options=self.result.options)
        return replace(self, former=Former(former.shop, plan))

    def _pins_in(self, units: Units) -> tuple[Pin, ...]:
        return tuple(
            pin if pin.start is None else pin._replace(start=units.taken_from(self.units, pin.start))
            for pin in self.result.pins
        )

    def with_result(self, **changes: Any) -> Plan:
        return replace(self, result=replace(self.result, **changes))

    def with_pins(self, pins: Iterable[Pin]) -> Plan:
        """A bound that was proven under a pin does not hold without it."""
        kept = tuple(pins)
        if set(self.result.pins) <= set(kept):
            return self.with_result(pins=kept)
        return self.with_result(pins=kept, runs=(), bounds={})

    def succeeded_by(self, schedule: Schedule) -> Plan:
        """The pins and settings stay. This plan becomes the earlier one, so that the planner sees what moved."""
        result = Result(schedules=(schedule,), chosen=0, pins=self.result.pins, options=self.result.options)
        return Plan(result, self.latest_tasks, self.units, self.latest_replan)

    def with_edit(self, edited: Schedule) -> Plan:
        """An edit of the planner's own schedule replaces it; an edit of a solver's is added beside it."""
        original = self.result.chosen_schedule
        kept = [schedule for schedule in self.result.schedules if not (schedule is original and schedule.edited)]
        return self.with_result(schedules=(*kept, edited), chosen=len(kept))


def have_same_rules(one: Shop, other: Shop) -> bool:
    """Then a plan for one holds for the other. Only tables that differ are looked into."""
    names = [name for name in {*one.tables, *other.tables} if one.tables.get(name) != other.tables.get(name)]
    first, second = (Shop({name: shop.tables.get(name, ()) for name in names}) for shop in (one, other))
    return first.rules() == second.rules()


def tasks_in(units: Units, given_in: Units, tasks: tuple[Task, ...]) -> tuple[Task, ...]:
    if (units.start, units.seconds) == (given_in.start, given_in.seconds):
        return tasks

    def converted(segment: Segment) -> Segment:
        return Segment(segment.state, *(units.taken_from(given_in, time) for time in segment[1:]))

    return tuple(task._replace(segments=tuple(map(converted, task.segments))) for task in tasks)
