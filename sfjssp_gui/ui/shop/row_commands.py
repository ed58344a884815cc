"""The commands on a sheet's rows. Each is one undo step."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.names import names_in
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.shop.deleting import ask_to_delete
from sfjssp_gui.ui.shop.features import PRODUCTS, ShownFeatures
from sfjssp_gui.ui.shop.renaming import rename
from sfjssp_gui.ui.shop.sheet_view import SheetView
from sfjssp_gui.ui.shop.shifts_dialog import ShiftsDialog
from sfjssp_gui.ui.shop.table_model import TableModel
from sfjssp_gui.ui.widgets.cell_text import typed

USUAL_SHIFTS = "Days, two shifts, three shifts, or four on and four off"


class RowCommands(QObject):
    said = Signal(str)
    # With a table, and the job or product whose first row there is to be shown.
    rows_wanted = Signal(object, str)

    def __init__(self, view: SheetView, model: TableModel, features: ShownFeatures) -> None:
        super().__init__(view)
        self._view, self._model, self._features = view, model, features
        self._document, self._table, command = model.document, model.table, view.command
        self.actions = [
            command("&Insert row", self.insert_rows, "Ctrl++ Ctrl+Shift+="),
            command("De&lete row", self.delete_rows, "Ctrl+-"),
            command("Sort &A–Z", lambda: self.sort(descending=False), tip="Sort by the current column"),
            command("Sort &Z–A", lambda: self.sort(descending=True), tip="Sort by the current column, in reverse"),
        ]
        if any(column.defines or column.refers_to for column in self._table.columns):
            self.actions.append(command("Re&name…", self.rename, "Shift+F2", tip="Rename this name on every sheet"))
        if self._table is schema.SHIFTS:
            self.actions.append(command("&Usual shifts…", self.choose_shifts, tip=USUAL_SHIFTS))
        self._for_products: list[QAction] = []
        if self._table in (schema.JOBS, schema.OPERATIONS):
            self.actions.append(command("Duplicate &job", self.duplicate_job, "Ctrl+J", "Copy the job with its steps"))
            tip = "Make a product of this job's steps, so that a new order for it is one row"
            self._for_products.append(command("&Make a product…", self.make_product, tip=tip))
        if self._table is schema.JOBS:
            tip = "Copy the product's route into this job, so that its steps can differ"
            self._for_products.append(command("C&opy route into job", self.copy_route, tip=tip))
        self.actions += self._for_products
        separator = QAction(view)
        separator.setSeparator(True)
        view.add_actions(separator, *self.actions)
        features.changed.connect(self._offer_product_commands)
        self._offer_product_commands()

    def _offer_product_commands(self) -> None:
        for each in self._for_products:
            each.setVisible(PRODUCTS in self._features.shown)

    @property
    def _row(self) -> Row:
        return self._model.row_at(self._view.currentIndex().row())

    def _job(self) -> str | None:
        if isinstance(job := self._row["Job"], str):
            return job
        self.said.emit("Click a row of the job first.")
        return None

    def _ask_name(self, title: str, question: str, suggestion: str) -> str | None:
        answer = prompts.ask_text(self._view, title, question, suggestion)
        name = typed(answer or "", schema.JOBS.column("Job"), self._document.units)
        return name if isinstance(name, str) else None

    def sort(self, *, descending: bool) -> None:
        self._model.sort_rows(max(0, self._view.currentIndex().column()), descending=descending)

    def insert_rows(self) -> None:
        rows = self._view.selected_rows() or [0]
        self._model.insert_rows(rows[0], len(rows))

    def delete_rows(self) -> None:
        positions = {self._model.position(row) for row in self._view.selected_rows()}
        self._document.edit("Delete rows", ask_to_delete(self._view, self._document.shop, self._table, positions))

    def choose_shifts(self) -> None:
        dialog = ShiftsDialog(self._view, self._document)
        if dialog.ask():
            self._document.edit("Choose the shifts", dialog.shop())
            self._view.widen()

    def rename(self) -> None:
        column = self._model.columns[max(0, self._view.currentIndex().column())]
        value, names = self._row[column.heading], self._document.names
        old = value[0] if isinstance(value, tuple) and len(value) == 1 else value
        kind = next((kind for kind in column.defines or column.refers_to or () if old in names.of(kind)), None)
        if kind is None:
            self.said.emit("Click a cell that holds one name, such as a job's or a station's, first.")
        elif (new := self._ask_name("Rename", f"New name for this {kind.noun}, on every sheet:", old)) and new != old:
            self.said.emit(rename(self._document, kind, old, new) or "")

    def duplicate_job(self) -> None:
        if job := self._job():
            shop, name = edits.duplicate_job(self._document.shop, job)
            self._document.edit(f"Duplicate {job}", shop)
            self.rows_wanted.emit(self._table, name)

    def copy_route(self) -> None:
        if (job := self._job()) is None:
            return
        if job in self._document.names.route_taken:
            self._document.edit(f"Copy the route into {job}", edits.copy_route(self._document.shop, job))
            self.rows_wanted.emit(schema.OPERATIONS, job)
        elif self._has_own_steps(job):
            self.said.emit(f"Job {job} has steps of its own already, on the Operations sheet.")
        else:
            self.said.emit(f"Give job {job} a Product that has a route first.")

    def make_product(self) -> None:
        if (job := self._job()) is None:
            return
        if not self._has_own_steps(job):
            self.said.emit(f"Job {job} has no steps of its own, on the Operations sheet, to make a product of.")
        elif name := self._ask_name("Make a product", f"Name of the product that job {job} makes:", ""):
            if refusal := edits.why_not_rename(self._document.shop, Names.PRODUCT, name):
                self.said.emit(refusal)
                return
            self._document.edit(f"Make the product {name}", edits.make_product(self._document.shop, job, name))
            self.rows_wanted.emit(schema.ROUTES, name)

    def _has_own_steps(self, job: str) -> bool:
        return job in names_in(self._document.shop.rows(schema.OPERATIONS), "Job")
