"""A whole Gantt chart, with its legend, as a PNG or SVG file."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSize
from PySide6.QtGui import QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.legend import legend_entries, paint_legend
from sfjssp_gui.printing.paper import paper_font

WIDTH, LEGEND_HEIGHT = 1600, 36
_TALLEST_IMAGE = 30_000


def write_picture(path: Path, chart: Chart, marks: Marks, first: float, last: float) -> None:
    """Every row, between two places of the axis. Raises SaveError."""
    gantt = GanttPainter(paper_font(12), LIGHT)
    row_height, axis_height = 40.0 if len(chart.rows) < 30 else 22.0, gantt.axis_height(chart)
    area = QRectF(0, 0, WIDTH, 0)
    frame = Frame(area, chart.rows, first, last, row_height, gantt.name_width(chart.rows), axis_height)
    area = QRectF(0, 0, WIDTH, frame.tops[-1] + 1)
    size = QSize(WIDTH, int(area.height()) + LEGEND_HEIGHT)

    def paint(device: QPaintDevice) -> None:
        painter = QPainter(device)
        painter.fillRect(0, 0, size.width(), size.height(), LIGHT.ground)
        gantt.paint(painter, chart, replace(frame, area=area), marks)
        painter.setFont(gantt.lettering.font)
        paint_legend(
            painter, QRectF(8, area.bottom(), WIDTH, LEGEND_HEIGHT), legend_entries(chart, marks, LIGHT), LIGHT
        )
        painter.end()

    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        drawing.setOutputDevice(content)
        drawing.setSize(size)
        drawing.setViewBox(QRectF(0, 0, size.width(), size.height()))
        drawing.setTitle(chart.schedule.model.name)
        paint(drawing)
    else:
        density = min(2.0, _TALLEST_IMAGE / size.height())
        image = QImage(size * density, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(density)
        paint(image)
        QImageWriter(content, b"png").write(image)
    write_atomically(path, bytes(content.data().data()))
