"""What only some shops need. Its sheets, columns and settings stay out of sight until it is used or asked for."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from sfjssp_gui.shop import extras, schema
from sfjssp_gui.shop.schema import JOBS, OPERATIONS, ROUTES, SHOP, Column, Table
from sfjssp_gui.ui.document import Document


class Place(NamedTuple):
    """A whole sheet, one of its columns, or a setting on the Shop sheet."""

    table: Table
    heading: str | None = None


class Feature(NamedTuple):
    """The planner begins at the first of its places."""

    name: str
    purpose: str
    places: tuple[Place, ...]


def _of_steps(heading: str) -> tuple[Place, ...]:
    return Place(OPERATIONS, heading), Place(ROUTES, heading)


PRODUCTS = Feature(
    "Products", "Type a route once. A new order is then one row.", (Place(ROUTES), Place(JOBS, "Product"))
)
FEATURES = {
    "Orders": (
        PRODUCTS,
        Feature("Priorities", "Some orders matter more than others.", (Place(JOBS, "Priority"),)),
        Feature("Time goal", "Aim at less lateness or lead time, not at the last end.", (Place(SHOP, "Time goal"),)),
        Feature("Progress", "Say what is finished, and what is under way at Start.", (Place(schema.PROGRESS),)),
        Feature("History", "Finished jobs, with their due date and end.", (Place(schema.HISTORY),)),
    ),
    "Steps": (
        Feature("Assemblies", "A step waits for parts from other jobs.", (Place(OPERATIONS, "Needs"),)),
        Feature("Batches", "An oven or a bath takes many pieces at once.", _of_steps("Batch")),
        Feature("Waits", "Pieces dry or cool before they go on.", _of_steps("Wait")),
        Feature("Transfer lots", "The next step begins before the whole order is through.", _of_steps("Transfer")),
        Feature("Set-up by step", "A step has a set-up time of its own.", _of_steps("Set-up time")),
        Feature("Tools", "There are only so many of a mould or a fixture.", (Place(schema.TOOLS), *_of_steps("Tools"))),
    ),
    "People and stations": (
        Feature("Hand-over", "The next shift finishes what another began.", (Place(SHOP, "Hand over"),)),
        Feature(
            "Changing shifts",
            "Alternate weeks, a summer timetable, or an overtime Saturday.",
            (Place(schema.SHIFTS, "First day"), Place(schema.SHIFTS, "Last day")),
        ),
        Feature("Groups", "One name stands for several stations, such as Lathes.", (Place(schema.STATIONS, "Group"),)),
        Feature("Teams", "One name stands for several workers, such as Turners.", (Place(schema.WORKERS, "Team"),)),
        Feature("Tending", "One worker runs several machines at once.", (Place(schema.STATIONS, "Tends"),)),
    ),
    "Energy": (
        Feature(
            "Tariff",
            "Plan by what electricity costs, or emits, at each hour.",
            (Place(schema.TARIFF), Place(SHOP, "Energy goal"), Place(SHOP, "Currency")),
        ),
        Feature(
            "Peak power",
            "A limit or a charge on the highest quarter hour.",
            (Place(SHOP, "Peak limit"), Place(SHOP, "Peak charge")),
        ),
    ),
}
FEATURE_AT = {place: feature for listed in FEATURES.values() for feature in listed for place in feature.places}


class ShownFeatures(QObject):
    """One that has been shown stays so, even when its last cell is cleared, until the planner puts it away."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.shown: frozenset[Feature] = frozenset()
        document.shop_changed.connect(lambda: self._show(self.shown | self.in_use()))
        document.reviewed.connect(self._show_those_at_fault)
        document.opened.connect(lambda: self.choose(()))

    def in_use(self) -> set[Feature]:
        shop = self._document.shop
        tables = extras.tables_in_use(shop)
        places = [*map(Place, tables), *(Place(SHOP, setting.heading) for setting in extras.settings_in_use(shop))]
        places += (Place(table, column.heading) for table in tables for column in extras.columns_in_use(shop, table))
        return {FEATURE_AT[place] for place in places if place in FEATURE_AT}

    def choose(self, wanted: Collection[Feature]) -> None:
        self._show({*wanted, *self.in_use(), *self._at_fault()})

    def reveal(self, *places: Place) -> None:
        self._show(self.shown | {FEATURE_AT[place] for place in places if place in FEATURE_AT})

    def shows(self, place: Place) -> bool:
        return place not in FEATURE_AT or FEATURE_AT[place] in self.shown

    def columns(self, table: Table) -> list[Column]:
        return [column for column in table.columns if self.shows(Place(table, column.heading))]

    def _at_fault(self) -> set[Feature]:
        """A cell that is wrongly blank must be seen to be filled."""
        places = {Place(problem.table, problem.heading) for problem in self._document.problems if problem.table}
        return {FEATURE_AT[place] for place in places if place in FEATURE_AT}

    def _show_those_at_fault(self) -> None:
        self._show(self.shown | self._at_fault())

    def _show(self, features: Collection[Feature]) -> None:
        if frozenset(features) != self.shown:
            self.shown = frozenset(features)
            self.changed.emit()
