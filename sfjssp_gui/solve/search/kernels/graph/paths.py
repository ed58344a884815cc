"""A plan's earliest times, its longest paths, and its score."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE
from sfjssp_gui.solve.search.kernels.graph.records import Solution
from sfjssp_gui.solve.search.kernels.records import Problem, Record
from sfjssp_gui.solve.search.kernels.scores import job_lateness, set_time_figures

# What a visit to one operation costs, in the steps that a work limit counts.
PASS_WORK = 0.025


@inlined
def parts_ready(solution: Solution, slot: Record) -> float:
    ready = max(solution.end[slot.job_before], slot.release)
    for index in range(slot.needs, slot.needed_by):
        ready = max(ready, solution.end[solution.lists[index]])
    return ready


@inlined
def route_rest(solution: Solution, slot: Record) -> float:
    """The longest path from any operation that waits for this one's parts."""
    rest = solution.rest[slot.job_after]
    for index in range(slot.needed_by, slot.lists_end):
        rest = max(rest, solution.rest[solution.lists[index]])
    return rest


@inlined
def last_supplier(solution: Solution, slot: Record) -> int:
    """The last position of an operation whose parts this one waits for, or -1."""
    last = -1 if slot.job_before == len(solution.order) else as_int(solution.position[slot.job_before])
    for index in range(slot.needs, slot.needed_by):
        last = max(last, as_int(solution.position[solution.lists[index]]))
    return last


@inlined
def first_customer(solution: Solution, slot: Record) -> int:
    first = as_int(solution.position[slot.job_after])
    for index in range(slot.needed_by, slot.lists_end):
        first = min(first, as_int(solution.position[solution.lists[index]]))
    return first


@inlined
def earliest_end(solution: Solution, slot: Record, station_free: float, worker_free: float) -> float:
    return max(max(station_free, worker_free) + slot.preparation, parts_ready(solution, slot)) + slot.duration


@inlined
def longest_rest(solution: Solution, slot: Record, station_rest: float, worker_rest: float) -> float:
    station_rest += solution.slots[slot.station_after].preparation
    worker_rest += solution.slots[slot.worker_after].preparation
    return slot.duration + max(max(station_rest, worker_rest), route_rest(solution, slot))


@inlined
def time_forwards(solution: Solution, first: int) -> None:
    """Earliest times for the positions from `first` on."""
    end = solution.end
    for operation in solution.order[first:]:
        slot = solution.slots[operation]
        end[operation] = earliest_end(solution, slot, end[slot.station_before], end[slot.worker_before])
    solution.counters[0].work += PASS_WORK * (len(solution.order) - first)


@inlined
def time_backwards(solution: Solution, last: int) -> None:
    """Longest paths to the end, for the positions up to `last`."""
    rest = solution.rest
    for operation in solution.order[last::-1]:
        slot = solution.slots[operation]
        rest[operation] = longest_rest(solution, slot, rest[slot.station_after], rest[slot.worker_after])
    solution.counters[0].work += PASS_WORK * last


@inlined
def heaviest_load(solution: Solution) -> float:
    heaviest = 0.0
    for load in solution.loads:
        heaviest = max(heaviest, load)
    return heaviest


@inlined
def score_earliest(problem: Problem, solution: Solution, score: Record) -> None:
    """Everything but idle energy, which depends on the delays."""
    makespan = lateness = flow_time = 0.0
    for index in range(len(problem.jobs)):
        job = problem.jobs[index]
        end = solution.end[job.last]
        makespan, lateness = max(makespan, end), lateness + job_lateness(job, end)
        flow_time += end - job.release
    set_time_figures(problem, score, makespan, lateness, flow_time)
    score.intensity, score.energy = heaviest_load(solution), solution.totals[0].energy
    score.idle_energy, score.time_price = 0.0, NO_PRICE
