"""Lays sheets out on pages and paints them, on a printer or into a PDF. Lengths are in 96ths of an inch."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, partial

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPagedPaintDevice, QPainter, QPen

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Frame, Marks, row_heights
from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.legend import Entry, legend_entries, paint_legend
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.printing.sheets import Sheet
from sfjssp_gui.printing.work_table import WorkTable, WorkTables
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.schedule.timeline import Rows

_HEADER, _FOOTER, _GAP = 58.0, 28.0, 14.0
_TICK_COLUMN, _PADDING = 26.0, 5.0
_NOTES_KEPT_WITH_ROW = 12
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
    about: str
    continues: bool = False
    legend: list[Entry] = field(default_factory=list)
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
        self.tables = WorkTables(schedule)
        self.gantt = GanttPainter(paper_font(10), LIGHT)
        self.font, self.bold = paper_font(11), paper_font(11, bold=True)
        self.metrics = QFontMetricsF(self.font)
        self.text_width = cache(self.metrics.horizontalAdvance)
        self.pages: list[_Page] = []
        # Tells a sheet from the one that it replaces.
        self.edition = f"Printed {datetime.now():%Y-%m-%d %H:%M}"

    def add(self, sheet: Sheet) -> None:
        table = self.tables.of(sheet)
        chart = self.chart.excerpt(self._strip_rows(sheet), max(0.0, sheet.shift.start), sheet.shift.end)
        about = "  ·  ".join(filter(None, (table.about, self.model.name)))
        self.pages.append(_Page(sheet, about))
        self._add_strip(sheet, chart)
        self._add_list(table)

    def _room_for(self, height: float) -> bool:
        """Turns the page if it has to, and says whether it did not."""
        page = self.pages[-1]
        if fits := page.used + height <= self.bottom or page.used == _HEADER:
            return fits
        self.pages.append(_Page(page.sheet, page.about, continues=True))
        return False

    def _place(self, height: float, paint: Callable[[QPainter, QRectF], None]) -> None:
        page = self.pages[-1]
        area = QRectF(0, page.used, self.width, height)
        page.parts.append(lambda painter: paint(painter, area))
        page.used += height

    def _strip_rows(self, sheet: Sheet) -> list[Row]:
        names: dict[Rows | None, set[str]] = {Rows.STATIONS if sheet.by == "station" else Rows.WORKERS: {sheet.name}}
        if sheet.by == "shop":
            names[Rows.STATIONS] = {line.item.task.station for line in sheet.lines}
            names[Rows.WORKERS] = {line.share.turn.worker for line in sheet.lines if line.share.turn}
            names[None] = {kind.value for kind, own in names.items() if kind and own}
        return [row for row in self.chart.rows if row.name in names.get(row.kind, ())]

    def _add_strip(self, sheet: Sheet, chart: Chart) -> None:
        start, end, axis_height = max(0.0, sheet.shift.start), sheet.shift.end, self.gantt.axis_height(chart)
        row_height, name_width = 20.0, self.gantt.name_width(chart.rows)
        if sheet.by != "shop":
            row_height = max(44.0, min(34.0 * chart.rows[0].tracks, 140.0))

        def paint(shown: list[Row], painter: QPainter, area: QRectF) -> None:
            self.gantt.paint(
                painter, chart, Frame(area, shown, start, end, row_height, name_width, axis_height), Marks()
            )

        for shown in _paged(chart.rows, row_height, self.bottom - _HEADER - axis_height):
            self._room_for(height := axis_height + sum(row_heights(shown, row_height)))
            self._place(height, partial(paint, shown))
            self.pages[-1].legend = legend_entries(chart, Marks(), LIGHT)
        self.pages[-1].used += _GAP

    def _add_list(self, table: WorkTable) -> None:
        for notice in table.notices if table.rows else [*table.notices, "No work is planned any more."]:
            self._room_for(height := self._height(notice, self.width) + 2 * _PADDING)
            self._place(height, partial(self._paint_notice, notice))
        widths, line = self._column_widths(table) if table.rows else [], self.metrics.height() + 2 * _PADDING
        for number, row in enumerate(table.rows):
            height = max(map(self._height, row.cells, widths)) + _PADDING
            note_heights = [self._height(note, sum(widths[1:])) + 1 for note in row.notes]
            # A long list of parts may run over the page.
            together = height + sum(note_heights[:_NOTES_KEPT_WITH_ROW]) + _PADDING
            if not self._room_for(together + line * (number == 0)) or number == 0:
                self._place(line, partial(self._paint_headings, table.headings, widths))
            self._place(height, partial(self._paint_row, row.cells, widths))
            for note, note_height in zip(row.notes, note_heights, strict=True):
                self._room_for(note_height)
                self._place(note_height, partial(self._paint_note, note, sum(widths[1:])))
            self._place(_PADDING, self._paint_rule)

    def _column_widths(self, table: WorkTable) -> list[float]:
        """Narrow columns get what they need; the widest share the rest and wrap."""
        bold = QFontMetricsF(self.bold)
        needed = [
            max(bold.horizontalAdvance(heading), *map(self.text_width, set(texts))) + 2 * _PADDING + 2
            for heading, *texts in zip(table.headings, *(row.cells for row in table.rows), strict=True)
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
        return _BROKEN if any(self.text_width(word) > width for word in text.split(" ")) else _WRAPPED

    def _height(self, text: str, width: float) -> float:
        room = width - 2 * _PADDING
        if "\n" not in text and self.text_width(text) <= room:
            return self.metrics.height()
        return self.metrics.boundingRect(QRectF(0, 0, room, 1e4), self._wrapping(text, room), text).height()

    def _paint_cells(self, texts: list[str], widths: list[float], painter: QPainter, area: QRectF) -> None:
        x = area.right() - sum(widths)
        for text, width in zip(texts, widths, strict=True):
            cell = QRectF(x + _PADDING, area.top(), width - 2 * _PADDING, area.height())
            painter.drawText(cell, self._wrapping(text, cell.width()), text)
            x += width

    def _paint_notice(self, text: str, painter: QPainter, area: QRectF) -> None:
        painter.setFont(self.font)
        painter.setPen(LIGHT.text)
        self._paint_cells([text], [self.width], painter, area)

    def _paint_headings(self, headings: list[str], widths: list[float], painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area, LIGHT.band)
        painter.setFont(self.bold)
        painter.setPen(LIGHT.text)
        self._paint_cells(headings, widths, painter, area)

    def _paint_row(self, cells: list[str], widths: list[float], painter: QPainter, area: QRectF) -> None:
        area = area.adjusted(0, _PADDING, 0, 0)
        painter.setPen(QPen(LIGHT.text, 0.9))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(6, area.center().y() - 6, 12, 12))
        painter.setFont(self.font)
        self._paint_cells(cells, widths, painter, area)

    def _paint_note(self, note: str, width: float, painter: QPainter, area: QRectF) -> None:
        painter.setFont(self.font)
        painter.setPen(LIGHT.states[State.PROCESSING])
        self._paint_cells([note], [width], painter, area)

    def _paint_rule(self, painter: QPainter, area: QRectF) -> None:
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
            (27, 18, paper_font(12), LIGHT.faint_text, page.about, sheet.shift.hours_text(units)),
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
            page.legend,
            LIGHT,
        )
        painter.setPen(LIGHT.faint_text)
        painter.drawText(footer, _RIGHT, note)


def _paged(rows: list[Row], row_height: float, room: float) -> Iterator[list[Row]]:
    """As many at a time as fit. A heading stays with the row after it."""
    page, used = list[Row](), 0.0
    heights = row_heights(rows, row_height)
    for row, height, following in zip(rows, heights, [*heights[1:], 0.0], strict=False):
        if page and used + height + following * (row.lane is None) > room:
            yield page
            page, used = [], 0.0
        page.append(row)
        used += height
    if page:
        yield page
