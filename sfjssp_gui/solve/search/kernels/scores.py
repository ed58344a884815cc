"""Works out and compares scores, and keeps a run's best plan and every plan it meets that nothing known dominates."""

import math
from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.records import (
    END_GOAL,
    EPSILON,
    LATENESS_GOAL,
    SCORE,
    STEP,
    Array,
    Problem,
    Record,
    record,
)

_SLACK = 1e-9
LATENESS_SLACK = 1e-6
_ROOM_FOR_FINDS = 200


class Elite(NamedTuple):
    """The first `counts.kept` of `scores` are in use. Each has a row in `plans`, which is filled where `is_new`."""

    best: Array
    best_score: Array
    scores: Array
    rows: Array
    is_new: Array
    plans: Array
    counts: Array


def new_elite(plan: Array, known: Array, room: int = _ROOM_FOR_FINDS) -> Elite:
    """`known` are the scores that need not be found."""
    room += len(known)
    scores, best_score, counts = np.zeros(room, SCORE), np.zeros(1, SCORE), np.zeros(1, _COUNTS)
    scores[: len(known)], best_score["breach"], counts["kept"] = known, math.inf, len(known)
    plans = np.zeros((room, len(plan)), STEP)
    return Elite(plan.copy(), best_score, scores, np.arange(room), np.zeros(room, np.bool_), plans, counts)


_COUNTS = record(integers="kept dominator")


@inlined
def job_lateness(job: Record, end: float) -> float:
    return job.priority * (end - job.due) if end > job.due + EPSILON else 0.0


@inlined
def set_time_figures(problem: Problem, score: Record, makespan: float, lateness: float, flow_time: float) -> None:
    rules = problem.rules[0]
    score.makespan, score.lead_time = makespan, flow_time / len(problem.jobs)
    score.lateness = lateness if rules.lateness_first else 0.0
    if rules.time_goal == END_GOAL:
        score.time = makespan
    else:
        score.time = lateness if rules.time_goal == LATENESS_GOAL else score.lead_time


@inlined
def value(goal: Record, score: Record) -> float:
    """The weighted sum, with charges for going beyond the goal's ceilings and, where it counts, for moving work."""
    return (
        goal.time * score.time
        + goal.intensity * score.intensity
        + goal.energy * score.energy
        + goal.steadiness * score.moved
        + goal.excess_time * max(0.0, score.time - goal.most_time)
        + goal.excess_intensity * max(0.0, score.intensity - goal.most_intensity)
        + goal.excess_energy * max(0.0, score.energy - goal.most_energy)
    )


@inlined
def overdue(goal: Record, score: Record) -> float:
    """By how much it waits too long."""
    return max(0.0, score.open_end - goal.latest_end - EPSILON)


@inlined
def cost(goal: Record, score: Record) -> float:
    """What anneals: the value, with prices for what comes before it."""
    breach = score.breach + overdue(goal, score)
    return value(goal, score) + goal.lateness * score.lateness + goal.breach * breach + goal.moved * score.moved


@inlined
def _is_at_most(mine: float, theirs: float) -> bool:
    """But for rounding. Costs may be negative."""
    return mine <= theirs + _SLACK * abs(theirs)


@inlined
def _wins_tie(score: Record, other: Record) -> bool:
    if score.moved != other.moved:
        return score.moved < other.moved
    if abs(score.lead_time - other.lead_time) > LATENESS_SLACK:
        return score.lead_time < other.lead_time
    return score.hand_overs < other.hand_overs


@inlined
def is_better(goal: Record, score: Record, other: Record) -> bool:
    """Pins come first, then due dates, then the goal."""
    breach, other_breach = score.breach + overdue(goal, score), other.breach + overdue(goal, other)
    if abs(breach - other_breach) > LATENESS_SLACK:
        return breach < other_breach
    if abs(score.lateness - other.lateness) > LATENESS_SLACK:
        return score.lateness < other.lateness
    mine, theirs = value(goal, score), value(goal, other)
    return not _is_at_most(theirs, mine) or (_is_at_most(mine, theirs) and _wins_tie(score, other))


@inlined
def _is_no_worse(score: Record, other: Record) -> bool:
    return (
        _is_at_most(score.time, other.time)
        and _is_at_most(score.intensity, other.intensity)
        and _is_at_most(score.energy, other.energy)
    )


@inlined
def _covers(score: Record, other: Record) -> bool:
    if abs(score.lateness - other.lateness) > LATENESS_SLACK:
        return score.lateness < other.lateness
    return _is_no_worse(score, other) and not (_is_no_worse(other, score) and _wins_tie(other, score))


@inlined
def is_news(elite: Elite, score: Record) -> bool:
    counts = elite.counts[0]
    if score.breach > 0:
        return False
    # The plan that covered the last offer mostly covers this one too.
    if counts.dominator < counts.kept and _covers(elite.scores[counts.dominator], score):
        return False
    for index in range(counts.kept):
        if _covers(elite.scores[index], score):
            counts.dominator = index
            return False
    return True


@inlined
def admit(elite: Elite, score: Record) -> int:
    """The row of `plans` for the caller to store the plan in, or -1 if there is no room."""
    counts = elite.counts[0]
    for index in range(counts.kept - 1, -1, -1):
        if _covers(score, elite.scores[index]):
            counts.kept -= 1
            elite.scores[index] = elite.scores[counts.kept]
            elite.rows[index], elite.rows[counts.kept] = elite.rows[counts.kept], elite.rows[index]
    if counts.kept == len(elite.scores):
        return -1
    row = elite.rows[counts.kept]
    elite.scores[counts.kept], elite.is_new[row] = score, True
    counts.kept += 1
    return row
