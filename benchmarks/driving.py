"""Works the real window from a script, with settings of its own."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QApplication

from sfjssp_gui.ui.actions.files import DELETE, RESTORE
from sfjssp_gui.ui.application import collect_garbage_only_here, open_window
from sfjssp_gui.ui.dialogs import prompts


class Driver:
    def __init__(self, width: int = 1366, height: int = 740, *, restores: bool = False) -> None:
        """`restores` says what to do with unsaved work that an earlier script left."""
        prompts.ask = lambda *question: RESTORE if restores else DELETE
        self._settings = tempfile.TemporaryDirectory()
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, self._settings.name)
        QStandardPaths.setTestModeEnabled(True)
        self.application = QApplication([])
        self.window = open_window()
        collect_garbage_only_here(self.window)
        self.window.resize(width, height)
        self.wait(0)

    def wait(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        self.application.processEvents()
        while time.monotonic() < until:
            time.sleep(0.002)
            self.application.processEvents()

    def open(self, path: Path) -> None:
        self.window.document.undo_stack.setClean()
        self.window.files.open(path)
        self.wait(0)

    def start_solve(self, seconds: float, **options: Any) -> None:
        self.window.solves.set_options(replace(self.window.document.plan.result.options, time_limit=seconds, **options))
        self.window.solves.solve_action.trigger()

    def wait_for_solve(self) -> None:
        while self.window.solves.solver.is_running:
            self.wait(0.005)

    def close(self) -> None:
        self.window.document.undo_stack.setClean()
        self.window.close()
