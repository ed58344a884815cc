"""The unit that a heading or a cell names, such as "h/100 pcs". It is understood whole, or not at all."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from sfjssp_gui.files import vocabulary
from sfjssp_gui.shop.units import KILOWATTS, SECONDS, Units

DAY = 86_400
SECONDS_IN = SECONDS | {"day": DAY, "week": 7 * DAY}
MINUTES_AND_SECONDS, HOURS_AND_MINUTES = "mm:ss", "hh:mm"
_COUNTS = {"hundred": 100.0, "thousand": 1000.0, "dozen": 12.0}
_WITH_COLONS = re.compile(r"(\w+) : (\w+)(?: : (\w+))?(?: 0+\b)?")
_PATTERNS: dict[tuple[str, ...], str] = {
    ("min", "s"): MINUTES_AND_SECONDS,
    ("h", "min"): HOURS_AND_MINUTES,
    ("h", "min", "s"): HOURS_AND_MINUTES,
}
_NAMES = {"s": "second", "min": "minute", "h": "hour", "day": "24-hour day", "week": "168-hour week"}


@dataclass(frozen=True)
class Measure:
    """What is None was not said. A time is for `pieces` pieces; a rate counts that many pieces in one `time`."""

    time: str | None = None
    power: str | None = None
    pieces: float | None = None
    is_rate: bool = False
    is_for_lot: bool = False
    pattern: str | None = None
    day_first: bool | None = None
    # For what is no time and no power, such as a quantity in thousands.
    factor: float = 1.0

    @property
    def has_basis(self) -> bool:
        return self.pieces is not None or self.is_for_lot

    def over(self, general: Measure) -> Measure:
        """A cell's own unit beats its column's, but "30 min" under "h/100" is still for 100 pieces."""
        if general == UNSAID or self == UNSAID:
            return general if self == UNSAID else self
        basis = self if self.has_basis or general.is_rate else general
        unit = self if self.time or self.pattern or self.power else general
        return replace(basis, time=unit.time, power=unit.power, pattern=unit.pattern)

    def effect(self, units: Units) -> Measure:
        """Alike for two that read the same figures from any cell, in a shop with these units."""
        pattern = None if self.pattern == HOURS_AND_MINUTES else self.pattern
        time, power = self.time or units.time_unit, (self.power or units.power_unit).casefold()
        return replace(self, time=time, power=power, pieces=self.pieces or 1, pattern=pattern, day_first=None)

    def changes_nothing(self, units: Units) -> bool:
        return self.effect(units) == UNSAID.effect(units)

    def __str__(self) -> str:
        if self.factor != 1:
            return f"multiplied by {self.factor:,g}"
        name = _NAMES.get(self.time or "")
        unit = self.power or self.pattern or (f"{name}s" if name else "the shop's unit")
        pieces = "pieces" if self.pieces in (None, 1) else f"{self.pieces:,g} pieces"
        if self.is_rate:
            return f"in {pieces} per {name or 'unit of time'}"
        return f"in {unit}" + (" for the whole lot" if self.is_for_lot else f" for {pieces}" * (pieces != "pieces"))


UNSAID = Measure()


def unit_named(word: str) -> str | None:
    return vocabulary.meaning("units", word)


def seconds_in(word: str) -> int | None:
    return SECONDS_IN.get(unit_named(word) or "")


@lru_cache(maxsize=4096)
def measure_of(text: str) -> Measure | None:
    # A milliwatt is not a megawatt.
    return None if "mW" in text else measure_in(vocabulary.tokens(text))


def measure_in(words: Sequence[str]) -> Measure | None:
    text, pattern = " ".join(word.replace(" ", "") for word in words), None
    if written := _WITH_COLONS.search(text):
        units = tuple("min" if word == "mm" else unit_named(word) or "" for word in written.groups() if word)
        if pattern := _PATTERNS.get(units):
            text = text.replace(written[0], "")
    # "Total hours" are hours in total.
    terms = [_term(word) for word in sorted(text.split(), key=lambda word: unit_named(word) == "total") if word != ":"]
    if None in terms:
        return None
    said = [term for term in terms if term and term != "filler"]
    found = _measure(["piece", "per", "h"] if said == ["pph"] else said)
    if found and pattern:
        return None if found.is_rate or found.power else replace(found, time=None, pattern=pattern)
    return found


def _term(word: str) -> str | float | None:
    if word[0].isdigit():
        return float(re.sub("[.,']", "", word)) or None if re.fullmatch(r"\d+([.,']\d{3})*", word) else None
    name = unit_named(word)
    return "lot" if name == "total" else _COUNTS.get(name or "", name)


def _measure(terms: list[str | float]) -> Measure | None:
    at = terms.index("per") if "per" in terms else len(terms)
    above, below = terms[:at], [term for term in terms[at + 1 :] if term != "per"]
    # "min each" and "h 100 pcs" need no "per".
    if not below and above[1:] and above[0] in SECONDS_IN and above[-1] in ("piece", "lot"):
        above, below = above[:1], above[1:]
    # "Per 100 (min)" names its unit last, but "per 8 h" is a shift's output.
    if not above and below[1:] and below[-1] in SECONDS_IN and below[-2] in ("piece", "lot", 100, 1000):
        above, below = below[-1:], below[:-1]
    match above, below:
        case [], []:
            return UNSAID
        case [str(unit)], [] if unit in KILOWATTS:
            return Measure(power=unit)
        case [str(unit)], _ if unit in SECONDS_IN:
            basis = _basis(below)
            return basis and replace(basis, time=unit)
        case _, [str(unit)] if unit in SECONDS_IN:
            basis = _basis(above or ["piece"])
            return replace(basis, time=unit, is_rate=True) if basis and basis.pieces else None
    return None if above and below else _basis(above or below)


def _basis(terms: Sequence[str | float]) -> Measure | None:
    match terms:
        case []:
            return UNSAID
        case ["lot"]:
            return Measure(is_for_lot=True)
        case ["piece"]:
            return Measure(pieces=1.0)
        case [float(count)] | [float(count), "piece"]:
            return Measure(pieces=count)
    return None
