"""One sheet as one table, as its planner meant it. A workbook's sheets and an imported file both come here."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field, replace

from sfjssp_gui.files.as_typed import totals
from sfjssp_gui.files.as_typed.account import Remark, column_remarks, of_lines
from sfjssp_gui.files.as_typed.context import Context
from sfjssp_gui.files.as_typed.doubts import doubts_about
from sfjssp_gui.files.as_typed.finding import NOTHING_CHOSEN, find_layout
from sfjssp_gui.files.as_typed.layout import Fault, Layout
from sfjssp_gui.files.as_typed.references import References
from sfjssp_gui.files.as_typed.sheets import is_holiday_list
from sfjssp_gui.files.as_typed.unfolding import bundles_in
from sfjssp_gui.files.cells import Habits
from sfjssp_gui.files.clock_times import has_point, parse_clock
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.row_reader import RowReader, clock_texts, figures, habits_on
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop

_ASIDE = {
    totals.TOTAL: Remark("A total is left out."),
    totals.DOUBTFUL_TOTAL: Remark("Figures with no step or station are left out, as a total would be.", True),
    totals.FOOTER: Remark("Text with no step beside it is left out.", True),
    totals.DAY_OFF: Remark("Nobody works by this row."),
    totals.HEADINGS: Remark("The repeated headings are left out."),
}


@dataclass
class TableReading:
    """`typed` has a row for each line. `tables` has what they stand for, here and in other tables."""

    grid: Grid
    layout: Layout
    habits: Habits = field(default_factory=Habits)
    typed: list[Row] = field(default_factory=list)
    tables: dict[Table, list[Row]] = field(default_factory=dict)
    row_faults: list[Fault] = field(default_factory=list)
    row_remarks: list[Remark] = field(default_factory=list)

    @property
    def rows(self) -> list[Row]:
        return self.tables.get(self.layout.into, [])

    @property
    def faults(self) -> list[Fault]:
        return [*self.layout.faults, *self.row_faults]

    @property
    def remarks(self) -> list[Remark]:
        return [*column_remarks(self.layout), *self.row_remarks]

    def place(self, table: Table, row: Row, heading: str | None) -> str:
        return self.layout.place(row.line or 1, heading)

    def read_lines(self, shop: Shop, seen: Habits) -> None:
        """`shop` gives the units. `seen` tells how numbers and dates are written."""
        self.habits = habits_on(self.grid, self.layout, shop, seen)
        self.typed = list(RowReader(self.layout, shop, self.habits).rows(self.grid))

    def leave_out_totals(self, referred_to: Container[str]) -> None:
        aside = list(totals.rows_aside(self.grid, self.layout, self.typed, referred_to))
        if aside:
            self.layout.unread_rows |= {line - 1 for line, _ in aside}
            self.typed = [row for row in self.typed if (row.line or 0) - 1 not in self.layout.unread_rows]
        for kind, remark in _ASIDE.items():
            self._remark([line for line, found in aside if found == kind], remark.text, remark.is_warning)

    def match_names(self, references: References, *, keys_too: bool = False) -> None:
        references.changes.clear()
        self.typed = list(references.respelt(self.layout.table, self.typed, keys_too=keys_too))
        if references.changes:
            told = [f"“{text}” as {_quoted(names)}" for text, names in references.changes.items()]
            self.row_remarks.append(Remark(f"{self.layout.sheet}: Names are read so: {listed(told)}."))

    def unfold(self, shop: Shop, *, is_newer: bool = False) -> None:
        layout = self.layout
        context = Context(layout, shop, self.habits.decimal_hours, is_newer=is_newer)
        plain, layout.bundles = bundles_in(self.typed, context)
        self.tables = {layout.into: plain}
        for each in (each for bundle in layout.bundles for each in bundle.made):
            self.tables.setdefault(each.table, []).append(each.row)
        if layout.bundles:
            for rows in self.tables.values():
                rows.sort(key=lambda row: row.line or 0)
        self.row_faults += context.faults
        for (text, is_warning), lines in context.notes.items():
            self._remark(lines, text, is_warning)
        doubts = doubts_about(self.grid, layout, self.typed, self.rows, shop, is_import=is_newer)
        for text, lines in {text: lines for lines, text in doubts if lines}.items():
            self._remark(lines, text, is_warning=True)
        self.row_remarks += self._pointed_times()

    def _remark(self, lines: list[int], text: str, is_warning: bool) -> None:
        if lines:
            self.row_remarks.append(Remark(f"{of_lines(self.layout.sheet, lines)}: {text}", is_warning))

    def _pointed_times(self) -> Iterator[Remark]:
        told = []
        for text in dict.fromkeys(filter(has_point, clock_texts(self.grid, self.layout))):
            try:
                told.append(f"{text} as {parse_clock(text, self.habits.decimal_hours):%H:%M}")
            except ValueError:  # Its cell has the fault.
                continue
        if told:
            yield Remark(f"{self.layout.sheet}: Clock times are read so: {listed(told)}.", self.layout.is_format_1)


def _quoted(names: tuple[str, ...]) -> str:
    return " + ".join(f"“{name}”" for name in names) or "everyone"


def read_table(
    grid: Grid,
    table: Table,
    shop: Shop,
    *,
    heading_row: int | None = None,
    chosen: Mapping[int, str] = NOTHING_CHOSEN,
    decimal_mark: str | None = None,
    day_first: bool | None = None,
) -> TableReading:
    """For rows that are to join `shop`, which gives the units and the names. What is None is found out.

    A `heading_row` of −1 means that there is none. `chosen` gives columns' meanings by position; "" leaves one unused.
    """
    layout = find_layout(
        grid, table, shop, heading_row=heading_row, chosen=chosen, is_holiday_list=is_holiday_list(grid.name)
    )
    reading, seen = TableReading(grid, layout), Habits.seen_in(figures(grid, layout))
    seen = replace(
        seen,
        decimal_mark=decimal_mark or seen.decimal_mark,
        day_first=seen.day_first if day_first is None else day_first,
    )
    reading.read_lines(shop, seen)
    reading.leave_out_totals(
        {name for row in shop.rows(table) if isinstance(name := row[table.columns[0].heading], str)}
    )
    reading.match_names(References(shop), keys_too=True)
    reading.unfold(shop, is_newer=True)
    return reading
