"""Runs an operation's set-up and processing through the windows of working time."""

import math

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.records import EPSILON, PROCESSING, SETUP, STARTUP, STAY_ON_PAUSED, Problem
from sfjssp_gui.solve.search.kernels.timing.calendars import window_at
from sfjssp_gui.solve.search.kernels.timing.energy import pays_to_go_off, setup_of, spend
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Progress
from sfjssp_gui.solve.search.kernels.timing.hand_over import Resumption, relief


@inlined
def _next_window(problem: Problem, stopped: Progress, may_go_off: bool) -> Resumption:
    station, after = problem.stations[problem.modes[stopped.mode].station], problem.windows[stopped.window + 1]
    has_room = station.startup_time < after.closes - after.opens - EPSILON
    starts_up = may_go_off and has_room and pays_to_go_off(problem, station, stopped.now, after.opens)
    return Resumption(stopped.mode, stopped.window + 1, after.opens, starts_up)


@inlined
def run_to_end(problem: Problem, floor: Floor, operation: int, progress: Progress, choices: int) -> bool:
    """Returns whether it pauses."""
    mode, window, now, left, processing_left = progress
    times, station = floor.times[operation], problem.stations[problem.modes[mode].station]
    state, pauses = SETUP, False
    times.room = math.inf
    while True:
        whole = setup_of(problem, floor, operation, mode).time if state == SETUP else problem.modes[mode].time
        closes, length = problem.windows[window].closes, left * whole
        is_done = length <= closes - now + EPSILON
        share = left if is_done else (closes - now) / whole
        if (is_done and (length > 0 or state == PROCESSING)) or (not is_done and closes > now + EPSILON):
            end = now + length if is_done else closes
            spend(problem, floor, operation, state, mode, now, end, share)
            now, left = end, left - share
        if is_done:
            times.room = max(0.0, min(times.room, closes - now))
            if state == PROCESSING:
                return pauses
            state, left = PROCESSING, processing_left
            if station.unattended:
                window = window_at(problem, floor, station.calendar, now - 2 * EPSILON)
                now = max(now, problem.windows[window].opens)
            continue
        is_alone = state == PROCESSING and station.unattended
        stopped = Progress(mode, window, now, left * (state == SETUP), processing_left if state == SETUP else left)
        if problem.rules[0].hands_over and not is_alone:
            resumed = relief(problem, floor, operation, stopped, choices)
        else:
            resumed = _next_window(problem, stopped, not is_alone and not choices & STAY_ON_PAUSED)
        pauses = pauses or resumed.begin > now + EPSILON
        mode, window, now, times.room = resumed.mode, resumed.window, resumed.begin, 0.0
        floor.counts[0].work += 0.08
        if resumed.starts_up:
            spend(problem, floor, operation, STARTUP, mode, now, now + station.startup_time, 1.0)
            now += station.startup_time
