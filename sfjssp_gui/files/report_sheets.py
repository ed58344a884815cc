"""The chosen schedule for people to read in Excel. Nothing here is read back."""

from __future__ import annotations

from datetime import date

from sfjssp_gui.files.gantt_sheet import write_gantt
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_table
from sfjssp_gui.files.work_list_sheet import moment_cell, write_work_list
from sfjssp_gui.schedule.lateness import TimeAccounts, job_end, late_jobs
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.units import Units


def write_reports(book: Book, schedule: Schedule) -> None:
    write_work_list(book, schedule)
    write_gantt(book, schedule)
    units = schedule.model.units
    states = list(next(iter(schedule.station_energy.values())))
    rows = [
        [station, *(round(energy * units.energy_scale, 3) for energy in (*by_state.values(), sum(by_state.values())))]
        for station, by_state in schedule.station_energy.items()
    ]
    sheet = new_part(book, "Energy", f"The chosen schedule's energy by station and state, in {units.energy_unit}.")
    put_table(sheet, HEADING_LINE, ["Station", *(state.capitalize() for state in states), "Total"], rows)
    sheet = new_part(book, "Worker load", "Time worked in the chosen schedule, weighted by its pace.")
    loads = [[worker, round(load, 2), units.duration_text(load)] for worker, load in schedule.worker_intensity.items()]
    put_table(sheet, HEADING_LINE, ["Worker", f"Intensity ({units.time_unit})", "In words"], loads)
    if late_jobs(schedule):
        _write_late_jobs(book, schedule)


def _due(units: Units, time: float) -> date | float:
    return units.day_ending_at(time) or moment_cell(units, time)


def _write_late_jobs(book: Book, schedule: Schedule) -> None:
    units = schedule.model.units
    late, accounts, text = late_jobs(schedule), TimeAccounts(schedule), units.duration_text
    rows = [
        [
            *(job.name, _due(units, job.due or 0.0), moment_cell(units, job_end(schedule, job))),
            text(late[job.name]),
            "; ".join(f"{cause}: {text(time)}" for cause, time in accounts.of(job).items()),
        ]
        for job in schedule.model.jobs
        if job.name in late
    ]
    sheet = new_part(book, "Late jobs", "The jobs that the chosen schedule finishes late.")
    put_table(sheet, HEADING_LINE, ["Job", "Due", "Ends", "Late by", "Where its time went"], rows)
