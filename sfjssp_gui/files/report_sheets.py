"""The chosen schedule for people to read in Excel. Nothing here is read back."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from sfjssp_gui.files.gantt_sheet import write_gantt
from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_table
from sfjssp_gui.schedule import instructions
from sfjssp_gui.schedule.lateness import TimeAccounts, job_end, late_jobs
from sfjssp_gui.schedule.schedule import Schedule, Segment, State
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.work_list import WorkItem, work_list
from sfjssp_gui.shop.model import Model


def write_reports(book: Book, schedule: Schedule) -> None:
    _write_work_list(book, schedule)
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


def _moment(schedule: Schedule, time: float) -> datetime | float:
    units = schedule.model.units
    return units.to_minute(time) if units.start else round(time, 2)


def _due(schedule: Schedule, time: float) -> date | float:
    return schedule.model.units.day_ending_at(time) or _moment(schedule, time)


def _write_work_list(book: Book, schedule: Schedule) -> None:
    model, units = schedule.model, schedule.model.units
    switches = instructions.switches_to_make(model, schedule.tasks)
    items = (item._replace(switches=tuple(switches[item.task.key])) for item in work_list(schedule))
    shares = sorted((share for item in items for share in _shares(item)), key=lambda share: share.segments[0].start)
    unit = "" if units.start else f" ({units.time_unit})"
    headings = [f"Begins{unit}", f"Processing starts{unit}", f"Ends{unit}", "Job", "Step", "Operation", "Quantity"]
    headings += ["Station", "Worker", "Speed", f"Set-up ({units.time_unit})", "Switching"]
    rows = [_usual_cells(schedule, share) for share in shares]
    lots = [share.item.shipment for share in shares]
    where_used: dict[str, list[Any]] = {
        "Product": [share.item.product for share in shares],
        f"Send by{unit}": [
            _moment(schedule, lot.send_by) if lot and not share.item.under_way else None
            for lot, share in zip(lots, shares, strict=True)
        ],
        f"Due back{unit}": [_moment(schedule, lot.due_back) if lot else None for lot in lots],
        "Instructions": ["; ".join(_instructions(model, share)) or None for share in shares],
    }
    for heading, cells in where_used.items():
        if any(cell is not None for cell in cells):
            headings.append(heading)
            rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    note = "The chosen schedule, in order of time."
    note += " A handed-over operation has a row for each person's turn." * (len(rows) > len(schedule.tasks))
    sheet = new_part(book, "Work list", note)
    put_table(sheet, HEADING_LINE, headings, rows)
    sheet.auto_filter.ref = f"A{HEADING_LINE}:{column_letters(len(headings) - 1)}{HEADING_LINE + len(rows)}"


class _Share(NamedTuple):
    """An operation from one hand-over to the next. Only work that needs somebody has a turn."""

    item: WorkItem
    segments: tuple[Segment, ...]
    turn: Turn | None
    is_first: bool
    is_last: bool


def _shares(item: WorkItem) -> Iterator[_Share]:
    segments, turns = item.task.segments, item.turns or (None,)
    cuts = [0]
    for later in item.turns[1:]:
        cuts.append(segments.index(later.segments[0], cuts[-1] + 1))
    for turn, (first, last) in zip(turns, pairwise([*cuts, len(segments)]), strict=True):
        yield _Share(item, segments[first:last], turn, turn is turns[0], turn is turns[-1])


def _usual_cells(schedule: Schedule, share: _Share) -> list[Any]:
    item, segments, turn, is_first, is_last = share
    task, begin, end = item.task, segments[0].start, segments[-1].end
    start = next((_moment(schedule, start) for state, start, _ in segments if state == State.PROCESSING), None)
    quantity = instructions.pieces_made(schedule.model, item, segments) if len(item.turns) > 1 else item.quantity
    setup_time = sum(end - start for state, start, end in segments if state == State.SETUP)
    switches = instructions.switches_between(
        item.switches, -math.inf if is_first else begin, math.inf if is_last else end
    )
    return [
        *(_moment(schedule, begin), start, _moment(schedule, end), task.job, task.step, item.name or None, quantity),
        *(task.station, turn.worker if turn else task.worker, task.speed, round(setup_time, 2)),
        "; ".join(f"{action} {schedule.model.units.moment_text(time)}" for time, action in switches) or None,
    ]


def _instructions(model: Model, share: _Share) -> Iterator[str]:
    item, turn, when = share.item, share.turn, model.units.moment_text
    taking, handing = instructions.hand_overs(turn, turn.segments, when) if turn else ("", "")
    yield from instructions.before_work(item) if share.is_first else [taking]
    if share.segments[0].start <= item.task.start:
        yield from instructions.parts_needed(model, item, when)
    yield from instructions.during_work(model, item)
    yield from instructions.after_work(model, item, when) if share.is_last else [handing]


def _write_late_jobs(book: Book, schedule: Schedule) -> None:
    late, accounts, text = late_jobs(schedule), TimeAccounts(schedule), schedule.model.units.duration_text
    rows = [
        [
            *(job.name, _due(schedule, job.due or 0.0), _moment(schedule, job_end(schedule, job))),
            text(late[job.name]),
            "; ".join(f"{cause}: {text(time)}" for cause, time in accounts.of(job).items()),
        ]
        for job in schedule.model.jobs
        if job.name in late
    ]
    sheet = new_part(book, "Late jobs", "The jobs that the chosen schedule finishes late.")
    put_table(sheet, HEADING_LINE, ["Job", "Due", "Ends", "Late by", "Where its time went"], rows)
