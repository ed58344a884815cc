"""A cell's figure in the shop's units, from the unit that the cell or its heading names."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

from sfjssp_gui.files.habits import Habits
from sfjssp_gui.files.measures import DAY, MINUTES_AND_SECONDS, SECONDS_IN, UNSAID, Measure, measure_of, unit_named
from sfjssp_gui.files.numbers import number_and_unit, parse_number, parse_seconds
from sfjssp_gui.files.vocabulary import plain, tokens, words
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Column, Kind
from sfjssp_gui.shop.units import KILOWATTS, SECONDS

_WITH_COLON = re.compile(r"(\d+):([0-5]\d(?:\.\d+)?)(?::([0-5]\d(?:\.\d+)?))?\s*([^\W\d]*)\.?")
_WITH_PRIMES = re.compile(r"(\d+)['′’]\s?([0-5]\d)(?:[\"″”]|'')?")
_NAMED_STEP = re.compile(r"([^\W\d]+)[ .-]*(\d+)")
_PER_PIECE = (schema.OPERATIONS.column("Time"), schema.TIMES.column("Time"))
# These pass at night too.
_ON_THE_CLOCK = ("Wait", "Part time")


def is_per_piece(column: Column) -> bool:
    return column in _PER_PIECE


def own_measure(raw: object) -> Measure:
    """That of a time such as "20 min/lot" or "120 per hour"."""
    unit = number_and_unit(raw.strip())[1] if isinstance(raw, str) else ""
    if not unit or unit[0].isdigit() or not (measure := measure_of(unit)):
        return UNSAID
    return measure if measure.time or (measure.has_basis and unit_named(tokens(unit)[0]) == "per") else UNSAID


def power_factor(unit: str, shops: str | None) -> float:
    if shops and unit.casefold() == shops.casefold():
        return 1.0
    if unit in KILOWATTS and shops and shops in KILOWATTS:
        return KILOWATTS[unit] / KILOWATTS[shops]
    raise ValueError(f"The unit “{unit}” cannot be converted. Use the units of the Shop sheet.")


def number(raw: float | str, column: Column, habits: Habits, measure: Measure) -> float:
    power = measure.power
    if isinstance(raw, str):
        if column.heading == "Step" and (named := _NAMED_STEP.fullmatch(raw)):
            raw = named[2] if plain(named[1]) in words("headings", "Step") else raw
        figure, unit = number_and_unit(raw)
        if unit and column.is_power:
            raw, power = figure, (measure_of(unit) or UNSAID).power or unit
        elif unit and unit_named(unit) == "piece":
            raw, measure = figure, UNSAID
        raw = parse_number(raw, habits.decimal_mark)
    return raw * measure.factor * (power_factor(power, habits.power_unit) if power else 1.0)


def duration(raw: float | str | time | timedelta, column: Column, habits: Habits, measure: Measure) -> float:
    """In the shop's unit and, where the column is so, for one piece."""
    if isinstance(raw, float) and measure is UNSAID:
        return raw
    if isinstance(raw, str) and (own := own_measure(raw)) is not UNSAID:
        if (own.pieces and not is_per_piece(column)) or (own.is_for_lot > measure.is_for_lot and is_per_piece(column)):
            whole = "For a time for the whole lot, set Batch to all." if own.is_for_lot else "It is not for each piece."
            raise ValueError(f"“{raw}” does not fit {column.heading}. {whole}")
        raw, measure = number_and_unit(raw)[0], own.over(measure)
    seconds = _seconds(raw, column, habits, measure)
    if seconds is None:
        assert isinstance(raw, int | float | str)
        amount = parse_number(raw, habits.decimal_mark) if isinstance(raw, str) else float(raw)
        return _converted(amount, column, habits, measure)
    return seconds / SECONDS[habits.time_unit] / (measure.pieces or 1 if not measure.is_rate else 1)


def _converted(amount: float, column: Column, habits: Habits, measure: Measure) -> float:
    if measure.pattern and not measure.time and amount:
        raise ValueError(
            f"The heading says {measure.pattern}, but this is the number {amount:g}. Type it with a colon."
        )
    if measure.is_rate and not (measure.time and amount):
        raise ValueError("A rate must be above 0, and needs a unit, as in the heading “Pieces per hour”.")
    unit = SECONDS_IN[measure.time or habits.time_unit]
    if unit >= DAY:
        _check_days(column, habits)
    scale = unit / SECONDS[habits.time_unit] / (measure.pieces or 1)
    return scale / amount if measure.is_rate else amount * scale


def _check_days(column: Column, habits: Habits) -> None:
    if not (habits.works_all_day or column.kind == Kind.MOMENT or column.heading in _ON_THE_CLOCK):
        raise ValueError(
            "A day could be 24 hours or one day's shifts. Give the hours of work or, if the parts only lie, use Wait."
        )


def _seconds(raw: object, column: Column, habits: Habits, measure: Measure) -> float | None:
    """None for a bare number."""
    if isinstance(raw, time | timedelta):
        seconds = seconds_of(raw)
        return seconds / 60 if measure.pattern == MINUTES_AND_SECONDS and _became_hours(seconds, habits) else seconds
    if not isinstance(raw, str):
        return None
    if found := _WITH_PRIMES.fullmatch(raw):
        return 60.0 * int(found[1]) + int(found[2])
    if found := _WITH_COLON.fullmatch(raw):
        return _with_colon(found, measure)
    if any((SECONDS_IN.get(unit_named(word) or "") or 0) >= DAY for word in tokens(raw)):
        _check_days(column, habits)
    return parse_seconds(raw, habits.decimal_mark)


def seconds_of(length: time | timedelta) -> float:
    return (datetime.combine(date.min, length) - datetime.min if isinstance(length, time) else length).total_seconds()


def became_hours(seconds: float) -> bool | None:
    """For a time cell under mm:ss. Excel stores 01:30 as 1:30:00, but 00:45 just as it does 45 minutes."""
    return False if round(seconds) % 60 or not seconds else True if seconds >= 3600 else None


def _became_hours(seconds: float, habits: Habits) -> bool:
    for answer in (became_hours(seconds), habits.minutes_became_hours):
        if answer is not None:
            return answer
    raise ValueError(f"This could be {seconds / 60:.0f} s or {seconds / 60:.0f} min. Type it with its unit.")


def _with_colon(found: re.Match[str], measure: Measure) -> float | None:
    first, second, own = int(found[1]), float(found[2]), unit_named(found[4])
    if found[4] and own not in ("h", "min"):
        return None
    if found[3]:
        return first * 3600 + second * 60 + float(found[3])
    if own == "min" or (not own and measure.pattern == MINUTES_AND_SECONDS):
        return first * 60 + second
    if not own and not measure.pattern and measure.time in ("s", "min"):
        raise ValueError(
            f"{found[0]} could be hours and minutes, or minutes and seconds. Put (hh:mm) or (mm:ss) in the heading."
        )
    return first * 3600 + second * 60


def figure_for(value: float, habits: Habits, measure: Measure) -> float | str:
    """What to write under a heading with this unit, for a value in the shop's."""
    if measure.power:
        return value / power_factor(measure.power, habits.power_unit)
    seconds = value * SECONDS[habits.time_unit] * (measure.pieces or 1)
    if measure.pattern and not measure.time:
        larger, smaller = divmod(round(seconds / (1 if measure.pattern == MINUTES_AND_SECONDS else 60)), 60)
        return f"{larger:02}:{smaller:02}"
    if measure.time is None:
        return value * (measure.pieces or 1) / measure.factor
    amount = seconds / SECONDS_IN[measure.time]
    return 1 / amount if measure.is_rate and amount else amount
