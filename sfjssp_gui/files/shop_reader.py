"""A shop from a workbook's grids."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from sfjssp_gui.files.as_typed import orders
from sfjssp_gui.files.as_typed.account import Account, Remark, column_subjects
from sfjssp_gui.files.as_typed.answers import Answer
from sfjssp_gui.files.as_typed.layout import Fault, Layout, is_marked_own
from sfjssp_gui.files.as_typed.references import References
from sfjssp_gui.files.as_typed.sheets import Placement, Sheets, place_sheets, sheet_subjects
from sfjssp_gui.files.as_typed.unfolding import groups_of
from sfjssp_gui.files.cells import Habits
from sfjssp_gui.files.extras import Extra, setting_names
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.row_reader import figures
from sfjssp_gui.files.table_reader import TableReading
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import names_in
from sfjssp_gui.shop.problems import Problem, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop

# Shop gives the units, also for its own powers. Shifts and Stations say how long a day is. Who needs all the names.
_BEFOREHAND = (schema.SHOP, schema.SHIFTS)
_FIRST = (schema.SHOP, schema.STATIONS)
# A job's pieces made are spread over its steps, unless the steps tell their own.
_UNFOLDED_FIRST = (schema.ROUTES, schema.OPERATIONS)


@dataclass
class Reading:
    """A shop as read, and where its tables lay, by sheet. `faults` are those that editing cells cannot mend."""

    shop: Shop = field(default_factory=Shop)
    layouts: dict[str, Layout] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    unused: Sequence[Extra] = ()
    account: Account = field(default_factory=Account)
    # For each row that was made of others: its sheet and the line that it has most from.
    origins: dict[int, tuple[Layout, int]] = field(default_factory=dict)

    def describe(self, problem: Problem) -> str:
        """The problem with its place in the file, such as "Operations!E5: …"."""
        if problem.table is None:
            return problem.cause
        place = self._place(problem.table, problem.row, problem.heading)
        if problem.other_row is not None:
            place += f" and {self._place(problem.table, problem.other_row, problem.heading)}"
        return f"{place}: {problem.cause}"

    def _place(self, table: Table, index: int | None, heading: str | None) -> str:
        main = next((each for each in self.layouts.values() if each.into is table and each.is_main), None)
        line = None if index is None else self.shop.rows(table)[index].line
        layout, line = self.origins.get(line or 0, (main, line))
        if layout is None or line is None:
            return layout.sheet if layout else table.name
        return layout.place(line, heading)


def read_shop(
    grids: Sequence[Grid], answers: Sequence[Answer] = (), unused: Sequence[Extra] = (), *, is_format_1: bool = False
) -> Reading:
    """Without the sheets, columns and settings in `unused`."""
    left_out = {extra.sheet for extra in unused if not extra.cell}
    grids = [grid for grid in grids if grid.name not in left_out]
    sheets = place_sheets(grids, answers, is_format_1=is_format_1)
    reading = Reading(unused=unused, faults=list(sheets.faults), account=Account(answers=tuple(answers)))
    filled = [each for each in sheets.placed if any(not is_blank(raw) for row in each.grid.rows for raw in row)]
    tables = _read_lines(filled, reading, is_format_1=is_format_1)
    if not is_format_1:
        _tidy_lines(tables, reading)
    _unfold(tables, reading)
    _give_account(grids, sheets, tables, reading)
    if not sheets.placed:
        names = ", ".join([*(grid.name for grid in grids), *left_out])
        advice = "Rename the sheet, or open the workbook in the window and say what its sheets are."
        reading.faults.append(Fault(f"There is no sheet named Operations (the workbook has: {names}). {advice}"))
    return reading


def _read_lines(placed: list[Placement], reading: Reading, *, is_format_1: bool) -> list[TableReading]:
    """Leaves a row for each line in the reading's shop."""

    def laid_out(placement: Placement, shop: Shop) -> TableReading:
        own = [extra for extra in reading.unused if extra.sheet == placement.grid.name and extra.cell]
        columns = [extra.cell[1] for extra in own if extra.cell and not extra.is_setting]
        layout = placement.layout(shop, unused=columns, is_format_1=is_format_1)
        layout.columns = [found for found in layout.columns if found.position not in columns]
        if placement.table is schema.SHOP:
            cells, names = {extra.cell for extra in own}, setting_names(placement.grid, layout)
            layout.unread_rows = frozenset(cell[0] for cell, name in names if cell in cells or is_marked_own(name))
        return TableReading(placement.grid, layout)

    drafts = [laid_out(placement, Shop()) for placement in placed]
    seen = Habits.seen_in(text for draft in drafts for text in figures(draft.grid, draft.layout))
    for draft in (draft for draft in drafts if draft.layout.into in _BEFOREHAND and not draft.faults):
        draft.read_lines(reading.shop, seen)
        reading.shop = reading.shop.with_rows(draft.layout.into, draft.typed)
    tables: list[TableReading] = []
    for placement in sorted(placed, key=lambda each: (each.table not in _FIRST, schema.TABLES.index(each.table))):
        tables.append(table := laid_out(placement, reading.shop))
        if not table.faults:
            table.read_lines(reading.shop, seen)
            reading.layouts[table.layout.sheet] = table.layout
            reading.shop = _with_lines(reading.shop, table)
    return tables


def _with_lines(shop: Shop, table: TableReading) -> Shop:
    return shop.with_rows(table.layout.into, table.typed) if table.layout.is_main else shop


def _tidy_lines(tables: list[TableReading], reading: Reading) -> None:
    for table in sorted(tables, key=lambda table: not table.layout.into.owner):
        table.leave_out_totals(_ReferredTo(reading.shop))
        reading.shop = _with_lines(reading.shop, table)
    references = References(reading.shop)
    for table in tables:
        table.match_names(references)
    _complete_orders(tables)
    for table in tables:
        reading.shop = _with_lines(reading.shop, table)


@dataclass
class _ReferredTo:
    """The names that a shop's rows refer to. It is seldom asked."""

    shop: Shop

    def __contains__(self, name: object) -> bool:
        columns = ((table, column) for table in schema.TABLES for column in table.columns if column.refers_to)
        return any(name in names_in(self.shop.rows(table), column.heading) for table, column in columns)


def _complete_orders(tables: list[TableReading]) -> None:
    """Where only the list of steps has a column of Jobs, such as Quantity, the Jobs rows take it from there."""
    jobs = next((table for table in tables if table.layout.into is schema.JOBS), None)
    steps = next((table for table in tables if orders.names_orders(table.layout)), None)
    if jobs and steps:
        groups = groups_of(steps.typed, steps.layout).items()
        told = {rows[0]["Job"]: orders.order_cells(rows) for key, rows in groups if isinstance(key, tuple)}
        for index, row in enumerate(jobs.typed):
            lacking = {h: value for h, value in told.get(row["Job"], {}).items() if h not in jobs.layout.positions}
            jobs.typed[index] = Row({**row.cells, **lacking}, row.line)


def _unfold(tables: list[TableReading], reading: Reading) -> None:
    """A row that was made of others gets a line below 0, by which a save knows it again."""
    numbers, made = count(-1, -1), dict[Table, list[Row]]()
    for table in sorted(tables, key=lambda table: table.layout.into not in _UNFOLDED_FIRST):
        layout = table.layout
        table.unfold(_with_added(reading.shop, made))
        numbered = {id(each.row): replace(each.row, line=next(numbers)) for b in layout.bundles for each in b.made}
        for index, bundle in enumerate(layout.bundles):
            layout.bundles[index] = bundle._replace(
                made=tuple(m._replace(row=numbered[id(m.row)]) for m in bundle.made)
            )
            reading.origins |= {each.row.line or 0: (layout, each.lines[0]) for each in layout.bundles[index].made}
        for into, rows in table.tables.items():
            rows = [numbered.get(id(row), row) for row in rows] if numbered else rows
            if into is layout.into and layout.is_main:
                reading.shop = reading.shop.with_rows(into, rows)
            else:
                made.setdefault(into, []).extend(rows)
    reading.shop = _with_added(reading.shop, made)


def _with_added(shop: Shop, made: dict[Table, list[Row]]) -> Shop:
    for table, rows in made.items():
        shop = shop.with_rows(table, (*shop.rows(table), *rows))
    return shop


def _give_account(grids: Sequence[Grid], sheets: Sheets, tables: list[TableReading], reading: Reading) -> None:
    account = reading.account
    account.subjects += sheet_subjects(grids, sheets, account.answers)
    answered = {answer.sheet for answer in account.answers if not answer.heading}
    subjects = [subject for subject in account.subjects if subject.sheet not in answered]
    if read := [f"“{subject.sheet}” is read as {subject.note}" for subject in subjects if subject.meaning]:
        account.remarks.append(Remark.of_subjects(f"The sheet {'; '.join(read)}."))
    for subject in (subject for subject in subjects if subject.is_warning):
        account.remarks.append(
            Remark.of_subjects(f"The sheet “{subject.sheet}” is not used. {subject.note}", is_warning=True)
        )
    if quiet := [f"“{subject.sheet}”" for subject in subjects if not subject.meaning and not subject.is_warning]:
        named = f"sheets {listed(quiet, len(quiet))} are" if quiet[1:] else f"sheet {quiet[0]} is"
        account.remarks.append(Remark.of_subjects(f"The {named} not used."))
    for table in sorted(tables, key=lambda table: schema.TABLES.index(table.layout.into)):
        reading.faults += table.faults
        account.remarks += table.remarks
        account.subjects += (subject for _, subject in column_subjects(table.layout))
