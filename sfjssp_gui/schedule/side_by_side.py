"""Two plans, of two shops, side by side. The shops need not share a Start, or units."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.lateness import job_end, late_jobs
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import amount_text, elapsed_text, figure_text, label_of, shown_figures, unit_of
from sfjssp_gui.shop.differences import CellText, differences
from sfjssp_gui.shop.figures import Figure, Measure
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.tables import Shop

_NONE = "–"


class Side(NamedTuple):
    name: str
    shop: Shop
    schedule: Schedule


class Listing(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    if_empty: str = ""


class _Shift(NamedTuple):
    """How an order fares in the other plan: how much more late it is, and how much later it ends."""

    lateness: float
    end: float
    job: str


class SideBySide:
    """Every difference is what going from `one` to `other` would bring."""

    def __init__(self, one: Side, other: Side) -> None:
        self._sides, self._schedules = (one, other), (one.schedule, other.schedule)
        self._units, self._other_units = (schedule.model.units for schedule in self._schedules)
        self._scale = self._other_units.seconds / self._units.seconds
        self._late = [late_jobs(schedule) for schedule in self._schedules]
        self._ends = [{job.name: job_end(each, job) for job in each.model.jobs} for each in self._schedules]
        shifts = (self._shift(job) for job in self._ends[0] if job in self._ends[1])
        self._gains, self._losses = list[_Shift](), list[_Shift]()
        for shift in sorted(shifts, key=lambda shift: (-abs(shift.lateness), -abs(shift.end))):
            if change := shift.lateness or shift.end:
                (self._gains if change < 0 else self._losses).append(shift)

    def _shift(self, job: str) -> _Shift:
        lateness = self._late[1].get(job, 0.0) * self._scale - self._late[0].get(job, 0.0)
        end = self._units.taken_from(self._other_units, self._ends[1][job]) - self._ends[0][job]
        return _Shift(lateness * (abs(lateness) > TOLERANCE), end * (abs(end) > TOLERANCE), job)

    @property
    def summary(self) -> str:
        name, (mine, theirs) = self._sides[1].name, self._ends
        if not mine.keys() & theirs.keys():
            return "The two plans have no order in common."
        gains, losses = len(self._gains), len(self._losses)
        fates = f"{counted(gains, 'order')} gain{'s' * (gains == 1)} and {losses:,} lose{'s' * (losses == 1)}"
        alone = len(mine.keys() ^ theirs.keys())
        rest = f" {counted(alone, 'order')} {'is' if alone == 1 else 'are'} in only one of the plans." * bool(alone)
        return f"In {name}, {fates if gains or losses else 'every order that both have ends at the same time'}.{rest}"

    def listings(self, text: CellText) -> list[Listing]:
        """`text` words a cell of a shop."""
        names, shops = [side.name for side in self._sides], [side.shop for side in self._sides]
        orders = ["Order", *(f"End in {name}" for name in names), "Difference"]
        changes = list(differences(shops[0], shops[1], text))
        return [
            Listing("Figures", ["", *names, "Difference"], list(self._figures())),
            Listing(f"Orders that gain ({len(self._gains):,})", orders, list(map(self._order, self._gains)), "None."),
            Listing(f"Orders that lose ({len(self._losses):,})", orders, list(map(self._order, self._losses)), "None."),
            Listing(
                f"Differences between the shops ({len(changes):,})",
                ["Sheet", "What", *names],
                changes,
                "None: the shops are the same.",
            ),
        ]

    def _figures(self) -> Iterator[list[str]]:
        counts = {"Orders": self._ends, "Late orders": self._late}
        for label, (mine, theirs) in counts.items():
            if label == "Orders" or any(each.model.has_due_dates for each in self._schedules):
                yield [label, f"{len(mine):,}", f"{len(theirs):,}", _signed(len(theirs) - len(mine), "{:,}".format)]
        for figure in dict.fromkeys(figure for each in self._schedules for figure in shown_figures([each])):
            texts = [figure_text(each, figure) if figure in each.model.figures else _NONE for each in self._schedules]
            label = max((label_of(figure, each.model) for each in self._schedules), key=len)
            yield [label, *texts, _NONE if _NONE in texts else self._difference(figure)]

    def _difference(self, figure: Figure) -> str:
        mine, theirs = (schedule.figures[figure] for schedule in self._schedules)
        own_unit, other_unit = unit_of(figure, self._units), unit_of(figure, self._other_units)
        if figure.measure == Measure.MOMENT:
            theirs = self._units.taken_from(self._other_units, theirs)
        elif figure.measure.is_time:
            theirs *= self._scale
        elif own_unit.name == other_unit.name:
            theirs *= other_unit.scale / own_unit.scale
        else:
            return _NONE
        return _signed(round(theirs - mine, 5), lambda amount: amount_text(figure, amount, self._units))

    def _order(self, shift: _Shift) -> list[str]:
        job, ends = shift.job, []
        for units, end, late in zip((self._units, self._other_units), self._ends, self._late, strict=True):
            ends.append(
                units.moment_text(end[job]) + (f", {elapsed_text(late[job], units)} late" if job in late else "")
            )
        moves = f"{elapsed_text(abs(shift.end), self._units)} {'later' if shift.end > 0 else 'sooner'}"
        was_late, is_late = (job in late for late in self._late)
        turn = "" if was_late == is_late else ", and late" if is_late else ", and on time"
        return [job, *ends, (moves if shift.end else "The same end, with another due date") + turn]


def _signed(change: float, text: Callable[[float], str]) -> str:
    return f"{'+' if change > 0 else '−'}{text(abs(change))}" if change else "the same"
