"""The moves: relocate an operation, exchange two, move a whole job, or flip a choice."""

import math

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.floor_search.records import PICK_MODE, PICK_WORKER, Draft
from sfjssp_gui.solve.search.kernels.floor_search.reordering import change, shift
from sfjssp_gui.solve.search.kernels.randomness import below, exponential, uniform
from sfjssp_gui.solve.search.kernels.records import (
    AVOID_PAUSE,
    GO_OFF,
    HAND_OVER_SOON,
    KEEP_TIME,
    KEEP_WORKER,
    RESTART,
    STAY_ON_BEFORE,
    STAY_ON_PAUSED,
    Problem,
    Record,
)

_SWITCHING = RESTART | GO_OFF | STAY_ON_BEFORE
_EARLIER_MODE_SHARE = 0.2
_DRAWS_FOR_A_MODE = 24


@inlined
def _flip_choice(problem: Problem, draft: Draft, position: int) -> None:
    rules, step, draw = problem.rules[0], change(draft, position), uniform(draft.random)
    if rules.has_earlier and uniform(draft.random) < 0.5:
        step.choices ^= KEEP_TIME
    elif rules.hands_over and uniform(draft.random) < 0.4:
        choice = KEEP_WORKER if draw < 0.6 else HAND_OVER_SOON
        step.choices = (step.choices & ~(KEEP_WORKER | HAND_OVER_SOON)) | (choice & ~step.choices)
    elif rules.has_calendars and (draw < 0.4 or not rules.has_idle_power):
        step.choices ^= STAY_ON_PAUSED if rules.has_idle_power and draw < 0.15 else AVOID_PAUSE
    else:
        draw = uniform(draft.random)
        choice = RESTART if draw < 0.3 else GO_OFF if draw < 0.65 or not rules.has_calendars else STAY_ON_BEFORE
        step.choices = (step.choices & ~_SWITCHING) | (choice & ~step.choices)


@inlined
def _rival(problem: Problem, draft: Draft, section: Record, position: int, direction: int, count: int) -> int:
    """The position of the count-th operation that way which uses the same station or worker; or of the last."""
    mode, found = problem.modes[draft.plan[position].mode], position
    while count and section.first <= position + direction < section.moves_end:
        position += direction
        other = problem.modes[draft.plan[position].mode]
        if other.station == mode.station or other.worker == mode.worker:
            found, count = position, count - 1
    return found


@inlined
def _mode_like(problem: Problem, draft: Draft, step: Record, station: int, worker: int) -> int:
    """The mode that comes closest to this station and worker, and then to its present speed."""
    given, speed = problem.operations[step.operation], problem.modes[step.mode].speed
    best, most = as_int(step.mode), -math.inf
    for index in range(as_int(given.first_mode), given.first_mode + given.mode_count):
        mode = problem.modes[index]
        likeness = 2 * (mode.station == station) + 2 * (mode.worker == worker) + 0.25 * (mode.speed == speed)
        likeness += 0.2 * uniform(draft.random) if likeness + 0.2 > most else 0.0
        if likeness > most:
            best, most = index, likeness
    return best


@inlined
def _other_mode(problem: Problem, draft: Draft, step: Record) -> int:
    """Mostly one that differs in only one of station, worker and speed."""
    given, present = problem.operations[step.operation], problem.modes[step.mode]
    if problem.earlier[step.operation].mode >= 0 and uniform(draft.random) < _EARLIER_MODE_SHARE:
        return as_int(problem.earlier[step.operation].mode)
    index, most = as_int(step.mode), 1 if uniform(draft.random) < 0.6 else 3
    for _ in range(_DRAWS_FOR_A_MODE):
        index = given.first_mode + below(draft.random, given.mode_count)
        mode = problem.modes[index]
        differences = (mode.station != present.station) + (mode.worker != present.worker)
        if 0 < differences + (mode.speed != present.speed and mode.station == present.station) <= most:
            break
    return index


@inlined
def _swap_waits(step: Record, other: Record) -> None:
    """A wait belongs to a place in the plan, whichever operation takes it."""
    step.not_before, other.not_before = other.not_before, step.not_before


@inlined
def _relocate(problem: Problem, draft: Draft, section: Record, position: int, direction: int) -> None:
    step, passed = change(draft, position), 1 + as_int(0.8 * exponential(draft.random))
    step.choices &= ~KEEP_TIME
    if problem.operations[step.operation].mode_count > 1 and uniform(draft.random) < 0.7:
        step.mode, passed = _other_mode(problem, draft, step), passed - (uniform(draft.random) < 0.6)
    if uniform(draft.random) < 0.1:
        passed += as_int(4 * exponential(draft.random))
    if passed and uniform(draft.random) < section.pick_share:
        step.choices |= PICK_WORKER
    other = _rival(problem, draft, section, position, direction, passed)
    _swap_waits(step, change(draft, other))
    shift(problem, draft, position, other)


@inlined
def _exchange(problem: Problem, draft: Draft, section: Record, position: int, direction: int) -> None:
    """Two operations swap their workers, their stations, or both and their places."""
    draw = uniform(draft.random)
    if draw < 0.4:
        other = _rival(problem, draft, section, position, direction, 1 + as_int(1.5 * exponential(draft.random)))
    else:
        other = position + direction * (1 + as_int(section.reach * exponential(draft.random)))
        other = min(max(other, section.first), section.moves_end - 1)
    first, second = change(draft, position), change(draft, other)
    mine, theirs, swaps_places = problem.modes[first.mode], problem.modes[second.mode], draw < 0.55
    stations = (theirs.station, mine.station) if swaps_places or draw > 0.9 else (mine.station, theirs.station)
    first.mode = _mode_like(problem, draft, first, stations[0], theirs.worker)
    second.mode = _mode_like(problem, draft, second, stations[1], mine.worker)
    first.choices &= ~KEEP_TIME
    second.choices &= ~KEEP_TIME
    if swaps_places:
        operation = second.operation
        _swap_waits(first, second)
        shift(problem, draft, position, other)
        shift(problem, draft, as_int(draft.position[operation]), position)


@inlined
def _move_job(problem: Problem, draft: Draft, section: Record, position: int, direction: int) -> None:
    """This operation and the job's later ones go the same way, each into the mode that suits its new place."""
    operation = as_int(draft.plan[position].operation)
    distance = direction * (1 + as_int(2 * section.reach * exponential(draft.random)))
    while operation != len(draft.plan) and draft.position[operation] < section.moves_end:
        origin = as_int(draft.position[operation])
        step = change(draft, origin)
        step.choices, step.not_before = (step.choices | PICK_MODE) & ~KEEP_TIME, 0.0
        shift(problem, draft, origin, min(max(origin + distance, section.first), section.moves_end - 1))
        operation = as_int(problem.operations[operation].job_after)


@kernel
def propose(problem: Problem, draft: Draft, section: Record, position: int) -> None:
    draw, direction = uniform(draft.random), 1 if uniform(draft.random) < 0.5 else -1
    if draw < section.flip_share:
        _flip_choice(problem, draft, position)
    elif draw < section.flip_share + section.job_share:
        _move_job(problem, draft, section, position, direction)
    elif draw > 1 - section.exchange_share:
        _exchange(problem, draft, section, position, direction)
    else:
        _relocate(problem, draft, section, position, direction)
