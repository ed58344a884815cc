"""The sheet in which a workbook remembers what the planner said of its other sheets and columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.sheet_writing import Book, put_row, put_table, sheet_font

OWN = "my own"
# Unlike a plan sheet's mark, so that a version which knows no answers keeps the sheet as the planner's own.
_MARK, _TITLE = "SFJSSP headings", "Headings"
_NOTE = "How your sheets and columns are read. A blank Column means the whole sheet. Delete a row to forget it."
_HEADINGS, _HEADING_LINE = ("Sheet", "Column", "Read as"), 3


class Answer(NamedTuple):
    """`meaning` is one of our sheets or columns, perhaps with a unit, or OWN. With no `heading`, it is the sheet's."""

    sheet: str
    heading: str
    meaning: str


def holds_answers(grid: Grid) -> bool:
    return grid.cell(0, 0) == _MARK


def read_answers(grids: Iterable[Grid]) -> tuple[Answer, ...]:
    lines = ((grid, line) for grid in filter(holds_answers, grids) for line in range(_HEADING_LINE, len(grid.rows)))
    answers = (Answer(*(raw_text(grid.cell(line, at)).strip() for at in range(len(_HEADINGS)))) for grid, line in lines)
    return tuple(answer for answer in answers if answer.sheet and answer.meaning)


def write_answers(book: Book, grids: Sequence[Grid], answers: Sequence[Answer]) -> None:
    """`grids` tell what the book held when it was read."""
    if tuple(answers) == read_answers(grids):
        return
    was_active = book.active
    for grid in filter(holds_answers, grids):
        book.remove(book[grid.name])
    book.active = was_active if was_active in book.worksheets else 0
    if answers:
        taken = {name.casefold() for name in book.sheetnames}
        titles = (_TITLE + f" ({number})" * (number > 1) for number in count(1))
        sheet = book.create_sheet(next(title for title in titles if title.casefold() not in taken))
        put_row(sheet, 1, [_MARK])
        put_row(sheet, 2, [_NOTE])
        sheet["A1"].font, sheet["A2"].font = sheet_font(bold=True, size=14), sheet_font(italic=True, color="666666")
        put_table(sheet, _HEADING_LINE, _HEADINGS, answers)
