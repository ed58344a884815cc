"""The list of orders goes to Excel and to paper as it is on screen, sorted and filtered."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.orders_sheet import save_orders
from sfjssp_gui.printing.order_pages import orders_on_paper
from sfjssp_gui.schedule.orders import Order, OrderBook, orders_summary
from sfjssp_gui.ui.actions.exports import FileExports
from sfjssp_gui.ui.actions.places import suggested_path
from sfjssp_gui.ui.dialogs.paper_dialog import PaperDialog
from sfjssp_gui.ui.document import Document


class OrderActions(FileExports):
    def __init__(
        self, window: QWidget, document: Document, shown: Callable[[], tuple[OrderBook, Sequence[Order]]]
    ) -> None:
        super().__init__(window, document)
        self._shown = shown
        self.excel_action = self.add(
            "&Orders as Excel…", self.to_excel, tip="Save these orders as a workbook", when=self.has_schedule
        )
        self.print_action = self.add(
            "Print the or&ders…", self.print_orders, tip="Print these orders", when=self.has_schedule
        )
        self.excel_action.setIconText("Excel…")
        self.print_action.setIconText("Print…")

    def to_excel(self) -> None:
        book, orders = self._shown()
        self.export(
            "Save the orders", {".xlsx": "Excel workbook"}, lambda path: save_orders(path, book, orders), " orders"
        )

    def print_orders(self) -> None:
        book, orders = self._shown()
        lay_out, suggestion = (
            partial(orders_on_paper, book=book, orders=orders),
            suggested_path(self.document, " orders.pdf"),
        )
        dialog = PaperDialog(
            self.window, "Print the orders", lay_out, suggestion, f"As on screen: {orders_summary(orders)}."
        )
        if dialog.ask() and dialog.saved_to:
            self.confirm(dialog.saved_to)
