"""Faults in the Tariff sheet, and in the settings that depend on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from itertools import islice

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.figures import CARBON, COST
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.tariff import Tariff
from sfjssp_gui.shop.tariff_rows import RATE_HEADINGS, dated_span, is_dated, is_flat, setting_row, weekly_spans
from sfjssp_gui.shop.units import KILOWATTS, Units, number_text

# A file that was pasted askew has one fault in each of thousands of rows.
_MOST_ALIKE = 20
# Dates can be compared before the shop has a Start.
_ANY_CLOCK = Units(start=datetime(2000, 1, 1))
_Span = tuple[float, float, int]


def tariff_problems(shop: Shop, units: Units) -> Iterator[Problem]:
    rows = shop.rows(schema.TARIFF)
    yield from _setting_problems(shop, units)
    timed = next((index for index, row in enumerate(rows) if not is_flat(row)), None)
    if timed is not None and setting_row(shop, "Start") is None:
        cause = "A tariff that changes over time needs the Start setting on the Shop sheet."
        yield Problem(cause, schema.TARIFF, timed, "From" if rows[timed]["From"] else "Days")
    readable = {index: row for index, row in enumerate(rows) if Unreadable not in map(type, row.cells.values())}
    faults = {index: fault for index, row in readable.items() if (fault := _fault(row))}
    for index, (heading, cause) in islice(faults.items(), _MOST_ALIKE):
        yield Problem(cause, schema.TARIFF, index, heading)
    sound = {index: row for index, row in readable.items() if index not in faults and (units.start or is_flat(row))}
    yield from islice(_overlaps(sound, units), _MOST_ALIKE)


def gap_notices(tariff: Tariff, units: Units) -> Iterator[Problem]:
    """What comes after the last dated row matters only to a plan that gets there."""
    for heading, rates in zip(RATE_HEADINGS, (tariff.price, tariff.carbon), strict=True):
        if rates and (gap := rates.first_gap(rates.dated_until or rates.week)) is not None:
            cause = (
                f"No row gives a {heading} for {units.moment_text(gap)}. At such times the mean of the rows holds, "
                f"{number_text(rates.mean, 4)}. To set another, add a row with only a {heading}."
            )
            yield Problem(cause, schema.TARIFF, notice=True)


def _setting_problems(shop: Shop, units: Units) -> Iterator[Problem]:
    has_price, has_carbon = (any(heading in row.cells for row in shop.rows(schema.TARIFF)) for heading in RATE_HEADINGS)
    has_cost = has_price or setting_row(shop, "Peak charge") is not None
    if (has_cost or has_carbon) and units.power_unit not in KILOWATTS:
        cause = (
            f"Cost and carbon are counted by the kWh, so the Power unit must be W, kW or MW, not “{units.power_unit}”."
        )
        yield Problem(cause, schema.SHOP, setting_row(shop, "Power unit"), "Value")
    lacking = {COST.goal: (has_cost, "a Price on the Tariff sheet, or a Peak charge")}
    lacking[CARBON.goal] = (has_carbon, "a Carbon figure on the Tariff sheet")
    is_given, needed = lacking.get(goal := shop.setting("Energy goal"), (True, ""))
    if not is_given:
        yield Problem(
            f"The Energy goal “{goal}” needs {needed}.", schema.SHOP, setting_row(shop, "Energy goal"), "Value"
        )


def _fault(row: Row) -> tuple[str, str] | None:
    """The heading and the cause."""
    days, since, until = row["Days"], row["From"], row["To"]
    if isinstance(days, Cycle):
        return "Days", "A tariff repeats by the week. Type days such as Mon-Fri."
    if (since is None) != (until is None):
        empty = "To" if until is None else "From"
        return empty, f"{empty} is empty. Fill in both From and To or, for the flat rate, neither."
    if isinstance(since, time) != isinstance(until, time):
        return "To", "From and To must both be clock times, or both be dates with their times."
    if isinstance(since, date):
        if days:
            return "Days", "Days go with clock times. A row with dates holds all the time from From to To."
        start, end = dated_span(row, _ANY_CLOCK)
        if end <= start:
            return "To", "To must be after From."
    return None


def _overlaps(rows: dict[int, Row], units: Units) -> Iterator[Problem]:
    flat, weekly, dated = list[_Span](), list[_Span](), list[_Span]()
    for index, row in rows.items():
        if is_dated(row):
            dated.append((*dated_span(row, units), index))
        elif is_flat(row):
            flat.append((0.0, 1.0, index))
        else:
            weekly += ((*span, index) for span in weekly_spans(row, units))
    for heading in RATE_HEADINGS:
        for spans in (flat, weekly, dated):
            values = {index: value for *_, index in spans if (value := rows[index][heading]) is not None}
            for (first, second), moment in _clashes((span for span in spans if span[2] in values), values).items():
                when = "give the flat rate" if spans is flat else f"hold on {units.moment_text(moment)}"
                both = " and ".join(number_text(values[index], 6) for index in (second, first))
                cause = f"Two rows both {when}, but differ in {heading}: {both}. Change one of them."
                yield Problem(cause, schema.TARIFF, second, heading, other_row=first)


def _clashes(spans: Iterable[_Span], values: dict[int, float]) -> dict[tuple[int, int], float]:
    """Pairs of rows that overlap and disagree, each with the first moment at which they do."""
    found: dict[tuple[int, int], float] = {}
    reached, holder = -float("inf"), 0
    for start, end, index in sorted(spans):
        if start < reached - 1e-9 and values[index] != values[holder]:
            found.setdefault((min(holder, index), max(holder, index)), start)
        if end > reached:
            reached, holder = end, index
    return found
