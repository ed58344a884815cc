"""Finds a table in a grid: its heading row, its columns and their units. Two meanings are never guessed between."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import islice
from types import MappingProxyType
from typing import Any

from sfjssp_gui.files.as_typed import format_1, headings, helpers
from sfjssp_gui.files.as_typed.fitting import fits, is_a_date, meaning_of_cells, names_people_or_stations
from sfjssp_gui.files.as_typed.headings import Match, Rank
from sfjssp_gui.files.as_typed.layout import OWN_MARK, Fault, Layout, SheetColumn, is_marked_own
from sfjssp_gui.files.as_typed.order_doubts import is_a_balance
from sfjssp_gui.files.as_typed.references import References
from sfjssp_gui.files.as_typed.unit_columns import attach_unit_columns, has_unit_row
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, address, is_blank
from sfjssp_gui.files.measures import UNSAID, Measure
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import closest
from sfjssp_gui.shop.schema import Column, Kind, Table
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.validation import units_of

HEADING_SEARCH_ROWS = 50
NOTHING_CHOSEN: Mapping[int, str] = MappingProxyType({})
_SAMPLE = 60
_Matcher = Callable[[str, Table], tuple[Match, ...]]


def find_heading_row(grid: Grid, table: Table, matches: _Matcher = headings.matches) -> int | None:
    """The row that names most of the table's columns. A title such as "Workers" loses to the true heading."""
    rows = [[raw for raw in row if not is_blank(raw)] for row in grid.rows[:HEADING_SEARCH_ROWS]]
    best, best_fit = None, (0, 0, 0)
    for index, row in enumerate(rows):
        if len(row) >= best_fit[0] and (not best_fit[0] or len(row) > best_fit[1]):
            named = {
                found[0].heading: found[0] for raw in row if isinstance(raw, str) and (found := matches(raw, table))
            }
            exact = sum(raw == heading for raw in row for heading in named)
            sure = sum(match.rank < Rank.VAGUE for match in named.values())
            if named and (fit := (len(named), exact, sure + len(row))) > best_fit:
                best, best_fit = index, fit
    return best


def find_layout(
    grid: Grid,
    table: Table,
    shop: Shop,
    *,
    heading_row: int | None = None,
    chosen: Mapping[int, str] = NOTHING_CHOSEN,
    is_format_1: bool = False,
    is_holiday_list: bool = False,
) -> Layout:
    """`chosen` gives the meaning of columns by position; "" leaves one unused. A `heading_row` of −1 is none."""
    dialect = format_1 if is_format_1 else headings
    if heading_row is None:
        heading_row = find_heading_row(grid, table, dialect.matches)
    if is_holiday_list and (bare := _bare_dates(grid, heading_row)):
        heading_row, chosen = bare[0], {bare[1]: helpers.DATE.heading, **chosen}
    top = first_wide_row(grid) if heading_row is None else heading_row
    layout = Layout(grid.name, table, top, top + 1, is_format_1=is_format_1, is_holiday_list=is_holiday_list)
    layout.first_row += not is_format_1 and has_unit_row(grid, layout)
    layout.columns = _sheet_columns(grid, layout)
    candidates = {}
    for found in layout.columns:
        if found.position in chosen:
            _take_answer(layout, found, chosen[found.position])
        elif found.text and not is_marked_own(found.text):
            below = raw_text(grid.cell(top + 1, found.position)).strip() if layout.first_row > top + 1 else ""
            with_unit = dialect.matches(f"{found.text} ({below})", table) if below else ()
            candidates[found.position] = with_unit or dialect.matches(found.text, table)
    rates = _assign(layout, candidates, references := References(shop))
    _note_names(layout, references)
    _leave_done_beside_a_balance(layout)
    if not is_format_1:
        _assign_by_cells(layout)
    _measure(layout, shop, rates)
    attach_unit_columns(layout)
    _note_missing(layout, has_headings=heading_row is not None or bool(layout.positions))
    return layout


def first_wide_row(grid: Grid) -> int:
    """The first row of text that is about as wide as the table."""
    rows = [[raw for raw in row if not is_blank(raw)] for row in grid.rows[:HEADING_SEARCH_ROWS]]
    widest = max(map(len, rows), default=0)
    fitting = (i for i, row in enumerate(rows) if len(row) > widest / 2 and all(isinstance(raw, str) for raw in row))
    return next(fitting, next((index for index, row in enumerate(rows) if row), 0))


def _bare_dates(grid: Grid, heading_row: int | None) -> tuple[int, int] | None:
    """For a list of days with no known headings: the row above the first, and their column."""
    for index, row in enumerate(grid.rows[:HEADING_SEARCH_ROWS]):
        if dated := [position for position, raw in enumerate(row) if is_a_date(raw)]:
            above = grid.cell(heading_row, dated[0]) if heading_row is not None and heading_row < index else ""
            is_headed = any(m.heading != "Reason" for m in headings.matches(raw_text(above), schema.ABSENCES))
            return None if is_headed or dated[1:] else (index - 1, dated[0])
    return None


def _sheet_columns(grid: Grid, layout: Layout) -> list[SheetColumn]:
    below, columns = grid.rows[layout.first_row :], []
    for position in range(max(map(len, grid.rows), default=0)):
        text = " ".join(raw_text(grid.cell(layout.heading_row, position)).split()) if layout.heading_row >= 0 else ""
        filled = (row[position] for row in below if position < len(row) and row[position] != "")
        cells: list[Any] = list(islice((raw for raw in filled if not is_blank(raw)), _SAMPLE))
        if text or cells:
            columns.append(SheetColumn(position, text, cells))
    return columns


def _take_answer(layout: Layout, found: SheetColumn, meaning: str) -> None:
    heading, _, unit = meaning.removesuffix(")").partition(" (")
    found.is_answered = True
    if heading in layout.positions:
        _two_for_one(layout, heading, [c for c in layout.columns if c.meaning == heading] + [found])
    elif heading == helpers.UNIT.heading:
        found.meaning = heading
    elif any(column.heading == heading for column in layout.table.columns):
        known = (match.unit for match in headings.matches(found.text, layout.into) if match.heading == heading)
        _take(layout, found, heading, unit or next(known, headings.unit_in(found.text)))


def _take(layout: Layout, found: SheetColumn, heading: str, unit: str) -> None:
    layout.positions[heading], found.meaning, found.unit, found.doubt = found.position, heading, unit, ""


def _assign(layout: Layout, candidates: dict[int, tuple[Match, ...]], references: References) -> set[str]:
    """Gives each of our columns to the heading that names it best. Returns those whose heading names a rate."""
    claims: dict[tuple[bool, Rank, int], list[tuple[SheetColumn, Match]]] = {}
    order = [column.heading for column in layout.table.columns]
    for found in layout.columns:
        for match in candidates.get(found.position, ()):
            if fits(found, match, layout, references):
                is_idle = match.rank > Rank.OWN and not found.cells
                claims.setdefault((is_idle, match.rank, order.index(match.heading)), []).append((found, match))
            elif match.rank < Rank.VAGUE and layout.table.column(match.heading).kind != Kind.TEXT:
                found.doubt = f"Its cells cannot be read as {match.heading}."
    rates, contested = set(), set()
    for (is_idle, rank, number), claimants in sorted(claims.items()):
        column, free = layout.table.columns[number], [claim for claim in claimants if not claim[0].meaning]
        if column.heading in layout.positions or column in contested:
            for found, _ in free if rank < Rank.VAGUE and not _is_label(column) else ():
                found.doubt = f"{column.heading} is read from another column."
        elif column is helpers.LOT_TIME and rank >= Rank.VAGUE and "Time" in layout.positions:
            continue  # A total beside a time for each piece is only their sum.
        elif free[1:] and (rank == Rank.OWN or not (is_idle or _is_label(column) or _agree(free))):
            contested.add(column)
            for found, _ in free:
                found.doubt, found.contested = f"Several columns could be {column.heading}.", column.heading
            # A workbook that can do without it is not refused for columns that may be the planner's own.
            if rank == Rank.OWN or (
                rank < Rank.GUESSED and (column.required or column.heading in ("Time", "Stations"))
            ):
                _two_for_one(layout, column.heading, [found for found, _ in free])
        elif free:
            found, match = free[0]
            _take(layout, found, column.heading, match.unit)
            found.has_our_name, found.is_guess = rank == Rank.OWN, rank == Rank.GUESSED
            rates |= {column.heading} if match.is_rate else set()
    _name_jobs_by_product(layout, candidates)
    return rates


def _assign_by_cells(layout: Layout) -> None:
    for found in layout.columns:
        is_free = not (found.meaning or found.is_answered or is_marked_own(found.text))
        if is_free and (column := meaning_of_cells(found, layout)) and column.heading not in layout.positions:
            _take(layout, found, column.heading, "")


def _note_names(layout: Layout, references: References) -> None:
    """Under any heading, the shop's own people and stations on a calendar say whom a row is for."""
    is_calendar = layout.into in (schema.SHIFTS, schema.ABSENCES)
    if not (is_calendar or layout.into in (schema.WORKERS, schema.STATIONS)):
        return
    free = (c for c in layout.columns if not (c.meaning or c.doubt or c.is_answered or is_marked_own(c.text)))
    naming = [found for found in free if names_people_or_stations(found, references)]
    if is_calendar and len(naming) == 1 and "Who" not in layout.positions and not layout.is_format_1:
        _take(layout, naming[0], "Who", "")
        naming[0].is_guess = True
        return
    for found in naming:
        found.doubt = "It names workers or stations." + " Who can run what is read on Skills." * (not is_calendar)


def _leave_done_beside_a_balance(layout: Layout) -> None:
    named = {found.meaning: found for found in layout.columns}
    quantity, done = named.get("Quantity"), named.get(helpers.DONE.heading)
    if layout.into is schema.JOBS and quantity and done and is_a_balance(quantity) and not done.is_answered:
        del layout.positions[done.meaning]
        done.meaning, done.has_our_name, done.doubt = "", False, f"“{quantity.text}” is taken to be without these."


def _is_label(column: Column) -> bool:
    return column.kind == Kind.TEXT or (column.heading == "Product" and not column.required)


def _agree(claims: list[tuple[SheetColumn, Match]]) -> bool:
    first, match = claims[0]
    return len(first.cells) < _SAMPLE and all((c.cells, m.unit) == (first.cells, match.unit) for c, m in claims)


def _two_for_one(layout: Layout, heading: str, rivals: list[SheetColumn]) -> None:
    first, second = rivals[:2]
    place = address(layout.heading_row, first.position)
    if first.text.casefold() == second.text.casefold():
        cause, advice = f"The column {heading} is also in {place}.", "Rename or delete one."
    else:
        both = f"“{first.text}” ({place}) and “{second.text}”"
        cause, advice = f"Both {both} could be {heading}.", f"Put “{OWN_MARK}” before the one that is not."
    for found in rivals:
        found.doubt, found.contested = f"Two columns could be {heading}.", heading
    layout.faults.append(Fault(f"{layout.heading_place(second.position)}: {cause}", layout.into, heading, advice))


def _name_jobs_by_product(layout: Layout, candidates: dict[int, tuple[Match, ...]]) -> None:
    """Where nothing else names the order, its part does."""
    found = next((found for found in layout.columns if found.meaning == "Product" and not found.is_answered), None)
    if found is None or layout.into not in (schema.JOBS, schema.OPERATIONS):
        return
    if "Job" not in layout.positions and not layout.faults:
        layout.positions["Job"], found.meaning, found.has_our_name = layout.positions.pop("Product"), "Job", False
    elif layout.into is schema.OPERATIONS and candidates[found.position][0].rank == Rank.VAGUE:
        del layout.positions["Product"]
        found.meaning = ""


def _measure(layout: Layout, shop: Shop, rates: set[str]) -> None:
    units = units_of(shop)
    for found in layout.columns:
        if layout.positions.get(found.meaning) != found.position:
            continue
        dialect = format_1 if layout.is_format_1 and not found.is_answered else headings
        try:
            measure: Measure = dialect.measure_for(layout.table.column(found.meaning), found.unit, units)
        except ValueError as error:
            found.doubt = str(error)
            layout.faults.append(Fault(f"{layout.heading_place(found.position)}: {error}", layout.into, found.meaning))
            continue
        if found.meaning in rates:
            measure = replace(measure, is_rate=True)
        if measure != UNSAID:
            layout.measures[found.meaning] = measure


def _note_missing(layout: Layout, *, has_headings: bool) -> None:
    table = layout.into
    given = {*layout.positions, *(fault.heading for fault in layout.faults)}
    if not given.isdisjoint(helpers.STAND_INS) or (layout.is_holiday_list and "From" in given):
        given |= {"From", "To"}
    layout.missing = [column.heading for column in table.columns if column.required and column.heading not in given]
    if not has_headings:
        ours = ", ".join(column.heading for column in table.columns if not column.is_extra)
        cause = f"{layout.sheet}!A1: No row holds this sheet's headings ({ours})."
        layout.faults.append(Fault(cause, table, advice="If the sheet is your own, give it another name."))
        return
    strangers = {found.text: found.position for found in layout.columns if found.text and not found.meaning}
    for heading in layout.missing:
        like = closest(heading, strangers)
        hint = f" Is it “{like}”?" if like else ""
        place = layout.heading_place(strangers[like] if like else 0)
        layout.faults.append(Fault(f"{place}: The column {heading} is missing.{hint}", table))
