"""How pressing each operation is, given all that waits for it."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.search.encoding.routes import route_order
from sfjssp_gui.solve.search.kernels.records import Array, Problem, record

# `due` is for the end of its job, or of an assembly that needs it; a pinned start counts as one. `priority` is
# relative to the mean. `effort` is the work that is left until then. `is_first` marks what is under way, and its parts.
PRESSURE = record(floats="due priority effort", flags="is_first")
_LEAST_PRIORITY = 0.02


def pressure_table(model: Model, problem: Problem) -> Array:
    given, pinned = problem.operations, problem.earlier["pinned_start"]
    jobs = problem.jobs[given["job"]]
    due = np.minimum(jobs["due"], np.where(pinned < 0, math.inf, pinned + given["work_left"])).tolist()
    priority, is_first = jobs["priority"].tolist(), given["is_under_way"].tolist()
    for operation in reversed(route_order(model)):
        for before in model.predecessors(operation):
            due[before], priority[before] = min(due[before], due[operation]), max(priority[before], priority[operation])
            is_first[before] |= is_first[operation]
    table = np.zeros(len(given), PRESSURE)
    table["due"], table["is_first"], table["effort"] = due, is_first, given["work_left"]
    table["priority"] = np.maximum(np.array(priority) / (np.mean(priority) or 1.0), _LEAST_PRIORITY)
    return table
