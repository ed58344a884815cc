"""A cell's value as the planner reads and types it."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QLocale

from sfjssp_gui.files.cells import Habits, parse, to_text
from sfjssp_gui.shop.schema import Column, Kind
from sfjssp_gui.shop.units import Units


def heading_with_unit(column: Column, units: Units) -> str:
    if column.kind in (Kind.DURATION, Kind.DURATION_OR_NO) or (column.kind == Kind.MOMENT and not units.start):
        return f"{column.heading} ({units.time_unit})"
    rates = {"Price": f"{units.currency}/kWh" if units.currency else "per kWh", "Carbon": "g/kWh"}
    unit = units.power_unit if column.is_power else rates.get(column.heading)
    return f"{column.heading} ({unit})" if unit else column.heading


def shown(value: Any, column: Column) -> str:
    return to_text(value, column, QLocale().decimalPoint())


def typed(text: str, column: Column, units: Units, pasted: Habits | None = None) -> Any:
    """Numbers follow the computer's decimal mark, unless the pasted block shows another."""
    mark = pasted.decimal_mark if pasted and pasted.decimal_mark else QLocale().decimalPoint()
    return parse(text, column, Habits(units.time_unit, mark, pasted.day_first if pasted else None, units.power_unit))
