"""Moves operations within a plan, so that every route stays in order; and takes such changes back."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.floor_search.records import Draft
from sfjssp_gui.solve.search.kernels.records import Problem, Record
from sfjssp_gui.solve.search.kernels.timing.floor import Floor


@inlined
def change(draft: Draft, position: int) -> Record:
    """The step at a position, noted so that it may be changed."""
    state = draft.state[0]
    state.low, state.high = min(state.low, position), max(state.high, position + 1)
    return draft.plan[position]


@inlined
def forget_changes(draft: Draft) -> None:
    draft.state[0].low, draft.state[0].high = len(draft.plan), 0


@inlined
def keep_changes(draft: Draft) -> None:
    for position in range(draft.state[0].low, draft.state[0].high):
        draft.kept[position] = draft.plan[position]
    forget_changes(draft)


@inlined
def undo_changes(draft: Draft) -> None:
    for position in range(draft.state[0].low, draft.state[0].high):
        draft.plan[position] = draft.kept[position]
        draft.position[draft.plan[position].operation] = position
    forget_changes(draft)


@inlined
def _is_tied(problem: Problem, draft: Draft, operation: int, is_later: bool) -> bool:
    """Whether it waits for a marked operation, or one waits for it."""
    given, stamp = problem.operations[operation], draft.state[0].stamp
    is_tied = draft.marks[given.job_before if is_later else given.job_after] == stamp
    for index in range(given.needs if is_later else given.needed_by, given.needed_by if is_later else given.tools):
        is_tied = is_tied or draft.marks[problem.lists[index]] == stamp
    return is_tied


@kernel
def shift(problem: Problem, draft: Draft, origin: int, target: int) -> None:
    """Takes along what the operation would otherwise pass in its route."""
    state, direction = draft.state[0], 1 if target > origin else -1
    state.stamp += 1
    change(draft, origin)
    change(draft, target)
    taken, free = 0, origin
    for position in range(origin, target + direction, direction):
        step = draft.plan[position]
        if position == origin or _is_tied(problem, draft, step.operation, direction > 0):
            draft.marks[step.operation], draft.spare[taken] = state.stamp, step
            taken += 1
        else:
            draft.position[step.operation], draft.plan[free] = free, step
            free += direction
    for step in draft.spare[:taken]:
        draft.position[step.operation], draft.plan[free] = free, step
        free += direction


@inlined
def _must_precede(problem: Problem, floor: Floor, before: int, operation: int) -> bool:
    given, times = problem.operations[operation], floor.times[operation]
    must = before in (given.job_before, times.station_before)
    for index in range(given.needs, given.needed_by):
        must = must or before == problem.lists[index]
    return must or (times.needs_worker and before == times.worker_before) or problem.operations[before].is_under_way


@inlined
def sort_by_time(problem: Problem, floor: Floor, draft: Draft, first: int, end: int) -> None:
    """Makes neighbours in the plan neighbours in time. The floor holds the plan."""
    plan = draft.plan
    for position in range(first + 1, end):
        operation, target = as_int(plan[position].operation), position
        draft.spare[0] = plan[position]
        while target > first and floor.times[plan[target - 1].operation].begin > floor.times[operation].begin:
            if _must_precede(problem, floor, plan[target - 1].operation, operation):
                break
            plan[target] = plan[target - 1]
            draft.position[plan[target].operation] = target
            target -= 1
        if target != position:
            plan[target], draft.position[operation] = draft.spare[0], target
            change(draft, target)
            change(draft, position)
        floor.counts[0].work += 0.02 * (position - target + 1)
