"""Jobs and operations, and what each waits for."""

from __future__ import annotations

import math
from graphlib import TopologicalSorter

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.search.kernels.records import JOB, OPERATION, Array


def job_table(model: Model) -> Array:
    def due(given: float | None) -> float:
        return given if given is not None and model.minds_lateness else math.inf

    return np.array([(j.release, due(j.due), j.priority, j.operations[0], j.operations[-1]) for j in model.jobs], JOB)


def route_order(model: Model) -> list[int]:
    """The operations, each after all that it waits for."""
    if not any(operation.needs for operation in model.operations):
        return list(range(len(model.operations)))
    return list(TopologicalSorter({i: model.predecessors(i) for i in range(len(model.operations))}).static_order())


def operation_table(model: Model, jobs: Array, least_time: Array) -> tuple[Array, Array]:
    """Without their modes; and the lists that they point into."""
    size = len(model.operations)
    table, indices = np.zeros(size, OPERATION), np.arange(size)
    table["job"] = [operation.job for operation in model.operations]
    table["job_before"], table["job_after"] = np.maximum(indices - 1, 0), indices + 1
    table["job_before"][jobs["first"]] = table["job_after"][jobs["last"]] = size
    table["release"] = np.maximum(jobs["release"][table["job"]], [each.parts_ready for each in model.operations])
    table["quantity"] = np.array([job.quantity for job in model.jobs])[table["job"]]
    for name in ("wait", "transfer", "pieces_done"):
        table[name] = [getattr(operation, name) or 0.0 for operation in model.operations]
    table["is_under_way"][[index for station in model.stations for index in station.under_way]] = True
    # An operation with no family is a family of its own.
    families: dict[str | int, int] = {}
    table["family"] = [families.setdefault(o.family or i, len(families)) for i, o in enumerate(model.operations)]
    table["work_left"] = _work_left(model, (least_time + table["wait"]).tolist())
    return table, _link_lists(model, table)


def _work_left(model: Model, times: list[float]) -> list[float]:
    left = [0.0] * len(times)
    for operation in reversed(route_order(model)):
        left[operation] += times[operation]
        for before in model.predecessors(operation):
            left[before] = max(left[before], left[operation])
    return left


def _link_lists(model: Model, table: Array) -> Array:
    needed_by: list[list[int]] = [[] for _ in model.operations]
    for index, operation in enumerate(model.operations):
        for part in operation.needs:
            needed_by[part].append(index)
    lists = [
        own for each, users in zip(model.operations, needed_by, strict=True) for own in (each.needs, users, each.tools)
    ]
    edges = np.cumsum([0, *map(len, lists)])
    table["needs"], table["needed_by"], table["tools"] = edges[:-1].reshape(-1, 3).T
    table["lists_end"] = edges[3::3]
    return np.array([item for own in lists for item in own], "u4")
