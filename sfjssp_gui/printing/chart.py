"""What a Gantt chart holds, and where each thing lies. `gantt` paints it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Pin, Schedule, State, Task
from sfjssp_gui.schedule.timeline import Lane, Period, Rows, lanes
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.working_time import gaps

STATES = tuple(State)


class Row:
    """A lane with its periods' places on the axis, or a heading if `lane` is None."""

    def __init__(self, chart: Chart, name: str, lane: Lane | None = None) -> None:
        self._chart, self.name, self.lane = chart, name, lane
        self.periods: list[Period] = lane.periods if lane else []

    @cached_property
    def places(self) -> NDArray[np.float64]:
        return self._chart.axis.place(np.array([period[1:3] for period in self.periods], float).reshape(-1, 2))

    @cached_property
    def states(self) -> NDArray[np.intp]:
        return np.array([STATES.index(period.state) for period in self.periods], np.intp)

    @cached_property
    def closed(self) -> NDArray[np.float64]:
        """The places of non-working time."""
        spans, until = [], self._chart.horizon
        if self.lane and self.lane.working_time and not self.lane.working_time.always:
            spans = gaps(self.lane.working_time.windows(until), until)
        return self._chart.axis.place(np.array(spans, float).reshape(-1, 2))

    @cached_property
    def absences(self) -> NDArray[np.float64]:
        """The places of breakdowns and absences."""
        listed = self.lane.working_time.absences if self.lane and self.lane.working_time else ()
        spans = [(max(0.0, start), min(end, self._chart.horizon)) for start, end, _ in listed]
        return self._chart.axis.place(np.array([span for span in spans if span[0] < span[1]], float).reshape(-1, 2))

    @cached_property
    def pauses(self) -> list[tuple[Task, float, float]]:
        """Each task that pauses on this row, with the times at which its first period starts and its last ends."""
        spans: dict[Task, list[float]] = {}
        for _, start, end, task, *_ in self.periods:
            if task and len(task.segments) > 1:
                span = spans.setdefault(task, [start, end, 0.0])
                span[1:] = end, span[2] + end - start
        return [(task, start, end) for task, (start, end, busy) in spans.items() if end - start > busy + 1e-6]

    def holds(self, task: Task) -> bool:
        return self.lane is not None and self.name == name_on(self.lane.kind, task)


def name_on(kind: Rows, task: Task) -> str:
    return {Rows.STATIONS: task.station, Rows.WORKERS: task.worker, Rows.JOBS: task.job}[kind]


class Chart:
    def __init__(self, schedule: Schedule, kinds: Sequence[Rows], axis: TimeAxis) -> None:
        self.schedule, self.axis = schedule, axis
        self.late = late_jobs(schedule)
        self.job_numbers = {job.name: number for number, job in enumerate(schedule.model.jobs)}
        self.dues = {job.name: job.due for job in schedule.model.jobs if job.due is not None}
        self.horizon = 1.2 * schedule.makespan + 2 * schedule.model.units.day
        self.rows: list[Row] = []
        for kind in kinds:
            self.rows += [Row(self, kind.value)] * (len(kinds) > 1)
            self.rows += (Row(self, lane.name, lane) for lane in lanes(schedule, kind))


@dataclass
class Marks:
    """What a chart points out."""

    by_job: bool = False
    job: str | None = None
    selected: Collection[OperationKey] = ()
    pins: dict[OperationKey, Pin] = field(default_factory=dict)
    changes: dict[OperationKey, Change] = field(default_factory=dict)
    lit_rows: Collection[Row] = ()


@dataclass
class Frame:
    """The part of a chart that is in view: rows from `scroll` pixels down, and places from `first` to `last`."""

    area: QRectF
    rows: Sequence[Row]
    first: float
    last: float
    row_height: float
    name_width: float
    axis_height: float
    scroll: float = 0.0

    @cached_property
    def plot(self) -> QRectF:
        return self.area.adjusted(self.name_width, self.axis_height, 0, 0)

    @cached_property
    def scale(self) -> float:
        return max(1.0, self.plot.width()) / max(self.last - self.first, 1e-9)

    @cached_property
    def tops(self) -> NDArray[np.float64]:
        """One for each row, and the last row's bottom."""
        heights = [self.row_height if row.lane else min(self.row_height, 18) for row in self.rows]
        return self.plot.top() - self.scroll + np.cumsum([0.0, *heights])

    def x(self, place: float) -> float:
        return self.plot.left() + (place - self.first) * self.scale

    def place_at(self, x: float) -> float:
        return self.first + (x - self.plot.left()) / self.scale

    def visible(self) -> range:
        first, last = np.searchsorted(self.tops, (self.plot.top(), self.plot.bottom()), side="right").tolist()
        return range(max(0, first - 1), min(len(self.rows), last))

    def band(self, index: int) -> QRectF:
        return QRectF(self.plot.left(), self.tops[index], self.plot.width(), self.tops[index + 1] - self.tops[index])

    def bar(self, index: int, start: float, end: float) -> QRectF:
        """Between two places, on a row."""
        margin = max(2.0, 0.13 * self.row_height)
        left, right = max(self.x(start), self.plot.left() - 20), min(self.x(end), self.plot.right() + 20)
        return QRectF(left, self.tops[index] + margin, max(1.0, right - left), self.row_height - 2 * margin)

    def stretches(self, index: int, places: NDArray[np.float64]) -> Iterator[QRectF]:
        """Of a row's whole height, for those pairs of places that are in view."""
        band = self.band(index)
        for start, end in places[(places[:, 1] > self.first) & (places[:, 0] < self.last)].tolist():
            left, right = max(self.x(start), band.left()), min(self.x(end), band.right())
            yield QRectF(left, band.top(), right - left, band.height())

    def row_at(self, y: float) -> int | None:
        index = int(np.searchsorted(self.tops, y, side="right")) - 1
        return index if y >= self.plot.top() and 0 <= index < len(self.rows) and self.rows[index].lane else None

    def period_at(self, point: QPointF) -> Period | None:
        """Work wins over idle and off time, and may be missed by two pixels."""
        index = self.row_at(point.y())
        if index is None or point.x() < self.plot.left():
            return None
        row, place = self.rows[index], self.place_at(point.x())
        distance = np.maximum(row.places[:, 0] - place, place - row.places[:, 1]) * self.scale
        near = sorted(np.flatnonzero(distance <= 2).tolist(), key=lambda i: (row.periods[i].task is None, distance[i]))
        return row.periods[near[0]] if near else None
