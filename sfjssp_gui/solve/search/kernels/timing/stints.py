"""A stint is what one worker does of an operation before either they or the station stop. This finds where one fits."""

from typing import NamedTuple

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import AVOID_PAUSE, EPSILON, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.calendars import window_at
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.workers import shared_worker_free_from


class Work(NamedTuple):
    """What is left to do, in the time of the mode's worker. A stint that does not end it lasts at least `least`."""

    startup_time: float
    setup_time: float
    time: float
    least: float
    needs_worker: bool


@inlined
def _can_begin(
    problem: Problem, floor: Floor, station: Record, work: Work, choices: int, begin: float, window: int
) -> bool:
    rules, opens, closes = problem.rules[0], problem.windows[window].opens, problem.windows[window].closes
    prepared = begin + work.startup_time + work.setup_time
    if prepared + work.time <= closes + EPSILON:
        return True
    if station.unattended and prepared <= closes + EPSILON:
        own = window_at(problem, floor, station.calendar, begin)
        if prepared + work.time <= problem.windows[own].closes + EPSILON:
            return True
    if not (rules.may_pause or rules.hands_over or station.outside):
        return False
    # A start-up that fills its window is of use only where no window is longer.
    spare = closes - begin - work.startup_time
    if begin <= opens + EPSILON:
        return spare > -EPSILON
    return spare > work.least + EPSILON and not choices & AVOID_PAUSE


@inlined
def first_stint(
    problem: Problem, floor: Floor, mode: Record, work: Work, choices: int, earliest: float
) -> tuple[float, int]:
    """When it begins, and in which window."""
    station = problem.stations[mode.station]
    calendar = as_int(mode.calendar if work.needs_worker else station.calendar)
    while True:
        window = window_at(problem, floor, calendar, earliest)
        begin = max(earliest, problem.windows[window].opens)
        while not _can_begin(problem, floor, station, work, choices, begin, window):
            window += 1
            begin = problem.windows[window].opens
        if not (work.needs_worker and problem.rules[0].shares_workers):
            return begin, window
        closes = problem.windows[window].closes
        prepared = min(closes, begin + work.startup_time + work.setup_time)
        released = prepared if station.unattended else min(closes, prepared + work.time)
        earliest = shared_worker_free_from(problem, floor, mode, begin, prepared, released)
        if earliest <= begin + EPSILON:
            return begin, window
