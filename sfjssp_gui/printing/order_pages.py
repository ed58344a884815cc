"""Lays the list of orders out on paper."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtGui import QPagedPaintDevice

from sfjssp_gui.printing.paper import Header, Paper
from sfjssp_gui.printing.tables import TableRow, TableWriter
from sfjssp_gui.schedule.instructions import note_lines
from sfjssp_gui.schedule.orders import NOTES, Order, OrderBook, Standing, orders_summary
from sfjssp_gui.schedule.printed import edition_now


def orders_on_paper(device: QPagedPaintDevice, book: OrderBook, orders: Sequence[Order]) -> Paper:
    """Some or all of the book's orders, in any order."""
    paper, schedule, units = Paper(device), book.schedule, book.units
    left_out = f"; {len(book.orders) - len(orders):,} more not listed" * (len(orders) < len(book.orders))
    as_of = f"As of {units.moment_text(schedule.replanned_from)}" if units.start else ""
    paper.begin_section(
        Header(("Orders", orders_summary(orders)), (schedule.model.name + left_out, as_of), edition_now())
    )
    columns = [column for column in book.columns() if column.heading != NOTES]
    rows = [
        TableRow([column.text(order) for column in columns], note_lines(order.job), order.standing == Standing.LATE)
        for order in orders
    ]
    TableWriter(paper, 11).add_table([column.heading for column in columns], rows)
    return paper
