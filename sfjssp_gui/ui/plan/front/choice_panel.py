"""Beside the plots: the chosen schedule's figures, and the ways to choose another."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QFrame, QGridLayout, QTabWidget

from sfjssp_gui.schedule.choosing import difference
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.result import Run
from sfjssp_gui.schedule.wording import objective_texts, percent_text, proof_text
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.choosers import Factors, Limits, Sliders
from sfjssp_gui.ui.plan.front.schedule_table import ScheduleTable
from sfjssp_gui.ui.widgets.basic import button, column, label, named, row, tooltip

_FIGURES = {
    "Ends": "Makespan: when the last operation ends.",
    "Heaviest load": "Intensity: the time that the hardest-worked person works, weighted by its pace.",
    "Energy": "Of all stations: starting up, setting up, processing and idling.",
}
_HIGHLIGHTS = {
    "Fastest": "Ends soonest",
    "Lightest": "Asks least of the hardest-worked person",
    "Greenest": "Uses the least energy",
    "Balanced": "Weighs all three alike",
}


class ChoicePanel(QFrame):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._state, self._runs = state, tuple[Run, ...]()
        self.title, self.note = label(role="heading", wraps=True), label(role="faint", wraps=True)
        self.warning = label(role="error", wraps=True)
        self.figures, self.changes = ([label(role="figure") for _ in _FIGURES], [label(role="faint") for _ in _FIGURES])
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(1, 1)
        for line, (name, meaning) in enumerate(_FIGURES.items()):
            for place, widget in enumerate((label(name, "faint"), self.figures[line], self.changes[line])):
                widget.setToolTip(tooltip(meaning))
                grid.addWidget(widget, line, place)
        self.highlights = {
            name: button(name, partial(self._pick, name), tip, "compact") for name, tip in _HIGHLIGHTS.items()
        }
        for each in self.highlights.values():
            each.setCheckable(True)
        self.sliders, self.limits, self.factors = Sliders(state), Limits(state), Factors(state)
        self.choosers: QTabWidget = named(QTabWidget(), "Ways to choose")
        for page, name in ((self.sliders, "What matters"), (self.limits, "Limits"), (self.factors, "Factors")):
            self.choosers.addTab(page, name)
        self.table = ScheduleTable(state)
        self.follow_ups = row(spacing=4)
        parts = (self.title, grid, self.warning, self.note, row(*self.highlights.values(), spacing=4), self.choosers)
        self.setLayout(column(*parts, self.table, self.follow_ups, margin=9, spacing=5, grows=self.table))
        for signal in (state.choice_changed, state.limits_changed):
            signal.connect(self._refresh)

    def show_runs(self, runs: Sequence[Run]) -> None:
        self._runs = tuple(runs)
        self._refresh()

    def _pick(self, name: str) -> None:
        self._state.pick(self._state.highlight(name))
        self._refresh()

    def _refresh(self) -> None:
        state, chosen, reference = self._state, self._state.chosen, self._state.reference
        if chosen is None:
            return
        is_compared = reference is not None and reference is not chosen
        self.title.setText("S" + state.name_of(chosen)[1:])
        for line, text in enumerate(objective_texts(chosen)):
            self.figures[line].setText(text)
            change = (
                difference(reference.objectives[line], chosen.objectives[line]) if reference and is_compared else None
            )
            self.changes[line].setText(percent_text(change.percent) if change else "")
        against = f"Against {state.name_of(reference)}.\n" if reference and is_compared else ""
        self.note.setText(against + proof_text(chosen, self._runs))
        warnings = [] if any(state.allowed) else ["No schedule keeps to the limits."]
        if late := late_jobs(chosen):
            warnings.append(
                f"{counted(len(late), 'job')} late, by {chosen.model.units.duration_text(chosen.lateness)} in all."
            )
        self.warning.setText(" ".join(warnings))
        self.warning.setVisible(bool(warnings))
        for name, each in self.highlights.items():
            each.setChecked(state.highlight(name) is chosen)
        kept = sum(state.allowed)
        self.choosers.setTabText(1, "Limits" if kept == len(state.schedules) else f"Limits ({kept} left)")
