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


def is_dated(row: Row) -> bool:
    return isinstance(row["From"], date)


def is_flat(row: Row) -> bool:
    return row["From"] is None and row["Days"] is None


def dated_span(row: Row, units: Units) -> tuple[float, float]:
    return units.to_time(row["From"]), units.to_time(row["To"], end_of_day=True)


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


def _rates(all_rows: Sequence[Row], heading: str, units: Units) -> Rates | None:
    rows = [row for row in all_rows if row[heading] is not None]
    if not rows:
        return None
    weekly = [row for row in rows if not is_dated(row) and not is_flat(row)]
    dated = [Period(*dated_span(row, units), row[heading]) for row in rows if is_dated(row)]
    return Rates(
        dated=_apart(dated),
        weekly=_apart(Period(*span, row[heading]) for row in weekly for span in weekly_spans(row, units)),
        week=7 * units.day,
        flat=next((row[heading] for row in rows if is_flat(row)), None),
        mean=fmean(row[heading] for row in rows),
        last_date=max((period.end for period in dated), default=None),
    )


def _apart(periods: Iterable[Period]) -> tuple[Period, ...]:
    """Without the past, and without what is said twice. Validation has seen to it that overlapping periods agree."""
    kept, reached = [], 0.0
    for period in sorted(periods):
        if period.end > reached:
            kept.append(period if period.start >= reached else period._replace(start=reached))
            reached = period.end
    return tuple(kept)
