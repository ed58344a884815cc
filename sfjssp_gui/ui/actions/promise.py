"""When can we promise it: fits an enquiry into the plan, and adds the order if the planner says so."""

from __future__ import annotations

from functools import partial
from itertools import count

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from sfjssp_gui.schedule.promise import Promise
from sfjssp_gui.shop.edits.enquiries import on_offer
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.question_bar import QuestionBar
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.promise_dialog import PromiseDialog
from sfjssp_gui.ui.dialogs.time_dialogs import present_time
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.solver import promise

_USUAL_SECONDS = 2.0


class PromiseActions(ActionSet):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        tip = "Find the earliest date for a new order, without harm to the others or as a rush order"
        self.promise_action = self.add(
            "When can we &promise it?", self._open, "Ctrl+Shift+N", tip=tip, when=self.has_schedule
        )
        self.promise_action.setIconText("Promise…")

    def _open(self) -> None:
        document = self.document
        document.settle()
        shop, plan = document.shop, document.plan
        if (chosen := plan.result.chosen_schedule) is None:
            prompts.tell(self.window, "The shop has changed since it was solved. Solve it, and then ask.")
            return
        units, taken, bar = chosen.model.units, set(document.names.of(Names.JOB_OR_PRODUCT)), QuestionBar()
        job = next(name for number in count(1) if (name := f"New order {number}") not in taken)
        now = present_time(units, chosen.makespan, chosen.replanned_from)
        dialog = PromiseDialog(self.window, bar, list(on_offer(shop)), units, now, job)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.asked.connect(
            lambda enquiry: bar.ask(partial(promise, shop, plan, enquiry), _USUAL_SECONDS, dialog.show_answers)
        )
        dialog.promised.connect(partial(self._add, dialog))
        for signal in (dialog.edited, dialog.finished):
            signal.connect(bar.abandon)
        bar.refused.connect(dialog.show_fault)
        document.shop_changed.connect(dialog.reject)
        dialog.open()

    def _add(self, dialog: PromiseDialog, promised: Promise, job: str) -> None:
        try:
            shop, schedule = promised.accepted(job)
        except ShopError as error:
            dialog.show_fault(str(error))
            return
        dialog.accept()
        plan = self.document.plan.succeeded_by(schedule)
        self.document.edit(f"Add {job}", shop, lambda _: plan)
        self.reported.emit(f"{job} is added, due {promised.due_text}. {promised.effect_text}", [])
