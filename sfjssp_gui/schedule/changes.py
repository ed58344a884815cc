"""What differs between an earlier plan and a later one."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from sfjssp_gui.schedule.schedule import Segment, State, Task
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.units import Units

_SAME_TIME = 1e-4


class Change(NamedTuple):
    """`before` is None for a new operation, and `after` for a removed one."""

    key: OperationKey
    before: Task | None
    after: Task | None

    def describe(self, units: Units) -> str:
        before, after = self.before, self.after
        if before is None or after is None:
            return "new" if before is None else "removed"
        pairs = (before.station, after.station), (_people(before), _people(after))
        parts = [f"{old} → {new}" for old, new in pairs if old != new]
        if before.speed != after.speed:
            parts.append(f"speed {before.speed} → {after.speed}")
        for verb, shift in (("starts", after.start - before.start), ("ends", after.end - before.end)):
            if abs(shift) > _SAME_TIME:
                parts.append(f"{verb} {units.duration_text(abs(shift))} {'later' if shift > 0 else 'sooner'}")
                break
        if not parts and (before.hand_overs or after.hand_overs):
            return "handed over at another time"
        return ", ".join(parts) or "another start-up or set-up"


def changes_between(earlier: Iterable[Task], later: Iterable[Task]) -> list[Change]:
    before = {task.key: task for task in earlier}
    changes = [Change(task.key, old, task) for task in later if not _is_same(old := before.pop(task.key, None), task)]
    return changes + [Change(key, task, None) for key, task in before.items()]


def _is_same(old: Task | None, new: Task) -> bool:
    if old is None or old[:5] != new[:5]:
        return False
    was, now = _lasting(old), _lasting(new)
    return len(was) == len(now) and all(
        (a.state, a_worker) == (b.state, b_worker) and abs(a.start - b.start) + abs(a.end - b.end) <= _SAME_TIME
        for (a, a_worker), (b, b_worker) in zip(was, now, strict=True)
    )


def _lasting(task: Task) -> list[tuple[Segment, str | None]]:
    """A start-up that takes no time moves nothing."""
    pairs = zip(task.segments, task.segment_workers, strict=True)
    return [(s, worker) for s, worker in pairs if s.state != State.STARTUP or s.end > s.start]


def _people(task: Task) -> str:
    return " then ".join(worker or "outside" for worker, _ in groupby(task.segment_workers))
