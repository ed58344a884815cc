"""Headings as format 1 reads them: the program's own words alone, and of a unit the first word that it knows."""

from __future__ import annotations

import re

from sfjssp_gui.files.as_typed import headings
from sfjssp_gui.files.as_typed.headings import Match, Rank
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.measures import HOURS_AND_MINUTES, UNSAID, Measure
from sfjssp_gui.files.vocabulary import squeezed
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.units import KILOWATTS, Units

# Released workbooks depend on these very words, so they are not taken from the vocabulary.
_TIME_UNITS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), "s"),
    **dict.fromkeys(("m", "mn", "min", "mins", "minute", "minutes"), "min"),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std"), "h"),
}
_UNCONVERTIBLE = {"d", "day", "days", "week", "weeks", "ms", "shift", "shifts", "hp", "kva", "kwh", "wh", "%"}
_WITH_UNIT = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|(?:,|/|\sin\s)\s*(\S+))[\s*:]*", re.DOTALL)


def _split(text: str) -> tuple[str, str]:
    if found := _WITH_UNIT.fullmatch(text.strip()):
        return squeezed(found[1]), found[2] or found[3] or ""
    name, _, last = text.replace("_", " ").strip().rpartition(" ")
    is_unit = last.casefold().rstrip(".") in _TIME_UNITS or last in KILOWATTS
    return (squeezed(name), last) if name and is_unit else (squeezed(text), "")


def matches(text: str, table: Table) -> tuple[Match, ...]:
    name, unit = _split(text)
    name = name.removesuffix("perpiece").removesuffix("s")
    named = (c for c in table.columns if not c.is_extra and squeezed(c.heading).removesuffix("s") == name)
    return tuple(Match(Rank.OWN, column.heading, unit) for column in named)


def measure_for(column: Column, unit: str, units: Units) -> Measure:
    """Raises ValueError."""
    for word in re.findall(r"[^\W\d]+|%", unit):
        if column.kind in schema.TIME_KINDS and word.casefold() in _TIME_UNITS:
            return Measure(time=_TIME_UNITS[word.casefold()], pattern=HOURS_AND_MINUTES)
        if column.is_power and word.casefold() == units.power_unit.casefold():
            return UNSAID
        if column.is_power and word in KILOWATTS and units.power_unit in KILOWATTS:
            return Measure(power=word)
        is_number = column.kind in (Kind.NUMBER, Kind.NUMBER_OR_ALL, *schema.TIME_KINDS)
        if is_number and (word.casefold() in _UNCONVERTIBLE or word in KILOWATTS):
            raise ValueError(f"The unit “{word}” cannot be converted. Use the units of the Shop sheet.")
    return UNSAID


def misreads(found: SheetColumn, layout: Layout, units: Units) -> bool:
    """Whether format 2 would read other figures under this heading."""
    if not found.meaning or found.is_answered or found.text == found.meaning:
        return False
    read = layout.measures.get(found.meaning, UNSAID)
    match = next((match for match in headings.matches(found.text, layout.into) if match.heading == found.meaning), None)
    if match is None:
        return True
    try:
        meant = headings.measure_for(layout.table.column(found.meaning), match.unit, units)
    except ValueError:
        return True
    if meant.time in ("s", "min") and any(isinstance(raw, str) and raw.count(":") == 1 for raw in found.cells):
        return True
    return meant.effect(units) != read.effect(units)
