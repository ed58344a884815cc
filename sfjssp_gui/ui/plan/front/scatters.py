"""Three linked scatter plots of the front, one for each pair of goals and coloured by the third."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QKeyEvent, QLinearGradient, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QFrame, QToolTip, QWidget

from sfjssp_gui.schedule.front import non_dominated
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import value_text
from sfjssp_gui.shop.figures import Measure
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.plots import Plot, ShopAxis, axis_title
from sfjssp_gui.ui.widgets.basic import column, holding, label, row, tooltip
from sfjssp_gui.ui.widgets.fitted import WhenSeen
from sfjssp_gui.ui.widgets.theme import small_font, theme

# Positions among the goals: across, then up.
_PAIRS = ((0, 2), (0, 1), (2, 1))
_SHADES, _REACH_PIXELS = 32, 14
_LEAST_RANGE = 0.01


@cache
def _brushes(is_dark: bool) -> list[QBrush]:
    """Viridis, without the end that would vanish into the ground."""
    shares = np.linspace(0.25, 1.0, _SHADES) if is_dark else np.linspace(0.05, 0.9, _SHADES)
    return [QBrush(colour) for colour in pg.colormap.get("viridis").map(shares, mode="qcolor")]


@cache
def _edges(colour: str) -> tuple[QPen, QPen]:
    """None, and that of a named dot. Pyqtgraph draws a symbol anew for each new pen."""
    return pg.mkPen(None), pg.mkPen(colour, width=1.1)


def _current_brushes() -> list[QBrush]:
    return _brushes(theme().colours.ground.lightness() < 128)


class Scatter(Plot):
    def __init__(self, state: FrontState, across: int, up: int) -> None:
        super().__init__({"bottom": ShopAxis("bottom"), "left": ShopAxis("left")})
        self.state, self.pair, self.third = state, [across, up], 3 - across - up
        self.setAccessibleDescription("The arrow keys step through the schedules.")
        self.setMinimumHeight(110)
        self.pair_front, self.dots, self.rings = (pg.PlotCurveItem(), pg.ScatterPlotItem(), pg.ScatterPlotItem())
        self._names: list[Any] = []
        self._pressed_at = QPoint()
        self.addItem(self.pair_front)
        self.addItem(self.dots)
        self.addItem(self.rings, ignoreBounds=True)
        self.getViewBox().setDefaultPadding(0.1)
        self.getViewBox().sigTransformChanged.connect(self._place_names)
        drawing, ringing = WhenSeen(self, self._draw), WhenSeen(self, self._draw_rings)
        for signal in (state.schedules_changed, state.limits_changed, theme().changed):
            signal.connect(drawing.request)
        for signal in (state.choice_changed, state.hover_changed):
            signal.connect(ringing.request)

    def _draw(self) -> None:
        state, colours = self.state, theme().colours
        points, thirds = state.points[:, self.pair], state.points[:, self.third]
        shades = (
            (thirds - thirds.min(initial=np.inf)) / (np.ptp(thirds) or 1 if len(thirds) else 1) * (_SHADES - 1)
        ).astype(int)
        brushes, grey = _current_brushes(), QBrush(colours.line)
        front = sorted(non_dominated(points).tolist(), key=lambda index: points[index, 0])
        is_best, is_named = (np.isin(np.arange(len(points)), listed) for listed in (front, list(state.labels)))
        is_own = np.array([schedule.edited for schedule in state.schedules], bool)
        sizes = np.select((is_own, is_named, is_best), (18.0, 12.0, 7.5), 4.5 if len(points) > 60 else 6.0)
        edges = _edges(colours.text.name())
        # The larger are drawn last, and so lie on top.
        order, allowed = sizes.argsort(kind="stable").tolist(), state.allowed
        self.dots.setData(
            pos=points[order],
            brush=[brushes[shades[index]] if allowed[index] else grey for index in order],
            symbol=["star" if is_own[index] else "d" if is_named[index] else "o" for index in order],
            size=sizes[order],
            pen=[edges[bool(is_named[index])] for index in order],
        )
        steps = np.repeat(points[front], 2, axis=0)
        self.pair_front.setData(steps[1:, 0], steps[:-1, 1], pen=pg.mkPen(colours.faint_text, width=1.2))
        for side, axis in zip(("bottom", "left"), self.pair, strict=True):
            self.getAxis(side).use(state.goals[axis], state.units)
        # One point has no range of its own, and a trifling difference should not fill the plot.
        if len(points):
            low, high = points.min(axis=0), points.max(axis=0)
            margin = np.maximum(0.0, _LEAST_RANGE * np.where(high, abs(high), 1.0) - (high - low)) / 2
            across, up = zip(low - margin, high + margin, strict=True)
            self.getViewBox().setRange(xRange=across, yRange=up, padding=0.1)
        self._draw_names()
        self._draw_rings()

    def _draw_names(self) -> None:
        ground, labels = QColor(theme().colours.ground), self.state.labels
        ground.setAlpha(205)
        while len(self._names) > len(labels):
            self.removeItem(self._names.pop())
        while len(self._names) < len(labels):
            self._names.append(name := pg.TextItem())
            name.setFont(small_font())
            name.textItem.document().setDocumentMargin(1)
            self.addItem(name, ignoreBounds=True)
        for name, (position, text) in zip(self._names, labels.items(), strict=True):
            name.fill = QBrush(ground)
            name.setText(text, theme().colours.text)
            name.setPos(*self.state.points[position, self.pair])
        self._place_names()

    def _place_names(self) -> None:
        """Each beside its point, where it covers no other name and the fewest dots."""
        if not self._names:
            return
        view, dots = self.getViewBox().sceneBoundingRect(), self._pixels()
        taken = (
            [QRectF(x - 6, y - 6, 12, 12) for x, y in dots[list(self.state.labels)].tolist()]
            if len(self._names) == len(self.state.labels)
            else []
        )
        for name in self._names:
            size, at = name.textItem.boundingRect().size(), self.getViewBox().mapViewToScene(name.pos())
            right, left, above, below = 8, -8 - size.width(), -7 - size.height(), 7
            offsets = [(right, -size.height() / 2), (left, -size.height() / 2)]
            offsets += [(x, y) for y in (above, below) for x in (-size.width() / 2, 0, -size.width())]
            boxes = [QRectF(at + QPointF(*offset), size) for offset in offsets]
            free = [box for box in boxes if view.contains(box) and not any(map(box.intersects, taken))]
            name.setVisible(bool(free))
            if free:
                taken.append(box := min(free, key=lambda box: _dots_under(box, dots)))
                name.setAnchor(((at.x() - box.left()) / size.width(), (at.y() - box.top()) / size.height()))

    def _draw_rings(self) -> None:
        colours = theme().colours
        ringed = [
            (s, c, w)
            for s, c, w in ((self.state.hovered, colours.accent, 1.5), (self.state.chosen, colours.text, 2.2))
            if s
        ]
        self.rings.setData(
            pos=np.array([schedule.objectives for schedule, _, _ in ringed]).reshape(-1, 3)[:, self.pair],
            pen=[pg.mkPen(colour, width=width) for _, colour, width in ringed],
            brush=None,
            size=18,
        )

    def _pixels(self) -> np.ndarray:
        """Where each schedule lies in the scene."""
        mapping = self.getViewBox().childGroup.sceneTransform()
        return self.state.points[:, self.pair] * (mapping.m11(), mapping.m22()) + (mapping.dx(), mapping.dy())

    def point_of(self, position: int) -> QPoint:
        return self.mapFromScene(QPointF(*self._pixels()[position]))

    def _schedule_at(self, point: QPoint) -> Schedule | None:
        at = self.mapToScene(point)
        distances = np.hypot(*(self._pixels() - (at.x(), at.y())).T)
        return self.state.schedules[int(distances.argmin())] if distances.min(initial=np.inf) <= _REACH_PIXELS else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.state.hover(schedule := self._schedule_at(event.position().toPoint()))
        QToolTip.showText(event.globalPosition().toPoint(), self.state.tip_of(schedule), self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if (event.position().toPoint() - self._pressed_at).manhattanLength() < 5:
            if event.button() == Qt.MouseButton.RightButton:
                self.state.set_reference(self._schedule_at(self._pressed_at))
            else:
                self.state.pick(self._schedule_at(self._pressed_at))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.state.hover(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys: dict[int, tuple[int, int]] = {
            Qt.Key.Key_Left: (0, -1),
            Qt.Key.Key_Right: (0, 1),
            Qt.Key.Key_Down: (1, -1),
            Qt.Key.Key_Up: (1, 1),
        }
        if event.key() not in keys or (position := self.state.position) is None:
            event.ignore()
            return
        (axis, step), allowed = keys[event.key()], self.state.allowed
        order = [
            i
            for i in self.state.points[:, self.pair[axis]].argsort(kind="stable").tolist()
            if allowed[i] or i == position
        ]
        self.state.pick(self.state.schedules[order[min(max(order.index(position) + step, 0), len(order) - 1)]])


def _dots_under(box: QRectF, dots: np.ndarray) -> int:
    return int(
        ((dots >= (box.left() - 3, box.top() - 3)) & (dots <= (box.right() + 3, box.bottom() + 3))).all(axis=1).sum()
    )


class _ColourKey(QWidget):
    def __init__(self, scatter: Scatter) -> None:
        super().__init__()
        self._scatter = scatter
        self.setFont(small_font())
        self.setFixedHeight(self.fontMetrics().height() + 2)
        scatter.state.schedules_changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        state, third, metrics = self._scatter.state, self._scatter.third, self.fontMetrics()
        if not state.is_in_play(third):
            return
        goal, values = state.goals[third], state.points[:, third]
        low, high = (value_text(goal, value, state.units) for value in (values.min(), values.max()))
        less, more = ("sooner", "later") if goal.measure == Measure.MOMENT else ("less", "more")
        for before, after in ((f"{goal.noun}: {low}", high), (f"{goal.noun}: {less}", more)):
            if (left := (self.width() - metrics.horizontalAdvance(before + after) - 52) / 2) >= 0:
                break
        bar = QRectF(left + metrics.horizontalAdvance(before) + 6, self.height() / 2 - 3, 40, 7)
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for shade, brush in enumerate(_current_brushes()):
            gradient.setColorAt(shade / (_SHADES - 1), brush.color())
        with QPainter(self) as painter:
            painter.fillRect(bar, gradient)
            painter.setPen(theme().colours.faint_text)
            painter.drawText(QPointF(left, metrics.ascent() + 1), before)
            painter.drawText(QPointF(bar.right() + 6, metrics.ascent() + 1), after)


class Scatters(QFrame):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state = state
        self.plots = [Scatter(state, *pair) for pair in _PAIRS]
        self._titles = [label(role="heading") for _ in _PAIRS]
        self._holders: list[QFrame] = []
        layout = row(margin=5, spacing=4)
        for title, plot in zip(self._titles, self.plots, strict=True):
            title.setAlignment(Qt.AlignmentFlag.AlignCenter)
            title.setMinimumWidth(1)
            title.setToolTip(
                tooltip(
                    "The line joins the schedules that are best in these two alone. Click a dot to choose "
                    "it; right-click to compare with it; roll the wheel to zoom."
                )
            )
            self._holders.append(holder := holding(column(title, plot, _ColourKey(plot), spacing=0, grows=plot)))
            layout.addWidget(holder, 1)
        self.setLayout(layout)
        self._retitle()
        state.schedules_changed.connect(self._retitle)

    def _retitle(self) -> None:
        state = self._state
        for holder, title, plot in zip(self._holders, self._titles, self.plots, strict=True):
            across, up = (axis_title(state.goals[axis], state.units) for axis in plot.pair)
            title.setText(f"{up} against {across[0].lower()}{across[1:]}")
            plot.setAccessibleName(title.text())
            holder.setHidden(not all(map(state.is_in_play, plot.pair)))
        if all(holder.isHidden() for holder in self._holders):
            # Schedules that differ in one goal at most still have their dots.
            self._holders[0 if state.is_in_play(2) else 1].show()
