"""Finds room for the name of each bar on a row of a Gantt chart: on the bar, else beside it, else below the row."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF

from sfjssp_gui.printing.chart import Chart, Frame
from sfjssp_gui.printing.lettering import Lettering
from sfjssp_gui.printing.rows import STATES, Run
from sfjssp_gui.schedule.instructions import has_speeds
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.schedule.timeline import Period, Rows
from sfjssp_gui.shop.names import operator_of
from sfjssp_gui.shop.units import number_text

_NARROWEST_LABEL, _SPACE = 16, 5
# Thinner bars run together, so that a name beside one would seem to be that of all.
_THINNEST_NAMED = 2.5
# Processing that fills this much of its time looks like one bar.
_SOLID_SHARE = 0.7


class Label(NamedTuple):
    """It lies `on` a period's bar, or on the ground. A `leader` joins it to a bar that it does not touch."""

    text: str
    box: QRectF
    on: Period | None = None
    has_plate: bool = False
    is_upright: bool = False
    leader: QLineF | None = None


class RowLabels:
    """Only the periods that are `lit` are named; by default, all."""

    def __init__(
        self, lettering: Lettering, chart: Chart, frame: Frame, index: int, lit: NDArray[np.bool_] | None = None
    ) -> None:
        self._lettering, self._chart, self._frame, self._index = lettering, chart, frame, index
        self._row = row = frame.rows[index]
        self.placed: list[Label] = []
        self._unnamed = np.zeros(len(row.run_list), bool)
        if row.periods and frame.stack(index)[2] >= 0.85 * lettering.height:
            lefts, rights = self._in_view(row.places)
            wanted = (row.run_numbers >= 0) & (rights > lefts) & (True if lit is None else lit)
            self._unnamed[row.run_numbers[wanted]] = True
            self._name_on_bars(wanted, rights - lefts)
            if row.pauses or row.hand_overs:
                self._name_across_pauses(lefts, rights)
            self._name_beside()
            if row.has_label_track:
                self.placed += self._names_below()

    @property
    def left_over(self) -> list[Run]:
        """Those that found no room on their own track."""
        return [self._row.run_list[number] for number in np.flatnonzero(self._unnamed).tolist()]

    def _in_view(self, places: NDArray[np.float64]) -> NDArray[np.float64]:
        """The left edges and the right edges."""
        return np.clip(self._frame.edges(places), self._frame.plot.left(), self._frame.plot.right()).T

    def _bar(self, first: float, last: float, track: int) -> QRectF:
        return self._frame.bar(self._index, max(first, self._frame.first), min(last, self._frame.last), track)

    def _name_on_bars(self, wanted: NDArray[np.bool_], widths: NDArray[np.float64]) -> None:
        """On each stretch of processing; and on a set-up, where that is all that has room."""
        row, is_tall = self._row, self._frame.stack(self._index)[2] > 1.9 * self._lettering.height
        wanted = wanted & (widths > (_NARROWEST_LABEL / 2 if is_tall else _NARROWEST_LABEL))
        for state in (State.PROCESSING, State.SETUP):
            for position in np.flatnonzero(wanted & (row.states == STATES.index(state))).tolist():
                period, run = row.periods[position], row.run_numbers[position]
                if state == State.PROCESSING or self._unnamed[run]:
                    first, last = row.places[position].tolist()
                    if label := self._on_bar(period, self._bar(first, last, period.track)):
                        self.placed.append(label)
                        self._unnamed[run] = False

    def _name_across_pauses(self, lefts: NDArray[np.float64], rights: NDArray[np.float64]) -> None:
        """Seen from afar, breaks cut a long operation into slices, none of which has room."""
        row = self._row
        slices = np.flatnonzero((row.states == STATES.index(State.PROCESSING)) & (rights > lefts))
        numbers, firsts, counts = np.unique(row.run_numbers[slices], return_index=True, return_counts=True)
        filled = np.bincount(row.run_numbers[slices], (rights - lefts)[slices])[numbers]
        for at in np.flatnonzero(self._unnamed[numbers] & (counts > 1) & (filled > _NARROWEST_LABEL)).tolist():
            run, position = row.run_list[numbers[at]], slices[firsts[at]]
            bar = self._bar(row.places[position, 0], run.last, run.track)
            title = self._lettering.first_fitting(self._titles(run.task), bar.width() - _SPACE - 1)
            if title and filled[at] >= _SOLID_SHARE * bar.width():
                self.placed.append(
                    Label(
                        title, self._plate(title, bar.left(), bar.center().y()), row.periods[position], has_plate=True
                    )
                )
                self._unnamed[numbers[at]] = False

    def _on_bar(self, period: Period, bar: QRectF) -> Label | None:
        """The fullest that fits. On a bar that is tall and narrow, it runs upwards."""
        assert period.task is not None
        lettering, room, titles = self._lettering, bar.width() - 6, self._titles(period.task)
        if title := lettering.first_fitting(titles, room):
            if bar.height() >= 1.9 * lettering.height:
                title += "\n" + lettering.first_fitting(self._details(period.task, period.worker), room)
            elif title == titles[0] and room > lettering.width(title) + 20:
                longer = (f"{title} · {detail}" for detail in self._details(period.task, period.worker))
                title = lettering.first_fitting(longer, room) or title
            return Label(title.rstrip(), bar, period)
        if bar.width() >= 0.8 * lettering.height and (title := lettering.first_fitting(titles, bar.height() - 2)):
            return Label(title, bar, period, is_upright=True)
        return None

    def _name_beside(self) -> None:
        lefts, rights = self._in_view(self._row.run_places[:, :2])
        rooms = np.subtract(*self._in_view(self._row.run_places[:, 1:])[::-1]) - 2 * _SPACE
        chosen = self._unnamed & (rooms > _SPACE) & (rights - lefts >= _THINNEST_NAMED)
        for number in np.flatnonzero(chosen).tolist():
            run = self._row.run_list[number]
            if title := self._lettering.first_fitting(self._titles(run.task), rooms[number]):
                bar = self._bar(run.first, run.last, run.track)
                self.placed.append(Label(title, self._plate(title, bar.right() + 1, bar.center().y()), has_plate=True))
                self._unnamed[number] = False

    def _plate(self, text: str, left: float, middle: float) -> QRectF:
        height = self._lettering.height
        return QRectF(left, middle - height / 2, self._lettering.width(text) + _SPACE, height)

    def _names_below(self) -> Iterator[Label]:
        """Each as near to its bar as the others let it be. A track with too many holds the first."""
        plot, runs = self._frame.plot, self.left_over
        top, step, _ = self._frame.stack(self._index)
        middle = top + (self._row.tracks - 1) * step + min(step / 2, self._lettering.height)
        titles = [self._titles(run.task)[-1] for run in runs]
        needed = sum(self._plate(title, 0, 0).width() for title in titles)
        free = plot.left()
        for run, title in zip(runs, titles, strict=True):
            bar, plate = self._bar(run.first, run.last, run.track), self._plate(title, 0, middle)
            plate.moveLeft(max(free, min(bar.center().x() - plate.width() / 2, plot.right() - needed)))
            free, needed = plate.right(), needed - plate.width()
            if free <= plot.right() + 1:
                leader = QLineF(QPointF(bar.center().x(), bar.bottom()), QPointF(plate.center().x(), plate.top() + 1))
                yield Label(title, plate, has_plate=True, leader=leader)

    def _titles(self, task: Task) -> tuple[str, ...]:
        """From long to short."""
        job, step = task.job, number_text(task.step, 6)
        return (step,) if self._row.kind == Rows.JOBS else (f"{job}/{step}", job, self._chart.short_names[job])

    def _details(self, task: Task, worker: str | None) -> list[str]:
        """From long to short."""
        model, kind = self._chart.schedule.model, self._row.kind
        name = model.operation(task.key).name.replace("\n", " ")
        other = worker if kind == Rows.STATIONS else task.station
        if other == operator_of(task.station):
            other = None
        main = other if kind == Rows.WORKERS else name
        speed, short_speed = (f"speed {task.speed}", f"s{task.speed}") if has_speeds(model, task) else ("", "")
        choices = (name, other, speed), (main, speed), (main, short_speed), (speed,), (short_speed,), (name,), (other,)
        return [text for parts in choices if (text := " · ".join(filter(None, parts)))]
