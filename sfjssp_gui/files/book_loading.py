"""Loads the planner's workbook for a save, with what openpyxl would drop, misread or leave dangling."""

from __future__ import annotations

import io
import re
import warnings
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.reader.excel import ExcelReader
from openpyxl.workbook.properties import CalcProperties
from openpyxl.worksheet.datavalidation import DataValidation

from sfjssp_gui.files.sheet_writing import Book, Sheet
from sfjssp_gui.files.xlsx_parts import MACROS, related_parts, sheet_paths

_BUILT_IN = "_xlnm."
_EXTENDED_RULE = "{http://schemas.microsoft.com/office/spreadsheetml/2009/9/main}dataValidation"
_SHAPE = re.compile(rb"<(\w+:|)shape\s.*?</\1shape>", re.DOTALL)
_PIXELS = {b"px": 1.0, b"pt": 96 / 72, b"in": 96.0, b"cm": 96 / 2.54, b"mm": 96 / 25.4}


class _Reader(ExcelReader):
    def read_workbook(self) -> None:
        """Openpyxl keeps a print area only if it is a plain block of cells. As a sheet's own name, any is kept."""
        super().read_workbook()
        for name in self.parser.defined_names.definedName:
            if name.localSheetId is not None and name.is_reserved not in (None, "_FilterDatabase"):
                name.name = name.name.removeprefix(_BUILT_IN)  # It is put back in writing.


def load_book(content: bytes, *, keeps_macros: bool) -> Book:
    with ZipFile(io.BytesIO(content)) as package, warnings.catch_warnings():
        # It warns of what it drops, which `losses` has told the planner already.
        warnings.simplefilter("ignore")
        reader = _Reader(io.BytesIO(content), keep_vba=keeps_macros and MACROS in package.namelist(), rich_text=True)
        reader.read()
        book, paths = reader.wb, sheet_paths(package)
        for sheet in (sheet for sheet in book.worksheets if sheet.title in paths):
            _take_extended_drop_downs(sheet, package.read(paths[sheet.title]))
            for drawing in related_parts(package, paths[sheet.title], "vmlDrawing"):
                _size_notes(sheet, package.read(drawing))
            _cut_loose_ends(sheet)
    # Excel lists several addresses for a linked workbook, and openpyxl keeps one under the wrong number.
    for link in book._external_links:
        if link.file_link and link.externalBook:
            link.file_link.Id = link.externalBook.id
    book.calculation = book.calculation or CalcProperties()
    book.calculation.fullCalcOnLoad = True
    return book


def _take_extended_drop_downs(sheet: Sheet, xml: bytes) -> None:
    """Excel stores those that draw on another sheet in an extension, and reads them as ordinary ones too."""
    if b":dataValidation" not in xml:
        return
    for rule in ElementTree.fromstring(xml).iter(_EXTENDED_RULE):
        settings = {name: value for name, value in rule.attrib.items() if name in DataValidation.__attrs__}
        formulas = {name: rule.findtext(f"{{*}}{name}/{{*}}f") for name in ("formula1", "formula2")}
        sheet.add_data_validation(DataValidation(sqref=rule.findtext("{*}sqref", ""), **settings, **formulas))


def _size_notes(sheet: Sheet, drawing: bytes) -> None:
    """Otherwise every note gets a small box, which hides most of a long one. Such a drawing is not always XML."""
    for shape in (found[0] for found in _SHAPE.finditer(drawing)):
        row, column = (re.search(rb":%s>(\d+)<" % name, shape) for name in (b"Row", b"Column"))
        if row and column and (note := sheet.cell(int(row[1]) + 1, int(column[1]) + 1).comment):
            for side, length, unit in re.findall(rb"(?<![\w-])(width|height):\s*(\d+\.?\d*)(px|pt|in|cm|mm)", shape):
                setattr(note, side.decode(), round(float(length) * _PIXELS[unit]))


def _cut_loose_ends(sheet: Sheet) -> None:
    """A printer's own settings and a table's query are not kept, so nothing may point to them."""
    sheet.page_setup.id = None
    for table in (table for table in sheet.tables.values() if table.tableType):
        table.tableType = table.connectionId = None
        for column in table.tableColumns:
            column.queryTableFieldId = column.uniqueName = column.xmlColumnPr = None
