"""Carries a new name or step number into a plan."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from sfjssp_gui.schedule.checker import ScheduleError, check
from sfjssp_gui.schedule.plan import Former, Plan
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop


class Renaming(NamedTuple):
    """Each of `fields` is a pair: a task, pin or the like whose fields are as in the first gets the second."""

    fields: Sequence[tuple[Mapping[str, Any], Mapping[str, Any]]]
    # None where the shop has the new name already, and so would become another shop.
    in_shop: Callable[[Shop], Shop | None]

    def in_plan(self, plan: Plan) -> Plan:
        """For a plan after an edit. Its former schedules follow if they pass the checker under the new name."""
        return replace(self._in_records(plan), former=plan.former and self._in_former(plan.former))

    def _in_former(self, former: Former) -> Former:
        result, shop = former.plan.result, self.in_shop(former.shop)
        if shop and (model := review(shop, result.schedules[0].model.name).model):
            with contextlib.suppress(ScheduleError):
                schedules = tuple(self._in_schedule(schedule, model) for schedule in result.schedules)
                return Former(shop, self._in_records(former.plan).with_result(schedules=schedules))
        return former

    def _in_records(self, plan: Plan) -> Plan:
        pins = tuple(map(self._follow, plan.result.pins))
        return replace(plan.with_result(pins=pins), earlier=self._in_tasks(plan.earlier))

    def _in_schedule(self, schedule: Schedule, model: Model) -> Schedule:
        checked = check(model, self._in_tasks(schedule.tasks), replanned_from=schedule.replanned_from)
        placed = frozenset(map(self._follow, schedule.placed))
        return replace(checked, steady=schedule.steady, edited=schedule.edited, placed=placed)

    def _in_tasks(self, tasks: tuple[Task, ...]) -> tuple[Task, ...]:
        return tuple(
            task._replace(hand_overs=tuple(map(self._follow, task.hand_overs))) if task.hand_overs else task
            for task in map(self._follow, tasks)
        )

    def _follow(self, held: Any) -> Any:
        for old, new in self.fields:
            if all(getattr(held, name, None) == value for name, value in old.items()):
                held = held._replace(**new)
        return held
