"""Between what a cell holds and the value of its column's kind. Files, typing and pasting all come here."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from sfjssp_gui.files import amounts, dates, numbers, vocabulary
from sfjssp_gui.files.clock_times import parse_clock
from sfjssp_gui.files.habits import Habits as Habits
from sfjssp_gui.files.measures import DAY, UNSAID, Measure, unit_named
from sfjssp_gui.files.vocabulary import squeezed as squeezed
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.problems import did_you_mean
from sfjssp_gui.shop.schema import ALL, NO, SAME, SETTINGS, START, Column, Kind, Names
from sfjssp_gui.shop.tables import Row, Unreadable

LARGEST_NUMBER = 1e9
_ERROR_TEXTS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"}
_HAS_DAY = re.compile(r"\d[-/.] ?\w+[-/.] ?\d|\d\D+\d{4}|\d{4}\D+\d")
_COMPACT_DATE = re.compile(r"20\d\d(0[1-9]|1[0-2])[0-3]\d")
_INVISIBLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\u200b\ufeff\ufffe\uffff\ud800-\udfff]")


def column_for(row: Row, column: Column) -> Column:
    """The Value column takes its kind from the row's setting."""
    if column.kind != Kind.SETTING:
        return column
    return SETTINGS.get(row["Setting"]) or SETTINGS["Name"]


def parse(raw: Any, column: Column, habits: Habits, measure: Measure = UNSAID) -> Any:
    """The value, None for a blank, or Unreadable. `measure` is the unit that the column's heading gives."""
    if isinstance(raw, str):
        raw = unicodedata.normalize("NFC", _INVISIBLE.sub("", raw))
        raw = (
            raw.replace("\r\n", "\n").replace("\r", "\n").strip() if column.kind == Kind.TEXT else " ".join(raw.split())
        )
        if raw in _ERROR_TEXTS:
            return Unreadable(raw, f"The cell shows the error {raw}.")
    if raw is None or raw == "":
        return None
    if isinstance(raw, Unreadable):
        return raw
    try:
        return _PARSERS[column.kind](_Cell(raw, column, habits, measure))
    except ValueError as error:
        return Unreadable(raw_text(raw), str(error))


def raw_text(raw: Any) -> str:
    match raw:
        case None:
            return ""
        case bool():
            return "yes" if raw else "no"
        case float():
            return f"{raw:.15g}"
        case datetime():
            return raw.isoformat(" ", "seconds" if raw.second else "minutes")
        case time():
            return raw.isoformat("seconds" if raw.second else "minutes")
        case timedelta():
            minutes, seconds = divmod(round(raw.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case Cycle():
            return dates.days_text(raw)
        case Unreadable():
            return raw.text
    return str(raw)


def to_text(value: Any, column: Column, decimal_mark: str = ".") -> str:
    """Text that `parse` reads back as the same value."""
    if isinstance(value, tuple):
        return dates.days_text(value) if column.kind == Kind.DAYS else ", ".join(value)
    return raw_text(value).replace(".", decimal_mark) if isinstance(value, float) else raw_text(value)


@dataclass(slots=True)
class _Cell:
    raw: Any
    column: Column
    habits: Habits
    measure: Measure

    @property
    def text(self) -> str:
        return raw_text(self.raw)


def _text(cell: _Cell) -> str:
    return str(cell.raw).upper() if isinstance(cell.raw, bool) else cell.text


def _name(cell: _Cell) -> str:
    if isinstance(cell.raw, date | time | timedelta):
        raise ValueError(
            f"This should be a name, but Excel has made it a date or time ({cell.text}). "
            "Type it again with an apostrophe in front."
        )
    if cell.column.refers_to == Names.FAMILY_OR_OPERATION and cell.text.casefold().replace(" ", "") in (START, SAME):
        return cell.text.casefold().replace(" ", "")
    return _text(cell)


def _names(cell: _Cell) -> tuple[str, ...] | None:
    if isinstance(cell.raw, float) and not cell.raw.is_integer():
        raise ValueError(f"Excel has made this list the number {cell.text}. Separate the names with ; instead.")
    return tuple(dict.fromkeys(filter(None, map(str.strip, re.split("[,;]", _name(cell)))))) or None


def _in_range(value: float, cell: _Cell) -> float:
    column = cell.column
    if not math.isfinite(value) or abs(value) > LARGEST_NUMBER:
        raise ValueError(f"{cell.text} is too large.")
    if (value < 0 and not column.signed and column.kind != Kind.MOMENT) or (value == 0 and column.positive):
        raise ValueError(f"{column.heading} must be {'above 0' if column.positive else '0 or more'}, not {cell.text}.")
    if column.maximum is not None and value > column.maximum:
        raise ValueError(f"{column.heading} must be at most {column.maximum:g}, not {cell.text}.")
    # Spreadsheets keep 15 digits, so more would not survive a save.
    return value if value.is_integer() else float(f"{value:.15g}")


def _figure(cell: _Cell) -> float | str:
    if isinstance(cell.raw, bool) or not isinstance(cell.raw, int | float | str):
        made = "yes or no" if isinstance(cell.raw, bool) else "a date or time"
        raise ValueError(f"This should be a number, but the cell holds {made} ({cell.text}).")
    return cell.raw


def _number(cell: _Cell) -> float:
    return _in_range(amounts.number(_figure(cell), cell.column, cell.habits, cell.measure), cell)


def _number_or_all(cell: _Cell) -> float | str:
    return ALL if vocabulary.meaning("values", cell.text) == ALL else _number(cell)


def _whole(cell: _Cell) -> int:
    if not (value := _number(cell)).is_integer():
        raise ValueError(f"{cell.column.heading} must be a whole number, not {cell.text}.")
    return int(value)


def _duration(cell: _Cell) -> float:
    raw = cell.raw if isinstance(cell.raw, time | timedelta) else _figure(cell)
    return _in_range(amounts.duration(raw, cell.column, cell.habits, cell.measure), cell)


def _duration_or_no(cell: _Cell) -> float | str:
    says_no = isinstance(cell.raw, bool | str) and cell.raw != "0" and yes_or_no(cell.text) is False
    return NO if says_no else _duration(cell)


def yes_or_no(text: str) -> bool | None:
    word = vocabulary.plain(text)
    return (
        True if word in vocabulary.words("values", "yes") else False if word in vocabulary.words("values", NO) else None
    )


def _yes_no(cell: _Cell) -> bool:
    if (answer := yes_or_no(cell.text)) is None:
        raise ValueError(f"“{cell.text}” is neither yes nor no.")
    return answer


def _choice(cell: _Cell) -> str:
    choices, synonyms = cell.column.choices, (vocabulary.meaning("values", cell.text), unit_named(cell.text))
    for choice in choices:
        if choice in synonyms or squeezed(choice) == squeezed(cell.text):
            return choice
    raise ValueError(f"“{cell.text}” is not one of: {', '.join(choices)}.{did_you_mean(cell.text, choices)}")


def _date(cell: _Cell) -> date | datetime:
    text = "" if isinstance(cell.raw, date) else cell.text
    if _COMPACT_DATE.fullmatch(text):
        return dates.parse_date(f"{text[:4]}-{text[4:6]}-{text[6:]}", None)
    # Excel shows a date as its count of days once the cell has lost its format.
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", text):
        moment = dates.EXCELS_DAY_0 + timedelta(seconds=round(float(text) * DAY))
        return moment if "." in text else moment.date()
    if isinstance(cell.raw, str):
        day_first = cell.measure.day_first
        return dates.parse_date(cell.raw, cell.habits.day_first if day_first is None else day_first)
    if not isinstance(cell.raw, date) or not 1950 <= cell.raw.year <= 2200:
        raise ValueError(f"{cell.text} is not a date, such as 2027-01-31 14:00.")
    if isinstance(cell.raw, datetime):
        # Excel keeps times as fractions of a day, which are seldom exact.
        return (cell.raw + timedelta(milliseconds=500)).replace(microsecond=0)
    return cell.raw


def _day(cell: _Cell) -> date:
    value = _date(cell)
    if isinstance(value, datetime) and value.time() != time():
        raise ValueError(f"{cell.column.heading} takes a date alone, such as {value.date()}.")
    return value.date() if isinstance(value, datetime) else value


def _date_time(cell: _Cell) -> datetime:
    value = _date(cell)
    return value if isinstance(value, datetime) else datetime.combine(value, time())


def _moment(cell: _Cell) -> date | datetime | float:
    if isinstance(cell.raw, date):
        return _date(cell)
    if isinstance(cell.raw, time) or (isinstance(cell.raw, str) and re.fullmatch(r"\d\d?:\d\d(:\d\d)?", cell.raw)):
        raise ValueError(f"{cell.text} has no date. Type both, such as 2027-01-31 14:00.")
    if _COMPACT_DATE.fullmatch(text := cell.text):
        # As minutes or hours, it would be decades.
        if cell.habits.time_unit != "s":
            return _date(cell)
        raise ValueError(f"{text} could be a date or a number. Type a date as {text[:4]}-{text[4:6]}-{text[6:]}.")
    is_number = isinstance(cell.raw, str) and re.fullmatch(r"[+-]?[\d ]*[.,]?\d*(e[+-]?\d+)?", cell.raw)
    return _duration(cell) if is_number or isinstance(cell.raw, int | float | timedelta) else _date(cell)


def _clock(cell: _Cell) -> time:
    raw = cell.raw
    if isinstance(raw, str) and (seconds := raw.startswith("PT") and numbers.parse_seconds(raw, ".")):
        raw = timedelta(seconds=seconds)
    if isinstance(raw, float) and 0 < raw < 1:
        raw = timedelta(days=raw)
    if isinstance(raw, timedelta) and timedelta() <= raw <= timedelta(1):
        raw = datetime.min + raw
    # Excel shows 24:00 as the first day of its calendar.
    if isinstance(raw, date) and raw.year <= 1904:
        raw = raw.time() if isinstance(raw, datetime) else time()
    if isinstance(raw, time):
        return (datetime.combine(date.min, raw) + timedelta(milliseconds=500)).time().replace(microsecond=0)
    return parse_clock(cell.text, cell.habits.decimal_hours)


def _clock_or_date(cell: _Cell) -> time | date | datetime:
    raw = cell.raw
    has_day = raw.year > 1904 if isinstance(raw, date) else bool(_HAS_DAY.search(cell.text))
    return _date(cell) if has_day else _clock(cell)


_PARSERS: dict[Kind, Callable[[_Cell], Any]] = {
    Kind.TEXT: _text,
    Kind.NAME: _name,
    Kind.NAMES: _names,
    Kind.NUMBER: _number,
    Kind.NUMBER_OR_ALL: _number_or_all,
    Kind.WHOLE: _whole,
    Kind.DURATION: _duration,
    Kind.DURATION_OR_NO: _duration_or_no,
    Kind.YES_NO: _yes_no,
    Kind.CHOICE: _choice,
    Kind.DATE: _day,
    Kind.DATE_TIME: _date_time,
    Kind.MOMENT: _moment,
    Kind.CLOCK: _clock,
    Kind.CLOCK_OR_DATE: _clock_or_date,
    Kind.DAYS: lambda cell: dates.parse_days(cell.text),
}
