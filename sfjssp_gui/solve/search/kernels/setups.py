"""Looks a set-up up in the tables."""

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.records import Problem, Record


@inlined
def setup_between(problem: Problem, before: int, before_mode: int, operation: int, mode: int) -> Record:
    """`before` may be "no operation"."""
    after = problem.modes[mode]
    index = after.setup_column
    if before != len(problem.operations):
        index += problem.modes[before_mode].setup_row
        if problem.operations[before].family == problem.operations[operation].family:
            index += after.setup_same
    return problem.setups[index]
