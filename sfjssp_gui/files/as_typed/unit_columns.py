"""Units that stand apart from their headings: in a row under them, or in a column beside the figures."""

from __future__ import annotations

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed import helpers
from sfjssp_gui.files.as_typed.headings import DURATIONS, matches
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn, is_marked_own
from sfjssp_gui.files.as_typed.qualifiers import unit_of
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.measures import DAY, UNSAID, measure_of, seconds_in, unit_named
from sfjssp_gui.shop.schema import Column

_NO_UNIT = ("-", "–", "—", "[-]")


def has_unit(column: Column) -> bool:
    return column.kind in DURATIONS or column.is_power


def has_unit_row(grid: Grid, layout: Layout) -> bool:
    cells = [
        (at, raw) for row in grid.rows[layout.heading_row + 1 :][:1] for at, raw in enumerate(row) if not is_blank(raw)
    ]
    if layout.heading_row < 0 or not all(isinstance(raw, str) and not raw.strip()[0].isdigit() for _, raw in cells):
        return False
    if cells and all(raw.strip() in _NO_UNIT or unit_named(raw) == "piece" for _, raw in cells):
        return any(raw.strip() in _NO_UNIT for _, raw in cells)
    headings = (grid.cell(layout.heading_row, at) for at, raw in cells if measure_of(raw) not in (None, UNSAID))
    found = (match for text in headings if isinstance(text, str) for match in matches(text, layout.into))
    return any(has_unit(layout.table.column(match.heading)) for match in found)


def attach_unit_columns(layout: Layout) -> None:
    unit_columns = [found for found in layout.columns if _holds_units(found, layout)]
    for found in unit_columns:
        served = _served(found, layout, is_alone=len(unit_columns) == 1)
        layout.unit_positions |= dict.fromkeys(served, found.position)
        found.meaning = helpers.UNIT.heading if served else ""


def _unit_words() -> frozenset[str]:
    return vocabulary.words("headings", helpers.UNIT.heading)


def _holds_units(found: SheetColumn, layout: Layout) -> bool:
    if found.meaning or found.is_answered:
        return found.meaning == helpers.UNIT.heading
    units = [str(raw).casefold() for raw in found.cells if unit_of(raw)]
    if not found.text or not _unit_words().isdisjoint(vocabulary.tokens(found.text)):
        return 2 * len(units) >= len(found.cells) > 0
    # Under any other heading, S and M may be sizes, and Day a shift.
    is_sure = any(unit == "h" or (unit[1:] and seconds_in(unit) != DAY) for unit in units)
    is_beside = any(has_unit(layout.table.column(h)) for h, at in layout.positions.items() if at == found.position - 1)
    return is_sure and is_beside and len(units) == len(found.cells) and not is_marked_own(found.text)


def _served(found: SheetColumn, layout: Layout, *, is_alone: bool) -> list[str]:
    """The column that its heading names, else the one to its left. The sheet's only one serves all that lack a unit."""
    is_power = any(unit.power for unit in map(unit_of, found.cells) if unit)
    columns = (layout.table.column(heading) for heading in sorted(layout.positions, key=layout.positions.__getitem__))
    alike = [column.heading for column in columns if has_unit(column) and column.is_power == is_power]
    name = " ".join(word for word in vocabulary.tokens(found.text) if word not in _unit_words())
    named = [match.heading for match in matches(name, layout.into) if match.heading in alike]
    left = [heading for heading in alike if layout.positions[heading] < found.position]
    # "Time unit" may be the unit of every time.
    if named and not (is_alone and name in vocabulary.words("words", "time")):
        return named[:1]
    bare = [heading for heading in alike if not _says_unit(layout, heading)]
    return bare or left[-1:] if is_alone else left[-1:]


def _says_unit(layout: Layout, heading: str) -> bool:
    measure = layout.measures.get(heading, UNSAID)
    return bool(measure.time or measure.power or measure.pattern)
