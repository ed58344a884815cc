"""Working time. Every calendar ends with a window that never closes."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import EPSILON, Problem
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


@inlined
def window_at(problem: Problem, floor: Floor, calendar: int, time: float) -> int:
    """The first window that closes after `time`."""
    window, first = as_int(floor.window_hints[calendar]), problem.first_window[calendar]
    while window > first and problem.windows[window - 1].closes > time + EPSILON:
        window -= 1
    while problem.windows[window].closes <= time + EPSILON:
        window += 1
    floor.window_hints[calendar] = window
    return window


@inlined
def working_time_until(problem: Problem, floor: Floor, calendar: int, time: float) -> float:
    window = problem.windows[window_at(problem, floor, calendar, time)]
    return window.worked + max(0.0, time - window.opens)


@inlined
def working_time_before(problem: Problem, floor: Floor, calendar: int, time: float, amount: float) -> float:
    """The latest moment that leaves `amount` of working time before `time`."""
    window = window_at(problem, floor, calendar, time)
    while window >= problem.first_window[calendar]:
        opens = problem.windows[window].opens
        time = min(time, problem.windows[window].closes)
        if time - opens >= amount - EPSILON:
            return time - amount
        amount -= max(0.0, time - opens)
        window -= 1
    return 0.0
