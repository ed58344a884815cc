"""Pages with a header and a footer, filled from the top down. Lengths are in 96ths of an inch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication, QPagedPaintDevice, QPainter, QPen

from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.legend import Entry, paint_legend
from sfjssp_gui.printing.lettering import LEFT

_HEADER, _FOOTER = 58.0, 28.0
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

Wanted = Callable[[int], bool]


def paper_font(size: int, *, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(size)
    font.setBold(bold)
    # Hinted widths hold for one resolution only.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature would keep a search of the PDF from finding its word.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


class Header(NamedTuple):
    """Each of the two lines has a left and a right text."""

    title: tuple[str, str]
    below: tuple[str, str]
    printed_at: str


@dataclass
class Page:
    header: Header
    section: int
    continues: bool = False
    legend: list[Entry] = field(default_factory=list)
    parts: list[Callable[[QPainter], None]] = field(default_factory=list)
    used: float = _HEADER


class Paper:
    """Each section begins on a new page. `height` is what a page has between its header and its footer."""

    def __init__(self, device: QPagedPaintDevice) -> None:
        self._device, self._scale = device, device.logicalDpiX() / 96
        self.width, self._bottom = device.width() / self._scale, device.height() / self._scale - _FOOTER
        self.height = self._bottom - _HEADER
        self.pages: list[Page] = []

    def begin_section(self, header: Header) -> None:
        self.pages.append(Page(header, self.pages[-1].section + 1 if self.pages else 0))

    def room_for(self, height: float) -> bool:
        """Turns the page if it has to, and says whether it did not."""
        page = self.pages[-1]
        if fits := page.used + height <= self._bottom or page.used == _HEADER:
            return fits
        self.pages.append(Page(page.header, page.section, continues=True))
        return False

    def place(self, height: float, paint: Callable[[QPainter, QRectF], None]) -> None:
        page = self.pages[-1]
        area = QRectF(0, page.used, self.width, height)
        page.parts.append(lambda painter: paint(painter, area))
        page.used += height

    def skip(self, height: float) -> None:
        self.pages[-1].used += height

    def sections_cut(self, wanted: Wanted) -> set[int]:
        """Those of which a page is not wanted."""
        return {page.section for number, page in enumerate(self.pages, 1) if not wanted(number)}

    def paint(self, wanted: Wanted = bool) -> int:
        """Paints the pages whose numbers are `wanted`, and returns how many there are. Raises OSError."""
        painter = QPainter()
        if not painter.begin(self._device):
            raise OSError("the printer or file cannot be opened")
        try:
            painter.scale(self._scale, self._scale)
            for painted, number in enumerate(filter(wanted, range(1, len(self.pages) + 1))):
                if painted:
                    self._device.newPage()
                page = self.pages[number - 1]
                self._paint_header(painter, page)
                for part in page.parts:
                    part(painter)
                self._paint_footer(painter, page, number)
        finally:
            painter.end()
        return len(self.pages)

    def _paint_header(self, painter: QPainter, page: Page) -> None:
        title, corner = page.header.title
        for top, height, font, colour, (left, right) in (
            (0, 28, paper_font(20, bold=True), LIGHT.text, (title + " (continued)" * page.continues, corner)),
            (27, 18, paper_font(12), LIGHT.faint_text, page.header.below),
        ):
            metrics, area = QFontMetricsF(font), QRectF(0, top, self.width, height)
            painter.setFont(font)
            painter.setPen(colour)
            room = self.width - metrics.horizontalAdvance(right) - 20
            painter.drawText(area, LEFT, metrics.elidedText(left, Qt.TextElideMode.ElideMiddle, room))
            painter.drawText(area, _RIGHT, right)
        painter.setPen(QPen(LIGHT.accent, 1.5))
        painter.drawLine(QLineF(0, _HEADER - 9, self.width, _HEADER - 9))

    def _paint_footer(self, painter: QPainter, page: Page, number: int) -> None:
        area, font = QRectF(0, self._bottom + 10, self.width, _FOOTER - 10), paper_font(10)
        note = f"Printed {page.header.printed_at}  ·  Page {number} of {len(self.pages)}"
        painter.setFont(font)
        paint_legend(
            painter, area.adjusted(0, 0, -QFontMetricsF(font).horizontalAdvance(note) - 12, 0), page.legend, LIGHT
        )
        painter.setPen(LIGHT.faint_text)
        painter.drawText(area, _RIGHT, note)
