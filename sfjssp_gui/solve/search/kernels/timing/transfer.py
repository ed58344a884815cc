"""Pieces that move on in lots: a step begins each lot only once the step before it has made that lot."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, PROCESSING, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.calendars import working_time_before, working_time_until
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.precedence import lag_after

# At the edge of a segment, finishing a piece and going beyond it are a pause apart.
_FINISHING, _GOING_BEYOND = -1e-9, 1e-9


@inlined
def _share_of(problem: Problem, segment: Record) -> float:
    time = problem.modes[segment.mode].time
    return 0.0 if segment.state != PROCESSING else (segment.end - segment.start) / time if time else 1.0


@inlined
def _reaches(problem: Problem, floor: Floor, operation: int, pieces: float, edge: float) -> float:
    given, times = problem.operations[operation], floor.times[operation]
    left = (pieces - given.pieces_done) / (given.quantity - given.pieces_done)
    for index in range(times.first_segment, times.end_segment):
        segment = floor.segments[index]
        share = _share_of(problem, segment)
        if share and left + edge <= share:
            return segment.start + (segment.end - segment.start) * min(1.0, left / share)
        left -= share
    return times.end


@kernel
def _start_for_lot(problem: Problem, floor: Floor, operation: int, number: float) -> float:
    given, times = problem.operations[operation], floor.times[operation]
    before, mode = as_int(given.job_before), problem.modes[times.mode]
    lot = problem.operations[before].transfer
    first, last = max(number * lot, given.pieces_done), min((number + 1) * lot, given.quantity)
    if first >= last or last <= problem.operations[before].pieces_done:
        return times.start
    arrives = _reaches(problem, floor, before, last, _FINISHING) + lag_after(problem, floor, before, mode.station)
    needed = _reaches(problem, floor, operation, first, _GOING_BEYOND)
    if needed >= arrives - EPSILON:
        return times.start
    station = problem.stations[mode.station]
    calendar = station.calendar if station.unattended else mode.calendar
    lead = working_time_until(problem, floor, calendar, needed)
    lead -= working_time_until(problem, floor, calendar, times.start)
    start = working_time_before(problem, floor, calendar, arrives, lead)
    # Another worker's stint lies outside this calendar.
    return start if start > times.start + EPSILON else times.start + arrives - needed


@kernel
def start_with_enough_pieces(problem: Problem, floor: Floor, operation: int) -> float:
    """The operation's start if it never runs out of pieces as it is laid out; otherwise a later one to try.

    Both steps keep an even rate within a segment, so only the lots at the edges of segments can be the tightest.
    """
    before, start = as_int(problem.operations[operation].job_before), floor.times[operation].start
    lot = problem.operations[before].transfer
    for step in (before, as_int(operation)):
        given, times = problem.operations[step], floor.times[step]
        pieces = given.pieces_done
        for index in range(as_int(times.first_segment) - 1, as_int(times.end_segment)):
            share = _share_of(problem, floor.segments[index]) if index >= times.first_segment else 0.0
            pieces += share * (given.quantity - given.pieces_done)
            if share or index < times.first_segment:
                for nearby in range(-2, 2):
                    start = max(start, _start_for_lot(problem, floor, operation, math.floor(pieces / lot) + nearby))
                floor.counts[0].work += 0.3
    return start
