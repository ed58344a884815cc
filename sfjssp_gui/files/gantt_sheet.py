"""A Gantt chart in the cells of a sheet. It grows to the right, so that a long plan is as legible as a short one."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from copy import copy
from itertools import groupby, pairwise
from operator import attrgetter
from statistics import median_low
from typing import Any, NamedTuple

from openpyxl.styles import Alignment, Border, PatternFill, Side

from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, Sheet, put, sheet_font
from sfjssp_gui.schedule.absences import absence_label
from sfjssp_gui.schedule.calendars import length, without
from sfjssp_gui.schedule.instructions import telling_periods
from sfjssp_gui.schedule.name_order import in_name_order, short_names
from sfjssp_gui.schedule.schedule import Schedule, State, Task
from sfjssp_gui.schedule.timeline import (
    OUTSIDE_COLOUR,
    STATE_COLOURS,
    WAIT_COLOUR,
    Lane,
    Rows,
    lanes,
    quiet_spans,
    row_kinds,
)
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.units import Units, day_text, number_text

# Limits on the time that a save takes. Within them, the usual operation gets about this many columns.
_MOST_COLUMNS, _MOST_FILLED_CELLS, _COLUMNS_A_TASK = 2500, 30_000, 4
_FEWEST_COLUMNS, _COLUMN_WIDTH, _LINE_HEIGHT = 40, 2.3, 30
# In the bars' type: what a column holds, and what a line holds upright.
_LETTERS_A_COLUMN, _LETTERS_UPRIGHT = 2.3, 5
_COLUMNS_A_TICK, _COLUMNS_A_DATE, _COLUMNS_A_KEY = 3, 5, 7
_DAY_LINE, _TICK_LINE = HEADING_LINE + 1, HEADING_LINE + 2
_OUTSIDE, _WAIT, _ABSENCE = "outside", "wait", "absence"
_COLOURS = {str(state): colour for state, colour in STATE_COLOURS.items() if state != State.OFF}
_COLOURS |= {_OUTSIDE: OUTSIDE_COLOUR, _WAIT: WAIT_COLOUR, _ABSENCE: "#C9CED6"}
_UPRIGHT = Alignment("center", "center", text_rotation=90, shrink_to_fit=True)
_DAY_EDGE, _BAR_EDGE = Border(left=Side("thin", "9DA8B6")), Side("thin", "FFFFFF")


class _Bar(NamedTuple):
    """In a cell, a bar hides those of a lower layer: a wait lies over an empty station, and under work."""

    layer: int
    kind: str
    start: float
    end: float
    task: Task | None = None
    text: str = ""


def write_gantt(book: Book, schedule: Schedule) -> None:
    model = schedule.model
    kinds = [kind for kind in row_kinds(model) if kind != Rows.JOBS]
    tracks = {
        kind: [(lane.name, _tracks(model, lane)) for lane in in_name_order(lanes(schedule, kind), attrgetter("name"))]
        for kind in kinds
    }
    bars = [bar for named in tracks.values() for _, own in named for track in own for bar in track]
    starts, step = _columns(schedule, bars)
    note = f"Each column is {model.units.duration_text(step)}, and shows what fills most of it."
    note += " Times when nobody works are left out." * (len(starts) * step < schedule.makespan)
    sheet = new_part(book, "Gantt", note)
    _write_axis(sheet, model.units, starts, step)
    writer, line = _TrackWriter(sheet, model, starts, step), _TICK_LINE + 1
    for kind, named in tracks.items():
        put(sheet.cell(line, 1), kind.value)
        sheet.cell(line, 1).font = sheet_font(bold=True)
        for name, own in named:
            put(sheet.cell(line + 1, 1), name)
            sheet.cell(line + 1, 1).alignment = Alignment(vertical="center", wrap_text=True)
            for track in own:
                writer.write(line := line + 1, track)
        line += 1
    writer.write_legend()
    sheet.freeze_panes = f"B{_TICK_LINE + 1}"
    sheet.page_setup.orientation, sheet.page_setup.scale = "landscape", 60
    sheet.print_title_cols, sheet.print_title_rows = "A:A", f"{_DAY_LINE}:{_TICK_LINE}"


def _tracks(model: Model, lane: Lane) -> list[list[_Bar]]:
    tracks: list[list[_Bar]] = [[] for _ in range(lane.tracks)]
    for period in telling_periods(model, lane):
        if period.state != State.OFF:
            kind = _OUTSIDE if period.outside else period.state
            task = None if period.state == State.IDLE else period.task
            tracks[period.track].append(_Bar(2 if task else 0, kind, period.start, period.end, task))
    for wait in lane.waits:
        tracks[wait.track].append(_Bar(1, _WAIT, wait.start, wait.end))
    if who := lane.who:
        absences = who.working_time.absences
        tracks[0] += (_Bar(1, _ABSENCE, *each[:2], text=absence_label(model, who, each)) for each in absences)
    return tracks


def _columns(schedule: Schedule, bars: list[_Bar]) -> tuple[list[float], float]:
    """When each column begins, and how long all are."""
    units, end, quiet = schedule.model.units, schedule.makespan or 1.0, quiet_spans([schedule])
    shown = end - length(quiet)
    names = short_names([job.name for job in schedule.model.jobs])
    # For each task, the longest column at which its job's name fits into its processing.
    fitting = [
        time / max(_COLUMNS_A_TASK, len(names[task.job]) / _LETTERS_A_COLUMN + 1)
        for task in schedule.tasks
        if (time := length([segment[1:] for segment in task.segments if segment.state == State.PROCESSING]))
    ]
    filled = sum(max(0.0, min(bar.end, end) - max(bar.start, 0.0)) for bar in bars if bar.task)
    wanted = min(median_low(fitting or [end]), shown / _FEWEST_COLUMNS)
    # Rounding about doubles it at most.
    step = units.round_length(max(wanted / 2, shown / _MOST_COLUMNS, filled / _MOST_FILLED_CELLS))
    origin = units.to_time(units.start.date()) if units.start else 0.0
    numbers = dict.fromkeys(
        number
        for first, last in without([(0.0, end)], quiet)
        for number in range(math.floor((first - origin) / step + 1e-6), math.ceil((last - origin) / step - 1e-6))
    )
    return [origin + number * step for number in numbers] or [0.0], step


def _write_axis(sheet: Sheet, units: Units, starts: list[float], step: float) -> None:
    days = [units.to_datetime(start).date() if units.start else None for start in starts]
    firsts = [column for column, day in enumerate(days) if not column or day != days[column - 1]]
    tick, dated = units.round_length(_COLUMNS_A_TICK * step), -math.inf
    origin = units.to_time(units.start.date()) if units.start else 0.0
    sheet.column_dimensions["A"].width = 24
    for line in range(1, _DAY_LINE):
        # A style of its own keeps the days' edges from running through the title.
        sheet.row_dimensions[line].font = sheet_font(size=9)
    if not units.start:
        put(sheet.cell(_TICK_LINE, 1), units.time_unit)
    for first, last in pairwise([*firsts, len(starts)]):
        _set_width(sheet, first, first + 1).border = _DAY_EDGE
        if last > first + 1:
            _set_width(sheet, first + 1, last)
        if (day := days[first]) and first >= dated + _COLUMNS_A_DATE:
            _put_on_axis(sheet.cell(_DAY_LINE, 2 + first), day_text(day), sheet_font(bold=True, size=9))
            dated = first
        for column in range(first, last - _COLUMNS_A_TICK + 1) if tick < units.day or not day else ():
            if abs(math.remainder(starts[column] - origin, tick)) < step / 2:
                text = units.moment_text(starts[column], with_day=False) if day else number_text(starts[column], 4)
                _put_on_axis(sheet.cell(_TICK_LINE, 2 + column), text, sheet_font(size=8, color="666666"))


def _set_width(sheet: Sheet, first: int, last: int) -> Any:
    columns = sheet.column_dimensions[column_letters(1 + first)]
    columns.width, columns.min, columns.max = _COLUMN_WIDTH, 2 + first, 1 + last
    return columns


def _put_on_axis(cell: Any, text: str, font: Any) -> None:
    put(cell, text)
    cell.font, cell.border = font, _DAY_EDGE


class _TrackWriter:
    def __init__(self, sheet: Sheet, model: Model, starts: list[float], step: float) -> None:
        self._sheet, self._model, self._starts, self._step = sheet, model, starts, step
        self._short_names = short_names([job.name for job in model.jobs])
        self._styles: dict[tuple[str, bool, bool], Any] = {}

    def write(self, line: int, bars: list[_Bar]) -> None:
        self._sheet.row_dimensions[line].height = _LINE_HEIGHT
        cells = sorted(self._winners(bars).items())
        # Neighbouring cells of one operation, or of one absence, bear one name.
        for _, group in groupby(
            enumerate(cells), lambda pair: (pair[1][0] - pair[0], pair[1][1].task, pair[1][1].text)
        ):
            columns, own = zip(*(cell for _, cell in group), strict=True)
            processing = next((at for at, bar in enumerate(own) if bar.kind == State.PROCESSING), 0)
            text, is_upright = self._name(own[0], len(own) - processing)
            for at, (column, bar) in enumerate(zip(columns, own, strict=True)):
                cell = self._sheet.cell(line, 2 + column)
                self._style(cell, bar.kind, is_first=at == 0, is_upright=is_upright and at == processing)
                if text and at == processing:
                    put(cell, text)

    def _winners(self, bars: list[_Bar]) -> dict[int, _Bar]:
        """By column. Work beats an empty station, however short it is."""
        starts, step = self._starts, self._step
        best: dict[int, tuple[tuple[int, float], _Bar]] = {}
        for bar in bars:
            for column in range(max(0, bisect_right(starts, bar.start) - 1), bisect_left(starts, bar.end)):
                share = (min(bar.end, starts[column] + step) - max(bar.start, starts[column])) / step
                is_whole = bar.task and bar.end - bar.start < step and share * step >= (bar.end - bar.start) / 2
                if share >= 0.5 or (is_whole and share > 0):
                    claim = bar.layer, share
                    if column not in best or claim > best[column][0]:
                        best[column] = claim, bar
        return {column: bar for column, (_, bar) in best.items()}

    def _name(self, bar: _Bar, columns: int) -> tuple[str, bool]:
        """The fullest that fits, and whether it has to stand upright."""
        if task := bar.task:
            title, name = f"{task.job}/{number_text(task.step, 6)}", self._model.operation(task.key).name
            texts = [f"{title} {name}".strip().replace("\n", " "), title, task.job, self._short_names[task.job]]
        else:
            texts = [bar.text, bar.text.partition(":")[0]]
        if fitting := [text for text in texts if len(text) <= columns * _LETTERS_A_COLUMN]:
            return fitting[0], False
        if upright := [text for text in texts if len(text) <= _LETTERS_UPRIGHT + 1]:
            return upright[0], True
        # A long name that was shrunk to stand upright could not be read at all.
        room = max(int(columns * _LETTERS_A_COLUMN), _LETTERS_UPRIGHT)
        return texts[-1][: room - 1] + "…", room == _LETTERS_UPRIGHT

    def _style(self, cell: Any, kind: str, *, is_first: bool = False, is_upright: bool = False) -> None:
        """Copying a style takes a tenth of the time that making it does."""
        if (key := (kind, is_first, is_upright)) in self._styles:
            cell._style = copy(self._styles[key])
            return
        cell.fill = PatternFill("solid", fgColor=_COLOURS[kind][1:])
        cell.font = sheet_font(size=8, color="FFFFFF" if kind in (State.PROCESSING, State.STARTUP) else "000000")
        cell.border = Border(left=_BAR_EDGE if is_first else None, bottom=Side("thick", "FFFFFF"))
        cell.alignment = _UPRIGHT if is_upright else Alignment("left", "center")
        self._styles[key] = copy(cell._style)

    def write_legend(self) -> None:
        used = {kind for kind, _, _ in self._styles}
        for position, kind in enumerate(kind for kind in _COLOURS if kind in used):
            self._style(self._sheet.cell(HEADING_LINE, column := 2 + _COLUMNS_A_KEY * position), kind)
            put(self._sheet.cell(HEADING_LINE, column + 1), kind.capitalize())
