"""The tariff, from the rows of the Tariff sheet and the settings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from statistics import fmean

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.tariff import Period, Rates, Tariff
from sfjssp_gui.shop.units import Units

RATE_HEADINGS = ("Price", "Carbon")
_EVERY_DAY = tuple(range(7))


def tariff_of(shop: Shop, units: Units) -> Tariff:
    price, carbon = (_rates(shop.rows(schema.TARIFF), heading, units) for heading in RATE_HEADINGS)
    return Tariff(price, carbon, shop.setting("Peak limit"), shop.setting("Peak charge"))


def setting_row(shop: Shop, name: str) -> int | None:
    """Where on the Shop sheet the setting is given a value, readable or not."""
    rows = enumerate(shop.rows(schema.SHOP))
    return next((index for index, row in rows if row["Setting"] == name and row["Value"] is not None), None)


def is_flat(row: Row) -> bool:
    return row["From"] is None and row["Days"] is None


def dated_span(row: Row) -> tuple[datetime, datetime] | None:
    """None unless From and To are dates. Dates alone are whole days."""
    since, until = row.cells.get("From"), row.cells.get("To")
    if not (isinstance(since, date) and isinstance(until, date)):
        return None
    return (
        since if isinstance(since, datetime) else datetime.combine(since, time()),
        until if isinstance(until, datetime) else datetime.combine(until + timedelta(1), time()),
    )


def weekly_spans(row: Row, units: Units) -> Iterator[tuple[float, float]]:
    """Within the week from Start. Days alone are whole days."""
    assert units.start is not None, "validation refuses a weekly row without Start"
    since, until = row.get("From", time()), row.get("To", time())
    for day in (units.start.date() + timedelta(offset) for offset in range(-1, 8)):
        if day.weekday() in row.get("Days", _EVERY_DAY):
            start = max(0.0, units.to_time(datetime.combine(day, since)))
            end = min(7 * units.day, units.to_time(datetime.combine(day + timedelta(until <= since), until)))
            if start < end:
                yield start, end


def _rates(rows: Sequence[Row], heading: str, units: Units) -> Rates | None:
    values, dated, weekly, flat = [], list[Period](), list[Period](), None
    for row in (row for row in rows if heading in row.cells):
        values.append(value := row.cells[heading])
        if span := dated_span(row):
            dated.append(Period(units.to_time(span[0]), units.to_time(span[1]), value))
        elif is_flat(row):
            flat = value
        else:
            weekly += (Period(*span, value) for span in weekly_spans(row, units))
    last_date = max((period.end for period in dated), default=None)
    return Rates(_apart(dated), _apart(weekly), 7 * units.day, flat, fmean(values), last_date) if values else None


def _apart(periods: Iterable[Period]) -> tuple[Period, ...]:
    """Without the past, and without what is said twice. Validation has seen to it that overlapping periods agree."""
    kept, reached = [], 0.0
    for period in sorted(periods):
        if period.end > reached:
            kept.append(period if period.start >= reached else period._replace(start=reached))
            reached = period.end
    return tuple(kept)
