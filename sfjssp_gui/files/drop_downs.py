"""Helps the planner to type in a column that a save has made."""

from __future__ import annotations

from collections.abc import Mapping

from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.sheet_writing import Book, own_column
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import DEFINED_IN
from sfjssp_gui.shop.schema import Column, Kind, Table

_LAST_LINE = 20_000
_EXTRA_CHOICES = {schema.OUTSIDE, *(name for name, setting in schema.SETTINGS.items() if setting.is_extra)}


def guide_typing(
    book: Book, table: Table, column: Column, layouts: Mapping[Table, Layout], *, offers_extras: bool
) -> None:
    """A drop-down offers and explains, and forbids nothing: the program's own messages are clearer than Excel's."""
    layout = layouts[table]
    sheet, position = book[layout.sheet], layout.positions[column.heading]
    if column.kind in (Kind.NAME, Kind.NAMES):
        # Otherwise Excel turns 007 into 7, and 3/10 into a date.
        own_column(sheet, position).number_format = "@"
        for line in range(layout.heading_row + 2, sheet.max_row + 1):
            if (cell := sheet.cell(line, position + 1)).value is not None:
                cell.number_format = "@"
    validation = DataValidation(allow_blank=True, showInputMessage=True, promptTitle=column.heading, prompt=column.help)
    choices = {Kind.YES_NO: ("yes", "no"), Kind.NUMBER_OR_ALL: (schema.ALL,)}.get(column.kind, column.choices)
    source = next((DEFINED_IN[kind] for kind in column.refers_to or () if kind in DEFINED_IN), None)
    if choices:
        offered = (choice for choice in choices if offers_extras or choice not in _EXTRA_CHOICES)
        validation.type, validation.formula1 = "list", f'"{",".join(offered)}"'
    elif source and source in layouts:
        names = _cells(layouts[source], source.keys[0])
        validation.type, validation.formula1 = "list", f"{quote_sheetname(layouts[source].sheet)}!{names}"
    validation.add(_cells(layout, column.heading).replace("$", ""))
    sheet.add_data_validation(validation)


def _cells(layout: Layout, heading: str) -> str:
    letters = column_letters(layout.positions[heading])
    return f"${letters}${layout.heading_row + 2}:${letters}${_LAST_LINE}"
