"""Looks into a saved workbook for what makes Excel ask to repair it, and alters one as only Excel would."""

import posixpath
from itertools import pairwise
from xml.etree import ElementTree
from zipfile import ZipFile

import openpyxl

MAIN_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}
SHEET, BOOK, TYPES = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "[Content_Types].xml"


def parts_of(path):
    with ZipFile(path) as package:
        assert len(set(package.namelist())) == len(package.namelist())
        return {name: package.read(name).decode("latin-1") for name in package.namelist()}


def altered(path, changes):
    """Each part gets a new text, a function of its text, or None to go."""
    parts = parts_of(path)
    parts |= {name: change(parts[name]) if callable(change) else change for name, change in changes.items()}
    with ZipFile(path, "w") as package:
        for name, text in parts.items():
            if text is not None:
                package.writestr(name, text.encode("latin-1"))
    return path


def before(mark, text):
    def change(xml):
        assert mark in xml
        return xml.replace(mark, text + mark, 1)

    return change


def repairs(path):
    parts = parts_of(path)
    trees = {n: ElementTree.fromstring(t.encode("latin-1")) for n, t in parts.items() if n.endswith((".xml", ".rels"))}
    return [*_in_types(path, parts, trees), *_in_relations(parts, trees), *_in_sheets(trees), *_in_tables(path)]


def _in_types(path, parts, trees):
    types = {entry.get("PartName")[1:]: entry.get("ContentType") for entry in trees[TYPES].iterfind("{*}Override")}
    suffixes = {entry.get("Extension") for entry in trees[TYPES].iterfind("{*}Default")} - {"xml"}
    yield from (f"a type for the missing {name}" for name in types.keys() - parts.keys())
    yield from (f"no type for {n}" for n in parts.keys() - {*types, TYPES} if n.rpartition(".")[2] not in suffixes)
    if types[BOOK] != MAIN_TYPES[path.suffix]:
        yield f"{types[BOOK]} in {path.suffix}"
    if path.suffix == ".xlsx" and "vbaProject" in "".join([*parts, parts[TYPES], parts["xl/_rels/workbook.xml.rels"]]):
        yield "macros in .xlsx"


def _in_relations(parts, trees):
    for name, tree in trees.items():
        folder, file = posixpath.split(name)
        known = {relation.get("Id") for relation in trees.get(f"{folder}/_rels/{file}.rels", ())}
        for element in tree.iter():
            used = {value for key, value in element.attrib.items() if key.endswith("relationships}id")}
            yield from (f"{name} uses the missing relation {each}" for each in used - known)
            if element.tag.endswith("}Relationship") and element.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", folder, "..", element.get("Target")))[1:]
                if target not in parts:
                    yield f"{name} names the missing {target}"


def _in_sheets(trees):
    for name, tree in trees.items():
        spans = [(int(column.get("min")), int(column.get("max"))) for column in tree.iterfind("{*}cols/{*}col")]
        yield from (f"{name}: columns {a} and {b} overlap" for a, b in pairwise(spans) if a[1] >= b[0])
        for rule in tree.iterfind(".//{*}dataValidation"):
            texts = rule.get("prompt", ""), rule.findtext("{*}formula1", "")
            if max(map(len, texts)) > 255 or len(rule.get("promptTitle", "")) > 32:
                yield f"{name}: too long a text in the drop-down of {rule.get('sqref')}"


def _in_tables(path):
    for sheet in openpyxl.load_workbook(path).worksheets:
        for table in sheet.tables.values():
            if table.headerRowCount and [cell.value for cell in sheet[table.ref][0]] != table.column_names:
                yield f"{table.name} is not named as its headings are"
            if table.tableType == "queryTable":
                yield f"{table.name} has lost its query"
