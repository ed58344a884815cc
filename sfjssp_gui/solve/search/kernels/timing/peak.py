"""The shop's mean power in each quarter hour of the clock, and what an operation adds to it."""

import math
from typing import NamedTuple

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, STARTUP, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


class Draw(NamedTuple):
    start: float
    end: float
    power: float


class Overload(NamedTuple):
    """In the quarter hour from `opens`, the shop draws `total`, and one operation `own` of that."""

    opens: float
    total: float
    own: float


@inlined
def draw_count(times: Record) -> int:
    return 2 * (as_int(times.end_segment) - as_int(times.first_segment))


@inlined
def draw_of(problem: Problem, floor: Floor, times: Record, number: int) -> Draw:
    """The odd ones are the operation's segments, and the even ones its station's wait for each."""
    index = as_int(times.first_segment) + number // 2
    segment = floor.segments[index]
    if number % 2:
        return Draw(segment.start, segment.end, segment.energy / max(segment.end - segment.start, EPSILON))
    since = floor.segments[index - 1].end if number else floor.times[times.station_before].end
    station = problem.stations[problem.modes[times.mode].station]
    return Draw(since, segment.start, 0.0 if segment.state == STARTUP else station.idle_power)


@inlined
def _quarters_of(problem: Problem, floor: Floor, draw: Draw) -> tuple[int, int]:
    """The first and one past the last. Work beyond the horizon is a breach already, and is left out."""
    rules, count = problem.rules[0], len(floor.quarters)
    if draw.power <= 0 or draw.end <= draw.start:
        return as_int(0), as_int(0)
    first, last = (draw.start - rules.first_quarter) / rules.quarter, (draw.end - rules.first_quarter) / rules.quarter
    floor.counts[0].work += 0.03 + 0.01 * (min(last, count) - min(first, count))
    return as_int(min(first + 1e-9, count)), as_int(min(last + 1 - 1e-9, count))


@inlined
def _mean_in(rules: Record, draw: Draw, quarter: int) -> float:
    opens = rules.first_quarter + quarter * rules.quarter
    return (min(draw.end, opens + rules.quarter) - max(draw.start, opens)) * (draw.power / rules.quarter)


@kernel
def draw_power(problem: Problem, floor: Floor, times: Record, sign: float) -> float:
    """Adds the operation to its quarter hours, or takes it off. Returns the highest of them."""
    rules, highest = problem.rules[0], 0.0
    for number in range(draw_count(times)):
        draw = draw_of(problem, floor, times, number)
        first, end = _quarters_of(problem, floor, draw)
        for quarter in range(first, end):
            floor.quarters[quarter] += sign * _mean_in(rules, draw, quarter)
            highest = max(highest, floor.quarters[quarter])
    return highest


@inlined
def last_overload(problem: Problem, floor: Floor, times: Record, most: float) -> Overload:
    """Were the operation added as it is laid out. Its `total` is 0 if there is none."""
    rules, overload = problem.rules[0], Overload(-math.inf, 0.0, 0.0)
    present, own = -1, 0.0
    for number in range(draw_count(times)):
        draw = draw_of(problem, floor, times, number)
        first, end = _quarters_of(problem, floor, draw)
        for quarter in range(first, end):
            present, own = quarter, own * (quarter == present) + _mean_in(rules, draw, quarter)
            if floor.quarters[quarter] + own > most:
                overload = Overload(rules.first_quarter + quarter * rules.quarter, floor.quarters[quarter] + own, own)
    return overload
