"""The times at which somebody is with an operation, between which they are free for other work."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from sfjssp_gui.schedule.calendars import Calendars, length, within
from sfjssp_gui.schedule.checker.floor import TOLERANCE
from sfjssp_gui.schedule.schedule import Segment, Task
from sfjssp_gui.schedule.turns import Turn, turns
from sfjssp_gui.shop.model import Model


class Visit(NamedTuple):
    """A turn, or a part of one. It pauses only while its worker can do nothing else."""

    turn: Turn
    segments: tuple[Segment, ...]


def visits(model: Model, calendars: Calendars, task: Task) -> list[Visit]:
    """With hand-over, a worker may leave an operation at a break and come back to it after other work.

    The task may come from an earlier state of the shop.
    """
    found = []
    for turn in turns(model, task):
        worker, segments = model.worker_index.get(turn.worker), turn.segments
        if not model.hand_over or worker is None:
            found.append(Visit(turn, segments))
            continue
        returns = [
            position
            for position, (before, after) in enumerate(pairwise(segments), 1)
            if length(within(calendars.workers[worker], before.end, after.start)) > TOLERANCE
        ]
        found += [Visit(turn, segments[first:last]) for first, last in pairwise([0, *returns, len(segments)])]
    return found
