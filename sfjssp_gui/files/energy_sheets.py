"""The chosen schedule's energy for people to read in Excel: by station, and by quarter hour."""

from __future__ import annotations

import math
from operator import itemgetter
from typing import Any

import numpy as np

from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_table
from sfjssp_gui.files.work_list_sheet import moment_cell
from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import column_heading, unit_of
from sfjssp_gui.shop.figures import COST, PEAK

# A year's worth.
_MOST_QUARTERS = 35_136


def write_energy(book: Book, schedule: Schedule) -> None:
    _write_stations(book, bill := Bill(schedule))
    if PEAK in schedule.figures:
        _write_quarters(book, bill)


def _write_stations(book: Book, bill: Bill) -> None:
    units, energies = bill.model.units, bill.schedule.station_energy
    billed = {figure: bill.by_station(figure) for figure in bill.figures[1:]}
    rows: list[list[Any]] = [
        [
            station,
            *(round(energy * units.energy_scale, 3) for energy in (*by_state.values(), sum(by_state.values()))),
            *(round(amounts[station], 3) for amounts in billed.values()),
        ]
        for station, by_state in in_name_order(energies.items(), itemgetter(0))
    ]
    headings = ["Station", *(state.capitalize() for state in next(iter(energies.values()))), "Total"]
    if bill.peak_charge:
        charges = (round(bill.peak_charge, 3) if figure == COST else None for figure in billed)
        rows.append(["Peak charge", *[None] * len(headings[1:]), *charges])
    sheet = new_part(book, "Energy", f"The chosen schedule's energy by station and state, in {units.energy_unit}.")
    put_table(sheet, HEADING_LINE, [*headings, *(column_heading(figure, units) for figure in billed)], rows)


def _write_quarters(book: Book, bill: Bill) -> None:
    schedule, units, tariff = bill.schedule, bill.model.units, bill.model.tariff
    count = math.ceil((bill.power.times[-1] - units.first_quarter) / units.quarter)
    starts = units.first_quarter + units.quarter * np.arange(min(count, _MOST_QUARTERS))
    since, until = starts.clip(0), starts + units.quarter
    means = bill.power.integral(since, until) / units.quarter
    columns = {f"Mean power ({units.power_unit})": means}
    if tariff.price:
        columns["Price per kWh"] = tariff.price.steps(schedule.makespan).integral(since, until) / (until - since)
    for figure in bill.figures:
        columns[column_heading(figure, units)] = bill.flow(figure).integral(since, until) * unit_of(figure, units).scale
    table = np.column_stack(list(columns.values()))[means > 0].round(5).tolist()
    rows = [[moment_cell(units, start), *row] for start, row in zip(starts[means > 0].tolist(), table, strict=True)]
    note = f"The quarter hours in which the chosen schedule draws power{' in its first year' * (count > len(starts))}."
    note += f" Its peak is {units.power_text(schedule.figures[PEAK])}."
    headings = ["From" if units.start else f"From ({units.time_unit})", *columns]
    put_table(new_part(book, "Power", note), HEADING_LINE, headings, rows)
