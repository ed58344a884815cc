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
from sfjssp_gui.shop.problems import Problem, counted
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.sheet_panel import Panel, SettingsPanel, TablePanel
from sfjssp_gui.ui.widgets.basic import action, column, holding, label, named, row
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable
from sfjssp_gui.ui.widgets.theme import theme

_MOST_LISTED, _VISIBLE_PROBLEMS = 1000, 4
_ICON_WIDTH = 30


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
        self._stack = QStackedWidget()
        self.verdict, self._problems = label(role="heading"), _ProblemsModel()
        self.verdict.setIndent(6)
        self.problem_list = TextTable("Problems", self._problems)
        self.problem_list.horizontalHeader().hide()
        for signal in (self.problem_list.clicked, self.problem_list.activated):
            signal.connect(lambda index: self.show_problem(self._problems.problems[index.row()]))
        problems = holding(column(self.verdict, self.problem_list, margin=4, spacing=2), "card")
        right = column(self._stack, problems, grows=self._stack)
        self.setLayout(row(self.sheets, right, margin=8, spacing=10, grows=right))
        document.reviewed.connect(self._refresh)
        document.typing_wanted.connect(self.finish_editing)
        theme().changed.connect(self._refresh)

    @property
    def panel(self) -> Panel:
        return self.show_table(schema.TABLES[max(0, self.sheets.currentRow())])

    def showEvent(self, event: QShowEvent) -> None:
        if self.sheets.currentRow() < 0:
            self.show_table(schema.OPERATIONS)

    def show_table(self, table: Table) -> Panel:
        """A panel is made when it is first needed, which keeps opening quick."""
        if table.name not in self._panels:
            panel = SettingsPanel(self._document) if table is schema.SHOP else TablePanel(self._document, table)
            self._panels[table.name] = panel
            self._stack.addWidget(panel)
        self._stack.setCurrentWidget(self._panels[table.name])
        self.sheets.setCurrentRow(schema.TABLES.index(table))
        self.setTabOrder(self.sheets, self._panels[table.name].view)
        return self._panels[table.name]

    def enter_table(self) -> None:
        self.panel.view.setFocus(Qt.FocusReason.TabFocusReason)

    def edit_actions(self) -> list[QAction]:
        """The commands of the table in view, which its own menu has too."""
        return self.panel.view.actions() if self.isVisible() else []

    def start_finding(self) -> None:
        if isinstance(panel := self.panel, TablePanel):
            panel.tabs.setCurrentIndex(0)
            panel.filter.setFocus()

    def _turn_sheet(self, step: int) -> None:
        self.finish_editing()
        self.sheets.setCurrentRow((self.sheets.currentRow() + step) % self.sheets.count())
        self.enter_table()

    def show_problem(self, problem: Problem) -> None:
        if problem.table:
            self.show_table(problem.table).show_problem(problem)

    def finish_editing(self) -> None:
        for panel in self._panels.values():
            panel.view.finish_editing()

    def _refresh(self) -> None:
        problems, model = self._document.problems, self._document.review().model
        errors = Counter(problem.table for problem in problems if not problem.notice)
        for number, table in enumerate(schema.TABLES):
            count, item = len(self._document.shop.rows(table)), self.sheets.item(number)
            item.setText(f"{table.name}  ({count:,})" if count and table is not schema.SHOP else table.name)
            item.setForeground(theme().colours.late if errors[table] else theme().colours.text)
            item.setData(Role.DecorationRole, theme().icon("error", theme().colours.late) if errors[table] else None)
        to_mend = f"{counted(errors.total(), 'problem')} to mend before solving. Click one to go to its cell."
        self.verdict.setText(f"Ready to solve: {shop_summary(model)}" if model else to_mend)
        self._problems.problems = listed = problems[:_MOST_LISTED]
        self.problem_list.fill(("Where", "What"), [(place_of(problem), problem.cause) for problem in listed])
        self.problem_list.setColumnWidth(0, self.problem_list.columnWidth(0) + _ICON_WIDTH)
        height = self.problem_list.verticalHeader().defaultSectionSize()
        self.problem_list.setFixedHeight(height * min(len(listed), _VISIBLE_PROBLEMS) + 2)
        self.problem_list.setVisible(bool(listed))
