"""Chooses the sheets to print, and previews, prints or saves them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings, QSignalBlocker, Qt
from PySide6.QtPrintSupport import QPageSetupDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from sfjssp_gui.files.atomic import SaveError
from sfjssp_gui.printing.pages import paint_sheets
from sfjssp_gui.printing.pdf import PAPERS, page_layout, write_pdf
from sfjssp_gui.printing.sheets import Selection, Sheet, names_for, sheets_of
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import STRETCH, busy, button, label, named, row
from sfjssp_gui.ui.widgets.fields import check_box

_KINDS = {"worker": "Each worker", "station": "Each station", "shop": "The whole shop"}
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class PrintDialog(FormDialog):
    def __init__(
        self, parent: QWidget, schedule: Schedule, earlier: Sequence[Task], suggestion: Path, *, only_changed: bool
    ) -> None:
        super().__init__(parent, "Print shift sheets", "&Preview and print…")
        self._schedule, self._earlier, self._suggestion = schedule, earlier, suggestion
        self.sheets: list[Sheet] = []
        self.saved_to: Path | None = None
        usual_paper = "Letter" if QLocale().territory() in _LETTER_COUNTRIES else "A4"
        self.kind = choice_field("Sheets for", _KINDS, QSettings().value("print/kind"))
        self.paper = choice_field(
            "Paper", {name: name for name in PAPERS}, QSettings().value("print/paper", usual_paper)
        )
        self.page = page_layout(self.paper.currentData())
        self.names: QListWidget = named(QListWidget(), "Who")
        self.first, self.last = choice_field("From", {}), choice_field("To", {})
        self.changed = check_box("Only the sheets that the re-plan changed", only_changed)
        self.changed.setEnabled(bool(earlier))
        self.count = label(role="faint")
        self.form.addRow("&Sheets for", self.kind)
        self.form.addRow("&Who", self.names)
        self.form.addRow(
            "", row(button("All", lambda: self._tick_all(True)), button("None", lambda: self._tick_all(False)), STRETCH)
        )
        self.form.addRow("&From", self.first)
        self.form.addRow("&To", self.last)
        self.form.addRow("", self.changed)
        self.form.addRow("Paper", row(self.paper, button("Page set-&up…", self._set_up_page), STRETCH))
        self.form.addRow("", self.count)
        self.pdf_button = self.buttons.addButton("Save as P&DF…", QDialogButtonBox.ButtonRole.ActionRole)
        self.pdf_button.clicked.connect(self.save_pdf)
        self.kind.currentIndexChanged.connect(self._list_choices)
        self.paper.currentIndexChanged.connect(
            lambda: self.page.setPageSize(page_layout(self.paper.currentData()).pageSize())
        )
        for signal in (
            self.names.itemChanged,
            self.first.currentIndexChanged,
            self.last.currentIndexChanged,
            self.changed.toggled,
        ):
            signal.connect(self._select)
        self._list_choices()

    def _items(self) -> list[QListWidgetItem]:
        return [self.names.item(index) for index in range(self.names.count())]

    def _list_choices(self) -> None:
        by, units = self.kind.currentData(), self._schedule.model.units
        every = [
            *sheets_of(self._schedule, Selection(by)),
            *sheets_of(self._schedule, Selection(by, earlier=self._earlier, only_changed=bool(self._earlier))),
        ]
        dates = list(dict.fromkeys(shift.date_text(units) for shift in sorted(sheet.shift for sheet in every)))
        with QSignalBlocker(self.names), QSignalBlocker(self.first), QSignalBlocker(self.last):
            self.names.clear()
            self.names.addItems(names_for(self._schedule.model, by))
            for field in (self.first, self.last):
                field.clear()
                field.addItems(dates)
            self.last.setCurrentIndex(self.last.count() - 1)
        self._tick_all(True)

    def _tick_all(self, ticked: bool) -> None:
        with QSignalBlocker(self.names):
            for item in self._items():
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._select()

    def _select(self) -> None:
        names = frozenset(item.text() for item in self._items() if item.checkState() == Qt.CheckState.Checked)
        selection = Selection(
            self.kind.currentData(), names, earlier=self._earlier, only_changed=self.changed.isChecked()
        )
        dates = {self.first.itemText(index) for index in range(self.first.currentIndex(), self.last.currentIndex() + 1)}
        units = self._schedule.model.units
        self.sheets = [sheet for sheet in sheets_of(self._schedule, selection) if sheet.shift.date_text(units) in dates]
        self.count.setText(counted(len(self.sheets), "sheet"))
        self.show_fault("" if self.sheets else "No sheet has work for this choice.")
        self.pdf_button.setEnabled(bool(self.sheets))

    def printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(self.page)
        printer.setDocName(self._schedule.model.name)
        return printer

    def _set_up_page(self) -> None:
        if QPageSetupDialog(printer := self.printer(), self).exec():
            self.page = printer.pageLayout()

    def paint(self, printer: QPrinter) -> None:
        first, last = printer.fromPage(), printer.toPage() or math.inf
        try:
            with busy():
                paint_sheets(printer, self._schedule, self.sheets, lambda number: first <= number <= last)
        except OSError as error:
            prompts.tell(self, f"Nothing was printed: {error}.")

    def accept(self) -> None:
        """Shows the preview, and closes once something has been printed from it."""
        self._remember()
        preview = QPrintPreviewDialog(printer := self.printer(), self)
        preview.paintRequested.connect(self.paint)
        preview.resize(self.screen().availableSize() * 0.85)
        if preview.exec():
            super().accept()
        self.page = printer.pageLayout()

    def save_pdf(self) -> None:
        if path := prompts.ask_file_to_save(self, "Save as PDF", self._suggestion, {".pdf": "PDF"}):
            self._remember()
            try:
                with busy():
                    write_pdf(path, self._schedule, self.sheets, self.page)
            except SaveError as error:
                prompts.tell(self, str(error))
            else:
                self.saved_to = path
                super().accept()

    def _remember(self) -> None:
        QSettings().setValue("print/kind", self.kind.currentData())
        QSettings().setValue("print/paper", self.paper.currentData())
