"""Prices that lead the search across plateaus.

Makespan and intensity are maxima, which most moves leave as they are. So time at a station or with a worker
gets a price by how often they lay on a longest path lately, and a worker's load by how often it was the heaviest.
"""

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.graph.links import shift
from sfjssp_gui.solve.search.kernels.graph.paths import last_supplier
from sfjssp_gui.solve.search.kernels.graph.records import CURRENT, STATION_TIME, WORKER_LOAD, WORKER_TIME, Solution
from sfjssp_gui.solve.search.kernels.graph.selection import is_critical
from sfjssp_gui.solve.search.kernels.randomness import uniform
from sfjssp_gui.solve.search.kernels.records import EPSILON, Record

# How much of the makespan's and the intensity's price guides, and how much of that is spread evenly.
_TIME_GUIDE, _EVEN_TIME = 0.4, 0.3
_LOAD_GUIDE, _EVEN_LOAD = 0.7, 0.7


@inlined
def _learn_shares(solution: Solution, rate: float) -> None:
    shares, critical = solution.shares, EPSILON
    for kind in range(3):
        for resource in range(shares.shape[1]):
            shares[kind, resource] *= 1 - rate
    for operation in range(len(solution.order)):
        slot = solution.slots[operation]
        critical += (slot.duration + slot.preparation) * is_critical(solution, operation)
    for operation in range(len(solution.order)):
        slot = solution.slots[operation]
        share = rate * (slot.duration + slot.preparation) * is_critical(solution, operation) / critical
        shares[STATION_TIME, slot.station] += share
        shares[WORKER_TIME, slot.worker] += share
    heaviest = 0
    for worker in range(len(solution.loads)):
        if solution.loads[worker] > solution.loads[heaviest]:
            heaviest = worker
    shares[WORKER_LOAD, heaviest] += rate


@inlined
def update_prices(solution: Solution, goal: Record, rate: float) -> None:
    """Moves the shares a `rate` of the way towards the current plan's, and prices by them."""
    _learn_shares(solution, rate)
    shares, prices = solution.shares, solution.prices
    makespan, all_busy = solution.scores[CURRENT].makespan + EPSILON, EPSILON
    # The prices hold each resource's busy time until they are worked out from it.
    for resource in range(prices.shape[1]):
        prices[STATION_TIME, resource] = prices[WORKER_TIME, resource] = 0.0
    for operation in range(len(solution.order)):
        slot = solution.slots[operation]
        prices[STATION_TIME, slot.station] += slot.duration + slot.preparation
        prices[WORKER_TIME, slot.worker] += slot.duration + slot.preparation
        all_busy += slot.duration + slot.preparation
    guide = solution.tactics[0].guide
    time_price, load_price = (_TIME_GUIDE * guide * goal.time / 2, _LOAD_GUIDE * guide * goal.intensity)
    for resource in range(prices.shape[1]):
        for kind in (STATION_TIME, WORKER_TIME):
            learnt = shares[kind, resource] * makespan / max(prices[kind, resource], 0.5 * makespan)
            prices[kind, resource] = time_price * (_EVEN_TIME * makespan / all_busy + (1 - _EVEN_TIME) * learnt)
        learnt = shares[WORKER_LOAD, resource]
        prices[WORKER_LOAD, resource] = load_price * (_EVEN_LOAD / len(solution.loads) + (1 - _EVEN_LOAD) * learnt)


@inlined
def sort_by_time(solution: Solution) -> None:
    """Reorders the plan without changing any chain, so that neighbours in the order are neighbours in time.

    Each call takes another moment between the earliest and the latest start, which opens other places.
    """
    order, key, lateward = solution.order, solution.delay, uniform(solution.random)
    for operation in order:
        start = solution.end[operation] - solution.slots[operation].duration
        key[operation] = (1 - lateward) * start - lateward * solution.rest[operation]
    for position in range(1, len(order)):
        slot, target = solution.slots[order[position]], position
        supplier = last_supplier(solution, slot)
        while target > supplier + 1 and key[order[target - 1]] > key[order[position]]:
            if order[target - 1] in (slot.station_before, slot.worker_before):
                break
            target -= 1
        shift(order, solution.position, position, target)
        solution.counters[0].work += 0.02 * (position - target + 6)
