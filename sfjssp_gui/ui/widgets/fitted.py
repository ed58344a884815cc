"""What keeps a page still and quick while its contents change many times a second."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRect, QSize, Qt, Signal
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QToolTip, QWidget

from sfjssp_gui.ui.widgets.basic import tooltip

_FLAGS = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class FittedLabel(QLabel):
    """Takes the same room whatever it says. What does not fit is cut short, and is then in the tooltip."""

    def __init__(self, role: str = "", lines: int = 1) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self._lines = lines

    def set_lines(self, lines: int) -> None:
        self._lines = lines
        self.updateGeometry()

    def fits_a_line(self) -> bool:
        return self.fontMetrics().horizontalAdvance(self.text()) <= self.width()

    def sizeHint(self) -> QSize:
        self.ensurePolished()
        return QSize(40, self.fontMetrics().boundingRect(QRect(), 0, "\n".join("x" * self._lines)).height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def shown_text(self) -> str:
        text = self.text()
        # Whole clauses go first: "uses 1…" for "uses 172 kWh more" would mislead.
        while ", " in text and not self._fits(text):
            text = text.rsplit(", ", 1)[0] + "…"
        if self._lines == 1:
            return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width())
        while " " in text and not self._fits(text):
            text = text.rsplit(" ", 1)[0].rstrip(",.") + "…"
        return text

    def _fits(self, text: str) -> bool:
        if self._lines == 1:
            return self.fontMetrics().horizontalAdvance(text) <= self.width()
        return self.fontMetrics().boundingRect(self.rect(), _FLAGS, text).height() <= self.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(
                self.rect(), _FLAGS if self._lines > 1 else Qt.AlignmentFlag.AlignVCenter, self.shown_text()
            )

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and not self.toolTip() and self.shown_text() != self.text():
            QToolTip.showText(event.globalPos(), tooltip(self.text()), self)
            return True
        return super().event(event)


class WhenSeen(QObject):
    """`request` runs the task at once if the widget is in view, and otherwise when it next is."""

    # PySide can crash on an exception in an event filter, but reports one in a slot.
    _came_into_view = Signal()

    def __init__(self, widget: QWidget, task: Callable[[], object]) -> None:
        super().__init__(widget)
        self._widget, self._task, self._is_due = widget, task, False
        self._came_into_view.connect(self.request)
        widget.installEventFilter(self)

    def request(self) -> None:
        self._is_due = not self._widget.isVisible()
        if not self._is_due:
            self._task()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._is_due:
            self._came_into_view.emit()
        return False
