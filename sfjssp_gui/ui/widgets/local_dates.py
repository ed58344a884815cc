"""Dates in the order in which this computer writes them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache

from PySide6.QtCore import QLocale

from sfjssp_gui.files.dates import is_day_first, parse_date
from sfjssp_gui.shop.units import day_text

# A date typed without its year is the next such day, unless one has passed this lately.
_LATELY = timedelta(days=92)
_YEAR_LAST = re.compile(r"\b(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d\d|\d{4})\b")
_YEARLESS = re.compile(
    r"(?P<day>\d\d?(?P<mark>[-/.])\d\d?|\d\d?\w{0,2}[-. ]+[^\W\d]{3,}|[^\W\d]{3,}[-. ]+\d\d?[a-z]{0,2})"
    r"(?P<dot>\.?)(?P<clock>,? \d\d?(?::\d\d|\s?[ap]m).*)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class DateOrder:
    """`day_first` is None where the year comes first. `mark` stands between the numbers."""

    day_first: bool | None
    mark: str = "-"

    @property
    def pattern(self) -> str:
        """As Qt writes it. The year is always whole."""
        parts = {True: ("dd", "MM", "yyyy"), False: ("MM", "dd", "yyyy"), None: ("yyyy", "MM", "dd")}
        return self.mark.join(parts[self.day_first])

    def text(self, value: date) -> str:
        day = self.pattern.replace("dd", f"{value:%d}").replace("MM", f"{value:%m}").replace("yyyy", str(value.year))
        if not isinstance(value, datetime):
            return day
        return f"{day} {value.time().isoformat('seconds' if value.second else 'minutes')}"

    def reading_of(self, texts: Iterable[str]) -> bool | None:
        """Whether the day comes first in these: as those that can be read in only one way show, or else as here."""
        found = [match for text in texts if (match := _YEAR_LAST.search(text))]
        if shown := {is_day_first([match[0]]) for match in found} - {None}:
            return shown.pop() if len(shown) == 1 else None
        # Nobody who puts the month first writes full stops.
        orders = {True if match[2] == "." else self.day_first for match in found} or {self.day_first}
        return orders.pop() if len(orders) == 1 else None

    def could_begin_with_year(self, text: str) -> bool:
        """As 27/01/31 could, where the year comes first."""
        return self.day_first is None and (found := _YEAR_LAST.search(text)) is not None and len(found[4]) == 2

    def with_year(self, text: str, today: date, decimal_mark: str) -> str:
        """Makes a date of 31/1 or 31 Jan, as a spreadsheet does. Any other text stays as it is."""
        found = _YEARLESS.fullmatch(text.strip())
        # 31.1 is a number, unless this computer would write that as 31,1 and its dates with full stops.
        if not found or (found["mark"] == "." and not found["dot"] and (self.mark, decimal_mark) != (".", ",")):
            return text
        for year in range(today.year - 1, today.year + 2):
            whole = f"{found['day']}{found['mark'] or ' '}{year}"
            if self.day_first is None and found["mark"]:
                whole = f"{year}{found['mark']}{found['day']}"
            try:
                if parse_date(whole, self.reading_of([whole])) >= today - _LATELY:
                    return whole + (found["clock"] or "")
            except ValueError:
                continue
        return text


def computer_order() -> DateOrder:
    return _order_in(QLocale().dateFormat(QLocale.FormatType.ShortFormat))


@cache
def _order_in(pattern: str) -> DateOrder:
    pattern = re.sub(r"'[^']*'|d{3,}", "", pattern)
    letters, mark = re.findall("[dMy]", pattern), re.search(r"[-/.]", pattern)
    if not letters or letters[0] == "y" or not mark:
        return DateOrder(None)
    return DateOrder(letters[0] == "d", mark[0])


def in_words(value: date) -> str:
    """Such as "Thu 4 Mar 2027", which nobody can take for another day."""
    return f"{day_text(value)} {value.year}"


def in_doubt(texts: Iterable[str]) -> str | None:
    """The first that could be either of two days, unless another shows that they are in the computer's order."""
    found = [match for text in texts if (match := _YEAR_LAST.search(text))]
    if (shown := is_day_first(match[0] for match in found)) is not None and shown == computer_order().day_first:
        return None
    return next(
        (match[0] for match in found if int(match[1]) != int(match[3]) and is_day_first([match[0]]) is None), None
    )
