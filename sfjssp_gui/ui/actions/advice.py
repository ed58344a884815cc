"""What would help: tries changes to the shop in the background, and applies the one that the planner picks."""

from __future__ import annotations

from functools import cached_property, partial

from PySide6.QtWidgets import QWidget

from sfjssp_gui.schedule.remedies.findings import ADVICE_SECONDS, Advice
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.question_bar import QuestionBar
from sfjssp_gui.ui.dialogs.advice_dialog import AdviceDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.solver import advise
from sfjssp_gui.ui.widgets.basic import sentence


class AdviceActions(ActionSet):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        self.seconds, self._asked_of = ADVICE_SECONDS, self._subject
        self.bar = QuestionBar()
        tip = "Try overtime, training, hand-over and one more tool or station, and rank what they gain"
        self.advise_action = self.add("What would &help?", self._open, tip=tip, when=self.has_schedule)

    @cached_property
    def dialog(self) -> AdviceDialog:
        dialog, document = AdviceDialog(self.window, self.bar), self.document
        dialog.applied.connect(self._apply)
        dialog.retry_wanted.connect(self._ask)
        dialog.finished.connect(self._leave)
        self.bar.refused.connect(dialog.show_refusal)
        document.opened.connect(dialog.reject)
        for signal in (document.plan_changed, document.front.live_changed):
            signal.connect(lambda: dialog.set_current(self._is_current))
        return dialog

    @property
    def _subject(self) -> tuple[object, ...]:
        """All that the findings rest on."""
        result = self.document.plan.result
        return self.document.shop, result.chosen_schedule, result.pins

    @property
    def _is_current(self) -> bool:
        return self.is_idle() and self._asked_of == self._subject

    def _open(self) -> None:
        """Findings that still hold are shown again, since they took a minute."""
        self.document.settle()
        if not self._is_current:
            self._ask()
        self.dialog.show()
        self.dialog.raise_()

    def _ask(self) -> None:
        self.document.settle()
        shop, plan, self._asked_of = self.document.shop, self.document.plan, self._subject
        given = plan.result.options
        options = SolveOptions(time_limit=self.seconds, seed=given.seed, threads=given.threads)
        self.dialog.show_trying()
        self.dialog.set_current(self._is_current)
        self.bar.ask(partial(advise, shop, plan, options), self.seconds, self.dialog.show_findings)

    def _leave(self) -> None:
        if self.bar.is_running:
            self._asked_of = ()
            self.bar.abandon()

    def _apply(self, advice: Advice) -> None:
        document = self.document
        document.settle()
        if not self._is_current:
            return
        plan = document.plan.succeeded_by(advice.schedule)
        if advice.shop == document.shop:
            document.set_plan("Apply advice", plan)
        else:
            document.edit("Apply advice", advice.shop, lambda _: plan)
        self.dialog.accept()
        self.reported.emit(f"Applied: {advice.change}. {sentence(advice.effect)}.", [])
