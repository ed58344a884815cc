"""What a heading may stand for, and the unit that it names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.amounts import is_per_piece, power_factor
from sfjssp_gui.files.as_typed import helpers
from sfjssp_gui.files.measures import UNSAID, Measure, measure_in, measure_of, seconds_in, unit_named
from sfjssp_gui.files.rate_units import heading_scale
from sfjssp_gui.files.vocabulary import name_keys, tokens
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import closest
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tariff_rows import RATE_HEADINGS
from sfjssp_gui.shop.units import Units

DURATIONS = (Kind.DURATION, Kind.DURATION_OR_NO)
_DATES = (Kind.DATE, Kind.DATE_TIME, Kind.MOMENT, Kind.CLOCK_OR_DATE)
_COUNTED = ("Quantity", "Done", "Batch", "Transfer")
_GUESSABLE = ("Quantity", "Due", "Time", "Set-up time", "Power", *(each.heading for each in helpers.BREAKS))
_RATE = "Rate"
_MOST_WORDS = 10
_SAME_WORDS = {"Stations": "Station", "Tools": "Tool", **{each.heading: "Break" for each in helpers.BREAKS}}
_WITH_UNIT = re.compile(
    r"(.+?)\s*(?:[(\[](.*)[)\]]|(?:,|/|\s(?:in|en|per|par|pro|je|por)\s)\s*(.+?))[\s*:]*", re.I | re.S
)
_NUMBER_AT_END = re.compile(r"(?<=\w\w\w)s?(?:nummer|nr|name)$")


class Rank(IntEnum):
    """Of two columns that may stand for one of ours, the earlier rank wins."""

    OWN = 0
    KNOWN = 1
    WITH_FILLERS = 2
    UNKNOWN_UNIT = 3
    VAGUE = 4
    GUESSED = 5


class Match(NamedTuple):
    rank: Rank
    heading: str
    unit: str = ""
    is_rate: bool = False


@cache
def _index(table: Table) -> dict[str, list[Match]]:
    sheet = schema.OPERATIONS.name if table == schema.ROUTES else table.name
    index = defaultdict(list)

    def add(listing: str, match: Match) -> None:
        for word in vocabulary.spellings(listing or ""):
            for key in name_keys(tokens(word)):
                index[key].append(match)

    for column in helpers.with_helpers(table).columns:
        name = _SAME_WORDS.get(column.heading, column.heading)
        # Planners differ on what an efficiency covers, so it counts only when they say so.
        if column not in (helpers.EFFICIENCY, helpers.UNIT):
            add(column.heading, Match(Rank.OWN if column in table.columns else Rank.KNOWN, column.heading))
            add(vocabulary.entry("headings", name), Match(Rank.KNOWN, column.heading))
            add(vocabulary.entry("headings_on", sheet, name), Match(Rank.KNOWN, column.heading))
            add(vocabulary.entry("vague", sheet, name), Match(Rank.VAGUE, column.heading))
            add(vocabulary.entry("guessed", name) if table is schema.JOBS else "", Match(Rank.GUESSED, column.heading))
    if sheet == schema.OPERATIONS.name:
        add(f"{_RATE}, {vocabulary.entry('headings_on', sheet, _RATE)}", Match(Rank.VAGUE, "Time", is_rate=True))
    return index


def without_fillers(words: Sequence[str]) -> list[str]:
    """The Std of "Std time" is one, but that of "Zeit (Std)" is hours; likewise the d of "Time (d)"."""
    fillers = vocabulary.words("fillers")
    units = {at for at, word in enumerate(words) if at and seconds_in(word) and (word[1:] or at == len(words) - 1)}
    return [_NUMBER_AT_END.sub("", word) for at, word in enumerate(words) if word not in fillers or at in units]


def _named(words: Sequence[str], table: Table) -> set[Match]:
    index = _index(table)
    found = {match for key in name_keys(words) for match in index.get(key, ())}
    bare = (match for key in name_keys(without_fillers(words)) for match in index.get(key, ()))
    return found or {match._replace(rank=max(match.rank, Rank.WITH_FILLERS)) for match in bare}


def _takes(column: Column, measure: Measure) -> bool:
    if column.kind in DURATIONS or column in helpers.BREAKS:
        return not measure.power
    return bool(measure.power) if column.is_power else column.heading in _COUNTED and measure == Measure(pieces=1.0)


def _with_unit(words: Sequence[str], table: Table) -> set[Match]:
    """The name may stand anywhere among the unit's words: "Run hrs/100", "Minutes set-up". The longest wins."""
    columns = helpers.with_helpers(table)
    for length in range(len(words) - 1, 0, -1):
        for first in range(len(words) - length + 1):
            rest = (*words[:first], *words[first + length :])
            if measure := measure_in(rest):
                named = _named(words[first : first + length], table)
                if found := {
                    m._replace(unit=" ".join(rest)) for m in named if _takes(columns.column(m.heading), measure)
                }:
                    return found
    return set()


@lru_cache(maxsize=8192)
def matches(text: str, table: Table) -> tuple[Match, ...]:
    """The likeliest first."""
    if any(column.heading == text for column in table.columns):
        return (Match(Rank.OWN, text),)
    columns, words = helpers.with_helpers(table), tokens(text)
    if " ".join(words) in vocabulary.words("unclear", "headings"):
        return ()
    # A milliwatt is not a megawatt.
    is_short = len(words) <= _MOST_WORDS and "mW" not in text
    found = _understood(words, table) if is_short else set()
    settled = [_settled(match, columns) for match in found or _with_other_words(text, table)]
    order = [column.heading for column in columns.columns]
    settled = settled or (list(_guessed(words, table)) if is_short else [])
    return tuple(sorted(settled, key=lambda match: (match.rank, order.index(match.heading))))


def _understood(words: Sequence[str], table: Table) -> set[Match]:
    if table is not schema.TARIFF and not set(words).isdisjoint("€$£¥"):
        return set()
    named = set() if "%" in words else _named(words, table)
    return _unit_alone(words, table) or named or _with_unit(words, table)


def _guessed(words: Sequence[str], table: Table) -> set[Match]:
    """Without a word that only narrows the name, as in "Cutting time" or "Temps de coupe". Any other may be a unit."""
    spots = [0, *(at + 1 for at, word in enumerate(words[1:-1], 1) if word in vocabulary.words("words", "of"))]
    for at in spots if words[1:] and vocabulary.words("guessed", "never").isdisjoint(words) else ():
        if words[at].isalpha() and unit_named(words[at]) in (None, "filler"):
            # In "Bottles/min" it names the pieces.
            pieces = ["pieces"] * (not at and unit_named(words[1]) == "per")
            found = _understood((*words[: max(0, at - 1)], *pieces, *words[at + 1 :]), table)
            settled = (_settled(match, helpers.with_helpers(table)) for match in found)
            if guessed := {m._replace(rank=Rank.GUESSED) for m in settled if m.heading in _GUESSABLE}:
                return guessed
    return set()


def _unit_alone(words: Sequence[str], table: Table) -> set[Match]:
    """Such as "Minutes", "Pcs per hour" or "kW"."""
    said = words if measure_in(words) else without_fillers(words)
    measure = measure_in(said) or UNSAID
    if (measure.time or measure.pattern) and any(map(is_per_piece, table.columns)):
        return {Match(Rank.WITH_FILLERS if measure.has_basis else Rank.VAGUE, "Time", " ".join(said))}
    has_power = any(column.heading == "Power" for column in table.columns)
    return {Match(Rank.VAGUE, "Power", " ".join(said))} if measure.power and has_power else set()


def _with_other_words(text: str, table: Table) -> Iterator[Match]:
    """A name, and then something in brackets, or after "per", that is not one of the usual units."""
    split = _WITH_UNIT.fullmatch(text.strip())
    for match in _named(tokens(split[1]), table) if split else ():
        column, unit = helpers.with_helpers(table).column(match.heading), split[2] or split[3] or "" if split else ""
        is_measured = column.kind in DURATIONS or column.is_power or column.heading in RATE_HEADINGS
        # "Qty per box" and "Qty (scrap)" are other quantities.
        is_another = column.heading in _COUNTED and (text.rstrip(" *:")[-1] not in ")]" or vocabulary.is_weighty(unit))
        if is_measured and measure_of(unit) is None:
            yield match._replace(unit=unit, rank=max(match.rank, Rank.UNKNOWN_UNIT))
        elif not is_another:
            yield match._replace(unit=unit)


def _settled(match: Match, table: Table) -> Match:
    measure = measure_of(match.unit) or UNSAID
    if match.heading == "Time" and measure.is_for_lot and helpers.LOT_TIME in table.columns:
        is_total = "total" in map(unit_named, tokens(match.unit))
        return match._replace(heading=helpers.LOT_TIME.heading, rank=Rank.VAGUE if is_total else match.rank)
    if match.is_rate:
        return match._replace(rank=Rank.KNOWN, is_rate=False) if measure.time and measure.pieces else match
    # "Time/h" is in hours.
    return match._replace(unit=match.unit[1:].strip()) if measure.is_rate and match.unit[0] == "/" else match


def plain_match(text: str, table: Table) -> Match | None:
    """For a heading that can mean only one of the table's own columns, whatever its cells hold."""
    found = [match for match in matches(text, table) if match.rank < Rank.VAGUE]
    is_ours = found and any(column.heading == found[0].heading for column in table.columns)
    return found[0] if is_ours and (found[0].rank == Rank.OWN or not found[1:]) else None


def nearest(text: str, table: Table, cutoff: float) -> str | None:
    """The column with a name most like this one."""
    known = {key: found[0].heading for key, found in _index(table).items() if found[0].rank < Rank.VAGUE}
    like = closest("".join(tokens(split[1] if (split := _WITH_UNIT.fullmatch(text)) else text)), known, cutoff)
    return known[like] if like else None


def unit_in(text: str) -> str:
    """Of a heading whose name is not known."""
    if split := _WITH_UNIT.fullmatch(text.strip()):
        return text if measure_of(text) else split[2] or split[3] or ""
    words = tokens(text)
    return next((" ".join(words[at:]) for at in range(len(words)) if measure_in(words[at:])), "")


def measure_for(column: Column, unit: str, units: Units) -> Measure:
    """Raises ValueError unless all of the unit that matters to such a column is understood."""
    measure = measure_of(unit)
    if not unit.strip() or (column.is_power and unit.casefold() == units.power_unit.casefold()):
        return UNSAID
    if column.is_power and measure and (measure.power or measure == UNSAID):
        power_factor(measure.power or units.power_unit, units.power_unit)
        return measure
    if column.kind in DURATIONS and measure and not measure.power:
        fits_pieces = is_per_piece(column) or not measure.pieces
        if fits_pieces and not (measure.is_for_lot and is_per_piece(column)):
            return measure
    if column.is_power or column.kind in DURATIONS:
        examples = (
            "“kW”" if column.is_power else "“min”, “h/100” or “pcs/h”" if is_per_piece(column) else "“min” or “h”"
        )
        raise ValueError(f"The unit “{unit}” cannot be converted. Use one such as {examples}.")
    if column.kind in _DATES:
        return _of_a_date(unit, measure)
    if column.kind in (Kind.NUMBER, Kind.NUMBER_OR_ALL):
        return Measure(factor=factor) if (factor := _factor(column, unit, measure)) != 1 else UNSAID
    return measure if measure and column in helpers.BREAKS else UNSAID


def _of_a_date(unit: str, measure: Measure | None) -> Measure:
    written = vocabulary.plain(unit)
    if order := re.match(r"(dd?|jj|tt)\W+mm?\b|mm?\W+(dd?|jj|tt)\b", written):
        return Measure(day_first=bool(order[1]))
    if {"cw", "kw"} & set(tokens(unit)) or (measure and measure.time == "week"):
        raise ValueError(f"The unit “{unit}” cannot be converted. Type dates, not weeks.")
    return Measure(time=measure.time) if measure and measure.time else UNSAID


def _factor(column: Column, unit: str, measure: Measure | None) -> float:
    words = tokens(unit)
    if column.heading in _COUNTED and measure and measure.pieces and not measure.time:
        return measure.pieces
    if column.heading in RATE_HEADINGS:
        return heading_scale(column.heading, unit)
    if words == ("%",) and column == helpers.EFFICIENCY:
        return 1.0
    if "%" in words or (column.heading in _COUNTED and any(word[0].isdigit() for word in words)):
        raise ValueError(f"The unit “{unit}” cannot be converted. Type plain numbers.")
    return 1.0
