"""The ways in which the selected operation can run, and which row gave each figure."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.resolve import usable_part
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import column, label
from sfjssp_gui.ui.widgets.tables import TextTable

_HEADINGS = ("Station", "Worker", "Speed", "Time", "Energy", "Time from", "Power from", "Allowed by")


class ModesView(QFrame):
    def __init__(self, document: Document, selected: Callable[[], Row]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._document, self._selected = document, selected
        self.title, self.table = label(role="heading"), TextTable("Ways to run the selected operation")
        self.title.setIndent(6)
        self.setLayout(column(self.title, self.table, margin=3, spacing=3))
        self._rules: tuple[ModeRules, ShopNames] | None = None
        self._numbers: dict[tuple[Any, ...], int] = {}
        document.reviewed.connect(self._forget_rules)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _forget_rules(self) -> None:
        self._rules = None
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible() or not self._document.is_reviewed:
            return
        row, rows = self._selected(), list[list[str]]()
        faulty = [
            p.row for p in self._document.problems if p.table is schema.OPERATIONS and not p.notice and not p.is_verdict
        ]
        operations = self._document.shop.rows(schema.OPERATIONS)
        if not row.cells or any(position is not None and operations[position] is row for position in faulty):
            self.title.setText(
                "Mend this row to see how it can run." if row.cells else "Click an operation to see how it can run."
            )
        else:
            rules, key = self._load_rules()[0], OperationKey(row["Job"], row["Step"])
            rows = self._rows(row)
            self.title.setText(
                f"{counted(len(rows), 'way')} to run {key}"
                if rows
                else f"Nobody can run {key}: {rules.why_none(key, row)[1]}."
            )
        self.table.fill(_HEADINGS, rows)

    def _load_rules(self) -> tuple[ModeRules, ShopNames]:
        if self._rules is None:
            shop = self._document.shop
            usable = usable_part(shop, [problem for problem in self._document.problems if not problem.notice])
            names = ShopNames(usable if usable.rows(schema.STATIONS) else shop)
            self._rules = ModeRules(usable, names), names
            tables = (schema.OPERATIONS, schema.STATIONS, schema.SPEEDS, schema.SKILLS, schema.TIMES)
            self._numbers = {
                (t.name, *(r[key] for key in t.keys)): n for t in tables for n, r in enumerate(shop.rows(t), 1)
            }
        return self._rules

    def _place(self, table: Table, *keys: Any) -> str:
        number = self._numbers.get((table.name, *keys))
        return f"{table.name} row {number}" if number else ""

    def _rows(self, operation: Row) -> list[list[str]]:
        (rules, names), units, rows = self._load_rules(), self._document.units, []
        powered = {
            (r["Station"], r["Speed"]) for r in self._document.shop.rows(schema.SPEEDS) if r["Power"] is not None
        }
        for mode, origin in rules.modes(OperationKey(operation["Job"], operation["Step"]), operation):
            station, worker = names.stations[mode.station], names.workers[mode.worker]
            time_from, power_from = (
                r and self._place(schema.TIMES, *(r[key] for key in schema.TIMES.keys)) for r in origin
            )
            speed = self._place(schema.SPEEDS, station, mode.speed)
            time_from = time_from or self._place(schema.OPERATIONS, operation["Job"], operation["Step"])
            power_from = power_from or (
                speed if (station, mode.speed) in powered else self._place(schema.STATIONS, station)
            )
            allowed_by = ", ".join(filter(None, (self._place(schema.SKILLS, worker, station), speed)))
            figures = units.duration_text(mode.time), units.energy_text(mode.time * mode.power)
            rows.append([station, worker, str(mode.speed), *figures, str(time_from), str(power_from), allowed_by])
        return rows
