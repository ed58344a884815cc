"""Times a changed plan from its first change, mends what the change upsets, and gives up once it is hopeless."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.floor_search.records import PICK_MODE, PICK_WAIT, PICK_WORKER, Draft, Prices
from sfjssp_gui.solve.search.kernels.floor_search.reordering import change
from sfjssp_gui.solve.search.kernels.randomness import uniform
from sfjssp_gui.solve.search.kernels.records import KEEP_TIME, LATENESS_GOAL, LEAD_TIME_GOAL, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.calendars import working_time_until
from sfjssp_gui.solve.search.kernels.timing.cheap_hours import pick_wait
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, wishes_of
from sfjssp_gui.solve.search.kernels.timing.mode_choice import best_mode
from sfjssp_gui.solve.search.kernels.timing.plan import place_until, take_back

# So many operations are placed between two looks at the cost.
_STRIDE = 6
_PICKS = PICK_MODE | PICK_WORKER | PICK_WAIT


@inlined
def _guide(problem: Problem, floor: Floor, prices: Prices, operation: int) -> float:
    section, times, own = prices.section[0], floor.times[operation], prices.ends[operation]
    mode = problem.modes[times.mode]
    station, worker = prices.stations[mode.station], prices.workers[mode.worker]
    worked = working_time_until(problem, floor, problem.rules[0].shop_calendar, times.end) - section.origin
    overrun = max(0.0, times.end - station.deadline) + max(0.0, times.released - worker.deadline) * times.needs_worker
    load = 0.0
    for index in range(times.first_segment, times.end_segment):
        load += floor.segments[index].load * prices.workers[problem.modes[floor.segments[index].mode].worker].load
    return (
        load
        + (station.rate * times.busy + worker.rate * times.attended) * (1 + section.slope * (worked - times.busy / 2))
        + (own.rate + section.haste) * times.end
        + own.penalty * max(0.0, times.end - own.deadline)
        + section.overrun * overrun
        + section.hand_over * times.hand_overs
    )


@inlined
def _cost_so_far(problem: Problem, section: Record, goal: Record, tally: Record) -> float:
    """Of the figures that are sums."""
    rules = problem.rules[0]
    lateness = goal.time if rules.time_goal == LATENESS_GOAL else goal.lateness * rules.lateness_first
    flow_time = goal.time / len(problem.jobs) if rules.time_goal == LEAD_TIME_GOAL else 0.0
    return (
        lateness * tally.lateness
        + flow_time * tally.flow_time
        + goal.energy * (tally.energy - tally.idle_energy * section.delays)
        + goal.breach * tally.breach
        + (goal.moved + goal.steadiness) * tally.moved
    )


@inlined
def _pick(problem: Problem, floor: Floor, draft: Draft, prices: Prices, position: int) -> None:
    step = change(draft, position)
    given, mode, section = problem.operations[step.operation], problem.modes[step.mode], prices.section[0]
    picks, step.choices = step.choices & _PICKS, step.choices & ~_PICKS
    if picks & (PICK_MODE | PICK_WORKER):
        first, end = as_int(given.first_mode), as_int(given.first_mode + given.mode_count)
        if not picks & PICK_MODE:
            first, end = max(first, as_int(mode.crew)), min(end, as_int(mode.crew_end))
        picked = best_mode(problem, floor, prices.modes[0], as_int(step.operation), first, end, wishes_of(step))
        step.mode, step.choices = picked.mode, picked.choices
    if picks & PICK_WAIT:
        impatience = section.impatience or 4 * mode.energy / section.day * 0.01 ** uniform(draft.random)
        pick_wait(problem, floor, step, prices.latest[step.operation], impatience)


@kernel
def time_changes(
    problem: Problem, floor: Floor, draft: Draft, prices: Prices, goal: Record, allowance: float, repairs: int
) -> bool:
    """False as soon as the change has added more than `allowance`, and the section's margin, to the cost."""
    section, state, plan = prices.section[0], draft.state[0], draft.plan
    position, unchanged_from, picked = as_int(state.low), as_int(state.high), -1
    take_back(problem, floor, position)
    place_until(problem, floor, plan, position)
    draft.sums[position] = draft.kept_sums[position]
    while position < section.end:
        if plan[position].choices & _PICKS:
            _pick(problem, floor, draft, prices, position)
            picked = position
        end = position + 1
        while end < min(position + _STRIDE, section.end) and not plan[end].choices & _PICKS:
            end += 1
        place_until(problem, floor, plan, end)
        while position < end:
            operation = as_int(plan[position].operation)
            is_upset = floor.times[operation].end > draft.kept_times[operation].end + section.repair_from
            if is_upset and repairs and position != picked and position >= unchanged_from:
                change(draft, position).choices = (plan[position].choices | PICK_MODE) & ~KEEP_TIME
                take_back(problem, floor, position)
                repairs -= 1
                break
            sums = draft.sums[position + 1]
            sums.guide = draft.sums[position].guide + _guide(problem, floor, prices, operation)
            sums.cost = sums.guide + _cost_so_far(problem, section, goal, floor.tallies[position + 1])
            position += 1
        added = draft.sums[position].cost - draft.kept_sums[position].cost if position >= unchanged_from else -math.inf
        if added > allowance + section.margin:
            return False
    return True
