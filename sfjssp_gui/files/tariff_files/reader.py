"""From a provider's file and the planner's answers to the rows of the Tariff."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import timezone, tzinfo
from itertools import pairwise

from sfjssp_gui.files.as_typed.finding import find_layout
from sfjssp_gui.files.cells import LARGEST_NUMBER, raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.rate_units import RateUnit, currency_in, unit_in
from sfjssp_gui.files.tariff_files import zones
from sfjssp_gui.files.tariff_files.merging import merged
from sfjssp_gui.files.tariff_files.moments import moment_in
from sfjssp_gui.files.tariff_files.price_table import PriceTable, Reading, Series, first_timed_row, stated_unit
from sfjssp_gui.files.tariff_files.questions import AREA, FILE_ZONE, SHOP_ZONE, UNIT, Answers, Question, UnansweredError
from sfjssp_gui.files.tariff_files.shop_clock import Slot, on_shop_clock
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.tariff_rows import RATE_HEADINGS
from sfjssp_gui.shop.units import day_text, number_text

_UNITS = _PER_MWH, _PER_KWH, _CENTS, _PENCE, _GRAMS = "per MWh", "per kWh", "cents/kWh", "pence/kWh", "g CO2/kWh"
_FIRST_ROWS = 5
_BRITAIN = "Europe/London"


def read_tariff(grid: Grid, shop: Shop, notices: list[str], answers: Answers) -> list[Row] | None:
    """The whole new Tariff, or None for a table with the Tariff's own headings. Raises UnansweredError or ShopError."""
    if _is_own_table(grid):
        return None
    table = PriceTable(grid)
    if not table.series:
        raise ShopError(f"{grid.name}: No column beside the times holds prices or carbon figures.")
    asking = _Asking(table, answers)
    series = asking.series()
    readings = table.readings(series, table.is_day_first is not False)
    unit, file_zone = asking.unit(series), asking.file_zone(series, readings)
    shop_zone = asking.shop_zone(series, readings, file_zone)
    if asking.open or unit is None:
        raise UnansweredError(*asking.open)

    changes: list[str] = []
    slots = on_shop_clock(readings, file_zone, shop_zone, changes)
    slots = [slot._replace(value=float(f"{slot.value * unit.scale:.12g}")) for slot in slots]
    least = -LARGEST_NUMBER if unit.heading == "Price" else 0.0
    if wrong := next((r for r in readings if not least <= (r.value or 0.0) * unit.scale <= LARGEST_NUMBER), None):
        raise ShopError(f"{wrong.place}: {wrong.value:g} cannot be a {unit.heading.lower()} figure.")
    currency = unit.currency or next(filter(None, map(currency_in, table.texts_on(series))), "")
    notices += [_summary(series, unit.heading, currency, slots, shop_zone), *changes]
    if table.is_day_first is None:
        notices.append(f"The date could be read in two ways. It is taken as {day_text(readings[0].stamp.start)}.")
    if gaps := [before.end for before, after in pairwise(slots) if before.end < after.start]:
        more = f", the first of {counted(len(gaps), 'gap')}" if gaps[1:] else ""
        notices.append(f"The file has no value for {gaps[0]:%Y-%m-%d %H:%M}{more}.")
    own = currency_in(shop.setting("Currency") or "")
    # A sign such as $ or kr stands for several currencies.
    if unit.heading == "Price" and own != currency and own.isupper() and currency.isupper():
        notices.append(f"The prices are in {currency}, but the shop's Currency is {own}. They are not converted.")
    return merged(shop.rows(schema.TARIFF), unit.heading, slots)


def looks_like_tariff(grid: Grid) -> bool:
    """Whether it has times, under headings that give a unit of price or carbon or under none at all."""
    if (top := first_timed_row(grid)) is None:
        return False
    if top == 0:
        return all(any(map(moment_in, row)) for row in grid.rows[:_FIRST_ROWS] if row)
    return stated_unit([raw_text(raw) for row in grid.rows[: top + 1] for raw in row]) is not None


def _is_own_table(grid: Grid) -> bool:
    """Providers' files have dates too, so one with dates is ours only under our very words, and with no time zone."""
    layout = find_layout(grid, schema.TARIFF, Shop())
    if layout.positions.keys().isdisjoint(RATE_HEADINGS):
        return False
    if first_timed_row(grid) is None:
        return True
    ours = {c.meaning: c for c in layout.columns if c.meaning and c.text.casefold().startswith(c.meaning.casefold())}
    if ours.keys().isdisjoint(RATE_HEADINGS) or not {"From", "To"} <= ours.keys():
        return False
    first = moment_in(grid.cell(layout.first_row, ours["From"].position))
    return not ((first and first.tzinfo) or zones.stated_zone(ours["From"].text))


def _summary(series: Series, heading: str, currency: str, slots: Sequence[Slot], zone: tzinfo | None) -> str:
    values, unit = [slot.value for slot in slots], currency if heading == "Price" else "g"
    return (
        f"{heading} from “{series.name}”: {counted(len(slots), 'row')} from {slots[0].start:%Y-%m-%d %H:%M} to "
        f"{slots[-1].end:%Y-%m-%d %H:%M} on the clock of {zone or 'the file'}, between {number_text(min(values), 4)} "
        f"and {f'{number_text(max(values), 4)} {unit}'.rstrip()} per kWh."
    )


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


class _Asking:
    """An answer beats what the file states. `open` collects what neither settles."""

    def __init__(self, table: PriceTable, answers: Answers) -> None:
        self.table, self.answers, self.open = table, answers, list[Question]()

    def series(self) -> Series:
        """While it is open, the first stands in, so that the other questions can be asked along with it."""
        known, answer = self.table.series, self.answers.get(AREA)
        wanted = _words(answer or "")

        def fits(*texts: str) -> bool:
            words = _words(" ".join(texts))
            return all(any(word.startswith(part) for word in words) for part in wanted)

        exact = [name for name in known if _words(name) == wanted]
        fitting = exact or list(filter(fits, known)) or [name for name in known if fits(*self._texts(name))]
        if len(fitting) != 1:
            lead = f"“{answer}” does not name one of the file's series." if answer else "The file has several series."
            self.open.append(Question(AREA, f"{lead} Which area or column is yours?", list(known)))
        return known[(fitting or list(known))[0]]

    def unit(self, series: Series) -> RateUnit | None:
        texts, answer = self.table.texts_on(series), self.answers.get(UNIT)
        if unit := unit_in(answer) if answer else stated_unit(texts):
            return unit
        is_carbon = re.search("carbon|co[2₂]|intensity", " ".join(texts), re.IGNORECASE)
        likely = _GRAMS if is_carbon else _PENCE if zones.zone_of_area(texts) == _BRITAIN else _PER_MWH
        lead = f"“{answer}” is not a unit of price or carbon." if answer else "The file does not state its unit."
        self.open.append(Question(UNIT, f"{lead} What are its values in?", _UNITS, likely))
        return None

    def file_zone(self, series: Series, readings: Sequence[Reading]) -> tzinfo | None:
        if all(reading.stamp.start.tzinfo for reading in readings):
            return None
        table = self.table
        headings = [table.headings[at] for at in table.times[:2] if at is not None]
        stated = next(filter(None, map(zones.stated_zone, (*headings, *table.notes))), None)
        # Europe's exchanges publish all their areas in Central European time.
        likely = (
            zones.CENTRAL_EUROPE
            if table.series.keys() - {series.name}
            else zones.zone_of_area(self._texts(series.name))
        )
        return self._zone(FILE_ZONE, stated, "The file does not state its time zone. Which is it?", likely)

    def shop_zone(self, series: Series, readings: Sequence[Reading], file_zone: tzinfo | None) -> tzinfo | None:
        """That of the area; or else the file's, if that is a local one."""
        area = zones.zone_of_area(self.table.texts_on(series))
        if not area and not self.answers.get(SHOP_ZONE):
            has_offsets = any(reading.stamp.start.utcoffset() for reading in readings)
            is_local = has_offsets if file_zone is None else not isinstance(file_zone, timezone)
            # Other answers may yet settle it.
            if is_local or any(question.key in (AREA, FILE_ZONE) for question in self.open):
                return file_zone
        return self._zone(SHOP_ZONE, area, "The file's times are not local ones. In which time zone is the shop?", None)

    def _zone(self, key: str, stated: str | None, question: str, likely: str | None) -> tzinfo | None:
        name = self.answers.get(key) or stated
        if name and (zone := zones.zone_named(name)):
            return zone
        text = f"“{name}” is not a time zone. Which is meant?" if name else question
        self.open.append(Question(key, text, zones.zone_names(), likely))
        return None

    def _texts(self, name: str) -> list[str]:
        return self.table.texts_on(self.table.series[name])
