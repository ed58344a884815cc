"""What every feature of the window has in common."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import action


class ActionSet(QObject):
    """`window` is only the parent of its dialogs. The window listens to the signals, and places the actions."""

    # A message for the banner, with the names and tasks of its buttons.
    said = Signal(str, list)
    # The same, of what a step has just done. It goes when that may no longer be so.
    reported = Signal(str, list)
    table_wanted = Signal(object)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self._conditions: dict[QAction, Callable[[], object]] = {}
        for signal in (document.plan_changed, document.front.live_changed):
            signal.connect(self._enable)

    def add(
        self,
        text: str,
        task: Callable[[], object],
        keys: str | QKeySequence.StandardKey = "",
        icon: str = "",
        tip: str = "",
        when: Callable[[], object] = lambda: True,
    ) -> QAction:
        made = action(self.window, text, task, keys, icon, tip)
        made.setEnabled(bool(when()))
        self._conditions[made] = when
        return made

    def is_open(self) -> bool:
        return self.document.is_open

    def is_idle(self) -> bool:
        return self.document.is_open and not self.document.front.is_live

    def has_schedule(self) -> bool:
        return self.is_idle() and bool(self.document.plan.result.schedules)

    def _enable(self) -> None:
        for each, condition in self._conditions.items():
            each.setEnabled(bool(condition()))
