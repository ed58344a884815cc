"""An operation begins late enough to keep the peak under the shop's limit, and under the plan's own ceiling."""

from sfjssp_gui.solve.search.kernels.compiler import inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, GO_OFF, KEEP_TIME, RESTART, Problem, Record
from sfjssp_gui.solve.search.kernels.timing.energy import priced_energy
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Wishes
from sfjssp_gui.solve.search.kernels.timing.operation import lay_out
from sfjssp_gui.solve.search.kernels.timing.peak import Overload, draw_count, draw_of, last_overload

# After so many tries with the shop to itself, an operation is taken to fit nowhere.
_MOST_TRIES_ALONE = 16
# Shares of the limit by which sums may be off, and times that were saved and are repeated.
_DUST, _ROUNDING = 1e-9, 1e-6


@inlined
def _next_begin(problem: Problem, floor: Floor, times: Record, overload: Overload, most: float) -> float:
    """The soonest at which the quarter hour may be within `most`.

    As the operation slides later, one of its draws leaves the quarter hour at the end and one enters at the start.
    """
    opens, closes = overload.opens + EPSILON, overload.opens + problem.rules[0].quarter - EPSILON
    leaving, entering = 0.0, draw_of(problem, floor, times, 0).power
    steady_for, resumes = closes + EPSILON - times.end, times.begin
    for number in range(1, draw_count(times)):
        draw = draw_of(problem, floor, times, number)
        if number % 2 == 0 and draw.start < min(closes, draw.end - EPSILON):
            resumes = draw.end
        if draw.start < closes <= draw.end:
            leaving, steady_for = draw.power, closes + EPSILON - draw.start
    for number in range(1, draw_count(times)):
        draw = draw_of(problem, floor, times, number)
        if draw.start < opens - 2 * EPSILON <= draw.end:
            entering, steady_for = draw.power, min(steady_for, overload.opens - draw.start)
    if resumes > times.begin:
        return resumes  # What follows a pause does not slide.
    if leaving > entering:
        steady_for = min(steady_for, (overload.total - most) * problem.rules[0].quarter / (leaving - entering))
    return times.begin + max(steady_for, 2 * EPSILON)


@inlined
def _least_peak(problem: Problem, mode: Record) -> float:
    """Of processing alone, shared at best between two quarter hours."""
    return mode.energy / max(mode.time, 2 * problem.rules[0].quarter)


@kernel
def _stagger(problem: Problem, floor: Floor, operation: int, mode: int, wishes: Wishes) -> None:
    rules, times, tally = problem.rules[0], floor.times[operation], floor.tallies[floor.counts[0].placed]
    least, most = _least_peak(problem, problem.modes[mode]), rules.peak_limit
    if wishes.ceiling:
        most = min(most, max(wishes.ceiling, tally.peak, least))
    is_held = wishes.choices & KEEP_TIME or problem.earlier[operation].pinned_start >= 0
    choices, begin, tries, is_hopeless = wishes.choices, wishes.not_before, 0, least > most * (1 + _DUST)
    while True:
        overload = last_overload(problem, floor, times, most * (1 + (_ROUNDING if is_held else _DUST)))
        if not overload.total:
            return
        if is_hopeless:
            times.overload = (problem.modes[mode].time + rules.quarter) * overload.total / max(most, EPSILON)
            return
        tries += times.begin >= tally.busy_until
        if tries > _MOST_TRIES_ALONE or times.begin > rules.horizon:
            is_hopeless, most = most == rules.peak_limit, min(rules.peak_limit, max(overload.total, 1.2 * most))
            choices, begin, tries = wishes.choices, wishes.not_before, 0
        elif overload.opens + rules.quarter <= times.begin + EPSILON:
            # There is no power to spare for idling.
            choices, begin = choices | RESTART, wishes.not_before
        else:
            choices, begin = choices | GO_OFF, _next_begin(problem, floor, times, overload, most)
        lay_out(problem, floor, operation, mode, choices, begin)


@inlined
def lay_out_staggered(problem: Problem, floor: Floor, operation: int, mode: int, wishes: Wishes) -> None:
    """One that fits nowhere stays at its earliest, with an `overload`."""
    lay_out(problem, floor, operation, mode, wishes.choices, wishes.not_before)
    rules = problem.rules[0]
    if (rules.has_peak_limit or wishes.ceiling) and floor.counts[0].placed >= rules.first_free:
        _stagger(problem, floor, operation, mode, wishes)
    if floor.counts[0].is_priced:
        floor.times[operation].energy = priced_energy(problem, floor, floor.times[operation])
