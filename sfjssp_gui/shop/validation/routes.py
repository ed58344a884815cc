"""Faults in the jobs' routes: missing ones, Needs that cannot be met, and a Transfer without effect."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, names_in, operation_reference, reference_text
from sfjssp_gui.shop.problems import MOST_SUGGESTIONS, Problem, did_you_mean, listed
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import number_text

_MOST_CIRCLES = 5
_MOST_STEPS_NAMED = 12


def route_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    for find in (_missing_routes, _unknown_needs, _circles, _idle_transfers):
        yield from find(shop, names)


def no_such_step(key: OperationKey, names: ShopNames) -> str:
    step = number_text(key.step, 6)
    if key.job in names.routes or key.job not in names.products:
        lacking, steps = f"Job {key.job} has no step {step}", names.routes.get(key.job, [])
        sheet = schema.ROUTES if key.job in names.route_taken else schema.OPERATIONS
    else:
        lacking, sheet = f"Product {key.job} has no step {step}", schema.ROUTES
        steps = sorted(own for own in names.product_steps if own.job == key.job)
    known = f" It has {listed((number_text(own.step, 6) for own in steps), 10)}." if steps else ""
    return f"{lacking} on the {sheet.name} sheet.{known}"


def _missing_routes(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    if not shop.rows(schema.OPERATIONS) and not any(row["Product"] for row in shop.rows(schema.JOBS)):
        if names.products:
            yield Problem("There are no orders. Add a row for each, with its Product.", schema.JOBS)
        else:
            yield Problem("There are no operations. Add a row for each step of each job.", schema.OPERATIONS)
        return
    with_steps = {*names_in(shop.rows(schema.OPERATIONS), "Job"), *names.route_taken}
    hints: dict[str, str] = {}
    for index, row in enumerate(shop.rows(schema.JOBS)):
        job, product = row["Job"], row["Product"]
        if not isinstance(job, str) or job in with_steps:
            continue
        if isinstance(product, str):
            if product not in hints:
                hints[product] = did_you_mean(product, names.products) if len(hints) < MOST_SUGGESTIONS else ""
            cause = f"There is no product “{product}” on the Routes sheet.{hints[product]}"
            yield Problem(cause, schema.JOBS, index, "Product")
        else:
            lacks = "no operations and no Product" if names.products else "no operations"
            yield Problem(f"Job {job} has {lacks}, so it is not planned.", schema.JOBS, index, "Job", notice=True)


def _needs(row: Row) -> tuple[str, ...]:
    return row["Needs"] if isinstance(row["Needs"], tuple) else ()


def _unknown_needs(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    causes: dict[str, str] = {}
    jobs = set(names.jobs)
    for index, row in enumerate(shop.rows(schema.OPERATIONS)):
        for text in _needs(row):
            if names.needed(text) is None:
                if text not in causes:
                    causes[text] = _unknown_need(text, jobs, names, suggest=len(causes) < MOST_SUGGESTIONS)
                yield Problem(causes[text], schema.OPERATIONS, index, "Needs")


def _unknown_need(text: str, jobs: set[str], names: ShopNames, *, suggest: bool) -> str:
    if text in jobs:
        return f"Job {text} has no operations, so nothing can wait for it."
    key = operation_reference(text)
    if key and key.job in jobs:
        return no_such_step(key, names)
    name = key.job if key and not any("/" in job for job in jobs) else text
    if name in names.products:
        return f"“{name}” is a product. Name the job that makes the parts."
    return f"There is no job “{name}” on the Jobs sheet." + (did_you_mean(name, names.jobs) if suggest else "")


def _circles(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    needs = {
        key: [part for text in _needs(step.row) if (part := names.needed(text))]
        for key, step in names.operations.items()
        if step.row["Needs"]
    }
    for _ in range(_MOST_CIRCLES if needs else 0):
        order = TopologicalSorter(needs)
        for earlier, later in (pair for route in names.routes.values() for pair in pairwise(route)):
            order.add(later, earlier)
        try:
            return order.prepare()
        except CycleError as error:
            circle: list[OperationKey] = error.args[1][:0:-1]
        # Each waits for the next. The story begins at the topmost row whose Needs is part of it.
        links = zip(circle, [*circle[1:], circle[0]], strict=True)
        position, blamed = min(
            (names.operations[key].position, key) for key, part in links if part in needs.get(key, ())
        )
        at = circle.index(blamed)
        yield Problem(_circle_text(circle[at:] + circle[:at]), schema.OPERATIONS, position, "Needs")
        del needs[blamed]


def _circle_text(circle: list[OperationKey]) -> str:
    first, *others = map(reference_text, circle)
    if not others:
        return f"Needs makes a circle: {first} waits for itself."
    if len(others) > _MOST_STEPS_NAMED:
        others[_MOST_STEPS_NAMED - 2 : -1] = [f"{len(others) - _MOST_STEPS_NAMED + 1:,} more in turn, the last of"]
    chain = ", which waits for ".join([*others, first]).replace("the last of, which", "the last of which")
    return f"Needs makes a circle: {first} waits for {chain}."


def _idle_transfers(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    seen = set()
    for route in names.routes.values():
        for key, following in zip(route, [*route[1:], None], strict=True):
            table, position, row = names.operations[key]
            if isinstance(row["Transfer"], float) and (table, position) not in seen:
                seen.add((table, position))
                if cause := _why_no_transfer(row, names.operations[following].row if following else None, names):
                    yield Problem(f"Transfer has no effect {cause}.", table, position, "Transfer", notice=True)


def _why_no_transfer(row: Row, following: Row | None, names: ShopNames) -> str | None:
    if following is None:
        return "on a last step. It belongs on the step that hands its pieces on"
    steps = (("this step", row), ("the next step", following))
    for which, step in steps:
        if step.get("Batch", 1) != 1:
            return f"here, because {which} has a Batch"
    for which, step in steps:
        named = step["Stations"] if isinstance(step["Stations"], tuple) else ()
        stations = {station for name in named for station in names.groups.get(name, [name])}
        if outside := stations & names.outside_stations:
            return f"here, because {which} runs outside" if outside == stations else f"when {which} runs outside"
    return None
