"""Where a table lies in its sheet, and what was made of each column."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from sfjssp_gui.files.as_typed.helpers import with_helpers
from sfjssp_gui.files.grid import address
from sfjssp_gui.files.measures import Measure
from sfjssp_gui.shop.schema import Kind, Table
from sfjssp_gui.shop.tables import Row

# Put before the name of a sheet, column or setting, it keeps that from being taken for one of ours.
OWN_MARK = "My "
WORDY_KINDS = (Kind.TEXT, Kind.NAME, Kind.NAMES)


def is_marked_own(name: str) -> bool:
    return name.startswith(OWN_MARK)


class Fault(NamedTuple):
    """What keeps a sheet, or one of its columns, from being read at all."""

    cause: str
    table: Table | None = None
    heading: str | None = None
    # How to mend it in a workbook, which is not the way for a file that is imported.
    advice: str = ""

    @property
    def text(self) -> str:
        return f"{self.cause} {self.advice}".strip()


@dataclass
class SheetColumn:
    """One of the sheet's columns. `meaning` is the heading of ours that it is read as; `doubt` says why it is not."""

    position: int
    text: str
    cells: list[object] = field(repr=False)  # the first of the filled ones
    meaning: str = ""
    unit: str = ""
    doubt: str = ""
    # What both it and another could be.
    contested: str = ""
    has_our_name: bool = False
    is_answered: bool = False
    is_guess: bool = False


class Made(NamedTuple):
    """A row of the shop, and the sheet's lines that it was made of. The first is the one that it has most from."""

    table: Table
    row: Row
    lines: tuple[int, ...]


class Bundle(NamedTuple):
    """Lines that do not stand for one row each, as they were typed, and what they stand for."""

    typed: tuple[Row, ...]
    made: tuple[Made, ...]


@dataclass
class Layout:
    """Positions and rows count from 0."""

    sheet: str
    into: Table
    heading_row: int
    first_row: int = 1
    positions: dict[str, int] = field(default_factory=dict)
    measures: dict[str, Measure] = field(default_factory=dict)
    # Where each row gives the unit of a column.
    unit_positions: dict[str, int] = field(default_factory=dict)
    columns: list[SheetColumn] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    # The planner's own rows, totals and repeated headings.
    unread_rows: frozenset[int] = frozenset()
    bundles: list[Bundle] = field(default_factory=list)
    is_format_1: bool = False
    is_holiday_list: bool = False
    # Whether some steps are only the set-up of the next, as their names tell.
    has_set_up_steps: bool = False
    # Of several sheets for one table, only the main one takes new rows.
    is_main: bool = True

    @property
    def table(self) -> Table:
        """With every column that the sheet may have."""
        return with_helpers(self.into)

    def place(self, line: int, heading: str | None) -> str:
        """`line` counts from 1. Station, in a row made for another table, came from Stations."""
        position = self.positions.get(heading or "", self.positions.get(f"{heading}s", 0))
        return f"{self.sheet}!{address(line - 1, position)}"

    def heading_place(self, position: int) -> str:
        return f"{self.sheet}!{address(max(0, self.heading_row), position)}"
