"""A Gantt chart on screen: zoom, pan, tooltips, and lighting up a job's route."""

from __future__ import annotations

import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QEvent, QPointF, QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from sfjssp_gui.printing.chart import Chart, Frame, Marks, fitting_row_height
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.pictures import write_picture
from sfjssp_gui.schedule.schedule import Task
from sfjssp_gui.ui.plan.gantt.tooltips import tip_at
from sfjssp_gui.ui.widgets.basic import single_shot
from sfjssp_gui.ui.widgets.theme import small_font, theme

ZOOM_STEP = 1.4
DRAG_PIXELS = 5
_SMOOTH_SECONDS, _SETTLING_MS = 0.012, 120
_LOWEST_ROW, _HIGHEST_ROW, _SCROLL_STEPS, _DEEPEST_ZOOM = 20.0, 46.0, 100_000, 20_000


class GanttView(QAbstractScrollArea):
    """`first` and `last` are the places of the axis that are in view."""

    range_changed = Signal(float, float)
    selection_changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)
        self.setAccessibleDescription("The arrow keys step through the operations. Plus and minus zoom.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.chart: Chart | None = None
        self.marks = Marks()
        self.first, self.last, self.extent = 0.0, 1.0, 1.0
        self._name_width, self._row_in_focus = 0.0, 0
        self._pressed: tuple[QPointF, float, int] | None = None
        self._has_panned = self._is_moving = self._is_slow = False
        self._settling = single_shot(self, _SETTLING_MS, self._settle)
        self._gantt = GanttPainter(small_font(), theme().colours)
        self.horizontalScrollBar().valueChanged.connect(self._scroll_to)
        theme().changed.connect(self._restyle)

    def _restyle(self) -> None:
        self._gantt = GanttPainter(small_font(), theme().colours)
        self.viewport().update()

    def show_chart(self, chart: Chart | None, until: float = 0.0) -> None:
        """A view of the whole stays one of the whole; a zoomed view keeps its times."""
        was, was_whole = self.chart, self.last - self.first >= 0.999 * self.extent
        self.chart = chart
        if chart:
            self.extent = 1.015 * float(chart.axis.place(max(until, chart.schedule.makespan))) or 1.0
            self._name_width = self._gantt.name_width(chart.rows)
            known = chart.schedule.by_key
            self.marks = replace(self.marks, selected=[key for key in self.marks.selected if key in known])
            self.marks.job = self.marks.job if self.marks.job in chart.job_numbers else None
            if was_whole or was is None:
                self.fit()
            else:
                self.set_range(*(float(chart.axis.place(was.axis.time(place))) for place in (self.first, self.last)))
        self._is_moving = False
        self._update_scroll_bars()

    def frame(self) -> Frame:
        assert self.chart is not None
        area, rows, axis_height = (QRectF(self.viewport().rect()), self.chart.rows, self._gantt.axis_height(self.chart))
        lowest = max(_LOWEST_ROW, self._gantt.lettering.height + 5)
        height = fitting_row_height(rows, area.height() - axis_height - 2, lowest, _HIGHEST_ROW)
        return Frame(
            area, rows, self.first, self.last, height, self._name_width, axis_height, self.verticalScrollBar().value()
        )

    def fit(self) -> None:
        self.set_range(0.0, self.extent)

    def set_range(self, first: float, last: float) -> None:
        span = min(2 * self.extent, max(self.extent / _DEEPEST_ZOOM, last - first))
        self.first = max(0.0, min(first, 1.1 * self.extent - span if span < self.extent else 0.0))
        self.last = self.first + span
        self._is_moving = self._settling.isActive()
        self._settling.start()
        self._update_scroll_bars()
        self.range_changed.emit(self.first, self.last)

    def zoom(self, factor: float, around: float | None = None) -> None:
        centre = (self.first + self.last) / 2 if around is None else around
        if (self.last - self.first) / factor > self.extent / _DEEPEST_ZOOM:
            self.set_range(centre - (centre - self.first) / factor, centre + (self.last - centre) / factor)

    def select(self, task: Task | None, *, adding: bool = False) -> None:
        keys = list(self.marks.selected) if adding else []
        if task:
            keys = [key for key in keys if key != task.key] if task.key in keys else [*keys, task.key]
        jobs = {key.job for key in keys}
        self.marks = replace(self.marks, selected=keys, job=jobs.pop() if len(jobs) == 1 and not adding else None)
        self.viewport().update()
        self.selection_changed.emit()

    def reveal(self, tasks: list[Task]) -> None:
        """Selects the first, and brings all into view."""
        if self.chart is None or not tasks:
            return
        self.select(tasks[0])
        first, last = (
            float(self.chart.axis.place(t)) for t in (min(t.begin for t in tasks), max(t.end for t in tasks))
        )
        if first < self.first or last > self.last:
            span = max(self.last - self.first, 1.1 * (last - first))
            self.set_range((first + last - span) / 2, (first + last + span) / 2)
        frame = self.frame()
        band = frame.band(next((index for index, row in enumerate(frame.rows) if row.holds(tasks[0])), 0))
        if band.top() < frame.plot.top() or band.bottom() > frame.plot.bottom():
            self.verticalScrollBar().setValue(int(frame.scroll + band.center().y() - frame.plot.center().y()))

    def write_picture(self, path: Path) -> None:
        if self.chart:
            write_picture(path, self.chart, self.marks, self.first, self.last)

    def task_at(self, point: QPointF) -> Task | None:
        period = self.frame().period_at(point) if self.chart else None
        return period.task if period else None

    def selection_point(self) -> QPointF:
        """On the first selected operation, or as near as is in view."""
        if self.chart is None or not self.marks.selected:
            return QPointF()
        task, frame = self.chart.schedule.by_key[next(iter(self.marks.selected))], self.frame()
        holding = (index for index, row in enumerate(frame.rows) if row.holds(task))
        band = frame.band(min(holding, key=lambda index: abs(index - self._row_in_focus)))
        x = frame.x(float(self.chart.axis.place(task.start)))
        return QPointF(min(max(x, band.left()), band.right()), band.center().y())

    def _update_scroll_bars(self) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        page = round(_SCROLL_STEPS * (self.last - self.first) / self.extent)
        with QSignalBlocker(across):
            across.setRange(0, max(0, _SCROLL_STEPS - page))
            across.setPageStep(page)
            across.setSingleStep(max(1, page // 12))
            across.setValue(int(_SCROLL_STEPS * self.first / self.extent))
        if self.chart:
            frame = self.frame()
            down.setRange(0, max(0, int(frame.tops[-1] + frame.scroll - frame.plot.bottom())))
            down.setPageStep(int(frame.plot.height()))
            down.setSingleStep(int(frame.row_height))
        for bar in (across, down):
            bar.setEnabled(bar.maximum() > 0)
        self.viewport().update()

    def _scroll_to(self, value: int) -> None:
        first = self.extent * value / _SCROLL_STEPS
        self.set_range(first, first + self.last - self.first)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Labels take most of the time. Where that makes zooming or panning jerk, they wait until it ends."""
        if self.chart:
            is_labelled, begun = not (self._is_moving and self._is_slow), time.perf_counter()
            with QPainter(self.viewport()) as painter:
                self._gantt.paint(painter, self.chart, frame := self.frame(), self.marks, is_labelled=is_labelled)
                self.paint_over(painter, frame)
            self._is_slow = time.perf_counter() - begun > _SMOOTH_SECONDS if is_labelled else self._is_slow

    def _settle(self) -> None:
        if self._is_moving:
            self._is_moving = False
            self.viewport().update()

    def paint_over(self, painter: QPainter, frame: Frame) -> None:
        """For what a subclass adds."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._update_scroll_bars()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.chart:
            QToolTip.showText(
                event.globalPos(), tip_at(self.chart, self.frame(), self.marks, QPointF(event.pos())), self.viewport()
            )
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolls the rows if there are more than fit, and otherwise zooms. Ctrl always zooms; Shift pans."""
        turn, modifiers, frame = event.angleDelta(), event.modifiers(), self.frame() if self.chart else None
        if frame and (modifiers & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y())):
            shift = -(turn.x() or turn.y()) / frame.scale
            self.set_range(self.first + shift, self.last + shift)
        elif frame and (modifiers & Qt.KeyboardModifier.ControlModifier or not self.verticalScrollBar().maximum()):
            self.zoom(ZOOM_STEP ** (turn.y() / 120), frame.place_at(max(event.position().x(), frame.plot.left())))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.chart and event.button() != Qt.MouseButton.RightButton:
            self._pressed, self._has_panned = ((event.position(), self.first, self.verticalScrollBar().value()), False)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and self.chart:
            origin, first, scroll = self._pressed
            moved = event.position() - origin
            self._has_panned |= moved.manhattanLength() >= DRAG_PIXELS
            if self._has_panned:
                self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
                first -= moved.x() / self.frame().scale
                self.set_range(first, first + self.last - self.first)
                self.verticalScrollBar().setValue(int(scroll - moved.y()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed and not self._has_panned:
            self.select(
                self.task_at(event.position()), adding=bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
            )
        self._pressed = None
        self.viewport().unsetCursor()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(1 / ZOOM_STEP if key == Qt.Key.Key_Minus else ZOOM_STEP)
        elif key == Qt.Key.Key_Escape and self.marks.selected:
            self.select(None)
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down) and self.chart:
            self._step(self.chart, key)
        else:
            super().keyPressEvent(event)

    def _step(self, chart: Chart, key: int) -> None:
        """Along a row, or to the nearest operation of the next row that has any."""
        listed = (list(dict.fromkeys(p.task for p in row.periods if p.task)) for row in chart.rows)
        rows = {index: tasks for index, tasks in enumerate(listed) if tasks}
        current = next((chart.schedule.by_key[selected] for selected in self.marks.selected), None)
        holding = [index for index, tasks in rows.items() if current in tasks]
        if current is None or not holding:
            self._row_in_focus, target = min(rows), rows[min(rows)][0]
        else:
            index = min(holding, key=lambda index: abs(index - self._row_in_focus))
            if key == Qt.Key.Key_Down:
                index = min((other for other in rows if other > index), default=index)
            elif key == Qt.Key.Key_Up:
                index = max((other for other in rows if other < index), default=index)
            nearest = min(range(len(rows[index])), key=lambda place: abs(rows[index][place].start - current.start))
            place = nearest + (key == Qt.Key.Key_Right) - (key == Qt.Key.Key_Left)
            self._row_in_focus, target = index, rows[index][min(max(place, 0), len(rows[index]) - 1)]
        self.reveal([target])
