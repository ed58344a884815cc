"""The small signs of a Gantt chart."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from sfjssp_gui.printing.colours import Colours
from sfjssp_gui.schedule.schedule import State

# Heights and hatching tell the states apart where colour cannot.
HEIGHT_SHARE = {State.STARTUP: 1.0, State.SETUP: 1.0, State.PROCESSING: 1.0, State.IDLE: 0.4, State.OFF: 0.08}
_HATCH_EVERY, _SLANT_EVERY = 4.0, 6


def hatch(painter: QPainter, rects: Sequence[QRectF]) -> None:
    lines = [
        QLineF(rect.left(), y, rect.right(), y)
        for rect in rects
        if rect.width() > 2
        for y in (rect.top() + _HATCH_EVERY * n for n in range(1, int((rect.height() - 1) / _HATCH_EVERY) + 1))
    ]
    if lines:
        painter.setPen(QPen(QColor(255, 255, 255, 170), 1, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines(lines)


def shade_absence(painter: QPainter, area: QRectF, colours: Colours) -> None:
    """Slanted lines, drawn one by one: a brush pattern would be a bitmap on paper."""
    painter.save()
    painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(colours.faint_text, 0.5))
    feet = range(int(area.left() - area.height()), int(area.right()), _SLANT_EVERY)
    painter.drawLines([QLineF(x, area.bottom(), x + area.height(), area.top()) for x in feet] or [QLineF()])
    painter.restore()


def _fill_smoothly(painter: QPainter, points: Sequence[QPointF], fill: QColor, edge: QColor) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(edge, 1))
    painter.setBrush(fill)
    painter.drawPolygon(QPolygonF(points))
    painter.restore()


def draw_upright(painter: QPainter, bar: QRectF, text: str) -> None:
    painter.save()
    painter.translate(bar.center())
    painter.rotate(-90)
    painter.drawText(
        QRectF(-bar.height() / 2, -bar.height(), bar.height(), 2 * bar.height()), Qt.AlignmentFlag.AlignCenter, text
    )
    painter.restore()


def draw_due_mark(painter: QPainter, tip: QPointF, colour: QColor) -> None:
    _fill_smoothly(painter, [tip, tip + QPointF(-3.5, -6), tip + QPointF(3.5, -6)], colour, colour)


def draw_change_mark(painter: QPainter, corner: QPointF, colours: Colours) -> None:
    offsets = ((-3, -3), (1, 1), (-3, 5), (-7, 1))
    _fill_smoothly(painter, [corner + QPointF(*offset) for offset in offsets], colours.changed, colours.ground)


def draw_pin(painter: QPainter, corner: QPointF, colours: Colours, *, holds_start: bool) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    inside, edge = (colours.text, colours.ground) if holds_start else (colours.ground, colours.text)
    painter.setPen(QPen(edge, 1.3))
    painter.setBrush(inside)
    painter.drawEllipse(corner + QPointF(2, 0.5), 3.6, 3.6)
    painter.restore()


def draw_hand_over(painter: QPainter, foot: QPointF, colours: Colours) -> None:
    offsets = ((-3, -4.5), (4.5, -0.75), (-3, 3))
    _fill_smoothly(painter, [foot + QPointF(*offset) for offset in offsets], colours.text, colours.ground)


def draw_wait(painter: QPainter, area: QRectF, colours: Colours) -> None:
    """A bracket over the area. It leaves the inside free, since a wait holds nothing."""
    top = area.top() - 1.5
    painter.fillRect(QRectF(area.left(), top - 0.5, area.width(), 2), colours.wait)
    painter.fillRect(QRectF(area.right() - 1.5, top, 1.5, min(8.0, area.height() / 2 + 1.5)), colours.wait)


def draw_arrow(painter: QPainter, tail: QPointF, tip: QPointF, colours: Colours, arch: float = 0.0) -> None:
    """It leaves its tail and reaches its tip heading right, as time does. Along one row, it arches over the bars."""
    reach, neck = min(60.0, max(18.0, (tip.x() - tail.x()) / 2)), tip - QPointF(7, 0)
    rise = -arch if abs(tip.y() - tail.y()) < 1 else 0.0
    path = QPainterPath(tail)
    path.cubicTo(tail + QPointF(reach, rise), neck + QPointF(-reach, rise), neck)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.strokePath(path, QPen(colours.ground, 3.5))
    painter.strokePath(path, QPen(colours.text, 1.5))
    painter.restore()
    _fill_smoothly(painter, [tip, tip + QPointF(-8, -4), tip + QPointF(-8, 4)], colours.text, colours.text)
