"""A dialog of labelled fields."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLabel, QLayout, QPushButton, QWidget

from sfjssp_gui.ui.widgets.basic import column, label, named

_LEAST_WIDTH = 412


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, accept: str, introduction: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form, self.buttons = QFormLayout(), QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.accept_button = self.buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.fault = label(role="error", wraps=True)
        self.fault.hide()
        parts = [label(introduction, "faint", wraps=True)] if introduction else []
        layout = column(*parts, self.form, self.fault, self.buttons, margin=14, spacing=10, grows=self.form)
        # A least width for the dialog itself would let Qt clip wider fields on a small screen.
        layout.addStrut(_LEAST_WIDTH)
        self.setLayout(layout)

    def show_fault(self, text: str) -> None:
        """While there is one, the dialog cannot be accepted."""
        self.fault.setText(text)
        self.fault.setVisible(bool(text))
        self.accept_button.setEnabled(not text)

    def showEvent(self, event: QShowEvent) -> None:
        """The buttons were made before the fields, but Tab is to reach them last, and Enter is to accept."""
        for each in self.buttons.buttons():
            if isinstance(each, QPushButton):
                each.setAutoDefault(False)
        self.accept_button.setDefault(True)
        for caption in filter(QLabel.buddy, self.findChildren(QLabel)):
            # The underline breaks the kerning of "To", which Qt then clips.
            caption.setMinimumWidth(caption.sizeHint().width() + 3)
        stops = [*_focusable(self.form), *sorted(self.buttons.buttons(), key=QWidget.x)]
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)
        next(filter(QWidget.isEnabled, stops)).setFocus()
        super().showEvent(event)

    def ask(self) -> bool:
        return self.exec() == QDialog.DialogCode.Accepted


def _focusable(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        widget = item.widget()
        if widget and (widget.focusProxy() or widget.focusPolicy() & Qt.FocusPolicy.TabFocus):
            yield widget.focusProxy() or widget
        elif inner := widget.layout() if widget else item.layout():
            yield from _focusable(inner)


def choice_field(name: str, options: Mapping[Any, str], current: object = None) -> QComboBox:
    """`options` holds each value with its text."""
    field = named(QComboBox(), name)
    for value, text in options.items():
        field.addItem(text, value)
    field.setCurrentIndex(max(0, field.findData(current)))
    return field
