"""Names the bottleneck by how long the orders that matter wait for it. Load alone would name what is merely busy."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import length
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.waits import Lack, Wait, Waits, jobs_that_matter

LACK_WORDS = {Lack.HOURS: "hours", Lack.PERSON: "a person", Lack.SHIFT: "a person on shift", Lack.TOOL: "a copy"}
_UNMANNED = 0.25
_CIRCUMSTANCES = {
    Lack.HOURS: "with no station free",
    Lack.PERSON: "while a station is free and those who can run it are busy",
    Lack.SHIFT: "while the shop works and nobody who can run it is in",
}


class Bottleneck(NamedTuple):
    """A tool or a pool of stations. `waited` is working time, summed over jobs, with the largest share first."""

    name: str
    waited: dict[Lack, float]

    @property
    def lack(self) -> Lack:
        """A queue at running stations is no lack of stations if they also stand unmanned for a good part of it."""
        most = next(iter(self.waited))
        is_short_shift = most == Lack.HOURS and self.waited.get(Lack.SHIFT, 0.0) >= _UNMANNED * self.waited[most]
        return Lack.SHIFT if is_short_shift else most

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
        whole, most = map(schedule.model.units.duration_text, (worst.time, worst.waited[worst.lack]))
        waiting = f"{self.orders} wait {whole} for it"
        if worst.lack == Lack.TOOL:
            return f"{opening}The bottleneck is the tool {worst.name}: {waiting}."
        share = f", {most} of that" * (most != whole)
        return (
            f"{opening}The bottleneck is {worst.name}, for lack of {LACK_WORDS[worst.lack]}: "
            f"{waiting}{share} {_CIRCUMSTANCES[worst.lack]}."
        )
