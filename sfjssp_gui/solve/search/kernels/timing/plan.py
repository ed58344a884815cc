"""Places a plan's operations on the floor in turn, takes them back, and scores what is placed."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, entry, inlined, kernel
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE
from sfjssp_gui.solve.search.kernels.records import EPSILON, Array, Problem, Record
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.scores import job_lateness, set_time_figures
from sfjssp_gui.solve.search.kernels.timing.capacity import clear_capacities, release_holds
from sfjssp_gui.solve.search.kernels.timing.energy import idle_energy_before
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, wishes_of
from sfjssp_gui.solve.search.kernels.timing.peak import draw_power
from sfjssp_gui.solve.search.kernels.timing.staggering import lay_out_staggered
from sfjssp_gui.solve.search.kernels.timing.stations import hold_station
from sfjssp_gui.solve.search.kernels.timing.tools import hold_tools, hold_tools_in_use
from sfjssp_gui.solve.search.kernels.timing.workers import hold_workers


@inlined
def _distance_moved(earlier: Record, times: Record) -> float:
    moved = (times.mode != earlier.mode) + 0.5 * (times.starts_up != earlier.starts_up)
    distance = max(abs(times.start - earlier.start), abs(times.end - earlier.end))
    return moved + (0.5 + distance / (distance + earlier.start + 1) if distance > 10 * EPSILON else 0.0)


@inlined
def _tally(problem: Problem, floor: Floor, operation: int, position: int) -> None:
    times, given, earlier = floor.times[operation], problem.operations[operation], problem.earlier[operation]
    floor.tallies[position + 1] = floor.tallies[position]
    tally, idle_energy = floor.tallies[position + 1], idle_energy_before(problem, floor, times)
    tally.energy += times.energy + idle_energy
    tally.idle_energy += idle_energy
    tally.hand_overs += times.hand_overs
    tally.breach += max(0.0, times.end - problem.rules[0].horizon) + (times.end_segment == len(floor.segments))
    if problem.rules[0].minds_peak:
        tally.peak = max(tally.peak, draw_power(problem, floor, times, 1.0))
        tally.breach, tally.busy_until = tally.breach + times.overload, max(tally.busy_until, times.end)
    if given.job_after == len(floor.order):
        job, end = problem.jobs[given.job], times.end + given.wait
        tally.makespan = max(tally.makespan, end)
        tally.lateness += job_lateness(job, end)
        tally.flow_time += end - job.release
        if job.due == math.inf or end > job.due + EPSILON:
            tally.open_end = max(tally.open_end, end)
    if 0 <= earlier.pinned_start < times.start - 10 * EPSILON:
        tally.breach += times.start - earlier.pinned_start
    if earlier.mode >= 0:
        tally.moved += earlier.firmness * _distance_moved(earlier, times)


@inlined
def _add_loads(problem: Problem, floor: Floor, times: Record, sign: float) -> None:
    for index in range(times.first_segment, times.end_segment):
        segment = floor.segments[index]
        floor.loads[problem.modes[segment.mode].worker] += sign * segment.load


@kernel
def place_until(problem: Problem, floor: Floor, plan: Array, end: int) -> None:
    """Places the plan's next operations, up to this position."""
    counts = floor.counts[0]
    while counts.placed < end:
        step = plan[counts.placed]
        operation, times = as_int(step.operation), floor.times[step.operation]
        lay_out_staggered(problem, floor, operation, as_int(step.mode), wishes_of(step))
        times.first_hold, times.is_placed = counts.holds, True
        hold_station(problem, floor, operation, problem.modes[step.mode].station)
        hold_workers(problem, floor, operation)
        hold_tools(problem, floor, operation)
        _add_loads(problem, floor, times, 1.0)
        _tally(problem, floor, operation, counts.placed)
        times.end_hold, floor.order[counts.placed] = counts.holds, operation
        counts.placed, counts.segments = counts.placed + 1, times.end_segment


@inlined
def take_back(problem: Problem, floor: Floor, kept: int) -> None:
    """All but the first so many operations."""
    counts = floor.counts[0]
    while counts.placed > kept:
        counts.placed -= 1
        times = floor.times[floor.order[counts.placed]]
        mode = problem.modes[times.mode]
        floor.last_on_station[mode.station], floor.last_of_worker[mode.worker] = (
            times.station_before,
            times.worker_before,
        )
        _add_loads(problem, floor, times, -1.0)
        if problem.rules[0].minds_peak:
            draw_power(problem, floor, times, -1.0)
        release_holds(floor, times.first_hold)
        counts.segments, times.is_placed = times.first_segment, False
        counts.work += 0.03


@inlined
def score_placed(problem: Problem, floor: Floor, score: Record) -> None:
    """With every operation at its earliest."""
    tally, heaviest = floor.tallies[floor.counts[0].placed], 0.0
    for load in floor.loads:
        heaviest = max(heaviest, load)
    set_time_figures(problem, score, tally.makespan, tally.lateness, tally.flow_time)
    score.intensity, score.open_end = heaviest, tally.open_end
    score.energy, score.idle_energy = tally.energy + problem.rules[0].peak_price * tally.peak, tally.idle_energy
    score.breach, score.moved, score.hand_overs, score.time_price = (
        tally.breach,
        tally.moved,
        tally.hand_overs,
        NO_PRICE,
    )


@entry
def lay_out_plan(problem: Problem, floor: Floor, plan: Array, first: int, end: int, scores: Array) -> None:
    """Places the plan up to `end`, and scores that. The floor holds its steps before `first` already."""
    problem, floor = by_reference(problem), by_reference(floor)
    counts, none = floor.counts[0], len(floor.order)
    if first == 0:
        counts.placed = counts.segments = 0
        for station in range(len(floor.last_on_station)):
            floor.last_on_station[station] = none
        for worker in range(len(floor.loads)):
            floor.last_of_worker[worker], floor.loads[worker] = none, 0.0
        for operation in range(none):
            floor.times[operation].is_placed = False
        for quarter in range(len(floor.quarters)):
            floor.quarters[quarter] = 0.0
        clear_capacities(floor)
        hold_tools_in_use(problem, floor)
    take_back(problem, floor, first)
    place_until(problem, floor, plan, end)
    score_placed(problem, floor, scores[0])
