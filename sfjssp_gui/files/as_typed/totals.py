"""Rows that are no data: totals, days off, and the headings and footers of a printed report."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator, Sequence
from datetime import time
from functools import lru_cache
from typing import NamedTuple

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed.layout import WORDY_KINDS, Layout
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.shop.tables import Row, Unreadable

TOTAL, DOUBTFUL_TOTAL, DAY_OFF = "total", "doubtful total", "day off"
HEADINGS, FOOTER = "headings", "footer"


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
        elif "Stations" in layout.positions and _is_total(name) and not (is_whole and row["Stations"]):
            since = index + 1
            yield Aside(row.line, TOTAL)
        elif not is_whole and _is_a_day_off(row, rows):
            yield Aside(row.line, DAY_OFF)
        elif not is_whole and index and (kind := _incomplete(row, raws, layout, rows[:index], since)):
            since = index + 1
            yield Aside(row.line, kind)
        elif index and row.cells.keys() == {table.owner} and len(str(name).split()) > 2:
            yield Aside(row.line, FOOTER)


def _is_a_day_off(row: Row, rows: Sequence[Row]) -> bool:
    """Such as "Sunday, closed", beside the same people's working days."""
    said = [vocabulary.plain(raw_text(row[heading])) for heading in ("From", "To") if row[heading] is not None]
    if not (said and row["Days"] and vocabulary.words("words", "closed").issuperset(said)):
        return False
    return any(other["Who"] == row["Who"] and isinstance(other["From"], time) for other in rows)


def _incomplete(row: Row, raws: Sequence[object], layout: Layout, above: Sequence[Row], since: int) -> str | None:
    stations = row["Stations"]
    # Under Stations, a total row may count the rows.
    if stations and not (
        isinstance(stations, tuple) and (stations[0].isdecimal() or _begins_or_ends_as_total(stations[0]))
    ):
        return None
    if not layout.into.keys or isinstance(row["Step"], float):
        return None
    if any(isinstance(raw, str) and _begins_or_ends_as_total(raw) for raw in raws):
        return TOTAL
    texts = [heading for heading in row.cells if layout.table.column(heading).kind in WORDY_KINDS or heading == "Step"]
    figures = Row({heading: value for heading, value in row.cells.items() if heading not in texts})
    whole = [each for each in above if each[layout.into.keys[-1]] is not None]
    if figures.cells and not texts[1:] and any(_is_sum(figures, part) for part in (above[since:], whole)):
        return DOUBTFUL_TOTAL if texts else TOTAL
    return DOUBTFUL_TOTAL if "Stations" in layout.positions and not texts else None


def _is_sum(row: Row, rows: Sequence[Row]) -> bool:
    sums = {h: sum(each[h] for each in rows if isinstance(each[h], float)) for h in row.cells}
    return bool(rows[1:]) and all(isinstance(row[h], float) and math.isclose(row[h], sums[h]) for h in row.cells)
