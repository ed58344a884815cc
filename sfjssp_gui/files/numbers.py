"""Numbers and durations, however people type them. What could mean two things is refused."""

from __future__ import annotations

import re
from collections.abc import Iterable

from sfjssp_gui.files.measures import DAY, seconds_in

_AS_ASCII = str.maketrans("−－．，０１２３４５６７８９", "--.,0123456789")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE)
_TWO_READINGS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_AMOUNT = re.compile(r"\s*(\d[\d.,]*)\s*([^\W\d]*)\.?")
_NUMBER_AND_UNIT = re.compile(r"([+-]?[.,]?\d(?:[\d.,'’]|\s(?=\d{3}))*(?:e[+-]?\d+)?)\s*(.*)", re.IGNORECASE)


def number_and_unit(text: str) -> tuple[str, str]:
    """Splits "7.5 kW". Text that does not begin with a number, or goes on as a date does, comes back whole."""
    found = _NUMBER_AND_UNIT.fullmatch(text)
    return (found[1], found[2]) if found and not re.match(r"[-/]?\d{1,2}[-/:]|[:%-]", found[2]) else (text, "")


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that these texts use, if those that are numbers agree on one."""
    marks = set()
    for text, _ in map(number_and_unit, map(str.strip, texts)):
        if ("." not in text and "," not in text) or _TWO_READINGS.fullmatch(text):
            continue
        if _PLAIN.fullmatch(text):
            marks.add("," if "," in text else ".")
        elif grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2] or {",": ".", ".": ","}.get(grouped[1], ""))
    marks.discard("")
    return marks.pop() if len(marks) == 1 else None


def parse_number(text: str, mark: str | None) -> float:
    """`mark` is the decimal mark, where it is known."""
    text = text.translate(_AS_ASCII)
    if text.endswith("%"):
        return parse_number(text[:-1].strip(), mark) / 100
    if doubtful := _TWO_READINGS.fullmatch(text):
        whole, decimal = text.replace(doubtful[1], ""), text.replace(",", ".")
        if mark is None:
            raise ValueError(f"“{text}” could mean {decimal} or {whole}. Enter it as a number, not as text.")
        return float(decimal if doubtful[1] == mark else whole)
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    raise ValueError(f"“{text}” is not a number.")


def parse_seconds(text: str, mark: str | None) -> float | None:
    """For a duration that names its own units: 90 min, 1 h 30, 2 d 4 h, PT1H30M."""
    text = text.casefold().removeprefix("pt")
    amounts = _AMOUNT.findall(text)
    if not amounts or not amounts[0][1] or _AMOUNT.sub("", text):
        return None
    total, unit = 0.0, 0
    for amount, unit_name in amounts:
        # In "1 h 30" the last number is in the next smaller unit.
        unit = (seconds_in(unit_name) or 0) if unit_name else unit // 60 * (unit < DAY)
        if not unit:
            return None
        total += parse_number(amount, mark) * unit
    return total
