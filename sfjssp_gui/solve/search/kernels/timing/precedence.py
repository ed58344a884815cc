"""When an operation's parts are at hand: after its release, its job's previous step, and what it needs."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import Problem
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


@inlined
def lag_after(problem: Problem, floor: Floor, before: int, station: int) -> float:
    """The parts' Wait, and their way to the station."""
    origin = problem.modes[floor.times[before].mode].station
    return problem.operations[before].wait + problem.trips[origin, station].part_time


@inlined
def comes_in_lots(problem: Problem, floor: Floor, operation: int, station: int) -> bool:
    before = problem.operations[operation].job_before
    if before == len(floor.order) or not problem.operations[before].transfer:
        return False
    origin = problem.modes[floor.times[before].mode].station
    return not (problem.stations[origin].outside or problem.stations[station].outside)


@inlined
def parts_ready(problem: Problem, floor: Floor, operation: int, station: int) -> float:
    """Where parts come in lots, this is only where to begin looking."""
    given = problem.operations[operation]
    ready, before = given.release, as_int(given.job_before)
    if comes_in_lots(problem, floor, operation, station):
        if given.pieces_done + problem.operations[before].transfer > problem.operations[before].pieces_done:
            ready = max(ready, floor.times[before].start)
    elif before != len(floor.order):
        ready = max(ready, floor.times[before].end + lag_after(problem, floor, before, station))
    for index in range(given.needs, given.needed_by):
        part = as_int(problem.lists[index])
        ready = max(ready, floor.times[part].end + lag_after(problem, floor, part, station))
    return ready
