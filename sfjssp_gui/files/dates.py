"""Dates, clock times and weekdays, however people type them. What could mean two things is refused."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from itertools import groupby

from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.units import DAY_NAMES, MONTH_NAMES

_FULL_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_FULL_MONTHS = "january february march april may june july august september october november december"
_DAY_GROUPS = {"daily": "mon-sun", "every day": "mon-sun", "all": "mon-sun", "weekdays": "mon-fri"}
_DAY_GROUPS |= {"weekends": "sat-sun", "weekend": "sat-sun"}
_CLOCK = re.compile(r"(\d{1,2})(?:\s?[:.h]\s?(\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)?\s*(?:([ap])\.?m\.?)?")
_TRAILING_CLOCK = re.compile(
    r"(?:[ ,]+(?:at )?|(?<=\d)t)"
    r"(\d{1,2}(?:(?::|\s?h\s?|\.)\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?|\s*[ap]\.?m\.?))$"
)
_NUMERIC = re.compile(r"(\d{1,4})\s?([-/.])\s?(\d{1,2})\s?\2\s?(\d{1,4})\.?")
_ZONE = re.compile(r"\d:\d\d(\.\d+)?\s*(z|utc|gmt|[+-]\d\d:?\d\d)$")
_CYCLE = re.compile(r"(?:days?\s*)?(\d.*?)\s*(?:out )?of\s*(\d{1,9})(?:\s*days)?")
_LONGEST_CYCLE = 731
_EXAMPLE = "such as 2027-01-31 14:00"


def is_day_first(texts: Iterable[str]) -> bool | None:
    """Whether these texts put the day before the month, if those that tell agree."""
    orders = set()
    for text in texts:
        if (found := _NUMERIC.match(text.strip())) and len(found[1]) <= 2 and len(found[4]) in (2, 4):
            first, second = int(found[1]), int(found[3])
            if min(first, second) <= 12 < max(first, second) <= 31:
                orders.add(first > 12)
    return orders.pop() if len(orders) == 1 else None


def parse_clock(text: str) -> time:
    text = text.casefold()
    if text in ("noon", "midnight"):
        return time(12 * (text == "noon"))
    found = _CLOCK.fullmatch(f"{text[:2]}:{text[2:]}" if re.fullmatch(r"\d{4}", text) else text)
    if found:
        hour, minute, second = (int(part or 0) for part in found.groups()[:3])
        if found[4] and 1 <= hour <= 12:
            hour = hour % 12 + 12 * (found[4] == "p")
        if minute < 60 and second < 60 and (hour < 24 or (hour, minute, second) == (24, 0, 0)):
            return time(hour % 24, minute, second)
    raise ValueError(f"“{text}” is not a clock time, such as 06:30.")


def parse_date(text: str, day_first: bool | None) -> date | datetime:
    """A datetime if the text holds a clock time, else a date."""
    folded = text.casefold()
    if _ZONE.search(folded):
        raise ValueError(f"“{text}” has a time zone. Type the shop's own clock time, {_EXAMPLE}.")
    clock = _TRAILING_CLOCK.search(folded)
    day = _parse_day(folded[: clock.start()] if clock else folded, text, day_first)
    if clock is None:
        return day
    if clock[1].startswith("24"):
        day = date.fromordinal(day.toordinal() + 1)
    return datetime.combine(day, parse_clock(clock[1]))


def _parse_day(text: str, original: str, day_first: bool | None) -> date:
    weekday, _, rest = text.partition(" ")
    if _weekday(weekday.rstrip(",")) is not None:
        text = rest
    if numeric := _NUMERIC.fullmatch(text):
        first, second, third = int(numeric[1]), int(numeric[3]), int(numeric[4])
        if len(numeric[1]) == 4:
            return _date(first, second, third, original)
        if max(first, second) > 12 or first == second:
            day_first = first > 12
        if day_first is None and min(first, second) > 0:
            one, other = f"{first} {MONTH_NAMES[second - 1]}", f"{second} {MONTH_NAMES[first - 1]}"
            raise ValueError(f"“{original}” could be {one} or {other}. Type the year first, {_EXAMPLE}.")
        return _date(third, second, first, original) if day_first else _date(third, first, second, original)
    words = re.findall(r"[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    numbers = re.findall(r"\d+", text)
    months = [number for number, name in enumerate(_FULL_MONTHS.split(), 1) if words and name.startswith(words[0])]
    if len(words) == 1 and len(months) == 1 and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _date(int(year), months[0], int(day), original)
    raise ValueError(f"“{original}” is not a date with a year, {_EXAMPLE}.")


def _date(year: int, month: int, day: int, original: str) -> date:
    year += 2000 * (year < 100)
    if not (1950 <= year <= 2200 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise ValueError(f"“{original}” is not a day of the calendar.")
    return date(year, month, day)


def _weekday(word: str) -> int | None:
    word = word.strip(" .")
    matches = [day for day, name in enumerate(_FULL_DAYS) if f"{name}s".startswith(word)]
    return matches[0] if len(matches) == 1 else None


def parse_days(text: str) -> tuple[int, ...] | Cycle:
    if cycle := _CYCLE.fullmatch(text.casefold()):
        return _parse_cycle(cycle[1], int(cycle[2]), text)
    days: set[int] = set()
    for ends in _ranges(_DAY_GROUPS.get(text.casefold(), text.casefold())):
        first, last = map(_weekday, ends)
        if first is None or last is None:
            days.clear()
            break
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    if not days:
        raise ValueError(f"“{text}” is not a list of days, such as “Mon-Fri”, “Mon, Wed” or “1-4 of 8”.")
    return tuple(sorted(days))


def _ranges(text: str) -> Iterator[tuple[str, str]]:
    """The two ends of each part of a list such as "mon-wed, fri"."""
    joined = re.sub(r"\s*(?:[-–—]|\bto\b|\bthrough\b|\.\.)\s*", "-", text)
    for part in filter(None, re.split(r"\band\b|[\s,;/&+]+", joined)):
        first, dash, last = part.partition("-")
        yield first, last if dash else first


def _parse_cycle(listed_days: str, length: int, text: str) -> Cycle:
    if not 1 <= length <= _LONGEST_CYCLE:
        raise ValueError(f"“{text}” is not a cycle of 1 to {_LONGEST_CYCLE} days.")
    days: set[int] = set()
    for ends in _ranges(listed_days):
        if not all(end.isdecimal() and 1 <= int(end) <= length for end in ends):
            raise ValueError(f"In “{text}”, each day must be a number from 1 to {length}.")
        first, last = map(int, ends)
        days.update((first - 1 + step) % length + 1 for step in range((last - first) % length + 1))
    return Cycle(tuple(sorted(days)), length)


def days_text(days: Sequence[int] | Cycle) -> str:
    if isinstance(days, Cycle):
        runs = [[day for _, day in run] for _, run in groupby(enumerate(days.days), lambda pair: pair[1] - pair[0])]
        return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs) + f" of {days.length}"
    if len(days) > 2 and days[-1] - days[0] == len(days) - 1:
        return f"{DAY_NAMES[days[0]]}-{DAY_NAMES[days[-1]]}"
    return ", ".join(DAY_NAMES[day] for day in days)
