"""Small building blocks. Wherever they show text, it is shown as typed and never read as markup."""

from __future__ import annotations

import contextlib
import html
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from sfjssp_gui.ui.widgets.theme import theme

STRETCH = None
Part = QWidget | QLayout | None
Box = TypeVar("Box", bound=QBoxLayout)


def tooltip(*lines: str) -> str:
    """The first of several lines is bold."""
    escaped = [html.escape(line).replace("\n", "<br>") for line in lines if line]
    if len(escaped) > 1:
        return f"<p style='white-space:pre'><b>{escaped[0]}</b><br>{'<br>'.join(escaped[1:])}</p>"
    return f"<qt>{escaped[0]}</qt>" if escaped else ""


def sentence(text: str) -> str:
    """With a capital first letter, and the names in it as they are."""
    return text[:1].upper() + text[1:]


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def label(text: str = "", role: str = "", *, wraps: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wraps)
    made.setProperty("role", role)
    return made


def set_role(widget: QWidget, role: str) -> None:
    """Gives it another look of the style sheet."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def button(text: str, clicked: Callable[[], object], tip: str = "", role: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(tip))
    made.setProperty("role", role)
    made.clicked.connect(lambda: clicked())
    return made


def action(
    parent: QWidget,
    text: str,
    triggered: Callable[[], object] | None,
    keys: str | QKeySequence.StandardKey = "",
    icon: str = "",
    tip: str = "",
) -> QAction:
    made = _Action(text, parent, icon)
    made.setShortcuts(keys if isinstance(keys, QKeySequence.StandardKey) else [QKeySequence(k) for k in keys.split()])
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else ""))
    if triggered:
        made.triggered.connect(lambda: triggered())
    return made


class _Action(QAction):
    def __init__(self, text: str, parent: QWidget, icon: str) -> None:
        super().__init__(text, parent)
        self._icon = icon
        self.setIconText(text.replace("&", "").removesuffix("…"))
        if icon:
            self.setIconVisibleInMenu(False)
            self._restyle()
            theme().changed.connect(self._restyle)

    def _restyle(self) -> None:
        self.setIcon(theme().icon(self._icon))


def tool_button(of: QAction) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(of)
    made.setAccessibleName(of.iconText())
    if not of.isVisible():
        made.hide()
    of.visibleChanged.connect(lambda: made.setVisible(of.isVisible()))
    return made


def action_button(of: QAction, role: str = "") -> QPushButton:
    made = button(of.iconText(), of.trigger, of.toolTip(), role)
    made.setEnabled(of.isEnabled())
    of.enabledChanged.connect(made.setEnabled)
    return made


def named(widget: Any, name: str) -> Any:
    """For screen readers."""
    widget.setAccessibleName(name)
    if isinstance(widget, QTabWidget):
        widget.tabBar().setAccessibleName(name)
    return widget


def _filled(box: Box, parts: Sequence[Part], margin: int, spacing: int, grows: Part) -> Box:
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(spacing)
    for part in parts:
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(part is grows))
        else:
            box.addLayout(part, int(part is grows))
    return box


def row(*parts: Part, margin: int = 0, spacing: int = 6, grows: Part = None) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing, grows)


def column(*parts: Part, margin: int = 0, spacing: int = 6, grows: Part = None) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing, grows)


def holding(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


@contextlib.contextmanager
def busy(cursor: Qt.CursorShape = Qt.CursorShape.WaitCursor) -> Iterator[None]:
    QApplication.setOverrideCursor(cursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def single_shot(parent: QWidget | Any, milliseconds: int, timeout: Callable[[], object]) -> QTimer:
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(timeout)
    return timer


class Banner(QFrame):
    """A message above a page, which may offer some actions."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.text, self._buttons, self._is_report = label(wraps=True), row(), False
        close = tool_button(action(self, "Dismiss", self.hide, icon="close"))
        self.setLayout(layout := row(self.text, self._buttons, close, grows=self.text))
        layout.setContentsMargins(10, 2, 2, 2)
        self.hide()

    def say(self, text: str, offers: Iterable[tuple[str, Callable[[], object]]] = ()) -> None:
        while (item := self._buttons.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for name, clicked in offers:
            self._buttons.addWidget(button(name, clicked))
        self.text.setText(text)
        self.setVisible(bool(text))
        self._is_report = False

    def report(self, text: str, offers: Iterable[tuple[str, Callable[[], object]]] = ()) -> None:
        """Says something that `withdraw_report` takes back."""
        self.say(text, offers)
        self._is_report = True

    def withdraw_report(self) -> None:
        if self._is_report:
            self.say("")
