"""The shop's units and clock: numbers in, a planner's words out."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

SECONDS = {"s": 1, "min": 60, "h": 3600}
KILOWATTS = {"W": 1e-3, "w": 1e-3, "kW": 1.0, "kw": 1.0, "KW": 1.0, "MW": 1e3}
DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_ROUND_SECONDS = (60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
_MOST_YEARS = 200
TOO_LONG = f"is over {_MOST_YEARS} years, which is too long for a plan with dates."


def number_text(value: float, decimals: int = 2) -> str:
    """Rounded, without trailing zeros."""
    text = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def round_step(least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** math.floor(math.log10(max(least, 1e-9)))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def day_text(day: date) -> str:
    return f"{DAY_NAMES[day.weekday()]} {day.day} {MONTH_NAMES[day.month - 1]}"


@dataclass(frozen=True)
class Units:
    time_unit: str = "min"
    power_unit: str = "kW"
    start: datetime | None = None
    currency: str = ""

    @property
    def seconds(self) -> int:
        """The length of one time unit."""
        return SECONDS[self.time_unit]

    @property
    def day(self) -> float:
        return 86_400 / self.seconds

    @property
    def quarter(self) -> float:
        return 900 / self.seconds

    @property
    def first_quarter(self) -> float:
        """When the clock's quarter hour that holds time 0 began: 0, or before."""
        return -(self.start.minute % 15 * 60 + self.start.second) / self.seconds if self.start else 0.0

    def is_too_long(self, length: float) -> bool:
        return self.start is not None and length > _MOST_YEARS * 365 * self.day

    def round_length(self, least: float) -> float:
        """The next length that suits the ticks of an axis: on a clock, 15 min or 6 h rather than 20 or 500."""
        if self.start is None:
            return round_step(least)
        seconds = next((seconds for seconds in _ROUND_SECONDS if seconds >= least * self.seconds), 0)
        return seconds / self.seconds or round_step(least / self.day) * self.day

    def to_time(self, moment: datetime | date | float, *, end_of_day: bool = False) -> float:
        """Time units after Start. A date alone means its day's start, or its end."""
        if not isinstance(moment, date):
            return float(moment)
        if self.start is None:
            raise ValueError("A date needs the Start setting.")
        if not isinstance(moment, datetime):
            moment = datetime.combine(moment, time())
            return self.to_time(moment) + self.day * end_of_day
        return (moment - self.start).total_seconds() / self.seconds

    def to_datetime(self, at: float) -> datetime:
        """To the nearest second."""
        if self.start is None:
            raise ValueError("A date needs the Start setting.")
        return self.start + timedelta(seconds=round(at * self.seconds))

    def taken_from(self, other: Units, at: float) -> float:
        """The same moment in these units, after Start or the time unit has been changed."""
        shift = (other.start - self.start).total_seconds() if self.start and other.start else 0.0
        return at if (shift, other.seconds) == (0, self.seconds) else (at * other.seconds + shift) / self.seconds

    def to_minute(self, at: float) -> datetime:
        return (self.to_datetime(at) + timedelta(seconds=30)).replace(second=0)

    def day_ending_at(self, at: float) -> date | None:
        """None unless it is midnight."""
        moment = self.to_minute(at) if self.start else None
        return moment.date() - timedelta(1) if moment and moment.time() == time() else None

    def due_text(self, at: float) -> str:
        """A job that is due on Tuesday has until 24:00; "Wed 00:00" would read as a day more."""
        return f"{day_text(day)} 24:00" if (day := self.day_ending_at(at)) else self.moment_text(at)

    def moment_text(self, at: float, *, with_day: bool = True) -> str:
        """ "Tue 12 Jan 13:40", or "460 min" in a shop with no Start."""
        if self.start is None:
            return self.duration_text(at)
        moment = self.to_minute(at)
        return f"{day_text(moment)} {moment:%H:%M}" if with_day else f"{moment:%H:%M}"

    def duration_text(self, length: float) -> str:
        """ "6 h 10", or "370 min" in a shop with no Start."""
        if self.start is None:
            return f"{number_text(length, 2 if self.time_unit == 'h' else 1)} {self.time_unit}"
        sign, seconds = "−" if length < 0 else "", abs(length) * self.seconds
        if 0 < seconds < 59.5:
            return f"{sign}{seconds:.0f} s"
        hours, minutes = divmod(int(seconds / 60 + 0.5), 60)
        return f"{sign}{hours} h {minutes:02}" if hours else f"{sign}{minutes} min"

    @property
    def energy_unit(self) -> str:
        return "kWh" if self.power_unit in KILOWATTS else f"{self.power_unit}·{self.time_unit}"

    @property
    def energy_scale(self) -> float:
        """Turns power unit × time unit into `energy_unit`."""
        return KILOWATTS[self.power_unit] * self.seconds / 3600 if self.power_unit in KILOWATTS else 1.0

    def energy_text(self, energy: float) -> str:
        return f"{_rounded(energy * self.energy_scale)} {self.energy_unit}"

    def power_text(self, power: float) -> str:
        return f"{_rounded(power)} {self.power_unit}"

    def carbon_text(self, kilograms: float) -> str:
        return f"{_rounded(kilograms)} kg CO₂"

    def money_text(self, amount: float) -> str:
        """With cents only below 100."""
        number = f"{round(amount, 2) + 0.0:.{0 if abs(amount) >= 99.995 else 2}f}".replace("-", "−")
        return f"{number} {self.currency}".rstrip()


def _rounded(value: float) -> str:
    return number_text(value, 1 if abs(value) >= 10 else 2 if abs(value) >= 1 else 3)
