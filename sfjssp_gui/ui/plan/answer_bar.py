"""The top of the Plan page: whether the orders are on time, when the work ends, and what it costs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from sfjssp_gui.schedule.answer import late_text, outcome, tightest_text, verdict
from sfjssp_gui.schedule.choices import RECOMMENDED
from sfjssp_gui.schedule.late_orders import late_count
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import figure_text, label_of
from sfjssp_gui.schedule.worth import worth_text
from sfjssp_gui.shop.figures import LATENESS, Figure
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.basic import column, label, row, sentence, set_role, tooltip
from sfjssp_gui.ui.widgets.fitted import FittedLabel

_MOST_LATE_NAMED = 3
_UNAVOIDABLE = "No plan can keep every due date."
_NO_DUE_DATES = "Give the jobs due dates to see which are on time."


class Caveat(NamedTuple):
    """Why the schedule on show is not yet, or no longer, the answer."""

    name: str
    details: str


class AnswerBar(QFrame):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state = state
        self.verdict, self.outcome = label(role="on_time"), FittedLabel("answer")
        self.name, self.details = label(role="heading"), FittedLabel("faint")
        lines = row(self.verdict, self.outcome, grows=self.outcome), row(self.name, self.details, grows=self.details)
        self.setLayout(layout := column(*lines, spacing=2))
        layout.setContentsMargins(10, 0, 10, 4)

    def tell(self, chosen: Schedule, bounds: Mapping[Figure, str], caveat: Caveat | None) -> None:
        state = self._state
        self.verdict.setText(verdict(chosen))
        self.verdict.setVisible(chosen.model.has_due_dates)
        set_role(self.verdict, "unsure" if caveat else "late" if late_count(chosen) else "on_time")
        self.outcome.setText(outcome(chosen))
        figures = (f"{label_of(figure, chosen.model)}: {figure_text(chosen, figure)}" for figure in state.figures)
        self.outcome.setToolTip(tooltip(outcome(chosen), *figures))
        name, details = caveat or (self._name(chosen), self._details(chosen, bounds))
        self.name.setText(f"{name}.")
        self.details.setText(details)

    def _name(self, chosen: Schedule) -> str:
        name = sentence(self._state.name_of(chosen))
        if name == RECOMMENDED:
            return "Best so far" if self._state.is_live else "Recommended schedule"
        return "Your own schedule" if chosen.edited else name

    def _details(self, chosen: Schedule, bounds: Mapping[Figure, str]) -> str:
        if late := late_text(chosen, _MOST_LATE_NAMED):
            return f"{late} {_UNAVOIDABLE}" if LATENESS in bounds else late
        return f"{tightest_text(chosen)} {worth_text(chosen, self._state.schedules)}".strip() or _NO_DUE_DATES
