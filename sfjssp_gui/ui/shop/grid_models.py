"""Skills as a grid of workers and stations, and set-ups as a matrix of families."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop.schema import SAME, SETUPS, SKILLS, START
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import EDITABLE, RIGHT, CellModel
from sfjssp_gui.ui.widgets.cell_text import shown, typed
from sfjssp_gui.ui.widgets.tables import Index, Role
from sfjssp_gui.ui.widgets.theme import theme

_SKILL_TEXT = re.compile(
    r"(?:yes|y|x|✓)?\s*(?:(?:up to |top )?(?:speed )?(\d+))?[\s,;]*(?:[x×*]\s*(\S+))?", re.IGNORECASE
)


class _GridModel(CellModel):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.down: Sequence[str] = ()
        self.across: Sequence[str] = ()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        names = self.across if orientation == Qt.Orientation.Horizontal else self.down
        return names[section] if role == Role.DisplayRole and section < len(names) else None


class SkillsGrid(_GridModel):
    HELP = "Tick who can use which station. Type 2 for a top speed, or x1.2 for a time factor."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._skills: dict[tuple[str, str], Row] = {}

    def refresh(self) -> None:
        names, rows = self.document.names, self.document.shop.rows(SKILLS)
        self.down, self.across = () if names.one_operator_per_station else names.workers, names.stations
        everyone = (Row({"Worker": worker, "Station": station}) for worker in self.down for station in self.across)
        self._skills = {(row["Worker"], row["Station"]): row for row in rows or everyone}
        self.resize(len(self.down), len(self.across))

    def text(self, row: int, column: int) -> str:
        if (skill := self._skills.get((self.down[row], self.across[column]))) is None:
            return ""
        top, factor = (shown(skill[heading], SKILLS.column(heading)) for heading in ("Top speed", "Time factor"))
        parts = [f"speed {top}"] * bool(top) + [f"×{factor}"] * (factor not in ("", "1"))
        return " ".join(parts) or "yes"

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.EditRole, Role.CheckStateRole):
            return None
        text = self.text(index.row(), index.column())
        if role == Role.CheckStateRole:
            return Qt.CheckState.Checked if text else Qt.CheckState.Unchecked
        return "" if text == "yes" and role == Role.DisplayRole else text

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else ""
        return super().setData(index, value)

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        changed: dict[tuple[str, str], Row | None] = {}
        for (row, column), text in texts.items():
            key, found = (
                (self.down[row], self.across[column]),
                _SKILL_TEXT.fullmatch(re.sub(r"^[xX](?=\s*\d)", "×", text.strip())),
            )
            if text.strip().casefold() in ("", "no", "n", "0", "-"):
                changed[key] = None
            elif found is None:
                self.refused.emit(f"“{text}” is not a skill. {self.HELP}")
                return
            else:
                skill = self._skills.get(key, Row({"Worker": key[0], "Station": key[1]}))
                for heading, part in zip(("Top speed", "Time factor"), found.groups(""), strict=True):
                    skill = skill.with_cell(heading, typed(part, SKILLS.column(heading), self.document.units))
                changed[key] = skill
        present = self.document.shop.rows(SKILLS) or self._skills.values()
        rows = [changed.get((row["Worker"], row["Station"]), row) for row in present]
        kept = [row for row in (*rows, *(row for key, row in changed.items() if key not in self._skills)) if row]
        if not kept:
            self.refused.emit("At least one tick must stay: with none, everyone could use every station.")
            return
        self.document.edit(name, self.document.shop.with_rows(SKILLS, kept))


class SetupMatrix(_GridModel):
    HELP = "The set-up time from a row's family to a column's. Grey figures follow from other rules."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.station: str | None = None
        self._rules: dict[tuple[str, str], Row] = {}
        document.reviewed.connect(self.repaint)

    def show_station(self, station: str | None) -> None:
        self.station = station
        self.refresh()

    def refresh(self) -> None:
        self.across = self.document.names.families
        self.down = [START, *self.across]
        own = (r for r in self.document.shop.rows(SETUPS) if r["Station"] == self.station and r["Worker"] is None)
        self._rules = {(row["From"], row["To"]): row for row in own}
        self.resize(len(self.down) * bool(self.across), len(self.across))

    def text(self, row: int, column: int) -> str:
        rule = self._rules.get((self.down[row], self.across[column]))
        return shown(rule["Time"], SETUPS.column("Time")) if rule else ""

    def _inherited(self, row: int, column: int) -> str:
        model = self.document.review().model
        if model is None or self.station not in model.station_index:
            return ""
        before, after = self.down[row], self.across[column]
        station = model.station_index[self.station]
        befores = [None, before, *[SAME] * (before == after)]
        return number_text(
            model.setup_rules.lookup(befores, [None, after], station, -1, model.stations[station].usual_setup).time
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return RIGHT
        if role not in (Role.DisplayRole, Role.EditRole, Role.ForegroundRole):
            return None
        text = self.text(index.row(), index.column())
        if role == Role.ForegroundRole:
            return None if text else theme().colour("border")
        return text or (self._inherited(index.row(), index.column()) if role == Role.DisplayRole else "")

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        replaced: dict[int, Row | None] = {}
        added = []
        for (row, column), text in texts.items():
            time = typed(text, SETUPS.column("Time"), self.document.units)
            if rule := self._rules.get((self.down[row], self.across[column])):
                replaced[id(rule)] = (
                    rule.with_cell("Time", time) if time is not None or rule["Power"] is not None else None
                )
            elif time is not None:
                added.append(
                    Row({"From": self.down[row], "To": self.across[column], "Time": time}).with_cell(
                        "Station", self.station
                    )
                )
        rows = (replaced.get(id(row), row) for row in self.document.shop.rows(SETUPS))
        self.document.edit(name, self.document.shop.with_rows(SETUPS, filter(None, (*rows, *added))))
