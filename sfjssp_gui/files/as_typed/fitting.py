"""Whether a column's cells bear out what its heading suggests."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date, time

from sfjssp_gui.files.as_typed import helpers, qualifiers
from sfjssp_gui.files.as_typed.headings import Match, Rank
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.as_typed.references import References
from sfjssp_gui.files.cells import Habits, parse, raw_text, yes_or_no
from sfjssp_gui.files.clock_times import span_ends
from sfjssp_gui.files.measures import UNSAID, Measure, measure_of
from sfjssp_gui.files.vocabulary import squeezed
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Column, Kind
from sfjssp_gui.shop.tables import Unreadable

# Doubts about a cell are raised later, at that cell.
_LENIENT = Habits("min", ".", True, "kW", decimal_hours=True, minutes_became_hours=True, works_all_day=True)
_QUALIFYING: dict[Column, Callable[[object], object]] = {
    **qualifiers.BASES,
    helpers.ACTIVITY: qualifiers.activity_of,
}


def fits(found: SheetColumn, match: Match, layout: Layout, references: References) -> bool:
    column = layout.table.column(match.heading)
    cells = [raw for raw in found.cells if not isinstance(raw, Unreadable) and raw != found.text]
    # On another program's list of machines, Type says something else.
    is_foreign = (
        column.kind == Kind.CHOICE and not column.required and squeezed(layout.sheet) != squeezed(layout.into.name)
    )
    if (match.rank == Rank.OWN and not is_foreign) or column.kind == Kind.SETTING:
        return True
    if column.heading == "Quantity" and match.rank == Rank.KNOWN:
        return True
    if column.heading == "Reason":
        return not (cells and all(map(is_a_date, cells)))
    if column.heading == "Who":
        texts = [raw_text(raw).strip() for raw in cells]
        names_somebody = any(references.names_somebody(text) or references.is_part_of_a_name(text) for text in texts)
        is_meant = layout.into is schema.ABSENCES and not layout.is_holiday_list
        return names_somebody or is_meant or match.rank < Rank.VAGUE
    if column is helpers.ACTIVITY and qualifiers.SET_UP not in map(qualifiers.activity_of, cells):
        return False
    if column in (helpers.PER_LOT, helpers.PER_PIECE):
        return all(map(_QUALIFYING[column], cells))
    is_only_for_dates = column is helpers.DATE or (column.kind == Kind.MOMENT and match.rank >= Rank.VAGUE)
    if is_only_for_dates and any(isinstance(raw, float) for raw in cells):
        return False
    if column is helpers.LOT_TIME and not match.unit and all(map(qualifiers.lot_basis_of, cells)):
        return False
    readable = sum(_is_readable(raw, column, match, layout) for raw in cells)
    # Dates, ticks and shares also stand under "Completed".
    return readable == len(cells) if column is helpers.DONE else 2 * readable >= len(cells)


def meaning_of_cells(found: SheetColumn, layout: Layout) -> Column | None:
    """For a column whose heading is not known, but whose cells can only be about the Time beside them."""
    if "Time" not in layout.positions or helpers.ACTIVITY not in layout.table.columns:
        return None
    if set(map(qualifiers.activity_of, found.cells)) == {qualifiers.SET_UP, qualifiers.RUN}:
        return helpers.ACTIVITY
    # Ticks and single letters could be about anything.
    are_words = all(isinstance(raw, str) and raw[1:] and yes_or_no(raw) is None for raw in found.cells)
    bases = set(map(qualifiers.lot_basis_of, found.cells)) if are_words else {None}
    return helpers.PER_LOT if None not in bases and Measure(is_for_lot=True) in bases else None


def names_people_or_stations(found: SheetColumn, references: References) -> bool:
    texts = [raw.strip() for raw in found.cells if isinstance(raw, str)]
    return 2 * sum(map(references.names_somebody, texts)) > len(found.cells)


def is_a_date(raw: object) -> bool:
    return isinstance(raw, date | str) and isinstance(parse(raw, schema.JOBS.column("Due"), _LENIENT), date)


def _is_readable(raw: object, column: Column, match: Match, layout: Layout) -> bool:
    if column in _QUALIFYING:
        return bool(_QUALIFYING[column](raw))
    if column is helpers.HOURS:
        return all(len(ends) == 2 for ends in span_ends(raw_text(raw)))
    if column in helpers.BREAKS:
        return any(map(str.isdigit, raw_text(raw)))
    if column.kind == Kind.MOMENT and layout.into is schema.ABSENCES and (isinstance(raw, time) or ":" in str(raw)):
        return True
    value = parse(raw, column, _LENIENT, measure_of(match.unit) or UNSAID)
    is_share = column is helpers.DONE and isinstance(value, float) and (0 < value < 1 or "%" in raw_text(raw))
    is_share |= column.is_power and "%" in raw_text(raw)
    return not (is_share or isinstance(value, Unreadable)) or qualifiers.is_for_the_lot(raw)
