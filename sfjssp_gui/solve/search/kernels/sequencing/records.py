"""The arrays of an order of work, in which each operation is linked to its neighbours in its job and on its station.

After the operations comes a node for "no operation", which ends at 0, and one for each job, which ends at its release.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.records import Array, Problem, record

NODE = record(floats="time", links="job job_before job_after station station_before station_after")
# Of two operations on a station, either the first goes just after the second, or the second just before the first.
MOVE = record(links="first second", flags="forwards")
# The figures of the orders in `Sequencing`. `best_flow` is the sum of the best one's job ends.
STATE = record(floats="work trial accepted best best_flow usual_shift", integers="method steps stalled")
# The methods: for the makespan, for lateness, and for the makespan where stations have to wait for workers.
MAKESPAN, LATENESS, SCARCE_WORKERS = 0, 1, 2

# What a visit to one operation costs, in the steps that a work limit counts.
VISIT_WORK = 0.012
TABU_SIZE = 1 << 14
# How far a kick moves a job on average, in mean operation times.
_USUAL_SHIFT = 11.0


class Sequencing(NamedTuple):
    """`trial` is the best order since the last kick, and `accepted` the one that the next kick starts from."""

    nodes: Array
    jobs: Array
    order: Array
    position: Array
    end: Array
    rest: Array  # the longest path from an operation's start to the end of the schedule
    trial: Array
    accepted: Array
    best: Array
    state: Array
    tabu: Array  # until which step two operations keep their order, by a hash of the pair
    random: Array
    # Room to work in.
    kept_end: Array
    key: Array
    is_marked: Array
    carried: Array
    moves: Array
    last_on_station: Array
    station_free: Array
    worker_free: Array
    loads: Array


def new_sequencing(problem: Problem, jobs: Array, plan: Array, method: int, seed: int) -> Sequencing:
    """`jobs` says what lateness is counted from, and how much."""
    given, size, order = problem.operations, len(plan), plan["operation"]
    modes, stations, workers = problem.modes[given["first_mode"]], len(problem.stations), problem.rules["workers"][0]

    def zeros(dtype: Any = float, length: int = size + 1 + len(jobs)) -> Array:
        return np.zeros(length, dtype)

    nodes, end, state = zeros(NODE), zeros(), zeros(STATE, 1)
    for source, names in ((given, ["job", "job_before", "job_after"]), (modes, ["time", "station"])):
        nodes[names][:size] = source[names]
    nodes["job_before"][jobs["first"]] = size + 1 + np.arange(len(jobs))
    end[size + 1 :] = given["release"][jobs["first"]]
    state[["trial", "accepted", "best"]] = np.inf
    state["method"], state["usual_shift"] = method, _USUAL_SHIFT * modes["time"].mean()
    return Sequencing(
        nodes=nodes,
        jobs=jobs,
        order=order.copy(),
        position=zeros("u4"),
        end=end,
        rest=zeros(),
        trial=order.copy(),
        accepted=order.copy(),
        best=order.copy(),
        state=state,
        tabu=zeros("i4", TABU_SIZE),
        random=np.array([seed], np.uint64),
        kept_end=end.copy(),
        key=np.full(len(nodes), -np.inf),
        is_marked=zeros(bool),
        carried=zeros("u4"),
        moves=zeros(MOVE, 4 * size),
        last_on_station=zeros("u4", stations),
        station_free=zeros(length=stations),
        worker_free=zeros(length=workers + 1),
        loads=zeros(length=workers + 1),
    )
