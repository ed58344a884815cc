"""What a solve is to build on and keep, besides the shop."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.schedule import Pin, Schedule, Task
from sfjssp_gui.schedule.updating.remainders import counted_from
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.solve.error import SolveError


@dataclass(frozen=True, kw_only=True)
class Request:
    """`earlier` is the plan so far, which need not fit the shop any more; with `replan_from`, what it began before
    that time stays. `known` schedules stay on the front until beaten. `near` is the one to search around.
    """

    pins: Sequence[Pin] = ()
    earlier: Sequence[Task] = ()
    replan_from: float | None = None
    known: Sequence[Schedule] = ()
    near: Schedule | None = None

    @staticmethod
    def following(shop: Shop, plan: Plan) -> Request:
        """What Solve asks for. Once work is under way, that is to go on from the plan so far and change little."""
        chosen = plan.result.chosen_schedule
        is_rolled = chosen and chosen.steady and not chosen.replanned_from
        if plan.latest_tasks and (is_rolled or shop.rows(schema.PROGRESS) or shop.rows(schema.HISTORY)):
            # Progress tells the past, so nothing of the plan is fixed, even where Start has been moved by hand.
            earlier = [counted_from(0.0, task) if task.begin < 0 else task for task in plan.latest_tasks]
            return Request(pins=plan.result.pins, earlier=earlier, replan_from=0.0)
        return Request.afresh(plan)

    @staticmethod
    def afresh(plan: Plan) -> Request:
        """Only the pins carry over; and, to help keep pinned starts, the plan from which they came."""
        pins = plan.result.pins
        return Request(pins=pins, earlier=plan.latest_tasks if any(pin.start is not None for pin in pins) else ())

    @staticmethod
    def replanning(plan: Plan, since: float) -> Request:
        if not plan.latest_tasks:
            raise SolveError("There is no saved schedule to re-plan from. Solve the shop and save it first.")
        return Request(pins=plan.result.pins, earlier=plan.latest_tasks, replan_from=since)
