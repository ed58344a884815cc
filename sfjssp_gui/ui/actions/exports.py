"""What goes out besides the workbook: printed sheets, pictures, result files and models."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.atomic import SaveError, write_atomically
from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.schedule.job_notes import with_notes
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.actions.places import suggested_path
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.print_dialog import PrintDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.solver import SolveError, model_file
from sfjssp_gui.ui.widgets.basic import busy


class FileExports(ActionSet):
    """For actions that write a file other than the workbook."""

    def export(self, title: str, kinds: dict[str, str], write: Callable[[Path], None], ending: str = "") -> None:
        suggestion = suggested_path(self.document, ending + next(iter(kinds)))
        if path := prompts.ask_file_to_save(self.window, title, suggestion, kinds):
            try:
                if self.document.path and path.resolve() == self.document.path.resolve():
                    raise SaveError(f"{path.name} is the shop itself, and would be lost. Choose another name.")
                with busy():
                    write(path)
            except (SaveError, SolveError) as error:
                prompts.tell(self.window, str(error))
            else:
                self.confirm(path)

    def confirm(self, path: Path) -> None:
        offer = ("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path)))
        self.said.emit(f"Saved {path}.", [offer] * (path.suffix.lower() in (".pdf", ".png", ".svg", ".xlsx")))


class ExportActions(FileExports):
    """`write_chart` saves the Gantt chart as it is on screen."""

    def __init__(self, window: QWidget, document: Document, write_chart: Callable[[Path], None]) -> None:
        super().__init__(window, document)
        self.print_action = self.add(
            "&Print shift sheets…", self.print_sheets, QKeySequence.StandardKey.Print, "print", when=self.has_schedule
        )
        self.print_action.setIconText("Print")
        self.print_changed_action = self.add(
            "Print the sheets that &changed…",
            lambda: self.print_sheets(only_changed=True),
            when=lambda: self.has_schedule() and (document.source.printed.sheets or document.plan.earlier),
        )
        pictures = {".png": "PNG picture", ".svg": "SVG drawing"}
        self.export_actions = (
            self.add(
                "&Gantt chart as PNG or SVG…",
                lambda: self.export("Export the Gantt chart", pictures, write_chart),
                when=self.has_schedule,
            ),
            self.add("&Result file (JSON)…", self.export_results, when=self.has_schedule),
            self.add("For experts: the &model as LP or MPS…", self.export_model, when=self.is_open),
        )

    def print_sheets(self, *, only_changed: bool = False) -> None:
        document = self.document
        document.settle()
        if schedule := document.plan.result.chosen_schedule:
            paper = document.plan.earlier, document.source.printed, suggested_path(document, ".pdf")
            dialog = PrintDialog(self.window, with_notes(schedule, document.shop), *paper, only_changed=only_changed)
            if dialog.ask():
                # It is no undo step, since Undo takes no paper back; but it is still to be saved.
                document.source = replace(document.source, printed=dialog.printed())
                document.undo_stack.resetClean()
                self.print_changed_action.setEnabled(True)
                if dialog.saved_to:
                    self.confirm(dialog.saved_to)

    def export_results(self) -> None:
        result = self.document.plan.result
        if chosen := result.chosen_schedule:
            self.export(
                "Export the result",
                {".json": "Result file"},
                lambda path: write_result_file(path, chosen.model.name, result),
            )

    def export_model(self) -> None:
        if model := self.document.require_model():
            options, kinds = self.document.plan.result.options, {".lp": "LP model", ".mps": "MPS model"}
            self.export(
                "Export the model", kinds, lambda path: write_atomically(path, model_file(model, options, path.suffix))
            )
