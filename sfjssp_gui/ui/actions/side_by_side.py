"""Sets the plan beside one from another workbook, which is only read."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.side_by_side import Side, SideBySide
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.places import usual_folder
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.side_by_side_dialog import SideBySideDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.background import in_background


class SideBySideActions(ActionSet):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        tip = "Set this plan beside one in another workbook: figures, orders, and what differs between the shops"
        self.compare_action = self.add("&Compare with another plan…", self._compare, tip=tip, when=self.has_schedule)

    def _compare(self) -> None:
        document = self.document
        document.settle()
        if (chosen := document.plan.result.chosen_schedule) is None:
            prompts.tell(self.window, "The shop has changed since it was solved. Solve it, and then compare.")
            return
        path = prompts.ask_file_to_open(
            self.window, "Compare with", usual_folder(document), "Workbooks (*.xlsx *.xlsm)"
        )
        if path is None:
            return
        try:
            other = in_background(partial(open_shop, path))
            other.model()
        except ShopError as error:
            prompts.tell(self.window, f"{path.name} cannot be compared.\n\n{error}")
            return
        if (theirs := other.plan.result.chosen_schedule) is None:
            prompts.tell(self.window, f"{path.name} holds no current plan. Open it, solve it and save it first.")
            return
        name = "the saved plan" if path == document.path else path.name
        both = SideBySide(Side("this plan", document.shop, chosen), Side(name, other.shop, theirs))
        dialog = SideBySideDialog(self.window, both)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.open()
