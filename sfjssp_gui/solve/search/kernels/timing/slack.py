"""Describes a plan that is placed as a network of waits, so that its operations can be delayed."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, entry, inlined, kernel
from sfjssp_gui.solve.search.kernels.delays import Network, add_idling, add_wait, delay_best, open_network
from sfjssp_gui.solve.search.kernels.records import Array, Problem
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.timing.capacity import first_level_of
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.precedence import lag_after
from sfjssp_gui.solve.search.kernels.timing.workers import worker_arrival


@inlined
def _add_part_waits(problem: Problem, floor: Floor, network: Network, operation: int) -> None:
    given, times = problem.operations[operation], floor.times[operation]
    for index in range(as_int(given.needs) - 1, as_int(given.needed_by)):
        before = as_int(given.job_before if index < given.needs else problem.lists[index])
        if before != len(floor.order):
            arrival = floor.times[before].end + lag_after(problem, floor, before, problem.modes[times.mode].station)
            add_wait(network, before, operation, times.start - arrival)


@inlined
def _add_capacity_waits(problem: Problem, floor: Floor, network: Network, operation: int) -> None:
    """What holds a whole capacity waits for the next to hold it. What holds only a part stays where it is."""
    times, node = floor.times[operation], network.nodes[operation]
    for index in range(times.first_hold, times.end_hold):
        hold, level = floor.holds[index], floor.levels[first_level_of(floor, index) + 1]
        if hold.amount != floor.limits[hold.capacity]:
            node.room = 0.0
        elif node.room > 0 and level.after != hold.capacity:
            following, after = floor.levels[level.after], floor.holds[(level.after - len(floor.limits)) // 2].operation
            walk = problem.trips[level.station, following.station].worker_time
            add_wait(network, operation, after, following.time - level.time - walk)


@kernel
def describe_waits(problem: Problem, floor: Floor, network: Network) -> None:
    open_network(network)
    floor.counts[0].work += 0.25 * len(floor.order)
    for operation in range(len(floor.order)):
        times, node = floor.times[operation], network.nodes[operation]
        station, before = problem.modes[times.mode].station, as_int(times.station_before)
        node.end, node.room = times.end, 0.0 if problem.operations[operation].is_under_way else times.room
        _add_part_waits(problem, floor, network, operation)
        _add_capacity_waits(problem, floor, network, operation)
        gap, idle_power = times.begin - floor.times[before].end, problem.stations[station].idle_power
        if before != len(floor.order):
            add_wait(network, before, operation, gap)
            if not times.starts_up:
                add_idling(network, before, operation, gap, idle_power)
        elif not times.starts_up:
            network.totals[0].idle_energy += gap * idle_power
        if times.needs_worker and times.worker_before != len(floor.order):
            arrival = worker_arrival(problem, floor, times.worker_before, station)
            add_wait(network, times.worker_before, operation, times.begin - arrival)


@entry
def delay_plan(
    problem: Problem, floor: Floor, network: Network, scores: Array, time_price: float, latest: float
) -> None:
    """Gives a plan that was just placed and scored its best start times."""
    problem, floor, network = by_reference(problem), by_reference(floor), by_reference(network)
    describe_waits(problem, floor, network)
    delay_best(problem, network, floor.order, scores[0], time_price, latest)
