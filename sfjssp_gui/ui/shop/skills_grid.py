"""Skills as a grid, with teams and workers down the side, and groups and stations across the top."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from PySide6.QtCore import Qt

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.schema import SKILLS
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import EDITABLE, GridModel
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.cell_text import shown, typed
from sfjssp_gui.ui.widgets.tables import Index, Role
from sfjssp_gui.ui.widgets.theme import bold_font, theme

_SKILL_TEXT = re.compile(
    r"(?:yes|y|x|✓)?\s*(?:(?:up to |top )?(?:speed )?(\d+))?[\s,;]*(?:[x×*]\s*(\S+))?", re.IGNORECASE
)


# A worker or a team, and a station or a group.
Pair = tuple[str, str]


class _Side:
    """Workers with their teams, or stations with their groups."""

    def __init__(self, singles: Sequence[str], wholes: Mapping[str, list[str]]) -> None:
        known = set(singles)
        self.members = {
            whole: kept
            for whole, own in wholes.items()
            if whole not in known
            if (kept := [m for m in own if m in known])
        }
        self.whole_of = {member: whole for whole, own in self.members.items() for member in own}
        self.outermost = list(dict.fromkeys(self.whole_of.get(name, name) for name in singles))
        self.names = [name for outer in self.outermost for name in (outer, *self.members.get(outer, ()))]

    def upwards(self, name: str) -> list[str]:
        return [name, self.whole_of[name]] if name in self.whole_of else [name]

    def singles(self, name: str) -> list[str]:
        return self.members.get(name, [name])


class _Skills:
    """The sheet's rows by pair. An empty sheet lets everyone use everything, so it counts as the rows that say so."""

    def __init__(self, shop: Shop, names: ShopNames) -> None:
        self.people = _Side([] if names.one_operator_per_station else names.workers, names.teams)
        self.places = _Side([name for name in names.stations if name not in names.outside_stations], names.groups)
        everyone = (
            Row({"Worker": who, "Station": at}) for who in self.people.outermost for at in self.places.outermost
        )
        self.rows = {(row["Worker"], row["Station"]): row for row in shop.rows(SKILLS) or everyone}

    def source(self, pair: Pair) -> Pair | None:
        """The pair whose row holds for this one. Naming the station itself counts most."""
        wider = ((who, at) for at in self.places.upwards(pair[1]) for who in self.people.upwards(pair[0]))
        return next(filter(self.rows.__contains__, wider), None)

    def holding(self, pair: Pair) -> Row | None:
        return self.rows[source] if (source := self.source(pair)) else None

    def says(self, pair: Pair, row: Row) -> bool:
        """Whether the pair has this row's top speed and time factor."""
        holding = self.holding(pair)
        return holding is not None and _for(pair, holding) == _for(pair, row)

    def remove(self, pair: Pair) -> None:
        """No row can say no. So a team's or a group's row that covers the pair gives way to rows for the others."""
        self.rows.pop(pair, None)
        while wide := self.source(pair):
            who, at = pair
            others = [(worker, wide[1]) for worker in self.people.singles(wide[0]) if who != wide[0]]
            others += ((who, station) for station in self.places.singles(wide[1]) if at != wide[1])
            heirs = [other for other in others if other not in (pair, (who, wide[1])) and self.source(other) == wide]
            before = {single: self.holding(single) for single in self._singles(wide) - self._singles(pair)}
            row = self.rows.pop(wide)
            self.rows |= {heir: _for(heir, row) for heir in heirs}
            # A narrower row can outrank one that used to win.
            for single, was in sorted(before.items(), key=lambda item: item[0]):
                if was and not self.says(single, was):
                    self.rows[single] = _for(single, was)

    def _singles(self, pair: Pair) -> set[Pair]:
        return set(product(self.people.singles(pair[0]), self.places.singles(pair[1])))


def _for(pair: Pair, row: Row) -> Row:
    return Row({**row.cells, "Worker": pair[0], "Station": pair[1]})


def _terms(skill: Row | None) -> tuple[object, object] | None:
    return (skill["Top speed"], skill["Time factor"]) if skill else None


class SkillsGrid(GridModel):
    HELP = "Tick who can use which station. Type 2 for a top speed, or x1.2 for a time factor."
    EMPTY = "Add workers and stations first."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._skills = _Skills(Shop(), ShopNames(Shop()))

    def refresh(self) -> None:
        self._skills = _Skills(self.document.shop, self.document.names)
        self.down, self.across = self._skills.people.names, self._skills.places.names
        self.resize(len(self.down), len(self.across))

    def text(self, row: int, column: int) -> str:
        if (skill := self._skills.holding((self.down[row], self.across[column]))) is None:
            return ""
        top, factor = (shown(skill[heading], SKILLS.column(heading)) for heading in ("Top speed", "Time factor"))
        parts = [f"speed {top}"] * bool(top) + [f"×{factor}"] * (factor not in ("", "1"))
        return " ".join(parts) or "yes"

    def changed_since(self, before: Shop) -> list[Cell]:
        was, now = _Skills(before, ShopNames(before)), self._skills
        pairs = product(enumerate(self.down), enumerate(self.across))
        cells = (((row, column), (who, at)) for (row, who), (column, at) in pairs)
        return [cell for cell, pair in cells if _terms(was.holding(pair)) != _terms(now.holding(pair))]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE | Qt.ItemFlag.ItemIsUserCheckable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        side = self._skills.places if orientation == Qt.Orientation.Horizontal else self._skills.people
        if role == Role.FontRole and section < len(side.names) and side.names[section] in side.members:
            return bold_font()
        return super().headerData(section, orientation, role)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        skills, pair = self._skills, (self.down[index.row()], self.across[index.column()])
        if role == Role.BackgroundRole:
            is_wide = pair[0] in skills.people.members or pair[1] in skills.places.members
            return theme().colours.line if is_wide else None
        if role == Role.ToolTipRole and (source := skills.source(pair)) and source != pair:
            return tooltip(f"This follows from {source[0]} on {source[1]}.")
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
        shop = self.document.shop
        skills = _Skills(shop, self.document.names)
        for (row, column), text in texts.items():
            pair = self.down[row], self.across[column]
            if text.strip().casefold() in ("", "no", "n", "0", "-"):
                skills.remove(pair)
            elif found := _SKILL_TEXT.fullmatch(re.sub(r"^[xX](?=\s*\d)", "×", text.strip())):
                skill = skills.rows.get(pair, _for(pair, Row({})))
                for heading, part in zip(("Top speed", "Time factor"), found.groups(""), strict=True):
                    skill = skill.with_cell(heading, typed(part, SKILLS.column(heading), self.document.units))
                if not skills.says(pair, skill):
                    skills.rows[pair] = skill
            else:
                self.refused.emit(f"“{text}” is not a skill. {self.HELP}")
                return
        if not skills.rows:
            self.refused.emit("At least one tick must stay: with none, everyone could use every station.")
            return
        # Rows that were not touched stay as they are, also where two have the same pair.
        had, rows = self._skills.rows if shop.rows(SKILLS) else {}, list[Row | None]()
        for old in shop.rows(SKILLS):
            pair = old["Worker"], old["Station"]
            rows.append(old if skills.rows.get(pair) is had[pair] else skills.rows.get(pair))
        rows += (new for pair, new in skills.rows.items() if pair not in had)
        self.document.edit(name, shop.with_rows(SKILLS, (row for row in rows if row is not None)))
