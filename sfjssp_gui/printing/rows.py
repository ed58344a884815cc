"""One row of a Gantt chart: a lane, with what is drawn on it worked out once."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.schedule.absences import absence_label
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.instructions import telling_periods
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.schedule.timeline import Lane, Period, Rows, Wait, names_on
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.working_time import Span, gaps

STATES = tuple(State)
Places = NDArray[np.float64]


class Run(NamedTuple):
    """A task's unbroken stay on a track, between two places. It may pause."""

    task: Task
    track: int
    first: float
    last: float
    pauses: bool


class Row:
    """A heading if `lane` is None. `span` is the time for which it is drawn."""

    def __init__(self, model: Model, axis: TimeAxis, span: Span, name: str, lane: Lane | None = None) -> None:
        self._model, self._axis, self._span, self.name, self.lane = model, axis, span, name, lane
        self.kind = lane.kind if lane else None
        self.tracks = lane.tracks if lane else 1
        self.has_label_track = False
        self.waits: Sequence[Wait] = lane.waits if lane else ()
        self.periods = telling_periods(model, lane) if lane else []

    def add_label_track(self) -> None:
        """Below the others, for the names of bars that are too narrow to bear them."""
        self.tracks, self.has_label_track = self.tracks + 1, True

    def holds(self, task: Task) -> bool:
        return self.kind is not None and self.name in names_on(self.kind, self._model, task)

    def between(self, start: float, end: float) -> Row:
        """The part that touches a time, without the tracks that are empty then."""
        if self.lane is None:
            return self
        near = np.flatnonzero((self.times[:, 1] > start + TOLERANCE) & (self.times[:, 0] < end - TOLERANCE))
        periods = [self.periods[position] for position in near.tolist()]
        waits = [wait for wait in self.waits if wait.end > start and wait.start < end]
        used = sorted({period.track for period in periods} | {wait.track for wait in waits})
        lane = self.lane._replace(
            periods=[period._replace(track=used.index(period.track)) for period in periods],
            waits=[wait._replace(track=used.index(wait.track)) for wait in waits],
            tracks=max(1, len(used)),
        )
        return Row(self._model, self._axis, (start, end), self.name, lane)

    def _placed(self, spans: Iterable[Sequence[float]]) -> Places:
        return self._axis.place(np.array(list(spans), float).reshape(-1, 2))

    @cached_property
    def times(self) -> NDArray[np.float64]:
        return np.array([period[1:3] for period in self.periods], float).reshape(-1, 2)

    @cached_property
    def places(self) -> Places:
        return self._axis.place(self.times)

    @cached_property
    def wait_places(self) -> Places:
        return self._placed(wait[:2] for wait in self.waits)

    @cached_property
    def states(self) -> NDArray[np.intp]:
        return np.array([STATES.index(period.state) for period in self.periods], np.intp)

    @cached_property
    def period_tracks(self) -> NDArray[np.intp]:
        return np.array([period.track for period in self.periods], np.intp)

    @cached_property
    def outside(self) -> NDArray[np.bool_]:
        return np.array([period.outside for period in self.periods], bool)

    @cached_property
    def used_states(self) -> set[State]:
        return {period.state for period in self.periods if period.end > period.start and not period.outside}

    @cached_property
    def closed(self) -> Places:
        """Non-working time."""
        (start, end), working_time = self._span, self.lane.who.working_time if self.lane and self.lane.who else None
        spans = gaps(working_time.windows(end), end) if working_time and not working_time.always else []
        return self._placed(span for span in spans if span[1] > start + TOLERANCE)

    @cached_property
    def absences(self) -> list[tuple[float, float, str]]:
        """Two places and a text for each."""
        if self.lane is None or self.lane.who is None:
            return []
        (start, end), place = self._span, self._axis.place
        return [
            (
                float(place(max(start, absence.start))),
                float(place(min(end, absence.end))),
                absence_label(self._model, self.lane.who, absence),
            )
            for absence in self.lane.who.working_time.absences
            if absence.end > start and absence.start < end
        ]

    @cached_property
    def _numbered_runs(self) -> tuple[list[Run], list[int]]:
        runs, numbers = list[Run](), list[int]()
        latest: dict[int, tuple[Period, int]] = {}
        for period, (first, last) in zip(self.periods, self.places.tolist(), strict=True):
            if period.task is None:
                numbers.append(-1)
                continue
            before, number = latest.get(period.track, (None, -1))
            if before and before.task is period.task and self._stays(before, period):
                pauses = runs[number].pauses or period.start > before.end + TOLERANCE
                runs[number] = runs[number]._replace(last=last, pauses=pauses)
            else:
                number = len(runs)
                runs.append(Run(period.task, period.track, first, last, False))
            numbers.append(number)
            # What takes no time does not interrupt the work around it.
            if period.end > period.start or not before or period.task.end > period.end:
                latest[period.track] = period, number
        return runs, numbers

    @property
    def run_list(self) -> list[Run]:
        """In order of start."""
        return self._numbered_runs[0]

    @cached_property
    def run_numbers(self) -> NDArray[np.intp]:
        """For each period, the position of its run, or -1."""
        return np.array(self._numbered_runs[1], np.intp)

    @cached_property
    def run_places(self) -> Places:
        """For each run: its first place, its last, and the place up to which its track is then free."""
        taken_from: dict[int, float] = {}
        found = []
        for run in reversed(self.run_list):
            absent = (first for first, last, _ in self.absences if last > run.last)
            found.append((run.first, run.last, min([taken_from.get(run.track, math.inf), *absent])))
            taken_from[run.track] = run.first
        return np.array(found[::-1], float).reshape(-1, 3)

    @cached_property
    def runs(self) -> dict[OperationKey, list[Run]]:
        found: dict[OperationKey, list[Run]] = {}
        for run in self.run_list:
            found.setdefault(run.task.key, []).append(run)
        return found

    def _stays(self, before: Period, after: Period) -> bool:
        """A worker does not stay with an operation that goes on without them."""
        segments = after.task.segments if after.task and self.kind == Rows.WORKERS and after.start > before.end else ()
        return not any(before.end <= segment.start < after.start for segment in segments)

    @cached_property
    def pauses(self) -> list[Run]:
        return [run for run in self.run_list if run.pauses]

    @cached_property
    def hand_overs(self) -> list[tuple[int, bool]]:
        """The positions of the periods at which work changes hands, and whether it does so at their end."""
        found = []
        for position, period in enumerate(self.periods):
            if period.task and period.task.hand_overs and period.state != State.IDLE:
                segments, changes = period.task.segments, [change.segment for change in period.task.hand_overs]
                if any(segments[change] == period[:3] for change in changes):
                    found.append((position, False))
                if self.kind == Rows.WORKERS and any(segments[change - 1] == period[:3] for change in changes):
                    found.append((position, True))
        return found
