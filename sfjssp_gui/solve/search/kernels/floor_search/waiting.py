"""The moves that choose when work runs: for a cheaper hour, less idling or a lower peak."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.floor_search.records import PICK_MODE, PICK_WAIT, PICK_WORKER, Draft
from sfjssp_gui.solve.search.kernels.floor_search.reordering import change, shift
from sfjssp_gui.solve.search.kernels.randomness import below, exponential, uniform
from sfjssp_gui.solve.search.kernels.records import GO_OFF, KEEP_TIME, STAY_ON_BEFORE, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.cheap_hours import begin_to_end_at
from sfjssp_gui.solve.search.kernels.timing.floor import Floor
from sfjssp_gui.solve.search.kernels.timing.tariff import rate_at, work_price

# So many places in the plan are searched for a station's next operation.
_SIGHT = 60


@inlined
def _sign(draft: Draft) -> int:
    return 1 if uniform(draft.random) < 0.5 else -1


@inlined
def _wait_until(draft: Draft, position: int, moment: float) -> Record:
    step = change(draft, position)
    step.not_before, step.choices = max(0.0, moment), (step.choices | GO_OFF) & ~(KEEP_TIME | STAY_ON_BEFORE)
    return step


@kernel
def _next_on_station(problem: Problem, draft: Draft, section: Record, position: int) -> int:
    """Its position, or this one if there is none in sight."""
    station = problem.modes[draft.plan[position].mode].station
    for later in range(position + 1, min(section.end, position + _SIGHT)):
        if problem.modes[draft.plan[later].mode].station == station:
            return later
    return position


@inlined
def _nearest_edge(problem: Problem, draft: Draft, time: float) -> float:
    """Before or after it: where the price changes, or a quarter hour does."""
    rules, is_later = problem.rules[0], uniform(draft.random) < 0.5
    if rules.prices_vary and not (rules.minds_peak and uniform(draft.random) < 0.3):
        rate = problem.rates[rate_at(problem, time)]
        return min(rate.until, rules.horizon) if is_later else rate.since
    return rules.first_quarter + rules.quarter * (math.floor((time - rules.first_quarter) / rules.quarter) + is_later)


@inlined
def _slide_for_a_follower(problem: Problem, draft: Draft, section: Record, position: int) -> float:
    """How far it must move for itself, or work that follows it without a gap, to meet an edge or a due date."""
    for _ in range(as_int(1.5 * exponential(draft.random))):
        after = problem.operations[draft.plan[position].operation].job_after
        if after != len(draft.plan) and draft.position[after] < section.end and uniform(draft.random) < 0.5:
            position = as_int(draft.position[after])
        else:
            position = _next_on_station(problem, draft, section, position)
    operation, draw = draft.plan[position].operation, uniform(draft.random)
    given, kept = problem.operations[operation], draft.kept_times[operation]
    if draw < 0.15:
        return min(problem.jobs[given.job].due, section.latest_end) - given.wait - kept.end
    moment = kept.end if draw < 0.65 else kept.begin if draw < 0.85 else kept.start
    return _nearest_edge(problem, draft, moment) - moment


@inlined
def _cheap_moment(problem: Problem, floor: Floor, draft: Draft, section: Record, step: Record) -> float:
    """The cheaper of two, drawn near or far, and by the clock or by the rates, so that short ones are met too."""
    given, kept = problem.operations[step.operation], draft.kept_times[step.operation]
    soonest = given.release if given.job_before == len(draft.plan) else draft.kept_times[given.job_before].end
    latest = max(kept.begin, min(problem.jobs[given.job].due, section.latest_end) - given.work_left)
    best, lowest = kept.begin, math.inf
    for _ in range(2):
        draw, distance = uniform(draft.random), _sign(draft) * exponential(draft.random)
        if draw < 0.3:
            index = rate_at(problem, kept.begin) + as_int(3 * distance)
            rate = problem.rates[min(max(index, 0), len(problem.rates) - 1)]
            moment = rate.since + uniform(draft.random) * min(rate.until - rate.since, section.day)
        elif draw < 0.4:
            moment = soonest + uniform(draft.random) * (min(latest, problem.rules[0].horizon) - soonest)
        else:
            moment = kept.begin + distance * (0.5 * section.day if draw < 0.8 else kept.busy)
        rate, draw = problem.rates[rate_at(problem, moment)], uniform(draft.random)
        if draw < 0.4:
            moment = rate.since
        elif draw < 0.7:
            moment = begin_to_end_at(problem, floor, problem.modes[step.mode], rate.until, kept.busy)
        moment = max(soonest, min(moment, latest))
        price = work_price(problem, moment, moment + kept.busy)
        if price < lowest:
            best, lowest = moment, price
    return best


@inlined
def _place_at(draft: Draft, section: Record, position: int, moment: float) -> int:
    """The position among the work that begins then."""
    while position + 1 < section.moves_end and draft.kept_times[draft.plan[position + 1].operation].begin < moment:
        position += 1
    while position > section.first and draft.kept_times[draft.plan[position - 1].operation].begin > moment:
        position -= 1
    return position


@inlined
def _jump(problem: Problem, floor: Floor, draft: Draft, section: Record, position: int) -> None:
    """To another hour, with whoever works then. The job's later steps keep their distance, or only give way."""
    operation = as_int(draft.plan[position].operation)
    moment = _cheap_moment(problem, floor, draft, section, draft.plan[position])
    keeps_distance, distance = uniform(draft.random) < 0.25, moment - draft.kept_times[operation].begin
    picks_wait = uniform(draft.random) < 0.3
    while True:
        position = as_int(draft.position[operation])
        step = _wait_until(draft, position, moment)
        step.choices |= PICK_MODE if uniform(draft.random) < 0.3 else PICK_WORKER
        step.choices |= PICK_WAIT * picks_wait
        picks_wait = not keeps_distance and uniform(draft.random) < 0.7
        shift(problem, draft, position, _place_at(draft, section, position, moment))
        moment += draft.kept_times[operation].busy
        operation = as_int(problem.operations[operation].job_after)
        if operation == len(draft.plan) or draft.position[operation] >= section.moves_end:
            return
        if keeps_distance:
            moment = draft.kept_times[operation].begin + distance
        elif draft.kept_times[operation].begin >= moment:
            return


@inlined
def _wait_anew(problem: Problem, draft: Draft, section: Record, position: int) -> None:
    """It and the station's next few operations give up their waits, or have them picked again."""
    choice = PICK_WAIT * (problem.rules[0].prices_vary and uniform(draft.random) < 0.6)
    for _ in range(1 + below(draft.random, 3)):
        step = change(draft, position)
        step.not_before, step.choices = 0.0, (step.choices | choice) & ~KEEP_TIME
        position = min(_next_on_station(problem, draft, section, position), section.moves_end - 1)


@inlined
def _change_ceiling(problem: Problem, draft: Draft, section: Record) -> None:
    """For the whole plan, since the peak falls only if every quarter hour does."""
    step = 0.3 * 0.02 ** uniform(draft.random) * (-1 if uniform(draft.random) < 0.7 else 1)
    ceiling = max(problem.rules[0].least_peak, draft.state[0].peak * math.exp(step))
    for position in range(section.first, section.moves_end):
        change(draft, position).ceiling = ceiling


@kernel
def propose_wait(problem: Problem, floor: Floor, draft: Draft, section: Record, position: int) -> None:
    step, draw = draft.plan[position], uniform(draft.random)
    kept = draft.kept_times[step.operation]
    if uniform(draft.random) < section.ceiling_share:
        _change_ceiling(problem, draft, section)
    elif draw < 0.25:
        _wait_anew(problem, draft, section, position)
    elif draw < 0.35:
        following = draft.kept_times[draft.plan[_next_on_station(problem, draft, section, position)].operation]
        _wait_until(
            draft, position, begin_to_end_at(problem, floor, problem.modes[step.mode], following.begin, kept.busy)
        )
    elif draw < 0.5:
        _wait_until(draft, position, kept.begin + _slide_for_a_follower(problem, draft, section, position))
    elif draw < 0.6 or not problem.rules[0].prices_vary:
        _wait_until(draft, position, kept.begin + _sign(draft) * kept.busy * 0.003 ** uniform(draft.random))
    else:
        _jump(problem, floor, draft, section, position)
