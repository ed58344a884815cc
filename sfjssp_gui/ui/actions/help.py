"""The Help menu."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from sfjssp_gui import __version__
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.guide_window import GuideWindow
from sfjssp_gui.ui.document import Document

ABOUT = (
    f"SFJSSP {__version__}\n\nFree software under the MIT licence, built with Qt (LGPL).\n\nThe model is from Alexis "
    "Bouchard, A new tri-objective sustainable flexible job-shop problem, master's thesis, Université du Québec à "
    "Montréal, 2024."
)


class HelpActions(ActionSet):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        self.guide_action = self.add("Planner's &guide", lambda: GuideWindow(window).show(), "F1")
        self.about_action = self.add("&About", lambda: prompts.inform(window, ABOUT))
