"""Set-ups as a matrix of families, for every station, a group or one station."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop.model import NOBODY, Model
from sfjssp_gui.shop.schema import SAME, SETUPS, START
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import RIGHT, GridModel
from sfjssp_gui.ui.widgets.cell_text import shown, typed
from sfjssp_gui.ui.widgets.tables import Index, Role
from sfjssp_gui.ui.widgets.theme import theme


class SetupMatrix(GridModel):
    HELP = "The set-up time from a row's family to a column's. Grey figures follow from other rules."
    EMPTY = "Add families to operations first."

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.station: str | None = None
        self._rules: dict[tuple[str, str], Row] = {}
        self._own_times: dict[tuple[str | None, int], set[float | None]] | None = None
        document.reviewed.connect(self._forget_own_times)

    def _forget_own_times(self) -> None:
        self._own_times = None
        self.repaint()

    def show_station(self, station: str | None) -> None:
        self.station = station
        self.refresh()

    def refresh(self) -> None:
        self.across = self.document.names.families
        self.down = [START, *self.across]
        self._rules = self._rules_in(self.document.shop)
        self.resize(len(self.down) * bool(self.across), len(self.across))

    def _rules_in(self, shop: Shop) -> dict[tuple[str, str], Row]:
        own = (row for row in shop.rows(SETUPS) if row["Station"] == self.station and row["Worker"] is None)
        return {(row["From"], row["To"]): row for row in own}

    def changed_since(self, before: Shop) -> list[Cell]:
        was = self._rules_in(before)
        ends = (pair for pair in {*was, *self._rules} if was.get(pair) != self._rules.get(pair))
        return [(self.down.index(a), self.across.index(b)) for a, b in ends if a in self.down and b in self.across]

    def text(self, row: int, column: int) -> str:
        rule = self._rules.get((self.down[row], self.across[column]))
        return shown(rule["Time"], SETUPS.column("Time")) if rule else ""

    def _inherited(self, row: int, column: int) -> str:
        """A range, where a group's stations or the family's operations differ."""
        model = self.document.review().model if self.document.is_reviewed else None
        if model is None or self.station is None:
            return ""
        before, after, times = self.down[row], self.across[column], set[float]()
        befores = [None, before, *[SAME] * (before == after)]
        for name in self.document.names.groups.get(self.station, [self.station]):
            if (station := model.station_index.get(name)) is not None and not model.stations[station].outside:
                usual = model.stations[station].usual_setup
                for own in self._setup_times(model).get((after, station), {None}):
                    fallback = usual if own is None else usual._replace(time=own)
                    times.add(model.setup_rules.lookup(befores, [None, after], station, NOBODY, fallback).time)
        return "–".join(dict.fromkeys(number_text(pick(times)) for pick in (min, max))) if times else ""

    def _setup_times(self, model: Model) -> dict[tuple[str | None, int], set[float | None]]:
        """By family and station, the Set-up times of the operations that can run there."""
        if self._own_times is None:
            self._own_times = {}
            for operation in model.operations:
                for option in operation.options:
                    self._own_times.setdefault((operation.family, option.station), set()).add(operation.setup_time)
        return self._own_times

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
