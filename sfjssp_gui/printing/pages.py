"""Lays sheets out on pages and paints them, on a printer or into a PDF. Lengths are in 96ths of an inch."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPagedPaintDevice, QPainter, QPen

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.legend import legend_entries, paint_legend
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.printing.sheets import Sheet
from sfjssp_gui.printing.work_table import work_table
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.timeline import Rows

_HEADER, _FOOTER, _GAP = 58.0, 28.0, 14.0
_TICK_COLUMN, _PADDING = 26.0, 5.0
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_WRAPPED = _LEFT.value | Qt.TextFlag.TextWordWrap.value
_BROKEN = _LEFT.value | Qt.TextFlag.TextWrapAnywhere.value


def paper_font(size: int, *, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(size)
    font.setBold(bold)
    # Hinted widths hold for one resolution only.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would keep a search of the PDF from finding its word.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


@dataclass
class _Page:
    sheet: Sheet
    continues: bool
    parts: list[Callable[[QPainter], None]] = field(default_factory=list)
    used: float = _HEADER


def paint_sheets(
    device: QPagedPaintDevice, schedule: Schedule, sheets: Sequence[Sheet], wanted: Callable[[int], bool] = bool
) -> int:
    """Paints the pages whose numbers are `wanted`, and returns how many there are. Raises OSError."""
    scale = device.logicalDpiX() / 96
    layout = _Layout(schedule, QSizeF(device.width() / scale, device.height() / scale))
    for sheet in sheets:
        layout.add(sheet)
    painter = QPainter()
    if not painter.begin(device):
        raise OSError("the printer or file cannot be opened")
    try:
        painter.scale(scale, scale)
        for painted, number in enumerate(filter(wanted, range(1, len(layout.pages) + 1))):
            if painted:
                device.newPage()
            layout.paint(painter, number)
    finally:
        painter.end()
    return len(layout.pages)


class _Layout:
    def __init__(self, schedule: Schedule, size: QSizeF) -> None:
        self.model, self.width, self.bottom = schedule.model, size.width(), size.height() - _FOOTER
        self.chart = Chart(schedule, (Rows.STATIONS, Rows.WORKERS), TimeAxis(self.model.units))
        self.gantt = GanttPainter(paper_font(10), LIGHT)
        self.font, self.bold = paper_font(11), paper_font(11, bold=True)
        self.metrics = QFontMetricsF(self.font)
        self.pages: list[_Page] = []
        # Tells a sheet from the one that it replaces.
        self.edition = f"Printed {datetime.now():%Y-%m-%d %H:%M}"

    def add(self, sheet: Sheet) -> None:
        self.pages.append(_Page(sheet, continues=False))
        self._add_strip(sheet)
        self._add_list(sheet)

    def _room_for(self, height: float) -> bool:
        """Turns the page if it has to, and says whether it did not."""
        page = self.pages[-1]
        if fits := page.used + height <= self.bottom or page.used == _HEADER:
            return fits
        self.pages.append(_Page(page.sheet, continues=True))
        return False

    def _place(self, height: float, paint: Callable[[QPainter, QRectF], None]) -> None:
        page = self.pages[-1]
        area = QRectF(0, page.used, self.width, height)
        page.parts.append(lambda painter: paint(painter, area))
        page.used += height

    def _strip_rows(self, sheet: Sheet) -> list[Row]:
        tasks = [item.task for item in sheet.items]
        names = {Rows.STATIONS: {task.station for task in tasks}, Rows.WORKERS: {task.worker for task in tasks}}
        if sheet.by != "shop":
            names = {Rows.STATIONS if sheet.by == "station" else Rows.WORKERS: {sheet.name}}
        shows_headings = sheet.by == "shop" and bool(tasks)
        return [
            row for row in self.chart.rows if (row.name in names.get(row.lane.kind, ()) if row.lane else shows_headings)
        ]

    def _add_strip(self, sheet: Sheet) -> None:
        rows, axis_height = self._strip_rows(sheet), self.gantt.axis_height(self.chart)
        row_height, name_width = 20.0 if sheet.by == "shop" else 44.0, self.gantt.name_width(rows)
        per_page = max(1, int((self.bottom - _HEADER - axis_height) / row_height))
        start, end = max(0.0, sheet.shift.start), sheet.shift.end

        def paint(shown: list[Row], painter: QPainter, area: QRectF) -> None:
            self.gantt.paint(
                painter, self.chart, Frame(area, shown, start, end, row_height, name_width, axis_height), Marks()
            )

        for first in range(0, len(rows), per_page):
            shown = rows[first : first + per_page]
            self._room_for(height := axis_height + row_height * len(shown))
            self._place(height, partial(paint, shown))
        self.pages[-1].used += _GAP

    def _add_list(self, sheet: Sheet) -> None:
        headings, rows = work_table(sheet, self.model, self.chart.late)
        if not rows:
            self._place(24, partial(self._paint_row, ["No work is planned any more."], [self.width], True))
            return
        widths, line = self._column_widths(headings, rows), self.metrics.height() + 2 * _PADDING
        for number, row in enumerate(rows):
            height = max(self._height(text, width) for text, width in zip(row, widths, strict=True)) + 2 * _PADDING
            if not self._room_for(height + line * (number == 0)) or number == 0:
                self._place(line, partial(self._paint_row, headings, widths, True))
            self._place(height, partial(self._paint_row, row, widths, False))

    def _column_widths(self, headings: list[str], rows: list[list[str]]) -> list[float]:
        """Narrow columns get what they need; the widest share the rest and wrap."""
        bold = QFontMetricsF(self.bold)
        needed = [
            max(bold.horizontalAdvance(heading), *map(self.metrics.horizontalAdvance, set(texts))) + 2 * _PADDING + 2
            for heading, *texts in zip(headings, *rows, strict=True)
        ]
        left = self.width - _TICK_COLUMN
        if sum(needed) <= left:
            return [width + (left - sum(needed)) / len(needed) for width in needed]
        widths = list(needed)
        for rank, column in enumerate(sorted(range(len(needed)), key=needed.__getitem__)):
            widths[column] = min(needed[column], left / (len(needed) - rank))
            left -= widths[column]
        return widths

    def _wrapping(self, text: str, width: float) -> int:
        """At spaces, unless one word alone is too wide."""
        return _BROKEN if any(self.metrics.horizontalAdvance(word) > width for word in text.split(" ")) else _WRAPPED

    def _height(self, text: str, width: float) -> float:
        room = width - 2 * _PADDING
        if "\n" not in text and self.metrics.horizontalAdvance(text) <= room:
            return self.metrics.height()
        return self.metrics.boundingRect(QRectF(0, 0, room, 1e4), self._wrapping(text, room), text).height()

    def _paint_row(
        self, texts: list[str], widths: list[float], is_heading: bool, painter: QPainter, area: QRectF
    ) -> None:
        if is_heading:
            painter.fillRect(area, LIGHT.band)
        else:
            painter.setPen(QPen(LIGHT.text, 0.9))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(6, area.center().y() - 6, 12, 12))
        painter.setFont(self.bold if is_heading else self.font)
        painter.setPen(LIGHT.text)
        x = _TICK_COLUMN
        for text, width in zip(texts, widths, strict=True):
            cell = QRectF(x + _PADDING, area.top(), width - 2 * _PADDING, area.height())
            painter.drawText(cell, self._wrapping(text, cell.width()), text)
            x += width
        painter.setPen(QPen(LIGHT.line.darker(115), 0.7))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))

    def paint(self, painter: QPainter, number: int) -> None:
        page, units = self.pages[number - 1], self.model.units
        sheet = page.sheet
        lines = (
            (
                0,
                28,
                paper_font(20, bold=True),
                LIGHT.text,
                sheet.name + " (continued)" * page.continues,
                sheet.shift.date_text(units),
            ),
            (27, 18, paper_font(12), LIGHT.faint_text, self.model.name, sheet.shift.hours_text(units)),
        )
        for top, height, font, colour, left, right in lines:
            metrics, area = QFontMetricsF(font), QRectF(0, top, self.width, height)
            painter.setFont(font)
            painter.setPen(colour)
            room = self.width - metrics.horizontalAdvance(right) - 20
            painter.drawText(area, _LEFT, metrics.elidedText(left, Qt.TextElideMode.ElideMiddle, room))
            painter.drawText(area, _RIGHT, right)
        painter.setPen(QPen(LIGHT.accent, 1.5))
        painter.drawLine(QLineF(0, _HEADER - 9, self.width, _HEADER - 9))
        for part in page.parts:
            part(painter)
        footer = QRectF(0, self.bottom + 10, self.width, _FOOTER - 10)
        note = f"{self.edition}  ·  Page {number} of {len(self.pages)}"
        painter.setFont(self.gantt.lettering.font)
        paint_legend(
            painter,
            footer.adjusted(0, 0, -self.gantt.lettering.width(note) - 12, 0),
            legend_entries(self.chart, Marks(), LIGHT),
            LIGHT,
        )
        painter.drawText(footer, _RIGHT, note)
