"""What a Gantt chart holds, and where each thing lies. `gantt` paints it."""

from __future__ import annotations

import copy
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.rows import Places, Row
from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.name_order import in_name_order, short_names
from sfjssp_gui.schedule.schedule import Pin, Schedule, Task
from sfjssp_gui.schedule.timeline import Period, Rows, Wait, lanes
from sfjssp_gui.shop.model import OperationKey

# A row grows to give each track room for a label, up to this many; beyond that, tracks get thinner.
_MOST_FULL_TRACKS, _TRACK_HEIGHT, _HEADING_HEIGHT = 30, 16.0, 18.0
_NEAR_PIXELS = 2


class Chart:
    def __init__(self, schedule: Schedule, kinds: Sequence[Rows], axis: TimeAxis) -> None:
        model, self.schedule, self.axis = schedule.model, schedule, axis
        self.late, self.replanned_from = late_jobs(schedule), schedule.replanned_from
        self.job_numbers = {job.name: number for number, job in enumerate(model.jobs)}
        self.dues = {job.name: job.due for job in model.jobs if job.due is not None}
        self.short_names = short_names(list(self.job_numbers))
        span = 0.0, 1.2 * schedule.makespan + 2 * model.units.day
        self.rows: list[Row] = []
        for kind in kinds:
            own = in_name_order(lanes(schedule, kind), attrgetter("name"))
            self.rows += [Row(model, axis, span, kind.value)] * (len(kinds) > 1 and bool(own))
            self.rows += (Row(model, axis, span, lane.name, lane) for lane in own)
        self._jobs_on: dict[Row, NDArray[np.intp]] = {}

    def excerpt(self, rows: Sequence[Row], start: float, end: float) -> Chart:
        """Some of its rows for a time, with the signs of only the jobs that are on them."""
        part = copy.copy(self)
        part.rows, part._jobs_on = [row.between(start, end) for row in rows], {}
        jobs = {period.task.job for row in part.rows for period in row.periods if period.task}
        part.late = {job: self.late[job] for job in jobs if job in self.late}
        part.dues = {job: self.dues[job] for job in sorted(jobs) if job in self.dues and start <= self.dues[job] <= end}
        part.replanned_from = self.replanned_from * (start < self.replanned_from < end)
        return part

    def jobs_on(self, row: Row) -> NDArray[np.intp]:
        """The job's number for each period, or -1."""
        if row not in self._jobs_on:
            numbers = [self.job_numbers[period.task.job] if period.task else -1 for period in row.periods]
            self._jobs_on[row] = np.array(numbers, np.intp)
        return self._jobs_on[row]

    def links(self, keys: Collection[OperationKey]) -> list[tuple[Task, Task]]:
        """Each part with the assembly that needs it, where either is among the keys."""
        return list(dict.fromkeys(link for key in keys for link in self._links.get(key, ())))

    @cached_property
    def _links(self) -> dict[OperationKey, list[tuple[Task, Task]]]:
        operations, by_key, found = self.schedule.model.operations, self.schedule.by_key, defaultdict(list)
        for assembly in operations:
            for part in (operations[needed] for needed in assembly.needs):
                for key in (part.key, assembly.key):
                    found[key].append((by_key[part.key], by_key[assembly.key]))
        return found


@dataclass
class Marks:
    """What a chart points out."""

    by_job: bool = False
    job: str | None = None
    selected: Collection[OperationKey] = ()
    pins: dict[OperationKey, Pin] = field(default_factory=dict)
    changes: dict[OperationKey, Change] = field(default_factory=dict)
    lit_rows: Collection[Row] = ()


def row_heights(rows: Sequence[Row], usual: float) -> list[float]:
    return [
        max(usual, min(row.tracks, _MOST_FULL_TRACKS) * _TRACK_HEIGHT + 4) if row.lane else min(usual, _HEADING_HEIGHT)
        for row in rows
    ]


def fitting_row_height(rows: Sequence[Row], room: float, lowest: float, highest: float) -> float:
    """The greatest at which all the rows fit in the room, if any does."""
    height = min(highest, room // max(1, sum(row.lane is not None for row in rows)))
    while height > lowest and sum(row_heights(rows, height)) > room:
        height -= 1
    return max(lowest, height)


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
        return self.plot.top() - self.scroll + np.cumsum([0.0, *row_heights(self.rows, self.row_height)])

    def x(self, place: float) -> float:
        return self.plot.left() + (place - self.first) * self.scale

    def place_at(self, x: float) -> float:
        return self.first + (x - self.plot.left()) / self.scale

    def edges(self, places: Places) -> NDArray[np.float64]:
        """The x of many places. What is far out of view is brought to just outside it."""
        left, right = self.plot.left(), self.plot.right()
        return np.clip(left + (places - self.first) * self.scale, left - 20, right + 20)

    def visible(self) -> range:
        first, last = np.searchsorted(self.tops, (self.plot.top(), self.plot.bottom()), side="right").tolist()
        return range(max(0, first - 1), min(len(self.rows), last))

    def band(self, index: int) -> QRectF:
        return QRectF(self.plot.left(), self.tops[index], self.plot.width(), self.tops[index + 1] - self.tops[index])

    def stack(self, index: int) -> tuple[float, float, float]:
        """Of a row's bars: the top of those on its first track, the step to the next track, and their height."""
        top, bottom, tracks = float(self.tops[index]), float(self.tops[index + 1]), self.rows[index].tracks
        if tracks == 1:
            margin = max(2.0, 0.13 * self.row_height)
            return top + margin, bottom - top, bottom - top - 2 * margin
        step = (bottom - top - 4) / tracks
        gap = min(3.0, step / 4)
        return top + 2 + gap / 2, step, step - gap

    def bar(self, index: int, start: float, end: float, track: int = 0) -> QRectF:
        """Between two places, on a row."""
        top, step, height = self.stack(index)
        left, right = max(self.x(start), self.plot.left() - 20), min(self.x(end), self.plot.right() + 20)
        return QRectF(left, top + track * step, max(1.0, right - left), height)

    def stretches(self, index: int, places: Places) -> Iterator[QRectF]:
        """Of a row's whole height, for those pairs of places that are in view."""
        band, shown = self.band(index), places[(places[:, 1] > self.first) & (places[:, 0] < self.last)]
        top, height = band.top(), band.height()
        for left, right in np.clip(self.edges(shown), band.left(), band.right()).tolist():
            yield QRectF(left, top, right - left, height)

    def row_at(self, y: float) -> int | None:
        index = int(np.searchsorted(self.tops, y, side="right")) - 1
        return index if y >= self.plot.top() and 0 <= index < len(self.rows) and self.rows[index].lane else None

    def _track_at(self, point: QPointF) -> tuple[Row, int] | None:
        index = self.row_at(point.y())
        if index is None or point.x() < self.plot.left():
            return None
        row, (top, step, height) = self.rows[index], self.stack(index)
        return row, min(max(0, round((point.y() - top - height / 2) / step)), row.tracks - 1)

    def period_at(self, point: QPointF) -> Period | None:
        """Work wins over idle and off time, and may be missed by two pixels."""
        if (found := self._track_at(point)) is None:
            return None
        (row, track), place = found, self.place_at(point.x())
        distance = np.maximum(row.places[:, 0] - place, place - row.places[:, 1]) * self.scale
        near = np.flatnonzero((distance <= _NEAR_PIXELS) & (row.period_tracks == track)).tolist()
        return row.periods[min(near, key=lambda i: (row.periods[i].task is None, distance[i]))] if near else None

    def waits_at(self, point: QPointF) -> list[Wait]:
        """They hold nothing, so there may be several, and work as well."""
        if (found := self._track_at(point)) is None:
            return []
        (row, track), place = found, self.place_at(point.x())
        placed = zip(row.waits, row.wait_places.tolist(), strict=True)
        return [wait for wait, (first, last) in placed if wait.track == track and first <= place <= last]
