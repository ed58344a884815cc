"""What came of trying changes, in the same words for the window and the command line."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import amount_text, figure_text, label_of
from sfjssp_gui.shop.figures import END, LATENESS, Figure
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.tables import Shop

ADVICE_SECONDS = 60.0
RENEGOTIATION = "Not the shop's to decide: the fewest due dates to renegotiate that were found"
NOTHING_HELPS = "Nothing that was tried helps."
NO_CHANGE = "Change nothing in the shop, and plan for time alone"


def aim_of(schedule: Schedule) -> Figure:
    """Lateness while there is any that the shop minds, and then its time goal."""
    model = schedule.model
    return LATENESS if model.minds_lateness and schedule.lateness > TOLERANCE else model.time_goal


def standing(schedule: Schedule) -> tuple[float, float]:
    """Less is better."""
    return round(schedule.lateness * schedule.model.minds_lateness, 4), round(schedule.objectives.time, 4)


def effect_text(before: Schedule, after: Schedule) -> str:
    """Such as "9 late orders become 3, and lateness falls from 40 h 00 to 9 h 10"."""
    aim = aim_of(before)
    was, now = figure_text(before, aim), figure_text(after, aim)
    if aim == END:
        sooner = amount_text(aim, before.makespan - after.makespan, after.model.units)
        return f"the plan ends {sooner} sooner, at {now}"
    falls = f"{aim.noun.lower()} falls from {was} to {now}"
    if aim != LATENESS:
        return falls
    late, left = len(late_jobs(before)), len(late_jobs(after))
    if late == left:
        return f"{falls}, still with {counted(late, 'late order')}"
    become = f"{counted(late, 'late order')} become{'s' * (late == 1)} {left or 'none'}"
    return f"{become}, and {falls}" if left else become


class Advice(NamedTuple):
    """`schedule` has passed the checker for `shop`, which is the changed one."""

    change: str
    effect: str
    shop: Shop
    schedule: Schedule


@dataclass(frozen=True, kw_only=True)
class Findings:
    """`base` is the best schedule of the unchanged shop, against which every effect is measured.

    `noise` is the gain in the aim that the search alone might bring. `offered` is best first.
    """

    bottleneck: str
    base: Schedule
    # The base, where it beats the planner's schedule.
    unchanged: Advice | None = None
    offered: tuple[Advice, ...] = ()
    not_offered: tuple[str, ...] = ()
    renegotiation: Advice | None = None
    noise: float = 0.0
    was_stopped: bool = False

    @property
    def tried(self) -> int:
        return len(self.offered) + len(self.not_offered)

    @property
    def aim_text(self) -> str:
        """By what the changes are judged, and from which value."""
        base, aim, late = self.base, aim_of(self.base), len(late_jobs(self.base))
        opening, value = "After more search with the shop as it is,", figure_text(base, aim)
        if aim == LATENESS and late:
            orders = f"{counted(late, 'order')} {'is' if late == 1 else 'are'} late"
            return f"{opening} {orders}. {label_of(aim, base.model)} is {value}."
        if aim == LATENESS:
            return f"{opening} no order is late. Lateness is the shop's time goal, so nothing is left to improve."
        why = "No order need be late" if base.model.has_due_dates else "No order has a due date"
        return (
            f"{'Due dates are only reported' if late else why}, so changes are judged by the shop's time goal, "
            f"the {aim.goal}. {opening} {'the plan ends at' if aim == END else 'it is'} {value}."
        )

    @property
    def method_text(self) -> str:
        stopped = "Stopped early. " * self.was_stopped
        if not self.tried:
            return f"{stopped}No change was tried."
        least = amount_text(aim_of(self.base), self.noise, self.base.model.units)
        return (
            f"{stopped}{counted(self.tried, 'change')} tried, each by itself; their gains do not add up. The unchanged "
            f"shop got at least as much search as any. A gain of up to {least} may be chance, and is left out."
        )
