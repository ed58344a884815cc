"""One sheet in the editor: its table, and its grid if it has one."""

from __future__ import annotations

from itertools import product

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSplitter, QStackedWidget, QTabBar, QToolBar, QWidget

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.edits.changed_cells import Change
from sfjssp_gui.shop.problems import Problem, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import CellModel, GridModel
from sfjssp_gui.ui.shop.features import ShownFeatures
from sfjssp_gui.ui.shop.modes_view import ModesView
from sfjssp_gui.ui.shop.row_commands import RowCommands
from sfjssp_gui.ui.shop.settings_model import NAME, VALUE, SettingsModel
from sfjssp_gui.ui.shop.setup_matrix import SetupMatrix
from sfjssp_gui.ui.shop.sheet_view import SheetView
from sfjssp_gui.ui.shop.skills_grid import SkillsGrid
from sfjssp_gui.ui.shop.table_model import TableModel, column_help
from sfjssp_gui.ui.widgets.basic import STRETCH, Banner, button, column, holding, label, named, row
from sfjssp_gui.ui.widgets.cell_text import moment_note
from sfjssp_gui.ui.widgets.fields import search_field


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

    def show_heading(self, heading: str | None) -> None:
        """Puts the cursor in that column, or at that setting."""
        raise NotImplementedError

    def show_change(self, change: Change, before: Shop) -> None:
        raise NotImplementedError

    def _add_view(self, model: CellModel, name: str) -> SheetView:
        model.refresh()
        model.refused.connect(self.banner.say)
        model.remarked.connect(self.banner.say)
        self.document.shop_changed.connect(self.banner.hide)
        self.views.addWidget(view := SheetView(model, name))
        view.fit()
        return view


class SettingsPanel(Panel):
    def __init__(self, document: Document, features: ShownFeatures) -> None:
        self.settings = SettingsModel(document, features)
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

    def show_heading(self, heading: str | None) -> None:
        self.view.go_to(self.settings.row_named(heading) if heading else 0, VALUE)

    def show_change(self, change: Change, before: Shop) -> None:
        self.show_heading(next(iter(change.headings), None))


class TablePanel(Panel):
    def __init__(self, document: Document, table: Table, features: ShownFeatures) -> None:
        self.model = TableModel(document, table, features)
        super().__init__(document, table, self.model)
        self.filter = search_field("Filter rows")
        self.filter.setFixedWidth(190)
        self.filter.textChanged.connect(self.model.set_filter)
        document.opened.connect(self.filter.clear)
        self.hint = label(role="faint", wraps=True)
        self.list_view.selectionModel().currentChanged.connect(self._explain)
        self.list_view.horizontalHeader().setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.commands = RowCommands(self.list_view, self.model, features)
        self.commands.said.connect(self.banner.say)
        # On a narrow screen, a toolbar puts what does not fit into a menu.
        commands: QToolBar = named(QToolBar(), "Rows")
        commands.setStyleSheet("QToolBar, #qt_toolbar_ext_button { padding: 0; }")
        commands.addActions(self.commands.actions)
        self.list_tools = holding(row(commands, self.filter, spacing=2, grows=commands))
        self.missing_names, self.add_missing = label(wraps=True), button("", self._add_missing_names)
        self.missing = holding(row(self.missing_names, self.add_missing, margin=4, grows=self.missing_names), "banner")
        self.missing_names.setIndent(6)
        self.tabs, self.station = named(QTabBar(drawBase=False), "View"), named(QComboBox(), "Station")
        self._add_grid()
        body: QWidget = holding(column(self.views, margin=2), "card")
        if table in (schema.OPERATIONS, schema.ROUTES):
            self.modes = ModesView(document, table, lambda: self.model.row_at(self.list_view.currentIndex().row()))
            self.list_view.selectionModel().currentRowChanged.connect(self.modes.refresh)
            splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
            splitter.addWidget(body)
            splitter.addWidget(self.modes)
            splitter.setSizes([1000, 340])
            body = splitter
        tools = row(self.tabs, self.station, self.list_tools, STRETCH, grows=self.list_tools)
        tools.setStretch(2, 1000)
        self.setLayout(column(self.title, tools, self.banner, body, self.missing, self.hint, grows=body))
        self._show_view(self.tabs.currentIndex())
        document.reviewed.connect(self._offer_missing_names)
        document.shop_changed.connect(self._explain)
        self._offer_missing_names()
        self.model.mark_problems()

    def _add_grid(self) -> None:
        self.grid: GridModel | None = None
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
        names, chosen = self.document.names, self.station.currentData()
        stations = [*names.groups, *(name for name in names.stations if name not in names.outside_stations)]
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
            self.hint.setText(self.grid.HELP if all(self.grid.size) else self.grid.EMPTY)
        elif number >= 0:
            field = self.model.columns[number]
            value = self.model.row_at(self.list_view.currentIndex().row())[field.heading]
            self.hint.setText(f"{field.heading}: {column_help(field)}{moment_note(value, field, self.document.units)}")
        else:
            self.hint.setText("Type in the last row to add one, or paste rows from Excel. Columns with * are required.")

    def show_problem(self, problem: Problem) -> None:
        self._show_cell(problem.row or 0, problem.heading)

    def show_heading(self, heading: str | None) -> None:
        self._show_cell(0, heading)

    def show_change(self, change: Change, before: Shop) -> None:
        if self.grid and self.view is not self.list_view and (cells := self.grid.changed_since(before)):
            self.view.select_around(cells)
            return
        self.tabs.setCurrentIndex(0)
        rows = [change.rows.start, *change.rows[-1:]]
        if not all(position in self.model.positions for position in rows):
            self.filter.clear()
        else:
            rows = [self.model.positions.index(position) for position in rows]
        columns = [*map(self.model.number_of, change.headings)] or [0, self.model.columnCount() - 1]
        self.view.select_around(list(product(rows, columns)))

    def show_rows_of(self, name: str) -> None:
        """Of a job or a product."""
        own = (position for position, each in enumerate(self.model.rows) if each[self.table.keys[0]] == name)
        self._show_cell(next(own, 0), None)
        self.view.widen()

    def _show_cell(self, position: int, heading: str | None) -> None:
        self.tabs.setCurrentIndex(0)
        self.filter.clear()
        self.view.go_to(position, self.model.number_of(heading) if heading else 0)

    def _missing_names(self) -> list[str]:
        """Only where a name alone makes a whole row."""
        kind = self.table.columns[0].defines
        return edits.undefined_names(self.document.shop, kind) if kind and len(self.table.keys) == 1 else []

    def _offer_missing_names(self) -> None:
        missing = self._missing_names()
        self.missing.setVisible(bool(missing))
        self.missing_names.setText(f"Other sheets name {listed(missing)}, which this one lacks." if missing else "")
        self.add_missing.setText(f"Add {'them' if missing[1:] else 'it'} to {self.table.name}")

    def _add_missing_names(self) -> None:
        rows = (*self.model.rows, *(Row({self.table.keys[0]: name}) for name in self._missing_names()))
        self.document.edit("Add names", self.document.shop.with_rows(self.table, rows))
