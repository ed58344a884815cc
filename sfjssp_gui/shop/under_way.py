"""Progress that the shop's rules contradict, or from which no plan can go on."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import TopologicalSorter

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import Problem, listed
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import number_text


def contradicted_progress(shop: Shop, names: ShopNames, rules: ModeRules) -> Iterator[Problem]:
    """For a shop without other faults."""
    progress = rules.progress
    if names.operations and len(progress.finished) == len(names.operations):
        yield Problem("Every job is finished, so there is nothing to plan. Add the next orders.", schema.PROGRESS)
    in_history = {row["Job"] for row in shop.rows(schema.HISTORY)}
    for index, row in enumerate(shop.rows(schema.JOBS)):
        if row["Job"] in in_history and not progress.finished.issuperset(names.routes.get(row["Job"], ())):
            cause = f"Job {row['Job']} is in History as finished, but is planned again."
            yield Problem(cause, schema.JOBS, index, "Job", notice=True)
    for index, row in enumerate(shop.rows(schema.PROGRESS)):
        if not row.cells:
            continue
        key = OperationKey(row["Job"], row["Step"])
        is_finished = key in progress.finished
        able = list(dict.fromkeys(names.stations[way.station] for way in rules.ways(key, names.operations[key].row)))
        if row["Station"] and able and row["Station"] not in able:
            cause = f"{row['Station']} cannot do {key}. Only {listed(able)} can."
            yield Problem(cause, schema.PROGRESS, index, "Station", notice=is_finished)
        later = (step for step in names.routes[key.job] if step > key and step in progress.finished)
        if progress.pieces_left(key) > 0 and (ahead := max(later, default=None)):
            outcome = "The job counts as finished" if is_finished else "The rest is planned before the job goes on"
            cause = f"Pieces are left of {key}, but step {number_text(ahead.step, 6)} is finished. {outcome}."
            yield Problem(cause, schema.PROGRESS, index, "Done", notice=True)


def deadlocks(shop: Shop, model: Model) -> Iterator[Problem]:
    """A step under way holds its station and its tools until it ends, so what it waits for must do without them."""
    at = {operation: index for index, station in enumerate(model.stations) for operation in station.under_way}
    if not at:
        return
    positions = {(row["Job"], row["Step"]): index for index, row in enumerate(shop.rows(schema.PROGRESS))}

    def problem(operation: int, cause: str) -> Problem:
        return Problem(cause, schema.PROGRESS, positions[model.operations[operation].key], "Station")

    free = [tool.copies for tool in model.tools]
    for operation in at:
        for tool in model.operations[operation].tools:
            free[tool] -= 1
            if free[tool] == -1:
                name, copies = model.tools[tool]
                yield problem(operation, f"More steps under way hold {name} than the {copies} on the Tools sheet.")
    if min(free, default=0) < 0 or not (stuck := _Rehearsal(model, at, free).stuck()):
        return
    blocked, holder, held = stuck
    cause = (
        f"Here {model.operations[holder].key} holds {held} until it ends, but it waits for work that cannot be done "
        f"meanwhile, such as {model.operations[blocked].key}. Mark that work as done, or clear this Station."
    )
    yield problem(holder, cause)


class _Rehearsal:
    """Runs whatever can run, one operation at a time. That only ever frees things, so the order does not matter."""

    def __init__(self, model: Model, at: dict[int, int], free_tools: list[int]) -> None:
        self.model, self.at, self.free_tools = model, at, free_tools
        self.holders = {station: op for op, station in at.items() if not model.stations[station].outside}

    def stuck(self) -> tuple[int, int, str] | None:
        """An operation that can never run, the one under way that keeps it from running, and what that holds."""
        model = self.model
        order = TopologicalSorter({index: model.predecessors(index) for index in range(len(model.operations))})
        order.prepare()
        ready, blocked = list(order.get_ready()), []
        while ready and self.at:
            operation = ready.pop()
            if self._obstacle(operation):
                blocked.append(operation)
                continue
            order.done(operation)
            ready += order.get_ready()
            if operation in self.at:
                self._release(operation)
                ready, blocked = ready + blocked, []
        obstacle = self._obstacle(min(blocked)) if blocked else None
        return obstacle and (min(blocked), *obstacle)

    def _obstacle(self, index: int) -> tuple[int, str] | None:
        model, operation = self.model, self.model.operations[index]
        if index in self.at:
            return None
        for tool in operation.tools:
            if not self.free_tools[tool]:
                return next(op for op in self.at if tool in model.operations[op].tools), model.tools[tool].name
        if all(option.station in self.holders for option in operation.options):
            station = operation.options[0].station
            return self.holders[station], model.stations[station].name
        return None

    def _release(self, operation: int) -> None:
        self.holders.pop(self.at.pop(operation), None)
        for tool in self.model.operations[operation].tools:
            self.free_tools[tool] += 1
