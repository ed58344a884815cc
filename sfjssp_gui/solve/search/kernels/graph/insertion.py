"""Finds a good place for a lifted operation, by estimates from the earliest times and the longest paths."""

import math
from typing import NamedTuple

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.graph.links import (
    count,
    describe,
    follow,
    guide_price,
    move_in_order,
    preparation,
    touch,
)
from sfjssp_gui.solve.search.kernels.graph.paths import (
    earliest_end,
    first_customer,
    last_supplier,
    longest_rest,
    parts_ready,
    route_rest,
)
from sfjssp_gui.solve.search.kernels.graph.records import Solution
from sfjssp_gui.solve.search.kernels.randomness import uniform
from sfjssp_gui.solve.search.kernels.records import RESTART, Problem, Record

# Among places that leave the makespan as it is, one with more slack is a little better.
_SLACK_WORTH = 0.03


class Wish(NamedTuple):
    """A lifted operation and how it is to run. It may take over the restart of the operation that it precedes."""

    operation: int
    mode: int
    choices: int
    takes_restart: bool
    must_move: bool
    reach: int
    noise: float


class Gap(NamedTuple):
    """A place in one chain, with when the resource is free and the longest path from the next operation."""

    before: int
    after: int
    free: float
    rest: float


class Place(NamedTuple):
    """`path` is the longest path through the operation there; `cost` leaves the makespan out."""

    rank: float
    position: int
    station: Gap
    worker: Gap
    path: float
    cost: float


@inlined
def _gap(solution: Solution, before: int, after: int) -> Gap:
    return Gap(as_int(before), as_int(after), solution.end[before], solution.rest[after])


@inlined
def _gap_in_chain(solution: Solution, operation: int, resource: int, of_station: bool) -> Gap:
    """Where a station's or a worker's chain passes the operation's place in the order."""
    slots, none, origin = solution.slots, len(solution.order), solution.position[operation]
    own = slots[operation]
    if of_station and own.station == resource:
        return _gap(solution, own.station_before, own.station_after)
    if not of_station and own.worker == resource:
        return _gap(solution, own.worker_before, own.worker_after)
    for distance in range(1, max(origin + 1, none - origin)):
        if distance <= origin:
            other = solution.order[origin - distance]
            if (slots[other].station if of_station else slots[other].worker) == resource:
                return _gap(solution, other, slots[other].station_after if of_station else slots[other].worker_after)
        if origin + distance < none:
            other = solution.order[origin + distance]
            if (slots[other].station if of_station else slots[other].worker) == resource:
                return _gap(solution, slots[other].station_before if of_station else slots[other].worker_before, other)
    return _gap(solution, none, none)


@inlined
def _choices_at(solution: Solution, wish: Wish, after: int) -> tuple[int, int]:
    """The choices of the operation, and of the next one on its station."""
    theirs = as_int(solution.slots[after].choices)
    if wish.takes_restart:
        return wish.choices | (theirs & RESTART), theirs & ~RESTART
    return wish.choices, theirs


@inlined
def _assess(
    problem: Problem, solution: Solution, goal: Record, wish: Wish, position: int, station: Gap, worker: Gap
) -> Place:
    slots, mode = solution.slots, problem.modes[wish.mode]
    own, after = slots[wish.operation], slots[station.after]
    choices, their_choices = _choices_at(solution, wish, station.after)
    time, energy = preparation(problem, station.before, slots[station.before].mode, wish.operation, wish.mode, choices)
    cost = guide_price(solution, mode.station, mode.worker, time + mode.time, time + mode.load)
    energy += mode.energy
    their_time = 0.0
    if station.after != len(solution.order):
        their_time, their_energy = preparation(
            problem, wish.operation, wish.mode, station.after, after.mode, their_choices
        )
        longer = their_time - after.preparation
        cost += guide_price(solution, after.station, after.worker, longer, longer)
        energy += their_energy + problem.modes[after.mode].energy - after.energy
        filled = (time + mode.time) * problem.stations[mode.station].idle_power
        energy -= min(filled, solution.kept_idle[station.after])
    cost += goal.energy * energy
    start = max(max(station.free, worker.free) + time, parts_ready(solution, own))
    worker_rest = worker.rest + (their_time if worker.after == station.after else slots[worker.after].preparation)
    path = start + mode.time + max(max(station.rest + their_time, worker_rest), route_rest(solution, own))
    overrun = path - solution.scores[0].makespan
    rank = (
        cost + solution.tactics[0].path * max(overrun, _SLACK_WORTH * overrun) + wish.noise * uniform(solution.random)
    )
    return Place(rank, position, station, worker, path, cost)


@inlined
def _step_forwards(solution: Solution, passed: int, station: Gap, worker: Gap) -> tuple[Gap, Gap]:
    """Those passed on the way no longer wait for the lifted operation, so their ends are worked out anew."""
    slot, end = solution.slots[passed], solution.end
    station_free = station.free if passed == station.after else end[slot.station_before]
    worker_free = worker.free if passed == worker.after else end[slot.worker_before]
    free = earliest_end(solution, slot, station_free, worker_free)
    if passed == station.after:
        station = Gap(passed, as_int(slot.station_after), free, solution.rest[slot.station_after])
    if passed == worker.after:
        worker = Gap(passed, as_int(slot.worker_after), free, solution.rest[slot.worker_after])
    return station, worker


@inlined
def _step_backwards(solution: Solution, passed: int, station: Gap, worker: Gap) -> tuple[Gap, Gap]:
    slot = solution.slots[passed]
    station_rest = station.rest if passed == station.before else solution.rest[slot.station_after]
    worker_rest = worker.rest if passed == worker.before else solution.rest[slot.worker_after]
    rest = longest_rest(solution, slot, station_rest, worker_rest)
    if passed == station.before:
        station = Gap(as_int(slot.station_before), passed, solution.end[slot.station_before], rest)
    if passed == worker.before:
        worker = Gap(as_int(slot.worker_before), passed, solution.end[slot.worker_before], rest)
    return station, worker


@inlined
def _position_or(solution: Solution, operation: int, otherwise: int) -> int:
    return otherwise if operation == len(solution.order) else as_int(solution.position[operation])


@inlined
def best_place(problem: Problem, solution: Solution, goal: Record, wish: Wish) -> Place:
    """The best within `wish.reach` neighbours on either side. Its rank is infinite if there is none."""
    own, mode, position = solution.slots[wish.operation], problem.modes[wish.mode], solution.position
    origin = as_int(position[wish.operation])
    first_station = _gap_in_chain(solution, wish.operation, mode.station, True)
    first_worker = _gap_in_chain(solution, wish.operation, mode.worker, False)
    best = Place(math.inf, origin, first_station, first_worker, math.inf, math.inf)
    if not wish.must_move:
        best = _assess(problem, solution, goal, wish, origin, first_station, first_worker)

    station, worker, steps = first_station, first_worker, 0
    for _ in range(wish.reach):
        passed = station.after if position[station.after] < position[worker.after] else worker.after
        if position[passed] >= first_customer(solution, own):
            break
        station, worker = _step_forwards(solution, passed, station, worker)
        place = _assess(problem, solution, goal, wish, as_int(position[passed]), station, worker)
        best, steps = place if place.rank < best.rank else best, steps + 1

    station, worker = first_station, first_worker
    limit = last_supplier(solution, own)
    for _ in range(wish.reach):
        on_station, of_worker = (_position_or(solution, station.before, -1), _position_or(solution, worker.before, -1))
        if max(on_station, of_worker) <= limit:
            break
        passed = station.before if on_station > of_worker else worker.before
        station, worker = _step_backwards(solution, passed, station, worker)
        place = _assess(problem, solution, goal, wish, as_int(position[passed]), station, worker)
        best, steps = place if place.rank < best.rank else best, steps + 1
    solution.counters[0].work += 0.7 + 0.15 * steps
    return best


@inlined
def insert(problem: Problem, solution: Solution, wish: Wish, place: Place) -> None:
    operation, station, worker, none = wish.operation, place.station, place.worker, len(solution.order)
    move_in_order(solution, operation, place.position)
    slot = solution.slots[operation]
    slot.choices, their_choices = _choices_at(solution, wish, station.after)
    slot.mode = wish.mode
    slot.station_before, slot.station_after = station.before, station.after
    slot.worker_before, slot.worker_after = worker.before, worker.after
    describe(problem, solution, operation)
    count(solution, slot, 1.0)
    follow(problem, solution, station.after, operation, their_choices)
    if station.before != none:
        touch(solution, station.before).station_after = operation
    if worker.before != none:
        touch(solution, worker.before).worker_after = operation
    if worker.after != none:
        touch(solution, worker.after).worker_before = operation
