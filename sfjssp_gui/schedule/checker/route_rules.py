"""The rules for what must be at hand before processing starts."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate

from sfjssp_gui.schedule.checker.floor import PROCESSING, TOLERANCE, Fault, Floor, Work
from sfjssp_gui.shop.model import Model

# Of an operation's pieces. A lot that is this close to done at a pause counts as done.
_ROUNDING_SHARE = 1e-7


def jobs_are_released(floor: Floor) -> Iterator[Fault]:
    for work in floor.works:
        if work.start < floor.model.jobs[work.operation.job].release - TOLERANCE:
            yield Fault(work.task, "starts before its job is released")
        elif work.start < work.operation.parts_ready - TOLERANCE:
            yield Fault(work.task, "starts before its parts arrive from a finished step")


def steps_follow_their_route(floor: Floor) -> Iterator[Fault]:
    model = floor.model
    for work in floor.works:
        if (previous := model.job_predecessor(work.index)) is None:
            continue
        if (before := floor.by_operation.get(previous)) is None:
            yield Fault(work.task, f"comes after {model.operations[previous].key}, which is not planned")
        elif moves_in_lots(before, work):
            if (lot := _lot_begun_too_soon(model, before, work)) is not None:
                yield Fault(work.task, f"begins lot {lot + 1} before it arrives from {before.task.key}")
        elif work.start < before.end + delay(model, before, work) - TOLERANCE:
            yield Fault(work.task, f"starts before its parts arrive from {before.task.key}")


def assemblies_have_their_parts(floor: Floor) -> Iterator[Fault]:
    for work in floor.works:
        for needed in work.operation.needs:
            if (part := floor.by_operation.get(needed)) is None:
                yield Fault(work.task, f"needs {floor.model.operations[needed].key}, which is not planned")
            elif work.start < part.end + delay(floor.model, part, work) - TOLERANCE:
                yield Fault(work.task, f"starts before the parts that it needs arrive from {part.task.key}")


def delay(model: Model, before: Work, after: Work) -> float:
    """The Wait, and the Part time on top of it."""
    trip = model.trips.get((before.mode.station, after.mode.station))
    return before.operation.wait + (trip.part_time if trip else 0.0)


def moves_in_lots(before: Work, after: Work) -> bool:
    return bool(before.operation.transfer) and all(
        work.operation.batch == 1 and not work.station.outside for work in (before, after)
    )


class Output:
    """When an operation reaches each count of its job's pieces."""

    def __init__(self, work: Work, quantity: float) -> None:
        self._stints = [stint for stint in work.stints if stint.state == PROCESSING]
        left = quantity - work.operation.pieces_done
        made = (left * ((s.end - s.start) / s.whole if s.whole else 1) for s in self._stints)
        # At the start of each stint, and at the end of the last.
        self.counts = list(accumulate(made, initial=work.operation.pieces_done))
        self._rounding = left * _ROUNDING_SHARE

    def finishes(self, count: float) -> float:
        return self._time(count, bisect_left(self.counts, count - self._rounding) - 1)

    def goes_beyond(self, count: float) -> float:
        return self._time(count, bisect_right(self.counts, count + self._rounding) - 1)

    def _time(self, count: float, position: int) -> float:
        position = min(max(position, 0), len(self._stints) - 1)
        stint, first, last = self._stints[position], self.counts[position], self.counts[position + 1]
        share = min(max((count - first) / (last - first), 0), 1) if last > first else 0
        return stint.start + share * (stint.end - stint.start)


def _lot_begun_too_soon(model: Model, before: Work, after: Work) -> int | None:
    quantity, size = model.jobs[after.operation.job].quantity, before.operation.transfer or math.inf
    made, used, on_the_way = Output(before, quantity), Output(after, quantity), delay(model, before, after)
    # Both rates are even within a stint, so the tightest lot lies beside the start or end of one.
    near = {math.floor(count / size) + side for count in (*made.counts, *used.counts) for side in (-2, -1, 0, 1)}
    for lot in sorted(near):
        first, last = max(lot * size, after.operation.pieces_done), min((lot + 1) * size, quantity)
        is_to_come = first < last and last > before.operation.pieces_done
        if is_to_come and used.goes_beyond(first) < made.finishes(last) + on_the_way - TOLERANCE:
            return lot
    return None
