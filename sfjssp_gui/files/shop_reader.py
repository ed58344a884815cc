"""A shop from a workbook's grids."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from sfjssp_gui.files.cells import Habits
from sfjssp_gui.files.extras import Extra, setting_names
from sfjssp_gui.files.grid import Grid, address
from sfjssp_gui.files.layout import (
    Fault,
    Layout,
    figures,
    find_heading_row,
    find_layout,
    is_marked_own,
    read_rows,
    table_named,
)
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import Problem, closest
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation import units_of


@dataclass
class Reading:
    """A shop as read, and where its tables lay. `faults` are those that editing cells cannot mend."""

    shop: Shop = field(default_factory=Shop)
    layouts: dict[str, Layout] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    unused: Sequence[Extra] = ()

    def describe(self, problem: Problem) -> str:
        """The problem with its place in the file, such as "Operations!E5: …"."""
        if problem.table is None:
            return problem.cause
        place = self._place(problem.table, problem.row, problem.heading)
        if problem.other_row is not None:
            place += f" and {self._place(problem.table, problem.other_row, problem.heading)}"
        return f"{place}: {problem.cause}"

    def _place(self, table: Table, index: int | None, heading: str | None) -> str:
        layout = self.layouts.get(table.name)
        line = None if index is None else self.shop.rows(table)[index].line
        if layout is None or line is None:
            return layout.sheet if layout else table.name
        return f"{layout.sheet}!{address(line - 1, layout.positions.get(heading or '', 0))}"


def read_shop(grids: list[Grid], unused: Sequence[Extra] = ()) -> Reading:
    """Without the sheets, columns and settings in `unused`."""
    reading = Reading(unused=unused)
    found = _sheets_by_table(
        [grid for grid in grids if not any(e.sheet == grid.name and not e.cell for e in unused)], reading
    )
    for table, grid in found.items():
        own = {extra.name for extra in unused if extra.sheet == grid.name}
        known = replace(table, columns=tuple(column for column in table.columns if column.heading not in own))
        if layout := find_layout(grid, known, reading.faults, reading.notices):
            reading.layouts[table.name] = layout
            if table is schema.SHOP:
                cells = {extra.cell for extra in unused if extra.is_setting}
                layout.own_rows = frozenset(
                    c[0] for c, name in setting_names(grid) if c in cells or is_marked_own(name)
                )
    laid_out = {table: grid for table, grid in found.items() if table.name in reading.layouts}
    texts = {text for table, grid in laid_out.items() for text in figures(grid, table, reading.layouts[table.name])}
    # The Shop sheet comes first, because it gives the units in which the others are read.
    for table in filter(laid_out.__contains__, schema.TABLES):
        units, layout = units_of(reading.shop), reading.layouts[table.name]
        if faults := list(_unit_faults(table, layout, units)):
            reading.faults += faults
        else:
            rows = read_rows(laid_out[table], table, layout, Habits.seen_in(texts, units.time_unit), units)
            reading.shop = reading.shop.with_rows(table, rows)
    return reading


def _unit_faults(table: Table, layout: Layout, units: Units) -> Iterator[Fault]:
    for heading, position in layout.positions.items():
        try:
            layout.scale(table.column(heading), units)
        except ValueError as error:
            yield Fault(f"{layout.sheet}!{address(layout.heading_row, position)}: {error}", table, heading)


def _sheets_by_table(grids: list[Grid], reading: Reading) -> dict[Table, Grid]:
    found: dict[Table, Grid] = {}
    strangers = {}
    for grid in grids:
        if (table := table_named(grid.name)) is None:
            strangers[grid.name] = grid
        elif table in found:
            cause = f"The sheets “{found[table].name}” and “{grid.name}” both stand for {table.name}."
            reading.faults.append(Fault(cause, table))
        else:
            found[table] = grid
    for table in schema.TABLES:
        like = None if table in found else closest(table.name, strangers, cutoff=0.75)
        if like and not is_marked_own(like) and find_heading_row(strangers[like], table) is not None:
            reading.notices.append(f"The sheet “{like}” is not read. Did you mean to name it {table.name}?")
    if not found:
        names = ", ".join([*strangers, *(extra.sheet for extra in reading.unused)])
        advice = "Rename the sheet, or use File > Import table in the window."
        reading.faults.append(Fault(f"There is no sheet named Operations (the workbook has: {names}). {advice}"))
    return found
