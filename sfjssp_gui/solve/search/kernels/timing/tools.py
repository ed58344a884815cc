"""An operation holds its tools from its first segment to its last; one that is under way, from time 0."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import Problem
from sfjssp_gui.solve.search.kernels.timing.capacity import free_from, hold
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, never


@inlined
def _capacity(problem: Problem, floor: Floor, index: int) -> int:
    return 2 * len(floor.loads) + as_int(problem.lists[index])


@inlined
def tools_free_from(problem: Problem, floor: Floor, operation: int, begin: float, end: float) -> float:
    given, free = problem.operations[operation], begin
    if not given.is_under_way:
        for index in range(given.tools, given.lists_end):
            free = max(free, free_from(floor, _capacity(problem, floor, index), begin, end, 1))
    return free


@inlined
def hold_tools_in_use(problem: Problem, floor: Floor) -> None:
    """For good, until the operation is placed and gives them back."""
    for operation in range(len(problem.operations)):
        given = problem.operations[operation]
        if given.is_under_way:
            for index in range(given.tools, given.lists_end):
                hold(floor, _capacity(problem, floor, index), operation, 0, 0.0, never(problem), 1)


@inlined
def hold_tools(problem: Problem, floor: Floor, operation: int) -> None:
    given, times = problem.operations[operation], floor.times[operation]
    for index in range(given.tools, given.lists_end):
        start, end = (
            (min(times.end, never(problem)), never(problem)) if given.is_under_way else (times.begin, times.end)
        )
        hold(floor, _capacity(problem, floor, index), operation, 0, start, end, -1 if given.is_under_way else 1)
