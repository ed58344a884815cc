"""Looks for the fewest due dates that must move for every other order to be on time.

The search minimises the sum of lateness, which spreads it over many orders. Weighing each order less the later it
already is gathers the lateness on a few: reweighting, as used to find sparse solutions.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta
from statistics import median

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.lateness import job_end, late_jobs
from sfjssp_gui.schedule.remedies.findings import Advice
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import elapsed_text
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import mapped
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.solve.advice.rounds import Search

# Even an order that is given up should not drift to the very end.
_LEAST_WEIGHT = 0.01


def _fewest_late(schedule: Schedule) -> tuple[int, float]:
    return len(late_jobs(schedule)), schedule.lateness


class Renegotiation:
    def __init__(self, shop: Shop, start: Schedule) -> None:
        self._shop, self._best = shop, start

    def searches(self, base: Schedule) -> list[Search]:
        """For the next round. None is needed where one date is all that must move."""
        self.take([base])
        model, late = self._best.model, late_jobs(self._best)
        if len(late) < 2 or not model.minds_lateness:
            return []
        usual = median(late.values())
        weights = {job: max(_LEAST_WEIGHT, (usual / (usual + 2 * overrun)) ** 2) for job, overrun in late.items()}
        jobs = tuple(replace(job, priority=job.priority * weights.get(job.name, 1.0)) for job in model.jobs)
        return [Search(replace(model, jobs=jobs), self._best)]

    def take(self, schedules: Iterable[Schedule]) -> None:
        """They are of the unchanged shop."""
        self._best = min([self._best, *schedules], key=_fewest_late)

    def advice(self, base: Schedule) -> Advice | None:
        self.take([base])
        best, units, late = self._best, base.model.units, late_jobs(self._best)
        if not late:
            return None
        ends = {job.name: job_end(best, job) for job in best.model.jobs if job.name in late}

        def moved(row: Row) -> Row:
            return row.with_cell("Due", _new_due(row["Due"], ends[row["Job"]], units)) if row["Job"] in ends else row

        shop = mapped(self._shop, schema.JOBS, moved)
        model = review(shop, best.model.name).model
        assert model, "a later due date is no fault"
        was, now = ({job.name: job.due or 0.0 for job in each.jobs} for each in (best.model, model))
        moves = (f"{job} to {units.due_text(now[job])} (+{elapsed_text(now[job] - was[job], units)})" for job in late)
        return Advice(
            f"Move {counted(len(late), 'due date')}: {listed(moves, most=len(late))}",
            "no order is then late",
            shop,
            check(model, best.tasks, replanned_from=best.replanned_from),
        )


def _new_due(due: datetime | date | float, end: float, units: Units) -> datetime | date | float:
    """In the form of the old one. A customer is told a day, or the same time of day, rather than a minute."""
    if not isinstance(due, date):
        return float(math.ceil(round(end, 6)))
    return due + timedelta(math.ceil(round((end - units.to_time(due, end_of_day=True)) / units.day, 9)))
