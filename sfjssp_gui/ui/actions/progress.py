"""Keeping the plan up with the shop floor: Update to now, and corrections of single steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.row_text import row_text
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.updating.breakdowns import caught_operations
from sfjssp_gui.schedule.updating.update import Update, Updated
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.reports import FINISHED, NOT_BEGUN, Report
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.dialogs.remedy_dialog import RemedyDialog
from sfjssp_gui.ui.dialogs.report_editor import ReportDialog
from sfjssp_gui.ui.dialogs.update_dialog import UpdateDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.background import in_background


def carry_out(document: Document, name: str, update: Update) -> Updated:
    """As one undo step."""
    updated = in_background(partial(update.carried_out, partial(row_text, document.source)))

    def follow(outdated: Plan) -> Plan:
        return updated.plan if updated.plan.result.schedules else replace(updated.plan, former=outdated.former)

    if updated.shop != document.shop:
        document.edit(name, updated.shop, follow)
    elif updated.plan.result.pins != document.plan.result.pins:
        document.set_plan(name, updated.plan)
    return updated


class ProgressActions(ActionSet):
    solve_offered = Signal()

    def __init__(self, window: QWidget, document: Document, solve: Callable[[], object]) -> None:
        super().__init__(window, document)
        self._solve = solve
        self.update_action = self.add(
            "&Update to now…",
            self.update_to_now,
            "Ctrl+U",
            "update",
            "Move Start to now, and fill in Progress as the plan foresaw it",
            when=lambda: self.is_idle() and document.plan.latest_tasks,
        )

    def update_to_now(self) -> None:
        document = self.document
        if (model := document.require_model()) is None:
            return
        update_to = partial(Update, document.shop, model, document.plan)
        dialog = UpdateDialog(self.window, update_to, _likely_now(model.units, document.plan))
        if not dialog.ask():
            return
        update = dialog.outcome
        if (caught := caught_operations(update)) and not RemedyDialog(self.window, update, caught).ask():
            return
        updated = carry_out(document, "Update to now", update)
        self.reported.emit(" ".join((updated.summary, *updated.notices)), [("Solve", self._solve)])
        self.solve_offered.emit()

    def correct(self, key: OperationKey, report: Report | None) -> None:
        """Says how a step stands at Start. With no report, the planner is asked for one."""
        document = self.document
        if (model := document.require_model()) is None or key not in model.operation_index:
            return
        update = Update(document.shop, model, document.plan, 0.0)
        if report is not None:
            update.correct(key, update.finished(key) if report == FINISHED else NOT_BEGUN)
        elif not ReportDialog(self.window, update, key).ask():
            return
        carry_out(document, f"Correct the progress of {key}", update)


def _likely_now(units: Units, plan: Plan) -> float:
    """By the clock, unless that is before Start: then a day on, or half way through a shorter plan."""
    if units.start and (now := units.to_time(datetime.now().replace(second=0, microsecond=0))) > 0:
        return now
    end = max(task.end for task in plan.latest_tasks)
    return units.day if units.start and end > units.day else float(round(end / 2))
