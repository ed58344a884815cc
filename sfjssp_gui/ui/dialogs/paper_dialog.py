"""What every dialog that prints has: the paper, the preview and the PDF."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from pathlib import Path

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtGui import QPagedPaintDevice
from PySide6.QtPrintSupport import QPageSetupDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from sfjssp_gui.files.atomic import SaveError
from sfjssp_gui.printing.paper import Paper
from sfjssp_gui.printing.pdf import PAPERS, page_layout, write_pages
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import STRETCH, busy, button, row

_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class PaperDialog(FormDialog):
    """It is accepted once something has been printed or saved. The `sections_cut` were then not printed whole."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        lay_out: Callable[[QPagedPaintDevice], Paper],
        suggestion: Path,
        introduction: str = "",
    ) -> None:
        super().__init__(parent, title, "&Preview and print…", introduction)
        self.setMinimumWidth(520)
        self._lay_out, self._suggestion = lay_out, suggestion
        self.saved_to: Path | None = None
        self.sections_cut: Collection[int] = ()
        self._has_printed = False
        usual_paper = "Letter" if QLocale().territory() in _LETTER_COUNTRIES else "A4"
        self.paper = choice_field(
            "Paper", {name: name for name in PAPERS}, QSettings().value("print/paper", usual_paper)
        )
        self.page = page_layout(self.paper.currentData())
        self.paper.currentIndexChanged.connect(self._take_paper)
        self.form.addRow("Paper", row(self.paper, button("Page set-&up…", self._set_up_page), STRETCH))
        self.pdf_button = self.buttons.addButton("Save as P&DF…", QDialogButtonBox.ButtonRole.ActionRole)
        self.pdf_button.clicked.connect(self.save_pdf)

    def _take_paper(self) -> None:
        self.page.setPageSize(page_layout(self.paper.currentData()).pageSize())
        QSettings().setValue("print/paper", self.paper.currentData())

    def printer(self) -> QPrinter:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(self.page)
        printer.setDocName(self._suggestion.stem)
        return printer

    def _set_up_page(self) -> None:
        if QPageSetupDialog(printer := self.printer(), self).exec():
            self.page = printer.pageLayout()

    def paint(self, printer: QPrinter) -> None:
        first, last = printer.fromPage(), printer.toPage() or math.inf

        def is_wanted(number: int) -> bool:
            return first <= number <= last

        try:
            with busy():
                (paper := self._lay_out(printer)).paint(is_wanted)
        except OSError as error:
            self._has_printed = False
            prompts.tell(self, f"Nothing was printed: {error}.")
        else:
            self._has_printed, self.sections_cut = True, paper.sections_cut(is_wanted)

    def accept(self) -> None:
        """Shows the preview, and closes once something has been printed from it."""
        preview = QPrintPreviewDialog(printer := self.printer(), self)
        preview.paintRequested.connect(self.paint)
        preview.resize(self.screen().availableSize() * 0.85)
        if preview.exec() and self._has_printed:
            super().accept()
        self.page = printer.pageLayout()

    def save_pdf(self) -> None:
        if path := prompts.ask_file_to_save(self, "Save as PDF", self._suggestion, {".pdf": "PDF"}):
            try:
                with busy():
                    write_pages(path, self._suggestion.stem, lambda device: self._lay_out(device).paint(), self.page)
            except SaveError as error:
                prompts.tell(self, str(error))
            else:
                self.saved_to, self.sections_cut = path, ()
                super().accept()
