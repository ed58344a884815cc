"""A capacity over time, of which operations hold parts: a shared worker, a worker's hands, or a tool.

Each is a ring of levels in order of time, headed by the level with its own number. A hold adds two.
"""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


@inlined
def clear_capacities(floor: Floor) -> None:
    floor.counts[0].holds = 0
    for capacity in range(len(floor.limits)):
        head = floor.levels[capacity]
        head.time, head.used, head.before, head.after = -math.inf, 0, capacity, capacity


@inlined
def level_at(floor: Floor, capacity: int, time: float) -> int:
    level = floor.levels[capacity].before
    while floor.levels[level].time > time + EPSILON:
        level = floor.levels[level].before
    return as_int(level)


@inlined
def free_from(floor: Floor, capacity: int, start: float, end: float, amount: int) -> float:
    """`start` if so much is free until `end`; otherwise the next moment that is worth trying."""
    level, most, later = floor.levels[level_at(floor, capacity, start)], floor.limits[capacity] - amount, start
    while level.after != capacity:
        following = floor.levels[level.after]
        if level.used > most:
            later = following.time
        if following.time >= end - EPSILON:
            break
        level = following
    return later


@inlined
def first_level_of(floor: Floor, hold: int) -> int:
    return len(floor.limits) + 2 * as_int(hold)


@inlined
def _insert(floor: Floor, index: int, before: int, time: float, change: int, station: int) -> None:
    level, previous = floor.levels[index], floor.levels[before]
    level.time, level.used, level.station = time, previous.used + change, station
    level.before, level.after = before, previous.after
    floor.levels[previous.after].before = index
    previous.after = index


@kernel
def hold(floor: Floor, capacity: int, operation: int, station: int, start: float, end: float, amount: int) -> None:
    counts = floor.counts[0]
    if counts.holds == len(floor.holds):
        return
    held, first = floor.holds[counts.holds], first_level_of(floor, counts.holds)
    held.operation, held.capacity, held.amount = operation, capacity, amount
    counts.holds += 1
    counts.work += 0.1
    _insert(floor, first, level_at(floor, capacity, start), start, amount, station)
    last = first
    while floor.levels[last].after != capacity and floor.levels[floor.levels[last].after].time < end - EPSILON:
        last = as_int(floor.levels[last].after)
        floor.levels[last].used += amount
    _insert(floor, first + 1, last, end, -amount, station)


@inlined
def release_holds(floor: Floor, kept: int) -> None:
    """All but the first so many."""
    counts = floor.counts[0]
    while counts.holds > kept:
        counts.holds -= 1
        first = first_level_of(floor, counts.holds)
        between = floor.levels[first].after
        while between != first + 1:
            floor.levels[between].used -= floor.holds[counts.holds].amount
            between = floor.levels[between].after
        for index in (first + 1, first):
            level = floor.levels[index]
            floor.levels[level.before].after, floor.levels[level.after].before = level.after, level.before
