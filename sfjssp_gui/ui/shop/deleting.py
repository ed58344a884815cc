"""Asks what is to become of the rows that name what is being deleted."""

from __future__ import annotations

from collections.abc import Collection

from PySide6.QtWidgets import QWidget

from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.dialogs import prompts


def ask_to_delete(parent: QWidget, shop: Shop, table: Table, positions: Collection[int]) -> Shop:
    """What is left, which is the shop itself if the planner thinks better of it."""
    alone, (purged, touched) = (
        edits.without_rows(shop, table, positions),
        edits.without_dependants(shop, table, positions),
    )
    if not touched:
        return alone
    deleted, trimmed = dict[Table, int](), dict[Table, int]()
    for other in schema.TABLES:
        untouched = set(map(id, alone.rows(other)))
        deleted[other] = len(alone.rows(other)) - len(purged.rows(other))
        trimmed[other] = sum(id(row) not in untouched for row in purged.rows(other))
    lines = [f"{_subject(shop, table, positions)} named elsewhere too. If that is cleared up as well:"]
    if any(deleted.values()):
        lines.append(f"• These go whole: {_rows_text(deleted)}.")
    if any(trimmed.values()):
        lines.append(f"• These stay, and lose only the name: {_rows_text(trimmed)}.")
    if stranded := _stationless(purged) - _stationless(alone):
        lines.append(f"• That leaves {counted(len(stranded), 'step')} with no station.")
    lines.append("Otherwise those rows stay as they are, for you to mend.")
    everywhere, here = _all_text(deleted, trimmed), f"Delete only the {'rows' if len(positions) > 1 else 'row'} here"
    answer = prompts.ask(parent, "\n".join(lines), (everywhere, here, prompts.CANCEL))
    return {everywhere: purged, here: alone}.get(answer, shop)


def _subject(shop: Shop, table: Table, positions: Collection[int]) -> str:
    rows = (row for position, row in enumerate(shop.rows(table)) if position in positions and row.cells)
    cells = ([row[key] for key in table.keys if isinstance(row[key], str | float)] for row in rows)
    names = ["/".join(cell if isinstance(cell, str) else number_text(cell, 6) for cell in own) for own in cells]
    return f"{listed([f'“{name}”' for name in names])} {'are' if len(names) > 1 else 'is'}"


def _rows_text(counts: dict[Table, int]) -> str:
    return listed([f"{counted(count, 'row')} of {table.name}" for table, count in counts.items() if count], most=15)


def _all_text(deleted: dict[Table, int], trimmed: dict[Table, int]) -> str:
    going = {table: count for table, count in deleted.items() if count}
    if not going:
        return f"Delete, and take the name out of {counted(sum(trimmed.values()), 'row')}"
    rows = _rows_text(going) if len(going) == 1 else counted(sum(going.values()), "other row")
    return f"Delete, with {rows}" + ", and take the name out" * any(trimmed.values())


def _stationless(shop: Shop) -> set[tuple[object, ...]]:
    steps = ((table, row) for table in (schema.OPERATIONS, schema.ROUTES) for row in shop.rows(table))
    return {(table, *(row[key] for key in table.keys)) for table, row in steps if not row["Stations"]}
