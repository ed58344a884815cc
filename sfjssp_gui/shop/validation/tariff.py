"""Faults in the Tariff sheet, and in the settings that depend on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from datetime import date, time
from itertools import islice
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.figures import CARBON, COST
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.tariff import Tariff
from sfjssp_gui.shop.tariff_rows import RATE_HEADINGS, dated_span, is_flat, setting_row, weekly_spans
from sfjssp_gui.shop.units import KILOWATTS, Units, number_text

# A file that was pasted askew has one fault in each of thousands of rows.
_MOST_ALIKE = 20
_DEAREST_LIKELY, _STRONG_CURRENCIES = 3.0, {"€", "EUR", "£", "GBP", "USD", "CHF"}
# From, to, and the row's position.
_Span = tuple[Any, Any, int]


def tariff_problems(shop: Shop, units: Units) -> Iterator[Problem]:
    rows = shop.rows(schema.TARIFF)
    yield from _setting_problems(shop, units)
    timed = next((index for index, row in enumerate(rows) if not is_flat(row)), None)
    if timed is not None and setting_row(shop, "Start") is None:
        cause = "A tariff that changes over time needs the Start setting on the Shop sheet."
        yield Problem(cause, schema.TARIFF, timed, "From" if rows[timed]["From"] else "Days")
    faults, flat, weekly, dated = list[Problem](), list[_Span](), list[_Span](), list[_Span]()
    for index, row in enumerate(rows):
        if (span := dated_span(row)) and span[0] < span[1] and "Days" not in row.cells:
            dated.append((*span, index))
        elif Unreadable in map(type, row.cells.values()):
            continue
        elif fault := _fault(row):
            faults.append(Problem(fault[1], schema.TARIFF, index, fault[0]))
        elif is_flat(row):
            flat.append((0.0, 1.0, index))
        elif units.start:
            # Rounded, since clock times in hours are not exact.
            weekly += ((round(start, 9), round(end, 9), index) for start, end in weekly_spans(row, units))
    yield from faults[:_MOST_ALIKE]
    for spans, when in (
        (flat, lambda _: "give the flat rate"),
        (weekly, lambda moment: f"hold on {units.moment_text(moment)}"),
        (dated, lambda moment: f"hold on {moment:%Y-%m-%d %H:%M}"),
    ):
        for heading in RATE_HEADINGS:
            yield from islice(_overlaps(rows, spans, heading, when), _MOST_ALIKE)


def tariff_notices(shop: Shop, tariff: Tariff, units: Units) -> Iterator[Problem]:
    """For a shop that has no faults."""
    yield from _gaps(tariff, units)
    changes = [rates for rates in (tariff.price, tariff.carbon) if rates and (rates.dated or rates.weekly)]
    if (changes or tariff.peak_charge) and setting_row(shop, "Energy goal") is None:
        goal = COST.goal if tariff.has_cost else CARBON.goal
        cause = f"Plans will show their {goal}, but aim at using less. To aim at it, set Energy goal to {goal}."
        yield Problem(cause, schema.SHOP, notice=True)
    if tariff.price and tariff.price.mean > _DEAREST_LIKELY and units.currency.upper() in _STRONG_CURRENCIES:
        cause = f"A kWh costs {units.money_text(tariff.price.mean)} on average. Are the prices in cents, or per MWh?"
        yield Problem(cause, schema.TARIFF, notice=True)


def _gaps(tariff: Tariff, units: Units) -> Iterator[Problem]:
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
    if isinstance(since, date) and days:
        return "Days", "Days go with clock times. A row with dates holds all the time from From to To."
    return ("To", "To must be after From.") if isinstance(since, date) else None


def _overlaps(rows: Sequence[Row], spans: list[_Span], heading: str, when: Callable[[Any], str]) -> Iterator[Problem]:
    """Each row is set against the earlier one that reaches furthest."""
    told: set[tuple[int, int]] = set()
    reached, holder, held = None, 0, 0.0
    for start, end, index in sorted(spans):
        if not isinstance(value := rows[index].cells.get(heading), int | float):
            continue
        if reached is not None and start < reached and value != held and (holder, index) not in told:
            told |= {(holder, index), (index, holder)}
            both = f"{number_text(held, 6)} and {number_text(value, 6)}"
            cause = f"Two rows both {when(start)}, but differ in {heading}: {both}. Change one of them."
            yield Problem(cause, schema.TARIFF, max(holder, index), heading, other_row=min(holder, index))
        if reached is None or end > reached:
            reached, holder, held = end, index, value
