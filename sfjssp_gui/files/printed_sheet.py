"""The hidden sheet in which a workbook remembers what was printed from it."""

from __future__ import annotations

import json
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.packed_tasks import from_pieces, in_pieces
from sfjssp_gui.files.plan_sheets import HEADING_LINE, new_part
from sfjssp_gui.files.sheet_writing import Book, put_row
from sfjssp_gui.schedule.printed import Printed, PrintedSheet, PrintRun, Statement
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.units import SECONDS, Units

PRINTED = "Printed"
_NOTE = "For the program: what the shift sheets said when they were last printed."


def write_printed(book: Book, printed: Printed) -> None:
    sheet = new_part(book, PRINTED, _NOTE)
    sheet.sheet_state = "hidden"
    for line, piece in enumerate(in_pieces(pack_printed(printed)), HEADING_LINE):
        put_row(sheet, line, [piece])


def read_printed(plan_grids: Mapping[str, Grid], notices: list[str]) -> Printed:
    if (grid := plan_grids.get(PRINTED)) is None:
        return Printed()
    text = from_pieces(raw_text(grid.cell(line, 0)) for line in range(HEADING_LINE - 1, len(grid.rows)))
    try:
        return unpack_printed(text) if text else Printed()
    except (ValueError, TypeError):
        notices.append(f"{grid.name}: What was last printed cannot be read. Print all the sheets once more.")
        return Printed()


def pack_printed(printed: Printed) -> str:
    units = printed.units
    runs = [[by, None if names is None else sorted(names), start, end] for by, names, start, end in printed.runs]
    stored = [units.time_unit, units.start and units.start.isoformat(), runs, printed.sheets]
    # A spreadsheet would read a name such as _x0041_ as an escape.
    return json.dumps(stored, separators=(",", ":")).replace("_", "\\u005f")


def unpack_printed(text: str) -> Printed:
    """Raises ValueError or TypeError for a damaged text."""
    time_unit, start, runs, sheets = json.loads(text)
    if time_unit not in SECONDS:
        raise ValueError("an unknown time unit")
    units = Units(time_unit, start=datetime.fromisoformat(start) if start else None)
    return Printed(units, tuple(_run(*run) for run in runs), tuple(_sheet(*sheet) for sheet in sheets))


def _run(by: Any, names: Any, start: Any, end: Any) -> PrintRun:
    return PrintRun(str(by), None if names is None else frozenset(map(str, names)), float(start), float(end))


def _sheet(*fields: Any) -> PrintedSheet:
    by, name, start, end, shift, edition, listed = fields
    statements = tuple(
        Statement(None if about is None else _key(*about), float(until), int(checksum))
        for about, until, checksum in listed
    )
    return PrintedSheet(str(by), str(name), float(start), float(end), str(shift), str(edition), statements)


def _key(job: Any, step: Any) -> OperationKey:
    return OperationKey(str(job), float(step))
