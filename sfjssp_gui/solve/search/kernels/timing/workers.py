"""A worker is at one station at a time, or tends a few, and walks between them.

Where workers are not shared, each takes their operations in the plan's order. Otherwise an operation fills any gap.
"""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, PROCESSING, WHOLE_WORKER, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.capacity import free_from, hold, level_at
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


@inlined
def worker_arrival(problem: Problem, floor: Floor, before: int, station: int) -> float:
    """From the operation that held them last."""
    if before == len(floor.order):
        return 0.0
    times = floor.times[before]
    return times.released + problem.trips[problem.modes[times.mode].station, station].worker_time


@inlined
def _walks_in_time(problem: Problem, floor: Floor, mode: Record, begin: float, released: float) -> float:
    index = level_at(floor, mode.worker, begin)
    left, free = floor.levels[index], begin
    if index != mode.worker:
        free = max(free, left.time + problem.trips[left.station, mode.station].worker_time)
    if left.after != mode.worker:
        awaited = floor.levels[left.after]
        if released + problem.trips[mode.station, awaited.station].worker_time > awaited.time + EPSILON:
            free = max(free, awaited.time)
    return free


@kernel
def shared_worker_free_from(
    problem: Problem, floor: Floor, mode: Record, begin: float, prepared: float, released: float
) -> float:
    """`begin` if they can prepare the station and then stay; otherwise the next moment that is worth trying."""
    share = problem.stations[mode.station].share
    free = free_from(floor, mode.worker, begin, released, share)
    floor.counts[0].work += 0.1
    if free > begin + EPSILON:
        return free
    if share == WHOLE_WORKER:
        return _walks_in_time(problem, floor, mode, begin, released)
    return free_from(floor, len(floor.loads) + mode.worker, begin, prepared, 1) if prepared > begin else begin


@inlined
def _end_of_hold(problem: Problem, floor: Floor, times: Record, first: int) -> int:
    """One past the last segment for which the worker of this one stays."""
    is_unattended, last = problem.stations[problem.modes[times.mode].station].unattended, first
    while last < times.end_segment and not (is_unattended and floor.segments[last].state == PROCESSING):
        segment = floor.segments[last]
        if last > first and problem.rules[0].hands_over:
            previous = floor.segments[last - 1]
            if segment.mode != previous.mode or segment.start > previous.end + EPSILON:
                break
        last += 1
    return last


@kernel
def clash_of_shared_workers(problem: Problem, floor: Floor, times: Record) -> float:
    """By how much the operation, as it is laid out, is too early for its workers."""
    first, clash = as_int(times.first_segment), 0.0
    while first < times.end_segment:
        last = _end_of_hold(problem, floor, times, first)
        if last == first:
            break
        mode, begin = problem.modes[floor.segments[first].mode], floor.segments[first].start
        free = shared_worker_free_from(problem, floor, mode, begin, begin, floor.segments[last - 1].end)
        clash = max(clash, free - begin)
        for segment in floor.segments[first:last]:
            if segment.state != PROCESSING and segment.end > segment.start:
                free = free_from(floor, len(floor.loads) + mode.worker, segment.start, segment.end, 1)
                clash = max(clash, free - segment.start)
        first = last
    return clash


@inlined
def hold_workers(problem: Problem, floor: Floor, operation: int) -> None:
    times = floor.times[operation]
    station, worker = problem.modes[times.mode].station, problem.modes[times.mode].worker
    times.worker_before = floor.last_of_worker[worker]
    if not problem.rules[0].shares_workers:
        if times.needs_worker:
            floor.last_of_worker[worker] = operation
        return
    first, share = as_int(times.first_segment), problem.stations[station].share
    while first < times.end_segment:
        last = _end_of_hold(problem, floor, times, first)
        if last == first:
            break
        worker = problem.modes[floor.segments[first].mode].worker
        hold(floor, worker, operation, station, floor.segments[first].start, floor.segments[last - 1].end, share)
        for segment in floor.segments[first:last]:
            if share < WHOLE_WORKER and segment.state != PROCESSING and segment.end > segment.start:
                hold(floor, len(floor.loads) + worker, operation, station, segment.start, segment.end, 1)
        first = last
