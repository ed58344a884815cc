"""Beside the plots: the chosen schedule's figures, every other schedule, and the ways to choose among them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QTabWidget

from sfjssp_gui.schedule.result import Run
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import difference_texts, figure_text, proof_text
from sfjssp_gui.shop.figures import FIGURES, Figure
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.choosers import Factors, Limits, Sliders
from sfjssp_gui.ui.plan.front.schedule_table import ScheduleTable
from sfjssp_gui.ui.widgets.basic import STRETCH, action_button, column, label, named, row, sentence, tooltip
from sfjssp_gui.ui.widgets.fitted import FittedLabel, WhenSeen

_WIDTH_IN_LETTERS = 50


class _Line(NamedTuple):
    name: QLabel
    value: QLabel
    change: QLabel


class SidePanel(QFrame):
    def __init__(self, state: FrontState, follow_ups: Sequence[QAction]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setFixedWidth(_WIDTH_IN_LETTERS * self.fontMetrics().horizontalAdvance("n"))
        self._state = state
        self._runs: Sequence[Run] = ()
        self._bounds: Mapping[Figure, str] = {}
        self.title, self.against, self.note = label(role="heading"), label(role="faint"), FittedLabel("faint", lines=2)
        self.lines = [_Line(label(role="faint"), label(), label(role="faint")) for _ in FIGURES]
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(12)
        grid.setColumnStretch(1, 1)
        for number, line in enumerate(self.lines):
            for place, widget in enumerate(line):
                grid.addWidget(widget, number, place)
        self.sliders, self.limits, self.factors = Sliders(state), Limits(state), Factors(state)
        self.choosers: QTabWidget = named(QTabWidget(), "Ways to choose")
        for page, name in ((self.sliders, "What matters"), (self.limits, "Limits"), (self.factors, "For experts")):
            self.choosers.addTab(page, name)
        self.kept = label(role="faint")
        self.choosers.setCornerWidget(self.kept)
        self.table = ScheduleTable(state)
        buttons = row(*(action_button(command, "compact") for command in follow_ups), spacing=4)
        parts = (row(self.title, STRETCH, self.against), grid, self.note, self.choosers, self.table, buttons)
        self.setLayout(column(*parts, margin=9, spacing=5, grows=self.table))
        self._refreshing = WhenSeen(self, self._refresh)
        for signal in (state.choice_changed, state.limits_changed):
            signal.connect(self._refreshing.request)

    def show_proofs(self, runs: Sequence[Run], bounds: Mapping[Figure, str]) -> None:
        self._runs, self._bounds = runs, bounds
        self._refreshing.request()

    def _refresh(self) -> None:
        state, chosen, reference = self._state, self._state.chosen, self._state.reference
        if chosen is None:
            return
        self.title.setText(sentence(state.name_of(chosen)))
        self.against.setText(f"against {state.name_of(reference)}" if reference else "")
        self._show_figures(chosen, reference)
        self.note.setText(proof_text(chosen, self._runs))
        kept = sum(state.allowed)
        self.kept.setText("" if kept == len(state.schedules) else f"{kept or 'None'} within limits")
        self.choosers.setCornerWidget(self.kept)

    def _show_figures(self, chosen: Schedule, reference: Schedule | None) -> None:
        for line, figure in zip_longest(self.lines, self._state.varying):
            for widget in line:
                widget.setHidden(figure is None)
            if figure:
                line.name.setText(figure.label)
                line.value.setText(figure_text(chosen, figure))
                line.change.setText(difference_texts(reference, chosen, [figure])[0][1] if reference else "")
                for widget in line:
                    widget.setToolTip(tooltip(f"{figure.meaning} {self._bounds.get(figure, '')}".strip()))
