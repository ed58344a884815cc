"""What an import would do, and how that is told."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sfjssp_gui.files.cells import to_text
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.merging import Difference
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row, Shop

NEW, CHANGED, GONE, REMOVED = "New", "Changed", "Gone", "Removed"
_NOUNS = {
    schema.JOBS: "order",
    schema.OPERATIONS: "step",
    schema.ROUTES: "step",
    schema.STATIONS: "station",
    schema.WORKERS: "worker",
    schema.TOOLS: "tool",
    schema.ABSENCES: "absence",
}


class Change(NamedTuple):
    kind: str
    sheet: str
    what: str
    details: str


@dataclass
class Outcome:
    """The first difference is that of the table imported into. `shop` leaves out the bad rows."""

    shop: Shop
    differences: list[Difference] = field(default_factory=list)
    bad_rows: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        """Such as "12 new orders, 3 changed, 5 gone." """
        main, *others = self.differences
        return " ".join([_summary(main), *(_summary(each) for each in others if each.new or each.changed or each.gone)])

    @property
    def removes_most(self) -> bool:
        """As an export does that was cut short."""
        main = self.differences[0]
        return not main.keeps_gone and len(main.gone) > main.unchanged + len(main.changed)

    def changes(self) -> Iterator[Change]:
        """What is gone comes first, since that is what the planner may have to act on."""
        for each in self.differences:
            table, kind = each.table, GONE if each.keeps_gone else REMOVED
            yield from (Change(kind, table.name, _name(table, row), _cells(table, row)) for row in each.gone)
            yield from (Change(CHANGED, table.name, _name(table, b), _cells(table, b, a)) for a, b in each.changed)
            yield from (Change(NEW, table.name, _name(table, row), _cells(table, row)) for row in each.new)


def _summary(difference: Difference) -> str:
    table, gone = difference.table, len(difference.gone)
    noun = _NOUNS.get(table, f"{table.name} row")
    parts = [counted(len(difference.new), f"new {noun}"), f"{len(difference.changed):,} changed", f"{gone:,} gone"]
    text = ", ".join(parts) + ((" (kept)" if difference.keeps_gone else " (removed)") if gone else "")
    if difference.dependants:
        rows = [f"{counted(count, 'row')} of {sheet}" for sheet, count in difference.dependants.items()]
        text += f", and taken out of {listed(rows, most=15)}"
    return text + "."


def _naming(table: Table) -> list[str]:
    return list(table.keys) or [column.heading for column in table.columns if column.heading in ("Who", "From")]


def _name(table: Table, row: Row) -> str:
    return " / ".join(
        to_text(row[heading], table.column(heading)) for heading in _naming(table) if heading in row.cells
    )


def _cells(table: Table, row: Row, was: Row | None = None) -> str:
    texts = []
    for column in (column for column in table.columns if column.heading not in _naming(table)):
        before, now = (to_text(each[column.heading], column) if each else "" for each in (was, row))
        if before != now:
            texts.append(
                f"{column.heading} {before or 'blank'} → {now or 'blank'}" if was else f"{column.heading} {now}"
            )
    return "; ".join(" ".join(text.split()) for text in texts)
