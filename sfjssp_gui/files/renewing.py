"""The result sheets are written anew at each save. They keep how the planner arranged them, for screen and paper."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from sfjssp_gui.files.sheet_writing import Book, Sheet, own_column
from sfjssp_gui.files.xlsx_parts import related_parts, sheet_paths

_ARRANGEMENT = ("sheet_state", "defined_names", "page_setup", "page_margins", "print_options", "HeaderFooter")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row\s[^>]*\bhidden=[\"'](?:1|true)")


def lost_in_renewing(package: ZipFile, titles: Iterable[str]) -> Iterator[str]:
    paths = sheet_paths(package)
    for title in titles:
        xml = package.read(paths[title])
        found = {
            "notes": related_parts(package, paths[title], "comments"),
            "a table": related_parts(package, paths[title], "table"),
            # Rows that a filter hides were only being looked past.
            "hidden rows": b"filterColumn" not in xml and _HIDDEN_ROW.search(xml),
        }
        yield from (f"{what} on the sheet {title}" for what, is_there in found.items() if is_there)


@contextmanager
def renewing(book: Book, titles: Iterable[str]) -> Iterator[None]:
    """Takes these sheets out. One that is written again meanwhile takes the place of the old."""
    order, was_active = book.sheetnames, book.active and book.active.title
    former = {title: book[title] for title in titles}
    for sheet in former.values():
        book.remove(sheet)
    yield
    for title in former.keys() & set(book.sheetnames):
        _arrange_as(former[title], book[title])
    book._sheets.sort(key=lambda sheet: order.index(sheet.title) if sheet.title in order else len(order))
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if visible:
        book.active = next((sheet for sheet in visible if sheet.title == was_active), visible[0])
    for sheet in book.worksheets:
        # With two selected, Excel would type into both.
        sheet.sheet_view.tabSelected = sheet is book.active


def _arrange_as(old: Sheet, new: Sheet) -> None:
    for name in _ARRANGEMENT:
        setattr(new, name, getattr(old, name))
    new.sheet_properties.pageSetUpPr = old.sheet_properties.pageSetUpPr
    new.sheet_view.zoomScale, new.col_breaks = old.sheet_view.zoomScale, old.col_breaks
    width = new.max_column
    for columns in (columns for columns in old.column_dimensions.values() if columns.hidden):
        for position in range(columns.min - 1, min(columns.max, width)):
            own_column(new, position).hidden = True
