"""Chooses the shift sheets to print."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, QSignalBlocker, Qt
from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from sfjssp_gui.printing.pages import sheets_on_paper
from sfjssp_gui.printing.paper import Paper
from sfjssp_gui.printing.sheets import Selection, Sheet, after_printing, every_sheet, names_for
from sfjssp_gui.schedule.printed import Printed
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.ui.dialogs.form import choice_field
from sfjssp_gui.ui.dialogs.paper_dialog import PaperDialog
from sfjssp_gui.ui.widgets.basic import STRETCH, busy, button, label, named, row
from sfjssp_gui.ui.widgets.fields import check_box

_KINDS = {"worker": "Each worker", "station": "Each station", "shop": "The whole shop"}
# Few would print further ahead than this many working days, and a long plan has thousands of sheets.
_USUAL_DAYS = 7


class PrintDialog(PaperDialog):
    def __init__(
        self,
        parent: QWidget,
        schedule: Schedule,
        earlier: Sequence[Task],
        printed: Printed,
        suggestion: Path,
        *,
        only_changed: bool,
    ) -> None:
        super().__init__(parent, "Print shift sheets", self._on_paper, suggestion)
        self._schedule, self._selection = schedule, Selection(earlier=earlier, printed=printed)
        self._every: list[Sheet] = []
        self.sheets: list[Sheet] = []
        last_printed = printed.sheets[-1].by if only_changed and printed.sheets else None
        self.kind = choice_field("Sheets for", _KINDS, last_printed or QSettings().value("print/kind"))
        self.names: QListWidget = named(QListWidget(), "Who")
        self.first, self.last = choice_field("From", {}), choice_field("To", {})
        self.changed, self.count = check_box("", only_changed), label(role="faint")
        ticking = row(
            button("All", lambda: self._tick_all(True)), button("None", lambda: self._tick_all(False)), STRETCH
        )
        self.form.insertRow(0, "&Sheets for", self.kind)
        self.form.insertRow(1, "&Who", self.names)
        self.form.insertRow(2, "", ticking)
        self.form.insertRow(3, "&From", self.first)
        self.form.insertRow(4, "&To", self.last)
        self.form.insertRow(5, "", self.changed)
        self.form.addRow("", self.count)
        self.kind.currentIndexChanged.connect(self._list_choices)
        self.changed.toggled.connect(self._suggest_dates)
        for signal in (self.names.itemChanged, self.first.currentIndexChanged, self.last.currentIndexChanged):
            signal.connect(self._select)
        self.accepted.connect(lambda: QSettings().setValue("print/kind", self.kind.currentData()))
        self._list_choices()

    def _on_paper(self, device: QPagedPaintDevice) -> Paper:
        return sheets_on_paper(device, self._schedule, self.sheets)

    def printed(self) -> Printed:
        """The record, once the dialog has been accepted."""
        whole = [sheet for position, sheet in enumerate(self.sheets) if position not in self.sections_cut]
        return after_printing(self._schedule, self._selection, whole, is_whole=not self.sections_cut)

    def _items(self) -> list[QListWidgetItem]:
        return [self.names.item(index) for index in range(self.names.count())]

    def _list_choices(self) -> None:
        by, units = self.kind.currentData(), self._schedule.model.units
        self._selection = selection = replace(self._selection, by=by)
        with busy():
            self._every = every_sheet(self._schedule, selection)
        since = "they were printed" if selection.printed.has_any(by) or not selection.earlier else "the earlier plan"
        dates = {sheet.shift.date_text(units): sheet.shift.day_start(units) for sheet in self._every}
        with (
            QSignalBlocker(self.names),
            QSignalBlocker(self.first),
            QSignalBlocker(self.last),
            QSignalBlocker(self.changed),
        ):
            self.changed.setText(f"Only the sheets that &changed since {since}")
            self.changed.setEnabled(selection.has_comparison)
            self.changed.setChecked(selection.has_comparison and self.changed.isChecked())
            self.names.clear()
            self.names.addItems(names_for(self._schedule.model, by))
            for field in (self.first, self.last):
                field.clear()
                for text, start in dates.items():
                    field.addItem(text, start)
        self._tick_all(True)
        self._suggest_dates()

    def _suggest_dates(self) -> None:
        """From the time of a re-plan on. No changed sheet is left out."""
        days, now = self.first.count(), self._schedule.replanned_from
        current = next((sheet.shift for sheet in self._every if sheet.shift.end > now), None)
        first = max(0, self.first.findText(current.date_text(self._schedule.model.units))) if current else 0
        with QSignalBlocker(self.first), QSignalBlocker(self.last):
            self.first.setCurrentIndex(first)
            self.last.setCurrentIndex((days if self.changed.isChecked() else min(days, first + _USUAL_DAYS)) - 1)
        self._select()

    def _tick_all(self, ticked: bool) -> None:
        with QSignalBlocker(self.names):
            for item in self._items():
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._select()

    def _select(self) -> None:
        names = frozenset(item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked)
        first, after = self.first.currentIndex(), self.last.currentIndex() + 1
        self._selection = selection = replace(
            self._selection,
            names=None if len(names) == self.names.count() else names,
            since=self.first.itemData(first) if first > 0 else -math.inf,
            until=self.last.itemData(after) if after < self.last.count() else math.inf,
            only_changed=self.changed.isChecked(),
        )
        # A night shift belongs to the date on which it begins.
        self.sheets = [sheet for sheet in filter(selection.takes, self._every) if sheet.shift.start >= selection.since]
        self.count.setText(f"{counted(len(self.sheets), 'sheet')}, of {len(self._every):,} in the whole plan")
        self.show_fault("" if self.sheets else selection.why_none)
        self.pdf_button.setEnabled(bool(self.sheets))
