"""Work that takes too long for the window's own thread."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, Signal

from sfjssp_gui.ui.widgets.basic import busy

Outcome = TypeVar("Outcome")
HOLDING_INPUT = QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents
# Painting a table or a chart asks for the GIL thousands of times, and waits this long for it each time.
_SWITCH_SECONDS = 0.00002


class Background(QObject):
    """Does one piece of work at a time in a thread, and tells the window's thread of its end."""

    _ended = Signal(object, object)
    _finished = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.is_running = False
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    def start(self, work: Callable[[], Outcome], finish: Callable[[Future[Outcome]], object]) -> Future[Outcome]:
        outcome = Future[Outcome]()

        def run() -> None:
            try:
                outcome.set_result(work())
            except Exception as error:
                outcome.set_exception(error)
            self._ended.emit(finish, outcome)

        self.is_running = True
        threading.Thread(target=run).start()
        return outcome

    def wait(self, flags: QEventLoop.ProcessEventsFlag = QEventLoop.ProcessEventsFlag.AllEvents) -> None:
        """The window goes on working meanwhile."""
        loop = QEventLoop()
        self._finished.connect(loop.quit)
        if self.is_running:
            usual = sys.getswitchinterval()
            sys.setswitchinterval(_SWITCH_SECONDS)
            loop.exec(flags)
            sys.setswitchinterval(usual)

    def _finish(self, finish: Callable[[Future[Any]], object], outcome: Future[Any]) -> None:
        self.is_running = False
        self._finished.emit()
        finish(outcome)


def in_background(work: Callable[[], Outcome]) -> Outcome:
    """The window is still drawn. Clicks and keys wait, so that nothing changes meanwhile."""
    background = Background()
    with busy():
        outcome = background.start(work, lambda _: None)
        background.wait(HOLDING_INPUT)
    return outcome.result()
