"""What power costs at each moment, in money or carbon. The typical price is 1."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, Problem


@inlined
def rate_at(problem: Problem, time: float) -> int:
    """In a few steps, however many rates there are."""
    slot = min(max(0.0, time) * problem.rules[0].slots_per_time, len(problem.rate_of_slot) - 1)
    index = as_int(problem.rate_of_slot[as_int(slot)])
    while problem.rates[index].until <= time and index + 1 < len(problem.rates):
        index += 1
    return index


@kernel
def _mean_price(problem: Problem, start: float, end: float, is_overhead: bool) -> float:
    first = problem.rates[rate_at(problem, start)]
    if end <= first.until + EPSILON:
        return first.overhead if is_overhead else first.price
    last = problem.rates[rate_at(problem, end)]
    if is_overhead:
        paid = last.overhead_paid - first.overhead_paid
        paid += last.overhead * (end - last.since) - first.overhead * (start - first.since)
    else:
        paid = last.paid - first.paid + last.price * (end - last.since) - first.price * (start - first.since)
    return paid / (end - start)


@inlined
def work_price(problem: Problem, start: float, end: float) -> float:
    """The mean over this time, for setting up and processing."""
    return _mean_price(problem, start, end, False)


@inlined
def overhead_price(problem: Problem, start: float, end: float) -> float:
    """The same for starting up and idling. It is never 0 or less, so no station is on just to earn."""
    return _mean_price(problem, start, end, True) if end > start else 1.0
