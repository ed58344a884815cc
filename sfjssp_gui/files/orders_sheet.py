"""The list of orders as a sheet to sort and filter, in the shop's workbook or in one of its own."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.styles import Alignment

from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, Sheet, put_table, sheet_font
from sfjssp_gui.files.work_list_sheet import due_cell, moment_cell
from sfjssp_gui.schedule import orders as listing
from sfjssp_gui.schedule.orders import Column, Order, OrderBook, Standing, orders_summary

_TITLE, _LATE_FONT = "Orders", sheet_font(bold=True, color="C42B3A")
_LINE_HEIGHT = 15


def write_orders(book: Book, orders: OrderBook) -> None:
    sheet = new_part(book, _TITLE, f"The chosen schedule has {orders_summary(orders.orders)}.")
    _fill(sheet, HEADING_LINE, orders, orders.orders)


def save_orders(path: Path, orders: OrderBook, listed: Sequence[Order]) -> None:
    """A plain table, which can be passed on. Raises SaveError."""
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.title = _TITLE
    _fill(book.active, 1, orders, listed)
    book.save(content)
    write_atomically(path, content.getvalue())


def _fill(sheet: Sheet, line: int, orders: OrderBook, listed: Sequence[Order]) -> None:
    columns = orders.columns()
    rows = [{h: value for column in columns for h, value in _cells(orders, order, column).items()} for order in listed]
    headings = [heading for column in columns for heading in _cells(orders, orders.orders[0], column)]
    put_table(sheet, line, headings, [list(row.values()) for row in rows])
    for number, order in enumerate(listed, line + 1):
        if order.standing == Standing.LATE:
            sheet.cell(number, 1).font = _LATE_FONT
            why = sheet.cell(number, headings.index(listing.WHY) + 1)
            why.alignment, width = Alignment(wrap_text=True), sheet.column_dimensions[why.column_letter].width
            # LibreOffice does not fit a row to its wrapped text.
            sheet.row_dimensions[number].height = _LINE_HEIGHT * math.ceil(len(why.value) / width)
    sheet.auto_filter.ref = f"A{line}:{column_letters(len(headings) - 1)}{line + len(rows)}"
    sheet.freeze_panes, sheet.print_title_rows = f"B{line + 1}", f"{line}:{line}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _cells(orders: OrderBook, order: Order, column: Column) -> dict[str, Any]:
    """Dates and numbers as such, so that Excel can sort them and reckon with them."""
    units, job = orders.units, order.job
    unit = "" if units.start else f" ({units.time_unit})"
    late_by, scale = ("Days late", units.day) if units.start else (f"Late by{unit}", 1.0)
    figures: dict[str, dict[str, Any]] = {
        listing.QUANTITY: {listing.QUANTITY: job.quantity},
        listing.PRIORITY: {listing.PRIORITY: job.priority},
        listing.DUE: {listing.DUE + unit: due_cell(units, job.due)},
        listing.END: {listing.END + unit: None if order.end is None else moment_cell(units, order.end)},
        listing.MARGIN: {
            "Status": order.standing.value,
            late_by: None if order.overrun is None else round(order.overrun / scale, 2),
        },
    }
    return figures.get(column.heading) or {column.heading: column.text(order) or None}
