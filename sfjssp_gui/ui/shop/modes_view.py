"""The ways in which the selected operation can run, and which row gave each figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import NOBODY, OperationKey
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.resolve import usable_part
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import BLANK, Row, Shop
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import column, label
from sfjssp_gui.ui.widgets.tables import ROOT, Index, TextModel, TextTable

_HEADINGS = ("Station", "Worker", "Speed", "Time", "Energy", "Time from", "Power from", "Allowed by")
_SOURCE_TABLES = (
    *(schema.OPERATIONS, schema.ROUTES, schema.STATIONS, schema.SPEEDS),
    *(schema.SKILLS, schema.TIMES, schema.PROGRESS),
)
_ROWS_AT_A_TIME = 100


class _Modes(TextModel):
    """An operation can have tens of thousands, so they are worded as they are scrolled to."""

    def __init__(self) -> None:
        super().__init__()
        self.waiting: Iterator[list[str]] = iter(())
        self.count = 0

    def canFetchMore(self, parent: Index = ROOT) -> bool:
        return len(self.rows) < self.count

    def fetchMore(self, parent: Index = ROOT) -> None:
        if more := list(islice(self.waiting, _ROWS_AT_A_TIME)):
            self.beginInsertRows(ROOT, len(self.rows), len(self.rows) + len(more) - 1)
            self.rows = [*self.rows, *more]
            self.endInsertRows()


class _Sources:
    """The rules of a shop that may have faults, and the numbers of its rows."""

    def __init__(self, document: Document) -> None:
        shop, self._units = document.shop, document.units
        usable = usable_part(shop, [problem for problem in document.problems if not problem.notice])
        self._names = names = ShopNames(usable if usable.rows(schema.STATIONS) else shop)
        self.rules = ModeRules(usable, names)
        self._group_of = {station: group for group, own in names.groups.items() for station in own}
        self._team_of = {worker: team for team, own in names.teams.items() for worker in own}
        self._rows = {
            (table.name, *(row[key] for key in table.keys)): (number, row)
            for table in _SOURCE_TABLES
            for number, row in enumerate(shop.rows(table), 1)
        }

    def _first(self, table: Table, *candidates: tuple[Any, ...]) -> tuple[str, Row]:
        """The place and the row for the first of these keys that has one."""
        found = (self._rows.get((table.name, *keys)) for keys in candidates)
        number, row = next(filter(None, found), (0, BLANK))
        return f"{table.name} row {number}" if number else "", row

    def lines(self, table: Table, key: OperationKey, operation: Row) -> Iterator[list[str]]:
        progress = self._first(schema.PROGRESS, key)
        for mode, origin in self.rules.modes(key, operation):
            station, is_outside = self._names.stations[mode.station], mode.worker == NOBODY
            worker = "(outside)" if is_outside else self._names.workers[mode.worker]
            places, people = (station, self._group_of.get(station)), (worker, self._team_of.get(worker))
            time_from, power_from = (
                self._first(schema.TIMES, tuple(row[k] for k in schema.TIMES.keys))[0] if row else "" for row in origin
            )
            speed_place, speed = self._first(schema.SPEEDS, *((at, mode.speed) for at in places))
            skill_place, _ = self._first(schema.SKILLS, *((who, at) for at in places for who in people))
            time_from = progress[0] if progress[1]["Time left"] is not None else time_from or self._first(table, key)[0]
            power_from = power_from or (
                speed_place if speed["Power"] is not None else self._first(schema.STATIONS, (station,))[0]
            )
            yield [
                *(station, worker, str(mode.speed), self._units.duration_text(mode.time)),
                *("" if is_outside else self._units.energy_text(mode.time * mode.power), time_from),
                *("" if is_outside else power_from, ", ".join(filter(None, (skill_place, speed_place)))),
            ]


def _idle_headings(shop: Shop) -> list[str]:
    """Those that would say the same for every step of this shop."""
    speeds, powered = shop.rows(schema.SPEEDS), (schema.STATIONS, schema.SPEEDS, schema.TIMES)
    is_used = {
        ("Speed",): speeds,
        ("Worker",): shop.rows(schema.WORKERS),
        ("Allowed by",): speeds or shop.rows(schema.SKILLS),
        ("Energy", "Power from"): any(row["Power"] for table in powered for row in shop.rows(table)),
    }
    return [heading for headings, used in is_used.items() if not used for heading in headings]


class ModesView(QFrame):
    """For a row of Operations, or of Routes."""

    def __init__(self, document: Document, steps: Table, selected: Callable[[], Row]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._document, self._steps, self._selected = document, steps, selected
        self._modes, self._sources = _Modes(), cache(lambda: _Sources(document))
        self.title, self.table = label(role="heading"), TextTable("Ways to run the selected step", self._modes)
        self.title.setIndent(6)
        self.setLayout(column(self.title, self.table, margin=3, spacing=3))
        document.reviewed.connect(self._forget_rules)
        if not document.shop.rows(steps):
            self.hide()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _forget_rules(self) -> None:
        self._sources.cache_clear()
        self.setVisible(bool(self._document.shop.rows(self._steps)))
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible() or not self._document.is_reviewed:
            return
        row, modes, rows = self._selected(), self._modes, self._document.shop.rows(self._steps)
        faulty = (p.row for p in self._document.problems if p.table is self._steps and not (p.notice or p.is_verdict))
        modes.count, modes.waiting = 0, iter(())
        if not row.cells:
            self.title.setText("Click a step to see how it can run.")
        elif any(position is not None and rows[position] is row for position in faulty):
            self.title.setText("Mend this row to see how it can run.")
        else:
            self.title.setText(self._look_at(OperationKey(row[self._steps.keys[0]], row["Step"]), row))
        self.table.fill(_HEADINGS, list(islice(modes.waiting, _ROWS_AT_A_TIME)))
        self.table.horizontalHeader().setVisible(bool(modes.count))
        idle = _idle_headings(self._document.shop)
        for number, heading in enumerate(_HEADINGS):
            self.table.setColumnHidden(number, heading in idle)

    def _look_at(self, key: OperationKey, row: Row) -> str:
        """Returns the title."""
        sources, is_product = self._sources(), self._steps is schema.ROUTES
        name = f"step {number_text(key.step, 6)} of one {key.job}" if is_product else str(key)
        if key in sources.rules.progress.finished:
            return f"The Progress sheet says that {name} is finished."
        self._modes.count = sum(len(option.crew) for option in sources.rules.options(key, row))
        self._modes.waiting = sources.lines(self._steps, key, row)
        if self._modes.count:
            return f"{counted(self._modes.count, 'way')} to run {name}"
        if sources.rules.ways(key, row):
            return f"The Progress sheet puts {name} at a station that cannot run it."
        return f"Nobody can run {name}: {sources.rules.why_none(key, row)[1]}."
