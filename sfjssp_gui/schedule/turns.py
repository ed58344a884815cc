"""Who attends an operation when."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from sfjssp_gui.schedule.schedule import Segment, State, Task
from sfjssp_gui.shop.model import Model


class Turn(NamedTuple):
    """One worker's time with an operation, up to its end or a hand-over. It may pause.

    `hands_over_to` goes on at `next_start`, which can be long after this turn's end.
    """

    worker: str
    segments: tuple[Segment, ...]
    takes_over_from: str | None = None
    hands_over_to: str | None = None
    next_start: float | None = None

    @property
    def start(self) -> float:
        return self.segments[0].start

    @property
    def end(self) -> float:
        return self.segments[-1].end


def turns(model: Model, task: Task) -> tuple[Turn, ...]:
    """Empty for work that needs nobody. The task may come from an earlier state of the shop."""
    station = model.station_index.get(task.station)
    runs_alone = station is not None and model.stations[station].unattended
    attended = (
        (worker, segment)
        for worker, segment in zip(task.segment_workers, task.segments, strict=True)
        if worker is not None and not (runs_alone and segment.state == State.PROCESSING)
    )
    found: list[Turn] = []
    for worker, own in groupby(attended, key=lambda pair: pair[0]):
        turn = Turn(worker, tuple(segment for _, segment in own), found[-1].worker if found else None)
        if found:
            found[-1] = found[-1]._replace(hands_over_to=worker, next_start=turn.start)
        found.append(turn)
    return tuple(found)
