"""Undo and Redo, each named for its step."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from sfjssp_gui.ui.actions.action_set import ActionSet
from sfjssp_gui.ui.document import Document


class UndoActions(ActionSet):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, document)
        stack = document.undo_stack
        self.undo_action = self.add(
            "&Undo", lambda: self._step(stack.undo), QKeySequence.StandardKey.Undo, "undo", when=stack.canUndo
        )
        self.redo_action = self.add(
            "&Redo", lambda: self._step(stack.redo), "Ctrl+Y Ctrl+Shift+Z", "redo", when=stack.canRedo
        )
        stack.indexChanged.connect(self._name_steps)

    def _step(self, step: Callable[[], None]) -> None:
        self.document.typing_wanted.emit()
        step()

    def _name_steps(self) -> None:
        stack = self.document.undo_stack
        steps = ((self.undo_action, "Undo", stack.undoText()), (self.redo_action, "Redo", stack.redoText()))
        for entry, verb, name in steps:
            entry.setText(f"&{verb}: {name}" if name else f"&{verb}")
            entry.setEnabled(bool(name))
