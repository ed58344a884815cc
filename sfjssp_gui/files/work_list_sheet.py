"""The work list as a sheet to sort and filter."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import date, datetime
from itertools import pairwise
from typing import Any, NamedTuple

from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_table
from sfjssp_gui.schedule import instructions
from sfjssp_gui.schedule.schedule import Schedule, Segment, State
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.work_list import WorkItem
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.units import Units

_ONLY_WHERE_USED = ("Product", "Due", "Speed", "Send by", "Switching", "Instructions", "Notes")


def moment_cell(units: Units, time: float) -> datetime | float:
    return units.to_minute(time) if units.start else round(time, 2)


def due_cell(units: Units, due: float | None) -> date | float | None:
    return None if due is None else units.day_ending_at(due) or moment_cell(units, due)


def write_work_list(book: Book, schedule: Schedule) -> None:
    shares = (share for item in instructions.work_to_do(schedule.model, schedule.tasks) for share in _shares(item))
    rows = [_cells(schedule.model, share) for share in sorted(shares, key=lambda share: share.segments[0].start)]
    headings = [
        heading
        for heading in rows[0]
        if not heading.startswith(_ONLY_WHERE_USED) or any(row[heading] is not None for row in rows)
    ]
    note = "The chosen schedule, in order of time."
    note += " A handed-over operation has a row for each person's turn." * (len(rows) > len(schedule.tasks))
    sheet = new_part(book, "Work list", note)
    put_table(sheet, HEADING_LINE, headings, [[row[heading] for heading in headings] for row in rows])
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


def _cells(model: Model, share: _Share) -> dict[str, Any]:
    (item, segments, turn, is_first, is_last), units = share, model.units
    task, lot, begin, end = item.task, item.shipment, segments[0].start, segments[-1].end
    job = model.jobs[model.operation(task.key).job]
    unit = "" if units.start else f" ({units.time_unit})"

    def when(time: float) -> str:
        is_same_day = units.start and units.to_minute(time).date() == units.to_minute(begin).date()
        return units.moment_text(time, with_day=not is_same_day)

    runs = [moment_cell(units, segment.start) for segment in segments if segment.state == State.PROCESSING]
    setup_time = sum(segment.end - segment.start for segment in segments if segment.state == State.SETUP)
    switches = instructions.switches_between(
        item.switches, -math.inf if is_first else begin, math.inf if is_last else end
    )
    return {
        f"Begins{unit}": moment_cell(units, begin),
        f"Processing starts{unit}": runs[0] if runs else None,
        f"Ends{unit}": moment_cell(units, end),
        "Job": task.job,
        "Product": item.product,
        "Step": task.step,
        "Operation": item.name or None,
        "Quantity": item.quantity if is_first and is_last else instructions.pieces_made(model, task, begin, end),
        "Station": task.station,
        "Worker": turn.worker if turn else task.worker,
        "Speed": task.speed if instructions.has_speeds(model, task) else None,
        f"Set-up ({units.time_unit})": round(setup_time, 2),
        f"Send by{unit}": moment_cell(units, lot.send_by) if lot and not item.under_way else None,
        f"Due back{unit}": moment_cell(units, lot.due_back) if lot else None,
        "Switching": "; ".join(f"{action} {when(time)}" for time, action in switches) or None,
        "Instructions": "; ".join(_instructions(model, share, when)) or None,
        f"Due{unit}": due_cell(units, job.due),
        "Notes": job.notes or None,
    }


def _instructions(model: Model, share: _Share, when: instructions.When) -> Iterator[str]:
    item, turn = share.item, share.turn
    taking, handing = instructions.hand_overs(turn, turn.segments, when) if turn else ("", "")
    yield from instructions.before_work(item) if share.is_first else [taking]
    if share.segments[0].start <= item.task.start:
        yield from instructions.parts_needed(model, item, when)
    yield from instructions.during_work(model, item)
    yield from instructions.after_work(model, item, when) if share.is_last else [handing]
