"""Picks an operation's mode by trying each on the floor as it stands."""

import math
from typing import NamedTuple

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import AVOID_PAUSE, Problem, Record, record
from sfjssp_gui.solve.search.kernels.timing.calendars import window_at
from sfjssp_gui.solve.search.kernels.timing.energy import idle_energy_before
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Wishes
from sfjssp_gui.solve.search.kernels.timing.precedence import parts_ready
from sfjssp_gui.solve.search.kernels.timing.staggering import lay_out_staggered
from sfjssp_gui.solve.search.kernels.timing.stations import station_free_from

# What each thing is worth, in units of the operation's end: the time that it keeps its station busy, and its worker;
# the time that it blocks its station while paused; the time that its worker stands waiting for it;
# its energy; its load; the load that its worker has already; and leaving its mode, or station, of the earlier plan.
MODE_PRICES = record(floats="busy attended paused waiting energy load balance trust other_mode other_station")
# Any mode that keeps the peak limit is better than one that does not.
_OVERLOAD_PRICE = 1e20


class Pick(NamedTuple):
    """`soonest` is the earliest end among the modes that were tried."""

    mode: int
    choices: int
    cost: float
    soonest: float


@inlined
def least_cost(problem: Problem, prices: Record, mode: Record) -> float:
    attended = 0.0 if problem.stations[mode.station].unattended else prices.attended
    energy = mode.energy * max(0.0, problem.rules[0].least_price)
    return (prices.busy + attended) * mode.time + prices.energy * energy + prices.load * mode.load


@inlined
def _cost(problem: Problem, floor: Floor, prices: Record, times: Record) -> float:
    mode = problem.modes[times.mode]
    worker_free = floor.times[floor.last_of_worker[mode.worker]].released
    load = times.attended + mode.load - (0.0 if problem.stations[mode.station].unattended else mode.time)
    waiting = min(times.begin - worker_free, problem.rules[0].short_break) if times.needs_worker else 0.0
    return (
        times.end
        + prices.busy * times.busy
        + prices.attended * times.attended
        + prices.paused * (times.end - times.begin - times.busy)
        + prices.waiting * waiting
        + prices.energy * (times.energy + min(idle_energy_before(problem, floor, times), abs(times.energy)))
        + prices.load * load
        + prices.balance * floor.loads[mode.worker]
        + _OVERLOAD_PRICE * times.overload
    )


@inlined
def _change_cost(problem: Problem, prices: Record, earlier: Record, mode: int) -> float:
    if earlier.mode < 0 or earlier.mode == mode:
        return 0.0
    is_elsewhere = problem.modes[mode].station != problem.modes[earlier.mode].station
    return earlier.firmness * (prices.other_mode + prices.other_station * is_elsewhere)


@inlined
def _least_end(problem: Problem, floor: Floor, mode: Record, free: float) -> float:
    if problem.stations[mode.station].unattended:
        return free + mode.time
    free = max(free, floor.times[floor.last_of_worker[mode.worker]].released)
    return max(free, problem.windows[window_at(problem, floor, as_int(mode.calendar), free)].opens) + mode.time


@kernel
def best_mode(
    problem: Problem, floor: Floor, prices: Record, operation: int, first: int, end: int, wishes: Wishes
) -> Pick:
    """Tries the modes from the most promising on, until none of the rest can be better."""
    times, hopes, earlier = floor.times[operation], floor.hopes, problem.earlier[operation]
    best, best_choices, lowest, soonest = first, wishes.choices, math.inf, math.inf
    station, free, index = -1, 0.0, first
    for place in range(end - first):
        mode = problem.modes[first + place]
        if mode.station != station:
            station = as_int(mode.station)
            ready = parts_ready(problem, floor, operation, station)
            free = max(ready, wishes.not_before, station_free_from(problem, floor, operation, station))
        least_end = _least_end(problem, floor, mode, free)
        hopes[place] = least_end + least_cost(problem, prices, mode) + prices.balance * floor.loads[mode.worker]
        hopes[place] += _change_cost(problem, prices, earlier, first + place)
        index = first + place if hopes[place] < hopes[index - first] else index
    floor.counts[0].work += 0.1 * (end - first)
    tried = wishes.choices & ~AVOID_PAUSE
    while hopes[index - first] < lowest:
        lay_out_staggered(problem, floor, operation, index, Wishes(tried, wishes.not_before, wishes.ceiling))
        soonest, cost = min(soonest, times.end), _cost(problem, floor, prices, times)
        cost += _change_cost(problem, prices, earlier, index)
        if cost < lowest:
            best, best_choices, lowest = index, tried, cost
        if not tried & AVOID_PAUSE and prices.paused * (times.end - times.begin - times.busy) > times.busy:
            tried |= AVOID_PAUSE
            continue
        hopes[index - first], tried = math.inf, tried & ~AVOID_PAUSE
        for place in range(end - first):
            index = first + place if hopes[place] < hopes[index - first] else index
    return Pick(best, best_choices, lowest, soonest)
