"""Completes a plan by always placing the operation that can go on soonest, cheapest and is most urgent.

Jobs wait in a heap under a bound on their rank. Times only get later, so few have to be looked at again.
"""

import math
from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.compiler import as_int, entry, inlined
from sfjssp_gui.solve.search.kernels.records import Array, Problem, Record, record
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Wishes
from sfjssp_gui.solve.search.kernels.timing.mode_choice import best_mode, least_cost
from sfjssp_gui.solve.search.kernels.timing.plan import place_until

# An operation yields to others by `scale` × its slack until `deadline` (at least `least_slack`), plus `bias`.
URGENCY = record(floats="deadline least_slack scale bias", links="choices")
_CANDIDATE = record(floats="bound", links="operation")
# An operation's best mode, which stays the best until its station or its worker (who had this `load`) gets other work.
_OFFER = record(floats="rank bound load least_time least_cost", links="mode choices station_before")


class Queue(NamedTuple):
    heap: Array
    tried: Array
    offers: Array


def new_queue(problem: Problem, most_tried: int) -> Queue:
    offers = np.zeros(len(problem.operations), _OFFER)
    return Queue(np.zeros(len(problem.jobs), _CANDIDATE), np.zeros(most_tried, int), offers)


@inlined
def _push(heap: Array, count: int, bound: float, operation: int) -> int:
    place = count
    while place > 0 and heap[(place - 1) // 2].bound > bound:
        heap[place], place = heap[(place - 1) // 2], (place - 1) // 2
    heap[place].bound, heap[place].operation = bound, operation
    return count + 1


@inlined
def _pop(heap: Array, count: int) -> None:
    """Leaves so many."""
    place, last = 0, heap[count]
    while 2 * place + 1 < count:
        child = 2 * place + 1
        child += child + 1 < count and heap[child + 1].bound < heap[child].bound
        if heap[child].bound >= last.bound:
            break
        heap[place], place = heap[child], child
    heap[place] = last


@inlined
def _is_next(problem: Problem, floor: Floor, operation: int) -> bool:
    """Whether all that it waits for is placed, and it is not."""
    given = problem.operations[operation]
    is_next = given.job_before == len(floor.order) or floor.times[given.job_before].is_placed
    for index in range(given.needs, given.needed_by):
        is_next = is_next and floor.times[problem.lists[index]].is_placed
    return is_next and not floor.times[operation].is_placed


@inlined
def _yielding(urgency: Record, start: float) -> float:
    return urgency.bias + urgency.scale * max(urgency.deadline - start, urgency.least_slack)


@inlined
def _push_successors(problem: Problem, floor: Floor, heap: Array, count: int, operation: int) -> int:
    given = problem.operations[operation]
    for index in range(as_int(given.needed_by) - 1, as_int(given.tools)):
        after = as_int(given.job_after if index < given.needed_by else problem.lists[index])
        is_repeat = index >= given.needed_by and after == given.job_after
        if after != len(floor.order) and not is_repeat and _is_next(problem, floor, after):
            count = _push(heap, count, -math.inf, after)
    return count


@inlined
def _assess(problem: Problem, floor: Floor, prices: Record, urgency: Record, offer: Record, operation: int) -> None:
    mode = problem.modes[offer.mode]
    is_known = offer.station_before == floor.last_on_station[mode.station] and offer.load == floor.loads[mode.worker]
    floor.counts[0].work += 0.15
    if is_known:
        return
    given = problem.operations[operation]
    first, end = as_int(given.first_mode), as_int(given.first_mode + given.mode_count)
    pick = best_mode(problem, floor, prices, operation, first, end, Wishes(as_int(urgency.choices), 0.0, 0.0))
    if offer.load < 0:
        offer.least_time = offer.least_cost = math.inf
        for mode in problem.modes[first:end]:
            offer.least_time = min(offer.least_time, mode.time)
            offer.least_cost = min(offer.least_cost, mode.time + least_cost(problem, prices, mode))
    start, mode = pick.soonest - offer.least_time, problem.modes[pick.mode]
    offer.mode, offer.choices = pick.mode, pick.choices
    offer.station_before, offer.load = floor.last_on_station[mode.station], floor.loads[mode.worker]
    offer.rank = pick.cost - offer.least_cost + _yielding(urgency, start)
    offer.bound = min(offer.rank, start + _yielding(urgency, start))
    offer.bound += prices.trust * (offer.rank - offer.bound)


@entry
def dispatch(problem: Problem, floor: Floor, queue: Queue, urgencies: Array, prices: Array, plan: Array) -> None:
    """Fills the plan from what is placed to its end."""
    problem, floor = by_reference(problem), by_reference(floor)
    heap, count, counts = queue.heap, as_int(0), floor.counts[0]
    for operation in range(len(plan)):
        queue.offers[operation].load = -1.0
        if _is_next(problem, floor, operation):
            count = _push(heap, count, _yielding(urgencies[operation], 0.0), operation)
    while count:
        chosen, lowest, tried = 0, math.inf, 0
        while count and heap[0].bound < lowest and tried < len(queue.tried):
            operation, count = as_int(heap[0].operation), count - 1
            _pop(heap, count)
            offer = queue.offers[operation]
            _assess(problem, floor, prices[0], urgencies[operation], offer, operation)
            if count and offer.bound > heap[0].bound:
                count = _push(heap, count, offer.bound, operation)
                continue
            if offer.rank < lowest or not tried:
                chosen, lowest = operation, offer.rank
            queue.tried[tried] = operation
            tried += 1
        for operation in queue.tried[:tried]:
            if operation != chosen:
                count = _push(heap, count, queue.offers[operation].bound, operation)
        step = plan[counts.placed]
        step.operation, step.mode, step.choices = chosen, queue.offers[chosen].mode, queue.offers[chosen].choices
        step.not_before = step.ceiling = 0.0
        place_until(problem, floor, plan, counts.placed + 1)
        count = _push_successors(problem, floor, heap, count, chosen)
