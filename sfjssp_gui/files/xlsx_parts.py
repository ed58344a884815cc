"""A look inside an .xlsx package, for what calamine and openpyxl do not tell."""

from __future__ import annotations

import html
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.utils import coordinate_to_tuple, range_boundaries

from sfjssp_gui.files.grid import NO_STORED_VALUE, Cell, Marks, check_extent, error_cell

MACROS = "xl/vbaProject.bin"
# A cell with content. Group 1 is its attributes and group 2 its children.
FILLED_CELL = re.compile(rb"<(?:\w+:)?c(\s[^>]*?)?(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_FILLED_ADDRESS = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Z]+)(\d+)[\"'][^>]*(?<!/)>")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_ERROR_TYPE = re.compile(rb"\bt=[\"']e[\"']")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>/]*)?>([^<]+)<")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
# Only there does it matter whether a cell shows its clock. A year of prices has 70,000 other times.
_AT_MIDNIGHT = rb"(?!<v>\d+\.(?!0{6}|9{6})\d{0,5}[1-9])"
_BUILT_IN_CLOCK_FORMATS = {"18", "19", "20", "21", "22", "45", "46", "47"}


def attribute(attributes: bytes | None, name: bytes) -> str:
    found = re.search(rb"\s" + name + rb"=[\"']([^\"']*)", attributes or b"")
    return found[1].decode() if found else ""


def cell_of(attributes: bytes | None) -> Cell | None:
    if not (reference := attribute(attributes, b"r")):
        return None
    row, column = coordinate_to_tuple(reference)
    return row - 1, column - 1


def shows_clock(number_format: str) -> bool:
    return "h" in re.sub(r'"[^"]*"|\[[^h][^]]*\]|\\.', "", number_format.lower())


def sheet_paths(package: ZipFile) -> dict[str, str]:
    relations = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): target_of("xl/workbook.xml", relation) for relation in relations}
    paths = {}
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        relation = next(value for name, value in sheet.attrib.items() if name.endswith("}id"))
        paths[sheet.get("name", "")] = targets[relation]
    return paths


def is_strict(package: ZipFile) -> bool:
    return b"purl.oclc.org/ooxml" in package.read("xl/workbook.xml")


def scan(package: ZipFile) -> dict[str, Marks]:
    clock_styles = _clock_styles(package)
    present = set(package.namelist())
    paths = {name: path for name, path in sheet_paths(package).items() if path in present}
    sheets = {name: _scan_sheet(name, package.read(path), clock_styles) for name, path in paths.items()}
    for name, path in paths.items():
        sheets[name].totals_rows.update(_totals_rows(package, path))
    return sheets


def relations_path(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def target_of(part: str, relation: ElementTree.Element) -> str:
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), relation.get("Target", ""))).lstrip("/")


def related_parts(package: ZipFile, part: str, kind: str) -> list[str]:
    present = package.namelist()
    relations = ElementTree.fromstring(package.read(path)) if (path := relations_path(part)) in present else ()
    targets = (target_of(part, relation) for relation in relations if relation.get("Type", "").endswith(f"/{kind}"))
    return [target for target in targets if target in present]


def _totals_rows(package: ZipFile, sheet_path: str) -> Iterator[int]:
    for path in related_parts(package, sheet_path, "table"):
        table = ElementTree.fromstring(package.read(path))
        if table.get("totalsRowCount", "0") != "0":
            yield range_boundaries(table.get("ref"))[3] - 1


def _clock_styles(package: ZipFile) -> list[int]:
    if "xl/styles.xml" not in package.namelist():
        return []
    styles = ElementTree.fromstring(package.read("xl/styles.xml"))
    formats = styles.iterfind("{*}numFmts/{*}numFmt")
    custom = {entry.get("numFmtId") for entry in formats if shows_clock(entry.get("formatCode", ""))}
    used = [style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return [index for index, number in enumerate(used) if number in custom | _BUILT_IN_CLOCK_FORMATS]


def _scan_sheet(name: str, xml: bytes, clock_styles: list[int]) -> Marks:
    if addresses := _FILLED_ADDRESS.findall(xml):
        letters = max({letters for letters, _ in addresses}, key=lambda letters: (len(letters), letters))
        last_row = max(map(int, {row for _, row in addresses}))
        check_extent(name, last_row, coordinate_to_tuple(f"{letters.decode()}1")[1])
    # After the cells come drop-downs and formats, which have formulas of their own.
    marks = Marks(has_formulas=bool(_FORMULA.search(xml, 0, xml.rfind(b"sheetData>"))))
    for reference in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(reference.decode())
        marks.merged.append((top - 1, left - 1, bottom - 1, right - 1))
    if clock_styles:
        styles = "|".join(map(str, clock_styles)).encode()
        styled = re.findall(rb"<(?:\w+:)?c(\s[^>]*?\bs=[\"'](?:" + styles + rb")[\"'][^>]*)(?<!/)>" + _AT_MIDNIGHT, xml)
        marks.showing_clock = {cell for attributes in styled if (cell := cell_of(attributes))}
    if marks.has_formulas or _ERROR_TYPE.search(xml):
        _find_faults(xml, marks)
    return marks


def _find_faults(xml: bytes, marks: Marks) -> None:
    for attributes, content in FILLED_CELL.findall(xml):
        is_error = _ERROR_TYPE.search(attributes)
        if not (is_error or _FORMULA.search(content)) or (cell := cell_of(attributes)) is None:
            continue
        stored = _VALUE.search(content)
        if is_error:
            marks.faults[cell] = error_cell(html.unescape(stored[1].decode()) if stored else "#VALUE!")
        elif not stored and attribute(attributes, b"t") not in ("str", "inlineStr"):
            marks.faults[cell] = NO_STORED_VALUE
