"""The names that a shop defines, including those derived for sheets that it leaves empty."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.schema import (
    JOBS,
    OPERATIONS,
    OUTSIDE,
    ROUTES,
    SAME,
    SKILLS,
    START,
    STATIONS,
    TIMES,
    TOOLS,
    WORKERS,
    Names,
    Table,
)
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import number_text

_LISTS = {
    Names.JOB: "jobs",
    Names.PRODUCT: "products",
    Names.WORKER: "workers",
    Names.TEAM: "teams",
    Names.STATION: "stations",
    Names.GROUP: "groups",
    Names.TOOL: "tools",
    Names.FAMILY: "families",
}


def names_in(rows: Iterable[Row], heading: str) -> list[str]:
    """The distinct names in a column, in order of first use."""
    found: dict[str, None] = {}
    for row in rows:
        value = row[heading]
        if isinstance(value, str):
            found[value] = None
        elif isinstance(value, tuple):
            found.update(dict.fromkeys(value))
    return list(found)


def operation_reference(text: str) -> OperationKey | None:
    """Reads the Job/Step form of Set-ups and Needs."""
    job, _, step = text.rpartition("/")
    try:
        return OperationKey(job.strip(), float(step.replace(",", "."))) if job else None
    except ValueError:
        return None


def reference_text(key: OperationKey) -> str:
    return f"{key.job}/{number_text(key.step, 6)}"


def operator_of(station: str) -> str:
    return f"{station} operator"


class Step(NamedTuple):
    """The row of Operations or Routes that describes an operation."""

    table: Table
    position: int
    row: Row


class ShopNames:
    """It holds for any shop, also one with faults."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop

    @cached_property
    def jobs(self) -> list[str]:
        return names_in(self._shop.rows(JOBS) or self._shop.rows(OPERATIONS), "Job")

    @cached_property
    def stations(self) -> list[str]:
        if self._shop.rows(STATIONS):
            return names_in(self._shop.rows(STATIONS), "Station")
        listed = names_in(self._step_rows, "Stations")
        return list(dict.fromkeys(listed + names_in(self._shop.rows(TIMES), "Station")))

    @cached_property
    def outside_stations(self) -> set[str]:
        return set(names_in((row for row in self._shop.rows(STATIONS) if row["Type"] == OUTSIDE), "Station"))

    @cached_property
    def one_operator_per_station(self) -> bool:
        return not self._shop.rows(WORKERS) and not self._shop.rows(SKILLS)

    @cached_property
    def workers(self) -> list[str]:
        if self.one_operator_per_station:
            return [operator_of(station) for station in self.stations if station not in self.outside_stations]
        return names_in(self._shop.rows(WORKERS) or self._shop.rows(SKILLS), "Worker")

    @cached_property
    def tools(self) -> list[str]:
        return names_in(self._shop.rows(TOOLS), "Tool")

    @cached_property
    def families(self) -> list[str]:
        return names_in(self._step_rows, "Family")

    @cached_property
    def groups(self) -> dict[str, list[str]]:
        """Each with its stations."""
        return _members(self._shop.rows(STATIONS), "Group", "Station")

    @cached_property
    def teams(self) -> dict[str, list[str]]:
        """Each with its workers."""
        return _members(self._shop.rows(WORKERS), "Team", "Worker")

    @cached_property
    def products(self) -> dict[str, list[str]]:
        """Each that has a route, with the jobs that take it."""
        with_own_route = set(names_in(self._shop.rows(OPERATIONS), "Job"))
        takers = _members((row for row in self._shop.rows(JOBS) if row["Job"] not in with_own_route), "Product", "Job")
        return {product: takers.get(product, []) for product in names_in(self._shop.rows(ROUTES), "Product")}

    @cached_property
    def route_taken(self) -> dict[str, str]:
        """The product of each job that has no steps of its own."""
        return {job: product for product, jobs in self.products.items() for job in jobs}

    @cached_property
    def product_steps(self) -> dict[OperationKey, Step]:
        """With the product's name in place of a job's."""
        return self._steps_of(ROUTES)

    @cached_property
    def operations(self) -> dict[OperationKey, Step]:
        """Those of every job, finished or not, whether they stand in Operations or in Routes."""
        taken = self.product_steps.items()
        shared = {OperationKey(job, key.step): step for key, step in taken for job in self.products[key.job]}
        return self._steps_of(OPERATIONS) | shared

    @cached_property
    def routes(self) -> dict[str, list[OperationKey]]:
        """Each job that has steps, with them in order."""
        routes: dict[str, list[OperationKey]] = {}
        for key in sorted(self.operations):
            routes.setdefault(key.job, []).append(key)
        return routes

    def needed(self, text: str) -> OperationKey | None:
        """What an entry of Needs waits for: a job's last step, or the step that it names."""
        if text in self.routes:
            return self.routes[text][-1]
        key = operation_reference(text)
        return key if key in self.operations else None

    def of(self, names: Names) -> list[str]:
        """What a drop-down for such a column offers."""
        found = [name for kind in names if kind != Names.OPERATION for name in getattr(self, _LISTS[kind])]
        return [*found, START, SAME] if names == Names.FAMILY_OR_OPERATION else found

    @property
    def _step_rows(self) -> tuple[Row, ...]:
        return self._shop.rows(OPERATIONS) + self._shop.rows(ROUTES)

    def _steps_of(self, table: Table) -> dict[OperationKey, Step]:
        return {
            OperationKey(row[table.keys[0]], row["Step"]): Step(table, position, row)
            for position, row in enumerate(self._shop.rows(table))
            if isinstance(row[table.keys[0]], str) and isinstance(row["Step"], int | float)
        }


def _members(rows: Iterable[Row], whole: str, member: str) -> dict[str, list[str]]:
    found: dict[str, dict[str, None]] = {}
    for row in rows:
        if isinstance(row[whole], str) and isinstance(row[member], str):
            found.setdefault(row[whole], {})[row[member]] = None
    return {name: list(members) for name, members in found.items()}
