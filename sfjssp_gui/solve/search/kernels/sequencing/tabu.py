"""Tabu search for the makespan, in the neighbourhood N7 (Zhang, Li, Guan and Rao, 2007).

A block is a run of a longest path on one station. Only a move that changes an end of a block can shorten the path.
"""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.randomness import below, uniform
from sfjssp_gui.solve.search.kernels.records import EPSILON, Record
from sfjssp_gui.solve.search.kernels.sequencing.chains import move, start_of, time_backwards, time_forwards
from sfjssp_gui.solve.search.kernels.sequencing.records import TABU_SIZE, Sequencing

# For how many steps a move may not be undone: at least the first, and less than the sum.
_LEAST_TENURE, _TENURE_SPREAD = 4, 6


@inlined
def last_to_end(shop: Sequencing) -> int:
    """Any of them, if several end last."""
    chosen, latest, equals = 0, -1.0, 0
    for index in range(len(shop.jobs)):
        last = as_int(shop.jobs[index].last)
        if shop.end[last] >= latest:
            equals = equals + 1 if shop.end[last] == latest else 1
            if equals == 1 or below(shop.random, equals) == 0:
                chosen, latest = last, shop.end[last]
    return chosen


@inlined
def _waits_for_station(shop: Sequencing, operation: int) -> bool:
    node = shop.nodes[operation]
    part, station = shop.end[node.job_before], shop.end[node.station_before]
    return station > part or (station == part and station > 0 and uniform(shop.random) < 0.5)


@inlined
def _closes_no_circle(shop: Sequencing, first: int, second: int, forwards: bool) -> bool:
    """Whether the times rule out any path between the two by way of the moved one's job."""
    source = as_int(shop.nodes[first].job_after) if forwards else first
    target = second if forwards else as_int(shop.nodes[second].job_before)
    if max(source, target) >= len(shop.order):
        return True
    starts_too_soon = start_of(shop, target) < shop.end[source] - EPSILON
    leads_too_far = shop.rest[target] > shop.rest[source] - shop.nodes[source].time + EPSILON
    return source != target and (starts_too_soon or leads_too_far)


@inlined
def _add_move(shop: Sequencing, count: int, first: int, second: int, forwards: bool) -> int:
    listed = shop.moves[count]
    listed.first, listed.second, listed.forwards = first, second, forwards
    return count + 1


@inlined
def _list_moves(shop: Sequencing) -> int:
    """Along one longest path, from its end."""
    nodes, count, tail, is_last_block = shop.nodes, as_int(0), last_to_end(shop), True
    while tail < len(shop.order):
        head = tail
        while _waits_for_station(shop, head):
            head = as_int(nodes[head].station_before)
        inner, changes_head = as_int(nodes[head].station_after), start_of(shop, head) > 0
        if head != tail:
            count = _add_move(shop, count, head, tail, True)
        if head != tail and inner != tail:
            count = _add_move(shop, count, head, tail, False)
        while head != tail and inner != tail:
            if changes_head:
                count = _add_move(shop, count, head, inner, False)
                if nodes[head].station_after != inner:
                    count = _add_move(shop, count, head, inner, True)
            if not is_last_block:
                count = _add_move(shop, count, inner, tail, True)
                if nodes[inner].station_after != tail:
                    count = _add_move(shop, count, inner, tail, False)
            inner = as_int(nodes[inner].station_after)
        tail, is_last_block = as_int(nodes[head].job_before), False
    return count


@inlined
def _run_next(shop: Sequencing, operation: int, free: float, path: float) -> tuple[float, float]:
    node = shop.nodes[operation]
    free = max(free, shop.end[node.job_before]) + node.time
    return free, max(path, free + shop.rest[node.job_after])


@inlined
def _passed(shop: Sequencing, listed: Record) -> tuple[int, int]:
    """The first operation that the moved one passes, and the one after the last."""
    if listed.forwards:
        return as_int(shop.nodes[listed.first].station_after), as_int(shop.nodes[listed.second].station_after)
    return as_int(listed.first), as_int(listed.second)


@inlined
def _estimate(shop: Sequencing, listed: Record, most: float) -> float:
    """The longest path through the operations that change places (Balas and Vazacopoulos, 1998), if within `most`."""
    nodes, (operation, beyond) = shop.nodes, _passed(shop, listed)
    free, path, visits = shop.end[nodes[listed.first].station_before], 0.0, 0
    if not listed.forwards:
        free, path = _run_next(shop, as_int(listed.second), free, path)
    while operation != beyond and path <= most:
        free, path = _run_next(shop, operation, free, path)
        operation, visits = as_int(nodes[operation].station_after), visits + 1
    if listed.forwards:
        free, path = _run_next(shop, as_int(listed.first), free, path)
    shop.state[0].work += 0.07 + 0.01 * visits
    return max(path, free + shop.rest[nodes[listed.second].station_after])


@inlined
def _pair(earlier: int, later: int) -> int:
    return (earlier * 7919 + later) & (TABU_SIZE - 1)


@inlined
def _is_tabu(shop: Sequencing, listed: Record) -> bool:
    other, beyond = _passed(shop, listed)
    while other != beyond:
        pair = _pair(as_int(listed.first), other) if listed.forwards else _pair(other, as_int(listed.second))
        if shop.tabu[pair] > shop.state[0].steps:
            return True
        other = as_int(shop.nodes[other].station_after)
    return False


@inlined
def _forbid_undoing(shop: Sequencing, listed: Record) -> None:
    until = shop.state[0].steps + _LEAST_TENURE + below(shop.random, _TENURE_SPREAD)
    other, beyond = _passed(shop, listed)
    while other != beyond:
        pair = _pair(other, as_int(listed.first)) if listed.forwards else _pair(as_int(listed.second), other)
        shop.tabu[pair], other = until, as_int(shop.nodes[other].station_after)


@inlined
def _choose_move(shop: Sequencing) -> int:
    """The best that is not tabu or promises a record, or else any; -1 if there is none."""
    chosen, least, equals = -1, math.inf, 0
    for index in range(_list_moves(shop)):
        listed = shop.moves[index]
        path = _estimate(shop, listed, least)
        if path > least or not _closes_no_circle(shop, as_int(listed.first), as_int(listed.second), listed.forwards):
            continue
        if path > shop.state[0].trial - EPSILON and _is_tabu(shop, listed):
            path = math.inf
        if path <= least:
            equals = equals + 1 if path == least else 1
            if equals == 1 or below(shop.random, equals) == 0:
                chosen, least = index, path
    return chosen


@kernel
def take_tabu_step(shop: Sequencing) -> bool:
    """False if no move is left."""
    shop.state[0].steps += 1
    chosen = _choose_move(shop)
    if chosen < 0:
        return False
    listed = shop.moves[chosen]
    first, last = as_int(shop.position[listed.first]), as_int(shop.position[listed.second])
    _forbid_undoing(shop, listed)
    move(shop, as_int(listed.first), as_int(listed.second), listed.forwards)
    time_forwards(shop, first)
    time_backwards(shop, last)
    return True
