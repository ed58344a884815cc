"""The front in three dimensions, to be turned by hand. It is painted like any widget, and needs no OpenGL."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QToolTip

from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import figure_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.cube_camera import Camera
from sfjssp_gui.ui.plan.front.cube_drawing import CubeDrawing
from sfjssp_gui.ui.plan.plots import ShopAxis
from sfjssp_gui.ui.widgets.basic import sentence, tooltip
from sfjssp_gui.ui.widgets.theme import small_font, theme

_HINT = "Drag to turn. Click a dot to choose it."
_REACH_PIXELS, _DEGREES_A_PIXEL, _DEGREES_A_KEY = 12, 0.5, 6
_TURNS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Cube(QFrame):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.setAccessibleName("The schedules in three dimensions")
        self.setAccessibleDescription("The arrow keys turn it, and Home turns it back.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(300, 180)
        self.state, self.camera = state, Camera()
        # It gives the ticks that the scatter plots have.
        self._ruler = ShopAxis("bottom")
        self._grip: tuple[QPoint, Camera] | None = None
        self._is_turning = False
        changes = (state.schedules_changed, state.limits_changed, state.choice_changed, state.hover_changed)
        for signal in (*changes, theme().changed):
            signal.connect(self.update)

    def _drawing(self) -> CubeDrawing:
        return CubeDrawing(self.state, self.camera, QRectF(self.rect().adjusted(4, 4, -4, -4)))

    def point_of(self, position: int) -> QPoint:
        return QPoint(*map(round, self._drawing().dots[position]))

    def _schedule_at(self, point: QPoint) -> Schedule | None:
        if not self.state.schedules:
            return None
        distances = np.hypot(*(self._drawing().dots - (point.x(), point.y())).T)
        return self.state.schedules[int(distances.argmin())] if distances.min() <= _REACH_PIXELS else None

    def _look(self, camera: Camera) -> None:
        self.camera = camera
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.state.schedules:
            with QPainter(self) as painter:
                painter.setFont(small_font())
                painter.setPen(theme().colours.accent if self.hasFocus() else theme().colours.faint_text)
                painter.drawText(self.rect().adjusted(8, 5, -8, -5), Qt.AlignmentFlag.AlignRight, _HINT)
                self._drawing().paint(painter, self._ruler)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._is_turning = (event.position().toPoint(), self.camera), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, state = event.position().toPoint(), self.state
        if self._grip:
            way = point - self._grip[0]
            self._is_turning |= way.manhattanLength() >= QApplication.startDragDistance()
            if self._is_turning:
                self._look(self._grip[1].moved(way.x() * _DEGREES_A_PIXEL, way.y() * _DEGREES_A_PIXEL))
        state.hover(schedule := None if self._is_turning else self._schedule_at(point))
        self.setCursor(Qt.CursorShape.PointingHandCursor if schedule else Qt.CursorShape.OpenHandCursor)
        text = ""
        if schedule:
            figures = (f"{figure.label}: {figure_text(schedule, figure)}" for figure in state.figures)
            text = tooltip(sentence(state.name_of(schedule)), *figures)
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self._schedule_at(self._grip[0]) if self._grip and not self._is_turning else None
        self._grip, self._is_turning = None, False
        if clicked and event.button() == Qt.MouseButton.RightButton:
            self.state.set_reference(clicked)
        elif clicked:
            self.state.pick(clicked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._schedule_at(event.position().toPoint()) is None:
            self._look(Camera())

    def leaveEvent(self, event: QEvent) -> None:
        self.state.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _TURNS:
            self._look(self.camera.moved(*(_DEGREES_A_KEY * way for way in _TURNS[event.key()])))
        elif event.key() == Qt.Key.Key_Home:
            self._look(Camera())
        else:
            event.ignore()
