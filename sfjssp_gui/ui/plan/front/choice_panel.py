"""Beside the plots: the chosen schedule's figures, and the ways to choose another."""

from __future__ import annotations

from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QTabWidget

from sfjssp_gui.schedule.choosing import BALANCED
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import bound_texts, difference_texts, elapsed_text, figure_text, proof_text
from sfjssp_gui.schedule.worth import worth_text
from sfjssp_gui.shop.figures import FIGURES, LATENESS, Figure
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.choosers import Factors, Limits, Sliders
from sfjssp_gui.ui.plan.front.schedule_table import ScheduleTable
from sfjssp_gui.ui.widgets.basic import button, column, label, named, row, sentence, tooltip


class _Line(NamedTuple):
    name: QLabel
    value: QLabel
    change: QLabel


class ChoicePanel(QFrame):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._state, self._runs, self._bounds = state, tuple[Run, ...](), dict[Figure, str]()
        self.title, self.note = label(role="heading", wraps=True), label(role="faint", wraps=True)
        self.on_time, self.late = label("Every due date is kept.", "heading"), label(role="alarm", wraps=True)
        self.worth = label(wraps=True)
        self.warning = label("No schedule keeps to the limits.", "error")
        # The goals are in large type, and the other figures follow.
        roles = ["figure"] * len(state.goals) + [""] * (len(FIGURES) - len(state.goals))
        self.lines = [_Line(label(role="faint"), label(role=role), label(role="faint")) for role in roles]
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(1, 1)
        for number, line in enumerate(self.lines):
            for place, widget in enumerate(line):
                grid.addWidget(widget, number, place)
        self.highlights = [button("", partial(self._pick, at), role="compact") for at in range(len(state.goals) + 1)]
        for each in self.highlights:
            each.setCheckable(True)
        self.sliders, self.limits, self.factors = Sliders(state), Limits(state), Factors(state)
        self.choosers: QTabWidget = named(QTabWidget(), "Ways to choose")
        for page, name in ((self.sliders, "What matters"), (self.limits, "Limits"), (self.factors, "Factors")):
            self.choosers.addTab(page, name)
        self.table = ScheduleTable(state)
        self.follow_ups = row(spacing=4)
        facts = (self.title, self.on_time, self.late, grid, self.worth, self.note)
        choices = (row(*self.highlights, spacing=4), self.choosers, self.warning, self.table, self.follow_ups)
        self.setLayout(column(*facts, *choices, margin=9, spacing=5, grows=self.table))
        self._name_highlights()
        state.schedules_changed.connect(self._name_highlights)
        for signal in (state.choice_changed, state.limits_changed):
            signal.connect(self._refresh)

    def show_proofs(self, result: Result) -> None:
        self._runs, self._bounds = result.runs, bound_texts(result)
        self._refresh()

    def _name_highlights(self) -> None:
        state = self._state
        for axis, each in enumerate(self.highlights):
            goal = state.goals[axis] if axis < len(state.goals) else None
            each.setText(goal.best if goal else BALANCED)
            each.setToolTip(tooltip(goal.best_means if goal else "Weighs all the goals alike"))
            each.setHidden(goal is not None and not state.is_in_play(axis))

    def _pick(self, position: int) -> None:
        self._state.pick(self._state.highlight([*(goal.best for goal in self._state.goals), BALANCED][position]))
        self._refresh()

    def _refresh(self) -> None:
        state, chosen = self._state, self._state.chosen
        if chosen is None:
            return
        reference = None if state.reference is chosen else state.reference
        self.title.setText(sentence(state.name_of(chosen)))
        self._show_figures(chosen, reference)
        self.worth.setText(worth := worth_text(chosen, state.schedules))
        self.worth.setVisible(bool(worth))
        # The other bounds are in the figures' tooltips.
        bound = self._bounds.get(LATENESS) or self._bounds.get(state.goals[0])
        notes = (f"Against {state.name_of(reference)}." if reference else "", bound, proof_text(chosen, self._runs))
        self.note.setText("\n".join(filter(None, notes)))
        self._show_due_dates(chosen)
        self.warning.setHidden(any(state.allowed))
        for each, name in zip(self.highlights, (*(goal.best for goal in state.goals), BALANCED), strict=True):
            each.setChecked(state.highlight(name) is chosen)
        kept = sum(state.allowed)
        self.choosers.setTabText(1, "Limits" if kept == len(state.schedules) else f"Limits ({kept} left)")

    def _show_due_dates(self, chosen: Schedule) -> None:
        late = late_jobs(chosen)
        self.late.setVisible(bool(late))
        self.on_time.setVisible(not late and any(job.due is not None for job in chosen.model.jobs))
        if late:
            most = f"by {'up to ' * (len(late) > 1)}{elapsed_text(max(late.values()), self._state.units)}"
            self.late.setText(f"{counted(len(late), 'job')} late, {most}.")

    def _show_figures(self, chosen: Schedule, reference: Schedule | None) -> None:
        state = self._state
        figures = dict.fromkeys((*state.goals, *state.figures))
        for line, figure in zip_longest(self.lines, figures):
            for widget in line:
                widget.setHidden(figure not in state.figures)
            if figure in state.figures:
                line.name.setText(figure.label)
                line.value.setText(figure_text(chosen, figure))
                line.change.setText(difference_texts(reference, chosen, [figure])[0][1] if reference else "")
                for widget in line:
                    widget.setToolTip(tooltip(f"{figure.meaning} {self._bounds.get(figure, '')}".strip()))
