"""What every editable table has in common, so that one view can copy, paste, fill and clear in any."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.tables import ROOT, Index, Role

PASTE = "Paste"
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class CellModel(QAbstractTableModel):
    """A subclass gives `text`, `write` and `refresh`, and keeps `size` up to date through `resize`."""

    refused = Signal(str)
    # How something was read, with the names and tasks of the buttons that read it otherwise.
    remarked = Signal(str, list)
    grows = False

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.size = (0, 0)
        document.shop_changed.connect(self.refresh)

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        """As one undo step of that name."""
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def cut(self, cells: Sequence[Cell]) -> None:
        self.write("Cut", dict.fromkeys(cells, ""))

    def choices(self, row: int, column: int) -> Sequence[str]:
        return ()

    def holds_list(self, column: int) -> bool:
        return False

    def columns_under(self, texts: Sequence[str]) -> list[int] | None:
        """If the texts are headings, the column of each. Raises ValueError for other units than the shop's."""
        return None

    def resize(self, rows: int, columns: int) -> None:
        """Adds or removes rows at the end, which keeps the selection and the scroll position."""
        had = self.size[0]
        if columns != self.size[1]:
            self.beginResetModel()
            self.size = rows, columns
            self.endResetModel()
        elif rows > had:
            self.beginInsertRows(ROOT, had, rows - 1)
            self.size = rows, columns
            self.endInsertRows()
        elif rows < had:
            self.beginRemoveRows(ROOT, rows, had - 1)
            self.size = rows, columns
            self.endRemoveRows()
        self.repaint()

    def repaint(self) -> None:
        rows, columns = self.size
        if rows and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, rows - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.size[0]

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.size[1]

    def flags(self, index: Index) -> Qt.ItemFlag:
        return EDITABLE

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != self.text(index.row(), index.column()):
            self.write("Edit cell", {(index.row(), index.column()): str(value)})
        return True


class GridModel(CellModel):
    """Names down the side and across the top. `HELP` says how to fill it in, and `EMPTY` why it has no cells."""

    HELP = EMPTY = ""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.down: Sequence[str] = ()
        self.across: Sequence[str] = ()

    def changed_since(self, before: Shop) -> list[Cell]:
        raise NotImplementedError

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        names = self.across if orientation == Qt.Orientation.Horizontal else self.down
        return names[section] if role == Role.DisplayRole and section < len(names) else None
