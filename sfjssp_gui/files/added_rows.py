"""When rows are added under a table, what stood around it takes them in, as if they had been inserted in Excel."""

from __future__ import annotations

from typing import Any

from openpyxl.formula.translate import Translator
from openpyxl.worksheet.cell_range import CellRange

from sfjssp_gui.files.formulas import rewrite_formulas, with_lines_moved
from sfjssp_gui.files.sheet_writing import Sheet

PRINT_AREA = "Print_Area"


def totals_line(sheet: Sheet, heading_line: int) -> int | None:
    """Of an Excel table with its headings there."""
    extents = (CellRange(table.ref) for table in _tables_at(sheet, heading_line) if table.totalsRowCount)
    return next((extent.max_row for extent in extents), None)


def make_room(sheet: Sheet, heading_line: int, columns: range, last: int, count: int) -> None:
    """For `count` rows after the line `last`. Only a totals row may stand below that, and it moves down."""
    if totals_line(sheet, heading_line) == last + 1:
        _move_totals(sheet, columns, last + 1, count)
    elif area := sheet.defined_names.get(PRINT_AREA):
        area.attr_text = with_lines_moved(
            area.attr_text, sheet, sheet, columns, lambda top, end: (top, end + count * (top < end == last))
        )
    tables = _tables_at(sheet, heading_line)
    for ranged in (*tables, *(table.autoFilter for table in tables), sheet.auto_filter):
        if ranged and ranged.ref and (extent := CellRange(ranged.ref)).min_row == heading_line:
            needed = last + count + (getattr(ranged, "totalsRowCount", 0) or 0)
            if last <= extent.max_row < needed:
                extent.expand(down=needed - extent.max_row)
                ranged.ref = extent.coord


def calculated_cells(sheet: Sheet, heading_line: int, line: int) -> dict[int, str]:
    """The formulas that an Excel table gives a row on this line, by column."""
    formulas = {}
    for table in _tables_at(sheet, heading_line):
        extent = CellRange(table.ref)
        for number, column in enumerate(table.tableColumns if line <= extent.max_row else (), extent.min_col):
            if (formula := column.calculatedColumnFormula) and formula.attr_text and not formula.array:
                as_in_first_row = Translator(f"={formula.attr_text}", "A1")
                formulas[number] = as_in_first_row.translate_formula(row_delta=line - heading_line - 1)
    return formulas


def _tables_at(sheet: Sheet, heading_line: int) -> list[Any]:
    return [table for table in sheet.tables.values() if CellRange(table.ref).min_row == heading_line]


def _move_totals(sheet: Sheet, columns: range, line: int, count: int) -> None:
    def move(top: int, bottom: int) -> tuple[int, int]:
        takes_in = bottom == line or top < bottom == line - 1
        return top + count * (top == bottom == line), bottom + count * takes_in

    rewrite_formulas(sheet.parent, lambda formula, where: with_lines_moved(formula, where, sheet, columns, move))
    sheet.move_range(CellRange(None, columns[0], line, columns[-1], line), rows=count)
