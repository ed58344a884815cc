"""Packs a workbook's parts so that they agree with each other and with the file's name. Excel insists on both."""

from __future__ import annotations

import io
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.packaging.manifest import Manifest
from openpyxl.packaging.relationship import RelationshipList
from openpyxl.xml.constants import ARC_CONTENT_TYPES, ARC_WORKBOOK, XLSM, XLSX
from openpyxl.xml.functions import fromstring, tostring

from sfjssp_gui.files.xlsx_parts import MACROS, relations_path, target_of

Parts = dict[str, bytes]


def parts_of(content: bytes) -> Parts:
    with ZipFile(io.BytesIO(content)) as package:
        return {name: package.read(name) for name in package.namelist()}


def packed(parts: Parts, original: Parts, *, allows_macros: bool) -> bytes:
    """Parts that were taken over from `original` keep the types that they had there."""
    if MACROS in parts and (signatures := relations_path(MACROS)) in original:
        parts = parts | {signatures: original[signatures]}
    kept = _reachable(parts)
    types = Manifest.from_tree(fromstring(parts[ARC_CONTENT_TYPES]))
    listed = list(types.Override)
    if original:
        former = Manifest.from_tree(fromstring(original[ARC_CONTENT_TYPES])).Override
        listed += (entry for entry in former if original.get(name := entry.PartName[1:]) == kept.get(name))
    by_part = {entry.PartName[1:]: entry for entry in reversed(listed) if entry.PartName[1:] in kept}
    by_part[ARC_WORKBOOK].ContentType = XLSM if allows_macros else XLSX
    types.Override = list(by_part.values())
    output = io.BytesIO()
    with ZipFile(output, "w", ZIP_DEFLATED) as package:
        package.writestr(ARC_CONTENT_TYPES, tostring(types.to_tree()))
        for name in (name for name in parts if name in kept):
            package.writestr(name, kept[name])
    return output.getvalue()


def _reachable(parts: Parts) -> Parts:
    """Without the parts that nothing leads to, and the relations that lead nowhere."""
    kept: Parts = {}
    waiting = [""]
    while waiting:
        if (path := relations_path(source := waiting.pop())) not in parts:
            continue
        relations, kept[path] = fromstring(parts[path]), parts[path]
        for relation in [each for each in relations if each.get("TargetMode") != "External"]:
            if (target := target_of(source, relation)) not in parts:
                relations.remove(relation)
                kept[path] = tostring(RelationshipList.from_tree(relations).to_tree())
            elif target not in kept:
                kept[target] = parts[target]
                waiting.append(target)
    return kept
