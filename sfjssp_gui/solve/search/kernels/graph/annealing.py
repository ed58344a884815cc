"""Simulated annealing: the loop that proposes, times, and keeps or undoes a move."""

from sfjssp_gui.solve.search.kernels.compiler import entry, inlined, kernel
from sfjssp_gui.solve.search.kernels.delays import Network
from sfjssp_gui.solve.search.kernels.graph.guidance import sort_by_time, update_prices
from sfjssp_gui.solve.search.kernels.graph.idling import estimate_idling, least_idling
from sfjssp_gui.solve.search.kernels.graph.links import forget_journal, link, recount, store, undo
from sfjssp_gui.solve.search.kernels.graph.neighbourhoods import propose
from sfjssp_gui.solve.search.kernels.graph.paths import heaviest_load, score_earliest, time_backwards, time_forwards
from sfjssp_gui.solve.search.kernels.graph.records import CANDIDATE, CURRENT, Solution
from sfjssp_gui.solve.search.kernels.randomness import exponential
from sfjssp_gui.solve.search.kernels.records import EPSILON, Array, Problem, Record
from sfjssp_gui.solve.search.kernels.scores import Elite, admit, cost, is_better, is_news

# Steps per operation between two updates of the order and the prices, and how far each moves the prices.
_ROUND_WORK, _LEARNING_RATE = 20, 0.015


@inlined
def _cost(solution: Solution, goal: Record, score: Record) -> float:
    return cost(goal, score) + solution.totals[0].guide


@inlined
def _copy(source: Array, target: Array) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inlined
def _offer(solution: Solution, goal: Record, elite: Elite, score: Record) -> None:
    if is_better(goal, score, elite.best_score[0]):
        elite.best_score[0] = score
        store(solution, elite.best)
    if goal.collect and is_news(elite, score):
        solution.counters[0].work += 0.04 * elite.counts[0].kept
        row = admit(elite, score)
        if row >= 0:
            store(solution, elite.plans[row])


@inlined
def _keep_totals(solution: Solution) -> None:
    _copy(solution.loads, solution.kept_loads)
    solution.kept_heaviest[0] = heaviest_load(solution)
    solution.totals[1] = solution.totals[0]


@kernel
def _time_changes(problem: Problem, solution: Solution) -> None:
    """Scores the candidate, but for its idle energy."""
    time_forwards(solution, solution.counters[0].first_changed)
    score_earliest(problem, solution, solution.scores[CANDIDATE])
    solution.counters[0].work += 0.5


@inlined
def _add_idle_energy(problem: Problem, solution: Solution, network: Network, goal: Record) -> None:
    score = solution.scores[CANDIDATE]
    if problem.rules[0].has_idle_power:
        estimate_idling(problem, solution, score)
        if goal.exact and goal.energy > 0 and score.idle_energy > EPSILON:
            least_idling(problem, solution, network, score, goal.time / goal.energy)


@inlined
def _accept(problem: Problem, solution: Solution) -> None:
    time_backwards(solution, solution.counters[0].last_changed)
    solution.scores[CURRENT] = solution.scores[CANDIDATE]
    _copy(solution.end, solution.kept_end)
    if problem.rules[0].has_idle_power:
        _copy(solution.idle, solution.kept_idle)
    _keep_totals(solution)
    forget_journal(solution)


@inlined
def _settle(
    problem: Problem, solution: Solution, network: Network, goal: Record, elite: Elite, threshold: float
) -> bool:
    """Times the changed plan, and keeps it if it costs at most `threshold`."""
    score = solution.scores[CANDIDATE]
    _time_changes(problem, solution)
    # Idle energy only adds to the cost. In a small shop, even a plan that fails may be worth a place on the front.
    if _cost(solution, goal, score) <= threshold or (goal.exact and goal.collect and is_news(elite, score)):
        _add_idle_energy(problem, solution, network, goal)
        _offer(solution, goal, elite, score)
    if _cost(solution, goal, score) <= threshold:
        _accept(problem, solution)
        return True
    _copy(solution.kept_end, solution.end)
    return False


@entry
def load(problem: Problem, solution: Solution, network: Network, goals: Array, plan: Array) -> None:
    """Makes a plan the current one, and scores it."""
    link(problem, solution, plan)
    recount(solution)
    forget_journal(solution)
    counters = solution.counters[0]
    counters.first_changed, counters.last_changed = 0, len(plan) - 1
    _time_changes(problem, solution)
    _add_idle_energy(problem, solution, network, goals[0])
    _accept(problem, solution)


@entry
def anneal(
    problem: Problem,
    solution: Solution,
    network: Network,
    goals: Array,
    elite: Elite,
    temperatures: tuple[float, float],
    work: float,
) -> None:
    """Searches for `work` steps, cooling from the first temperature to the second."""
    goal, counters, current = goals[0], solution.counters[0], solution.scores[CURRENT]
    begun, (hottest, coldest) = counters.work, temperatures
    period = _ROUND_WORK * len(solution.order)
    _offer(solution, goal, elite, current)
    while counters.work < begun + work:
        temperature = hottest * (coldest / hottest) ** ((counters.work - begun) / work)
        counters.rounds += 1
        sort_by_time(solution)
        update_prices(solution, goal, max(_LEARNING_RATE, 1 / counters.rounds))
        recount(solution)
        _keep_totals(solution)
        standing, round_ends = _cost(solution, goal, current), min(counters.work + period, begun + work)
        while counters.work < round_ends:
            allowance = temperature * exponential(solution.random)
            is_promising = propose(problem, solution, goal, allowance, temperature)
            if is_promising and _settle(problem, solution, network, goal, elite, standing + allowance):
                standing = _cost(solution, goal, current)
            else:
                undo(solution)
