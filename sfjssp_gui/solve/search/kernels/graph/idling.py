"""The energy of idle stations, once operations are delayed to lessen it."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.delays import Network, add_idling, add_wait, delay_best, open_network
from sfjssp_gui.solve.search.kernels.graph.paths import PASS_WORK
from sfjssp_gui.solve.search.kernels.graph.records import Solution
from sfjssp_gui.solve.search.kernels.records import LEAD_TIME_GOAL, RESTART, Problem, Record


@inlined
def _starts_up(solution: Solution, slot: Record) -> bool:
    return slot.station_before == len(solution.order) or slot.choices & RESTART != 0


@inlined
def estimate_idling(problem: Problem, solution: Solution, score: Record) -> None:
    """Delays all but the last operation before each switch-off, as far as leaves the other goals as they are."""
    delay, end, idle, none = solution.delay, solution.end, solution.idle, len(solution.order)
    for operation in range(none):
        delay[operation] = math.inf
    for index in range(len(problem.jobs)):
        job = problem.jobs[index]
        delay[job.last] = 0.0 if problem.rules[0].time_goal == LEAD_TIME_GOAL else max(0.0, job.due - end[job.last])
    idle_energy = 0.0
    for operation in solution.order[::-1]:
        slot = solution.slots[operation]
        after, own = slot.station_after, 0.0
        if after != none and not _starts_up(solution, solution.slots[after]):
            # Until here, the next operation's entry in `idle` is the time by which this one may be delayed.
            own = min(delay[operation], idle[after])
            idle[after] = (idle[after] - own) * problem.stations[slot.station].idle_power
            idle_energy += idle[after]
        start = end[operation] + own - slot.duration
        begin = start - slot.preparation
        delay[slot.job_before] = min(delay[slot.job_before], start - end[slot.job_before])
        for index in range(slot.needs, slot.needed_by):
            part = solution.lists[index]
            delay[part] = min(delay[part], start - end[part])
        delay[slot.worker_before] = min(delay[slot.worker_before], begin - end[slot.worker_before])
        delay[operation] = own
        idle[operation] = 0.0 if _starts_up(solution, slot) else begin - end[slot.station_before]
    for index in range(len(problem.jobs)):
        score.lead_time += delay[problem.jobs[index].last] / len(problem.jobs)
    score.idle_energy = idle_energy
    score.energy += idle_energy
    solution.counters[0].work += 2 * PASS_WORK * none


@kernel
def least_idling(problem: Problem, solution: Solution, network: Network, score: Record, time_price: float) -> None:
    """Gives a score the best delays, where a unit of the time goal is worth `time_price` in energy."""
    end, none = solution.end, len(solution.order)
    open_network(network)
    for operation in range(none):
        slot = solution.slots[operation]
        network.nodes[operation].end = end[operation]
        start = end[operation] - slot.duration
        begin = start - slot.preparation
        for before, moment in ((slot.job_before, start), (slot.station_before, begin), (slot.worker_before, begin)):
            if before != none:
                add_wait(network, as_int(before), operation, moment - end[before])
        for part in solution.lists[slot.needs : slot.needed_by]:
            add_wait(network, as_int(part), operation, start - end[part])
        if not _starts_up(solution, slot):
            power = problem.stations[slot.station].idle_power
            add_idling(network, as_int(slot.station_before), operation, begin - end[slot.station_before], power)
    delay_best(problem, network, solution.order, score, time_price, math.inf)
    solution.counters[0].work += 8 * PASS_WORK * none + 0.1 * network.totals[0].visits
