"""When a new order can be promised, and what that does to the others, in the same words everywhere."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE, check
from sfjssp_gui.schedule.instructions import due_text
from sfjssp_gui.schedule.lateness import job_end
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import change_text, elapsed_text
from sfjssp_gui.shop.edits.enquiries import Enquiry, with_order
from sfjssp_gui.shop.model import Job, Model
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop

PAYER_HEADINGS = ("Order", "Due", "Ends as planned", "Would end", "Late by")
RUSH_GAINS_NOTHING = "As a rush order it would end no sooner."
# Rearranging a plan heeds only its dates, so the planner is told of this share more energy.
_NOTABLE_RISE = 0.1


def ordered(shop: Shop, enquiry: Enquiry, name: str) -> tuple[Shop, Model]:
    """The shop with the new order, and its model under that name. Raises ShopError."""
    model, problems = review(shop := with_order(shop, enquiry), name)
    if model is None:
        raise ShopError(*(problem.cause for problem in problems if not problem.notice))
    return shop, model


def deadline(schedule: Schedule, job: Job) -> float:
    """Until when the job may end without becoming late, or later than it is."""
    return math.inf if job.due is None else max(job.due, job_end(schedule, job))


class Payer(NamedTuple):
    """An order that would become late, or later."""

    job: str
    due: float
    planned_end: float
    end: float


@dataclass(frozen=True)
class Promise:
    """`schedule` is for `shop` with the enquiry's order, which has no due date yet. `before` is the plan without."""

    shop: Shop
    enquiry: Enquiry
    before: Schedule
    schedule: Schedule

    @cached_property
    def _ends(self) -> dict[str, float]:
        return {job.name: job_end(self.schedule, job) for job in self.schedule.model.jobs}

    @property
    def end(self) -> float:
        return self._ends[self.enquiry.job]

    @property
    def due(self) -> datetime | float:
        """The end as a cell, rounded up."""
        units = self.schedule.model.units
        if units.start is None:
            return math.ceil(round(100 * self.end, 5)) / 100
        minute = units.to_minute(self.end)
        return minute + timedelta(minutes=units.to_time(minute) < self.end - TOLERANCE / 10)

    @cached_property
    def payers(self) -> list[Payer]:
        """Those that lose most first."""
        payers = (
            Payer(job.name, job.due, job_end(self.before, job), self._ends[job.name])
            for job in self.before.model.jobs
            if job.due is not None and self._ends[job.name] > deadline(self.before, job) + TOLERANCE
        )
        return sorted(payers, key=lambda payer: max(payer.due, payer.planned_end) - payer.end)

    @property
    def due_text(self) -> str:
        units = self.schedule.model.units
        return units.due_text(units.to_time(self.due))

    @property
    def effect_text(self) -> str:
        """On the other orders, and on the work as it was planned."""
        newly = sum(payer.planned_end <= payer.due + TOLERANCE for payer in self.payers)
        later = len(self.payers) - newly
        prices = [f"{counted(newly, 'order')} become{'s' * (newly == 1)} late"] * bool(newly)
        prices += [f"{counted(later, 'late order')} become{'s' * (later == 1)} later"] * bool(later)
        sentences = [", and ".join(prices) or "No other order becomes late, or later"]
        model = self.before.model
        parts = {model.operations[part].job for operation in model.operations for part in operation.needs}
        undated = (job for number, job in enumerate(model.jobs) if job.due is None and number not in parts)
        if delayed := sum(self._ends[job.name] > job_end(self.before, job) + TOLERANCE for job in undated):
            sentences.append(f"{counted(delayed, 'order')} with no due date end{'s' * (delayed == 1)} later")
        moved = self.moved_steps
        sentences.append(
            f"{counted(moved, 'planned step')} move{'s' * (moved == 1)}" if moved else "Nothing else moves"
        )
        was, is_now = (schedule.figures[model.energy_goal] for schedule in (self.before, self.schedule))
        if moved and is_now - was > _NOTABLE_RISE * abs(was):
            rise = change_text(model.energy_goal, self.before, self.schedule)
            sentences.append(f"{model.energy_goal.label} rises by {rise}, with the new order's own")
        return " ".join(f"{sentence}." for sentence in sentences)

    @cached_property
    def moved_steps(self) -> int:
        pairs = ((task, self.schedule.by_key[task.key]) for task in self.before.tasks)
        return sum(
            (old.station, old.worker) != (new.station, new.worker) or abs(old.start - new.start) > TOLERANCE
            for old, new in pairs
        )

    @property
    def payer_rows(self) -> list[tuple[str, ...]]:
        """Under PAYER_HEADINGS."""
        units = self.schedule.model.units
        return [
            (job, due_text(units, due), *map(units.moment_text, (planned_end, end)), elapsed_text(end - due, units))
            for job, due, planned_end, end in self.payers
        ]

    def accepted(self, job: str) -> tuple[Shop, Schedule]:
        """The shop with the order under this name, due as promised, and its schedule. Raises ShopError."""
        asked, known = self.schedule.model, len(self.before.model.jobs)
        shop, model = ordered(self.shop, replace(self.enquiry, job=job, due=self.due), asked.name)
        names = {old.name: new.name for old, new in zip(asked.jobs[known:], model.jobs[known:], strict=True)}
        tasks = (task._replace(job=names.get(task.job, task.job)) for task in self.schedule.tasks)
        return shop, check(model, tasks, replanned_from=self.schedule.replanned_from)


class Promises(NamedTuple):
    """`harmless` is the soonest end found that makes no other order late, or later.

    `rush` is None where nothing sooner was found. `gentle` is harmless too, and later, but moves far less work.
    """

    harmless: Promise
    rush: Promise | None
    gentle: Promise | None

    @property
    def offers(self) -> list[tuple[str, Promise]]:
        """Each under its heading, the harmless one first."""
        named = {"Earliest safe end": self.harmless, "Changing little": self.gentle, "As a rush order": self.rush}
        return [(f"{name}: {each.due_text}", each) for name, each in named.items() if each]
