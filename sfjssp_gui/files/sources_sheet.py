"""The sheet in which a workbook remembers its imports."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.sheet_writing import Book, put_row, put_table, sheet_font
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.sources import Merge, TableSource
from sfjssp_gui.shop.tables import Shop

# Unlike a plan sheet's mark, so that a version which knows no imports keeps the sheet as the planner's own.
_MARK, _TITLE = "SFJSSP imports", "Imports"
_NOTE = "Where Import again finds each table. Change a File if it has moved, or delete a row to forget it."
_HEADINGS, _HEADING_LINE = ("Into", "File", "How", "Columns", "For the program"), 3
_DETAILS = {
    **dict.fromkeys(("sheet", "encoding", "separator", "decimal_mark", "digest"), str),
    "heading_row": int,
    "day_first": bool,
    "answers": dict,
}


def to_texts(source: TableSource) -> list[str]:
    details = {name: value for name in _DETAILS if (value := getattr(source, name)) is not None}
    details["answers"] = dict(source.answers)
    columns = json.dumps(dict(source.columns), ensure_ascii=False)
    return [source.into, source.file, source.merge.value, columns, json.dumps(details)]


def from_texts(texts: Sequence[str]) -> TableSource:
    """Raises ValueError."""
    into, file, how, *encoded = texts
    columns, details = map(json.loads, encoded)
    is_sound = (
        any(table.name == into for table in schema.TABLES)
        and isinstance(columns, dict)
        and isinstance(details, dict)
        and all(isinstance(ours, str) for ours in columns.values())
        and all(type(value) is _DETAILS.get(name) for name, value in details.items())
    )
    if not is_sound or not file:
        raise ValueError("not as it was written")
    details["answers"] = tuple((key, str(answer)) for key, answer in details.get("answers", {}).items())
    return TableSource(into, file, Merge(how), columns=tuple(columns.items()), **details)


def find(grids: list[Grid]) -> Grid | None:
    return next((grid for grid in grids if grid.cell(0, 0) == _MARK), None)


def read(grid: Grid | None, shop: Shop, notices: list[str]) -> Shop:
    """The shop with the sources that can be read."""
    if grid is None:
        return shop
    sources = []
    for line in range(_HEADING_LINE, len(grid.rows)):
        if any(texts := [raw_text(grid.cell(line, at)).strip() for at in range(len(_HEADINGS))]):
            try:
                sources.append(from_texts(texts))
            except ValueError:
                notices.append(f"{grid.name}, row {line + 1}: This import cannot be read. Import its table once more.")
    return replace(shop, sources=tuple(sources))


def write(book: Book, sources: Sequence[TableSource]) -> None:
    # Asking a sheet for a cell would make that cell.
    marks = ((sheet, sheet._cells.get((1, 1))) for sheet in book.worksheets)
    if old := next((sheet for sheet, first in marks if first and first.value == _MARK), None):
        was_active = book.active
        book.remove(old)
        book.active = was_active if was_active in book.worksheets else 0
    if not sources:
        return
    taken = {name.casefold() for name in book.sheetnames}
    titles = (_TITLE + f" ({number})" * (number > 1) for number in count(1))
    sheet = book.create_sheet(next(title for title in titles if title.casefold() not in taken))
    put_row(sheet, 1, [_MARK])
    put_row(sheet, 2, [_NOTE])
    sheet["A1"].font, sheet["A2"].font = sheet_font(bold=True, size=14), sheet_font(italic=True, color="666666")
    put_table(sheet, _HEADING_LINE, _HEADINGS, [to_texts(source) for source in sources])
