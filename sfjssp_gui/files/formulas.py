"""Makes a workbook's formulas follow what a save renames or moves."""

from __future__ import annotations

import re
from collections.abc import Callable

from openpyxl.utils import column_index_from_string

from sfjssp_gui.files.sheet_writing import Book, Sheet

# A text or a table's column, which is passed over; or else a cell or block, with or without its sheet.
_REFERENCE = re.compile(
    r""""[^"]*"|\[[^][]*\]|(?<![\w.!\]])(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"""
    r"(?P<first>\$?(?P<left>[A-Z]{1,3})\$?)(?P<top>\d+)(?:(?P<last>:\$?[A-Z]{1,3}\$?)(?P<bottom>\d+))?(?![\w(!])"
    r"|'(?:[^']|'')+'"
)


def rewrite_formulas(book: Book, change: Callable[[str, Sheet | None], str]) -> None:
    """`change` also gets the sheet on which the formula stands."""

    def rewrite(holder: object, attribute: str, sheet: Sheet | None) -> None:
        if isinstance(formula := getattr(holder, attribute, None), str):
            setattr(holder, attribute, change(formula, sheet))

    for name in book.defined_names.values():
        rewrite(name, "attr_text", None)
    for sheet in book.worksheets:
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            rewrite(cell, "value", sheet)
            rewrite(cell.value, "text", sheet)  # of an array formula
        for name in sheet.defined_names.values():
            rewrite(name, "attr_text", sheet)
        for validation in sheet.data_validations.dataValidation:
            rewrite(validation, "formula1", sheet)
        for column in (column for table in sheet.tables.values() for column in table.tableColumns):
            rewrite(column.calculatedColumnFormula, "attr_text", sheet)
            rewrite(column.totalsRowFormula, "attr_text", sheet)


def with_lines_moved(
    formula: str, where: Sheet | None, sheet: Sheet, columns: range, move: Callable[[int, int], tuple[int, int]]
) -> str:
    """For a formula on `where`: `move` gives the first and last line of each block that begins in these columns."""

    def moved(found: re.Match[str]) -> str:
        named = found["sheet"] and re.sub("^'|'$", "", found["sheet"]).replace("''", "'")
        is_there = named.casefold() == sheet.title.casefold() if named else where is sheet
        if not (found["top"] and is_there and column_index_from_string(found["left"]) in columns):
            return found[0]
        top, bottom = move(int(found["top"]), int(found["bottom"] or found["top"]))
        return f"{formula[found.start() : found.end('first')]}{top}" + f"{found['last']}{bottom}" * bool(found["last"])

    return _REFERENCE.sub(moved, formula)
