"""A table that behaves as a spreadsheet: typing, drop-downs, copy and paste, fill down and clear."""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import count, islice

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QComboBox, QTableView, QWidget

from sfjssp_gui.files.clipboard import copied_text, pasted_cells
from sfjssp_gui.files.grid import Cell
from sfjssp_gui.ui.shop.cell_editor import CellDelegate
from sfjssp_gui.ui.shop.cell_model import PASTE, CellModel
from sfjssp_gui.ui.widgets.basic import action
from sfjssp_gui.ui.widgets.tables import fit_columns

_Hint = QAbstractItemDelegate.EndEditHint
_Key = QKeySequence.StandardKey


class SheetView(QTableView):
    def __init__(self, model: CellModel, name: str) -> None:
        super().__init__(wordWrap=False)
        self.cells = model
        self.setModel(model)
        self.setItemDelegate(CellDelegate(self))
        self.setAccessibleName(name)
        self.setAccessibleDescription("Ctrl+Tab leaves the table.")
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setMinimumWidth(34)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        # Where a run of Tab presses began; Enter returns to that column.
        self._entry_column: int | None = None
        self.pressed.connect(self._end_entry)
        model.columnsInserted.connect(self.widen)
        self.add_actions(
            self.command("Cu&t", self.cut, _Key.Cut),
            self.command("&Copy", self.copy, _Key.Copy),
            self.command("&Paste", self.paste, _Key.Paste),
            self.command("Clea&r cells", self.clear, "Del Backspace"),
            self.command("Fill &down", self.fill_down, "Ctrl+D"),
        )

    def add_actions(self, *actions: QAction) -> None:
        for each in actions:
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions(actions)

    def command(self, text: str, task: Callable[[], object], keys: str | _Key = "", tip: str = "") -> QAction:
        """An action that first takes what is being typed, since it may move that cell."""

        def run() -> None:
            self.finish_editing()
            task()

        return action(self, text, run, keys, tip=tip)

    def fit(self) -> None:
        model, rows = self.cells, range(min(self.cells.rowCount(), 150))
        headings = (model.headerData(column, Qt.Orientation.Horizontal) for column in range(model.columnCount()))
        texts = ([heading, *(model.text(row, c) for row in rows)] for c, heading in enumerate(headings))
        fit_columns(self, texts, least=70, spare=34)

    def widen(self) -> None:
        """For what has been entered. Columns that are wider already stay so."""
        widths = list(map(self.columnWidth, range(self.cells.columnCount())))
        self.fit()
        for column, width in enumerate(widths):
            self.setColumnWidth(column, max(width, self.columnWidth(column)))

    def go_to(self, row: int, column: int) -> None:
        index = self.cells.index(row, column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.scrollTo(index)
        self.setFocus()

    def select_around(self, cells: Collection[Cell]) -> None:
        """The least block that holds them."""
        rows, columns = [min(row, self.cells.rowCount() - 1) for row, _ in cells], [column for _, column in cells]
        self.go_to(min(rows), min(columns))
        block = QItemSelection(self.currentIndex(), self.cells.index(max(rows), max(columns)))
        self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def finish_editing(self) -> None:
        """Takes what is being typed, as a click elsewhere would."""
        if self.state() == QTableView.State.EditingState and (editor := self.indexWidget(self.currentIndex())):
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def selected_cells(self) -> list[Cell]:
        spans = self.selectionModel().selection().toList()
        cells = {(r, c) for s in spans for r in range(s.top(), s.bottom() + 1) for c in range(s.left(), s.right() + 1)}
        current = self.currentIndex()
        return sorted(cells) or [(current.row(), current.column())] * current.isValid()

    def selected_rows(self) -> list[int]:
        return sorted({row for row, _ in self.selected_cells()})

    def copy(self) -> None:
        cells = self.selected_cells()
        columns = sorted({column for _, column in cells})
        rows = [row for row in self.selected_rows() if row < self.cells.rowCount() - self.cells.grows]
        QApplication.clipboard().setText(copied_text([self.cells.text(r, c) for c in columns] for r in rows))

    def cut(self) -> None:
        self.copy()
        self.cells.cut(self.selected_cells())

    def clear(self) -> None:
        self.cells.write("Clear cells", dict.fromkeys(self.selected_cells(), ""))

    def paste(self) -> None:
        model, cells = self.cells, self.selected_cells() or [(0, 0)]
        copied = QApplication.clipboard().mimeData()
        block = pasted_cells(copied.text(), copied.html()) if copied else []
        top, left = cells[0]
        try:
            headed = model.columns_under(block[0]) if block else None
        except ValueError as error:
            model.refused.emit(str(error))
            return
        if not (block := block[bool(headed) :]):
            return
        if len(block) == 1 == len(block[0]) and not headed:
            model.write(PASTE, dict.fromkeys(cells, block[0][0]))
            return
        # Under their headings, cells go to those columns wherever they are. What lies beyond them fits nowhere.
        columns = [*(headed or ()), *islice(count(model.columnCount() if headed else left), max(map(len, block)))]
        texts = {(top + r, c): text for r, row in enumerate(block) for c, text in zip(columns, row, strict=False)}
        fitting = {
            (r, c): text
            for (r, c), text in texts.items()
            if c < model.columnCount() and (model.grows or r < model.rowCount())
        }
        if any(texts[cell] for cell in texts.keys() - fitting.keys()):
            model.refused.emit(
                "The copied block does not fit here, so nothing was pasted. Begin further up or to the left."
            )
            return
        model.write(PASTE, fitting)
        self.widen()
        self.select_around(fitting)

    def fill_down(self) -> None:
        """From the selection's first row; or, with one row selected, from the row above."""
        cells, rows = self.selected_cells(), self.selected_rows()
        if rows and (source := rows[0] - (len(rows) == 1)) >= 0:
            self.cells.write("Fill down", {(r, c): self.cells.text(source, c) for r, c in cells if r != source})

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_editing = self.state() == QTableView.State.EditingState
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not is_editing:
            self._next_row()
        elif event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.edit(self.currentIndex())
            if isinstance(editor := self.indexWidget(self.currentIndex()), QComboBox):
                editor.showPopup()
        elif (
            event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
            and event.modifiers() & Qt.KeyboardModifier.ControlModifier
        ):
            QWidget.focusNextPrevChild(self, event.key() == Qt.Key.Key_Tab)
        else:
            if event.key() == Qt.Key.Key_Down:
                self.finish_editing()  # In the last row, that makes the row to go to.
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Qt leaves the cursor where it was when a tick box is clicked."""
        index = self.indexAt(event.position().toPoint())
        is_plain_click = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if is_plain_click and index.flags() & Qt.ItemFlag.ItemIsUserCheckable and index != self.currentIndex():
            self.go_to(index.row(), index.column())
        super().mousePressEvent(event)

    def moveCursor(self, how: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if how != QTableView.CursorAction.MoveNext:
            self._end_entry()
        elif self._entry_column is None:
            self._entry_column = self.currentIndex().column()
        return super().moveCursor(how, modifiers)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        super().closeEditor(editor, _Hint.NoHint)
        self.widen()
        if hint == _Hint.SubmitModelCache:
            self._next_row()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            how = (
                QTableView.CursorAction.MoveNext if hint == _Hint.EditNextItem else QTableView.CursorAction.MovePrevious
            )
            self.setCurrentIndex(self.moveCursor(how, Qt.KeyboardModifier.NoModifier))

    def _next_row(self) -> None:
        current = self.currentIndex()
        column = current.column() if self._entry_column is None else self._entry_column
        has_wrapped = self._entry_column is not None and current.column() <= column
        self._end_entry()
        self.go_to(min(current.row() + (not has_wrapped), self.cells.rowCount() - 1), max(0, column))

    def _end_entry(self) -> None:
        self._entry_column = None
