"""Lessens lateness by swapping neighbours on the late jobs' longest paths."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.randomness import below
from sfjssp_gui.solve.search.kernels.records import EPSILON
from sfjssp_gui.solve.search.kernels.sequencing.chains import copy, move, time_forwards
from sfjssp_gui.solve.search.kernels.sequencing.records import VISIT_WORK, Sequencing


@inlined
def lateness(shop: Sequencing) -> float:
    total = 0.0
    for index in range(len(shop.jobs)):
        job = shop.jobs[index]
        total += job.priority * max(0.0, shop.end[job.last] - job.due)
    return total


@inlined
def _is_queued(shop: Sequencing, operation: int) -> bool:
    """Whether it waits for its station alone. Then it can pass the one before it without closing a circle."""
    node = shop.nodes[operation]
    return shop.end[node.station_before] > shop.end[node.job_before]


@inlined
def _list_swaps(shop: Sequencing) -> int:
    """Those at either end of a queue, since swaps within it change nothing for the late job."""
    nodes, is_marked, none, count = shop.nodes, shop.is_marked, len(shop.order), 0
    for index in range(len(shop.jobs)):
        operation, is_inner = as_int(shop.jobs[index].last), False
        if shop.end[operation] <= shop.jobs[index].due:
            continue
        while operation < none and not is_marked[operation]:
            node, is_queued = nodes[operation], _is_queued(shop, operation)
            if is_queued and not (is_inner and _is_queued(shop, as_int(node.station_before))):
                is_marked[operation], shop.moves[count].second, count = True, operation, count + 1
            operation, is_inner = as_int(node.station_before if is_queued else node.job_before), is_queued
    for index in range(count):
        is_marked[shop.moves[index].second] = False
    shop.state[0].work += 2 * VISIT_WORK * none
    return count


@kernel
def descend(shop: Sequencing) -> bool:
    """Tries each swap once, in any order, and keeps those that gain. False if none does."""
    moves, figure = shop.moves, lateness(shop)
    before = figure
    copy(shop.end, shop.kept_end)
    for left in range(_list_swaps(shop), 0, -1):
        drawn = moves[below(shop.random, left)]
        second, drawn.second = as_int(drawn.second), moves[left - 1].second
        if not _is_queued(shop, second):
            continue
        first = as_int(shop.nodes[second].station_before)
        changed = as_int(shop.position[first])
        move(shop, first, second, True)
        time_forwards(shop, changed)
        swapped = lateness(shop)
        if swapped < figure - EPSILON:
            figure = swapped
            copy(shop.end, shop.kept_end)
        else:
            move(shop, second, first, True)
            copy(shop.kept_end, shop.end)
    return figure < before
