"""Starts the window, and catches what goes wrong in it."""

from __future__ import annotations

import contextlib
import gc
import logging
import signal
import sys
import threading
import time
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QMessageLogContext, QSettings, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from sfjssp_gui import resources
from sfjssp_gui.ui.actions.recovery import data_folder
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.widgets.theme import theme
from sfjssp_gui.ui.window import MainWindow

# A solve's Python shares the GIL with the window, which must get its turn quickly to stay smooth.
_SWITCH_SECONDS = 0.0005
_COLLECT_MS = 500

log = logging.getLogger(__name__)


def run_application(shop: Path | None, cannot_start: Callable[[str], None]) -> int:
    application = _start_qt(cannot_start)
    window = open_window(shop)
    collect_garbage_only_here(window)
    for number in (signal.SIGINT, signal.SIGTERM):
        # The recovery copy has any unsaved work, and child processes end with this one.
        signal.signal(number, signal.SIG_DFL)
    sys.excepthook = ErrorReporter(window).report
    return application.exec()


def open_window(shop: Path | None = None) -> MainWindow:
    sys.setswitchinterval(_SWITCH_SECONDS)
    QApplication.setOrganizationName("sfjssp")
    QApplication.setApplicationName("sfjssp")
    QApplication.setDesktopFileName("sfjssp")
    QApplication.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
    theme().apply(str(QSettings().value("theme", "System")))
    window = MainWindow()
    window.show()

    def begin() -> None:
        if not window.files.offer_recovery() and shop:
            window.files.open(shop)
        window.solves.solver.prepare()

    QTimer.singleShot(0, window, begin)
    return window


def collect_garbage_only_here(window: MainWindow) -> None:
    """Python collects in whichever thread is running, and a Qt object that dies in the wrong one can crash."""

    def collect() -> None:
        due = [count > threshold for count, threshold in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if due[2] else int(due[1]))

    gc.freeze()
    gc.disable()
    timer = QTimer(window, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()


def _start_qt(cannot_start: Callable[[str], None]) -> QApplication:
    """Where Qt finds no display or lacks a library, it says so and aborts; this passes its words on first."""
    said: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
        said.append(text)
        if kind == QtMsgType.QtFatalMsg:
            cannot_start("\n".join(said[:-1] or said))

    qInstallMessageHandler(listen)
    application = QApplication(["sfjssp"])
    qInstallMessageHandler(None)
    return application


class ErrorReporter:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._is_telling = window, False
        self.log_file = data_folder() / "sfjssp.log"
        with contextlib.suppress(OSError):
            self.log_file.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(
                self.log_file, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True
            )
            handler.setFormatter(logging.Formatter("%(asctime)s %(name)s %(message)s"))
            logging.getLogger("sfjssp_gui").addHandler(handler)
        threading.excepthook = lambda told: log.error("Unexpected error in the background", exc_info=told.exc_value)
        self._quiet_until = 0.0

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log.error("Unexpected error", exc_info=(kind, error, trace))
        if self._is_telling or time.monotonic() < self._quiet_until:
            return
        self._is_telling = True
        QTimer.singleShot(0, self._window, lambda: self._tell(error))

    def _tell(self, error: BaseException) -> None:
        try:
            text = (
                f"Something went wrong: {error!r}\n\nYour work is still here. Save it, and report this with the "
                f"file {self.log_file}."
            )
            prompts.tell(self._window, text)
        finally:
            # An error in painting comes again as soon as the message closes.
            self._is_telling, self._quiet_until = False, time.monotonic() + 1
