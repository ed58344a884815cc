"""Paints a Gantt chart, the same on screen, in pictures and on paper."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from sfjssp_gui.printing import symbols
from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.colours import JOB_COLOURS, Colours, text_on
from sfjssp_gui.printing.labels import Label, RowLabels
from sfjssp_gui.printing.lettering import LEFT, Lettering
from sfjssp_gui.printing.rows import STATES, Row, Run
from sfjssp_gui.printing.ruler import Ruler
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.schedule.timeline import Rows

_NARROWEST_SIGN, _WIDEST_NAME = 8, 210.0
_DIMMED = 0.22
_PROCESSING, _STARTUP = STATES.index(State.PROCESSING), STATES.index(State.STARTUP)
_SHARES = np.array([symbols.HEIGHT_SHARE[state] for state in STATES])
# A fill is a position among the states' colours, the outside colour and the jobs' colours.
_OUTSIDE_FILL, _FIRST_JOB_FILL = len(STATES), len(STATES) + 1


class GanttPainter:
    def __init__(self, font: QFont, colours: Colours) -> None:
        self.lettering, self.colours = Lettering(font), colours

    def name_width(self, rows: Sequence[Row]) -> float:
        widths = (self.lettering.width(row.name) * (1.15 if row.kind in (None, Rows.JOBS) else 1) for row in rows)
        return min(_WIDEST_NAME, max([50.0, *widths]) + 22)

    def axis_height(self, chart: Chart) -> float:
        return self.lettering.height * (2 if chart.axis.units.start else 1) + (14 if chart.dues else 8)

    def paint(self, painter: QPainter, chart: Chart, frame: Frame, marks: Marks, *, is_labelled: bool = True) -> None:
        painter.save()
        painter.setFont(self.lettering.font)
        painter.fillRect(frame.area, self.colours.ground)
        if not chart.axis.units.start:
            painter.setPen(self.colours.faint_text)
            corner = QRectF(frame.area.left() + 8, frame.area.top() + 2, frame.name_width, self.lettering.height)
            painter.drawText(corner, LEFT, chart.axis.units.time_unit)
        picture = _Picture(painter, chart, frame, marks, self.lettering, self.colours)
        painter.setClipRect(frame.area.adjusted(0, frame.axis_height, 0, 0))
        for index in frame.visible():
            picture.ground(index)
        painter.setClipRect(frame.area.adjusted(frame.name_width - 1, 0, 0, 0))
        Ruler(painter, chart, frame, self.lettering, self.colours).paint(marks.job)
        painter.setClipRect(frame.plot)
        for index in frame.visible():
            if frame.rows[index].lane:
                picture.work(index, is_labelled)
        picture.arrows()
        painter.restore()


class _Picture:
    """One painting of one frame."""

    def __init__(
        self, painter: QPainter, chart: Chart, frame: Frame, marks: Marks, lettering: Lettering, colours: Colours
    ) -> None:
        self.painter, self.chart, self.frame, self.marks = painter, chart, frame, marks
        self.lettering, self.colours = lettering, colours
        self.fills = [*(colours.states[state] for state in STATES), colours.outside, *JOB_COLOURS]
        self.links = chart.links(marks.selected)
        # By job number. The last entry stands for idle and off time.
        self.is_late, self.is_lit = np.zeros((2, len(chart.job_numbers) + 1), bool)
        self.is_late[[chart.job_numbers[job] for job in chart.late]] = True
        lit = [marks.job, *(task.job for link in self.links for task in link)] if marks.job is not None else []
        self.is_lit[[chart.job_numbers[job] for job in lit] or slice(None)] = True

    def _is_lit(self, task: Task) -> bool:
        return bool(self.is_lit[self.chart.job_numbers[task.job]])

    def _fill(self, task: Task) -> QColor:
        if self.marks.by_job:
            return JOB_COLOURS[self.chart.job_numbers[task.job] % len(JOB_COLOURS)]
        return self.fills[_PROCESSING if task.worker else _OUTSIDE_FILL]

    def _fill_all(self, rects: list[QRectF], colour: QColor) -> None:
        if rects:
            self.painter.setPen(Qt.PenStyle.NoPen)
            self.painter.setBrush(colour)
            self.painter.drawRects(rects)

    def ground(self, index: int) -> None:
        painter, frame, colours, lettering = self.painter, self.frame, self.colours, self.lettering
        row, whole = frame.rows[index], frame.band(index).adjusted(-frame.name_width, 0, 0, 0)
        if row.lane is None or row in self.marks.lit_rows:
            painter.fillRect(whole, colours.allowed if row.lane else colours.band)
        self._fill_all(list(frame.stretches(index, row.closed)), colours.closed)
        painter.setPen(QPen(colours.line, 1))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        is_late = row.kind == Rows.JOBS and row.name in self.chart.late
        painter.setPen(colours.late if is_late else colours.text if row.lane else colours.faint_text)
        painter.setFont(lettering.font if row.lane and not is_late else lettering.bold)
        name = lettering.metrics.elidedText(row.name, Qt.TextElideMode.ElideMiddle, frame.name_width - 14)
        # The middle of a tall row may be out of view.
        area = whole if row.tracks == 1 else whole.intersected(frame.area.adjusted(0, frame.axis_height, 0, 0))
        painter.drawText(area.adjusted(8, 0, 0, 0), LEFT, name)
        painter.setFont(lettering.font)

    def work(self, index: int, is_labelled: bool) -> None:
        """Everything on a lane, from back to front."""
        row, edges = self.frame.rows[index], self.frame.edges(self.frame.rows[index].places)
        self._pauses(index)
        self._bars(index, edges)
        self._absences(index)
        self._waits(index)
        if is_labelled:
            lit = self.is_lit[self.chart.jobs_on(row)]
            for label in RowLabels(self.lettering, self.chart, self.frame, index, lit).placed:
                self._label(label)
        self._hand_overs(index, edges)
        self._marks(index)
        if row.kind == Rows.JOBS and row.name in self.chart.dues:
            self._due_date(index)

    def _label(self, label: Label) -> None:
        painter, (text, box, period, has_plate, is_upright, leader) = self.painter, label
        fill, ink = self.colours.ground, self.colours.text
        if period and period.task:
            fill = self._fill(period.task) if period.state == State.PROCESSING else self.colours.states[period.state]
            ink = text_on(fill)
        if has_plate:
            painter.fillRect(box, fill)
        painter.setPen(QPen(ink, 0.6))
        if leader:
            painter.drawLine(leader)
        if is_upright:
            symbols.draw_upright(painter, box, text)
        else:
            painter.drawText(box.adjusted(3, -2, 0, 2), LEFT, text)

    def _bars(self, index: int, edges: NDArray[np.float64]) -> None:
        row, plot, (top, step, height) = self.frame.rows[index], self.frame.plot, self.frame.stack(index)
        lefts, widths, is_processing = edges[:, 0], edges[:, 1] - edges[:, 0], row.states == _PROCESSING
        is_shown = (edges[:, 1] >= plot.left()) & (lefts <= plot.right()) & ((widths > 0.25) | is_processing)
        jobs, heights = self.chart.jobs_on(row), np.maximum(2.0, _SHARES[row.states] * height)
        tops, is_lit = top + step * row.period_tracks + (height - heights) / 2, self.is_lit[jobs]
        # A hairline at each bar's end keeps neighbours apart.
        widths = np.where(is_processing, np.where(widths > 3, widths - 1, np.maximum(1.0, widths)), widths)
        boxes, fills = np.column_stack((lefts, tops, widths, heights)), np.where(row.outside, _OUTSIDE_FILL, row.states)
        if self.marks.by_job:
            fills = np.where(is_processing, _FIRST_JOB_FILL + jobs % len(JOB_COLOURS), fills)
        for opacity, chosen in ((_DIMMED, is_shown & ~is_lit), (1.0, is_shown & is_lit)):
            self.painter.setOpacity(opacity)
            for fill in sorted(set(fills[chosen].tolist())):
                self._fill_all(rects := _rects(boxes[chosen & (fills == fill)]), self.fills[fill])
                if fill == _STARTUP:
                    symbols.hatch(self.painter, rects)
        underlines = boxes[is_shown & is_lit & is_processing & self.is_late[jobs]]
        self._fill_all(_rects(underlines + np.array([0, height, 0, min(2.5, height / 5) - height])), self.colours.late)

    def _outline(self, index: int, run: Run, pen: QPen, grow: float = 0.0) -> None:
        if run.last > self.frame.first and run.first < self.frame.last:
            self.painter.setPen(pen)
            self.painter.setBrush(Qt.BrushStyle.NoBrush)
            self.painter.drawRect(self._box(index, run).adjusted(-grow, -grow, grow, grow))

    def _pauses(self, index: int) -> None:
        for run in self.frame.rows[index].pauses:
            if run.last > self.frame.first and run.first < self.frame.last:
                self.painter.setOpacity(1.0 if self._is_lit(run.task) else _DIMMED)
                self._outline(index, run, QPen(self._fill(run.task), 1), -0.5)
        self.painter.setOpacity(1.0)

    def _absences(self, index: int) -> None:
        for first, last, text in self.frame.rows[index].absences:
            for area in self.frame.stretches(index, np.array([[first, last]])):
                symbols.shade_absence(self.painter, area, self.colours)
                if text := self.lettering.first_fitting((text, text.partition(":")[0]), area.width() - 8):
                    plate = QRectF(0, 0, self.lettering.width(text) + 6, self.lettering.height)
                    plate.moveCenter(area.center())
                    self.painter.fillRect(plate, self.colours.ground)
                    self.painter.setPen(self.colours.text)
                    self.painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)

    def _waits(self, index: int) -> None:
        row = self.frame.rows[index]
        for wait, (first, last) in zip(row.waits, row.wait_places.tolist(), strict=True):
            if last > self.frame.first and first < self.frame.last:
                self.painter.setOpacity(1.0 if self._is_lit(wait.task) else _DIMMED)
                symbols.draw_wait(self.painter, self.frame.bar(index, first, last, wait.track), self.colours)
        self.painter.setOpacity(1.0)

    def _hand_overs(self, index: int, edges: NDArray[np.float64]) -> None:
        row, (top, step, height) = self.frame.rows[index], self.frame.stack(index)
        for position, is_at_end in row.hand_overs:
            period, (left, right) = row.periods[position], edges[position].tolist()
            has_room = self.frame.scale * self.chart.axis.units.day / 24 >= _NARROWEST_SIGN or right - left >= 24
            if has_room and right > left and period.task and self._is_lit(period.task):
                foot = QPointF(right - 5 if is_at_end else left + 1, top + step * period.track + height)
                symbols.draw_hand_over(self.painter, foot, self.colours)

    def _marks(self, index: int) -> None:
        marks, row, place = self.marks, self.frame.rows[index], self.chart.axis.place
        for key in marks.selected:
            if (change := marks.changes.get(key)) and (task := change.before) and row.holds(task):
                was = Run(task, 0, float(place(task.begin)), float(place(task.end)), False)
                self._outline(index, was, QPen(self.colours.changed, 1.5, Qt.PenStyle.DashLine))
            for run in row.runs.get(key, ()):
                self._outline(index, run, QPen(self.colours.text, 2), 1.0)
        for key, own in row.runs.items() if marks.pins or marks.changes else ():
            pin, first, last = marks.pins.get(key), own[0], own[-1]
            is_in_view = last.last >= self.frame.first and first.first <= self.frame.last
            if is_in_view and key in marks.changes and self._is_lit(last.task):
                symbols.draw_change_mark(self.painter, self._box(index, last).topRight(), self.colours)
            if is_in_view and pin and self._is_lit(first.task):
                corner = self._box(index, first).topLeft()
                symbols.draw_pin(self.painter, corner, self.colours, holds_start=pin.start is not None)

    def _box(self, index: int, run: Run) -> QRectF:
        return self.frame.bar(index, run.first, run.last, run.track)

    def _due_date(self, index: int) -> None:
        chart, job, band = self.chart, self.frame.rows[index].name, self.frame.band(index)
        x = self.frame.x(float(chart.axis.place(chart.dues[job])))
        colour = self.colours.late if job in chart.late else self.colours.faint_text
        self.painter.setPen(QPen(colour, 1.5))
        self.painter.drawLine(QLineF(x, band.top(), x, band.bottom()))
        symbols.draw_due_mark(self.painter, QPointF(x, band.top() + 7), colour)

    def arrows(self) -> None:
        """From the end of each part to the processing of its assembly."""
        for part, assembly in self.links:
            tail, tip = self._anchor(part, part.end), self._anchor(assembly, assembly.start)
            if tail is not None and tip is not None:
                symbols.draw_arrow(self.painter, tail, tip, self.colours, arch=self.frame.row_height)

    def _anchor(self, task: Task, time: float) -> QPointF | None:
        """On the first kind of row that has the task; among workers, on whoever has it then."""
        frame, place = self.frame, float(self.chart.axis.place(time))
        holding = [index for index, row in enumerate(frame.rows) if row.holds(task)]
        runs = [
            (index, run)
            for index in holding
            if frame.rows[index].kind == frame.rows[holding[0]].kind
            for run in frame.rows[index].runs.get(task.key, ())
        ]
        if not runs:
            return None
        index, run = min(runs, key=lambda pair: max(pair[1].first - place, place - pair[1].last))
        far = 2 * frame.plot.width()
        x = min(max(frame.x(place), frame.plot.left() - far), frame.plot.right() + far)
        return QPointF(x, self._box(index, run).center().y())


def _rects(boxes: NDArray[np.float64]) -> list[QRectF]:
    return [QRectF(*box) for box in boxes.tolist()]
