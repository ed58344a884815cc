"""Update to now: the moment, and a short list in which the planner corrects what did not go as planned."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.reports import NOT_BEGUN, Reports
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.dialogs.report_editor import ReportEditor, report_text
from sfjssp_gui.ui.widgets.basic import STRETCH, button, label, row, sentence
from sfjssp_gui.ui.widgets.fields import MomentField, search_field
from sfjssp_gui.ui.widgets.tables import TextTable

AT_STATIONS, FINISHED, EVERY_STEP = "The latest step at each station", "Finished since the last update", "Every step"
_INTRODUCTION = "Start moves to this moment, and Progress is filled in from the plan. Correct only what went otherwise."
_HEADINGS = ("Station", "Job", "Step", "As planned", "In fact")


class UpdateDialog(FormDialog):
    """`outcome` is the update as the planner left it."""

    def __init__(self, parent: QWidget, update_to: Callable[[float], Update], now: float) -> None:
        super().__init__(parent, "Update to now", "Move Start and record progress", _INTRODUCTION)
        self._update_to, self.outcome = update_to, update_to(now)
        self.keys: list[OperationKey] = []
        self.now = MomentField("Now", self.outcome.model.units, now)
        self.now.setMaximumWidth(180)
        self.scope = choice_field("Steps to list", {text: text for text in (AT_STATIONS, FINISHED, EVERY_STEP)})
        self.finder, self.table = search_field("Find any job or station"), TextTable("Steps")
        self.table.setAlternatingRowColors(True)
        self.title, self.editor, self.counts = label(role="heading"), ReportEditor(), label(role="faint")
        self.reset = button("Back to as &planned", self._reset, "Take this correction back", "compact")
        self.form.addRow("Now", row(self.now, self.counts, spacing=12, grows=self.counts))
        self.form.addRow("List", row(self.scope, self.finder, grows=self.finder))
        self.form.addRow(self.table)
        self.form.addRow(row(self.title, STRETCH, self.reset))
        self.form.addRow(self.editor)
        self.resize(780, 620)
        self.now.changed.connect(self._take_moment)
        for signal in (self.scope.currentIndexChanged, self.finder.textChanged):
            signal.connect(self._list_anew)
        self.table.selectionModel().currentRowChanged.connect(self._show_step)
        self.editor.corrected.connect(self._fill)
        self.editor.faulted.connect(self._show_faults)
        self._list_anew()

    @property
    def key(self) -> OperationKey | None:
        index = self.table.currentIndex()
        return self.keys[index.row()] if index.isValid() else None

    def _take_moment(self) -> None:
        corrections, self.outcome = self.outcome.corrections, self._update_to(max(0.0, self.now.time))
        self.outcome.corrections = corrections
        self._list_anew()

    def _show_faults(self, of_editor: str) -> None:
        start = self.outcome.model.units.moment_text(0)
        self.show_fault(f"The plan starts at {start}, and can only move forward." if self.now.time < 0 else of_editor)

    def _reset(self) -> None:
        if self.key and self.outcome.corrections.pop(self.key, None) is not None:
            self._fill()
            self._show_step()

    def _list_anew(self) -> None:
        update, words = self.outcome, self.finder.text().casefold().split()
        keys = self._in_scope(EVERY_STEP if words else self.scope.currentText())
        cells = {key: self._names(key) for key in keys}
        keys = [key for key in keys if all(word in " ".join(cells[key]).casefold() for word in words)]
        self.table.setCurrentIndex(self.table.rootIndex())
        ranks = {station: rank for rank, station in enumerate(in_name_order(update.model.station_index))}
        self.keys = sorted(keys, key=lambda key: ranks.get(cells[key][0], len(ranks)))
        self._fill()
        self._show_step()

    def _in_scope(self, scope: str) -> list[OperationKey]:
        update = self.outcome
        foreseen = {key: r for key, r in update.foresight.reports.items() if key in update.model.operation_index}
        if scope == FINISHED:
            return [key for key, report in foreseen.items() if report.is_finished]
        if scope == EVERY_STEP:
            return list(dict.fromkeys((*update.foresight.planned, *update.model.operation_index)))
        latest = set({report.station: key for key, report in foreseen.items()}.values())
        return [key for key, report in foreseen.items() if report.is_under_way or key in latest]

    def _names(self, key: OperationKey) -> list[str]:
        step = f"{number_text(key.step, 6)} {self.outcome.model.operation(key).name}"
        return [self.outcome.station_of(key) or "", key.job, step.strip()]

    def _fill(self) -> None:
        """Whatever a correction changes joins the list, so that nothing happens out of sight."""
        update, position = self.outcome, max(0, self.table.currentIndex().row())
        reports, foreseen = update.reports(), update.foresight.reports
        differing = [key for key in update.model.operation_index if reports.get(key) != foreseen.get(key)]
        self.keys = list(dict.fromkeys((*self.keys, *differing)))
        rows = [
            [*self._names(key), report_text(update, key, foreseen.get(key, NOT_BEGUN)), self._in_fact(key, reports)]
            for key in self.keys
        ]
        scrolled = self.table.verticalScrollBar().value()
        with QSignalBlocker(self.table.selectionModel()):
            self.table.fill(_HEADINGS, rows)
            self.table.selectRow(position)
        self.table.verticalScrollBar().setValue(scrolled)
        self.counts.setText(update.counts_text(reports))
        self.reset.setEnabled(self.key in update.corrections)

    def _in_fact(self, key: OperationKey, reports: Reports) -> str:
        update, report = self.outcome, reports.get(key, NOT_BEGUN)
        if report == update.foresight.reports.get(key, NOT_BEGUN):
            return ""
        is_elsewhere = report.is_under_way and report.station != update.station_of(key)
        where = (f", on {report.station}" if report.station else ", put aside") * is_elsewhere
        return report_text(update, key, report) + where + " (follows from another)" * (key not in update.corrections)

    def _show_step(self) -> None:
        self.title.setText(sentence(str(self.key)) if self.key else "No step to list")
        self.editor.setEnabled(self.key is not None)
        self.reset.setEnabled(self.key in self.outcome.corrections)
        if self.key:
            self.editor.show_step(self.outcome, self.key)
        self._show_faults("")
