"""Between plans, which kernels search, and tasks, which the checker reads."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Container, Iterable, Sequence
from itertools import pairwise

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE, check
from sfjssp_gui.schedule.schedule import Objectives, Schedule, Segment, State, Task
from sfjssp_gui.shop.model import Mode, OperationKey
from sfjssp_gui.solve.search.encoding import Encoding
from sfjssp_gui.solve.search.kernels import anneal, records
from sfjssp_gui.solve.search.kernels.records import Array, Record

_STATES = {records.STARTUP: State.STARTUP, records.SETUP: State.SETUP, records.PROCESSING: State.PROCESSING}
# A saving below this share of a plan's energy is not worth timing the plan again.
_NOTICEABLE_SAVING = 0.001


class Decoder:
    """Gives plans their best start times and has them checked. For use by one thread."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        # Only the shop-floor kernel writes segments, and it times a plain shop just the same.
        rules = encoding.problem.rules.copy()
        rules["on_floor"] = True
        self._problem = encoding.problem._replace(rules=rules)
        self._solution = encoding.new_solution(segments=4 * encoding.size)
        self._goal = np.zeros(1, records.GOAL)

    def score(self, plan: Array, *, latest: float = 0.0, weights: Objectives | None = None) -> Record:
        """The least energy with a makespan up to `latest`; or, with `weights`, the least weighted sum."""
        anneal.load(self._problem, self._solution, self._goal, plan)
        if (needed := int(self._solution.counters["segments"][0])) > len(self._solution.segments):
            self._solution = self._encoding.new_solution(segments=2 * needed)
            anneal.load(self._problem, self._solution, self._goal, plan)
        if weights and weights.energy:
            anneal.delay(self._problem, self._solution, weights.time / weights.energy, math.inf)
        else:
            anneal.delay(self._problem, self._solution, 0.0, float(latest))
        return self._solution.scores[records.CURRENT].copy()

    def schedule(self, plan: Array, *, latest: float = 0.0, weights: Objectives | None = None) -> Schedule:
        self.score(plan, latest=latest, weights=weights)
        return self._checked(plan)

    def schedule_without_needless_idling(self, plan: Array, *, latest: float) -> Schedule:
        """Switches stations off wherever that costs nothing else. Runs aimed at time or load hardly look for this."""
        score = self.score(plan, latest=latest)
        gaps = self._long_idle_gaps(plan, _NOTICEABLE_SAVING * score["energy"])
        for position in gaps:
            trial = plan.copy()
            trial["choices"][position] |= records.RESTART
            tried = self.score(trial, latest=latest)
            others = ("makespan", "intensity", "lateness", "breach")
            if tried["energy"] < score["energy"] and all(tried[n] <= score[n] + records.EPSILON for n in others):
                plan, score = trial, tried
        return self.schedule(plan, latest=latest) if gaps else self._checked(plan)

    def _checked(self, plan: Array) -> Schedule:
        """Of the plan that was just scored."""
        model, commitments = self._encoding.model, self._encoding.commitments
        return check(model, [*commitments.past, *self._tasks(plan)], replanned_from=commitments.now)

    def _long_idle_gaps(self, plan: Array, least_saving: float) -> list[int]:
        """Positions in the plan that was just scored, the greatest saving first."""
        solution, operations = self._solution, plan["operation"]
        slots, times = solution.slots[operations], solution.times[operations]
        stations, before = self._problem.stations[slots["station"]], slots["station_before"]
        gaps = times["begin"] + solution.delay[operations] - solution.end[before] - solution.delay[before]
        savings = np.where(times["starts_up"], 0.0, gaps * stations["idle_power"] - stations["startup_energy"])
        savings[: len(self._encoding.commitments.past)] = 0.0
        return sorted(np.flatnonzero(savings > least_saving).tolist(), key=lambda position: -savings[position])

    def breaches(self, plan: Array) -> tuple[list[tuple[OperationKey, OperationKey | None]], list[OperationKey]]:
        """The pins that the plan breaks, each with what holds it up; and the work that finds no working time."""
        self.score(plan)
        operations, solution, given = (self._encoding.model.operations, self._solution, self._problem.operations)
        late = (given["pinned_start"] >= 0) & (solution.times["start"][:-1] > given["pinned_start"] + TOLERANCE)
        pins = []
        for index in np.flatnonzero(late).tolist():
            slot = solution.slots[index]
            cause = max(
                (slot[f"{chain}_before"] for chain in ("job", "station", "worker")), key=solution.end.__getitem__
            )
            pins.append((operations[index].key, operations[cause].key if cause < len(operations) else None))
        beyond = [index for index in solution.order.tolist() if solution.end[index] > self._encoding.horizon]
        return pins, [operations[index].key for index in beyond[:1]]

    def _tasks(self, plan: Array) -> Iterable[Task]:
        model, solution = self._encoding.model, self._solution
        laid = solution.segments[: solution.counters["segments"][0]]
        delays = solution.delay[laid["operation"]]
        # Rounding takes off the dust that sums leave, so that equal times compare as equal.
        starts, ends = (np.round(laid[edge] + delays, 9).tolist() for edge in ("start", "end"))
        segments: list[list[Segment]] = [[] for _ in model.operations]
        for operation, state, start, end in zip(
            laid["operation"].tolist(), laid["state"].tolist(), starts, ends, strict=True
        ):
            segments[operation].append(Segment(_STATES[state], start, end))
        free = plan[len(self._encoding.commitments.past) :]
        modes = self._problem.modes[free["mode"]][["station", "worker", "speed"]].tolist()
        station_free: dict[int, float] = {}
        for operation, (station, worker, speed) in zip(free["operation"].tolist(), modes, strict=True):
            own = segments[operation]
            # Nobody needs to be told to switch off and on again in the same instant.
            if own[0].state == State.STARTUP and own[0].end == station_free.get(station):
                del own[0]
            station_free[station] = own[-1].end
            job, step = model.operations[operation].key
            yield Task(job, step, model.stations[station].name, model.workers[worker].name, speed, tuple(own))


def past_steps(encoding: Encoding) -> list[tuple[int, int, int]]:
    indices = (encoding.model.operation_index[task.key] for task in encoding.commitments.past)
    return [(index, int(encoding.problem.operations["first_mode"][index]), 0) for index in indices]


def plan_from(encoding: Encoding, decisions: Iterable[tuple[int, Mode, bool]]) -> Array:
    """From operations in order, each with its mode and whether its station restarts."""
    steps = [(j, encoding.number_of(j, mode), records.RESTART * restarts) for j, mode, restarts in decisions]
    return np.array(steps, records.STEP)


def plan_like(
    encoding: Encoding,
    tasks: Sequence[Task],
    *,
    moved: Task | None = None,
    keep_times: Container[OperationKey] = (),
    newcomers_first: bool = False,
) -> Array:
    """The plan that comes closest to these tasks, which may be for an earlier state of the shop."""
    model, given = encoding.model, encoding.problem.operations
    known = _known_steps(encoding, tasks, moved)
    steps = past_steps(encoding)
    past = {operation for operation, _, _ in steps}
    ranked = []
    for job in model.jobs:
        opening = max(job.release, encoding.commitments.now) if newcomers_first else math.inf
        previous: tuple[float, int] | None = None
        for operation in (operation for operation in job.operations if operation not in past):
            soonest = opening if previous is None else previous[0] + encoding.least_time[operation - 1]
            moment, mode, choices = known.get(operation, ((soonest, len(tasks)), None, 0))
            if mode is None:
                first = given["first_mode"][operation]
                mode = first + encoding.problem.modes["time"][first : first + given["mode_count"][operation]].argmin()
            choices |= records.KEEP_TIME * (model.operations[operation].key in keep_times)
            previous = max(previous or moment, moment)
            ranked.append((previous, operation, int(mode), choices))
    return np.array(steps + [step[1:] for step in sorted(ranked)], records.STEP)


def _known_steps(
    encoding: Encoding, tasks: Sequence[Task], moved: Task | None
) -> dict[int, tuple[tuple[float, int], int | None, int]]:
    """By operation: its place in time, its mode if that is still allowed, and its choices."""
    known, ends = {}, dict[str, float]()
    for rank, task in enumerate(tasks):
        if (operation := encoding.model.operation_index.get(task.key)) is not None:
            mode = encoding.mode_number(task)
            moment, choices = (task.start, rank), _choices(encoding, task, mode, ends.get(task.station))
            if moved and moved.key == task.key:
                mode = encoding.mode_number(moved)
                if (moved.station, moved.segments) != (task.station, task.segments):
                    # On a tie the moved operation goes first: it was dropped there to take that place.
                    moment, choices = (moved.start, -1), 0
            known[operation] = moment, mode, choices
        ends[task.station] = task.end
    return known


def _choices(encoding: Encoding, task: Task, mode: int | None, station_free: float | None) -> int:
    """The fewest choices with which the kernels switch the station as the task does."""
    restarts = task.starts_up and station_free is not None
    if mode is None or not encoding.model.has_working_time:
        return records.RESTART * restarts
    problem = encoding.problem
    calendar, station = problem.modes["calendar"][mode], problem.stations[problem.modes["station"][mode]]

    def pays_to_go_off(start: float, end: float) -> bool:
        return (end - start) * station["idle_power"] > station["startup_energy"]

    opens = problem.windows["opens"][problem.first_window[calendar] : problem.first_window[calendar + 1]]
    opened = opens[max(0, bisect_left(opens, task.begin + TOLERANCE) - 1)]
    choices = records.AVOID_PAUSE if task.begin - opened < TOLERANCE else 0
    if station_free is not None and restarts != pays_to_go_off(station_free, opened):
        choices |= records.RESTART if restarts else records.STAY_ON_BEFORE
    for before, after in pairwise(task.segments):
        if after.state != State.STARTUP and pays_to_go_off(before.end, after.start):
            choices |= records.STAY_ON_PAUSED
    return choices
