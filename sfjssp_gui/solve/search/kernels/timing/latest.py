"""How late each operation of a placed plan could run, were its order kept: a backward pass through the calendars."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, entry, inlined
from sfjssp_gui.solve.search.kernels.records import Array, Problem, record
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.timing.calendars import working_time_before
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.precedence import lag_after

LATEST = record(floats="begin end")


@inlined
def _latest_begin(problem: Problem, floor: Floor, operation: int, end: float, release: float) -> float:
    """It may have to start up again, and must let its worker and tools go by `release`."""
    times = floor.times[operation]
    mode = problem.modes[times.mode]
    station = problem.stations[mode.station]
    if station.unattended:
        end = working_time_before(problem, floor, as_int(station.calendar), end, times.busy - times.attended)
    attended = times.attended + station.startup_time * (not times.starts_up)
    if not attended:
        return end
    return working_time_before(problem, floor, as_int(mode.calendar), min(end, release), attended)


@entry
def find_latest_times(problem: Problem, floor: Floor, latest: Array, needed_from: Array) -> None:
    """`latest` comes with each one's own deadline as its end. `needed_from` has room for the floor's capacities.

    None is sooner than the plan has it. Shared workers and tools are taken to serve one operation at a time.
    """
    problem, floor, none = by_reference(problem), by_reference(floor), len(floor.order)
    for capacity in range(len(needed_from)):
        needed_from[capacity] = math.inf
    for operation in floor.order[::-1]:
        times, given, own = floor.times[operation], problem.operations[operation], latest[operation]
        mode = problem.modes[times.mode]
        release = needed_from[mode.worker] if times.needs_worker else math.inf
        for hold in floor.holds[times.first_hold : times.end_hold]:
            release = min(release, needed_from[hold.capacity])
        own.end = max(own.end, times.end)
        own.begin = max(times.begin, _latest_begin(problem, floor, as_int(operation), own.end, release))
        for hold in floor.holds[times.first_hold : times.end_hold]:
            needed_from[hold.capacity] = own.begin
        if times.station_before != none:
            latest[times.station_before].end = min(latest[times.station_before].end, own.begin)
        if times.needs_worker and times.worker_before != none:
            origin = problem.modes[floor.times[times.worker_before].mode].station
            needed_from[mode.worker] = own.begin - problem.trips[origin, mode.station].worker_time
        for index in range(as_int(given.needs) - 1, as_int(given.needed_by)):
            before = as_int(given.job_before if index < given.needs else problem.lists[index])
            if before != none:
                latest[before].end = min(
                    latest[before].end, own.begin - lag_after(problem, floor, before, mode.station)
                )
    floor.counts[0].work += 0.5 * none
