"""The arrays of a plan as a graph: each operation is linked to its neighbours in its job, station and worker.

Arrays indexed by operation have one more entry, which stands for "no operation" and holds zeros, so that loops need
not test for it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.records import SCORE, Array, Problem, record

# What it needs and what needs it lie in `Solution.lists`, from each of the last three links to the next.
SLOT = record(
    floats="duration preparation energy load release",
    links="job_before job_after station_before station_after worker_before worker_after station worker mode choices "
    "needs needed_by lists_end",
)
TOTALS = record(floats="energy guide")
COUNTERS = record(floats="work", integers="touched shifted first_changed last_changed rounds")
SHIFT = record(integers="origin target")
# `guide` is the strength of the guiding prices, and `path` the price of a longer path in estimates. The others are
# the shares of the moves that are timed whatever their estimate, and of those that take a critical operation.
TACTICS = record(floats="guide path unfiltered critical_share")

CURRENT, CANDIDATE = 0, 1
STATION_TIME, WORKER_TIME, WORKER_LOAD = 0, 1, 2
_MOST_MOVES = 8


class Solution(NamedTuple):
    """One plan with its links and times. The `kept_` arrays hold what a rejected move goes back to."""

    order: Array
    position: Array
    slots: Array
    lists: Array
    end: Array
    rest: Array  # the longest path from the start of processing to the end of the schedule
    delay: Array
    idle: Array  # idle energy before each operation
    loads: Array
    totals: Array  # now, and kept
    prices: Array  # of a station's time, a worker's time and a worker's load
    shares: Array  # what the prices are learnt from
    kept_heaviest: Array
    kept_end: Array
    kept_idle: Array
    kept_loads: Array
    kept_slots: Array
    touched: Array
    shifts: Array
    last_in_chain: Array  # of each station, then of each worker, while a plan is loaded
    scores: Array  # see CURRENT and CANDIDATE
    tactics: Array
    counters: Array
    random: Array


def new_solution(problem: Problem, seed: int) -> Solution:
    given, workers = problem.operations, int(problem.rules["workers"][0])
    count, resources = len(given), max(workers, len(problem.stations))

    def zeros(dtype: Any = float, length: int = count + 1) -> Array:
        return np.zeros(length, dtype)

    slots = zeros(SLOT)
    for name in ("job_before", "job_after", "release", "needs", "needed_by"):
        slots[name][:count] = given[name]
    slots["lists_end"][:count] = given["tools"]
    return Solution(
        order=zeros("u4", count),
        position=np.full(count + 1, count, "i4"),
        slots=slots,
        lists=problem.lists,
        end=zeros(),
        rest=zeros(),
        delay=zeros(),
        idle=zeros(),
        loads=zeros(length=workers),
        totals=zeros(TOTALS, 2),
        prices=np.zeros((3, resources)),
        shares=np.zeros((3, resources)),
        kept_heaviest=zeros(length=1),
        kept_end=zeros(),
        kept_idle=zeros(),
        kept_loads=zeros(length=workers),
        kept_slots=zeros(SLOT, 16 * _MOST_MOVES),
        touched=zeros("u4", 16 * _MOST_MOVES),
        shifts=zeros(SHIFT, _MOST_MOVES),
        last_in_chain=zeros("u4", len(problem.stations) + workers),
        scores=zeros(SCORE, 2),
        tactics=zeros(TACTICS, 1),
        counters=zeros(COUNTERS, 1),
        random=np.array([seed], np.uint64),
    )
