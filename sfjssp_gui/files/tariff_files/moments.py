"""When each row of a price file begins, in the ways that providers write it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from sfjssp_gui.files import dates
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.clock_times import parse_clock

_RANGE = re.compile(r"\s[-–]\s|(?<=:\d\d)\s?[-–]\s?(?=\d\d?:\d\d$)|(?<=^\d\d)[-–](?=\d\d$)")
_ZONE_NOTE = re.compile(r"\s*\(?(?:CES?T|EES?T|WES?T|MES?Z|GMT|BST)\)?$")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?")
_DAY_AND_CLOCK = re.compile(r"(\d+[-/.]\d+[-/.]\d+),? (\d\d?:\d\d(?::\d\d)?)")
_HOUR_HEADING = re.compile(r"hour|stunde|hora|heure|uur|time|godz", re.IGNORECASE)
_START_HEADING = re.compile(r"time|date|start|from|unix|epoch", re.IGNORECASE)
# Seconds since 1970, from 2001 to 2096.
_UNIX_TIMES = 1e9, 4e9

_clock = lru_cache(maxsize=2000)(parse_clock)
_day = lru_cache(maxsize=2000)(dates.parse_date)


class Stamp(NamedTuple):
    """As the file has them: on its own clock, or with their offsets."""

    start: datetime
    end: datetime | None


class TimeColumns(NamedTuple):
    """The `start` may be a range, or a day that the `clock` completes. Hours may be counted from 1."""

    start: int
    clock: int | None = None
    end: int | None = None
    first_hour: int = 0

    def texts(self, row: Sequence[Any]) -> list[str]:
        """Those that hold dates."""
        columns = (self.start,) if self.end is None else (self.start, self.end)
        return [part for column in columns if isinstance(row[column], str) for part in _parts(row[column])]

    def stamp(self, row: Sequence[Any], day_first: bool) -> Stamp:
        """Raises ValueError."""
        start, *rest = (_moment(part, day_first) for part in _parts(row[self.start]))
        if self.clock is not None:
            return Stamp(start + _time_of_day(_parts(row[self.clock])[0], self.first_hour), None)
        if self.end is not None:
            rest = [_moment(_parts(row[self.end])[0], day_first)]
        return Stamp(start, rest[0] if rest and bool(rest[0].tzinfo) == bool(start.tzinfo) else None)


def moment_in(raw: Any, heading: str = "") -> datetime | None:
    """A number counts as a Unix time only under a heading that suggests it."""
    if _is_number(raw) and not _START_HEADING.search(heading):
        return None
    try:
        return _moment(_parts(raw)[0], True)
    except ValueError:
        return None


def time_columns(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> TimeColumns:
    """The first row has a moment in some column."""
    found = {at: moment for at, raw in enumerate(rows[0]) if (moment := moment_in(raw, headings[at]))}
    start, sample = min(found), rows[:200]
    if all((moment := moment_in(row[start], headings[start])) is None or moment.time() == time() for row in sample):
        for at in range(start + 1, len(headings)):
            if at not in found and _is_clock(rows[0][at], headings[at]):
                hours = {raw_text(row[at]) for row in sample}
                return TimeColumns(start, at, first_hour=int({"1", "24"} <= hours and "0" not in hours))
    is_end = start + 1 in found and re.search(r"end|to\b|bis|till|until|fin", headings[start + 1], re.IGNORECASE)
    return TimeColumns(start, end=start + 1 if is_end else None)


def _parts(raw: Any) -> list[Any]:
    """The one moment of a cell, or the two of a range. A range's end that is only a clock time is left out."""
    if not isinstance(raw, str):
        return [raw]
    first, *rest = _RANGE.split(" ".join(raw.split()))
    return [first, *(part for part in rest[:1] if len(part) > len("00:00:00"))]


def _is_number(raw: Any) -> bool:
    return isinstance(raw, int | float) or (isinstance(raw, str) and raw.strip().isdecimal())


def _moment(raw: Any, day_first: bool) -> datetime:
    if _is_number(raw):
        seconds = float(raw) / (1000 if float(raw) > _UNIX_TIMES[1] else 1)
        if _UNIX_TIMES[0] < seconds < _UNIX_TIMES[1]:
            return datetime.fromtimestamp(seconds, UTC)
    elif isinstance(raw, str):
        raw = _from_text(_ZONE_NOTE.sub("", raw) if raw[-1:] in "TZ)" else raw, day_first)
    if isinstance(raw, datetime):
        # Excel keeps times as fractions of a day, which are seldom exact.
        return (raw + timedelta(milliseconds=500)).replace(microsecond=0) if raw.microsecond else raw
    if isinstance(raw, date):
        return datetime.combine(raw, time())
    raise ValueError(f"“{raw_text(raw)}” is not a date with its time.")


def _from_text(text: str, day_first: bool) -> date:
    if _ISO.fullmatch(text) and text[11:13] != "24":
        try:
            return datetime.fromisoformat(text.replace(" UTC", "Z"))
        except ValueError:
            pass
    if (usual := _DAY_AND_CLOCK.fullmatch(text)) and not usual[2].startswith("24"):
        return datetime.combine(_day(usual[1], day_first), _clock(usual[2]))
    return dates.parse_date(text, day_first)


def _is_clock(raw: Any, heading: str) -> bool:
    if _is_number(raw):
        return bool(_HOUR_HEADING.search(heading))
    return isinstance(raw, time | timedelta) or bool(re.match(r"\d\d?(:\d\d|\s?[-–]\s?\d\d?$)", raw_text(raw).strip()))


def _time_of_day(raw: Any, first_hour: int) -> timedelta:
    if isinstance(raw, timedelta):
        return raw
    clock = raw if isinstance(raw, time) else _clock(str(int(raw) - first_hour) if _is_number(raw) else raw_text(raw))
    return timedelta(hours=clock.hour, minutes=clock.minute)
