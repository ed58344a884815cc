"""Runs a planner's question in the background, with its progress and a Stop button."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.ui.solver import BackgroundSolver, Monitor, SolveError
from sfjssp_gui.ui.widgets.basic import button, label, named, row

Answer = TypeVar("Answer")
_STEPS = 1000


class QuestionBar(QWidget):
    """Place it in a dialog: it shows only while a question runs. Call `abandon` when the dialog closes."""

    running_changed = Signal(bool)
    # With the reason, in a planner's words.
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._solver = BackgroundSolver(self)
        self._answered: Callable[[Any], object] | None = None
        self.activity = label(role="faint")
        self.progress: QProgressBar = named(QProgressBar(textVisible=False), "Progress")
        self.stop_button = button("Stop", self._solver.stop, "Stop, and show the best found so far")
        self.setLayout(row(self.progress, self.activity, self.stop_button, spacing=10, grows=self.progress))
        self._solver.progressed.connect(self._show_progress)
        self._solver.ended.connect(self._finish)
        self.hide()

    @property
    def is_running(self) -> bool:
        return self._solver.is_running

    def ask(self, question: Callable[[Monitor], Answer], seconds: float, answered: Callable[[Answer], object]) -> None:
        """`question` runs in a thread, for about `seconds`; `answered` in the window's. It replaces an earlier one."""
        self._answered = answered
        self._solver.ask(question, seconds)
        self._show_progress("", 0.0)
        self._show_running()

    def abandon(self) -> None:
        """Ends the question, whose answer never arrives."""
        self._solver.abandon()
        self._show_running()

    def _show_progress(self, activity: str, fraction: float | None, _seconds: float = 0.0) -> None:
        self.activity.setText(activity)
        self.progress.setRange(0, 0 if fraction is None else _STEPS)
        self.progress.setValue(int((fraction or 0.0) * _STEPS))

    def _show_running(self) -> None:
        self.setVisible(self.is_running)
        self.running_changed.emit(self.is_running)

    def _finish(self, outcome: object) -> None:
        self._show_running()
        if isinstance(outcome, ShopError | SolveError):
            self.refused.emit(str(outcome))
        elif isinstance(outcome, Exception):
            raise outcome
        elif self._answered:
            self._answered(outcome)
