"""When a workbook becomes format 2, what the planner keeps under one of its names must not begin to count."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import count

from openpyxl.utils import quote_sheetname

from sfjssp_gui.files.as_typed.layout import OWN_MARK
from sfjssp_gui.files.extras import Extra
from sfjssp_gui.files.formulas import rewrite_formulas
from sfjssp_gui.files.sheet_writing import Book, Sheet, put


def mark_as_own(book: Book, extras: Iterable[Extra]) -> dict[str, str]:
    """Puts the mark before each name, and formulas follow. Returns the former title of each renamed sheet."""
    former = {}
    for extra in extras:
        if extra.cell:
            _mark_cell(book, book[extra.sheet], extra.cell[0] + 1, extra.cell[1] + 1)
        else:
            former[_mark_sheet(book, book[extra.sheet])] = extra.sheet
    return former


def _mark_sheet(book: Book, sheet: Sheet) -> str:
    old, taken = sheet.title, {name.casefold() for name in book.sheetnames}
    titles = (f"{OWN_MARK}{old.strip()}{f' {number}' * (number > 1)}" for number in count(1))
    new = sheet.title = next(title for title in titles if title.casefold() not in taken)
    named = re.compile(rf"(?:{re.escape(quote_sheetname(old))}|(?<![\w.'\]]){re.escape(old)})!", re.IGNORECASE)
    rewrite_formulas(book, lambda formula, _: named.sub(lambda _: f"{quote_sheetname(new)}!", formula))
    return new


def _mark_cell(book: Book, sheet: Sheet, line: int, column: int) -> None:
    cell = sheet.cell(line, column)
    old, new = str(cell.value), f"{OWN_MARK}{cell.value}"
    put(cell, new)
    # Excel wants a table's column named as its heading cell is.
    for table in sheet.tables.values():
        for listed in table.tableColumns:
            if listed.name == old:
                listed.name = new
                _follow_table_column(book, sheet, table.displayName, old, new)


def _follow_table_column(book: Book, sheet: Sheet, table: str, old: str, new: str) -> None:
    def followed(formula: str, where: Sheet | None) -> str:
        if where is not sheet and table not in formula:
            return formula
        return formula.replace(f"[@{old}]", f"[@[{old}]]").replace(f"[{old}]", f"[{new}]")

    rewrite_formulas(book, followed)
