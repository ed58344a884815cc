"""What only some shops need. Its sheets, columns and settings stay out of sight until it is used or asked for."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import JOBS, OPERATIONS, ROUTES, SHOP, Column, Table
from sfjssp_gui.shop.tables import Shop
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
        Feature("Change-overs", "A set-up depends on what ran before.", (Place(schema.SETUPS), *_of_steps("Family"))),
        Feature(
            "Special times", "A step takes another time on one station, or for one worker.", (Place(schema.TIMES),)
        ),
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
        Feature("Speeds", "A station can run faster, and then draws more power.", (Place(schema.SPEEDS),)),
        Feature("Travel", "People and parts take time between stations.", (Place(schema.TRAVEL),)),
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


def _is_filled(shop: Shop, place: Place) -> bool:
    rows = shop.rows(place.table)
    if place.table is SHOP:
        return any(row["Setting"] == place.heading and row["Value"] is not None for row in rows)
    return any(place.heading in row.cells if place.heading else row.cells for row in rows)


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
        return {feature for place, feature in FEATURE_AT.items() if _is_filled(shop, place)}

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
