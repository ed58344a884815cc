"""The state of the shop floor while a plan is laid out on it. It is a stack: what was placed last can be taken back."""

from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import SEGMENT, WHOLE_WORKER, Array, Problem, Record, record

# `released` is when it lets its worker go, and `room` how much later it could run within its windows.
# `busy` is the length of its segments, and `attended` of those that need a worker. `overload` measures what it
# breaks the peak limit by.
TIMES = record(
    floats="begin start end released room energy busy attended overload",
    links="mode station_before worker_before first_segment end_segment first_hold end_hold",
    integers="hand_overs",
    flags="starts_up needs_worker is_placed",
)
# Sums over the operations before a position.
TALLY = record(floats="makespan lateness flow_time energy idle_energy breach moved hand_overs peak open_end busy_until")
# From `time` until the next level, so much of a capacity is `used`.
LEVEL = record(floats="time", links="before after station", integers="used")
HOLD = record(links="operation capacity", integers="amount")
# `work` counts steps of about a sixth of a microsecond, for a work limit.
# While `is_priced`, energy counts at the price of its hour.
COUNTS = record(floats="work", integers="placed segments holds", flags="is_priced")


class Floor(NamedTuple):
    """The capacities are each worker's time, then each worker's hands, then the tools."""

    order: Array
    times: Array
    tallies: Array
    segments: Array
    last_on_station: Array
    last_of_worker: Array
    loads: Array
    limits: Array
    levels: Array
    holds: Array
    quarters: Array  # the mean power in each
    window_hints: Array
    hopes: Array  # the least that each of one operation's modes may cost
    counts: Array


class Wishes(NamedTuple):
    """What a step asks of its timing."""

    choices: int
    not_before: float
    ceiling: float


class Progress(NamedTuple):
    """How far an operation has come: in whose hands, until when, and the shares that are left."""

    mode: int
    window: int
    now: float
    setup_left: float
    processing_left: float


def new_floor(problem: Problem, segments_each: int) -> Floor:
    rules = problem.rules[0]
    size, workers = len(problem.operations), int(rules["workers"]) + 1
    limits = np.concatenate([np.full(workers, WHOLE_WORKER), np.ones(workers, int), problem.tool_copies])
    segments = segments_each * (size + 16) + len(problem.earlier_segments)
    holds = 2 * (segments + len(problem.lists))
    counts = np.zeros(1, COUNTS)
    counts["is_priced"] = rules["prices_vary"]
    return Floor(
        order=np.zeros(size, "u4"),
        times=np.zeros(size + 1, TIMES),
        tallies=np.zeros(size + 1, TALLY),
        segments=np.zeros(segments, SEGMENT),
        last_on_station=np.zeros(len(problem.stations), "u4"),
        last_of_worker=np.zeros(workers, "u4"),
        loads=np.zeros(workers),
        limits=limits,
        levels=np.zeros(len(limits) + 2 * holds, LEVEL),
        holds=np.zeros(holds, HOLD),
        quarters=np.zeros(int(rules["horizon"] / rules["quarter"]) + 2 if rules["minds_peak"] else 0),
        window_hints=problem.first_window[:-1].copy(),
        hopes=np.zeros(problem.operations["mode_count"].max()),
        counts=counts,
    )


@inlined
def never(problem: Problem) -> float:
    """Where work lands that finds no place."""
    return 2 * problem.rules[0].horizon


@inlined
def wishes_of(step: Record) -> Wishes:
    return Wishes(as_int(step.choices), step.not_before, step.ceiling)


@inlined
def add_segment(floor: Floor, times: Record, state: int, mode: int, start: float, end: float) -> Record:
    """A floor that is full overwrites its last segment; the plan then counts as a breach."""
    index = min(as_int(times.end_segment), len(floor.segments) - 1)
    segment = floor.segments[index]
    segment.state, segment.mode, segment.start, segment.end = state, mode, start, end
    times.end_segment, times.end = index + 1, end
    times.busy += end - start
    return segment
