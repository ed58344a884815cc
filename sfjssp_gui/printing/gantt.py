"""Paints a Gantt chart, the same on screen, in pictures and on paper."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from sfjssp_gui.printing.chart import STATES, Chart, Frame, Marks, Row
from sfjssp_gui.printing.colours import JOB_COLOURS, Colours, text_on
from sfjssp_gui.printing.symbols import HEIGHT_SHARE, draw_change_mark, draw_due_mark, draw_pin, hatch, shade_absence
from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.schedule.timeline import Rows
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.units import number_text

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_NARROWEST_LABEL = 16
_DIMMED = 0.22


class GanttPainter:
    """Keeps the widths of texts from one frame to the next."""

    def __init__(self, font: QFont, colours: Colours) -> None:
        self.font, self.colours = font, colours
        self.bold = QFont(font)
        self.bold.setBold(True)
        self.metrics = QFontMetricsF(font)
        self._widths: dict[str, float] = {}

    def width(self, text: str) -> float:
        if text not in self._widths:
            self._widths[text] = self.metrics.horizontalAdvance(text)
        return self._widths[text]

    def name_width(self, rows: list[Row]) -> float:
        return min(190.0, max([50.0, *(self.width(row.name) * (1 if row.lane else 1.15) for row in rows)]) + 22)

    def axis_height(self, chart: Chart) -> float:
        return self.metrics.height() * (2 if chart.axis.units.start else 1) + (14 if chart.dues else 8)

    def paint(self, painter: QPainter, chart: Chart, frame: Frame, marks: Marks) -> None:
        painter.save()
        painter.setFont(self.font)
        painter.fillRect(frame.area, self.colours.ground)
        painter.setClipRect(frame.area.adjusted(0, frame.axis_height, 0, 0))
        for index in frame.visible():
            self._paint_ground(painter, chart, frame, index, marks)
        painter.setClipRect(frame.area.adjusted(frame.name_width - 1, 0, 0, 0))
        self._paint_axis(painter, chart, frame, marks)
        painter.setClipRect(frame.plot)
        for index in frame.visible():
            if frame.rows[index].lane:
                bars = self._paint_periods(painter, chart, frame, index, marks)
                self._paint_outlines(painter, chart, frame, index, marks)
                for task, parts in bars:
                    self._paint_task(painter, chart, frame, frame.rows[index], task, parts, marks)
        painter.restore()
        if not chart.axis.units.start:
            painter.setFont(self.font)
            painter.setPen(self.colours.faint_text)
            corner = QRectF(frame.area.left() + 8, frame.area.top() + 2, frame.name_width, self.metrics.height())
            painter.drawText(corner, _LEFT, chart.axis.units.time_unit)

    def _paint_ground(self, painter: QPainter, chart: Chart, frame: Frame, index: int, marks: Marks) -> None:
        row, colours, band = frame.rows[index], self.colours, frame.band(index)
        whole = band.adjusted(-frame.name_width, 0, 0, 0)
        if row.lane is None or row in marks.lit_rows:
            painter.fillRect(whole, colours.allowed if row.lane else colours.band)
        for area in frame.stretches(index, row.closed):
            painter.fillRect(area, colours.closed)
        for area in frame.stretches(index, row.absences):
            shade_absence(painter, area, colours)
        painter.setPen(QPen(colours.line, 1))
        painter.drawLine(whole.bottomLeft(), whole.bottomRight())
        is_late = row.lane is not None and row.lane.kind == Rows.JOBS and row.name in chart.late
        painter.setPen(colours.late if is_late else colours.text if row.lane else colours.faint_text)
        painter.setFont(self.font if row.lane and not is_late else self.bold)
        name = self.metrics.elidedText(row.name, Qt.TextElideMode.ElideMiddle, frame.name_width - 14)
        painter.drawText(whole.adjusted(8, 0, 0, 0), _LEFT, name)
        painter.setFont(self.font)

    def _paint_axis(self, painter: QPainter, chart: Chart, frame: Frame, marks: Marks) -> None:
        axis, colours, plot, height = chart.axis, self.colours, frame.plot, self.metrics.height()
        first, last, bottom = (axis.time(frame.first), axis.time(frame.last), min(plot.bottom(), frame.tops[-1]))

        def x_of(time: float) -> float:
            return frame.x(float(axis.place(time)))

        days, free = axis.days(first, last), -math.inf
        for (time, text), following in zip(days, [*(day.time for day in days[1:]), last], strict=False):
            x, room = max(x_of(time), plot.left()), x_of(following) - max(x_of(time), plot.left())
            painter.setPen(QPen(colours.line.darker(112), 1))
            painter.drawLine(QLineF(x, frame.area.top() + 3, x, bottom))
            is_sliver = room < self.width(text) + 8 and (time < first or axis.is_folded(time + axis.units.day / 2))
            if x >= free and not is_sliver and x + 1.15 * self.width(text) + 5 < plot.right():
                painter.setPen(colours.text)
                painter.setFont(self.bold)
                painter.drawText(QRectF(x + 5, frame.area.top() + 2, 200, height), _LEFT, text)
                free = x + 1.15 * self.width(text) + 12
        painter.setFont(self.font)
        top, free = frame.area.top() + 2 + height * bool(days), -math.inf
        for time, text in axis.ticks(first, last, 1.7 * self.width("00:00") / frame.scale):
            x = x_of(time)
            painter.setPen(QPen(colours.line, 1))
            painter.drawLine(QLineF(x, top + 3, x, bottom))
            if x >= free and x + self.width(text) + 3 < plot.right():
                painter.setPen(colours.faint_text)
                painter.drawText(QRectF(x + 3, top, 200, height), _LEFT, text)
                free = x + self.width(text) + 8
        painter.setPen(QPen(colours.faint_text, 1, Qt.PenStyle.DotLine))
        for fold in axis.folds:
            painter.drawLines(
                [QLineF(x, top + height, x, bottom) for x in map(x_of, fold) if plot.left() < x < plot.right()]
            )
        for job, due in sorted(chart.dues.items(), key=lambda pair: pair[0] in chart.late):
            if first <= due <= last and marks.job in (None, job):
                colour = colours.late if job in chart.late else colours.faint_text
                draw_due_mark(painter, QPointF(x_of(due), plot.top()), colour)
                if job == marks.job:
                    painter.setPen(QPen(colour, 1.5, Qt.PenStyle.DashLine))
                    painter.drawLine(QLineF(x_of(due), plot.top(), x_of(due), bottom))
        if first < (since := chart.schedule.replanned_from) < last and since:
            painter.setPen(QPen(colours.changed, 2))
            painter.drawLine(QLineF(x_of(since), plot.top() - 6, x_of(since), bottom))

    def _paint_periods(
        self, painter: QPainter, chart: Chart, frame: Frame, index: int, marks: Marks
    ) -> Iterable[tuple[Task, list[QRectF]]]:
        """Gives back the processing bars of those tasks that have room for a label or need a mark."""
        row, plot = frame.rows[index], frame.plot
        edges = np.clip(plot.left() + (row.places - frame.first) * frame.scale, plot.left() - 20, plot.right() + 20)
        widths, is_processing = edges[:, 1] - edges[:, 0], row.states == STATES.index(State.PROCESSING)
        shown = np.flatnonzero(
            (edges[:, 1] >= plot.left()) & (edges[:, 0] <= plot.right()) & ((widths > 0.25) | is_processing)
        )
        full = frame.bar(index, frame.first, frame.last)
        heights = {state: max(2.0, share * full.height()) for state, share in HEIGHT_SHARE.items()}
        middle, batches = full.center().y(), defaultdict[tuple[State, int, bool], list[QRectF]](list)
        bars: dict[OperationKey, tuple[Task, list[QRectF]]] = {}
        has_marks = bool(marks.pins or marks.changes or chart.late)
        for position, left, width in zip(shown.tolist(), edges[shown, 0].tolist(), widths[shown].tolist(), strict=True):
            state, _, _, task, *_ = row.periods[position]
            shade, height = -1, heights[state]
            rect = QRectF(left, middle - height / 2, width, height)
            if task and state == State.PROCESSING:
                # A hairline at each bar's end keeps neighbours apart.
                rect.setWidth(width - 1 if width > 3 else max(1.0, width))
                shade = chart.job_numbers[task.job] % len(JOB_COLOURS) if marks.by_job else -1
                if has_marks or width > _NARROWEST_LABEL:
                    bars.setdefault(task.key, (task, []))[1].append(rect)
            batches[state, shade, marks.job is not None and (task is None or task.job != marks.job)].append(rect)
        for (state, shade, is_dimmed), rects in batches.items():
            painter.setOpacity(_DIMMED if is_dimmed else 1.0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(self.colours.states[state] if shade < 0 else JOB_COLOURS[shade])
            painter.drawRects(rects)
            if state == State.STARTUP:
                hatch(painter, rects)
        painter.setOpacity(1.0)
        return bars.values()

    def _paint_outlines(self, painter: QPainter, chart: Chart, frame: Frame, index: int, marks: Marks) -> None:
        row, colours = frame.rows[index], self.colours
        assert row.lane is not None

        def outline(start: float, end: float, pen: QPen, grow: float = 0.0) -> None:
            first, last = float(chart.axis.place(start)), float(chart.axis.place(end))
            if last > frame.first and first < frame.last:
                painter.setPen(pen)
                painter.drawRect(frame.bar(index, first, last).adjusted(-grow, -grow, grow, grow))

        painter.setBrush(Qt.BrushStyle.NoBrush)
        for task, start, end in row.pauses:
            painter.setOpacity(1.0 if marks.job in (None, task.job) else _DIMMED)
            outline(start, end, QPen(self._fill(chart, task, marks), 1), -0.5)
        painter.setOpacity(1.0)
        for key in marks.selected:
            if (change := marks.changes.get(key)) and change.before and row.holds(change.before):
                outline(change.before.begin, change.before.end, QPen(colours.changed, 1.5, Qt.PenStyle.DashLine))
            if own := [period for period in row.periods if period.task and period.task.key == key]:
                outline(own[0].start, own[-1].end, QPen(colours.text, 2), 1.0)
        if row.lane.kind == Rows.JOBS and row.name in chart.dues:
            x, band = frame.x(float(chart.axis.place(chart.dues[row.name]))), frame.band(index)
            colour = colours.late if row.name in chart.late else colours.faint_text
            painter.setPen(QPen(colour, 1.5))
            painter.drawLine(QLineF(x, band.top(), x, band.bottom()))
            draw_due_mark(painter, QPointF(x, band.top() + 7), colour)

    def _fill(self, chart: Chart, task: Task, marks: Marks) -> QColor:
        by_job = JOB_COLOURS[chart.job_numbers[task.job] % len(JOB_COLOURS)]
        return by_job if marks.by_job else self.colours.states[State.PROCESSING]

    def _paint_task(
        self, painter: QPainter, chart: Chart, frame: Frame, row: Row, task: Task, parts: list[QRectF], marks: Marks
    ) -> None:
        """One label for the whole operation, on its widest part in view."""
        if marks.job not in (None, task.job):
            return
        bar = max((part.intersected(frame.plot.adjusted(0, -99, 0, 99)) for part in parts), key=QRectF.width)
        if task.job in chart.late:
            for part in parts:
                painter.fillRect(QRectF(part.left(), part.bottom(), part.width(), 2.5), self.colours.late)
        if task.key in marks.changes:
            draw_change_mark(painter, parts[-1].topRight(), self.colours)
        if pin := marks.pins.get(task.key):
            draw_pin(painter, parts[0].topLeft(), self.colours, holds_start=pin.start is not None)
        if bar.width() > _NARROWEST_LABEL and bar.height() >= 0.9 * self.metrics.height():
            lines = int(bar.height() >= 1.9 * self.metrics.height()) + 1
            if text := self._label(chart, row, task, bar.width() - 5, lines):
                painter.setPen(text_on(self._fill(chart, task, marks)))
                painter.drawText(bar.adjusted(3, -2, 0, 2), _LEFT, text)

    def _label(self, chart: Chart, row: Row, task: Task, room: float, lines: int) -> str:
        """The fullest that fits."""
        step = number_text(task.step, 6)
        title = f"{task.job}/{step}"
        if self.width(title) > room:
            return "" if self.width(task.job) > room else task.job + f"\n/{step}" * (lines > 1)
        name = chart.schedule.model.operation(task.key).name.replace("\n", " ")
        other = task.worker if row.lane and row.lane.kind == Rows.STATIONS else task.station
        speed = f"speed {task.speed}"
        details = [" · ".join(filter(None, parts)) for parts in ((name, other, speed), (name, speed))] + [
            speed,
            f"s{task.speed}",
        ]
        if lines > 1:
            return f"{title}\n{next((text for text in details if self.width(text) <= room), '')}"
        return next((text for detail in details if self.width(text := f"{title} · {detail}") <= room), title)
