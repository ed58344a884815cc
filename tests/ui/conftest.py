from dataclasses import replace

import pytest
from PySide6.QtCore import QSettings

from sfjssp_gui.ui import application
from sfjssp_gui.ui.actions import recovery
from sfjssp_gui.ui.actions.files import DISCARD
from sfjssp_gui.ui.application import open_window
from sfjssp_gui.ui.dialogs import prompts
from tests.shops import sample_file


class Planner:
    """Answers the window's questions from a list, and notes what it was asked and told."""

    def __init__(self):
        self.answers, self.heard = [], []

    def reply(self, parent, text, *details):
        self.heard.append(text)
        return self.answers.pop(0)

    def listen(self, parent, text):
        self.heard.append(text)


@pytest.fixture
def planner(monkeypatch, tmp_path):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    for module in (recovery, application):
        monkeypatch.setattr(module, "data_folder", lambda: tmp_path / "data")
    planner = Planner()
    for name in ("ask", "ask_text", "ask_file_to_open", "ask_file_to_save"):
        monkeypatch.setattr(prompts, name, planner.reply)
    monkeypatch.setattr(prompts, "tell", planner.listen)
    return planner


@pytest.fixture
def new_window(qtbot, planner, kernels):
    windows = []

    def make():
        windows.append(window := open_window())
        window.resize(1366, 740)
        qtbot.waitExposed(window)
        window.activateWindow()
        qtbot.wait(1)
        return window

    yield make
    for window in windows:
        planner.answers = [DISCARD]
        window.close()
        window.deleteLater()


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def run(qtbot, window):
    """Carries out a command that solves, briefly, and waits for its end."""

    def run(begin, seconds=0.4, **options):
        brief = {"time_limit": seconds, "engine": "search"} | options
        window.solves.set_options(replace(window.document.plan.result.options, **brief))
        with qtbot.waitSignal(window.solves.solver.ended, timeout=120_000):
            begin()
        qtbot.wait(1)

    return run


@pytest.fixture
def solved(window, run):
    def solved(name):
        window.files.open(sample_file(name), as_copy=True)
        run(window.solves.solve_action.trigger)
        return window.plan_page

    return solved
