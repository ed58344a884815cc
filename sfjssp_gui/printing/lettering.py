"""The font of a Gantt chart, and the words on its bars."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

from sfjssp_gui.printing.chart import Chart
from sfjssp_gui.schedule.instructions import has_speeds
from sfjssp_gui.schedule.timeline import Period, Rows
from sfjssp_gui.shop.units import number_text

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Lettering:
    """Keeps the widths of texts from one frame to the next."""

    def __init__(self, font: QFont) -> None:
        self.font, self.bold, self.metrics = font, QFont(font), QFontMetricsF(font)
        self.bold.setBold(True)
        self.height = self.metrics.height()
        self.width = lru_cache(maxsize=50_000)(self.metrics.horizontalAdvance)

    def first_fitting(self, texts: Iterable[str], room: float) -> str:
        return next((text for text in texts if self.width(text) <= room), "")

    def label(self, painter: QPainter, chart: Chart, kind: Rows | None, period: Period, bar: QRectF) -> None:
        """The fullest that fits. On a bar that is tall and narrow, it runs upwards."""
        room, titles = bar.width() - 5, _titles(chart, kind, period)
        if title := self.first_fitting(titles, room):
            if bar.height() >= 1.9 * self.height:
                title += "\n" + self.first_fitting(_details(chart, kind, period), room)
            elif title == titles[0] and room > self.width(title) + 20:
                longer = (f"{title} · {detail}" for detail in _details(chart, kind, period))
                title = self.first_fitting(longer, room) or title
            painter.drawText(bar.adjusted(3, -2, 0, 2), LEFT, title.rstrip())
        elif bar.width() >= 0.8 * self.height and (title := self.first_fitting(titles, bar.height() - 2)):
            painter.save()
            painter.translate(bar.center())
            painter.rotate(-90)
            upright = QRectF(-bar.height() / 2, -self.height, bar.height(), 2 * self.height)
            painter.drawText(upright, Qt.AlignmentFlag.AlignCenter, title)
            painter.restore()


def _titles(chart: Chart, kind: Rows | None, period: Period) -> tuple[str, ...]:
    """From long to short."""
    assert period.task is not None
    job, step = period.task.job, number_text(period.task.step, 6)
    return (step,) if kind == Rows.JOBS else (f"{job}/{step}", job, chart.short_names[job])


def _details(chart: Chart, kind: Rows | None, period: Period) -> list[str]:
    """From long to short."""
    model, task = chart.schedule.model, period.task
    assert task is not None
    name = model.operation(task.key).name.replace("\n", " ")
    other = period.worker if kind == Rows.STATIONS else task.station
    main = other if kind == Rows.WORKERS else name
    speed, short_speed = (f"speed {task.speed}", f"s{task.speed}") if has_speeds(model, task) else ("", "")
    choices = (name, other, speed), (main, speed), (main, short_speed), (speed,), (short_speed,), (name,), (other,)
    return [text for parts in choices if (text := " · ".join(filter(None, parts)))]
