"""The two calls that a run makes."""

from sfjssp_gui.solve.search.kernels.compiler import entry
from sfjssp_gui.solve.search.kernels.records import Array, Problem
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.sequencing.chains import fill_gaps, link, sort_by_start
from sfjssp_gui.solve.search.kernels.sequencing.iterating import iterate
from sfjssp_gui.solve.search.kernels.sequencing.records import SCARCE_WORKERS, Sequencing
from sfjssp_gui.solve.search.kernels.sequencing.staffing import anneal_with_workers, assign_workers, time_with_workers


@entry
def search(shop: Sequencing, temperatures: tuple[float, float], work: float) -> None:
    """Goes on for `work` steps, cooling from the first temperature to the second."""
    if shop.state[0].method == SCARCE_WORKERS:
        anneal_with_workers(by_reference(shop), temperatures, work)
    else:
        iterate(by_reference(shop), temperatures, work)


@entry
def make_plan(problem: Problem, shop: Sequencing, plan: Array) -> None:
    """Of the present order."""
    problem, shop = by_reference(problem), by_reference(shop)
    if shop.state[0].method == SCARCE_WORKERS:
        time_with_workers(shop)
        sort_by_start(shop, 0, 0.0)
    else:
        link(shop)
        fill_gaps(shop)
    assign_workers(problem, shop, plan)
