"""What opens in a cell to edit it: a line of text, with a drop-down where there is a choice."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import cast

from PySide6.QtCore import QAbstractItemModel, QLocale, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QComboBox, QCompleter, QStyledItemDelegate, QStyleOptionViewItem, QWidget
from shiboken6 import isValid

from sfjssp_gui.ui.shop.cell_model import CellModel
from sfjssp_gui.ui.widgets.tables import Index, Role

_LEAST_BOX_WIDTH = 120


class _NameBox(QComboBox):
    """Offers names and completes none by itself: J1 must stay J1 where J10 exists. In a list, a pick is added."""

    def __init__(self, parent: QWidget, choices: Sequence[str], holds_list: bool) -> None:
        super().__init__(parent, editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.addItems(choices)
        self.setCurrentIndex(-1)
        self.view().setMinimumWidth(min(400, self.view().sizeHintForColumn(0) + 30))
        self._listed, self._holds_list = "", holds_list
        completer = QCompleter(choices, self, caseSensitivity=Qt.CaseSensitivity.CaseSensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(None if holds_list else completer)  # type: ignore[arg-type]
        self.textActivated.connect(self._add_to_list)

    def showPopup(self) -> None:
        self._listed = self.currentText() if self._holds_list else ""
        super().showPopup()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        popup = completer.popup() if (completer := self.completer()) else None
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
            event.ignore()  # The table moves on, as in any cell; the box would swap the typed name for another.
        elif popup and popup.isVisible() and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # The suggestions pass keys straight here, so the table would not learn of this one.
            popup.hide()
            QApplication.sendEvent(self, QKeyEvent(event.type(), event.key(), event.modifiers()))
        else:
            super().keyPressEvent(event)

    def _add_to_list(self, name: str) -> None:
        if self._listed:
            self.setEditText(
                ", ".join(dict.fromkeys([*filter(None, map(str.strip, re.split("[,;]", self._listed))), name]))
            )
        self._listed = ""


class CellDelegate(QStyledItemDelegate):
    def displayText(self, value: object, locale: QLocale | QLocale.Language) -> str:
        """Spaces keep a number clear of the text in the next column."""
        return f" {value} ".replace("\n", " ")

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = cast(CellModel, index.model())
        if choices := model.choices(index.row(), index.column()):
            return _NameBox(parent, choices, model.holds_list(index.column()))
        return super().createEditor(parent, option, index)

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """A narrow column would leave no room to type beside the arrow."""
        super().updateEditorGeometry(editor, option, index)
        if isinstance(editor, QComboBox):
            editor.resize(max(editor.width(), _LEAST_BOX_WIDTH), editor.height())

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt asks again whenever any cell changes, which would wipe out what is being typed.
        if editor.property("is_filled"):
            return
        editor.setProperty("is_filled", True)
        if isinstance(editor, QComboBox) and (line := editor.lineEdit()):
            line.setText(index.data(Role.EditRole))
            line.selectAll()
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        # A question that the edit raises takes the focus, upon which Qt would commit a second time.
        if editor.property("is_committed"):
            return
        editor.setProperty("is_committed", True)
        model.setData(index, editor.currentText() if isinstance(editor, QComboBox) else editor.property("text"))
        if isValid(editor):
            editor.setProperty("is_committed", False)
