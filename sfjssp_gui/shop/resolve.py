"""From the planner's tables to the model, with every problem found on the way."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.assembly import Options, assemble
from sfjssp_gui.shop.feasibility import impossible_operations
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.peaks import unreachable_limit
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.tables import Row, Shop, Unreadable
from sfjssp_gui.shop.under_way import contradicted_progress, deadlocks
from sfjssp_gui.shop.units import TOO_LONG
from sfjssp_gui.shop.validation import units_of, validate
from sfjssp_gui.shop.validation.tariff import tariff_notices

_MODE_TABLES = (schema.STATIONS, schema.SPEEDS, schema.WORKERS, schema.SKILLS)


class Review(NamedTuple):
    """`model` is None if any problem is more than a notice."""

    model: Model | None
    problems: tuple[Problem, ...]


def review(shop: Shop, default_name: str = "Shop") -> Review:
    typed = ShopNames(shop)
    problems = validate(shop, typed)
    errors = [problem for problem in problems if not problem.notice]
    usable = usable_part(shop, errors)
    names = ShopNames(usable)
    rules = ModeRules(usable, names)
    unfinished = {key: step.row for key, step in names.operations.items() if key not in rules.progress.finished}
    options = {key: rules.options(key, row) for key, row in unfinished.items()}

    verdicts: list[tuple[OperationKey, str, str]] = []
    # An operation may lack modes only because of a fault that is already on the list.
    if not any(error.table in _MODE_TABLES and _is_identifying(error) for error in errors):
        blamed = _steps_with_errors(shop, errors)
        for key, row in unfinished.items():
            if not rules.ways(key, row) and not blamed & {key, (names.route_taken.get(key.job), key.step)}:
                heading, reason = rules.why_none(key, row)
                verdicts.append((key, heading, f"Nobody can run {key}: {reason}."))
    if not errors:
        verdicts += _too_much_work(shop, options)
        problems += contradicted_progress(shop, names, rules)

    model = None
    if not verdicts and all(problem.notice for problem in problems):
        model = assemble(usable, names, rules.progress, options, default_name)
        verdicts += ((key, "Stations", cause) for key, cause in impossible_operations(model))
        problems += [*deadlocks(shop, model), *unreachable_limit(shop, model)]
        problems += tariff_notices(shop, model.tariff, model.units)
    problems += _placed(verdicts, typed)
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
    return (
        column.required or (column.refers_to is not None and not column.is_extra) or error.heading in error.table.keys
    )


def _steps_with_errors(shop: Shop, errors: list[Problem]) -> set[tuple[str | None, float]]:
    """Each with its job or its product."""
    places = ((e.table, shop.rows(e.table)[e.row]) for e in errors if e.table and e.row is not None)
    return {(row[table.owner], row["Step"]) for table, row in places if table.owner}


def _too_much_work(shop: Shop, options: Options) -> Iterator[tuple[OperationKey, str, str]]:
    units = units_of(shop)
    if units.start is None:
        return
    crews = {id(option.crew): option.crew for own in options.values() for option in own}
    factors = {number: max(operator.time_factor for operator in crew) for number, crew in crews.items()}
    slowest = {key: max(o.time * factors[id(o.crew)] for o in own) for key, own in options.items() if own}
    if units.is_too_long(sum(slowest.values())):
        key = max(slowest, key=slowest.__getitem__)
        yield key, "Time", f"The shop's work {TOO_LONG} Check the time and the quantity of {key}."


def _placed(verdicts: list[tuple[OperationKey, str, str]], names: ShopNames) -> list[Problem]:
    """One for each cell, although a product's step serves many jobs."""
    found: dict[tuple[str, int, str], Problem] = {}
    for key, heading, cause in verdicts:
        table, position, _ = names.operations[key]
        found.setdefault((table.name, position, heading), Problem(cause, table, position, heading, is_verdict=True))
    return list(found.values())
