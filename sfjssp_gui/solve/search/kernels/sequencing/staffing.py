"""Workers who are all alike. They are no part of the order: each operation takes whoever is free."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.randomness import below, exponential, uniform
from sfjssp_gui.solve.search.kernels.records import EPSILON, Array, Problem
from sfjssp_gui.solve.search.kernels.sequencing.chains import copy, sort_by_start, start_of
from sfjssp_gui.solve.search.kernels.sequencing.iterating import offer
from sfjssp_gui.solve.search.kernels.sequencing.records import VISIT_WORK, Sequencing
from sfjssp_gui.solve.search.kernels.sequencing.tabu import last_to_end

# Most moves leave the makespan as it is, so the workers' mean end has this share in the cost.
_MEAN_END_SHARE = 0.1
# The chance that a move passes one more operation of a queue.
_FURTHER = 0.3
_MOVES_BETWEEN_SORTS = 16


@inlined
def _clear(values: Array) -> None:
    for index in range(len(values)):
        values[index] = 0.0


@inlined
def _take_worker(free: Array, start: float, end: float) -> None:
    """The one who became free last before the start. `free` stays sorted, and its last entry is infinite."""
    own = free[0]
    for index in range(len(free) - 1):
        following = free[index + 1]
        free[index] = own if following <= start else min(max(own, end), following)
        own = following


@kernel
def time_with_workers(shop: Sequencing) -> float:
    """Gives the cost."""
    nodes, end, station_free, free = shop.nodes, shop.end, shop.station_free, shop.worker_free
    _clear(station_free)
    _clear(free)
    free[-1], workers = math.inf, len(free) - 1
    for operation in shop.order:
        node = nodes[operation]
        start = max(max(end[node.job_before], station_free[node.station]), free[0])
        end[operation] = station_free[node.station] = start + node.time
        _take_worker(free, start, start + node.time)
    shop.state[0].work += VISIT_WORK * len(shop.order) * (1 + workers / 3)
    makespan = cost = free[workers - 1]
    for index in range(workers):
        cost -= _MEAN_END_SHARE * (makespan - free[index]) / workers
    return cost


@inlined
def _holds_up(shop: Sequencing, position: int) -> int:
    """The position of the operation at whose end this one starts, or -1. A job or a station comes before a worker."""
    node, start, found = shop.nodes[shop.order[position]], start_of(shop, shop.order[position]), -1
    waits_for_part = shop.end[node.job_before] > start - EPSILON
    for earlier in range(position - 1, -1, -1):
        other = shop.order[earlier]
        ends_then = abs(shop.end[other] - start) <= EPSILON
        if waits_for_part:
            if other == node.job_before:
                return earlier
        elif shop.nodes[other].station == node.station and (ends_then or found >= 0):
            return earlier if ends_then else found
        elif ends_then and found < 0:
            found = earlier
    return found


@kernel
def _list_waits(shop: Sequencing) -> int:
    """Fills `moves` with the pairs of positions where a longest path goes from one job to another."""
    order, last, count = shop.order, last_to_end(shop), 0
    second = len(order) - 1
    while order[second] != last:
        second -= 1
    while second > 0:
        first = _holds_up(shop, second)
        if first >= 0 and shop.nodes[order[first]].job != shop.nodes[order[second]].job:
            shop.moves[count].first, shop.moves[count].second, count = first, second, count + 1
        second = first
    shop.state[0].work += 2 * VISIT_WORK * len(order)
    return count


@inlined
def _shift(shop: Sequencing, origin: int, target: int) -> None:
    """Moves an operation in the order, along with the steps of its job that lie on the way."""
    order, step, count = shop.order, 1 if target > origin else -1, 0
    job, filled = shop.nodes[order[origin]].job, origin
    for position in range(origin, target + step, step):
        if shop.nodes[order[position]].job == job:
            shop.carried[count], count = order[position], count + 1
        else:
            order[filled], filled = order[position], filled + step
    for operation in shop.carried[:count]:
        order[filled], filled = operation, filled + step


@inlined
def _reverse_a_wait(shop: Sequencing, count: int) -> None:
    moves, index = shop.moves, below(shop.random, count)
    second = as_int(moves[index].second)
    while index + 1 < count and moves[index + 1].second == moves[index].first and uniform(shop.random) < _FURTHER:
        index += 1
    first = as_int(moves[index].first)
    origin, target = (first, second) if uniform(shop.random) < 0.5 else (second, first)
    _shift(shop, origin, target)


@kernel
def anneal_with_workers(shop: Sequencing, temperatures: tuple[float, float], work: float) -> None:
    """Shortens the makespan by letting an operation of a longest path go before the one that it waits for."""
    state, (hottest, coldest) = shop.state[0], temperatures
    begun = state.work
    time_with_workers(shop)
    while state.work < begun + work:
        temperature = hottest * (coldest / hottest) ** ((state.work - begun) / work)
        sort_by_start(shop, 0, 0.0)
        cost, is_accepted, count = time_with_workers(shop), True, as_int(0)
        for moves_left in range(_MOVES_BETWEEN_SORTS, -1, -1):
            if is_accepted:
                offer(shop, shop.worker_free[-2])
                copy(shop.order, shop.accepted)
                copy(shop.end, shop.kept_end)
                count = _list_waits(shop)
            if not (moves_left and count):
                break
            _reverse_a_wait(shop, count)
            moved = time_with_workers(shop)
            is_accepted = moved <= cost + temperature * exponential(shop.random)
            if is_accepted:
                cost = moved
            else:
                copy(shop.accepted, shop.order)
        copy(shop.kept_end, shop.end)


@inlined
def _least_loaded(problem: Problem, shop: Sequencing, operation: int) -> int:
    """The mode with such a worker, of those who keep the operation waiting least."""
    given, start = problem.operations[operation], start_of(shop, operation)
    chosen, least = 0, (math.inf, math.inf)
    for index in range(as_int(given.first_mode), as_int(given.first_mode + given.mode_count)):
        worker = problem.modes[index].worker
        rank = max(shop.worker_free[worker], start + EPSILON), shop.loads[worker]
        if rank < least:
            chosen, least = index, rank
    return chosen


@inlined
def assign_workers(problem: Problem, shop: Sequencing, plan: Array) -> None:
    """Fills in the plan from an order that is timed, and sorted by start."""
    _clear(shop.worker_free)
    _clear(shop.loads)
    for position, operation in enumerate(shop.order):
        step = plan[position]
        step.operation, step.mode, step.choices = operation, _least_loaded(problem, shop, operation), 0
        mode = problem.modes[step.mode]
        shop.worker_free[mode.worker] = shop.end[operation]
        shop.loads[mode.worker] += mode.load
