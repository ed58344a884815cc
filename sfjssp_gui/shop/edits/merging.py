"""Brings the rows of an export into a table, matched by their keys."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from sfjssp_gui.shop.edits.deleting import without_dependants
from sfjssp_gui.shop.edits.rows import key_of
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import Merge
from sfjssp_gui.shop.tables import Row, Shop


@dataclass
class Difference:
    """What an import does to one table."""

    table: Table
    new: list[Row] = field(default_factory=list)
    changed: list[tuple[Row, Row]] = field(default_factory=list)  # as each was, and is
    gone: list[Row] = field(default_factory=list)
    unchanged: int = 0
    keeps_gone: bool = True
    # How many rows of other sheets named one that was removed, by sheet.
    dependants: dict[str, int] = field(default_factory=dict)
    # The file's row, by the id of the shop's.
    origins: dict[int, Row] = field(default_factory=dict, repr=False)


def merged(
    shop: Shop, table: Table, arriving: Sequence[Row], how: Merge, may_be_gone: Callable[[Row], bool] = lambda row: True
) -> tuple[Shop, Difference]:
    """A matched row keeps its line in the workbook, and so the planner's own cells beside it."""
    given = {heading for row in arriving for heading in row.cells}
    present, difference = shop.rows(table), Difference(table, keeps_gone=how == Merge.UPDATE)

    def identity(row: Row) -> tuple[Any, ...]:
        return key_of(table, row) or tuple(row[heading] for heading in given)

    unmatched: dict[tuple[Any, ...], list[int]] = defaultdict(list)
    for position, row in enumerate(present):
        if row.cells:
            unmatched[identity(row)].append(position)
    kept, in_files_order = dict(enumerate(present)), []
    for row in arriving:
        positions = unmatched[identity(row)]
        position = positions.pop(0) if positions else len(kept)
        was = kept.get(position)
        if was is None:
            difference.new.append(now := Row(row.cells))
        elif was == (now := Row(row.cells, was.line) if how == Merge.REPLACE else _updated(was, row, given)):
            difference.unchanged, now = difference.unchanged + 1, was
        else:
            difference.changed.append((was, now))
        kept[position], difference.origins[id(now)] = now, row
        in_files_order.append(position)

    left = sorted(position for positions in unmatched.values() for position in positions)
    difference.gone = [present[position] for position in left if may_be_gone(present[position])]
    rows = [kept[position] for position in (*in_files_order, *left)] if how == Merge.REPLACE else kept.values()
    shop = shop.with_rows(table, rows)
    if difference.gone and not difference.keeps_gone:
        gone = set(map(id, difference.gone))
        doomed = {position for position, row in enumerate(shop.rows(table)) if id(row) in gone}
        shop, difference.dependants = without_dependants(shop, table, doomed)
    return shop, difference


def _updated(was: Row, row: Row, given: Collection[str]) -> Row:
    """A blank clears the cell if other rows fill that column. It never clears a note, which may be the planner's."""
    kept = {heading: value for heading, value in was.cells.items() if heading not in given or heading == "Notes"}
    if "Done" in given and "Time left" not in given and row["Done"] != was["Done"]:
        # It would beat the new count.
        kept.pop("Time left", None)
    return Row({**kept, **row.cells}, was.line)


def difference_between(table: Table, before: Sequence[Row], after: Sequence[Row]) -> Difference:
    """For rows that have no keys, and were merged in some other way."""
    old, new = ({frozenset(row.cells.items()): row for row in rows} for rows in (before, after))
    lost = {subject_of(table, row): row for cells, row in old.items() if cells not in new}
    difference = Difference(table, unchanged=len(old.keys() & new.keys()), keeps_gone=False)
    for row in (row for cells, row in new.items() if cells not in old):
        if was := lost.pop(subject_of(table, row), None):
            difference.changed.append((was, row))
        else:
            difference.new.append(row)
    difference.gone = list(lost.values())
    return difference


def subject_of(table: Table, row: Row) -> Any:
    """What the row is about. The rows of one job or product make sense only together."""
    if table.keys and table.keys[0] in ("Job", "Product"):
        return row[table.keys[0]]
    return table.name, key_of(table, row) or row["Who"] or row["From"]
