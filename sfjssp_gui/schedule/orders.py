"""How each order stands in a schedule, in the same words on screen, on paper and in Excel."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.instructions import due_text, pieces_by
from sfjssp_gui.schedule.lateness import TimeAccounts, job_end
from sfjssp_gui.schedule.name_order import natural_key
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import elapsed_text
from sfjssp_gui.shop.model import Job
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import Units, number_text

ORDER, QUANTITY, PRIORITY, DUE, END = "Order", "Quantity", "Priority", "Due", "Planned end"
MARGIN, WHY, NOTES = "Early or late", "Why", "Notes"
_BETWEEN = "  ·  "


class Standing(StrEnum):
    """In the order in which they are listed."""

    LATE = "Late"
    ON_TIME = "On time"
    UNDATED = "No due date"
    FINISHED = "Finished"


class Order(NamedTuple):
    """A finished order has no `end`. `overrun` is negative where it is early."""

    job: Job
    standing: Standing
    end: float | None
    overrun: float | None
    progress: str
    share_done: float  # of its steps


class Column(NamedTuple):
    heading: str
    text: Callable[[Order], str]
    sort_key: Callable[[Order], Any]


class OrderBook:
    """`orders` has the latest first, then those with least time to spare."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.units, model = schedule, schedule.model.units, schedule.model
        finished = (Order(job, Standing.FINISHED, None, None, "Finished", 1.0) for job in model.finished_jobs)
        self.orders = sorted([*map(self._planned, model.jobs), *finished], key=_urgency)
        self.why = cache(self._why)

    def _planned(self, job: Job) -> Order:
        end = job_end(self.schedule, job)
        if job.due is None:
            return Order(job, Standing.UNDATED, end, None, *self._progress(job))
        standing = Standing.LATE if end - job.due > TOLERANCE else Standing.ON_TIME
        return Order(job, standing, end, end - job.due, *self._progress(job))

    def _progress(self, job: Job) -> tuple[str, float]:
        """At Start, or at the time of a re-plan."""
        model, now, steps = self.schedule.model, self.schedule.replanned_from, job.steps_done + len(job.operations)
        left = [task for task in self.tasks(job) if not now or task.end > now + TOLERANCE]
        done = steps - len(left)
        text = f"{done} of {counted(steps, 'step')} done"
        if not left:
            return text, 1.0
        task, operation = left[0], model.operation(left[0].key)
        under_way = model.stations[model.station_index[task.station]].under_way
        is_begun = task.begin < now or model.operation_index[task.key] in under_way
        pieces = operation.pieces_done + (pieces_by(model, task, now) if task.start < now else 0.0)
        if pieces:
            text = f"Step {done + 1} of {steps}: {_count(pieces)} of {_count(job.quantity)}"
        elif is_begun:
            text = f"Step {done + 1} of {steps} under way"
        elif not done:
            return "Not begun", 0.0
        return text, (done + pieces / job.quantity) / steps

    def tasks(self, job: Job) -> list[Task]:
        return [self.schedule.by_key[self.schedule.model.operations[index].key] for index in job.operations]

    @cached_property
    def _accounts(self) -> TimeAccounts:
        return TimeAccounts(self.schedule)

    def _why(self, order: Order) -> str:
        """Empty unless it is late."""
        job = order.job
        if order.standing != Standing.LATE or job.due is None:
            return ""
        hopeless = ["Overdue at Start" if job.due <= 0 else "Released after it is due"] * (job.due <= job.release)
        return _BETWEEN.join([*hopeless, *self._texts(self._accounts.main_causes(job))])

    def account(self, order: Order) -> str:
        """Where all its time goes."""
        return _BETWEEN.join(self._texts(self._accounts.of(order.job))) if order.job.operations else ""

    def _texts(self, shares: dict[str, float]) -> list[str]:
        return [f"{cause}: {elapsed_text(time, self.units)}" for cause, time in shares.items()]

    def matching(self, words: str, *, only_late: bool = False) -> list[Order]:
        """Those that have each of the words in some column."""
        wanted, columns = words.casefold().split(), self.columns()

        def matches(order: Order) -> bool:
            return all(any(word in column.text(order).casefold() for column in columns) for word in wanted)

        return [order for order in self.orders if (order.standing == Standing.LATE or not only_late) and matches(order)]

    def columns(self) -> list[Column]:
        """Those that the shop has a use for."""
        units, jobs = self.units, [order.job for order in self.orders]
        has_due_dates = any(job.due is not None for job in jobs)
        offered = [
            (True, _words(ORDER, lambda order: order.job.name)),
            (any(job.product for job in jobs), _words("Product", lambda order: order.job.product or "")),
            (any(job.quantity != 1 for job in jobs), _figures(QUANTITY, lambda order: order.job.quantity, _count)),
            (True, Column("Progress", lambda order: order.progress, lambda order: order.share_done)),
            (has_due_dates, _figures(DUE, lambda order: order.job.due, partial(due_text, units))),
            (True, _figures(END, lambda order: order.end, units.moment_text)),
            (has_due_dates, Column(MARGIN, lambda order: margin_text(order.overrun, units), _urgency)),
            (any(order.standing == Standing.LATE for order in self.orders), _words(WHY, self.why)),
            (any(job.priority != 1 for job in jobs), _figures(PRIORITY, lambda order: order.job.priority, _count)),
            (any(job.notes for job in jobs), _words(NOTES, lambda order: order.job.notes)),
        ]
        return [column for is_used, column in offered if is_used]


def _urgency(order: Order) -> tuple[int, float]:
    return list(Standing).index(order.standing), (order.end or 0.0) if order.overrun is None else -order.overrun


def _words(heading: str, text: Callable[[Order], str]) -> Column:
    return Column(heading, text, lambda order: (not text(order), natural_key(text(order).casefold())))


def _figures(heading: str, value: Callable[[Order], float | None], text: Callable[[float], str]) -> Column:
    return Column(
        heading,
        lambda order: "" if (figure := value(order)) is None else text(figure),
        lambda order: math.inf if (figure := value(order)) is None else figure,
    )


def _count(number: float) -> str:
    return number_text(number, 3)


def margin_text(overrun: float | None, units: Units) -> str:
    """ "2.5 days late", "3 h 10 early"."""
    if overrun is None or abs(overrun) <= TOLERANCE:
        return "" if overrun is None else "just in time"
    amount = units.duration_text(abs(overrun))
    if units.start and abs(overrun) >= units.day:
        days = number_text(abs(overrun) / units.day, 1)
        amount = "1 day" if days == "1" else f"{days} days"
    return f"{amount} {'late' if overrun > 0 else 'early'}"


def orders_summary(orders: Sequence[Order]) -> str:
    late = sum(order.standing == Standing.LATE for order in orders)
    is_dated = any(order.overrun is not None for order in orders)
    return counted(len(orders), "order") + f", {f'{late:,}' if late else 'none'} late" * is_dated
