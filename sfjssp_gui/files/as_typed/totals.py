"""Rows that are no data: totals, and the headings that a printed report repeats on each page."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed.layout import WORDY_KINDS, Layout
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.shop.tables import Row, Unreadable

TOTAL, DOUBTFUL_TOTAL, HEADINGS = "total", "doubtful total", "headings"


class Aside(NamedTuple):
    line: int
    kind: str


@lru_cache(maxsize=1024)
def _begins_or_ends_as_total(text: str) -> bool:
    words = vocabulary.tokens(text.rstrip(": "))
    return any(vocabulary.meaning("words", "".join(part)) == TOTAL for part in (words[:1], words[:2], words[-1:]))


def _is_total(text: object) -> bool:
    return isinstance(text, str) and text[:1].isalpha() and vocabulary.meaning("words", text) == TOTAL


def rows_aside(grid: Grid, layout: Layout, rows: Sequence[Row], referred_to: Container[str]) -> Iterator[Aside]:
    """`referred_to` has the names that other sheets use, since a customer may be called Total."""
    table, since = layout.into, 0
    required = [column.heading for column in table.columns if column.required]
    names_itself = table.columns[0].defines is not None and not table.owner
    for index, row in enumerate(rows):
        assert row.line
        is_whole = all(row[heading] is not None and type(row[heading]) is not Unreadable for heading in required)
        raws, name = grid.rows[row.line - 1], row[table.columns[0].heading]
        if layout.heading_row >= 0 and raws == grid.rows[layout.heading_row]:
            yield Aside(row.line, HEADINGS)
        elif names_itself and index and _is_total(name) and name not in referred_to:
            yield Aside(row.line, TOTAL)
        elif not is_whole and index and (kind := _incomplete(row, raws, layout, rows[:index], since)):
            since = index + 1
            yield Aside(row.line, kind)


def _incomplete(row: Row, raws: Sequence[object], layout: Layout, above: Sequence[Row], since: int) -> str | None:
    stations = row["Stations"]
    if stations and not (isinstance(stations, tuple) and _begins_or_ends_as_total(stations[0])):
        return None
    if not layout.into.keys or isinstance(row["Step"], float):
        return None
    if any(isinstance(raw, str) and _begins_or_ends_as_total(raw) for raw in raws):
        return TOTAL
    if any(layout.table.column(heading).kind in WORDY_KINDS or heading == "Step" for heading in row.cells):
        return None
    whole = [each for each in above if each[layout.into.keys[-1]] is not None]
    if any(_is_sum(row, part) for part in (above[since:], whole)):
        return TOTAL
    return DOUBTFUL_TOTAL if "Stations" in layout.positions else None


def _is_sum(row: Row, rows: Sequence[Row]) -> bool:
    sums = {h: sum(each[h] for each in rows if isinstance(each[h], float)) for h in row.cells}
    return bool(rows[1:]) and all(isinstance(row[h], float) and math.isclose(row[h], sums[h]) for h in row.cells)
