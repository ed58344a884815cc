"""Resources pooled into one machine, on which work may be interrupted at will. Its optimum bounds the time goals."""

from __future__ import annotations

import heapq
import math

import numpy as np

from sfjssp_gui.solve.bounds.arrays import Floats, Indices
from sfjssp_gui.solve.bounds.calendars import Supply
from sfjssp_gui.solve.bounds.chains import Chains

# With more priorities than this, some are rounded down.
_MOST_PRIORITIES = 4


class Bottleneck:
    """`work` and `head` are by operation: what it takes of `supply`, and when that can begin. Some have work."""

    def __init__(self, supply: Supply, work: Floats, head: Floats, chains: Chains) -> None:
        self._supply, self._work, self._head, self._chains = supply, work, head, chains
        by_job = chains.by_job
        self._job_work = by_job.total(work)
        self._job_head, self._job_tail = (by_job.least(np.where(work > 0, x, np.inf)) for x in (head, chains.tail))

    def end(self) -> float:
        """What cannot begin before some time has to be done after it, and then the shortest tail follows."""
        latest_first = np.flatnonzero(self._work)[np.argsort(-self._head[self._work > 0])]
        needed = self._supply.done_by(0, self._head[latest_first]) + np.cumsum(self._work[latest_first])
        return float(np.max(self._supply.time_of(0, needed) + np.minimum.accumulate(self._chains.tail[latest_first])))

    def lead_time(self) -> float:
        jobs, ends = np.flatnonzero(self._job_work), self._chains.job_end.copy()
        # Which job gets which end makes no difference to their sum.
        ends[jobs] = self._ends_in_turn(jobs) + self._job_tail[jobs]
        return self._chains.orders.lead_time(ends)

    def lateness(self) -> float:
        """The first to end at best meets the first due time, and so on (Chu's bound). Priorities add up in layers."""
        orders, alone = self._chains.orders, self._chains.job_end
        priority = np.where(self._job_work > 0, orders.priority, 0.0)
        levels = np.unique(priority[priority > 0])
        levels = levels[:: max(1, math.ceil(len(levels) / _MOST_PRIORITIES))]
        lateness, due = orders.lateness(alone), np.maximum(orders.due, alone) - self._job_tail
        for level, layer in zip(levels, np.diff(levels, prepend=0.0), strict=True):
            jobs = np.flatnonzero(priority >= level)
            lateness += layer * np.maximum(0.0, self._ends_in_turn(jobs) - np.sort(due[jobs])).sum()
        return float(lateness)

    def _ends_in_turn(self, jobs: Indices) -> Floats:
        """How soon one, two, three... of the jobs can be only their tails from their ends."""
        ends = _shortest_remaining_first(self._supply.done_by(0, self._job_head[jobs]), self._job_work[jobs])
        return np.maximum(self._supply.time_of(0, ends), np.sort(self._chains.job_end[jobs] - self._job_tail[jobs]))


def _shortest_remaining_first(heads: Floats, work: Floats) -> Floats:
    """The ends, in order. No other rule has more jobs done at any time."""
    now, waiting, ends = 0.0, list[float](), []
    for head, amount in [*sorted(zip(heads.tolist(), work.tolist(), strict=True)), (math.inf, 0.0)]:
        while waiting and now + waiting[0] <= head:
            ends.append(now := now + heapq.heappop(waiting))
        if waiting:
            waiting[0] -= head - now
        now = head
        heapq.heappush(waiting, amount)
    return np.array(ends)
