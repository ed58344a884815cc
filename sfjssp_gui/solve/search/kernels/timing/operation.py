"""Lays one operation out as early as every rule allows but the peak, for which `staggering` calls it again."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import (
    EPSILON,
    GO_OFF,
    KEEP_TIME,
    RESTART,
    STARTUP,
    STAY_ON_BEFORE,
    STAY_ON_PAUSED,
    Problem,
)
from sfjssp_gui.solve.search.kernels.timing.calendars import working_time_before
from sfjssp_gui.solve.search.kernels.timing.energy import open_times, pays_to_go_off, setup_of, spend
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Progress
from sfjssp_gui.solve.search.kernels.timing.pauses import run_to_end
from sfjssp_gui.solve.search.kernels.timing.precedence import comes_in_lots, lag_after, parts_ready
from sfjssp_gui.solve.search.kernels.timing.repeating import repeat, repeat_if_possible
from sfjssp_gui.solve.search.kernels.timing.stations import is_off, station_free_from
from sfjssp_gui.solve.search.kernels.timing.stints import Work, first_stint
from sfjssp_gui.solve.search.kernels.timing.tools import tools_free_from
from sfjssp_gui.solve.search.kernels.timing.transfer import start_with_enough_pieces
from sfjssp_gui.solve.search.kernels.timing.workers import clash_of_shared_workers, worker_arrival

_STAY_ON = STAY_ON_BEFORE | STAY_ON_PAUSED
# After so many tries to begin while the step before it still runs, an operation waits for the whole lot.
_MOST_TRIES_IN_LOTS = 6


@inlined
def _begin(
    problem: Problem, floor: Floor, operation: int, choices: int, earliest: float, ready: float, waits: bool
) -> Progress:
    """Opens the first stint, so that start-up and set-up end no sooner than `ready`."""
    times = floor.times[operation]
    index, mode = as_int(times.mode), problem.modes[times.mode]
    station, idle_since = problem.stations[mode.station], floor.times[times.station_before].end
    setup_time = setup_of(problem, floor, operation, index).time
    starts_up = is_off(floor, station, times.station_before) or (choices & RESTART != 0 and not station.outside)
    while True:
        needs_worker = starts_up or setup_time > 0 or not station.unattended
        work, begin = Work(station.startup_time * starts_up, setup_time, mode.time, 0.0, needs_worker), earliest
        if needs_worker:
            begin = max(begin, worker_arrival(problem, floor, floor.last_of_worker[mode.worker], mode.station))
        if ready > begin:
            calendar = as_int(mode.calendar if needs_worker else station.calendar)
            begin = max(begin, working_time_before(problem, floor, calendar, ready, work.startup_time + setup_time))
        begin, window = first_stint(problem, floor, mode, work, choices, begin)
        if starts_up or not (needs_worker or (waits and choices & GO_OFF)) or choices & STAY_ON_BEFORE:
            break
        opens, closes = problem.windows[window].opens, problem.windows[window].closes
        pays = pays_to_go_off(problem, station, idle_since, begin if choices & GO_OFF else opens)
        starts_up = pays and station.startup_time < closes - opens
        if not starts_up:
            break
    open_times(floor, times, begin, starts_up)
    if starts_up:
        spend(problem, floor, operation, STARTUP, index, begin, begin + work.startup_time, 1.0)
    return Progress(index, window, begin + work.startup_time, 1.0, 1.0)


@inlined
def _next_try(problem: Problem, floor: Floor, operation: int, ready: float, first_window: int, pauses: bool) -> float:
    """The operation's beginning if it can stay as it is laid out; otherwise the next that is worth trying."""
    rules, times = problem.rules[0], floor.times[operation]
    if pauses and not rules.may_pause and not problem.stations[problem.modes[times.mode].station].outside:
        return problem.windows[first_window].closes
    if times.start < ready - EPSILON:
        # It would stand waiting for its parts: it runs unattended, or was handed over while it was set up.
        return ready
    later = tools_free_from(problem, floor, operation, times.begin, times.end)
    if pauses and rules.shares_workers and not rules.hands_over:
        later = max(later, times.begin + clash_of_shared_workers(problem, floor, times))
    return later


@kernel
def lay_out(problem: Problem, floor: Floor, operation: int, mode: int, choices: int, not_before: float) -> None:
    """Fills in the operation's times and segments. It holds nothing yet, so another mode may be tried instead."""
    times, earlier, station = floor.times[operation], problem.earlier[operation], problem.modes[mode].station
    times.mode, times.station_before = mode, floor.last_on_station[station]
    floor.counts[0].work += 0.55
    is_past = floor.counts[0].placed < problem.rules[0].first_free
    held_start = earlier.pinned_start
    if held_start < 0 and choices & KEEP_TIME:
        held_start = earlier.start
    is_as_before = held_start >= 0 and abs(held_start - earlier.start) < EPSILON
    if is_as_before and not is_past and repeat_if_possible(problem, floor, operation, choices, not_before):
        return
    earliest = max(station_free_from(problem, floor, operation, station), not_before)
    ready, tries = max(parts_ready(problem, floor, operation, station), held_start), 0
    while True:
        if is_past:
            progress = repeat(problem, floor, operation)
            if not progress.processing_left:
                return
        else:
            progress = _begin(problem, floor, operation, choices, earliest, ready, not_before > 0)
        pauses = run_to_end(problem, floor, operation, progress, choices)
        if is_past:
            break
        later = _next_try(problem, floor, operation, ready, progress.window, pauses)
        if later > times.begin + EPSILON:
            earliest = later
        elif held_start >= ready and times.start > held_start + EPSILON and choices & _STAY_ON != _STAY_ON:
            choices |= _STAY_ON  # A start-up may be all that is in the way.
        elif not comes_in_lots(problem, floor, operation, station) or tries == _MOST_TRIES_IN_LOTS:
            break
        else:
            start = start_with_enough_pieces(problem, floor, operation)
            if start <= times.start:
                break
            before, tries = as_int(problem.operations[operation].job_before), tries + 1
            whole_lot = floor.times[before].end + lag_after(problem, floor, before, station)
            ready = whole_lot if tries == _MOST_TRIES_IN_LOTS else min(start, whole_lot)
    if is_past or held_start >= 0:
        times.room = 0.0
