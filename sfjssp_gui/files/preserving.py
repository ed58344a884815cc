"""What a save keeps of the planner's workbook: it says what would be lost, and keeps formulas' stored values."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable
from zipfile import ZipFile

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.files.package import Parts, parts_of
from sfjssp_gui.files.renewing import lost_in_renewing
from sfjssp_gui.files.spreadsheet import ZIP_SIGNATURE
from sfjssp_gui.files.xlsx_parts import FILLED_CELL, MACROS, attribute, cell_of, is_strict, sheet_paths

_PARTS = {
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/slicers/": "slicers",
    "xl/timelines/": "timelines",
    "xl/ctrlProps/": "buttons and other controls",
    "xl/activeX/": "buttons and other controls",
    "xl/embeddings/": "embedded objects",
    "xl/threadedComments/": "threaded comments",
    "xl/connections.xml": "data connections",
    "customUI/": "ribbon buttons",
    "xl/model/": "the data model",
    "xl/metadata.xml": "spilling formulas and linked data",
}
_IN_PARTS = {
    b"<xdr:sp ": "shapes and text boxes",
    b"<xdr:sp>": "shapes and text boxes",
    b":sparklineGroup ": "sparklines",
    b"<x14:conditionalFormatting ": "newer kinds of conditional formatting",
    b"<protectedRange ": "ranges that may be edited on a protected sheet",
    b"<customSheetView ": "custom views",
}
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*?)?(?:/>|>.*?</(?:\w+:)?f>)", re.DOTALL)
_STORED = re.compile(rb"<(?:\w+:)?v(?:\s[^>/]*)?>([^<]*)<")


def is_editable(content: bytes) -> bool:
    """Whether openpyxl can open the file to change it. Of others, a save takes over the values."""
    if not content.startswith(ZIP_SIGNATURE):
        return False
    with ZipFile(io.BytesIO(content)) as package:
        return "xl/workbook.xml" in package.namelist() and not is_strict(package)


def losses(content: bytes, result_sheets: Iterable[str], *, keeps_macros: bool) -> list[str]:
    if not is_editable(content):
        return ["formulas (their values stay)", "formatting", "any charts, pictures or macros"]
    with ZipFile(io.BytesIO(content)) as package:
        names = package.namelist()
        lost = [what for prefix, what in _PARTS.items() if any(name.startswith(prefix) for name in names)]
        for name in names:
            if name.endswith(".xml") and name.startswith(("xl/drawings/", "xl/worksheets/")):
                xml = package.read(name)
                lost += (what for sign, what in _IN_PARTS.items() if sign in xml)
        lost += lost_in_renewing(package, result_sheets)
    if MACROS in names and not keeps_macros:
        lost.append("macros")
    return list(dict.fromkeys(lost))


def mended(saved: bytes, original: bytes, former_titles: dict[str, str]) -> Parts:
    """Puts back what openpyxl drops: the value that each formula last had, and the guard on a lone space."""
    parts = parts_of(saved)
    with ZipFile(io.BytesIO(original)) as old, ZipFile(io.BytesIO(saved)) as new:
        old_paths = sheet_paths(old)
        sheet_at = {path: former_titles.get(sheet, sheet) for sheet, path in sheet_paths(new).items()}
        for name, xml in parts.items():
            if sheet_at.get(name) in old_paths and _FORMULA.search(xml):
                xml = _restored(xml, _stored_values(old.read(old_paths[sheet_at[name]]), old))
            if name.startswith(("xl/worksheets/", "xl/sharedStrings")):
                parts[name] = re.sub(rb"<t>(\s+)</t>", rb'<t xml:space="preserve">\1</t>', xml)
    return parts


def _stored_values(xml: bytes, package: ZipFile) -> dict[Cell | None, tuple[str, bytes]]:
    values = {}
    for attributes, content in FILLED_CELL.findall(xml):
        if _FORMULA.search(content):
            kind, stored = attribute(attributes, b"t") or "n", _STORED.search(content)
            if kind == "s" and stored:
                values[cell_of(attributes)] = "str", _shared_string(package, int(stored[1]))
            elif kind in ("str", "inlineStr") or (stored and stored[1]):
                text = stored[1] if stored else re.sub(rb"<[^>]*>", b"", _FORMULA.sub(b"", content))
                values[cell_of(attributes)] = kind.replace("inlineStr", "str"), text
    return values


def _shared_string(package: ZipFile, index: int) -> bytes:
    entries = re.findall(rb"<(?:\w+:)?si>(.*?)</(?:\w+:)?si>", package.read("xl/sharedStrings.xml"), re.DOTALL)
    return re.sub(rb"<[^>]*>", b"", entries[index])


def _restored(xml: bytes, values: dict[Cell | None, tuple[str, bytes]]) -> bytes:
    def restore(cell: re.Match[bytes]) -> bytes:
        formula = _FORMULA.search(cell[2])
        if formula is None or (place := cell_of(cell[1])) not in values:
            return cell[0]
        kind, text = values[place]
        attributes = re.sub(rb'\st="[^"]*"', b"", cell[1])
        return b'<c%s t="%s">%s<v>%s</v></c>' % (attributes, kind.encode(), formula[0], text)

    return FILLED_CELL.sub(restore, xml)
