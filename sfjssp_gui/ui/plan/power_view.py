"""The shop's power over time. It zooms and pans as the Gantt chart does."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip

from sfjssp_gui.printing.chart import Chart
from sfjssp_gui.printing.legend import paint_legend
from sfjssp_gui.printing.lettering import Lettering
from sfjssp_gui.printing.power import PowerChart, PowerFrame
from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.schedule import State
from sfjssp_gui.ui.plan.gantt.view import GanttView
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.theme import small_font, theme

_MOST_NAMED = 6


class PowerView(GanttView):
    def __init__(self) -> None:
        super().__init__("Power over time")
        self.setAccessibleDescription("The arrow keys move along the time. Plus and minus zoom.")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(150)
        self.data: PowerChart | None = None
        self._lettering = Lettering(small_font())

    def show_power(self, bill: Bill, chart: Chart) -> None:
        self.data = PowerChart(bill)
        self.show_chart(chart)

    def frame(self) -> PowerFrame:
        assert self.chart is not None
        height = self._lettering.height
        area = QRectF(self.viewport().rect()).adjusted(0, 0, 0, -height - 2)
        axis_height = height * (2 if self.chart.axis.units.start else 1) + 4
        return PowerFrame(area, (), self.first, self.last, 0.0, super().frame().name_width, axis_height)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart and self.data:
            frame, colours = self.frame(), theme().colours
            with QPainter(self.viewport()) as painter:
                painter.setFont(self._lettering.font)
                painter.fillRect(self.viewport().rect(), colours.ground)
                self.data.paint(painter, self.chart, frame, self._lettering, colours)
                below = QRectF(frame.plot.left(), frame.area.bottom(), frame.plot.width(), self._lettering.height)
                paint_legend(painter, below, self.data.legend(colours), colours)

    def lines_at(self, time: float) -> list[str]:
        assert self.chart is not None
        assert self.data is not None
        data, units = self.data, self.data.units
        lines = [units.moment_text(time), f"Power: {units.power_text(float(data.power.at(time)))}"]
        if data.means:
            lines.append(f"Mean of the quarter hour: {units.power_text(float(data.means.at(time)))}")
        if data.rates:
            lines.append(f"{'Carbon' if data.shows_carbon else 'Price'}: {data.rate_text(float(data.rates.at(time)))}")
        running = [
            f"{task.station}: {task.key}" + f" ({state})" * (state != State.PROCESSING)
            for task in self.chart.schedule.tasks
            for state, start, end in task.segments
            if start <= time < end and task.worker
        ]
        more = len(running) - _MOST_NAMED
        return [*lines, *running[:_MOST_NAMED], *[f"and {more} more"] * (more > 0)]

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.chart:
            time = max(self.first, self.frame().place_at(event.pos().x()))
            QToolTip.showText(event.globalPos(), tooltip(*self.lines_at(self.chart.axis.time(time))), self.viewport())
            return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: 0, Qt.Key.Key_Down: 0}
        if event.key() in steps:
            shift = steps[event.key()] * (self.last - self.first) / 8
            self.set_range(self.first + shift, self.last + shift)
        else:
            super().keyPressEvent(event)
