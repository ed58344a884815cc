"""Picks how long an operation waits for a cheaper hour, by trying it where the price changes."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, GO_OFF, STAY_ON_BEFORE, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.calendars import working_time_before
from sfjssp_gui.solve.search.kernels.timing.energy import idle_energy_before
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Wishes, wishes_of
from sfjssp_gui.solve.search.kernels.timing.staggering import lay_out_staggered
from sfjssp_gui.solve.search.kernels.timing.tariff import rate_at, work_price

# The further ahead, the more changes of price are skipped, so that a fine tariff costs little more than a coarse one.
_SKIPPED_SHARE = 0.08
_MOST_TRIES = 48


@kernel
def begin_to_end_at(problem: Problem, floor: Floor, mode: Record, end: float, length: float) -> float:
    station = problem.stations[mode.station]
    calendar = as_int(station.calendar if station.unattended else mode.calendar)
    return working_time_before(problem, floor, calendar, min(end, problem.rules[0].horizon), length)


@inlined
def _cost(problem: Problem, floor: Floor, times: Record, impatience: float) -> float:
    return times.energy + idle_energy_before(problem, floor, times) + impatience * times.end


@kernel
def pick_wait(problem: Problem, floor: Floor, step: Record, latest: Record, impatience: float) -> None:
    """Lengthens the step's wait where that saves more than `impatience` for each unit of time.

    The cheapest place either begins as the price falls, or ends as it rises or as time runs out.
    """
    operation, mode, times = as_int(step.operation), problem.modes[step.mode], floor.times[step.operation]
    lay_out_staggered(problem, floor, operation, as_int(step.mode), wishes_of(step))
    soonest, length, lowest = times.begin, times.busy, _cost(problem, floor, times, impatience)
    least = mode.energy * problem.rules[0].least_price + impatience * length
    waiting = (as_int(step.choices) | GO_OFF) & ~STAY_ON_BEFORE
    edge, tried, price = soonest, soonest, times.energy / max(mode.energy, EPSILON)
    for _ in range(_MOST_TRIES):
        if edge >= latest.end or least + impatience * tried >= lowest:
            return
        index = rate_at(problem, edge + _SKIPPED_SHARE * max(length, edge - soonest))
        edge = min(problem.rates[index].until, latest.end)
        falls = edge < latest.end and problem.rates[index + 1].price < problem.rates[index].price
        moment = edge if falls else min(latest.begin, begin_to_end_at(problem, floor, mode, edge, length))
        floor.counts[0].work += 0.15
        if moment <= tried or moment > latest.begin or work_price(problem, moment, moment + length) >= price:
            continue
        lay_out_staggered(problem, floor, operation, as_int(step.mode), Wishes(waiting, moment, step.ceiling))
        tried, length, cost = times.begin, times.busy, _cost(problem, floor, times, impatience)
        if cost < lowest - EPSILON * abs(times.energy) and times.end <= latest.end + EPSILON and not times.overload:
            step.not_before, step.choices, lowest = moment, waiting, cost
            price = times.energy / max(mode.energy, EPSILON)
