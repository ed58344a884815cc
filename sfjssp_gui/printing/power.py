"""Paints the shop's power on a Gantt chart's axis, with the price behind it, the limit and the peak."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from sfjssp_gui.printing.chart import Chart, Frame
from sfjssp_gui.printing.colours import Colours
from sfjssp_gui.printing.legend import Entry
from sfjssp_gui.printing.lettering import LEFT, Lettering
from sfjssp_gui.printing.ruler import Ruler
from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.schedule import State
from sfjssp_gui.shop.figures import CARBON
from sfjssp_gui.shop.tariff import Steps
from sfjssp_gui.shop.units import number_text, round_step

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_MARGIN_BELOW = 8.0
# The highest rate stays clear of the limit's line.
_RATES_HEIGHT = 0.85


class PowerFrame(Frame):
    """It has no rows, and one plot that fills it."""

    @cached_property
    def tops(self) -> NDArray[np.float64]:
        return np.array([self.plot.top(), self.plot.bottom() - _MARGIN_BELOW])


class PowerChart:
    """With a tariff, the peak is that of the quarter-hour `means`; without, the highest power at any moment."""

    def __init__(self, bill: Bill) -> None:
        model, self.power = bill.model, bill.power
        self.units, self.limit, tariff = model.units, model.tariff.peak_limit, model.tariff
        self.means = Steps(*bill.quarters) if tariff.is_given else None
        times, values = self.means or self.power
        self.peak = float(values.max())
        first = int((values >= self.peak * (1 - 1e-9)).argmax())
        self.peak_time = max(0.0, times[first]) + (self.units.quarter / 2 if self.means else 0.0)
        self.shows_carbon = model.energy_goal == CARBON or not tariff.price
        rates = tariff.carbon if self.shows_carbon else tariff.price
        # The view may reach somewhat beyond the plan's end.
        self.rates = rates.steps(2.1 * bill.schedule.makespan + self.units.day) if rates else None

    def rate_text(self, value: float) -> str:
        unit = "g" if self.shows_carbon else self.units.currency
        return f"{number_text(value, 0 if self.shows_carbon else 4).replace('-', '−')} {unit}".rstrip() + "/kWh"

    def legend(self, colours: Colours) -> list[Entry]:
        def line(pen: QPen, painter: QPainter, box: QRectF) -> None:
            painter.setPen(pen)
            painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))

        entries: list[tuple[object, Entry]] = [
            (True, ("Power", lambda painter, box: painter.fillRect(box, _power_fill(colours)))),
            (self.means, ("Mean of the quarter hour", lambda painter, box: line(_mean_pen(colours), painter, box))),
            (
                self.rates,
                ("Carbon" if self.shows_carbon else "Price", lambda p, box: p.fillRect(box, _rate_fill(colours))),
            ),
            (self.limit, ("Peak limit", lambda painter, box: line(_limit_pen(colours), painter, box))),
        ]
        return [entry for is_used, entry in entries if is_used]

    def paint(self, painter: QPainter, chart: Chart, frame: PowerFrame, lettering: Lettering, colours: Colours) -> None:
        """`chart` gives the axis."""
        painter.save()
        painter.setFont(lettering.font)
        painter.fillRect(frame.area, colours.ground)
        picture = _Picture(painter, self, chart, frame, lettering, colours)
        picture.scale()
        painter.setClipRect(frame.area.adjusted(frame.name_width - 1, 0, 0, 0))
        picture.rates()
        Ruler(painter, chart.excerpt((), picture.first, picture.last), frame, lettering, colours).paint(None)
        picture.power()
        picture.marks()
        painter.restore()


class _Picture:
    """One painting of one frame."""

    def __init__(
        self, painter: QPainter, data: PowerChart, chart: Chart, frame: Frame, lettering: Lettering, colours: Colours
    ) -> None:
        self.painter, self.data, self.axis, self.frame = painter, data, chart.axis, frame
        self.lettering, self.colours = lettering, colours
        self.first, self.last = self.axis.time(frame.first), self.axis.time(frame.last)
        # The peak's label needs room above it.
        self.top, self.bottom = float(frame.tops[0]) + lettering.height, float(frame.tops[-1])
        self.most = max(float(data.power.values.max()), data.limit or 0.0) or 1.0
        rates = self._in_view(data.rates).values if data.rates else np.zeros(1)
        self.rate_levels = sorted({float(rates.min()), float(rates.max())})

    def _y(self, power: float) -> float:
        return self.bottom - (self.bottom - self.top) * power / self.most

    def _rate_as_power(self, rate: float) -> float:
        """Rates share the powers' height, from 0 or from the lowest that is below it."""
        least, most = min(0.0, self.rate_levels[0]), max(0.0, self.rate_levels[-1])
        return _RATES_HEIGHT * self.most * (rate - least) / (most - least or 1.0)

    def _in_view(self, steps: Steps) -> Steps:
        low, high = np.searchsorted(steps.times, (self.first, self.last), side="right").tolist()
        return Steps(steps.times[max(0, low - 1) : high], steps.values[max(0, low - 1) : high])

    def _outline(self, steps: Steps) -> list[QPointF]:
        times, values = self._in_view(steps)
        xs = np.repeat(self.frame.edges(self.axis.place(np.append(times, self.last))), 2)[1:-1]
        return [QPointF(x, self._y(value)) for x, value in zip(xs.tolist(), np.repeat(values, 2).tolist(), strict=True)]

    def _fill(self, outline: list[QPointF], level: float, colour: QColor) -> None:
        """As rectangles: Qt takes long to fill a polygon with thousands of corners."""
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        corners = zip(outline[::2], outline[1::2], strict=True)
        self.painter.drawRects(
            [QRectF(left, QPointF(right.x(), self._y(level))).normalized() for left, right in corners]
        )

    def _line(self, outline: list[QPointF], pen: QPen) -> None:
        self.painter.setPen(pen)
        self.painter.drawLines([QLineF(*pair) for pair in pairwise(outline)])

    def scale(self) -> None:
        painter, plot, height = self.painter, self.frame.plot, self.lettering.height
        step = round_step(self.most * 1.8 * height / max(self.bottom - self.top, 1.8 * height))
        for power in (step * number for number in range(int(self.most / step + 1e-9) + 1)):
            y, text = self._y(power), f"{number_text(power, 4)} {self.data.units.power_unit}"
            painter.setPen(QPen(self.colours.line, 1))
            painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            painter.setPen(self.colours.faint_text)
            painter.drawText(
                QRectF(self.frame.area.left(), y - height / 2, self.frame.name_width - 6, height), _RIGHT, text
            )

    def rates(self) -> None:
        if rates := self.data.rates:
            offset, slope = self._rate_as_power(0.0), self._rate_as_power(1.0) - self._rate_as_power(0.0)
            self._fill(
                self._outline(Steps(rates.times, offset + slope * rates.values)), offset, _rate_fill(self.colours)
            )

    def power(self) -> None:
        self._fill(self._outline(self.data.power), 0.0, _power_fill(self.colours))
        self._line(self._outline(self.data.means or self.data.power), _mean_pen(self.colours))

    def marks(self) -> None:
        data, plot, painter, text = self.data, self.frame.plot, self.painter, self.data.units.power_text
        taken: list[QRectF] = []
        if data.limit:
            y = self._y(data.limit)
            self._line([QPointF(plot.left(), y), QPointF(plot.right(), y)], _limit_pen(self.colours))
        if data.peak and self.first <= data.peak_time <= self.last:
            at = QPointF(self.frame.x(float(self.axis.place(data.peak_time))), self._y(data.peak))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.colours.ground, 1.5))
            painter.setBrush(self.colours.text)
            painter.drawEllipse(at, 4.5, 4.5)
            self._label(f"Peak {text(data.peak)}", [at.x() + 6], at.y() - 2, self.colours.text, taken)
        if data.limit:
            ends = [plot.left(), plot.center().x()]
            self._label(f"Limit {text(data.limit)}", ends, self._y(data.limit) - 1, self.colours.late, taken)
        for rate in self.rate_levels if data.rates else ():
            places, y = [plot.right(), plot.right() - 120], self._y(self._rate_as_power(rate))
            self._label(data.rate_text(rate), places, y, self.colours.faint_text, taken)

    def _label(self, text: str, xs: list[float], bottom: float, colour: QColor, taken: list[QRectF]) -> None:
        """At the first of the places that is free."""
        width, height, ground = self.lettering.width(text) + 7, self.lettering.height, QColor(self.colours.ground)
        boxes = [QRectF(min(x, self.frame.plot.right() - width), bottom - height, width, height) for x in xs]
        if box := next((box for box in boxes if not any(map(box.intersects, taken))), None):
            ground.setAlpha(200)
            self.painter.fillRect(box, ground)
            self.painter.setPen(colour)
            self.painter.drawText(box.adjusted(3, 0, 4, 0), LEFT, text)
            taken.append(box)


def _shade(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def _power_fill(colours: Colours) -> QColor:
    return _shade(colours.states[State.IDLE], 200)


def _rate_fill(colours: Colours) -> QColor:
    return _shade(colours.states[State.SETUP], 85)


def _mean_pen(colours: Colours) -> QPen:
    return QPen(colours.states[State.PROCESSING], 1.4)


def _limit_pen(colours: Colours) -> QPen:
    return QPen(colours.late, 1.4, Qt.PenStyle.DashLine)
