"""An operation runs just as it did in the earlier plan. That is how the past, pins and hand edits stay in place."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, PROCESSING, RESTART, SETUP, STAY_ON_BEFORE, Problem
from sfjssp_gui.solve.search.kernels.timing.calendars import window_at
from sfjssp_gui.solve.search.kernels.timing.energy import open_times, setup_of, spend
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Progress
from sfjssp_gui.solve.search.kernels.timing.precedence import comes_in_lots, parts_ready
from sfjssp_gui.solve.search.kernels.timing.stations import is_off, station_free_from
from sfjssp_gui.solve.search.kernels.timing.tools import tools_free_from
from sfjssp_gui.solve.search.kernels.timing.transfer import start_with_enough_pieces
from sfjssp_gui.solve.search.kernels.timing.workers import clash_of_shared_workers, worker_arrival

# Saved times are rounded.
_TOLERANCE = 10 * EPSILON


@kernel
def repeat(problem: Problem, floor: Floor, operation: int) -> Progress:
    """Lays the earlier segments out. Those of work that a breakdown caught end before the work does."""
    earlier, times = problem.earlier[operation], floor.times[operation]
    open_times(floor, times, problem.earlier_segments[earlier.first_segment].start, earlier.starts_up)
    mode, setup_left, processing_left, times.room = as_int(earlier.mode), 1.0, 1.0, 0.0
    for segment in problem.earlier_segments[earlier.first_segment : earlier.end_segment]:
        mode, length = as_int(segment.mode), segment.end - segment.start
        whole = setup_of(problem, floor, operation, mode).time if segment.state == SETUP else problem.modes[mode].time
        share = length / whole if whole else 1.0
        spend(problem, floor, operation, as_int(segment.state), mode, segment.start, segment.end, share)
        if segment.state == SETUP:
            setup_left = setup_left - share if (setup_left - share) * whole > _TOLERANCE else 0.0
        elif segment.state == PROCESSING:
            processing_left = processing_left - share if (processing_left - share) * whole > _TOLERANCE else 0.0
            setup_left = 0.0
    window = window_at(problem, floor, problem.modes[mode].calendar, times.end - 2 * EPSILON)
    is_alone = problem.stations[problem.modes[mode].station].unattended and not setup_left
    now = times.end if is_alone else max(times.end, problem.windows[window].opens)
    return Progress(mode, window, now, setup_left, processing_left)


@inlined
def _follows_on_station(problem: Problem, floor: Floor, operation: int) -> bool:
    earlier, times = problem.earlier[operation], floor.times[operation]
    station = problem.modes[earlier.mode].station
    begin = problem.earlier_segments[earlier.first_segment].start
    return (
        begin >= station_free_from(problem, floor, operation, station) - _TOLERANCE
        and (earlier.starts_up or not is_off(floor, problem.stations[station], times.station_before))
        and (
            times.station_before == earlier.station_before
            or abs(setup_of(problem, floor, operation, as_int(earlier.mode)).time - earlier.setup_time) < EPSILON
        )
    )


@kernel
def repeat_if_possible(problem: Problem, floor: Floor, operation: int, choices: int, not_before: float) -> bool:
    earlier, times = problem.earlier[operation], floor.times[operation]
    if earlier.first_segment == earlier.end_segment or earlier.mode != times.mode:
        return False
    if problem.earlier_segments[earlier.first_segment].start < not_before - EPSILON:
        return False
    if choices & (STAY_ON_BEFORE if earlier.starts_up else RESTART):
        return False
    mode = problem.modes[times.mode]
    if earlier.start < parts_ready(problem, floor, operation, mode.station) - _TOLERANCE:
        return False
    if not _follows_on_station(problem, floor, operation):
        return False
    repeat(problem, floor, operation)
    if times.hand_overs and times.station_before != earlier.station_before and earlier.setup_time:
        return False
    in_lots = comes_in_lots(problem, floor, operation, mode.station)
    if in_lots and start_with_enough_pieces(problem, floor, operation) > times.start:
        return False
    if tools_free_from(problem, floor, operation, times.begin, times.end) > times.begin + _TOLERANCE:
        return False
    if problem.rules[0].shares_workers:
        return clash_of_shared_workers(problem, floor, times) <= _TOLERANCE
    arrival = worker_arrival(problem, floor, floor.last_of_worker[mode.worker], mode.station)
    return not times.needs_worker or times.begin >= arrival - _TOLERANCE
