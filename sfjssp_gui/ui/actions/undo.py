"""Undo and Redo, each named for its step, and each showing what it changed."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from sfjssp_gui.shop.edits.changed_cells import changes
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.document import Document, Step


class UndoActions(ActionSet):
    # With the Change to show, and the shop as it was before.
    cells_changed = Signal(object, object)
    schedules_changed = Signal()
    told = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        stack = document.undo_stack
        self.undo_action = self.add(
            "&Undo", lambda: self._step(-1, "Undone"), QKeySequence.StandardKey.Undo, "undo", when=stack.canUndo
        )
        self.redo_action = self.add(
            "&Redo", lambda: self._step(1, "Redone"), "Ctrl+Y Ctrl+Shift+Z", "redo", when=stack.canRedo
        )
        for each in (self.undo_action, self.redo_action):
            # The toolbar then shows only the icon.
            each.setPriority(QAction.Priority.LowPriority)
        stack.indexChanged.connect(self._name_steps)

    def _step(self, way: int, verb: str) -> None:
        document, stack = self.document, self.document.undo_stack
        document.typing_wanted.emit()
        if not (stack.canUndo() if way < 0 else stack.canRedo()):
            return
        step, before, had = stack.command(stack.index() + min(way, 0)), document.shop, document.front.schedules
        assert isinstance(step, Step)
        stack.setIndex(stack.index() + way)
        found = sorted(changes(before, document.shop), key=lambda change: change.table is not step.sheet)
        if not found:
            if had or document.front.schedules:
                self.schedules_changed.emit()
            self.told.emit(f"{verb}: {step.name}.")
            return
        self.cells_changed.emit(found[0], before)
        others = f" It also changed {listed([change.table.name for change in found[1:]])}." if found[1:] else ""
        self.told.emit(f"{verb}: {step.name} ({found[0]}).{others}")

    def _name_steps(self) -> None:
        stack = self.document.undo_stack
        steps = ((self.undo_action, "Undo", stack.undoText()), (self.redo_action, "Redo", stack.redoText()))
        for entry, verb, name in steps:
            entry.setText(f"&{verb}: {name}" if name else f"&{verb}")
            entry.setEnabled(bool(name))
