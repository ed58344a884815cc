"""Finds the times and the series of values in a file of prices or carbon figures."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from sfjssp_gui.files import dates, numbers
from sfjssp_gui.files.as_typed.finding import HEADING_SEARCH_ROWS
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, address, is_blank
from sfjssp_gui.files.rate_units import RateUnit, unit_in
from sfjssp_gui.files.tariff_files.moments import Stamp, moment_in, time_columns
from sfjssp_gui.shop.problems import ShopError

_MISSING = {"", "-", "–", "—", "n/e", "n/a", "na", "nan", "null", "none"}
_RATE_WORDS = re.compile(r"pri[cjsx]|preis|preci|rate|value|cost|carbon|co[2₂]|intensity|actual|forecast", re.I)
_NOISE = re.compile(r"\s*\[.*\].*")
_SAMPLE = 400


class Series(NamedTuple):
    """One column, in all rows or in those of one area."""

    name: str
    column: int
    rows: Sequence[int]


class Reading(NamedTuple):
    stamp: Stamp
    value: float | None
    place: str


class PriceTable:
    """`notes` are the titles above the headings. Raises ShopError for a grid that has no such table."""

    def __init__(self, grid: Grid) -> None:
        self._sheet, top = grid.name, first_timed_row(grid)
        if top is None:
            raise ShopError(f"{grid.name}: No column holds dates with times, so it cannot be read as a price file.")
        filled = {line: row for line, row in enumerate(grid.rows[top:], top) if not all(map(is_blank, row))}
        width = max(map(len, filled.values()))
        self._lines, self._rows = list(filled), [[*row, *[""] * (width - len(row))] for row in filled.values()]
        above = [[raw_text(grid.cell(line, at)).strip() for at in range(width)] for line in range(top)]
        # A title fills only the first cell. Units may have a row of their own.
        self.notes = [row[0] for row in above if not any(row[1:])]
        heading_rows = [row for row in above if any(row[1:])][-2:]
        self.headings = [" ".join(filter(None, (row[at] for row in heading_rows))) for at in range(width)]
        self.times = time_columns(self.headings, self._rows)
        # Totals and credits may follow the table.
        while len(self._rows) > 1 and _is_words(self._rows[-1][self.times.start]):
            del self._rows[-1], self._lines[-1]
        self._sample = self._rows[:: 1 + len(self._rows) // _SAMPLE]

    @cached_property
    def series(self) -> dict[str, Series]:
        """By name. Empty ones are left out."""
        columns, areas = self._value_columns(), defaultdict[str, list[int]](list)
        parting = self._parting_columns(columns)
        for index, row in enumerate(self._rows):
            areas[", ".join(raw_text(row[at]).strip() for at in parting)].append(index)
        short = [_NOISE.sub("", self.headings[at]) or f"column {address(0, at)[:-1]}" for at in columns]
        names = (
            short
            if len(set(short)) == len(short)
            else [f"{address(0, at)[:-1]}: {self.headings[at]}" for at in columns]
        )
        found = (
            Series(", ".join(filter(None, (area, name * (len(columns) > 1 or not area)))), at, rows)
            for area, rows in areas.items()
            for at, name in zip(columns, names, strict=True)
            if any(not _is_missing(self._rows[index][at]) for index in rows)
        )
        return {series.name: series for series in found}

    def texts_on(self, series: Series) -> list[str]:
        """What describes it, the nearest first: its name and heading, cells that never change, and titles."""
        rows = [self._rows[index] for index in series.rows[:: 1 + len(series.rows) // _SAMPLE]]
        steady = [raw for raw, *rest in zip(*rows, strict=True) if isinstance(raw, str) and set(rest) <= {raw}]
        blank = [heading for at, heading in enumerate(self.headings) if all(is_blank(row[at]) for row in rows)]
        return [series.name, self.headings[series.column], *steady, *self.notes, *(h for h in blank if "|" in h)]

    def readings(self, series: Series, day_first: bool) -> list[Reading]:
        """In the file's order."""
        found = []
        for index in series.rows:
            row, line, at = self._rows[index], self._lines[index], self.times.start
            try:
                stamp, at = self.times.stamp(row, day_first), series.column
                found.append(Reading(stamp, self._value(row[at]), f"{self._sheet}, line {line + 1}"))
            except ValueError as error:
                raise ShopError(f"{self._sheet}!{address(line, at)}: {error}") from None
        return found

    @cached_property
    def is_day_first(self) -> bool | None:
        """Where no date tells, the reading that keeps the rows closest together. None if that leaves it open."""
        told = dates.is_day_first({text[:10] for row in self._rows for text in self.times.texts(row)})
        if told is not None:
            return told
        try:
            day_first, month_first = (
                [moment for row in self._sample for moment in self.times.stamp(row, order) if moment]
                for order in (True, False)
            )
            spans = [max(moments) - min(moments) for moments in (day_first, month_first)]
        except (ValueError, TypeError):
            # Reading the rows names the fault.
            return True
        return day_first == month_first or (None if spans[0] == spans[1] else spans[0] < spans[1])

    @cached_property
    def _decimal_mark(self) -> str | None:
        texts = {raw for row in self._sample for raw in row if isinstance(raw, str)}
        # Where all have three decimals, they are not all thousands.
        return numbers.decimal_mark(texts) or ("," if any(re.fullmatch(r"-?\d+,\d+", t) for t in texts) else ".")

    def _value(self, raw: Any) -> float | None:
        if _is_missing(raw):
            return None
        return raw if type(raw) is float else numbers.parse_number(" ".join(raw_text(raw).split()), self._decimal_mark)

    def _is_numeric(self, column: int) -> bool:
        filled = [row[column] for row in self._sample if not _is_missing(row[column])]
        filled = filled or [row[column] for row in self._rows if not _is_missing(row[column])][:_SAMPLE]
        count = 0
        for raw in filled:
            with suppress(ValueError):
                count += self._value(raw) is not None
        return count > len(filled) / 2

    def _value_columns(self) -> list[int]:
        """Those with a unit of price or carbon; or else with such a name; or else all that hold numbers."""
        numeric = [at for at in range(len(self.headings)) if at not in self.times[:3] and self._is_numeric(at)]
        with_unit = [at for at in numeric if stated_unit([self.headings[at]])]
        return with_unit or [at for at in numeric if _RATE_WORDS.search(self.headings[at])] or numeric

    def _parting_columns(self, value_columns: Sequence[int]) -> list[int]:
        """Those that tell apart the rows of one time, such as the area."""
        parting, own_times = list[int](), [at for at in self.times[:2] if at is not None]
        others = [at for at in range(len(self.headings)) if at not in (*value_columns, *self.times[:3])]

        def distinct(*more: int) -> int:
            return len({tuple(row[at] for at in (*own_times, *parting, *more)) for row in self._rows})

        # An hour that is doubled in autumn is no second area.
        while others and len(self._rows) - (count := distinct()) > len(self._rows) / 5:
            few = [at for at in others if len({row[at] for row in self._rows}) <= 2 * len(self._rows) / count + 50]
            best = max(few, key=lambda at: (distinct(at), len(raw_text(self._rows[0][at]))), default=None)
            if best is None or distinct(best) == count:
                break
            parting.append(best)
            others.remove(best)
        return sorted(parting)


def first_timed_row(grid: Grid) -> int | None:
    """The first with a moment and something else, so not a title that is a date."""
    for line, row in enumerate(grid.rows[:HEADING_SEARCH_ROWS]):
        headings = (raw_text(grid.cell(line - 1, at)) if line else "" for at in range(len(row)))
        timed = [at for at, (raw, heading) in enumerate(zip(row, headings, strict=True)) if moment_in(raw, heading)]
        if timed and sum(not is_blank(raw) for raw in row) > 1:
            return line
    return None


def stated_unit(texts: Sequence[str]) -> RateUnit | None:
    return next(filter(None, map(unit_in, texts)), None)


def _is_words(raw: Any) -> bool:
    return is_blank(raw) or (isinstance(raw, str) and not raw.strip()[0].isdigit() and not moment_in(raw))


def _is_missing(raw: Any) -> bool:
    return raw is None or (isinstance(raw, str) and raw.strip().casefold() in _MISSING)
