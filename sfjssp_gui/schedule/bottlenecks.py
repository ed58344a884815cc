"""Names the bottleneck by how long the orders that matter wait for it. Load alone would name what is merely busy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.waits import Lack, Wait, Waits, jobs_that_matter

_VERDICTS = {
    Lack.HOURS: "The bottleneck is {name}, for lack of hours: {orders} wait {time} in all with no station free.",
    Lack.PERSON: (
        "The bottleneck is {name}, for lack of a person: {orders} wait {time} in all while a station is free "
        "and those who can run it are busy."
    ),
    Lack.SHIFT: (
        "The bottleneck is {name}, for lack of a person on shift: {orders} wait {time} in all while the shop works "
        "and nobody who can run it is in."
    ),
    Lack.TOOL: "The bottleneck is the tool {name}: {orders} wait {time} in all for it.",
}
LACK_WORDS = {Lack.HOURS: "hours", Lack.PERSON: "a person", Lack.SHIFT: "a person on shift", Lack.TOOL: "the tool"}


class Bottleneck(NamedTuple):
    """A tool or a pool of stations. `waited` is working time, summed over jobs, with the largest share first."""

    name: str
    waited: dict[Lack, float]

    @property
    def lack(self) -> Lack:
        return next(iter(self.waited))

    @property
    def time(self) -> float:
        return sum(self.waited.values())


def bottlenecks(waits: Iterable[Wait]) -> list[Bottleneck]:
    """The worst first."""
    waited: dict[tuple[str, bool], dict[Lack, float]] = defaultdict(lambda: defaultdict(float))
    for lack, name, _, spans in waits:
        if lack != Lack.CLOSED:
            waited[name, lack == Lack.TOOL][lack] += length(spans)
    found = (
        Bottleneck(name, dict(sorted(own.items(), key=lambda pair: -pair[1]))) for (name, _), own in waited.items()
    )
    return sorted(found, key=lambda bottleneck: -bottleneck.time)


class Diagnosis:
    """Of one schedule. `orders` is what to call the jobs whose waits count."""

    def __init__(self, accounts: Waits) -> None:
        self.accounts = accounts
        jobs, self.orders = jobs_that_matter(accounts.schedule)
        self.waits = accounts.of_jobs(jobs)
        self.bottlenecks = bottlenecks(self.waits)

    @property
    def text(self) -> str:
        schedule = self.accounts.schedule
        opening = "No order is late. " if schedule.model.has_due_dates and not late_jobs(schedule) else ""
        if not self.bottlenecks:
            return f"{opening}There is no bottleneck: {self.orders} wait for no station, person or tool."
        worst = self.bottlenecks[0]
        time = schedule.model.units.duration_text(worst.waited[worst.lack])
        return opening + _VERDICTS[worst.lack].format(name=worst.name, orders=self.orders, time=time)
