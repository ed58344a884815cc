"""Asks what a file of prices or carbon figures leaves open."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimeZone
from PySide6.QtWidgets import QComboBox, QCompleter, QWidget

from sfjssp_gui.files.tariff_files.questions import SHOP_ZONE, Question
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import label

_MOST_TO_SCROLL = 60


class QuestionsDialog(FormDialog):
    def __init__(self, parent: QWidget, questions: Sequence[Question]) -> None:
        super().__init__(parent, "Import prices or carbon", "Read the file so")
        self.fields = {question.key: _field(question) for question in questions}
        for question in questions:
            self.form.addRow(label(question.text, wraps=True))
            self.form.addRow(self.fields[question.key])

    @property
    def answers(self) -> dict[str, str]:
        return {key: field.currentText() for key, field in self.fields.items()}


def ask(parent: QWidget, questions: Sequence[Question]) -> dict[str, str] | None:
    dialog = QuestionsDialog(parent, questions)
    return dialog.answers if dialog.ask() else None


def _field(question: Question) -> QComboBox:
    here = bytes(QTimeZone.systemTimeZoneId().data()).decode() if question.key == SHOP_ZONE else None
    field = choice_field(question.text, {choice: choice for choice in question.choices}, question.suggestion or here)
    if len(question.choices) > _MOST_TO_SCROLL:
        field.setEditable(True)
        completer = QCompleter(field.model(), field, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        field.setCompleter(completer)
    return field
