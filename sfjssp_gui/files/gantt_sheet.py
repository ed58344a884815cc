"""A Gantt chart in the cells of a sheet."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from openpyxl.styles import PatternFill

from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, Sheet, put, sheet_font
from sfjssp_gui.schedule.instructions import telling_periods
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.schedule.timeline import OUTSIDE_COLOUR, STATE_COLOURS, WAIT_COLOUR, Lane, Rows, lanes, row_kinds
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.units import number_text

COLUMNS = 240
_TICK_EVERY, _LEGEND_EVERY = 24, 14
_OUTSIDE, _WAIT = "outside", "wait"
_COLOURS = {str(state): colour for state, colour in STATE_COLOURS.items()}
_COLOURS |= {_OUTSIDE: OUTSIDE_COLOUR, _WAIT: WAIT_COLOUR}


class _Bar(NamedTuple):
    """In a cell, a bar hides those of a lower layer: a wait lies over an empty station, and under work."""

    layer: int
    kind: str
    start: float
    end: float
    label: str = ""


def write_gantt(book: Book, schedule: Schedule) -> None:
    units = schedule.model.units
    step = units.round_length(schedule.makespan / COLUMNS or 1.0)
    sheet = new_part(book, "Gantt", f"Each column is {units.duration_text(step)}, in the state that fills most of it.")
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["A"].width = 22
    narrow = sheet.column_dimensions["B"]
    narrow.width, narrow.min, narrow.max = 1, 2, COLUMNS + 1
    for column in range(0, math.ceil(schedule.makespan / step), _TICK_EVERY):
        put(sheet.cell(HEADING_LINE + 1, 2 + column), f"|{units.moment_text(column * step)}")
    line, used = HEADING_LINE + 2, set[str]()
    for kind in (kind for kind in row_kinds(schedule.model) if kind != Rows.JOBS):
        put(sheet.cell(line, 1), kind.value)
        sheet.cell(line, 1).font = sheet_font(bold=True)
        for lane in lanes(schedule, kind):
            put(sheet.cell(line + 1, 1), lane.name)
            for bars in _tracks(schedule.model, lane):
                line += 1
                used |= _write_track(sheet, line, bars, step)
        line += 2
    for position, name in enumerate(name for name in _COLOURS if name in used):
        column = 2 + _LEGEND_EVERY * position
        sheet.cell(HEADING_LINE, column).fill = sheet.cell(HEADING_LINE, column + 1).fill = _fill(name)
        put(sheet.cell(HEADING_LINE, column + 2), name.capitalize())
    sheet.freeze_panes = f"B{HEADING_LINE + 2}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


@cache
def _fill(kind: str) -> PatternFill:
    return PatternFill("solid", fgColor=_COLOURS[kind][1:])


def _tracks(model: Model, lane: Lane) -> list[list[_Bar]]:
    tracks: list[list[_Bar]] = [[] for _ in range(lane.tracks)]
    for period in telling_periods(model, lane):
        task, kind = period.task, _OUTSIDE if period.outside else period.state
        label = f"{task.job}/{number_text(task.step)}" if task and period.state == State.PROCESSING else ""
        tracks[period.track].append(_Bar(2 if task else 0, kind, period.start, period.end, label))
    for wait in lane.waits:
        tracks[wait.track].append(_Bar(1, _WAIT, wait.start, wait.end))
    return tracks


def _write_track(sheet: Sheet, line: int, bars: list[_Bar], step: float) -> set[str]:
    """Returns the kinds that it shows."""
    winners: dict[int, tuple[tuple[int, float], _Bar]] = {}
    for bar in bars:
        for column in range(int(bar.start / step), min(COLUMNS, int(bar.end / step) + 1)):
            share = (min(bar.end, (column + 1) * step) - max(bar.start, column * step)) / step
            claim = bar.layer if share >= 0.5 else 0, share
            if claim > winners.get(column, ((0, 0.1),))[0]:
                winners[column] = claim, bar
    previous, label_font = None, sheet_font(color="FFFFFF", size=8)
    for column, (_, bar) in sorted(winners.items()):
        cell = sheet.cell(line, 2 + column)
        cell.fill = _fill(bar.kind)
        if bar is not previous and bar.label and bar.end - bar.start >= step * len(bar.label):
            put(cell, bar.label)
            cell.font = label_font
        previous = bar
    return {bar.kind for _, bar in winners.values()}
