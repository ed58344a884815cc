"""The font of a Gantt chart."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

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
