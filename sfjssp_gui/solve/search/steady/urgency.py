"""What it costs to keep each operation of a re-plan waiting."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sfjssp_gui.schedule.schedule import Task
from sfjssp_gui.solve.search.encoding.encoding import Encoding

# The share of its time that a new job is expected to need, and of its slack that a planned one may wait for gaps.
_NEW_JOBS_NEED, _PLANNED_ALLOWANCE = 0.8, 0.3
# Even a job without priority must not wait for ever.
_LEAST_WEIGHT = 0.1


class Urgency:
    """`followers` has the operations that wait for each, in the order of placing. `tasks` are their earlier ones."""

    def __init__(self, encoding: Encoding, followers: Mapping[int, Sequence[int]], tasks: Mapping[int, Task]) -> None:
        self._problem, self._least_time, self._tasks = encoding.problem, encoding.least_time, tasks
        self._plan_end = float(encoding.problem.earlier["end"].max())
        self.latest_start: dict[int, float] = {}
        self.weight: dict[int, float] = {}
        priorities = encoding.problem.jobs["priority"] / (encoding.problem.jobs["priority"].mean() or 1.0)
        for operation, later in reversed(list(followers.items())):
            in_time = (self.latest_start[each] - self._lead(operation, each) for each in later)
            self.latest_start[operation] = min([self._own_latest_start(operation), *in_time])
            priority = priorities[encoding.problem.operations["job"][operation]]
            self.weight[operation] = max([priority, _LEAST_WEIGHT, *(self.weight[each] for each in later)])

    def harm(self, operation: int, start: float) -> float:
        return self.weight[operation] * max(0.0, start - self.latest_start[operation])

    def _lead(self, operation: int, follower: int) -> float:
        """The plan's own allows for nights, queues and work outside."""
        if operation in self._tasks and follower in self._tasks:
            return self._tasks[follower].start - self._tasks[operation].start
        return float(self._least_time[operation])

    def _own_latest_start(self, operation: int) -> float:
        """A new job's time is shared among its steps by their work."""
        operations, task = self._problem.operations, self._tasks.get(operation)
        release, due, _, first, last = self._problem.jobs[operations["job"][operation]].tolist()
        due, work_left = min(due, self._plan_end), operations["work_left"][operation]
        if task and last in self._tasks:
            slack = float(due - self._tasks[last].end - operations["wait"][last])
            return task.start + _PLANNED_ALLOWANCE * max(0.0, slack)
        share_left = work_left / (operations["work_left"][first] or 1.0)
        return float(due - max(work_left, _NEW_JOBS_NEED * share_left * (due - release)))
