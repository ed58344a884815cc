"""One sheet in the editor: its table, its grid if it has one, and the commands on its rows."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QSplitter, QStackedWidget, QTabBar, QWidget

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.problems import Problem, counted, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import CellModel
from sfjssp_gui.ui.shop.grid_models import SetupMatrix, SkillsGrid
from sfjssp_gui.ui.shop.modes_view import ModesView
from sfjssp_gui.ui.shop.settings_model import NAME, VALUE, SettingsModel
from sfjssp_gui.ui.shop.sheet_view import SheetView
from sfjssp_gui.ui.shop.table_model import TableModel, column_help, rename
from sfjssp_gui.ui.widgets.basic import STRETCH, Banner, button, column, holding, label, named, row, tool_button
from sfjssp_gui.ui.widgets.cell_text import typed
from sfjssp_gui.ui.widgets.fields import search_field

DELETE_ALL, DELETE_THESE = "Delete those too", "Delete only this"


class Panel(QWidget):
    def __init__(self, document: Document, table: Table, model: CellModel) -> None:
        super().__init__()
        self.document, self.table, self.banner = document, table, Banner()
        self.views = QStackedWidget()
        self.list_view = self._add_view(model, table.name)
        self.title = column(label(table.name, "figure"), label(table.help, "faint", wraps=True), spacing=0)
        document.opened.connect(self.fit)

    @property
    def view(self) -> SheetView:
        current = self.views.currentWidget()
        assert isinstance(current, SheetView)
        return current

    def fit(self) -> None:
        for view in self.findChildren(SheetView):
            view.fit()

    def show_problem(self, problem: Problem) -> None:
        raise NotImplementedError

    def _add_view(self, model: CellModel, name: str) -> SheetView:
        model.refresh()
        model.refused.connect(self.banner.say)
        self.document.shop_changed.connect(self.banner.hide)
        self.views.addWidget(view := SheetView(model, name))
        view.fit()
        return view


class SettingsPanel(Panel):
    def __init__(self, document: Document) -> None:
        self.settings = SettingsModel(document)
        super().__init__(document, schema.SHOP, self.settings)
        self.list_view.verticalHeader().hide()
        self.list_view.horizontalHeader().setStretchLastSection(True)
        card = holding(column(self.views, margin=2), "card")
        self.setLayout(column(self.title, self.banner, card, grows=card))
        self.fit()

    def fit(self) -> None:
        super().fit()
        self.list_view.setColumnWidth(VALUE, max(220, self.list_view.columnWidth(VALUE)))

    def show_problem(self, problem: Problem) -> None:
        self.view.go_to(self.settings.row_of(problem.row or 0), VALUE if problem.heading == "Value" else NAME)


class TablePanel(Panel):
    def __init__(self, document: Document, table: Table) -> None:
        self.model = TableModel(document, table)
        super().__init__(document, table, self.model)
        self.filter = search_field("Filter rows")
        self.filter.setFixedWidth(190)
        self.filter.textChanged.connect(self.model.set_filter)
        document.opened.connect(self.filter.clear)
        self.hint = label(role="faint", wraps=True)
        self.list_view.selectionModel().currentChanged.connect(self._explain)
        self.list_view.horizontalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.list_tools = holding(row(*map(tool_button, self._row_actions()), STRETCH, self.filter, spacing=2))
        self.add_missing = button("", self._add_missing_names)
        self.tabs, self.station = named(QTabBar(drawBase=False), "View"), named(QComboBox(), "Station")
        self._add_grid()
        body: QWidget = holding(column(self.views, margin=2), "card")
        if table is schema.OPERATIONS:
            self.modes = ModesView(document, lambda: self.model.row_at(self.list_view.currentIndex().row()))
            self.list_view.selectionModel().currentRowChanged.connect(self.modes.refresh)
            splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
            splitter.addWidget(body)
            splitter.addWidget(self.modes)
            splitter.setSizes([1000, 420])
            body = splitter
        tools = row(self.tabs, self.station, self.list_tools, STRETCH, self.add_missing, grows=self.list_tools)
        tools.setStretch(2, 1000)
        self.setLayout(column(self.title, tools, self.banner, body, self.hint, grows=body))
        self._show_view(self.tabs.currentIndex())
        document.reviewed.connect(self._offer_missing_names)
        self._offer_missing_names()
        self.model.mark_problems()

    def _row_actions(self) -> list[QAction]:
        view = self.list_view
        shown = [
            view.command("&Insert row", self.insert_rows, "Ctrl++ Ctrl+Shift+="),
            view.command("De&lete row", self.delete_rows, "Ctrl+-"),
            view.command("Sort &A–Z", lambda: self.sort(descending=False), tip="Sort by the current column"),
            view.command("Sort &Z–A", lambda: self.sort(descending=True), tip="Sort by the current column, in reverse"),
        ]
        if any(column.defines or column.refers_to for column in self.table.columns):
            shown.append(view.command("Re&name…", self.rename, "Shift+F2", tip="Rename this name on every sheet"))
        if self.table in (schema.JOBS, schema.OPERATIONS):
            shown.append(
                view.command("Duplicate &job", self.duplicate_job, "Ctrl+J", tip="Copy the job with its operations")
            )
        separator = QAction(view)
        separator.setSeparator(True)
        view.add_actions(separator, *shown)
        return shown

    def _add_grid(self) -> None:
        self.grid: SkillsGrid | SetupMatrix | None = None
        self.tabs.addTab("List")
        if self.table is schema.SKILLS:
            self.grid = SkillsGrid(self.document)
        elif self.table is schema.SETUPS:
            self.grid = matrix = SetupMatrix(self.document)
            self.station.currentIndexChanged.connect(lambda: matrix.show_station(self.station.currentData()))
            self.document.shop_changed.connect(self._list_stations)
            self._list_stations()
        if self.grid is None:
            self.tabs.hide()
            return
        view = self._add_view(self.grid, f"{self.table.name} as a grid")
        self.grid.modelReset.connect(view.fit)
        self.tabs.addTab("Grid" if self.table is schema.SKILLS else "Matrix")
        self.tabs.setCurrentIndex(int(self.table is schema.SKILLS))
        self.tabs.currentChanged.connect(self._show_view)

    def _list_stations(self) -> None:
        stations, chosen = self.document.names.stations, self.station.currentData()
        if stations != [self.station.itemData(i) for i in range(1, self.station.count())] or not self.station.count():
            self.station.clear()
            for name in (None, *stations):
                self.station.addItem(name or "Every station", name)
            self.station.setCurrentIndex(max(0, self.station.findData(chosen)))

    def _show_view(self, index: int) -> None:
        self.views.setCurrentIndex(index)
        self.list_tools.setVisible(index == 0)
        self.station.setVisible(index == 1 and self.table is schema.SETUPS)
        self._explain()

    def _explain(self) -> None:
        number = self.list_view.currentIndex().column()
        if self.grid and self.view is not self.list_view:
            lacking = "workers and stations first" if self.table is schema.SKILLS else "families to operations first"
            self.hint.setText(self.grid.HELP if all(self.grid.size) else f"Add {lacking}.")
        elif number >= 0:
            self.hint.setText(f"{self.table.columns[number].heading}: {column_help(self.table.columns[number])}")
        else:
            self.hint.setText("Type in the last row to add one, or paste rows from Excel. Columns with * are required.")

    def show_problem(self, problem: Problem) -> None:
        self.tabs.setCurrentIndex(0)
        self.filter.clear()
        headings = [column.heading for column in self.table.columns]
        self.view.go_to(problem.row or 0, headings.index(problem.heading or headings[0]))

    def sort(self, *, descending: bool) -> None:
        self.model.sort_rows(max(0, self.list_view.currentIndex().column()), descending=descending)

    def insert_rows(self) -> None:
        rows = self.list_view.selected_rows() or [0]
        self.model.insert_rows(rows[0], len(rows))

    def delete_rows(self) -> None:
        shop = self.document.shop
        positions = {self.model.position(row) for row in self.list_view.selected_rows()}
        cascaded, touched = edits.without_dependants(shop, self.table, positions)
        answer = DELETE_THESE
        if touched:
            users = listed([f"{counted(count, 'row')} of {sheet}" for sheet, count in touched.items()], most=12)
            answer = prompts.ask(
                self, f"What you are deleting is named in {users}.", (DELETE_ALL, DELETE_THESE, prompts.CANCEL)
            )
        if answer != prompts.CANCEL:
            self.document.edit(
                "Delete rows", cascaded if answer == DELETE_ALL else edits.without_rows(shop, self.table, positions)
            )

    def duplicate_job(self) -> None:
        job = self.model.row_at(self.list_view.currentIndex().row())["Job"]
        if not isinstance(job, str):
            self.banner.say("Click a row of the job to duplicate first.")
            return
        shop, name = edits.duplicate_job(self.document.shop, job)
        self.document.edit(f"Duplicate {job}", shop)
        copies = (number for number in range(self.model.rowCount()) if self.model.row_at(number)["Job"] == name)
        self.list_view.go_to(next(copies, 0), 0)

    def rename(self) -> None:
        current = self.list_view.currentIndex()
        own = self.table.columns[max(0, current.column())]
        old = self.model.row_at(current.row())[own.heading]
        old = old[0] if isinstance(old, tuple) and len(old) == 1 else old
        named_here = own.defines or own.refers_to
        candidates = named_here or ()
        if (kind := next((kind for kind in candidates if old in self.document.names.of(kind)), None)) is None:
            self.banner.say("Click a cell that holds one job, station, worker or family first.")
            return
        answer = prompts.ask_text(self, "Rename", f"New name for this {kind.noun}, on every sheet:", old)
        new = typed(answer or "", schema.JOBS.column("Job"), self.document.units)
        if isinstance(new, str) and new != old:
            self.banner.say(rename(self.document, kind, old, new) or "")

    def _missing_names(self) -> list[str]:
        kind = self.table.columns[0].defines
        return edits.undefined_names(self.document.shop, kind) if kind else []

    def _offer_missing_names(self) -> None:
        missing = self._missing_names()
        self.add_missing.setVisible(bool(missing))
        self.add_missing.setText(f"Add {counted(len(missing), 'name')} used on other sheets")

    def _add_missing_names(self) -> None:
        rows = (*self.model.rows, *(Row({self.table.keys[0]: name}) for name in self._missing_names()))
        self.document.edit("Add names", self.document.shop.with_rows(self.table, rows))
