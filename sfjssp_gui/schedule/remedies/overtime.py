"""Overtime as a change to the shop: rows of extra time on the Shifts sheet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length, within
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Floor
from sfjssp_gui.schedule.remedies.remedy import Remedy
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.waits import Lack
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import with_added
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import Units, day_text, number_text
from sfjssp_gui.shop.working_time import Span, merge


class Slot(NamedTuple):
    """The same clock times on one day, or on several."""

    days: tuple[date, ...]
    opens: time
    hours: float

    def spans(self, units: Units) -> list[Span]:
        starts = (units.to_time(datetime.combine(day, self.opens)) for day in self.days)
        return [(start, start + self.hours * units.day / 24) for start in starts]

    @property
    def closes(self) -> time:
        return (datetime.combine(self.days[0], self.opens) + timedelta(hours=self.hours)).time()


@dataclass(frozen=True)
class Overtime(Remedy):
    """`opened` are the stations whose own shifts must grow too. `stations` are where the work is expected."""

    meets = (Lack.SHIFT, Lack.HOURS)
    slot: Slot
    people: tuple[str, ...]
    opened: tuple[str, ...]
    stations: tuple[str, ...] = field(compare=False)

    @property
    def text(self) -> str:
        days, opens, hours = self.slot
        when = f"on {day_text(days[0])}"
        if len(days) > 1:
            when = f"on each of {counted(len(days), 'day')} from {day_text(days[0])} to {day_text(days[-1])}"
        who = listed(self.people or self.opened)
        where = f" at {listed(self.stations, 4)}" if self.people else ""
        shifts = len(days) * len(self.people)
        size = f" ({number_text(shifts * hours)} person-hours)" if shifts > 1 else ""
        clock = f"{opens:%H:%M}–{self.slot.closes:%H:%M}"
        return f"{number_text(hours)} h of overtime {when}, {clock}, for {who}{where}{size}"

    def applied(self, shop: Shop) -> Shop:
        hours = {"From": self.slot.opens, "To": self.slot.closes}
        rows = (
            Row(
                {"Shift": "Overtime", "Who": who, **hours, "First day": first}
                | ({"Last day": last} if last > first else {})
            )
            for first, last in _runs(self.slot.days)
            for who in (*self.people, *self.opened)
        )
        return with_added(shop, schema.SHIFTS, rows)

    def smaller(self, schedule: Schedule) -> Iterator[Remedy]:
        """Without the people, stations and days that the schedule has no work for; first, also the last hours."""
        model, spans = schedule.model, self.slot.spans(schedule.model.units)
        used, busy, stations = list[Span](), set[str | None](), set[str]()
        for work in Floor(model, schedule.tasks).works:
            for stint in work.stints:
                names = {model.worker_name(stint.worker), work.station.name} & {*self.people, *self.opened}
                if names and length(inside := within(spans, stint.start, stint.end)) > TOLERANCE:
                    used += inside
                    busy |= names
                    stations.add(work.station.name)
        used = merge(used)
        needed = {
            day: own[-1][1] - start
            for day, (start, end) in zip(self.slot.days, spans, strict=True)
            if (own := within(used, start, end))
        }
        if needed:
            people, opened = (tuple(who for who in each if who in busy) for each in (self.people, self.opened))
            half_hours = math.ceil((max(needed.values()) - TOLERANCE) * 48 / model.units.day)
            for hours in dict.fromkeys((min(half_hours / 2, self.slot.hours), self.slot.hours)):
                yield Overtime(Slot(tuple(needed), self.slot.opens, hours), people, opened, tuple(sorted(stations)))


def _runs(days: Sequence[date]) -> Iterator[tuple[date, date]]:
    """The first and last of each run of days."""
    firsts = (day for day in days if day - timedelta(1) not in days)
    return zip(firsts, (day for day in days if day + timedelta(1) not in days), strict=True)
