"""Which operation to move, and into which mode."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.graph.links import guide_price
from sfjssp_gui.solve.search.kernels.graph.records import CURRENT, Solution
from sfjssp_gui.solve.search.kernels.randomness import below, uniform
from sfjssp_gui.solve.search.kernels.records import EPSILON, Problem, Record

_DRAWS_FOR_A_CRITICAL_ONE = 40


@inlined
def is_critical(solution: Solution, operation: int) -> bool:
    start = solution.end[operation] - solution.slots[operation].duration
    return start + solution.rest[operation] > solution.scores[CURRENT].makespan - EPSILON


@inlined
def choose_operation(solution: Solution) -> int:
    """Often one on a longest path, since only those can shorten the makespan."""
    operation = 0
    for _ in range(_DRAWS_FOR_A_CRITICAL_ONE if uniform(solution.random) < solution.tactics[0].critical_share else 1):
        operation = below(solution.random, len(solution.order))
        if is_critical(solution, operation):
            break
        solution.counters[0].work += 0.04
    return operation


@inlined
def _mode_cost(problem: Problem, solution: Solution, goal: Record, index: int) -> float:
    mode = problem.modes[index]
    return goal.energy * mode.energy + guide_price(solution, mode.station, mode.worker, mode.time, mode.load)


@inlined
def choose_mode(problem: Problem, solution: Solution, goal: Record, operation: int) -> int:
    """The cheapest of a few drawn at random."""
    given = problem.operations[operation]
    chosen = given.first_mode + below(solution.random, given.mode_count)
    for _ in range(below(solution.random, 1 + as_int(math.sqrt(given.mode_count)))):
        other = given.first_mode + below(solution.random, given.mode_count)
        is_cheaper = _mode_cost(problem, solution, goal, other) < _mode_cost(problem, solution, goal, chosen)
        if is_cheaper and other != solution.slots[operation].mode:
            chosen = other
    return chosen


@inlined
def mode_like(problem: Problem, solution: Solution, goal: Record, operation: int, station: int, worker: int) -> int:
    """The operation's cheapest mode among those that come closest to this station and worker."""
    given = problem.operations[operation]
    best, best_likeness, best_cost = as_int(solution.slots[operation].mode), 0, math.inf
    for index in range(as_int(given.first_mode), given.first_mode + given.mode_count):
        mode = problem.modes[index]
        likeness = as_int(mode.station == station) + as_int(mode.worker == worker)
        if likeness >= max(1, best_likeness):
            cost = _mode_cost(problem, solution, goal, index)
            if likeness > best_likeness or cost < best_cost:
                best, best_likeness, best_cost = index, likeness, cost
    solution.counters[0].work += 0.02 * given.mode_count
    return best


@inlined
def neighbour(solution: Solution, operation: int, of_station: bool) -> int:
    """One near the operation in its station's or its worker's chain; it may be "no operation"."""
    forwards, other = uniform(solution.random) < 0.5, operation
    while True:
        slot = solution.slots[other]
        if of_station:
            further = slot.station_after if forwards else slot.station_before
        else:
            further = slot.worker_after if forwards else slot.worker_before
        if further == len(solution.order):
            return len(solution.order) if other == operation else other
        other = as_int(further)
        if uniform(solution.random) < 0.4:
            return other
