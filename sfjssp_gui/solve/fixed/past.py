"""Fixes the past for a re-plan: what has begun stays, and what a breakdown caught pauses and resumes.

The search's timing finishes the work that was caught, and the checker says which work can no longer have run.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from sfjssp_gui.schedule.calendars import Calendars
from sfjssp_gui.schedule.checker import TOLERANCE, faults
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Fix, Instance, mode_of
from sfjssp_gui.solve.fixed.started_work import alterations, begun_tasks, standing_part, station_predecessors
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import with_longer_horizons

Tasks = dict[OperationKey, Task]


def freeze(model: Model, earlier: Sequence[Task], now: float) -> tuple[Instance, list[str]]:
    """The instance for planning from `now` on, and notices about work that could not stay."""
    begun, notices = begun_tasks(model, earlier, now), []
    past = {task.key: task for task in begun}
    if any(faults(model, past.values(), replanned_from=now)):
        past = _without_faults(model, _resumed(model, _standing(model, begun, now), begun, now), now)
    was_to_begin = (task for task in begun if task.begin < now - TOLERANCE and task.key in model.operation_index)
    if released := [task for task in was_to_begin if task.key not in past]:
        _refuse_to_redo(model, list(begun), released, now)
        notices.append(
            f"Although due to begin before {model.units.moment_text(now)}, {listed(str(t.key) for t in released)} "
            "cannot have run as planned in the shop as it now is, and will be planned again."
        )
    off = _switched_off(model, past, earlier, now)
    return Instance(model, _fixes(model, past.values()), now, off, tuple(earlier), is_replan=True), notices


def _fixes(model: Model, tasks: Iterable[Task]) -> dict[int, Fix]:
    return {model.operation_index[task.key]: Fix(mode, task=task) for task in tasks if (mode := mode_of(model, task))}


def _has_its_parts(model: Model, task: Task, tasks: Tasks) -> bool:
    return all(model.operations[each].key in tasks for each in model.predecessors(model.operation_index[task.key]))


def _standing(model: Model, begun: Mapping[Task, list[Task]], now: float) -> Tasks:
    """As much of each as still holds."""
    calendars, planned_after = Calendars(model, max(task.end for task in begun)), station_predecessors(list(begun))
    standing, last_on_station = Tasks(), dict[str, Task]()
    for task in (task for task in begun if task.key in model.operation_index):
        before, has_begun = last_on_station.get(task.station), task.begin < now - TOLERANCE
        planned = planned_after[task.key]
        is_switched_on = before or task.starts_up or not planned or task.worker is None
        if not is_switched_on or State.SETUP in dict(alterations(model, task, before)):
            if planned and planned.key not in model.operation_index and has_begun:
                raise SolveError(
                    f"The shop no longer has {planned.key}, but it ran before {model.units.moment_text(now)}, and "
                    f"the set-up of {task.key} depended on it. Keep the steps that have begun, and remove "
                    "only later ones."
                )
            continue
        part = standing_part(model, calendars, task, before)
        is_whole = part == task and not any(alterations(model, task, before))
        if part.segments and (has_begun or is_whole) and _has_its_parts(model, task, standing):
            standing[task.key] = last_on_station[task.station] = part
    return standing


def _resumed(model: Model, standing: Tasks, begun: Mapping[Task, list[Task]], now: float) -> Tasks:
    """Whoever takes over must not have other work in hand, so the work that was caught is timed last."""
    is_caught: dict[OperationKey, bool] = {}
    for task, awaited in begun.items():
        is_caught[task.key] = standing.get(task.key) != task or any(is_caught.get(each.key) for each in awaited)
    in_order = sorted(standing.values(), key=lambda task: is_caught[task.key])
    for encoding in with_longer_horizons(Instance(model, _fixes(model, in_order), now)):
        tasks = Decoder(encoding).tasks_of(encoding.past_steps)
        if not (stuck := next((task for task in tasks if task.end > encoding.horizon), None)):
            return {task.key: task for task in tasks}
    assert stuck
    raise SolveError(
        f"{stuck.station} and {stuck.worker or 'the shop'} never work together again, but have work in hand."
    )


def _without_faults(model: Model, tasks: Tasks, now: float) -> Tasks:
    while blamed := {fault.task.key for fault in faults(model, tasks.values(), replanned_from=now)}:
        kept = Tasks()
        for key, task in tasks.items():
            if key not in blamed and _has_its_parts(model, task, kept):
                kept[key] = task
        tasks = kept
    return tasks


def _refuse_to_redo(model: Model, begun: Sequence[Task], released: Sequence[Task], now: float) -> None:
    """An absence says that work did not happen. A changed time or skill does not."""
    redone, before, when = (
        [t for t in released if t.end <= now + TOLERANCE],
        station_predecessors(begun),
        model.units.moment_text,
    )
    finished = (task for task in begun if task.end <= now + TOLERANCE and task.key in model.operation_index)
    for task in sorted(finished, key=lambda task: task.begin) if redone else ():
        previous = before[task.key]
        for state, how in alterations(model, task, previous):
            if state != State.SETUP or previous is None or previous.key in model.operation_index:
                raise SolveError(
                    f"By {when(now)}, {task.key} was finished, but {how}. Then {listed(str(t.key) for t in redone)} "
                    f"would be done a second time. Take that change back, or re-plan from {when(task.begin)} or "
                    "sooner. For someone who has left, add an absence; for more pieces, add a job."
                )


def _switched_off(model: Model, past: Tasks, earlier: Sequence[Task], now: float) -> frozenset[int]:
    switched_off = set()
    for station, last in {task.station: task for task in past.values() if task.worker is not None}.items():
        following = next((t for t in earlier if t.station == station and t.begin > last.begin), None)
        if last.end < now - TOLERANCE and (following is None or (following.starts_up and following.begin >= now)):
            switched_off.add(model.station_index[station])
    return frozenset(switched_off)
