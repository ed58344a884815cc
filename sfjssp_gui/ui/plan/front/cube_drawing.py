"""Draws the front as dots in a box, with a scale along one edge for each goal."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.cube_camera import UP, Camera, Points
from sfjssp_gui.ui.plan.plots import ShopAxis, axis_title
from sfjssp_gui.ui.widgets.theme import small_font, theme

# A trifling difference should not fill the box.
_LEAST_RANGE, _PADDING = 0.01, 0.06
# Half the widest and the tallest that the box can look, so that it keeps its size as it turns.
_HALF_WIDTH, _HALF_HEIGHT = 2**0.5, 3**0.5
_ROOM_BESIDE, _ROOM_BELOW, _MOST_STRETCH = 135, 26, 1.9
_SHORTEST_SCALE, _MOST_STEMS = 30, 60


class CubeDrawing:
    """Of one state, seen from one side."""

    def __init__(self, state: FrontState, camera: Camera, area: QRectF) -> None:
        self._state, self._camera, self._area = state, camera, area
        least, most = state.points.min(axis=0), state.points.max(axis=0)
        self._middle = (least + most) / 2
        self._reach = np.maximum(most - least, _LEAST_RANGE * np.where(most, abs(most), 1.0)) * (0.5 + _PADDING)
        wide = max(area.width() / 2 - _ROOM_BESIDE, area.width() / 5) / _HALF_WIDTH
        high = max(area.height() - _ROOM_BELOW, 1) / 2 / _HALF_HEIGHT
        self._zoom = np.array((min(wide, _MOST_STRETCH * high), min(high, _MOST_STRETCH * wide)))
        self._places = (state.points - self._middle) / self._reach
        # Where each schedule is drawn.
        self.dots = self._pixels(self._places)
        self._taken: list[QRectF] = []

    def _pixels(self, places: ArrayLike) -> Points:
        centre = self._area.center()
        return self._camera.seen(places)[..., :2] * self._zoom + (centre.x(), centre.y() - _ROOM_BELOW / 2)

    def _line(self, ends: ArrayLike) -> QLineF:
        return QLineF(*self._pixels(ends).ravel().tolist())

    def paint(self, painter: QPainter, ruler: ShopAxis) -> None:
        colours, self._taken = theme().colours, []
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(small_font())
        painter.setPen(colours.line)
        painter.setBrush(colours.band)
        for axis in range(3):
            painter.drawPolygon(QPolygonF([QPointF(*at) for at in self._pixels(self._camera.wall(axis)).tolist()]))
        for axis in range(3):
            self._paint_scale(painter, axis, ruler)
        self._paint_dots(painter)
        self._paint_rings(painter)
        self._paint_names(painter)

    def _paint_scale(self, painter: QPainter, axis: int, ruler: ShopAxis) -> None:
        state, colours = self._state, theme().colours
        middle, along = self._camera.scale_edge(axis), np.eye(3)[axis]
        edge = self._line((middle - along, middle + along))
        if edge.length() < _SHORTEST_SCALE:
            return
        normal = edge.normalVector().unitVector()
        outwards = np.array((normal.dx(), normal.dy()))
        outwards *= 1 if outwards @ (self._pixels(middle) - self._pixels((0, 0, 0))) >= 0 else -1
        painter.setPen(colours.faint_text)
        painter.drawLine(edge)
        ruler.use(state.goals[axis], state.units)
        centre, reach = self._middle[axis], self._reach[axis]
        # Numbers that stand above each other need less room than those side by side.
        ((step, values),) = ruler.tickValues(centre - reach, centre + reach, max(abs(edge.dx()), 2.5 * abs(edge.dy())))
        depth = 0.0
        for value, text in zip(values, ruler.tickStrings(values, 1, step), strict=True):
            place = (value - centre) / reach
            painter.setPen(colours.line)
            painter.drawLines([self._line(ends) for ends in self._camera.grid_lines(axis, place)])
            painter.setPen(colours.faint_text)
            box = _beside(self._pixels(middle + place * along), outwards, _size(painter, text), 4)
            self._write(painter, text, [box])
            depth = max(depth, float(abs(outwards) @ (box.width(), box.height())))
        bold = small_font()
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(colours.text)
        title = axis_title(state.goals[axis], state.units)
        boxes = (_beside(self._pixels(middle), outwards, _size(painter, title), depth + gap) for gap in (7, 20, 33))
        self._write(painter, title, [_within(box, self._area) for box in boxes], always=True)
        painter.setFont(small_font())

    def _paint_dots(self, painter: QPainter) -> None:
        """The nearer are stronger and lie on top. A stem ties a dot to its place on the floor."""
        state, colours = self._state, theme().colours
        away, allowed = self._camera.seen(self._places)[:, 2], state.allowed
        feet = self._pixels(np.where(np.arange(3) == UP, -1.0, self._places))
        for position in sorted(range(len(away)), key=lambda at: (at in state.labels, -away[at])):
            dot, foot, is_named = QPointF(*self.dots[position]), QPointF(*feet[position]), position in state.labels
            colour = colours.accent if allowed[position] else theme().colour("border")
            painter.setPen(_faded(colour, 0.25))
            if is_named or len(away) <= _MOST_STEMS:
                painter.drawLine(dot, foot)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(_faded(colours.faint_text, 0.3))
            painter.drawEllipse(foot, 2.2, 1.3)
            painter.setPen(colours.text if is_named else colours.ground)
            painter.setBrush(colour if is_named else _faded(colour, min(1.0, 0.75 - 0.25 * away[position])))
            radius = 5.5 if is_named else 4.0 - 0.5 * away[position]
            painter.drawEllipse(dot, radius, radius)

    def _paint_rings(self, painter: QPainter) -> None:
        """With a line to each wall, where the figures can be read off."""
        state, colours = self._state, theme().colours
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for schedule, colour, width in ((state.hovered, colours.accent, 1.5), (state.chosen, colours.text, 2.2)):
            if schedule:
                place = self._places[position := state.schedules.index(schedule)]
                on_walls = np.where(np.eye(3), [self._camera.far_side(axis) for axis in range(3)], place)
                painter.setPen(QPen(colour, 1, Qt.PenStyle.DotLine))
                painter.drawLines([self._line((place, end)) for end in on_walls])
                painter.setPen(QPen(colour, width))
                painter.drawEllipse(QPointF(*self.dots[position]), 9, 9)

    def _paint_names(self, painter: QPainter) -> None:
        labels, colours = self._state.labels, theme().colours
        self._taken += (QRectF(x - 6, y - 6, 12, 12) for x, y in self.dots[list(labels)].tolist())
        painter.setPen(colours.text)
        for position, name in labels.items():
            sides = np.array(((1, 0), (-1, 0), (0, -1), (0, 1)))
            boxes = [_beside(self.dots[position], side, _size(painter, name), 10) for side in sides]
            self._write(painter, name, sorted(boxes, key=self._dots_under), _faded(colours.ground, 0.8))

    def _dots_under(self, box: QRectF) -> int:
        return int(((self.dots >= box.topLeft().toTuple()) & (self.dots <= box.bottomRight().toTuple())).all(1).sum())

    def _write(
        self, painter: QPainter, text: str, boxes: list[QRectF], ground: QColor | None = None, *, always: bool = False
    ) -> None:
        """In the first box that covers no other text."""
        free: Iterable[QRectF] = (
            b for b in boxes if self._area.contains(b) and not any(map(b.intersects, self._taken))
        )
        for box in [*free, *boxes * always][:1]:
            self._taken.append(box)
            if ground:
                painter.fillRect(box, ground)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def _size(painter: QPainter, text: str) -> QSizeF:
    return QSizeF(painter.fontMetrics().horizontalAdvance(text) + 4, painter.fontMetrics().height() - 1)


def _beside(point: Points, direction: Points, size: QSizeF, gap: float) -> QRectF:
    """A box in that direction, whose nearest side or corner is `gap` away."""
    half = np.array((size.width(), size.height())) / 2
    return QRectF(QPointF(*(point + gap * direction + half * np.clip(4 * direction, -1, 1) - half)), size)


def _within(box: QRectF, area: QRectF) -> QRectF:
    left = max(area.left(), min(box.left(), area.right() - box.width()))
    return QRectF(QPointF(left, max(area.top(), min(box.top(), area.bottom() - box.height()))), box.size())


def _faded(colour: QColor, strength: float) -> QColor:
    faded = QColor(colour)
    faded.setAlphaF(strength)
    return faded
