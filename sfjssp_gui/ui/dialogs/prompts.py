"""Every question and message that waits for the planner."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QMessageBox, QWidget

from sfjssp_gui.ui.dialogs.form import FormDialog
from sfjssp_gui.ui.widgets.basic import label, named

CANCEL = "Cancel"
_MOST_LINES = 12


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    lines = text.splitlines()
    box = QMessageBox(icon, "SFJSSP", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText("\n".join(lines[:_MOST_LINES]))
    if len(lines) > _MOST_LINES:
        box.setDetailedText(text)
    return box


def tell(parent: QWidget | None, text: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, text).exec()


def inform(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Information, text).exec()


def ask(parent: QWidget | None, text: str, answers: Sequence[str]) -> str:
    """The first answer is the default, and the last is what Escape gives."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    roles = [QMessageBox.ButtonRole.AcceptRole] + [QMessageBox.ButtonRole.DestructiveRole] * (len(answers) - 2)
    buttons = [
        box.addButton(a, role) for a, role in zip(answers, [*roles, QMessageBox.ButtonRole.RejectRole], strict=True)
    ]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    return next((answer for answer, b in zip(answers, buttons, strict=True) if b is box.clickedButton()), answers[-1])


def ask_text(parent: QWidget, command: str, question: str, text: str) -> str | None:
    """`command` is both the title and the button that carries it out."""
    dialog = FormDialog(parent, command, command)
    dialog.form.addRow(label(question, wraps=True))
    dialog.form.addRow(field := named(QLineEdit(text), question))
    field.selectAll()
    return field.text() if dialog.ask() else None


def ask_file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(name) if name else None


def ask_file_to_save(parent: QWidget, title: str, suggestion: Path, kinds: dict[str, str]) -> Path | None:
    """`kinds` names each suffix. The path that comes back has one of them."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name or Path(name).suffix.lower() in kinds:
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, next(iter(kinds))))
    is_declined = (
        path.exists() and ask(parent, f"{path.name} exists. Replace it?", ("Replace the file", CANCEL)) == CANCEL
    )
    return None if is_declined else path
