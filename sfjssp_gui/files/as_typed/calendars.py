"""Shifts with their breaks in their rows, and absences of single days."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from sfjssp_gui.files.as_typed import helpers
from sfjssp_gui.files.as_typed.context import Context
from sfjssp_gui.files.cells import Habits, parse, yes_or_no
from sfjssp_gui.files.clock_times import parse_spans, span_ends
from sfjssp_gui.files.measures import HOURS_AND_MINUTES, Measure
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row, Unreadable

_DAY = 86_400
_LONGEST_BREAK = 3 * 3600
# A bare number below this is as likely hours as minutes.
_SHORTEST_IN_MINUTES = 5
_Span = tuple[int, int]  # seconds from the midnight before the shift begins


def _seconds(clock: time, since: int = 0) -> int:
    """The first time at or after `since` that the clock shows this."""
    return since + (clock.hour * 3600 + clock.minute * 60 + clock.second - since) % _DAY


def _span(first: time, last: time, since: int = 0) -> _Span:
    start = _seconds(first, since)
    return start, _seconds(last, start + 1)


def stretches(row: Row, context: Context) -> list[Row]:
    """A Shifts row for each stretch between the breaks."""
    try:
        heading = helpers.HOURS.heading
        worked = [(row["From"], row["To"])]
        if row[heading] is not None and worked == [(None, None)]:
            worked = list(parse_spans(_text(row[heading]), context.decimal_hours))
        if not all(isinstance(end, time) for ends in worked for end in ends):
            return [row]
        spans = [_span(*ends, _seconds(worked[0][0])) for ends in worked]
        for heading in (*(column.heading for column in helpers.BREAKS), helpers.BREAK_FROM.heading):
            for pause in _breaks(row, heading, (spans[0][0], spans[-1][1]), context):
                spans = _without(spans, pause)
    except ValueError as error:
        context.refuse(row, heading, str(error))
        return [row]
    return [_stretch(row, span) for span in spans]


def _text(value: Any) -> Any:
    if isinstance(value, Unreadable):
        raise ValueError(value.cause)
    return value


def _breaks(row: Row, heading: str, shift: _Span, context: Context) -> Iterator[_Span]:
    if heading == helpers.BREAK_FROM.heading:
        ends = _text(row[heading]), _text(row[helpers.BREAK_TO.heading])
        if _has_timed_length(row):
            start, first = _seconds(row[heading], shift[0]), helpers.BREAKS[0].heading
            yield start, start + _length(_text(row[first]), context.layout.measures.get(first))
        elif all(isinstance(end, time) for end in ends) and ends[0] != ends[1]:
            yield _span(ends[0], ends[1], shift[0])
        elif ends[0] != ends[1]:
            raise ValueError("A break needs both its beginning and its end.")
    elif heading == helpers.BREAKS[0].heading and _has_timed_length(row):
        return
    elif (text := _text(row[heading] or "").strip("-–— ")) and yes_or_no(text) is not False:
        if any(ends[1:] for ends in span_ends(text)):
            yield from (_span(*ends, shift[0]) for ends in parse_spans(text, context.decimal_hours))
        elif length := _length(text, context.layout.measures.get(heading)):
            text = "The break has no clock times, so it is put in the middle of the shift. Type it as 12:00-12:30."
            context.note(text, [row], is_warning=True)
            start = (sum(shift) - length) // 120 * 60
            yield start, start + length


def _has_timed_length(row: Row) -> bool:
    """Whether one cell says when the break begins, and another how long it is."""
    is_open = isinstance(row[helpers.BREAK_FROM.heading], time) and row[helpers.BREAK_TO.heading] is None
    return is_open and row[helpers.BREAKS[0].heading] is not None


def _length(text: str, measure: Measure | None) -> int:
    unit = measure or Measure(time="min", pattern=HOURS_AND_MINUTES)
    seconds = parse(text, schema.OPERATIONS.column("Wait"), Habits("s"), unit)
    is_doubtful = isinstance(seconds, float) and measure is None and 0 < seconds < _SHORTEST_IN_MINUTES * 60
    if not isinstance(seconds, float) or seconds > _LONGEST_BREAK or is_doubtful:
        raise ValueError(f"“{text}” does not say when the break is. Type its clock times, such as 12:00-12:30.")
    return round(seconds)


def _without(spans: list[_Span], pause: _Span) -> list[_Span]:
    if not any(start <= pause[0] and pause[1] <= end for start, end in spans) or [pause] == spans:
        raise ValueError("The break does not lie within the shift's working time.")
    pieces = ((start, min(end, pause[0]), max(start, pause[1]), end) for start, end in spans)
    return [span for a, b, c, d in pieces for span in ((a, b), (c, d)) if span[0] < span[1]]


def _stretch(row: Row, span: _Span) -> Row:
    start, end = ((datetime.min + timedelta(seconds=seconds)).time() for seconds in span)
    cells = {**row.cells, "From": start, "To": end}
    # After a break past midnight, work goes on on the next day.
    if span[0] >= _DAY:
        if isinstance(row["Days"], tuple):
            cells["Days"] = tuple(sorted((day + 1) % 7 for day in row["Days"]))
        cells |= {h: row[h] + timedelta(1) for h in ("First day", "Last day") if isinstance(row[h], date)}
    return Row(cells, row.line)


def absence(row: Row, context: Context) -> Row:
    """With From and To filled in from its Date, which they may give clock times for."""
    day = row[helpers.DATE.heading]
    if day is None:
        is_one_day = context.layout.is_holiday_list and row["To"] is None and row["From"] is not None
        return row.with_cell("To", _whole_day(row["From"])) if is_one_day else row
    for heading in ("From", "To"):
        value, whole = row[heading], _whole_day(day)
        if isinstance(value, Unreadable) and isinstance(whole, date):
            clock = parse(value.text, schema.SHIFTS.column(heading), Habits())
            row = row.with_cell(heading, datetime.combine(whole, clock) if isinstance(clock, time) else value)
        elif isinstance(value, float):
            row = row.with_cell(heading, Unreadable(f"{value:g}", "Beside a Date, type a clock time, such as 08:00."))
        elif value is None:
            row = row.with_cell(heading, whole)
    return row


def _whole_day(day: Any) -> Any:
    if isinstance(day, float):
        return Unreadable(f"{day:g}", f"{day:g} is not a date, such as 2027-01-31.")
    return day.date() if isinstance(day, datetime) else day
