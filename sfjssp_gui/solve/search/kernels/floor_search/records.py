"""The arrays of a run that anneals a section of a plan."""

from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.records import SCORE, STEP, Array, Problem, record

# Passing choices: the timing picks the operation's mode, among all or among those of its crew; and its wait.
PICK_MODE, PICK_WORKER, PICK_WAIT = 1 << 16, 1 << 17, 1 << 18

# The positions from `first` to `moves_end` are searched, and timed up to `end`.
# What comes after them is stood in for by prices: an operation's
# work costs more the later it ends, by `slope` for each unit of working time after `origin`; and each unit beyond
# a deadline of its station or worker costs `overrun`. Every end costs `haste`, so that nothing waits in vain.
# A wait that is picked must save `impatience` for each unit of time, or if that is 0, an amount drawn at random.
SECTION = record(
    floats="origin slope overrun hand_over margin repair_from focus_share pick_share job_share "
    "exchange_share flip_share wait_share ceiling_share reach day latest_end haste impatience",
    integers="first moves_end end repairs",
    flags="is_whole delays",
)
# An operation's end costs `rate`, and `penalty` beyond its deadline.
END_PRICE = record(floats="rate deadline penalty")
TIME_PRICE = record(floats="rate load deadline")
# By position: the sums, before it, of the prices and of all that it costs.
SUMS = record(floats="guide cost")
# Positions from `low` to `high` differ from the kept plan.
STATE = record(floats="cost lowest peak", integers="low high sweep stamp")
KEPT_TIMES = record(floats="begin start end busy")


class Prices(NamedTuple):
    section: Array
    ends: Array
    stations: Array
    workers: Array
    modes: Array
    latest: Array  # how late a wait that is picked may make each operation


class Draft(NamedTuple):
    """A plan being changed. The `kept` arrays hold what a rejected move goes back to."""

    plan: Array
    kept: Array
    spare: Array
    position: Array
    marks: Array
    is_pressing: Array
    kept_times: Array
    sums: Array
    kept_sums: Array
    scores: Array
    state: Array
    random: Array


def new_draft(problem: Problem) -> Draft:
    size = len(problem.operations)
    return Draft(
        plan=np.zeros(size, STEP),
        kept=np.zeros(size, STEP),
        spare=np.zeros(size, STEP),
        position=np.zeros(size + 1, "i4"),
        marks=np.zeros(size + 1, "i4"),
        is_pressing=np.zeros(size + 1, np.bool_),
        kept_times=np.zeros(size, KEPT_TIMES),
        sums=np.zeros(size + 1, SUMS),
        kept_sums=np.zeros(size + 1, SUMS),
        scores=np.zeros(1, SCORE),
        state=np.zeros(1, STATE),
        random=np.ones(1, np.uint64),
    )
