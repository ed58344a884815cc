"""Puts imported prices or carbon figures among the rows that the Tariff already has."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import datetime

from sfjssp_gui.files.tariff_files.shop_clock import Slot
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.shop.tariff_rows import RATE_HEADINGS, dated_span


def merged(rows: Sequence[Row], heading: str, slots: Sequence[Slot]) -> list[Row]:
    """The slots replace that column's dated values for their time. Everything else stays, each row in its place."""
    first, last = slots[0].start, slots[-1].end
    fresh = {(start, end): value for start, end, value in slots}
    kept: list[Row] = []
    for row in rows:
        span = dated_span(row)
        if span and span in fresh:
            kept.append(row.with_cell(heading, fresh.pop(span)))
        elif span and row[heading] is not None and span[0] < last and span[1] > first:
            kept += _cut_out(row, heading, span, first, last)
        else:
            kept.append(row)
    return kept + [Row({"From": start, "To": end, heading: value}) for (start, end), value in fresh.items()]


def _cut_out(row: Row, heading: str, span: tuple[datetime, datetime], first: datetime, last: datetime) -> Iterator[Row]:
    if any(row[other] is not None for other in RATE_HEADINGS if other != heading):
        yield row.with_cell(heading, None)
    for start, end in ((span[0], first), (last, span[1])):
        if start < end:
            yield Row({"From": start, "To": end, heading: row[heading]})
