"""The status bar: what a solve is doing, or what it found."""

from __future__ import annotations

import math

from PySide6.QtWidgets import QProgressBar, QStatusBar

from sfjssp_gui.schedule.wording import assurance_text
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.solver import COMPILING, BackgroundSolver
from sfjssp_gui.ui.widgets.basic import label, named

_STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, solver: BackgroundSolver) -> None:
        super().__init__()
        self._document = document
        self.text, self.activity = label(role="faint"), label(role="faint")
        self.progress: QProgressBar = named(QProgressBar(textVisible=False), "Progress")
        self.progress.setMaximumWidth(220)
        self.text.setIndent(6)
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.progress)
        self.rest()
        solver.preparing.connect(self.show_preparing)
        solver.progressed.connect(self.show_progress)
        solver.found.connect(lambda schedules: self.text.setText(f"{counted(len(schedules), 'schedule')} so far"))
        document.front.live_changed.connect(self.rest)
        for signal in (document.plan_changed, document.front.live_changed):
            signal.connect(self.show_result)

    def show_result(self) -> None:
        if self._document.front.is_live:
            return
        result = self._document.plan.result
        parts = [counted(len(result.pins), "pin") + "."] * bool(result.pins)
        if self._document.outdated_plan:
            parts.insert(0, "The schedule is out of date.")
        elif chosen := result.chosen_schedule:
            parts.insert(0, assurance_text(result, chosen))
        self.text.setText(" ".join(parts))

    def show_progress(self, activity: str, fraction: float | None, seconds: float = 0.0) -> None:
        left = "" if fraction is None else f"  ·  {math.ceil((1 - fraction) * seconds)} s left"
        self.activity.setText(activity + left)
        self.progress.setRange(0, 0 if fraction is None else _STEPS)
        self.progress.setValue(int((fraction or 0.0) * _STEPS))
        self.progress.show()

    def show_preparing(self, is_preparing: bool) -> None:
        if is_preparing:
            self.show_progress(COMPILING, None)
        elif self.activity.text() == COMPILING:
            self.rest()

    def rest(self) -> None:
        self.activity.clear()
        self.progress.hide()
