"""A station runs one operation at a time, and first the one that is under way. An outside one takes any number."""

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.records import Problem, Record
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, never


@inlined
def station_free_from(problem: Problem, floor: Floor, operation: int, station: int) -> float:
    before = floor.last_on_station[station]
    is_taken = before == len(floor.order) and problem.stations[station].has_work_under_way
    if is_taken and not problem.operations[operation].is_under_way:
        return never(problem)
    return max(floor.times[before].end, problem.rules[0].now)


@inlined
def is_off(floor: Floor, station: Record, before: int) -> bool:
    is_unused = before == len(floor.order) and not station.has_work_under_way and not station.outside
    return is_unused or before == station.off_after


@inlined
def hold_station(problem: Problem, floor: Floor, operation: int, station: int) -> None:
    if not problem.stations[station].outside:
        floor.last_on_station[station] = operation
