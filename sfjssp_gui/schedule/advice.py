"""Changes to the shop that a schedule suggests."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length, within
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Floor, Work
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.model import NOBODY
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.working_time import intersect

HAND_OVER_HINT = "If one person may finish what another began, set Hand over to yes on the Shop sheet."
# As shares of a day. A shorter pause is a break, and less work is not worth a change of hands.
_LONGEST_BREAK, _LEAST_WORK = 4 / 24, 1 / 24


class _Standstill(NamedTuple):
    work_lost: float
    start: float
    end: float
    work: Work


def advice_on(schedule: Schedule) -> list[str]:
    return list(filter(None, (hand_over_advice(schedule), *tariff_advice(schedule))))


def tariff_advice(schedule: Schedule) -> Iterator[str]:
    """A notice, where work goes on after the dated prices or carbon figures have ended."""
    tariff, when = schedule.model.tariff, schedule.model.units.moment_text
    end = max((task.end for task in schedule.tasks if task.worker), default=0.0)
    for noun, rates in (("price", tariff.price), ("carbon figure", tariff.carbon)):
        if rates and rates.last_date is not None and end > rates.last_date + TOLERANCE:
            usual = (
                "the flat rate holds" if rates.flat is not None else f"their mean holds, {number_text(rates.mean, 4)}"
            )
            yield (
                f"The plan runs until {when(end)}, past the last dated {noun} ({when(rates.last_date)}). "
                f"From then on {'the weekly rows hold' if rates.weekly else usual}."
            )


def hand_over_advice(schedule: Schedule) -> str | None:
    """A notice, where long steps wait for their worker's next shift while others who may run them are at work."""
    model = schedule.model
    if model.hand_over or not model.has_working_time:
        return None
    floor = Floor(model, schedule.tasks, schedule.replanned_from)
    standstills = [standstill for work in floor.works for standstill in _standstills(floor, work)]
    if not standstills:
        return None
    _, start, end, work = max(standstills, key=lambda standstill: standstill.work_lost)
    other = max(work.crew, key=lambda each: length(floor.calendars.shared(work.mode.station, each.worker, start, end)))
    name, when = str(work.task.key), model.units.moment_text
    more = len({standstill.work.index for standstill in standstills}) - 1
    others = f" {more} more {'step waits' if more == 1 else 'steps wait'} like this." if more else ""
    return (
        f"{name[0].upper()}{name[1:]} waits for {work.task.worker} from {when(start)} to {when(end)}, although "
        f"{model.workers[other.worker].name} is at work meanwhile and may run it.{others} {HAND_OVER_HINT}"
    )


def _standstills(floor: Floor, work: Work) -> Iterator[_Standstill]:
    day, left = floor.model.units.day, sum(stint.end - stint.start for stint in work.stints if stint.worker != NOBODY)
    for before, stint in pairwise(work.stints):
        left -= before.end - before.start
        if stint.worker != NOBODY and stint.start - before.end > _LONGEST_BREAK * day:
            since = max(before.end, floor.replanned_from)
            station_open = floor.calendars.shared(work.mode.station, NOBODY, since, stint.start)
            manned = within(floor.calendars.any_of(work.crew), since, stint.start)
            if (lost := min(left, length(intersect(station_open, manned)))) >= _LEAST_WORK * day:
                yield _Standstill(lost, since, stint.start, work)
