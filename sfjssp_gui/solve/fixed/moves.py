"""The planner's own changes to a schedule. Everything else is timed anew around each."""

from __future__ import annotations

from collections.abc import Iterable, Set
from dataclasses import replace

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE, ScheduleError, broken_pins
from sfjssp_gui.schedule.schedule import Move, Pin, Schedule, Segment, State, Task
from sfjssp_gui.shop.figures import END
from sfjssp_gui.shop.model import Mode, OperationKey
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Fix, Instance, mode_of
from sfjssp_gui.solve.fixed.past import freeze
from sfjssp_gui.solve.fixed.pins import with_pins
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import with_longer_horizons
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.simulator import Simulator


def apply_move(schedule: Schedule, move: Move, pins: Iterable[Pin] = ()) -> Schedule:
    """Raises SolveError, with the reason, for a move that cannot be made."""
    model, task = schedule.model, schedule.by_key[move.key]
    instance = with_pins(freeze(model, schedule.tasks, schedule.replanned_from)[0], pins)
    if model.operation_index[move.key] in instance.past:
        raise SolveError(f"Work on {move.key} had begun when the shop was re-planned, so it stays.")
    moved = _moved_task(schedule, task, move)
    _refuse_if_pinned(next((pin for pin in instance.pins if pin.key == move.key), None), task, moved, move)
    _refuse_if_too_early(schedule, move, moved)

    placed = schedule.placed | {move.key} if move.start is not None else schedule.placed
    kept = _kept_in_place(schedule, move)
    for encoding in with_longer_horizons(_with_hand_edits(instance, schedule, moved, placed)):
        plan, simulator = plan_like(encoding, schedule.tasks, moved=moved, keep_times=kept), Simulator(encoding)
        if move.switch_off_before is not None:
            own = plan["operation"] == model.operation_index[move.key]
            plan["choices"][own] &= ~np.uint32(records.RESTART | records.STAY_ON_BEFORE)
            plan["choices"][own] |= records.RESTART if move.switch_off_before else records.STAY_ON_BEFORE
        if max(schedule.makespan, simulator.place(plan)["makespan"]) <= encoding.horizon:
            break
    else:
        raise SolveError(
            f"{moved.station} and {moved.worker or 'the shop'} share no working time in which {move.key} fits."
        )
    # A schedule that was stretched to save energy may stay that long.
    is_stretched = model.time_goal == END and not (schedule.placed or kept) and _could_end_sooner(instance, schedule)
    try:
        result = Decoder(encoding).schedule(plan, latest=schedule.makespan if is_stretched else 0.0)
    except ScheduleError as error:
        raise SolveError(str(error)) from error
    if broken := broken_pins(result, instance.pins):
        raise SolveError(f"That would push {listed(str(pin.key) for pin in broken)} off its pinned start.")
    if move.switch_off_before is False and result.by_key[move.key].starts_up:
        raise SolveError(f"{moved.station} is off until {move.key}, so it has to be switched on.")
    return replace(result, edited=True, placed=frozenset(placed))


def _with_hand_edits(instance: Instance, schedule: Schedule, moved: Task, placed: Set[OperationKey]) -> Instance:
    """What the planner has placed is fixed like a pin, but may be pushed later."""
    model, fixes = instance.model, {}
    for task in (moved, *(schedule.by_key[key] for key in placed - {moved.key})):
        operation, mode = model.operation_index[task.key], mode_of(model, task)
        fix = instance.fixes.get(operation)
        if mode and not (fix and (fix.task or fix.start is not None)):
            fixes[operation] = Fix(mode, task.start if task.key in placed else None)
    return instance.with_fixes(fixes)


def _kept_in_place(schedule: Schedule, move: Move) -> set[OperationKey]:
    """Where work fills the gaps of shared workers or tools, closing up would shuffle the whole plan."""
    model = schedule.model
    if not (model.shares_workers or model.tools):
        return set()
    return {key for key in schedule.by_key if key.job != move.key.job or key.step < move.key.step}


def _could_end_sooner(instance: Instance, schedule: Schedule) -> bool:
    for encoding in with_longer_horizons(instance):
        if schedule.makespan <= encoding.horizon:
            break
    return bool(
        Simulator(encoding).place(plan_like(encoding, schedule.tasks))["makespan"] < schedule.makespan - TOLERANCE
    )


def _moved_task(schedule: Schedule, task: Task, move: Move) -> Task:
    """The task in the allowed mode that differs least from its own, at its new time."""
    model = schedule.model

    def names(mode: Mode) -> tuple[str, str | None, int]:
        return model.stations[mode.station].name, model.worker_name(mode.worker), mode.speed

    def distance(mode: Mode) -> tuple[bool, bool, int, float]:
        station, worker, speed = names(mode)
        return station != task.station, worker != task.worker, abs(speed - task.speed), mode.time

    asked = move.station, move.worker, move.speed
    modes = [
        m for m in model.operation(task.key).modes if all(a in (None, b) for a, b in zip(asked, names(m), strict=True))
    ]
    if not modes:
        wishes = (f"{word} {value}" for word, value in zip(("on", "by", "at speed"), asked, strict=True) if value)
        raise SolveError(f"The shop's rules do not let {task.key} run {' '.join(wishes)}.")
    station, worker, speed = names(min(modes, key=distance))
    segments = task.segments
    if move.start is not None:
        segments = (Segment(State.PROCESSING, move.start, move.start),)
    return task._replace(station=station, worker=worker, speed=speed, segments=segments, hand_overs=())


def _refuse_if_pinned(pin: Pin | None, task: Task, moved: Task, move: Move) -> None:
    if pin and pin.start is not None and move.start is not None and abs(move.start - pin.start) > TOLERANCE:
        raise SolveError(f"The start of {task.key} is pinned. Unpin it first.")
    if pin and (moved.station, moved.worker, moved.speed) != (pin.station, pin.worker, pin.speed):
        raise SolveError(f"The station, worker and speed of {task.key} are pinned. Unpin it first.")


def _refuse_if_too_early(schedule: Schedule, move: Move, moved: Task) -> None:
    if move.start is None:
        return
    model, when = schedule.model, schedule.model.units.moment_text
    operation = model.operation_index[move.key]
    job = model.jobs[model.operations[operation].job]
    if move.start < schedule.replanned_from - TOLERANCE and schedule.replanned_from:
        raise SolveError(f"The plan is fixed up to {when(schedule.replanned_from)}, when it was re-planned.")
    if move.start < job.release - TOLERANCE and job.release:
        raise SolveError(f"Job {job.name} is not released until {when(job.release)}.")
    for index in model.stations[model.station_index[moved.station]].under_way if moved.worker else ():
        first = schedule.by_key[model.operations[index].key]
        if index != operation and move.start <= first.start:
            raise SolveError(f"That is before {first.key}, which is under way on {first.station} and comes first.")
    for previous in model.predecessors(operation):
        before = schedule.by_key[model.operations[previous].key]
        if move.start < before.start:
            raise SolveError(f"That is before {before.key}, which runs until {when(before.end)}. Move that step first.")
