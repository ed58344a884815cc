"""The Shop page: the list of sheets, the current sheet, and the problems."""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from sfjssp_gui.schedule.wording import shop_summary
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.problems import Problem, counted
from sfjssp_gui.shop.schema import Kind, Table
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.features import Feature, Place, ShownFeatures
from sfjssp_gui.ui.shop.features_dialog import FeaturesDialog
from sfjssp_gui.ui.shop.row_commands import USUAL_SHIFTS
from sfjssp_gui.ui.shop.sheet_panel import Panel, SettingsPanel, TablePanel
from sfjssp_gui.ui.widgets.basic import action, button, column, holding, label, named, row
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable
from sfjssp_gui.ui.widgets.theme import theme

_MOST_LISTED, _VISIBLE_PROBLEMS = 1000, 4
_ICON_WIDTH = 30
_FIRST_STEP = "Begin on Operations: type or paste a row for each step of each job. That is enough to solve."


def place_of(problem: Problem) -> str:
    """By the row numbers that the editor shows."""
    if problem.table is None or problem.row is None or problem.table is schema.SHOP:
        return problem.table.name if problem.table else ""
    rows = (
        f"row {problem.row + 1}" if problem.other_row is None else f"rows {problem.other_row + 1} and {problem.row + 1}"
    )
    return ", ".join(filter(None, (problem.table.name, rows, problem.heading)))


class _ProblemsModel(TextModel):
    problems: tuple[Problem, ...] = ()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DecorationRole and index.column() == 0:
            colours, is_notice = theme().colours, self.problems[index.row()].notice
            return theme().icon("notice", colours.faint_text) if is_notice else theme().icon("error", colours.late)
        return super().data(index, role)


class ShopPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._panels = document, dict[str, Panel]()
        self.features = ShownFeatures(document)
        self.sheets: QListWidget = named(QListWidget(), "Sheets")
        self.sheets.setObjectName("sheets")
        self.sheets.setIconSize(QSize(14, 14))
        self.sheets.setFixedWidth(self.fontMetrics().horizontalAdvance("Operations  (30,000)") + 56)
        self.sheets.addItems([table.name for table in schema.TABLES])
        self.sheets.currentRowChanged.connect(lambda number: self.show_table(schema.TABLES[number]))
        for entering in (self.sheets.itemClicked, self.sheets.itemActivated):
            entering.connect(self.enter_table)
        for text, keys, step in (("Previous sheet", "Ctrl+PgUp", -1), ("Next sheet", "Ctrl+PgDown", 1)):
            self.addAction(action(self, text, partial(self._turn_sheet, step), keys))
        tip = "Products, assemblies, tools, hand-over, and whatever else only some shops need"
        self.more_action = action(self, "&More sheets and columns…", self.choose_features, tip=tip)
        self.more_button = button("More sheets\nand columns…", self.choose_features, tip)
        self._stack = QStackedWidget()
        self.verdict, self._problems = label(role="heading", wraps=True), _ProblemsModel()
        self.verdict.setIndent(6)
        self.problem_list = TextTable("Problems", self._problems)
        self.problem_list.horizontalHeader().hide()
        for signal in (self.problem_list.clicked, self.problem_list.activated):
            signal.connect(lambda index: self.show_problem(self._problems.problems[index.row()]))
        self.shifts_offer = holding(
            row(
                label("Work goes on round the clock.", "faint"),
                button("Choose shifts…", self.choose_shifts, USUAL_SHIFTS),
            )
        )
        summary = row(self.verdict, self.shifts_offer, grows=self.verdict)
        problems = holding(column(summary, self.problem_list, margin=4, spacing=2), "card")
        right = column(self._stack, problems, grows=self._stack)
        self.setLayout(row(column(self.sheets, self.more_button), right, margin=8, spacing=10, grows=right))
        document.reviewed.connect(self._refresh)
        document.typing_wanted.connect(self.finish_editing)
        theme().changed.connect(self._refresh)
        self.features.changed.connect(self._list_sheets)
        self._list_sheets()

    @property
    def panel(self) -> Panel:
        return self.show_table(schema.TABLES[max(0, self.sheets.currentRow())])

    def showEvent(self, event: QShowEvent) -> None:
        if self.sheets.currentRow() < 0:
            self.show_table(schema.OPERATIONS)

    def show_table(self, table: Table) -> Panel:
        """A panel is made when it is first needed, which keeps opening quick."""
        if table.name not in self._panels:
            self._panels[table.name] = panel = self._new_panel(table)
            self._stack.addWidget(panel)
        self.features.reveal(Place(table))
        self._document.sheet_in_view = table
        self._stack.setCurrentWidget(self._panels[table.name])
        self.sheets.setCurrentRow(schema.TABLES.index(table))
        self.setTabOrder(self.sheets, self._panels[table.name].view)
        return self._panels[table.name]

    def _new_panel(self, table: Table) -> Panel:
        if table is schema.SHOP:
            return SettingsPanel(self._document, self.features)
        panel = TablePanel(self._document, table, self.features)
        panel.commands.rows_wanted.connect(self._show_rows)
        return panel

    def _show_rows(self, table: Table, name: str) -> None:
        if isinstance(panel := self.show_table(table), TablePanel):
            panel.show_rows_of(name)

    def show_opened(self) -> None:
        """Where the planner is likely to go on: at the orders if there are products, and else at the steps."""
        shop = self._document.shop
        view = self.show_table(schema.JOBS if shop.rows(schema.ROUTES) else schema.OPERATIONS).view
        if view.cells.rowCount() == 1:
            view.go_to(0, 0)
        self.enter_table()

    def choose_features(self) -> None:
        self.finish_editing()
        had = self.features.shown
        dialog = FeaturesDialog(self, had, self.features.in_use())
        if dialog.ask():
            self.features.choose(dialog.ticked())
            self._begin_using([feature for feature in dialog.ticked() if feature not in had])

    def choose_shifts(self) -> None:
        self.finish_editing()
        was, panel = self.panel.table, self.show_table(schema.SHIFTS)
        assert isinstance(panel, TablePanel)
        panel.commands.choose_shifts()
        if not self._document.shop.rows(schema.SHIFTS):
            self.show_table(was)
        self.enter_table()

    def _begin_using(self, features: list[Feature]) -> None:
        """Whoever ticks a setting that is a yes or a no means yes."""
        for table, heading in (feature.places[0] for feature in features):
            if table is schema.SHOP and heading and schema.SETTINGS[heading].kind == Kind.YES_NO:
                self._document.edit(f"Set {heading}", with_setting(self._document.shop, heading, True))
        for table, heading in (feature.places[0] for feature in features[:1]):
            self.show_table(table).show_heading(heading)

    def _list_sheets(self) -> None:
        for number, table in enumerate(schema.TABLES):
            self.sheets.setRowHidden(number, not self.features.shows(Place(table)))
        if self.sheets.currentRow() >= 0 and self.sheets.isRowHidden(self.sheets.currentRow()):
            self.show_table(schema.OPERATIONS)

    def enter_table(self) -> None:
        self.panel.view.setFocus(Qt.FocusReason.TabFocusReason)

    def edit_actions(self) -> list[QAction]:
        """The commands of the table in view, which its own menu has too."""
        return [*self.panel.view.actions(), self.more_action] if self.isVisible() else []

    def start_finding(self) -> None:
        if isinstance(panel := self.panel, TablePanel):
            panel.tabs.setCurrentIndex(0)
            panel.filter.setFocus()

    def _turn_sheet(self, step: int) -> None:
        self.finish_editing()
        listed = [number for number in range(self.sheets.count()) if not self.sheets.isRowHidden(number)]
        self.sheets.setCurrentRow(listed[(listed.index(self.sheets.currentRow()) + step) % len(listed)])
        self.enter_table()

    def show_problem(self, problem: Problem) -> None:
        if problem.table:
            self.show_table(problem.table).show_problem(problem)

    def finish_editing(self) -> None:
        for panel in self._panels.values():
            panel.view.finish_editing()

    def _refresh(self) -> None:
        problems, model = self._document.problems, self._document.review().model
        shop = self._document.shop
        # That a shop which has only just been begun has no steps is no fault.
        if is_blank := not any(shop.rows(table) for table in (schema.JOBS, schema.OPERATIONS, schema.ROUTES)):
            problems = tuple(problem for problem in problems if problem.row is not None)
        self.shifts_offer.setVisible(bool(self._document.units.start) and not shop.rows(schema.SHIFTS))
        errors = Counter(problem.table for problem in problems if not problem.notice)
        for number, table in enumerate(schema.TABLES):
            count, item = len(shop.rows(table)), self.sheets.item(number)
            item.setText(f"{table.name}  ({count:,})" if count and table is not schema.SHOP else table.name)
            item.setForeground(theme().colours.late if errors[table] else theme().colours.text)
            item.setData(Role.DecorationRole, theme().icon("error", theme().colours.late) if errors[table] else None)
        to_mend = f"{counted(errors.total(), 'problem')} to mend before solving. Click one to go to its cell."
        self.verdict.setText(
            f"Ready to solve: {shop_summary(model)}" if model else _FIRST_STEP if is_blank and not errors else to_mend
        )
        self._problems.problems = listed = problems[:_MOST_LISTED]
        self.problem_list.fill(("Where", "What"), [(place_of(problem), problem.cause) for problem in listed])
        self.problem_list.setColumnWidth(0, self.problem_list.columnWidth(0) + _ICON_WIDTH)
        height = self.problem_list.verticalHeader().defaultSectionSize()
        self.problem_list.setFixedHeight(height * min(len(listed), _VISIBLE_PROBLEMS) + 2)
        self.problem_list.setVisible(bool(listed))
