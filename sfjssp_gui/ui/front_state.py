"""What the views of the front share: the schedules, which one is chosen or hovered, and the planner's limits."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from sfjssp_gui.schedule.choosing import BALANCED, EQUAL, best_for, equivalence_factors, highlights
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.schedule.wording import labels, shown_figures
from sfjssp_gui.shop.figures import USUAL_GOALS, Figure, Goals
from sfjssp_gui.shop.units import Units

NO_LIMITS = Objectives(math.inf, math.inf, math.inf)


class FrontState(QObject):
    # The goals or their units. Limits and factors then lose their meaning.
    goals_changed = Signal()
    schedules_changed = Signal()
    choice_changed = Signal()
    hover_changed = Signal()
    limits_changed = Signal()
    # The planner chose, as against a solve or an undo.
    picked = Signal()
    # A solve began or ended. While it runs, the schedules are those that it has found so far.
    live_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.schedules: tuple[Schedule, ...] = ()
        self.goals: Goals = USUAL_GOALS
        self.units = Units()
        # The goals, then the other figures; but none that the shop has no use for.
        self.figures: list[Figure] = []
        self.points = np.zeros((0, 3))
        self.labels: dict[int, str] = {}
        self.chosen: Schedule | None = None
        self.hovered: Schedule | None = None
        self.limits, self.derived_factors = NO_LIMITS, EQUAL
        self.own_factors: Objectives | None = None
        # The sliders' weights, for as long as it is they that chose.
        self.weights: Objectives | None = None
        self.is_live = False
        # What the planner picked during the solve, and what stays chosen until then.
        self.live_pick: Schedule | None = None
        self._chosen_before: Schedule | None = None
        self._reference: Schedule | None = None
        self._highlights: dict[Objectives, dict[str, Schedule]] = {}

    @property
    def factors(self) -> Objectives:
        return self.own_factors or self.derived_factors

    @property
    def position(self) -> int | None:
        return self.schedules.index(self.chosen) if self.chosen else None

    @property
    def allowed(self) -> list[bool]:
        limits = np.array(self.limits)
        return (self.points <= limits + 1e-9 * abs(limits)).all(axis=1).tolist()

    @property
    def reference(self) -> Schedule | None:
        """The one that the planner set, else the balanced one."""
        return self._reference or self.highlight(BALANCED, within_limits=False)

    def is_in_play(self, axis: int) -> bool:
        """False for a goal that is 0 in every schedule, such as energy in a shop that gives no powers."""
        return self.goals[axis] in self.figures

    def name_of(self, schedule: Schedule) -> str:
        if schedule not in self.schedules:
            return "the schedule before"
        position = self.schedules.index(schedule)
        return f"schedule {position + 1}" + (f" ({self.labels[position]})" if position in self.labels else "")

    def highlight(self, name: str, *, within_limits: bool = True) -> Schedule | None:
        limits = self.limits if within_limits else NO_LIMITS
        if limits not in self._highlights:
            fitting = zip(self.schedules, self.allowed, strict=True)
            candidates = [s for s, fits in fitting if not s.edited and (fits or not within_limits)]
            found = highlights([s.objectives for s in candidates], candidates[0].model.goals) if candidates else {}
            self._highlights[limits] = {title: candidates[index] for title, index in found.items()}
        return self._highlights[limits].get(name)

    def show(self, schedules: Sequence[Schedule], chosen: Schedule | None) -> None:
        """With no `chosen` among them, the balanced one is."""
        if is_new := tuple(schedules) != self.schedules:
            self.schedules, self.labels, self.hovered = tuple(schedules), labels(schedules), None
            self._highlights.clear()
            self.figures = shown_figures(schedules)
            self.points = np.array([schedule.objectives for schedule in schedules]).reshape(-1, 3)
            self.derived_factors = equivalence_factors([schedule.objectives for schedule in schedules])
            if self._reference not in self.schedules:
                self._reference = None
            if schedules and (schedules[0].model.goals, schedules[0].model.units) != (self.goals, self.units):
                self.goals, self.units = schedules[0].model.goals, schedules[0].model.units
                self.limits, self.own_factors = NO_LIMITS, None
                self.goals_changed.emit()
        was = self.chosen
        self.chosen = (
            chosen if chosen in self.schedules else self.highlight(BALANCED) or next(iter(self.schedules), None)
        )
        if is_new:
            self.schedules_changed.emit()
        if is_new or was is not self.chosen:
            self.choice_changed.emit()

    def begin_live(self, *, afresh: bool) -> None:
        self.is_live, self.live_pick, self._chosen_before = True, None, None if afresh else self.chosen
        if afresh:
            self.show((), None)
        self.live_changed.emit()

    def show_live(self, schedules: Sequence[Schedule]) -> None:
        self.show(schedules, self.live_pick or self._chosen_before)

    def end_live(self) -> None:
        self.is_live, self.live_pick, self._chosen_before = False, None, None
        self.live_changed.emit()

    def pick(self, schedule: Schedule | None, weights: Objectives | None = None) -> None:
        self.weights = weights
        if schedule is not None and schedule is not self.chosen:
            self.chosen, self.live_pick = schedule, schedule if self.is_live else None
            self.choice_changed.emit()
            self.picked.emit()

    def pick_by(self, weights: Objectives) -> None:
        candidates = [schedule for schedule, fits in zip(self.schedules, self.allowed, strict=True) if fits]
        if candidates:
            self.pick(candidates[best_for([s.objectives for s in candidates], weights, self.factors)], weights)

    def hover(self, schedule: Schedule | None) -> None:
        if schedule is not self.hovered:
            self.hovered = schedule
            self.hover_changed.emit()

    def set_reference(self, schedule: Schedule | None) -> None:
        self._reference = schedule
        self.choice_changed.emit()

    def set_limits(self, limits: Objectives) -> None:
        self.limits = limits
        self.limits_changed.emit()
        if self.position is not None and not self.allowed[self.position]:
            self.pick_by(self.weights or EQUAL)
