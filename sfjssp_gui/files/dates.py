"""Dates and weekdays, however people type them. What could mean two things is refused."""

from __future__ import annotations

import calendar
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from functools import cache
from itertools import groupby

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.clock_times import dashed, parse_clock
from sfjssp_gui.files.measures import unit_named
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.units import DAY_NAMES, MONTH_NAMES

EXCELS_DAY_0 = datetime(1899, 12, 30)
_TRAILING_CLOCK = re.compile(
    r"(?:[ ,]+(?:at |a las |a |um )?|(?<=\d)t)"
    r"(\d{1,2}(?:(?::|\s?h\s?|\.)\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?|uhr|h)?|\s*(?:[ap]\.?m\.?|uhr|h)))$"
)
_NUMERIC = re.compile(r"(\d{1,4})\s?([-/.])\s?(\d{1,2})\s?\2\s?(\d{1,4})\.?")
_ZONE = re.compile(r"\d:\d\d(\.\d+)?\s*(z|utc|gmt|[+-]\d\d:?\d\d)$")
_CYCLE = re.compile(r"[a-z]*\s*(\d.*?)\s*([a-z][a-z ]*?)\s*(\d{1,9})(?:\s*([a-z]+))?")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th|er)\b")
_DAY_GROUPS = ("mon-sun", "mon-fri", "sat-sun")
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


def parse_date(text: str, day_first: bool | None) -> date | datetime:
    """A datetime if the text holds a clock time, else a date."""
    folded = vocabulary.plain(text)
    if _ZONE.search(folded):
        raise ValueError(f"“{text}” has a time zone. Type the shop's own clock time, {_EXAMPLE}.")
    clock = _TRAILING_CLOCK.search(folded)
    day = _parse_day(folded[: clock.start()] if clock else folded, text, day_first)
    if clock is None:
        return day
    if clock[1].startswith("24"):
        day = date.fromordinal(day.toordinal() + 1)
    return datetime.combine(day, parse_clock(clock[1], decimal_hours=False))


def _parse_day(text: str, original: str, day_first: bool | None) -> date:
    weekday, _, rest = text.partition(" ")
    # "Mar" begins a Spanish Tuesday and an English March.
    if _calendar_numbers("weekdays", weekday.rstrip(".,")) and (_NUMERIC.fullmatch(rest) or _month_words(rest)):
        text = rest
    if numeric := _NUMERIC.fullmatch(text):
        first, second, third = int(numeric[1]), int(numeric[3]), int(numeric[4])
        if len(numeric[1]) == 4:
            return _date(first, second, third, original)
        if max(first, second) > 12 or first == second:
            day_first = first > 12
        # Where dates are written with points, the day comes first.
        if day_first is None and numeric[2] == ".":
            day_first = True
        if day_first is None and min(first, second) > 0:
            one, other = f"{first} {MONTH_NAMES[second - 1]}", f"{second} {MONTH_NAMES[first - 1]}"
            raise ValueError(f"“{original}” could be {one} or {other}. Type the year first, {_EXAMPLE}.")
        return _date(third, second, first, original) if day_first else _date(third, first, second, original)
    words, numbers = _month_words(text), re.findall(r"\d+", text)
    months = _calendar_numbers("months", words[0]) if len(words) == 1 else set()
    if len(months) == 1 and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return _date(int(year), months.pop() + 1, int(day), original)
    raise ValueError(f"“{original}” is not a date with a year, {_EXAMPLE}.")


def _month_words(text: str) -> list[str]:
    words = re.findall(r"[^\W\d]+", _ORDINAL.sub("", text))
    return [word for word in words if word not in vocabulary.words("calendar", "in a date")]


@cache
def _languages(entry: str) -> list[list[list[str]]]:
    """For each language, the names of each weekday or month."""
    return [
        [names.split() for names in vocabulary.plain(line).split(",")] for line in vocabulary.entry("calendar", entry)
    ]


def _fitting(language: list[list[str]], word: str) -> set[int]:
    exact = {number for number, names in enumerate(language) if word in names}
    return exact or {number for number, names in enumerate(language) if f"{names[0]}s".startswith(word)}


def _calendar_numbers(entry: str, word: str) -> set[int]:
    return set().union(*(_fitting(language, word) for language in _languages(entry)))


def _date(year: int, month: int, day: int, original: str) -> date:
    year += 2000 * (year < 100)
    if not (1950 <= year <= 2200 and 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]):
        raise ValueError(f"“{original}” is not a day of the calendar.")
    return date(year, month, day)


def parse_days(text: str) -> tuple[int, ...] | Cycle:
    folded = vocabulary.plain(text)
    cycle = _CYCLE.fullmatch(folded)
    if cycle and cycle[2] in vocabulary.words("calendar", "of") and unit_named(cycle[4] or "day") == "day":
        return _parse_cycle(cycle[1], int(cycle[3]), text)
    group = next((days for days in _DAY_GROUPS if folded in vocabulary.words("calendar", days)), folded)
    ranges = list(_ranges(group))
    english, *others = (_weekdays(ranges, language) for language in _languages("weekdays"))
    # One cell is in one language. "Di" alone is a German Tuesday or a French Sunday.
    readings = {english} if english else set(filter(None, others))
    if len(readings) > 1:
        raise ValueError(f"“{text}” could be {' or '.join(map(days_text, sorted(readings)))}. Type the day in full.")
    if not readings:
        raise ValueError(f"“{text}” is not a list of days, such as “Mon-Fri”, “Mon, Wed” or “1-4 of 8”.")
    return readings.pop()


def _weekdays(ranges: list[tuple[str, str]], language: list[list[str]]) -> tuple[int, ...]:
    """None at all, unless every word is one day of that language."""
    days: set[int] = set()
    for ends in ranges:
        fits = [_fitting(language, end.strip(".")) for end in ends]
        if any(len(fit) != 1 for fit in fits):
            return ()
        first, last = (fit.pop() for fit in fits)
        days.update((first + step) % 7 for step in range((last - first) % 7 + 1))
    return tuple(sorted(days))


def _ranges(text: str) -> Iterator[tuple[str, str]]:
    """The two ends of each part of a list such as "mon-wed, fri"."""
    for part in re.split(r"[\s,;/&+]+", dashed(text)):
        first, dash, last = part.partition("-")
        if part and part not in vocabulary.words("words", "and"):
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
