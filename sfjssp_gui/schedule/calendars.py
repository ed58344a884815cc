"""Quick answers about working time, up to the end of a schedule."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from operator import itemgetter

from sfjssp_gui.shop.model import NOBODY, Model, Operator
from sfjssp_gui.shop.working_time import Span, WorkingTime, intersect, merge

_START, _END = itemgetter(0), itemgetter(1)


def within(spans: Sequence[Span], start: float, end: float) -> list[Span]:
    """The parts of merged spans that lie between two times."""
    if start >= end:
        return []
    near = list(spans[bisect_right(spans, start, key=_END) : bisect_left(spans, end, key=_START)])
    if near:
        near[0] = max(near[0][0], start), near[0][1]
        near[-1] = near[-1][0], min(near[-1][1], end)
    return near


def without(spans: Sequence[Span], others: Sequence[Span]) -> list[Span]:
    """What is left of merged spans once other merged spans are taken out."""
    left, count = [], len(others)
    position = bisect_right(others, spans[0][0], key=_END) if spans else 0
    for start, end in spans:
        reached = start
        while position < count and (other := others[position])[0] < end:
            if other[0] > reached:
                left.append((reached, other[0]))
            if other[1] > reached:
                reached = other[1]
            if reached > end:
                break
            position += 1
        if reached < end:
            left.append((reached, end))
    return left


def length(spans: Sequence[Span]) -> float:
    return sum(end - start for start, end in spans)


@lru_cache(maxsize=512)
def _windows(working_time: WorkingTime, until: float) -> Sequence[Span]:
    return working_time.windows(until)


class Calendars:
    """`stations` and `workers` hold the windows of each, to some time after `until`."""

    def __init__(self, model: Model, until: float) -> None:
        # Rounded up, so that the schedules of a front share their windows.
        horizon = 2.0 ** math.ceil(math.log2(until + 1))
        self.stations = [_windows(station.working_time, horizon) for station in model.stations]
        self.workers = [_windows(worker.working_time, horizon) for worker in model.workers]
        self._unions: dict[tuple[Operator, ...], list[Span]] = {}

    def shared(self, station: int, worker: int, start: float, end: float) -> list[Span]:
        """When both are available between two times. The worker may be NOBODY."""
        own = within(self.stations[station], start, end)
        return own if worker == NOBODY else intersect(own, within(self.workers[worker], start, end))

    def any_of(self, crew: tuple[Operator, ...]) -> list[Span]:
        """When at least one of them is available."""
        if (union := self._unions.get(crew)) is None:
            # People on the same shifts share one list.
            distinct = {id(self.workers[worker]): self.workers[worker] for worker, _, _ in crew}
            union = self._unions[crew] = merge(chain.from_iterable(distinct.values()))
        return union

    def available_until(self, station: int, worker: int, time: float) -> float:
        """When the first of the two stops being available; `time` itself if one is not."""
        closes = _closing(self.stations[station], time)
        return closes if worker == NOBODY else min(closes, _closing(self.workers[worker], time))


def _closing(windows: Sequence[Span], time: float) -> float:
    position = bisect_right(windows, time, key=_START)
    return max(time, windows[position - 1][1]) if position else time
