"""The chosen schedule for people to read in Excel. Nothing here is read back."""

from __future__ import annotations

from operator import itemgetter

from sfjssp_gui.files.energy_sheets import write_energy
from sfjssp_gui.files.gantt_sheet import write_gantt
from sfjssp_gui.files.orders_sheet import write_orders
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_table
from sfjssp_gui.files.work_list_sheet import write_work_list
from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.orders import OrderBook
from sfjssp_gui.schedule.schedule import Schedule


def write_reports(book: Book, schedule: Schedule) -> None:
    write_work_list(book, schedule)
    write_gantt(book, schedule)
    write_energy(book, schedule)
    units = schedule.model.units
    sheet = new_part(book, "Worker load", "Time worked in the chosen schedule, weighted by its pace.")
    loads = [[worker, round(load, 2), units.duration_text(load)] for worker, load in schedule.worker_intensity.items()]
    put_table(
        sheet,
        HEADING_LINE,
        ["Worker", f"Intensity ({units.time_unit})", "In words"],
        in_name_order(loads, itemgetter(0)),
    )
    write_orders(book, OrderBook(schedule))
