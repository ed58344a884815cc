"""What a column that is not used may have been meant for, as its cells suggest. Each hint makes a warning."""

from __future__ import annotations

import re

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed.fitting import is_a_date
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.cells import raw_text, yes_or_no
from sfjssp_gui.files.measures import seconds_in, unit_named
from sfjssp_gui.files.numbers import number_and_unit
from sfjssp_gui.shop import schema

# Larger figures are more likely the numbers of drawings and accounts than counts, factors or times.
_LARGEST_FIGURE = 999
_CALENDARS = (schema.SHIFTS, schema.ABSENCES, schema.WORKERS, schema.STATIONS)


def what_it_may_give(found: SheetColumn, layout: Layout) -> str:
    cells, table = found.cells, layout.into
    if not cells:
        return ""
    texts, said = [raw_text(raw).strip() for raw in cells], vocabulary.tokens(found.text)
    if hint := _of_an_order(found, layout, texts) if table in (schema.JOBS, schema.OPERATIONS) else "":
        return hint
    if table is schema.STATIONS and any(isinstance(raw, float) and 0 < raw < 1 for raw in cells):
        return "It looks like an efficiency."
    if table in _CALENDARS and any(re.search(r"^\d\d?:\d\d", text) for text in texts):
        return "It holds clock times."
    if table is schema.SHIFTS and any(map(_tells_of_time, texts)):
        return "It tells of times."
    if halted := next(filter(says_halted, texts), None):
        return f"A row that says “{halted}” is planned like any other."
    if table is schema.HISTORY or not vocabulary.words("harmless", "words").isdisjoint(said):
        return ""
    if all(isinstance(raw, bool | str) and yes_or_no(text) is not None for raw, text in zip(cells, texts, strict=True)):
        return "Its yes or no may change the plan."
    if any(map(_is_dated, cells)) and vocabulary.words("harmless", "dates").isdisjoint(said):
        return "Its dates may change the plan."
    is_timed = any(seconds_in(word) for at, word in enumerate(said) if at or word[1:])
    figures = [_figure(text, is_timed=is_timed) for text in texts if text != "-"]
    largest = max(_LARGEST_FIGURE, *_quantities(layout))
    if any(figures) and all(figure is not None and (is_timed or figure <= largest) for figure in figures):
        return "Its figures may change the plan."
    return ""


def says_halted(text: str) -> bool:
    """Such as "Cancelled" or "On hold", and nothing else."""
    return " ".join(vocabulary.tokens(text)) in vocabulary.words("plainly", "halted")


def _is_dated(raw: object) -> bool:
    """An export's dates are text. Eight digits alone are as likely a part's number."""
    return not raw_text(raw).isdecimal() and is_a_date(raw)


def _tells_of_time(text: str) -> bool:
    """Such as "Friday until 12:00" or "30 min lunch"."""
    said = vocabulary.tokens(text)
    return any(word[0].isdigit() for word in said) and any(word == ":" or seconds_in(word) for word in said)


def _of_an_order(found: SheetColumn, layout: Layout, texts: list[str]) -> str:
    if "Quantity" not in layout.positions:
        are_figures = all(_figure(text, is_timed=False) is not None for text in texts)
        if layout.into is schema.JOBS and are_figures:
            return "No column is read as Quantity."
    elif _is_another_unit(found, texts):
        return "Quantity is read as a number of single pieces."
    has_dates = any(map(_is_dated, found.cells))
    return "No column is read as Due." * (layout.into is schema.JOBS and has_dates and "Due" not in layout.positions)


def _is_another_unit(found: SheetColumn, texts: list[str]) -> bool:
    units = set(map(unit_named, texts))
    is_headed = not vocabulary.words("headings", "Unit").isdisjoint(vocabulary.tokens(found.text))
    are_words = not any(character.isdigit() for text in texts for character in text)
    return not units.isdisjoint(("dozen", "hundred", "thousand")) or (is_headed and are_words and units != {"piece"})


def _figure(text: str, *, is_timed: bool) -> float | None:
    """An export's figures are text. One with a leading zero is a name."""
    figure, unit = number_and_unit(text)
    if re.fullmatch(r"(0|[1-9]\d*)([.,]\d+)?", figure) and (not unit or unit_named(unit)):
        return float(figure.replace(",", "."))
    return 1.0 if is_timed and ":" in text else None


def _quantities(layout: Layout) -> list[float]:
    """A balance or a count of pieces sent may be as large as these."""
    cells = (raw for found in layout.columns if found.meaning == "Quantity" for raw in found.cells)
    return [0.0, *(_figure(raw_text(raw).strip(), is_timed=False) or 0.0 for raw in cells)]
