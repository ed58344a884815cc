"""Simulated annealing on a section of a plan: the loop that proposes, times, and keeps or undoes a move."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, entry, inlined
from sfjssp_gui.solve.search.kernels.delays import Network, delay_best, delay_quickly
from sfjssp_gui.solve.search.kernels.floor_search.evaluation import time_changes
from sfjssp_gui.solve.search.kernels.floor_search.neighbourhoods import propose
from sfjssp_gui.solve.search.kernels.floor_search.records import Draft, Prices
from sfjssp_gui.solve.search.kernels.floor_search.reordering import (
    change,
    forget_changes,
    keep_changes,
    sort_by_time,
    undo_changes,
)
from sfjssp_gui.solve.search.kernels.floor_search.waiting import propose_wait
from sfjssp_gui.solve.search.kernels.randomness import exponential, uniform
from sfjssp_gui.solve.search.kernels.records import (
    END_GOAL,
    EPSILON,
    LATENESS_GOAL,
    LEAD_TIME_GOAL,
    Array,
    Problem,
    Record,
)
from sfjssp_gui.solve.search.kernels.references import by_reference
from sfjssp_gui.solve.search.kernels.scores import Elite, admit, cost, is_better, is_news, overdue
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.plan import place_until, score_placed, take_back
from sfjssp_gui.solve.search.kernels.timing.slack import describe_waits

# Sweeps through the section between two updates of its order and of what is pressing.
_SWEEPS = 2


@inlined
def _store(draft: Draft, section: Record, plan: Array) -> None:
    for position in range(0 if section.is_whole else section.first, section.end):
        plan[position] = draft.plan[position]


@inlined
def _score(
    problem: Problem, floor: Floor, network: Network, draft: Draft, section: Record, goal: Record, threshold: float
) -> float:
    score, guide = draft.scores[0], draft.sums[section.end].guide
    score_placed(problem, floor, score)
    is_hopeful = cost(goal, score) + guide - goal.energy * score.idle_energy <= threshold
    if section.delays and score.idle_energy > EPSILON and (is_hopeful or (goal.exact and goal.collect)):
        describe_waits(problem, floor, network)
        if goal.exact and goal.energy > 0:
            delay_best(problem, network, floor.order, score, goal.time / goal.energy, 0.0)
            floor.counts[0].work += 0.1 * network.totals[0].visits
        else:
            delay_quickly(problem, network, floor.order, score)
    return cost(goal, score) + guide


@inlined
def _offer(draft: Draft, section: Record, goal: Record, elite: Elite, found: float) -> None:
    score, state = draft.scores[0], draft.state[0]
    if is_better(goal, score, elite.best_score[0]) if section.is_whole else found < state.lowest:
        elite.best_score[0], state.lowest = score, found
        _store(draft, section, elite.best)
    if section.is_whole and goal.collect and not overdue(goal, score) and is_news(elite, score):
        row = admit(elite, score)
        if row >= 0:
            _store(draft, section, elite.plans[row])


@inlined
def _accept(floor: Floor, draft: Draft, section: Record, found: float) -> None:
    for position in range(draft.state[0].low, section.end):
        operation = draft.plan[position].operation
        kept, times = draft.kept_times[operation], floor.times[operation]
        kept.begin, kept.start, kept.end, kept.busy = times.begin, times.start, times.end, times.busy
        draft.kept_sums[position + 1] = draft.sums[position + 1]
    draft.state[0].cost, draft.state[0].peak = found, floor.tallies[section.end].peak
    keep_changes(draft)


@inlined
def _is_costly(problem: Problem, floor: Floor, prices: Prices, goal: Record, operation: int) -> bool:
    rules, given, times = problem.rules[0], problem.operations[operation], floor.times[operation]
    if times.end > prices.ends[operation].deadline or 0 <= problem.earlier[operation].pinned_start < times.start:
        return True
    if given.job_after != len(floor.order) or times.overload:
        return times.overload > 0
    end = times.end + given.wait
    if end > problem.jobs[given.job].due and (rules.lateness_first or rules.time_goal == LATENESS_GOAL):
        return True
    is_last = rules.time_goal == END_GOAL and end >= floor.tallies[floor.counts[0].placed].makespan
    return goal.time > 0 and (is_last or rules.time_goal == LEAD_TIME_GOAL)


@inlined
def _mark_pressing(problem: Problem, floor: Floor, draft: Draft, prices: Prices, goal: Record) -> None:
    """The critical chains: each operation whose end costs something, and what held it up last."""
    section, times = prices.section[0], floor.times
    for step in draft.plan[section.first : section.end]:
        draft.is_pressing[step.operation] = _is_costly(problem, floor, prices, goal, step.operation)
    for step in draft.plan[section.first : section.end][::-1]:
        if draft.is_pressing[step.operation]:
            own, given = times[step.operation], problem.operations[step.operation]
            cause, freed = as_int(given.job_before), times[given.job_before].end - (own.start - own.begin)
            for part in problem.lists[given.needs : given.needed_by]:
                cause, freed = (as_int(part), times[part].end) if times[part].end > freed else (cause, freed)
            if times[own.station_before].end > freed:
                cause, freed = as_int(own.station_before), times[own.station_before].end
            draft.is_pressing[own.worker_before if times[own.worker_before].released > freed else cause] = True


@entry
def anneal(
    problem: Problem,
    floor: Floor,
    network: Network,
    draft: Draft,
    prices: Prices,
    goals: Array,
    elite: Elite,
    temperatures: tuple[float, float],
    work: float,
) -> None:
    """Searches for `work` steps, cooling from the first temperature to the second.

    The floor holds the draft's plan up to the section. The moves sweep through it, so little is timed before each.
    """
    problem, floor, network = by_reference(problem), by_reference(floor), by_reference(network)
    draft, prices, elite = by_reference(draft), by_reference(prices), by_reference(elite)
    section, state, counts, goal = prices.section[0], draft.state[0], floor.counts[0], goals[0]
    begun, (hottest, coldest), size = counts.work, temperatures, section.moves_end - section.first
    for position in range(len(draft.plan)):
        draft.position[draft.plan[position].operation], draft.kept[position] = position, draft.plan[position]
    forget_changes(draft)
    change(draft, section.first)
    state.cost, temperature, turn = math.inf, hottest, -1
    draft.kept_sums[section.first].guide = 0.0
    while counts.work < begun + work or turn < 0:
        allowance, repairs = temperature * exponential(draft.random), as_int(section.repairs)
        position = section.first + state.sweep % size
        if turn < 0:
            allowance, repairs = math.inf, 0
        elif turn % (_SWEEPS * size) == 0:
            temperature = hottest * (coldest / hottest) ** ((counts.work - begun) / work)
            place_until(problem, floor, draft.plan, as_int(section.end))
            _mark_pressing(problem, floor, draft, prices, goal)
            sort_by_time(problem, floor, draft, section.first, section.moves_end)
            repairs = 0
        elif draft.is_pressing[draft.plan[position].operation] or uniform(draft.random) >= section.focus_share:
            if section.wait_share and uniform(draft.random) < section.wait_share:
                propose_wait(problem, floor, draft, section, position)
            else:
                propose(problem, draft, section, position)
            counts.work += 1.0
        turn, state.sweep = turn + 1, (state.sweep + 1) % size
        counts.work += 0.05
        if state.low >= state.high:
            continue
        threshold = state.cost + allowance
        if time_changes(problem, floor, draft, prices, goal, allowance, repairs):
            found = _score(problem, floor, network, draft, section, goal, threshold)
            _offer(draft, section, goal, elite, found)
            if found <= threshold:
                _accept(floor, draft, section, found)
                continue
        take_back(problem, floor, as_int(state.low))
        undo_changes(draft)
