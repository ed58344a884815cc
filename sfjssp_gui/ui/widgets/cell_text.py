"""A cell's value as the planner reads and types it."""

from __future__ import annotations

from collections.abc import Collection
from datetime import date
from typing import Any

from PySide6.QtCore import QLocale

from sfjssp_gui.files.as_typed.layout import WORDY_KINDS
from sfjssp_gui.files.cells import Habits, parse, to_text
from sfjssp_gui.files.numbers import decimal_mark
from sfjssp_gui.shop.schema import Column, Kind
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.widgets.local_dates import computer_order, in_words

_DAY_KINDS = (Kind.DATE, Kind.DATE_TIME, Kind.MOMENT)
DATE_KINDS = (*_DAY_KINDS, Kind.CLOCK_OR_DATE)
# Texts that are typed or pasted at once, each with its column.
Entries = Collection[tuple[str, Column]]


def heading_with_unit(column: Column, units: Units) -> str:
    if column.kind in (Kind.DURATION, Kind.DURATION_OR_NO) or (column.kind == Kind.MOMENT and not units.start):
        return f"{column.heading} ({units.time_unit})"
    rates = {"Price": f"{units.currency}/kWh" if units.currency else "per kWh", "Carbon": "g/kWh"}
    unit = units.power_unit if column.is_power else rates.get(column.heading)
    return f"{column.heading} ({unit})" if unit else column.heading


def shown(value: Any, column: Column) -> str:
    return computer_order().text(value) if isinstance(value, date) else to_text(value, column, QLocale().decimalPoint())


def moment_note(value: Any, column: Column, units: Units) -> str:
    """Spells out a date, or a time that counts from Start."""
    if column.kind == Kind.MOMENT and isinstance(value, float) and units.start and not units.is_too_long(abs(value)):
        return f" This is {shown(value, column)} {units.time_unit} after Start: {units.moment_text(value)}."
    return f" This is {in_words(value)}." if isinstance(value, date) else ""


def _with_year(text: str, column: Column, units: Units) -> str:
    if column.kind not in _DAY_KINDS or (column.kind == Kind.MOMENT and not units.start):
        return text
    today = units.start.date() if units.start and column.kind != Kind.DATE_TIME else date.today()
    return computer_order().with_year(text, today, QLocale().decimalPoint())


def dates_among(entries: Entries, units: Units) -> list[str]:
    return [_with_year(text, column, units) for text, column in dict.fromkeys(entries) if column.kind in DATE_KINDS]


def habits_of(entries: Entries, units: Units) -> Habits:
    """Numbers and dates are as the computer writes them, unless what is entered at once shows otherwise."""
    mark = decimal_mark({text for text, column in entries if column.kind not in (*WORDY_KINDS, *DATE_KINDS)})
    day_first = computer_order().reading_of(dates_among(entries, units))
    return Habits(units.time_unit, mark or QLocale().decimalPoint(), day_first, units.power_unit)


def typed(text: str, column: Column, units: Units, habits: Habits | None = None) -> Any:
    """`habits` are those of the block that the text came in."""
    if column.kind in DATE_KINDS and computer_order().could_begin_with_year(text):
        return Unreadable(text.strip(), f"“{text}” needs its year in full, such as 2027-01-31.")
    return parse(_with_year(text, column, units), column, habits or habits_of([(text, column)], units))
