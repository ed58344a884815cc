"""Clock times, however people type them. What could mean two things is refused."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import time

from sfjssp_gui.files import vocabulary

_CLOCK = re.compile(r"(\d{1,2})(?:\s?[:.h]\s?(\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?m\.?|uhr|hrs|h)?")
_WITH_POINT = re.compile(r"(\d{1,2})[.,](\d+)")
# People begin work at 7:05 or 7:45, but not at 7:27.
_ROUND_MINUTES = 5


def dashed(text: str) -> str:
    """For plain text: "from 8 to 12" and "8 – 12" become "8-12"."""
    until, since = ("|".join(sorted(vocabulary.words("calendar", entry))) for entry in ("to", "from"))
    return re.sub(rf"\s*(?:[-–—]|\s(?:{until})\s|\.\.)\s*", "-", re.sub(rf"^(?:{since})\s+", "", text))


def _readings(text: str) -> dict[bool, int]:
    """The minutes that "7.25" may mean, by whether its hours are decimal."""
    if not (found := _WITH_POINT.fullmatch(text)):
        return {}
    hours, digits = found.groups()
    readings = {True: round(float(f"0.{digits}") * 60), False: int(digits.ljust(2, "0"))}
    if digits[2:] or readings[False] > 59:
        del readings[False]
    elif hours.startswith("0"):
        del readings[True]
    return readings


def _likely(text: str) -> dict[bool, int]:
    readings = _readings(text)
    return {kind: minutes for kind, minutes in readings.items() if minutes % _ROUND_MINUTES == 0} or readings


def has_point(text: str) -> bool:
    return any(_readings(text).values())


def are_decimal_hours(texts: Iterable[str]) -> bool | None:
    """Whether 7.25 is a quarter past seven here, if the times that tell agree."""
    kinds = {kind for likely in map(_likely, texts) if len(likely) == 1 for kind in likely}
    return kinds.pop() if len(kinds) == 1 else None


def _minutes_after_point(text: str, decimal_hours: bool | None) -> int:
    readings, hour = _readings(text), re.split("[.,]", text)[0]
    # Whoever types 7.5 means half past, unless their other times show that it is 7.50 without its zero.
    is_half = text[len(hour) + 1 :] == "5"
    if is_half and not (decimal_hours is False and False in readings):
        return 30
    if not is_half and decimal_hours is not None and decimal_hours in readings:
        return readings[decimal_hours]
    first, *other = sorted(set(_likely(text).values()))
    if other:
        raise ValueError(f"{text} could be {hour}:{first:02} or {hour}:{other[0]:02}. Type it with a colon.")
    return first


def parse_clock(text: str, decimal_hours: bool | None = None) -> time:
    written = vocabulary.plain(text)
    for name, hour in (("noon", 12), ("midnight", 0)):
        if written in vocabulary.words("calendar", name):
            return time(hour)
    if pointed := _WITH_POINT.fullmatch(written):
        written = f"{pointed[1]}:{_minutes_after_point(written, decimal_hours):02}"
    # Excel drops the zero of 0730.
    if found := _CLOCK.fullmatch(re.sub(r"^(\d{1,2})(\d\d)(?!\d)", r"\1:\2", written)):
        hour, minute, second = (int(part or 0) for part in found.groups()[:3])
        if found[4] and 1 <= hour <= 12:
            hour = hour % 12 + 12 * (found[4] == "p")
        if minute < 60 and second < 60 and (hour < 24 or (hour, minute, second) == (24, 0, 0)):
            return time(hour % 24, minute, second)
    raise ValueError(f"“{text}” is not a clock time, such as 06:30.")


def span_ends(text: str) -> list[list[str]]:
    """The texts of the ends of each stretch in "9:00-9:15, 12:00-12:30"."""
    also = "|".join(sorted(vocabulary.words("words", "and")))
    parts = re.split(rf"[;/&+]|,(?!\d\d?(?:$|[\s,;–-]))|\s(?:{also})\s", vocabulary.plain(text))
    return [dashed(part.strip()).split("-") for part in parts if part.strip()]


def parse_spans(text: str, decimal_hours: bool | None = None) -> tuple[tuple[time, time], ...]:
    spans = span_ends(text)
    if not spans or any(len(ends) != 2 for ends in spans):
        raise ValueError(f"“{text}” is not a stretch of clock time, such as 12:00-12:30.")
    return tuple((parse_clock(first, decimal_hours), parse_clock(last, decimal_hours)) for first, last in spans)
