"""Which table each of a workbook's sheets holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed import headings
from sfjssp_gui.files.as_typed.account import Subject, key_of
from sfjssp_gui.files.as_typed.answers import OWN, Answer, holds_answers
from sfjssp_gui.files.as_typed.finding import find_layout, first_wide_row
from sfjssp_gui.files.as_typed.layout import Fault, Layout, is_marked_own
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.vocabulary import is_weighty, name_keys, squeezed, tokens
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import closest
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop

HOLIDAYS = "Holidays"
CHOICES = (*(table.name for table in schema.TABLES), HOLIDAYS)
_BY_NAME = {table.name: table for table in schema.TABLES} | {HOLIDAYS: schema.ABSENCES}
_BY_OWN_NAME = {squeezed(table.name).removesuffix("s"): table for table in schema.TABLES}
_STEPS = (schema.OPERATIONS, schema.ROUTES)
_LIKELY = 0.75


def table_named(sheet_name: str) -> Table | None:
    """By the program's own name for it."""
    return _BY_OWN_NAME.get(squeezed(sheet_name).removesuffix("s"))


def names_for(table: Table) -> Iterator[str]:
    yield table.name
    yield from map(str.capitalize, vocabulary.spellings(vocabulary.entry("sheets", table.name) or ""))


@cache
def _known_names() -> dict[str, str]:
    listings = ((name, f"{name}, {vocabulary.entry('sheets', name) or ''}") for name in CHOICES)
    return {
        key: name for name, each in listings for word in vocabulary.spellings(each) for key in name_keys(tokens(word))
    }


def _name_meant(sheet_name: str) -> str | None:
    words = tokens(sheet_name)
    # A list of days off is often named for its year.
    undated = [word for word in words if not word.isdigit()]
    for said, names in (
        (words, CHOICES),
        (headings.without_fillers(words), CHOICES),
        (undated, ("Absences", HOLIDAYS)),
    ):
        if found := {_known_names().get(key) for key in name_keys(said)}.intersection(names):
            return found.pop()
    return None if vocabulary.words("words", "holidays").isdisjoint(words) else HOLIDAYS


def table_meant(sheet_name: str) -> Table | None:
    return table_named(sheet_name) or _BY_NAME.get(_name_meant(sheet_name) or "")


def is_holiday_list(sheet_name: str) -> bool:
    return table_named(sheet_name) is None and _name_meant(sheet_name) == HOLIDAYS


def table_fitting(grid: Grid) -> Table | None:
    """The table whose required columns the headings name, and of which they name most."""
    texts = [raw for row in grid.rows[first_wide_row(grid) :][:1] for raw in row if isinstance(raw, str) and raw]

    def fit(table: Table) -> tuple[int, int]:
        found = [match for text in texts for match in headings.matches(text, table)]
        required = {column.heading for column in table.columns if column.required}
        sure = {match.heading for match in found if match.rank < headings.Rank.VAGUE}
        is_whole = required <= {match.heading for match in found}
        return len(sure.intersection(column.heading for column in table.columns)) * is_whole, len(required)

    best = max(schema.TABLES, key=fit)
    return best if fit(best)[0] > 1 else None


@dataclass
class Placement:
    """A sheet, and the table that it is read as."""

    grid: Grid
    table: Table
    answers: Sequence[Answer]
    is_answered: bool = False
    is_holiday_list: bool = False
    is_main: bool = True

    @property
    def has_our_name(self) -> bool:
        return table_named(self.grid.name) is self.table

    def layout(self, shop: Shop, *, unused: Sequence[int] = (), is_format_1: bool = False) -> Layout:
        def found(chosen: dict[int, str]) -> Layout:
            return find_layout(
                self.grid,
                self.table,
                shop,
                chosen=dict.fromkeys(unused, "") | chosen,
                is_format_1=is_format_1 and self.has_our_name,
                is_holiday_list=self.is_holiday_list,
            )

        layout = found({})
        # Of two with one heading, an answer is about the first: the other was added as ours.
        positions = {key_of(column).casefold(): column.position for column in reversed(layout.columns)}
        answered = ((positions.get(a.heading.casefold()), a.meaning) for a in self.answers if a.sheet == self.grid.name)
        if chosen := {at: "" if meaning == OWN else meaning for at, meaning in answered if at is not None}:
            layout = found(chosen)
        layout.is_main = self.is_main
        return layout


@dataclass
class Sheets:
    placed: list[Placement]
    # With why, where a sheet's name suggests a table.
    unused: dict[str, str]
    faults: list[Fault]


def place_sheets(grids: Sequence[Grid], answers: Sequence[Answer], *, is_format_1: bool = False) -> Sheets:
    sheets = Sheets([], {}, [])
    said = {answer.sheet: answer.meaning for answer in answers if not answer.heading}
    for grid in grids:
        table = _BY_NAME.get(said[grid.name]) if grid.name in said else table_named(grid.name)
        if table:
            sheets.placed.append(Placement(grid, table, answers, grid.name in said, said.get(grid.name) == HOLIDAYS))
        elif said.get(grid.name) != OWN and _is_a_table(grid):
            sheets.unused[grid.name] = ""
    if not is_format_1:
        _place_by_other_names([grid for grid in grids if grid.name in sheets.unused], answers, sheets)
        _tell_routes_from_operations(sheets)
    _settle_rivals(sheets)
    return sheets


def _is_a_table(grid: Grid) -> bool:
    is_copy_of_results = raw_text(grid.cell(0, 0)).startswith("SFJSSP")
    is_filled = any(not is_blank(raw) for row in grid.rows for raw in row)
    return is_filled and not (is_copy_of_results or holds_answers(grid) or is_marked_own(grid.name))


def _place_by_other_names(grids: list[Grid], answers: Sequence[Answer], sheets: Sheets) -> None:
    def place(placement: Placement) -> None:
        sheets.placed.append(placement)
        del sheets.unused[placement.grid.name]

    unfitting = []
    for grid in grids:
        if name := _name_meant(grid.name):
            placement = Placement(grid, _BY_NAME[name], answers, is_holiday_list=name == HOLIDAYS)
            if (layout := placement.layout(Shop())).missing or not layout.positions:
                lacking = f"no column {layout.missing[0]}" if layout.missing else "none of its columns"
                sheets.unused[grid.name] = f"Its name suggests {name}, but it has {lacking}."
                unfitting.append(placement)
            else:
                place(placement)
    # With no steps there is no shop, so the one sheet that could hold them does, whatever its name or its faults.
    if not any(placement.table in _STEPS and _is_filled(placement) for placement in sheets.placed):
        unknown = (grid for grid in grids if grid.name in sheets.unused and table_fitting(grid) in _STEPS)
        steps = [Placement(grid, schema.OPERATIONS, answers) for grid in unknown]
        if len(steps := steps or [placement for placement in unfitting if placement.table in _STEPS]) == 1:
            place(steps[0])
    filled = {placement.table: placement for placement in sheets.placed if _is_filled(placement)}
    # A list of all the steps' jobs is their Jobs sheet, whatever its name.
    lists = [grid for grid in grids if grid.name in sheets.unused and table_fitting(grid) is schema.JOBS]
    jobs = _jobs_on(filled.get(schema.OPERATIONS)) if len(lists) == 1 and schema.JOBS not in filled else set()
    if jobs and jobs <= _jobs_on(orders := Placement(lists[0], schema.JOBS, answers)):
        place(orders)


def _jobs_on(placement: Placement | None) -> set[str]:
    if placement is None or (at := (layout := placement.layout(Shop())).positions.get("Job")) is None:
        return set()
    lines = range(layout.first_row, len(placement.grid.rows))
    return {raw_text(placement.grid.cell(line, at)).strip() for line in lines} - {""}


def _is_filled(placement: Placement) -> bool:
    return sum(any(not is_blank(raw) for raw in row) for row in placement.grid.rows[:100]) > 1


def _tell_routes_from_operations(sheets: Sheets) -> None:
    """Steps that name a product and no job are routes, if the orders name their products; and the reverse."""
    for placement in sheets.placed:
        if placement.table is schema.OPERATIONS and not placement.is_answered and _names_only_products(placement):
            orders = (each.layout(Shop()) for each in sheets.placed if each.table is schema.JOBS)
            if any("Product" in layout.positions for layout in orders):
                placement.table = schema.ROUTES
        elif placement.table is schema.ROUTES and not placement.is_answered and placement.layout(Shop()).missing:
            has_steps = any(each.table is schema.OPERATIONS and _is_filled(each) for each in sheets.placed)
            if not (has_steps or replace(placement, table=schema.OPERATIONS).layout(Shop()).missing):
                placement.table = schema.OPERATIONS


def _names_only_products(placement: Placement) -> bool:
    job = next((found for found in placement.layout(Shop()).columns if found.meaning == "Job"), None)
    is_named = job is None or job.is_answered
    return not is_named and all(
        m.heading != "Job" for m in headings.matches(job.text if job else "", schema.OPERATIONS)
    )


def _settle_rivals(sheets: Sheets) -> None:
    """Any number of sheets may list absences. Of any other table there is one, which its own name decides."""
    for table in schema.TABLES:
        rivals = [placement for placement in sheets.placed if placement.table is table]
        if table is schema.ABSENCES:
            main = max(rivals, key=lambda each: (each.has_our_name, not each.is_holiday_list), default=None)
            for each in rivals:
                each.is_main = each is main and (each.has_our_name or "To" in each.layout(Shop()).positions)
            continue
        if not rivals[1:]:
            continue
        first, *others = sorted(rivals, key=_standing, reverse=True)
        for other in others:
            sheets.placed.remove(other)
            if _standing(other) == _standing(first):
                advice = "Put “My ” before the name of the one that is not."
                cause = f"The sheets “{first.grid.name}” and “{other.grid.name}” both stand for {table.name}. {advice}"
                sheets.faults.append(Fault(cause, table))
            if _is_filled(other):
                sheets.unused[other.grid.name] = f"{table.name} is read from the sheet “{first.grid.name}”."


def _standing(placement: Placement) -> tuple[bool, bool, bool]:
    """A new workbook has an empty sheet for every table, beside which planners put their own."""
    return placement.is_answered, _is_filled(placement), placement.has_our_name


def sheet_subjects(grids: Sequence[Grid], sheets: Sheets, answers: Sequence[Answer]) -> Iterator[Subject]:
    placed = {placement.grid.name: placement for placement in sheets.placed}
    own = {answer.sheet for answer in answers if not answer.heading and answer.meaning == OWN}
    for grid in grids:
        placement = placed.get(grid.name)
        if placement and (placement.is_answered or not placement.has_our_name):
            meaning = HOLIDAYS if placement.is_holiday_list else placement.table.name
            note = "days on which the shop is closed" if placement.is_holiday_list else meaning
            yield Subject(grid.name, "", _sample(grid), meaning, CHOICES, note)
        elif grid.name in own:
            yield Subject(grid.name, "", _sample(grid), OWN, CHOICES)
        elif grid.name in sheets.unused:
            yield Subject(
                grid.name, "", _sample(grid), "", CHOICES, *_why_it_may_matter(grid, sheets.unused[grid.name])
            )


def _sample(grid: Grid) -> str:
    row = grid.rows[first_wide_row(grid)] if grid.rows else []
    return ", ".join(" ".join(raw_text(raw).split()) for raw in row if not is_blank(raw))


def _why_it_may_matter(grid: Grid, reason: str) -> tuple[str, bool]:
    if reason:
        return reason, True
    if like := closest("".join(tokens(grid.name)), _known_names(), _LIKELY):
        return f"Did you mean to name it {_known_names()[like]}?", True
    if table := table_fitting(grid):
        return f"Its headings are those of {table.name}.", True
    return ("It looks as if it changes the plan.", True) if is_weighty(grid.name) else ("", False)
