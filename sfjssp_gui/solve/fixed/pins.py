"""Takes the planner's pins into a solve, and names those that conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from sfjssp_gui.schedule.checker import TOLERANCE, keeps_pin
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop.model import Mode, Model
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Fix, Instance, mode_of


def live_pins(instance: Instance, pins: Iterable[Pin]) -> tuple[Pin, ...]:
    """Pins of begun and of removed operations have nothing left to hold."""
    begun = {task.key for task in instance.past.values() if task.begin < instance.now - TOLERANCE}
    return tuple({p.key: p for p in pins if p.key in instance.model.operation_index and p.key not in begun}.values())


def with_pins(instance: Instance, pins: Iterable[Pin]) -> Instance:
    """Raises SolveError for conflicts."""
    model, fixes, conflicts = instance.model, {}, []
    for pin in live_pins(instance, pins):
        if (mode := mode_of(model, pin)) is None:
            conflicts.append(
                f"The pin on {pin.key} holds it to {pin.station}, {pin.worker or 'nobody'} and speed {pin.speed}, "
                "which the shop does not allow."
            )
        elif (operation := model.operation_index[pin.key]) not in instance.past:
            fixes[operation] = Fix(mode, pin.start)
        elif not keeps_pin(instance.past[operation], pin):
            conflicts.append(f"The pin on {pin.key} would move it, but a set-up that has begun waits for it.")
    pinned = instance.with_fixes(fixes)
    starts = {operation: fix.start for operation, fix in fixes.items() if fix.start is not None}
    if conflicts := conflicts or [*_too_early(pinned, starts), *_clashes(pinned, starts)]:
        raise SolveError("\n".join([*conflicts, "Remove or change these pins."]))
    return pinned


def _too_early(instance: Instance, starts: dict[int, float]) -> Iterator[str]:
    """Only what no schedule could resolve. The search reports any conflict that other rules bring."""
    model, when = instance.model, instance.model.units.moment_text
    for job in {model.jobs[model.operations[operation].job]: None for operation in starts}:
        ready, cause = max(job.release, instance.now), "it cannot be ready"
        for operation in job.operations:
            key = model.operations[operation].key
            if operation in starts:
                if starts[operation] < ready - TOLERANCE:
                    yield f"The pin on {key} starts it at {when(starts[operation])}, but {cause} before {when(ready)}."
                ready, cause = starts[operation], f"the pin on {key} keeps it from being ready"
            if not model.operations[operation].transfer:
                done = instance.past.get(operation)
                ready = max(ready, done.end) if done else ready + min(mode.time for mode in instance.modes(operation))


def _clashes(instance: Instance, starts: dict[int, float]) -> Iterator[str]:
    model, when = instance.model, instance.model.units.moment_text
    held: dict[str, list[tuple[float, float, int]]] = defaultdict(list)
    for operation, start in starts.items():
        mode = instance.fixes[operation].mode
        for name, is_available in _needed(model, mode, start):
            if not (model.shares_workers or model.stations[mode.station].outside):
                held[name].append((start, start + mode.time, operation))
            if not is_available:
                yield (
                    f"The pin on {model.operations[operation].key} starts it at {when(start)}, outside the "
                    f"working time of {name}."
                )
    for name, spans in held.items():
        for (_, end, first), (start, _, second) in pairwise(sorted(spans)):
            if start < end - TOLERANCE:
                keys = f"{model.operations[first].key} and {model.operations[second].key}"
                yield f"The pins on {keys} both need {name} at {when(start)}."


def _needed(model: Model, mode: Mode, start: float) -> Iterator[tuple[str, bool]]:
    station = model.stations[mode.station]
    for resource in (station,) if station.unattended else (station, model.workers[mode.worker]):
        windows = resource.working_time.windows(start + 1)
        is_available = any(opens - TOLERANCE <= start < closes for opens, closes in windows) or not mode.time
        yield f"{'station' if resource is station else 'worker'} {resource.name}", is_available
