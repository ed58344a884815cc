"""The Gantt chart in which operations can be dragged."""

from __future__ import annotations

from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QToolTip

from sfjssp_gui.printing.chart import Chart, Frame
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.schedule.schedule import Move, Task
from sfjssp_gui.schedule.timeline import Rows
from sfjssp_gui.shop.units import round_step
from sfjssp_gui.ui.plan.gantt.view import DRAG_PIXELS, GanttView
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.theme import theme

_EDGE_PIXELS = 14


@dataclass
class _Drag:
    """`grip` is how far after the start of processing, as a place, the pointer holds the operation."""

    task: Task
    origin: QPointF
    grip: float
    first_row: int
    row: int
    start: float
    is_under_way: bool = False


class DragView(GanttView):
    moved = Signal(Move)
    # With the place, and whether the pointer chose it.
    menu_wanted = Signal(QPointF, bool)

    def __init__(self) -> None:
        super().__init__("Gantt chart")
        self.is_editable = False
        self._drag: _Drag | None = None

    def show_chart(self, chart: Chart | None, until: float = 0.0) -> None:
        self._end_drag()
        super().show_chart(chart, until)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        at = event.position()
        if (
            self.is_editable
            and self.chart
            and event.button() == Qt.MouseButton.LeftButton
            and (task := self.task_at(at))
        ):
            frame = self.frame()
            grip = frame.place_at(at.x()) - float(self.chart.axis.place(task.start))
            row = frame.row_at(at.y()) or 0
            self._drag = _Drag(task, at, grip, row, row, task.start)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        drag, chart, at = self._drag, self.chart, event.position()
        if drag is None or chart is None:
            super().mouseMoveEvent(event)
            return
        if not drag.is_under_way and (at - drag.origin).manhattanLength() >= DRAG_PIXELS:
            drag.is_under_way = True
            self.marks = replace(self.marks, job=None, selected=[drag.task.key], lit_rows=self._rows_for(chart, drag))
        if not drag.is_under_way:
            return
        frame, units = self._scrolled_towards(at), chart.schedule.model.units
        drag.row = drag.row if (row := frame.row_at(at.y())) is None else row
        place = frame.place_at(at.x()) - drag.grip
        drag.start = drag.task.start
        if abs(place - float(chart.axis.place(drag.task.start))) * frame.scale >= DRAG_PIXELS:
            unit = 60 / units.seconds if units.start else 1.0
            step = unit * max(round_step(1 / frame.scale / unit), 1 if units.start else 0)
            drag.start = max(0.0, round(chart.axis.time(place) / step) * step)
        is_allowed = frame.rows[drag.row] in self.marks.lit_rows
        self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor if is_allowed else Qt.CursorShape.ForbiddenCursor)
        text = tooltip(f"{frame.rows[drag.row].name}, from {units.moment_text(drag.start)}")
        QToolTip.showText(event.globalPosition().toPoint(), text, self.viewport())
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag
        self._end_drag()
        if drag is None or not drag.is_under_way or self.chart is None:
            super().mouseReleaseEvent(event)
            return
        self._pressed, row = None, self.chart.rows[drag.row]
        # A handed-over operation lies on several workers' rows. Only a change of row asks for another to begin it.
        kind, task = row.lane.kind if row.lane and drag.row != drag.first_row else None, drag.task
        move = Move(
            task.key,
            start=None if drag.start == task.start else drag.start,
            station=row.name if kind == Rows.STATIONS and row.name != task.station else None,
            worker=row.name if kind == Rows.WORKERS and row.name != task.worker else None,
        )
        if move != Move(drag.task.key):
            self.moved.emit(move)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._drag:
            self._end_drag()
            self._pressed = None
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_pointer = event.reason() == QContextMenuEvent.Reason.Mouse
        self.menu_wanted.emit(QPointF(event.pos()) if by_pointer else self.selection_point(), by_pointer)

    def _end_drag(self) -> None:
        self._drag, self.marks = None, replace(self.marks, lit_rows=())
        self.viewport().unsetCursor()
        self.viewport().update()
        QToolTip.hideText()

    def _scrolled_towards(self, at: QPointF) -> Frame:
        """Near an edge, so that a row or a time out of view can be reached."""
        frame, bar = self.frame(), self.verticalScrollBar()
        bar.setValue(
            bar.value() + 8 * ((at.y() > frame.plot.bottom() - _EDGE_PIXELS / 3) - (at.y() < frame.plot.top()))
        )
        if shift := _EDGE_PIXELS * ((at.x() > frame.plot.right()) - (at.x() < frame.plot.left())) / frame.scale:
            self.set_range(self.first + shift, self.last + shift)
        return self.frame()

    def _rows_for(self, chart: Chart, drag: _Drag) -> list[Row]:
        model, task = chart.schedule.model, drag.task
        options = () if task.key in self.marks.pins else model.operation(task.key).options
        workers = {operator.worker for option in options for operator in option.crew}
        allowed: set[tuple[Rows, str | None]] = {(Rows.WORKERS, model.worker_name(worker)) for worker in workers}
        allowed |= {(Rows.STATIONS, model.stations[option.station].name) for option in options}
        return [row for row in chart.rows if row.holds(task) or (row.lane and row.lane[:2] in allowed)]

    def paint_over(self, painter: QPainter, frame: Frame) -> None:
        if self._drag and self._drag.is_under_way and self.chart:
            task, start = self._drag.task, float(self.chart.axis.place(self._drag.start))
            length = float(self.chart.axis.place(task.end)) - float(self.chart.axis.place(task.start))
            fill = QColor(theme().colours.accent)
            fill.setAlpha(140)
            painter.setClipRect(frame.plot)
            painter.setPen(QPen(theme().colours.text, 1.5))
            painter.setBrush(fill)
            painter.drawRect(frame.bar(self._drag.row, start, start + length))
