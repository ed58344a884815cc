"""Proposes a change to the plan, and drops it at once if even a hopeful estimate is too costly.

A move switches a restart on or off, or relocates an operation: to another place, often in another mode. Some
relocations have a sequel: a neighbour takes the vacated station or worker, or the next of a run or a job comes along.
"""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.graph.insertion import Wish, best_place, insert
from sfjssp_gui.solve.search.kernels.graph.links import follow, lift
from sfjssp_gui.solve.search.kernels.graph.paths import heaviest_load
from sfjssp_gui.solve.search.kernels.graph.records import CURRENT, Solution
from sfjssp_gui.solve.search.kernels.graph.selection import (
    choose_mode,
    choose_operation,
    is_critical,
    mode_like,
    neighbour,
)
from sfjssp_gui.solve.search.kernels.randomness import uniform
from sfjssp_gui.solve.search.kernels.records import RESTART, Problem, Record

_NO_SEQUEL, _EXCHANGE, _STATION_MATE, _JOB_MATE = 0, 1, 2, 3
_EXCHANGE_SHARE, _STATION_MATE_SHARE, _JOB_MATE_SHARE = 0.25, 0.08, 0.1
_NEW_MODE_SHARE = 0.8
_MOST_RELOCATIONS = 4
# Other paths are often as long as the one that a move shortens, so only this share of the gain is hoped for.
_HOPED_GAIN = 0.5


@inlined
def propose(problem: Problem, solution: Solution, goal: Record, allowance: float, temperature: float) -> bool:
    """Makes a move. False if it is not worth timing, because it would add more than `allowance` to the cost."""
    solution.counters[0].work += 0.4
    if uniform(solution.random) < solution.tactics[0].unfiltered:
        allowance = math.inf
    operation = choose_operation(solution)
    if problem.rules[0].has_idle_power and uniform(solution.random) < 0.05:
        slot = solution.slots[operation]
        follow(problem, solution, operation, as_int(slot.station_before), as_int(slot.choices) ^ RESTART)
        return _hoped_change(solution, goal, 0.0, solution.kept_idle[operation]) <= allowance
    return _relocate(problem, solution, goal, operation, allowance, temperature)


@inlined
def _hoped_change(solution: Solution, goal: Record, overrun: float, idle_saved: float) -> float:
    """What the move so far adds to the cost, if everything that the estimate cannot see goes well."""
    now, kept = solution.totals[0], solution.totals[1]
    change = (
        goal.energy * (now.energy - kept.energy - idle_saved)
        + now.guide
        - kept.guide
        + solution.tactics[0].path * overrun
    )
    if goal.intensity:
        change += goal.intensity * (heaviest_load(solution) - solution.kept_heaviest[0])
    return change


@inlined
def _overrun(solution: Solution, path: float, was_critical: bool) -> float:
    overrun = path - solution.scores[CURRENT].makespan
    return max(overrun, _HOPED_GAIN * overrun if was_critical else 0.0)


@inlined
def _choose_sequel(solution: Solution) -> int:
    draw = uniform(solution.random) - _EXCHANGE_SHARE
    if draw < _STATION_MATE_SHARE:
        return _EXCHANGE if draw < 0 else _STATION_MATE
    return _JOB_MATE if draw < _STATION_MATE_SHARE + _JOB_MATE_SHARE else _NO_SEQUEL


@inlined
def _wish(problem: Problem, solution: Solution, operation: int, mode: int, must_move: bool, temperature: float) -> Wish:
    """Mostly a near place that looks best; now and then a far one, or one almost at random."""
    random = solution.random
    choices = RESTART if problem.rules[0].has_idle_power and uniform(random) < 0.03 else 0
    reach = 3 if uniform(random) < 0.7 else 12
    noise = temperature * (2.0 if uniform(random) < 0.8 else 50.0)
    return Wish(operation, mode, choices, uniform(random) < 0.5, must_move, reach, noise)


@inlined
def _mate(slot: Record, sequel: int, forwards: bool) -> int:
    if sequel == _JOB_MATE:
        return as_int(slot.job_after if forwards else slot.job_before)
    return as_int(slot.station_after if forwards else slot.station_before)


@inlined
def _relocate(
    problem: Problem, solution: Solution, goal: Record, operation: int, allowance: float, temperature: float
) -> bool:
    random, slots = solution.random, solution.slots
    was_critical, sequel, forwards = (is_critical(solution, operation), _choose_sequel(solution), uniform(random) < 0.5)
    mode = as_int(slots[operation].mode)
    if uniform(random) < _NEW_MODE_SHARE:
        mode = choose_mode(problem, solution, goal, operation)
    path = idle_saved = 0.0
    for made in range(1, _MOST_RELOCATIONS + 1):
        slot = slots[operation]
        station, worker, mate = as_int(slot.station), as_int(slot.worker), _mate(slot, sequel, forwards)
        idle_saved += solution.kept_idle[operation] + solution.kept_idle[slot.station_after]
        wish = _wish(problem, solution, operation, mode, made == 1 and mode == slot.mode, temperature)
        lift(problem, solution, operation, uniform(random) < 0.8)
        place = best_place(problem, solution, goal, wish)
        if place.rank == math.inf:
            return False
        overrun = _overrun(solution, max(path, place.path), was_critical)
        if sequel == _NO_SEQUEL and _hoped_change(solution, goal, overrun, idle_saved) + place.cost > allowance:
            return False
        insert(problem, solution, wish, place)
        idle_saved += min(
            solution.kept_idle[slot.station_after], slot.duration * problem.stations[slot.station].idle_power
        )
        if sequel == _EXCHANGE:
            of_station = slot.station != station and (slot.worker == worker or uniform(random) < 0.5)
            mate = neighbour(solution, operation, of_station)
        elif sequel == _STATION_MATE:
            # Unlike the other sequels, this one does nothing to shorten the path through the first operation.
            station, worker, path = as_int(slot.station), as_int(slot.worker), max(path, place.path)
        if sequel == _NO_SEQUEL or mate == len(solution.order):
            return _hoped_change(solution, goal, overrun, idle_saved) <= allowance
        operation, mode = mate, as_int(slots[mate].mode)
        if sequel != _JOB_MATE:
            mode = mode_like(problem, solution, goal, operation, station, worker)
        if sequel == _EXCHANGE or made == _MOST_RELOCATIONS - 1 or uniform(random) < 0.6:
            sequel = _NO_SEQUEL
    return False
