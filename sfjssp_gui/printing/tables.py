"""Tables and notices on paper."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.lettering import LEFT
from sfjssp_gui.printing.paper import Paper, paper_font
from sfjssp_gui.schedule.schedule import State

_TICK_COLUMN, _MARK_WIDTH, _PADDING = 26.0, 3.0, 5.0
_NOTES_KEPT_WITH_ROW = 12
_WRAPPED = LEFT.value | Qt.TextFlag.TextWordWrap.value
_BROKEN = LEFT.value | Qt.TextFlag.TextWrapAnywhere.value


class TableRow(NamedTuple):
    """The notes run under the cells, across the page. A marked row has a bar in the margin."""

    cells: list[str]
    notes: list[str]
    is_marked: bool = False


class TableWriter:
    """Writes in one size of type. With `ticks`, each row has a box to tick."""

    def __init__(self, paper: Paper, size: int, *, ticks: bool = False) -> None:
        self._paper, self._ticks = paper, ticks
        self._room = paper.width - (_TICK_COLUMN if ticks else _MARK_WIDTH)
        self._font, self._bold = paper_font(size), paper_font(size, bold=True)
        self._metrics = QFontMetricsF(self._font)
        self._text_width = cache(self._metrics.horizontalAdvance)

    def add_notice(self, text: str) -> None:
        self._paper.room_for(height := self._height(text, self._paper.width) + _PADDING)
        self._paper.place(height - _PADDING, partial(self._paint_notice, text))
        self._paper.skip(_PADDING)

    def fits(self, headings: Sequence[str], rows: Sequence[TableRow]) -> bool:
        """Whether no cell would wrap."""
        return sum(self._needed_widths(headings, rows)) <= self._room

    def add_table(self, headings: Sequence[str], rows: Sequence[TableRow]) -> None:
        paper, widths, line = self._paper, self._widths(headings, rows), self._metrics.height() + 2 * _PADDING
        for number, row in enumerate(rows):
            height = max(map(self._height, row.cells, widths)) + _PADDING
            note_heights = [self._height(note, sum(widths[1:])) + 1 for note in row.notes]
            # A long list of parts may run over the page.
            together = height + sum(note_heights[:_NOTES_KEPT_WITH_ROW]) + _PADDING
            if not paper.room_for(together + line * (number == 0)) or number == 0:
                paper.place(line, partial(self._paint_headings, headings, widths))
            paper.place(height, partial(self._paint_row, row, widths))
            for note, note_height in zip(row.notes, note_heights, strict=True):
                paper.room_for(note_height)
                paper.place(note_height, partial(self._paint_note, note, sum(widths[1:])))
            paper.place(_PADDING, self._paint_rule)

    def _needed_widths(self, headings: Sequence[str], rows: Sequence[TableRow]) -> list[float]:
        bold = QFontMetricsF(self._bold)
        return [
            max([bold.horizontalAdvance(heading), *map(self._text_width, set(texts))]) + 2 * _PADDING + 2
            for heading, *texts in zip(headings, *(row.cells for row in rows), strict=True)
        ]

    def _widths(self, headings: Sequence[str], rows: Sequence[TableRow]) -> list[float]:
        """Narrow columns get what they need; the widest share the rest and wrap."""
        needed, left = self._needed_widths(headings, rows), self._room
        if sum(needed) <= left:
            return [width + (left - sum(needed)) / len(needed) for width in needed]
        widths = list(needed)
        for rank, column in enumerate(sorted(range(len(needed)), key=needed.__getitem__)):
            widths[column] = min(needed[column], left / (len(needed) - rank))
            left -= widths[column]
        return widths

    def _wrapping(self, text: str, width: float) -> int:
        """At spaces, unless one word alone is too wide."""
        return _BROKEN if any(self._text_width(word) > width for word in text.split(" ")) else _WRAPPED

    def _height(self, text: str, width: float) -> float:
        room = width - 2 * _PADDING
        if "\n" not in text and self._text_width(text) <= room:
            return self._metrics.height()
        return self._metrics.boundingRect(QRectF(0, 0, room, 1e4), self._wrapping(text, room), text).height()

    def _paint_cells(self, texts: Sequence[str], widths: list[float], painter: QPainter, area: QRectF) -> None:
        x = area.right() - sum(widths)
        for text, width in zip(texts, widths, strict=True):
            cell = QRectF(x + _PADDING, area.top(), width - 2 * _PADDING, area.height())
            painter.drawText(cell, self._wrapping(text, cell.width()), text)
            x += width

    def _paint_notice(self, text: str, painter: QPainter, area: QRectF) -> None:
        painter.fillRect(QRectF(0, area.top(), _MARK_WIDTH, area.height()), LIGHT.text)
        painter.setFont(self._font)
        painter.setPen(LIGHT.text)
        self._paint_cells([text], [area.width()], painter, area.translated(_MARK_WIDTH, 0))

    def _paint_headings(self, headings: Sequence[str], widths: list[float], painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area, LIGHT.band)
        painter.setFont(self._bold)
        painter.setPen(LIGHT.text)
        self._paint_cells(headings, widths, painter, area)

    def _paint_row(self, row: TableRow, widths: list[float], painter: QPainter, area: QRectF) -> None:
        area = area.adjusted(0, _PADDING, 0, 0)
        if row.is_marked:
            painter.fillRect(QRectF(0, area.top(), _MARK_WIDTH, area.height()), LIGHT.late)
        painter.setPen(QPen(LIGHT.text, 0.9))
        if self._ticks:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(8, area.center().y() - 6, 12, 12))
        painter.setFont(self._font)
        self._paint_cells(row.cells, widths, painter, area)

    def _paint_note(self, note: str, width: float, painter: QPainter, area: QRectF) -> None:
        painter.setFont(self._font)
        painter.setPen(LIGHT.states[State.PROCESSING])
        self._paint_cells([note], [width], painter, area)

    def _paint_rule(self, painter: QPainter, area: QRectF) -> None:
        painter.setPen(QPen(LIGHT.line.darker(115), 0.7))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
