"""From the planner's tables to the model, with every problem found on the way."""

from __future__ import annotations

from collections import defaultdict
from datetime import datetime, timedelta
from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.feasibility import impossible_operations
from sfjssp_gui.shop.model import Job, Mode, Model, Operation, OperationKey, Operator, Option, Station, Trip, Worker
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames, operation_reference
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.setups import Setup, SetupRule, SetupRules, Subject
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.units import TOO_LONG, Units
from sfjssp_gui.shop.validation import units_of, validate
from sfjssp_gui.shop.working_time import Absence, Stretch, WorkingTime

_MODE_TABLES = (schema.STATIONS, schema.SPEEDS, schema.WORKERS, schema.SKILLS)


class Review(NamedTuple):
    """`model` is None if any problem is more than a notice."""

    model: Model | None
    problems: tuple[Problem, ...]


def review(shop: Shop, default_name: str = "Shop") -> Review:
    problems = validate(shop, ShopNames(shop))
    errors = [problem for problem in problems if not problem.notice]
    usable = usable_part(shop, errors)
    names = ShopNames(usable)
    rules = ModeRules(usable, names)
    rows: dict[OperationKey, Row] = {OperationKey(r["Job"], r["Step"]): r for r in usable.rows(schema.OPERATIONS)}
    modes = {key: tuple(mode for mode, _ in rules.modes(row)) for key, row in rows.items()}
    position = {OperationKey(r["Job"], r["Step"]): i for i, r in enumerate(shop.rows(schema.OPERATIONS))}

    # An operation may lack modes only because of a fault that is already on the list.
    blamed = _operations_with_errors(shop, errors)
    if not any(error.table in _MODE_TABLES and _is_identifying(error) for error in errors):
        for key, row in rows.items():
            if not modes[key] and key not in blamed:
                heading, reason = rules.why_none(row)
                cause = f"Nobody can run {key}: {reason}."
                problems.append(Problem(cause, schema.OPERATIONS, position[key], heading, is_verdict=True))

    units = units_of(shop)
    slowest = {key: max(mode.time for mode in own) for key, own in modes.items() if own and units.start}
    if not errors and units.is_too_long(sum(slowest.values())):
        key = max(slowest, key=slowest.__getitem__)
        cause = f"The shop's work {TOO_LONG} Check the time and the quantity of {key}."
        problems.append(Problem(cause, schema.OPERATIONS, position[key], "Time", is_verdict=True))

    model = None
    if all(problem.notice for problem in problems):
        jobs, operations = _routes(usable, names, rows, modes)
        model = _assemble(usable, names, jobs, operations, default_name)
        for key, cause in impossible_operations(model):
            problems.append(Problem(cause, schema.OPERATIONS, position[key], "Stations", is_verdict=True))
    problems.sort(key=lambda p: (p.notice, schema.TABLES.index(p.table) if p.table else -1, p.row or 0))
    return Review(model if all(problem.notice for problem in problems) else None, tuple(problems))


def usable_part(shop: Shop, errors: list[Problem]) -> Shop:
    """The shop without empty rows, unreadable cells, and rows that do not say what they are about."""
    dropped = {(error.table.name, error.row) for error in errors if error.table and _is_identifying(error)}
    usable = shop
    for table in schema.TABLES:
        kept = [row for index, row in enumerate(shop.rows(table)) if row.cells and (table.name, index) not in dropped]
        if errors:
            kept = [Row({h: v for h, v in r.cells.items() if not isinstance(v, Unreadable)}, r.line) for r in kept]
        usable = usable.with_rows(table, kept)
    return usable


def _is_identifying(error: Problem) -> bool:
    if error.table is None or error.heading is None:
        return False
    column = error.table.column(error.heading)
    return column.required or column.refers_to is not None or error.heading in error.table.keys


def _operations_with_errors(shop: Shop, errors: list[Problem]) -> set[OperationKey]:
    rows = (
        shop.rows(error.table)[error.row]
        for error in errors
        if error.table and error.row is not None and error.table in (schema.OPERATIONS, schema.TIMES)
    )
    return {OperationKey(row["Job"], row["Step"]) for row in rows}


def _by_name(shop: Shop, table: Table) -> dict[str, Row]:
    return defaultdict(lambda: Row({}), {row[table.keys[0]]: row for row in shop.rows(table)})


def _routes(
    shop: Shop, names: ShopNames, rows: dict[OperationKey, Row], modes: dict[OperationKey, tuple[Mode, ...]]
) -> tuple[list[Job], list[Operation]]:
    units, job_rows = units_of(shop), _by_name(shop, schema.JOBS)
    keys_of: dict[str, list[OperationKey]] = defaultdict(list)
    for key in sorted(rows):
        keys_of[key.job].append(key)
    jobs: list[Job] = []
    operations: list[Operation] = []
    for name in filter(keys_of.__contains__, names.jobs):
        row, first = job_rows[name], len(operations)
        operations += (
            Operation(key, len(jobs), rows[key].get("Name", ""), rows[key]["Family"], _options(modes[key]))
            for key in keys_of[name]
        )
        release = max(0.0, units.to_time(row.get("Release", 0.0)))
        due = None if row["Due"] is None else units.to_time(row["Due"], end_of_day=True)
        jobs.append(Job(name, row.get("Quantity", 1.0), release, due, range(first, len(operations))))
    return jobs, operations


def _options(modes: tuple[Mode, ...]) -> tuple[Option, ...]:
    crews: dict[tuple[int, int, float], list[Operator]] = defaultdict(list)
    for mode in modes:
        crews[mode.station, mode.speed, mode.pace].append(Operator(mode.worker, mode.time, mode.power))
    return tuple(Option(station, speed, 1.0, pace, tuple(crew)) for (station, speed, pace), crew in crews.items())


def _assemble(shop: Shop, names: ShopNames, jobs: list[Job], operations: list[Operation], name: str) -> Model:
    units, station_rows = units_of(shop), _by_name(shop, schema.STATIONS)
    station_index = {station: index for index, station in enumerate(names.stations)}
    trips = {
        (station_index[row["From"]], station_index[row["To"]]): Trip(
            row.get("Worker time", 0.0), row.get("Part time", 0.0)
        )
        for row in shop.rows(schema.TRAVEL)
    }
    return Model(
        name=shop.setting("Name") or name,
        units=units,
        jobs=tuple(jobs),
        operations=tuple(operations),
        stations=tuple(_station(s, station_rows[s], _working_time(shop, units, s)) for s in names.stations),
        workers=tuple(Worker(w, _working_time(shop, units, w, is_worker=True)) for w in names.workers),
        setup_rules=_setup_rules(shop, names, operations),
        trips={(destination, origin): trip for (origin, destination), trip in trips.items()} | trips,
        pause_over_breaks=shop.setting("Pause over breaks"),
        due_dates_first=shop.setting("Due dates") == "first",
    )


def _station(name: str, row: Row, working_time: WorkingTime) -> Station:
    idle_power = row.get("Idle power", 0.0)
    return Station(
        name=name,
        idle_power=idle_power,
        startup_time=row.get("Start-up time", 0.0),
        startup_power=row.get("Start-up power", 0.0),
        usual_setup=Setup(row.get("Set-up time", 0.0), row.get("Set-up power", idle_power)),
        unattended=row.get("Unattended", False),
        working_time=working_time,
    )


def _setup_rules(shop: Shop, names: ShopNames, operations: list[Operation]) -> SetupRules:
    operation_index = {operation.key: index for index, operation in enumerate(operations)}
    station_index = {name: index for index, name in enumerate(names.stations)}
    worker_index = {name: index for index, name in enumerate(names.workers)}

    def subject(text: str | None) -> Subject:
        key = operation_reference(text) if text else None
        return operation_index.get(key, text) if key else text

    return SetupRules(
        SetupRule(
            before=subject(row["From"]),
            after=subject(row["To"]),
            station=station_index.get(row["Station"]),
            worker=worker_index.get(row["Worker"]),
            time=row["Time"],
            power=row["Power"],
        )
        for row in shop.rows(schema.SETUPS)
    )


def _working_time(shop: Shop, units: Units, who: str, *, is_worker: bool = False) -> WorkingTime:
    shifts = [row for row in shop.rows(schema.SHIFTS) if row["Who"] == who]
    if not shifts and is_worker:
        shifts = [row for row in shop.rows(schema.SHIFTS) if row["Who"] is None]
    absences = (
        Absence(units.to_time(row["From"]), units.to_time(row["To"], end_of_day=True), row.get("Reason", ""))
        for row in shop.rows(schema.ABSENCES)
        if row["Who"] in (None, who)
    )
    return WorkingTime(
        week=7 * units.day,
        stretches=tuple(sorted({_stretch(units, row, day) for row in shifts for day in row["Days"]})),
        absences=tuple(sorted(absence for absence in absences if absence.end > max(0, absence.start))),
    )


def _stretch(units: Units, row: Row, weekday: int) -> Stretch:
    assert units.start is not None, "validation refuses shifts without Start"
    day = units.start.date() + timedelta((weekday - units.start.weekday()) % 7)
    if datetime.combine(day, row["From"]) < units.start:
        day += timedelta(7)
    last_day = day + timedelta(row["To"] <= row["From"])
    start, end = datetime.combine(day, row["From"]), datetime.combine(last_day, row["To"])
    return Stretch(units.to_time(start), units.to_time(end), row.get("Shift", ""))
