"""Tables of text to read, and what all tables share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from sfjssp_gui.ui.widgets.basic import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_DIGITS_AS_ZERO = str.maketrans("123456789", "0" * 9)


class TextModel(QAbstractTableModel):
    """Rows of text to read."""

    def __init__(self) -> None:
        super().__init__()
        self.headings: Sequence[str] = ()
        self.rows: Sequence[Sequence[str]] = ()

    def fill(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.beginResetModel()
        self.headings, self.rows = headings, rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        text = self.rows[index.row()][index.column()]
        return text if role == Role.DisplayRole else tooltip(text) if len(text) > 30 else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and section < len(self.headings)
        return self.headings[section] if is_heading and role == Role.DisplayRole else None


class TextTable(QTableView):
    def __init__(self, name: str, model: TextModel | None = None) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self.texts = model or TextModel()
        self.setModel(self.texts)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)

    def fill(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.texts.fill(headings, rows)
        fit_columns(self, zip(headings, *rows[:200], strict=True))


def fit_columns(table: QTableView, columns: Iterable[Iterable[str]], *, least: int = 30, spare: int = 16) -> None:
    """Much quicker than asking the model, and so fit for use at every change."""
    for position, texts in enumerate(columns):
        table.setColumnWidth(position, min(340, max(least, text_width(table, texts) + spare)))


def text_width(table: QTableView, texts: Iterable[str]) -> int:
    """Of the widest."""
    shapes = {text.translate(_DIGITS_AS_ZERO) for text in set(texts)}
    return max(map(table.fontMetrics().horizontalAdvance, sorted(shapes, key=len)[-16:]), default=0)
