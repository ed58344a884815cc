"""The list of orders above the Gantt chart: which are late, by how much, and why."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QTableView

from sfjssp_gui.schedule.job_notes import with_notes
from sfjssp_gui.schedule.orders import MARGIN, ORDER, WHY, Column, Order, OrderBook, Standing
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.plan.detail_pages import DetailPage
from sfjssp_gui.ui.widgets.basic import action_button, column, holding, row, tool_button, tooltip
from sfjssp_gui.ui.widgets.fields import search_field
from sfjssp_gui.ui.widgets.fitted import FittedLabel
from sfjssp_gui.ui.widgets.tables import ROOT, Index, Role, TextModel, TextTable, text_width
from sfjssp_gui.ui.widgets.theme import theme

_ROWS_MEASURED, _NARROWEST_WHY, _WIDEST_OTHER, _LONGEST_SEEN = 200, 240, 170, 20
_HINT = "Click an order to see it on the chart, and where its time goes."


class _Model(TextModel):
    """Words a cell only when it is asked for, since finding out why an order is late takes a while."""

    def __init__(self) -> None:
        super().__init__()
        self.book: OrderBook | None = None
        self.columns: Sequence[Column] = ()
        self.orders: Sequence[Order] = ()

    def list_orders(self, book: OrderBook, columns: Sequence[Column], orders: Sequence[Order]) -> None:
        self.beginResetModel()
        self.book, self.columns, self.orders = book, columns, orders
        self.headings = [each.heading for each in columns]
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.orders)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        order, (heading, text, _) = self.orders[index.row()], self.columns[index.column()]
        if role == Role.DisplayRole:
            return text(order).replace("\n", " ")
        if role == Role.ToolTipRole:
            return tooltip(text(order)) if len(text(order)) > _LONGEST_SEEN else None
        if role == Role.ForegroundRole and order.standing == Standing.FINISHED:
            return theme().colours.faint_text
        if role == Role.ForegroundRole and order.standing == Standing.LATE and heading in (ORDER, MARGIN):
            return theme().colours.late
        return None


class OrdersPage(DetailPage):
    """Its `controls` stand beside its tab. The sorting, the filter and the selected order outlast a new schedule."""

    def __init__(self, document: Document) -> None:
        super().__init__(document.front)
        self._document, self._model = document, _Model()
        self._sorted_by: tuple[str, Qt.SortOrder] | None = None
        self._selected: str | None = None
        self._widths: dict[str, int] = {}
        self.table = TextTable("Orders", self._model)
        self.table.setAlternatingRowColors(True)
        self.table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.finder, self.only_late = search_field("Filter the orders"), QCheckBox("Only late")
        self.finder.setMaximumWidth(170)
        self._buttons = row()
        self.controls = holding(row(self.only_late, self.finder, self._buttons))
        self.account = FittedLabel("faint", lines=2)
        self._foot = row(self.account, margin=3, grows=self.account)
        self.setLayout(column(self.table, self._foot, spacing=0, grows=self.table))

        header = self.table.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sortIndicatorChanged.connect(self._sort)
        for signal in (self.finder.textChanged, self.only_late.toggled):
            signal.connect(self._filter)
        document.reviewed.connect(self.refresh)
        document.opened.connect(self._start_afresh)
        self.table.selectionModel().currentRowChanged.connect(self._show_order)
        self.table.clicked.connect(self._show_order)

    def offer(self, *commands: QAction) -> None:
        for command in commands:
            self._buttons.addWidget(tool_button(command))

    def offer_question(self, command: QAction) -> None:
        self._foot.addWidget(action_button(command))

    def shown(self) -> tuple[OrderBook, Sequence[Order]]:
        """Of the chosen schedule, even while the page is out of view."""
        assert self.state.chosen is not None
        self.draw(self.state.chosen)
        assert self._model.book is not None
        return self._model.book, self._model.orders

    def draw(self, schedule: Schedule) -> None:
        book = OrderBook(with_notes(schedule, self._document.shop))
        self.only_late.setVisible(schedule.model.has_due_dates)
        self._list(book, columns := book.columns())
        measured = book.orders[:_ROWS_MEASURED]
        # The heading needs room for the arrow that shows the sorting.
        texts = ([f"{each.heading} v", *map(each.text, measured if each.heading != WHY else ())] for each in columns)
        # While a solve runs, no column narrows, so that they soon stand still.
        least = self._widths if self.state.is_live else {}
        self._widths = {
            each.heading: max(least.get(each.heading, 0), min(_WIDEST_OTHER, text_width(self.table, own) + 10))
            for each, own in zip(columns, texts, strict=True)
        }
        for position, width in enumerate(self._widths.values()):
            self.table.setColumnWidth(position, width)
        self._widen_why()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._widen_why()

    def _widen_why(self) -> None:
        """It gets the room that the others leave."""
        headings = self._model.headings
        if WHY in headings and WHY in self._widths:
            why = headings.index(WHY)
            taken = sum(self._widths.values()) - self._widths[WHY]
            room = self.width() - self.table.verticalScrollBar().sizeHint().width() - taken
            self.table.setColumnWidth(why, max(_NARROWEST_WHY, room))

    def _filter(self) -> None:
        if self._model.book:
            self._list(self._model.book, self._model.columns)

    def _sort(self, section: int, order: Qt.SortOrder) -> None:
        self._sorted_by = (self._model.headings[section], order) if section >= 0 else None
        self._filter()

    def _list(self, book: OrderBook, columns: Sequence[Column]) -> None:
        only_late = self.only_late.isChecked() and book.schedule.model.has_due_dates
        orders = book.matching(self.finder.text(), only_late=only_late)
        heading, direction = self._sorted_by or ("", Qt.SortOrder.AscendingOrder)
        section = next((at for at, each in enumerate(columns) if each.heading == heading), -1)
        if section >= 0:
            orders.sort(key=columns[section].sort_key, reverse=direction == Qt.SortOrder.DescendingOrder)
        scrolled = self.table.verticalScrollBar().value()
        self._model.list_orders(book, columns, orders)
        with QSignalBlocker(header := self.table.horizontalHeader()):
            header.setSortIndicator(section, direction)
        self.account.setText(_HINT)
        with QSignalBlocker(self):
            for position in (at for at, order in enumerate(orders) if order.job.name == self._selected):
                self.table.selectRow(position)
        self.table.verticalScrollBar().setValue(scrolled)

    def _show_order(self, index: Index) -> None:
        if index.isValid() and self._model.book:
            book, order = self._model.book, self._model.orders[index.row()]
            self._selected = order.job.name
            account = book.account(order)
            self.account.setText(f"Time until {order.job.name} ends:  {account}" if account else _HINT)
            self.show_tasks.emit(book.tasks(order.job))

    def _start_afresh(self) -> None:
        self._sorted_by = self._selected = None
        self.finder.clear()
        self.only_late.setChecked(False)
        self.table.scrollToTop()
        self.refresh()
