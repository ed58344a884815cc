"""Puts values into openpyxl's cells so that they come back the same, and text stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from copy import copy
from datetime import date, datetime, time
from functools import partial
from typing import Any

from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.numbers import is_date_format

from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.xlsx_parts import shows_clock

Book = Any
Sheet = Any

# A Font with no name or size gets the reader's fallback, not the workbook's own.
sheet_font = partial(Font, name="Calibri", size=11)
HEADING_FONT = sheet_font(bold=True, color="FFFFFF")
HEADING_FILL = PatternFill("solid", fgColor="14588F")
# Keeps a number clear of the next column's text. LibreOffice draws a run of indented cells raggedly.
_NUMBER_MARGIN = "_)_)_)"
_OVER_NUMBERS, _LEFT = Alignment(horizontal="right", indent=2), Alignment(horizontal="left")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")


def put(cell: Any, value: Any) -> None:
    if isinstance(value, str):
        cell.value = _LOOKS_ESCAPED.sub("_x005F_", _NOT_IN_XML.sub("", value))
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            # Keeps it text even after the planner edits the cell in Excel.
            cell.quotePrefix = True
        return
    shown = cell.number_format if cell.has_style else "General"
    cell.value = int(value) if isinstance(value, float) and value.is_integer() else value
    is_date = shown != "General" and is_date_format(shown)
    if isinstance(value, datetime):
        if not (is_date and shows_clock(shown) and "d" in shown.lower()):
            cell.number_format = "yyyy-mm-dd hh:mm"
    elif isinstance(value, date):
        cell.number_format = shown if is_date and not shows_clock(shown) else "yyyy-mm-dd"
    elif isinstance(value, time):
        cell.number_format = "hh:mm"
    elif value is not None and is_date:
        cell.number_format = "General"


def put_row(sheet: Sheet, line: int, values: Iterable[Any]) -> None:
    for column, value in enumerate(values, 1):
        if value is not None:
            put(sheet.cell(line, column), value)


def own_column(sheet: Sheet, position: int) -> Any:
    """One column's width and format. Excel stores like columns as a range, which no other may overlap."""
    columns, number = sheet.column_dimensions, position + 1
    if shared := next((each for each in columns.values() if each.min and each.min <= number <= each.max), None):
        for first, last in ((shared.min, number - 1), (number, number), (number + 1, shared.max)):
            if first <= last:
                piece = columns[column_letters(first - 1)] = copy(shared)
                piece.index, piece.min, piece.max = column_letters(first - 1), first, last
    return columns[column_letters(position)]


def put_headings(sheet: Sheet, line: int, headings: Sequence[str], widths: Sequence[float] = ()) -> None:
    put_row(sheet, line, headings)
    for index, heading in enumerate(headings):
        cell = sheet.cell(line, index + 1)
        cell.font, cell.fill, cell.alignment = HEADING_FONT, HEADING_FILL, Alignment(vertical="center")
        width = max(11, len(heading) + 3, widths[index] if widths else 0)
        own_column(sheet, index).width = min(60, width)
    sheet.freeze_panes = f"A{line + 1}"


def put_table(sheet: Sheet, line: int, headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    def width(index: int) -> int:
        texts = (row[index] for row in rows[:200] if isinstance(row[index], str | date))
        return max((len(str(text)) + 2 for text in texts), default=0)

    put_headings(sheet, line, headings, [width(index) for index in range(len(headings))])
    for number, row in enumerate(rows, line + 1):
        put_row(sheet, number, row)
    for heading, *cells in sheet.iter_cols(1, len(headings), line, line + len(rows)):
        _align_figures(sheet, heading, [cell for cell in cells if cell.value is not None])


def _align_figures(sheet: Sheet, heading: Any, cells: Sequence[Any]) -> None:
    for cell in cells:
        if isinstance(cell.value, date):
            cell.alignment = _LEFT
    if not cells or not all(isinstance(cell.value, int | float) for cell in cells):
        return
    # Small numbers, such as weights, keep all their digits in view.
    largest = max(cell.value for cell in cells)
    digits = "0.00" if largest >= 10 and any(cell.value % 1 for cell in cells) else "General"
    for cell in cells:
        cell.number_format = digits + _NUMBER_MARGIN
    heading.alignment, column = _OVER_NUMBERS, sheet.column_dimensions[heading.column_letter]
    column.width = max(column.width, len(f"{largest:.2f}") + 2) + 2
