"""Links an order into the stations' chains, times it, and moves an operation within its chain."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.kernels.sequencing.records import VISIT_WORK, Sequencing


@inlined
def copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def start_of(shop: Sequencing, operation: int) -> float:
    return shop.end[operation] - shop.nodes[operation].time


@inlined
def put_between(nodes: Array, operation: int, before: int, after: int) -> None:
    nodes[operation].station_before, nodes[operation].station_after = before, after
    nodes[before].station_after = nodes[after].station_before = operation


@inlined
def time_forwards(shop: Sequencing, first: int) -> None:
    nodes, end = shop.nodes, shop.end
    for operation in shop.order[first:]:
        node = nodes[operation]
        end[operation] = max(end[node.job_before], end[node.station_before]) + node.time
    shop.state[0].work += VISIT_WORK * (len(shop.order) - first)


@inlined
def time_backwards(shop: Sequencing, last: int) -> None:
    nodes, rest = shop.nodes, shop.rest
    for operation in shop.order[last::-1]:
        node = nodes[operation]
        rest[operation] = max(rest[node.job_after], rest[node.station_after]) + node.time
    shop.state[0].work += VISIT_WORK * last


@kernel
def link(shop: Sequencing) -> None:
    """Makes the chains and the times follow from the order."""
    none, last = len(shop.order), shop.last_on_station
    for station in range(len(last)):
        last[station] = none
    for position, operation in enumerate(shop.order):
        station = shop.nodes[operation].station
        put_between(shop.nodes, as_int(operation), as_int(last[station]), none)
        shop.position[operation], last[station] = position, operation
    time_forwards(shop, 0)
    time_backwards(shop, none - 1)


@kernel
def sort_by_start(shop: Sequencing, job: int, shift: float) -> None:
    """As if this job ran later by `shift`. No operation passes an earlier step of its job."""
    order, key, nodes, passed = shop.order, shop.key, shop.nodes, len(shop.order)
    for position, operation in enumerate(order):
        # Of two that start together, one that takes no time goes first.
        own = start_of(shop, operation) + 1e-6 * nodes[operation].time + shift * (nodes[operation].job == job)
        own = key[operation] = max(own, key[nodes[operation].job_before])
        target = position
        while target and key[order[target - 1]] > own:
            order[target], target = order[target - 1], target - 1
        order[target], passed = operation, passed + position - target
    shop.state[0].work += VISIT_WORK * (2 * len(order) + passed / 2)


@kernel
def fill_gaps(shop: Sequencing) -> None:
    """Puts each operation in turn into the first gap on its station that holds it, so that none ends later."""
    nodes, end, last, none = shop.nodes, shop.end, shop.last_on_station, len(shop.order)
    for station in range(len(last)):
        last[station] = none
    for operation in shop.order:
        node = nodes[operation]
        ready, other = end[node.job_before], as_int(last[node.station])
        before, after = other, none
        while other != none and start_of(shop, other) >= ready + node.time:
            previous = as_int(nodes[other].station_before)
            if end[previous] + node.time <= start_of(shop, other):
                before, after = previous, other
            other = previous
        put_between(nodes, as_int(operation), before, after)
        end[operation] = max(ready, end[before]) + node.time
        if after == none:
            last[node.station] = operation
    shop.state[0].work += 6 * VISIT_WORK * none
    sort_by_start(shop, 0, 0.0)
    link(shop)


@inlined
def _carry_along(shop: Sequencing, moved: int, passed: int, forwards: bool) -> None:
    """Mends the order: whatever has to stay on the far side of the moved operation goes with it."""
    order, position, is_marked, step = shop.order, shop.position, shop.is_marked, 1 if forwards else -1
    target, count = as_int(position[moved]), 0
    for origin in range(target, as_int(position[passed]) + step, step):
        operation, node = order[origin], shop.nodes[order[origin]]
        if forwards:
            is_carried = is_marked[node.job_before] | is_marked[node.station_before]
        else:
            is_carried = is_marked[node.job_after] | is_marked[node.station_after]
        if is_carried or operation == moved:
            is_marked[operation], shop.carried[count], count = True, operation, count + 1
        else:
            order[target], position[operation], target = operation, target, target + step
    for operation in shop.carried[:count]:
        is_marked[operation] = False
        order[target], position[operation], target = operation, target, target + step


@kernel
def move(shop: Sequencing, first: int, second: int, forwards: bool) -> None:
    """See `MOVE`. The caller makes sure that it closes no circle, and times the order anew."""
    nodes = shop.nodes
    moved, passed = (first, second) if forwards else (second, first)
    before, after = nodes[moved].station_before, nodes[moved].station_after
    nodes[before].station_after, nodes[after].station_before = after, before
    if forwards:
        put_between(nodes, moved, passed, as_int(nodes[passed].station_after))
    else:
        put_between(nodes, moved, as_int(nodes[passed].station_before), passed)
    _carry_along(shop, moved, passed, forwards)
    shop.state[0].work += 0.3
