"""What the views of the front share: the schedules, which one is chosen or hovered, and the planner's limits."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from sfjssp_gui.schedule.choices import PICKED, Choice, choices
from sfjssp_gui.schedule.choosing import EQUAL, best_for, equivalence_factors
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.schedule.wording import OWN_LABEL, figure_text, shown_figures, varying_figures
from sfjssp_gui.shop.figures import USUAL_GOALS, Figure, Goals
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.widgets.basic import sentence, tooltip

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
    comparison_wanted = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.schedules: tuple[Schedule, ...] = ()
        self.goals: Goals = USUAL_GOALS
        self.units = Units()
        # The goals, then the other figures; but none that the shop has no use for.
        self.figures: list[Figure] = []
        # Of those, the ones that tell the schedules apart. While a solve runs any may, and none is left out.
        self.varying: list[Figure] = []
        self.points = np.zeros((0, 3))
        # The few with a name, among those within the limits.
        self.choices: list[Choice] = []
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
        """What the chosen one is compared with: the one that the planner set, else the first other choice."""
        candidates = (self._reference, *(choice.schedule for choice in self.choices), *self.schedules[:2])
        return next((schedule for schedule in candidates if schedule and schedule is not self.chosen), None)

    def is_in_play(self, axis: int) -> bool:
        """False for a goal that is the same in every schedule, such as energy in a shop that gives no powers."""
        return self.goals[axis] in self.varying

    def name_of(self, schedule: Schedule) -> str:
        if schedule not in self.schedules:
            return "the schedule before"
        position = self.schedules.index(schedule)
        return self.labels.get(position, f"schedule {position + 1}")

    def tip_of(self, schedule: Schedule | None) -> str:
        if schedule is None:
            return ""
        figures = (f"{figure.label}: {figure_text(schedule, figure)}" for figure in self.varying)
        return tooltip(sentence(self.name_of(schedule)), *figures)

    def show(self, schedules: Sequence[Schedule], chosen: Schedule | None) -> None:
        """With no `chosen` among them, the recommended one is."""
        was, was_varying = self.chosen, self.varying
        if is_new := tuple(schedules) != self.schedules:
            self._take(schedules)
        self.varying = self.figures if self.is_live else varying_figures(schedules)
        self.chosen = chosen if chosen in self.schedules else None
        if is_new or self.chosen is not was:
            self._name_choices()
        self.chosen = self.chosen or next((choice.schedule for choice in self.choices), None)
        if is_new := is_new or self.varying != was_varying:
            self.schedules_changed.emit()
        if is_new or was is not self.chosen:
            self.choice_changed.emit()

    def _take(self, schedules: Sequence[Schedule]) -> None:
        self.schedules, self.hovered, self.figures = tuple(schedules), None, shown_figures(schedules)
        self.points = np.array([schedule.objectives for schedule in schedules], float).reshape(-1, 3)
        self.derived_factors = equivalence_factors([schedule.objectives for schedule in schedules])
        if self._reference not in self.schedules:
            self._reference = None
        if schedules and (schedules[0].model.goals, schedules[0].model.units) != (self.goals, self.units):
            self.goals, self.units = schedules[0].model.goals, schedules[0].model.units
            self.limits, self.own_factors = NO_LIMITS, None
            self.goals_changed.emit()

    def _within_limits(self) -> list[Schedule]:
        return [schedule for schedule, fits in zip(self.schedules, self.allowed, strict=True) if fits]

    def _name_choices(self) -> None:
        self.choices = choices(self._within_limits() or self.schedules, self.chosen)
        self.labels = {self.schedules.index(c.schedule): c.name for c in self.choices if c.name != PICKED}
        self.labels |= {position: OWN_LABEL for position, schedule in enumerate(self.schedules) if schedule.edited}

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
            self._name_choices()
            self.choice_changed.emit()
            self.picked.emit()

    def pick_by(self, weights: Objectives) -> None:
        if candidates := self._within_limits():
            self.pick(candidates[best_for([s.objectives for s in candidates], weights, self.factors)], weights)

    def hover(self, schedule: Schedule | None) -> None:
        if schedule is not self.hovered:
            self.hovered = schedule
            self.hover_changed.emit()

    def set_reference(self, schedule: Schedule | None) -> None:
        self._reference = schedule
        self.choice_changed.emit()

    def compare_with(self, schedule: Schedule | None) -> None:
        self.set_reference(schedule)
        self.comparison_wanted.emit()

    def clear_limits(self) -> None:
        self.set_limits(NO_LIMITS)

    def set_limits(self, limits: Objectives) -> None:
        self.limits = limits
        self._name_choices()
        self.limits_changed.emit()
        if self.position is not None and not self.allowed[self.position]:
            self.pick_by(self.weights or EQUAL)
