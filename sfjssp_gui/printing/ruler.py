"""Paints the time axis of a Gantt chart: days, ticks, folds, due dates and the moment of a re-plan."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from sfjssp_gui.printing.chart import Chart, Frame
from sfjssp_gui.printing.colours import Colours
from sfjssp_gui.printing.lettering import LEFT, Lettering
from sfjssp_gui.printing.symbols import draw_due_mark

# Lines that are closer than this many pixels would only darken the chart.
_CLOSEST_LINES = 3
# Where a day has fewer pixels, only the days that are named get a line, and folds get none.
_NARROWEST_DAY = 24


class Ruler:
    def __init__(self, painter: QPainter, chart: Chart, frame: Frame, lettering: Lettering, colours: Colours) -> None:
        self.painter, self.chart, self.frame, self.lettering, self.colours = painter, chart, frame, lettering, colours
        self.first, self.last = chart.axis.time(frame.first), chart.axis.time(frame.last)
        self.top, self.bottom = frame.area.top() + 2, min(frame.plot.bottom(), frame.tops[-1])
        self.is_far_out = frame.scale * chart.axis.units.day < _NARROWEST_DAY

    def paint(self, lit_job: str | None) -> None:
        ticks_top = self.top + self.lettering.height * bool(self.chart.axis.units.start)
        self._days()
        self._ticks(ticks_top)
        if not self.is_far_out:
            self._folds(ticks_top + self.lettering.height)
        self._dues(lit_job)
        if self.first < (since := self.chart.replanned_from) < self.last and since:
            self._line(self._x(since), self.frame.plot.top() - 6, QPen(self.colours.changed, 2))

    def _x(self, time: float) -> float:
        return self.frame.x(float(self.chart.axis.place(time)))

    def _line(self, x: float, top: float, pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.drawLine(QLineF(x, top, x, self.bottom))

    def _days(self) -> None:
        axis, plot = self.chart.axis, self.frame.plot
        days, free = axis.days(self.first, self.last), -math.inf
        self.painter.setFont(self.lettering.bold)
        for (time, text), following in zip(days, [*(day.time for day in days[1:]), self.last], strict=False):
            x, width = max(self._x(time), plot.left()), self.lettering.width(text)
            is_narrow = self._x(following) - x < width + 8
            is_sliver = is_narrow and (time < self.first or axis.is_folded(time + axis.units.day / 2))
            is_named = x >= free and not is_sliver and x + 1.15 * width + 5 < plot.right()
            if is_named or not self.is_far_out:
                self._line(x, self.top + 1 if is_named else plot.top() - 4, QPen(self.colours.line.darker(112), 1))
            if is_named:
                self.painter.setPen(self.colours.text)
                self.painter.drawText(QRectF(x + 5, self.top, 200, self.lettering.height), LEFT, text)
                free = x + 1.15 * width + 12
        self.painter.setFont(self.lettering.font)

    def _ticks(self, top: float) -> None:
        least_step, free = 1.7 * self.lettering.width("00:00") / self.frame.scale, -math.inf
        for time, text in self.chart.axis.ticks(self.first, self.last, least_step):
            x, width = self._x(time), self.lettering.width(text)
            self._line(x, top + 3, QPen(self.colours.line, 1))
            if x >= free and x + width + 3 < self.frame.plot.right():
                self.painter.setPen(self.colours.faint_text)
                self.painter.drawText(QRectF(x + 3, top, 200, self.lettering.height), LEFT, text)
                free = x + width + 8

    def _folds(self, top: float) -> None:
        plot, edges = self.frame.plot, self.frame.edges(self.chart.axis.place(np.array(self.chart.axis.folds)))
        lines, free = [], plot.left()
        for x in edges.ravel().tolist():
            if free < x < plot.right():
                lines.append(QLineF(x, top, x, self.bottom))
                free = x + _CLOSEST_LINES
        if lines:
            self.painter.setPen(QPen(self.colours.faint_text, 1, Qt.PenStyle.DotLine))
            self.painter.drawLines(lines)

    def _dues(self, lit_job: str | None) -> None:
        chart, top = self.chart, self.frame.plot.top()
        shown = ((job in chart.late, due) for job, due in chart.dues.items() if lit_job in (None, job))
        for is_late, due in sorted({pair for pair in shown if self.first <= pair[1] <= self.last}):
            colour = self.colours.late if is_late else self.colours.faint_text
            draw_due_mark(self.painter, QPointF(self._x(due), top), colour)
            if lit_job is not None:
                self._line(self._x(due), top, QPen(colour, 1.5, Qt.PenStyle.DashLine))
