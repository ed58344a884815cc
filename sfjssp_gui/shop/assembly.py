"""Puts the model together from a shop that has no faults."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import ENERGY_GOALS, LATENESS, TIME_GOALS
from sfjssp_gui.shop.members import Wholes, spread
from sfjssp_gui.shop.model import FinishedStep, Job, Model, Operation, OperationKey, Option, Station, Tool, Trip, Worker
from sfjssp_gui.shop.names import ShopNames, operation_reference
from sfjssp_gui.shop.progress import Progress
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.setups import Setup, SetupRule, SetupRules, Subject
from sfjssp_gui.shop.shifts import Calendars
from sfjssp_gui.shop.tables import BLANK, Row, Shop
from sfjssp_gui.shop.tariff_rows import tariff_of
from sfjssp_gui.shop.validation import units_of

Options = Mapping[OperationKey, tuple[Option, ...]]
_Item = TypeVar("_Item")


def assemble(shop: Shop, names: ShopNames, progress: Progress, options: Options, default_name: str) -> Model:
    """`options` has those of every unfinished operation."""
    parts, time_goal = _Parts(shop, names, progress, options), TIME_GOALS[shop.setting("Time goal")]
    jobs = list(parts.jobs())
    return Model(
        name=shop.setting("Name") or default_name,
        units=parts.units,
        jobs=tuple(job for job in jobs if job.operations),
        operations=tuple(parts.operations()),
        stations=tuple(parts.stations()),
        workers=tuple(parts.workers()),
        setup_rules=SetupRules(parts.setup_rules()),
        trips=parts.trips(),
        pause_over_breaks=shop.setting("Pause over breaks"),
        due_dates_first=shop.setting("Due dates") == "first" and time_goal != LATENESS,
        hand_over=shop.setting("Hand over"),
        time_goal=time_goal,
        tools=tuple(Tool(name, row.get("Count", 1)) for name, row in parts.by_name(schema.TOOLS).items()),
        finished_jobs=tuple(job for job in jobs if not job.operations),
        energy_goal=ENERGY_GOALS[shop.setting("Energy goal")],
        tariff=tariff_of(shop, parts.units),
    )


class _Parts:
    def __init__(self, shop: Shop, names: ShopNames, progress: Progress, options: Options) -> None:
        self.shop, self.names, self.progress, self.options = shop, names, progress, options
        self.units = units_of(shop)
        self.calendars = Calendars(shop, self.units)
        left = {job: [key for key in names.routes.get(job, ()) if key in options] for job in names.jobs}
        self.routes = {job: route for job, route in left.items() if route}
        self.index = _numbered([key for route in self.routes.values() for key in route])
        self.station_index, self.tool_index = _numbered(names.stations), _numbered(names.tools)

    @cached_property
    def subjects(self) -> dict[OperationKey, int]:
        """The numbers by which set-up rules name operations, and the finished steps that stations ran last."""
        last = [key for key, row in self.progress.rows.items() if row["Station"] and key not in self.index]
        return _numbered([*self.index, *sorted(last)])

    def by_name(self, table: Table) -> dict[str, Row]:
        return {row[table.keys[0]]: row for row in self.shop.rows(table)}

    def jobs(self) -> Iterator[Job]:
        rows = self.by_name(schema.JOBS)
        for name in filter(self.names.routes.get, self.names.jobs):
            route = self.routes.get(name, [])
            row, first = rows.get(name, BLANK), self.index[route[0]] if route else 0
            release = 0.0 if name in self.progress.begun_jobs else self.units.to_time(row.get("Release", 0.0))
            yield Job(
                name=name,
                quantity=self.progress.quantity(name),
                release=max(0.0, release),
                due=None if row["Due"] is None else self.units.to_time(row["Due"], end_of_day=True),
                operations=range(first, first + len(route)),
                priority=row.get("Priority", 1.0),
                product=row["Product"],
                steps_done=len(self.names.routes[name]) - len(route),
                notes=row.get("Notes", ""),
            )

    def operations(self) -> Iterator[Operation]:
        for number, job in enumerate(self.routes):
            steps = self.names.routes[job]
            for previous, key, following in zip([None, *steps], steps, [*steps[1:], None], strict=False):
                if key in self.index:
                    yield self._operation(number, key, previous, following)

    def _operation(
        self, job: int, key: OperationKey, previous: OperationKey | None, following: OperationKey | None
    ) -> Operation:
        row = self.names.operations[key].row
        needed = list(dict.fromkeys(map(self.names.needed, row.get("Needs", ()))))
        finished = [part for part in (previous, *needed) if part and part not in self.index]
        return Operation(
            key=key,
            job=job,
            name=row.get("Name", ""),
            family=row["Family"],
            options=self.options[key],
            setup_time=row["Set-up time"],
            batch=math.inf if row["Batch"] == schema.ALL else row.get("Batch", 1.0),
            wait=row.get("Wait", 0.0),
            transfer=self._transfer(key, following),
            tools=tuple(self.tool_index[tool] for tool in row.get("Tools", ())),
            needs=tuple(self.index[part] for part in needed if part in self.index),
            pieces_done=self.progress.pieces_done(key),
            parts_ready=max((self.progress.row(part).get("Time left", 0.0) for part in finished), default=0.0),
        )

    def _transfer(self, key: OperationKey, following: OperationKey | None) -> float | None:
        lot: float | None = self.names.operations[key].row["Transfer"]
        if lot is None or lot >= self.progress.quantity(key.job) or following not in self.index:
            return None
        return lot if all(self.names.operations[step].row.get("Batch", 1) == 1 for step in (key, following)) else None

    def stations(self) -> Iterator[Station]:
        rows, steps_at = self.by_name(schema.STATIONS), defaultdict(list)
        for key, row in sorted(self.progress.rows.items()):
            steps_at[row["Station"]].append(key)
        for name in self.names.stations:
            group, outside = rows.get(name, BLANK)["Group"], name in self.names.outside_stations
            row = BLANK if outside else rows.get(name, BLANK)
            idle_power = row.get("Idle power", 0.0)
            finished = (
                FinishedStep(self.subjects[key], self.names.operations[key].row["Family"])
                for key in steps_at[name]
                if key not in self.index and not outside
            )
            yield Station(
                name=name,
                idle_power=idle_power,
                startup_time=row.get("Start-up time", 0.0),
                startup_power=row.get("Start-up power", 0.0),
                usual_setup=Setup(row.get("Set-up time", 0.0), row.get("Set-up power", idle_power)),
                unattended=row.get("Unattended", outside),
                working_time=self.calendars.of_station(name, group, outside=outside),
                group=group,
                tends=row.get("Tends", 1),
                outside=outside,
                manual=row["Type"] == "manual",
                under_way=tuple(sorted(self.index[key] for key in steps_at[name] if key in self.index)),
                last_finished=next(finished, None),
            )

    def workers(self) -> Iterator[Worker]:
        rows = self.by_name(schema.WORKERS)
        for name in self.names.workers:
            team = rows.get(name, BLANK)["Team"]
            yield Worker(name, self.calendars.of_worker(name, team), team)

    def setup_rules(self) -> Iterator[SetupRule]:
        names, worker_index = self.names, _numbered(self.names.workers)

        def subject(text: str) -> Subject | OperationKey:
            key = operation_reference(text)
            return key if key in names.operations or key in names.product_steps else text

        rows = [
            Row({**row.cells, **{end: subject(row[end]) for end in ("From", "To") if row[end]}})
            for row in self.shop.rows(schema.SETUPS)
        ]
        takers = {key: [key._replace(job=job) for job in names.products[key.job]] for key in names.product_steps}
        keys: dict[str, Wholes] = {"Station": names.groups, "Worker": names.teams, "From": takers, "To": takers}
        for (station, worker, *ends), row in spread(rows, keys).items():
            if all(end in self.subjects for end in ends if isinstance(end, OperationKey)):
                before, after = (self.subjects.get(end, end) for end in ends)
                place = self.station_index.get(station), worker_index.get(worker)
                yield SetupRule(before, after, *place, row["Time"], row["Power"])

    def trips(self) -> dict[tuple[int, int], Trip]:
        rows = spread(self.shop.rows(schema.TRAVEL), {"From": self.names.groups, "To": self.names.groups})
        given = {
            (self.station_index[origin], self.station_index[destination]): Trip(
                row.get("Worker time", 0.0), row.get("Part time", 0.0)
            )
            for (origin, destination), row in rows.items()
            # A row from a group to itself is for the ways between its stations.
            if origin != destination or row["From"] == row["To"] == origin
        }
        return {(destination, origin): trip for (origin, destination), trip in given.items()} | given


def _numbered(items: Sequence[_Item]) -> dict[_Item, int]:
    return {item: number for number, item in enumerate(items)}
