"""What is known of how a text was written, beside the text itself."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from sfjssp_gui.files import dates, numbers


@dataclass(frozen=True)
class Habits:
    """None where it cannot be told."""

    time_unit: str = "min"
    decimal_mark: str | None = None
    day_first: bool | None = None
    power_unit: str | None = None
    # Whether 7.25 is a quarter past seven.
    decimal_hours: bool | None = None
    # Whether Excel has taken the 01:30 typed under mm:ss for an hour and a half.
    minutes_became_hours: bool | None = None
    # Only then is a day of work 24 hours.
    works_all_day: bool = False

    @staticmethod
    def seen_in(texts: Iterable[str], time_unit: str = "min") -> Habits:
        distinct = set(texts)
        return Habits(time_unit, numbers.decimal_mark(distinct), dates.is_day_first(distinct))
