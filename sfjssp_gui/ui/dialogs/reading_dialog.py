"""Shows how a workbook's sheets and columns were read, and lets the planner say what they are."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QPlainTextEdit, QWidget

from sfjssp_gui.files.as_typed.account import Account, Subject
from sfjssp_gui.files.as_typed.answers import OWN, Answer
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import STRETCH, button, named, row
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable
from sfjssp_gui.ui.widgets.theme import theme

_HEADINGS = ("Sheet", "Column", "It holds", "This is", "")
_CHOICE, _WIDEST, _CHOICE_WIDTH, _TOLD_LINES = 3, 190, 170, 5
_INTRODUCTION = "Say what a sheet or column is, or that it is your own. The workbook remembers once you save it."


class _Subjects(TextModel):
    warned: frozenset[int] = frozenset()

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        is_marked = role == Role.BackgroundRole and index.row() in self.warned
        return theme().colour("warning") if is_marked else super().data(index, role)


class ReadingDialog(FormDialog):
    """`problems` are what keeps the workbook from being opened."""

    def __init__(self, parent: QWidget, name: str, account: Account, problems: Sequence[str] = ()) -> None:
        super().__init__(parent, f"How {name} is read", "Read it so", _INTRODUCTION)
        self.resize(980, 560)
        self._account = account
        self.subjects = sorted(account.subjects, key=lambda each: (not each.is_warning, bool(each.meaning)))
        self.fields = list(map(self._field, self.subjects))
        self.told = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Problems" if problems else "Rows")
        self.told.setPlainText("\n".join(problems or [each.text for each in account.remarks if not each.is_listed]))
        self.told.setFixedHeight(self.fontMetrics().lineSpacing() * _TOLD_LINES + 12)
        self.rest_button = button("Mark the unused as my own", self._claim_the_rest)
        self.rest_button.setAutoDefault(False)
        if self.subjects:
            self.form.addRow(self._table())
            self.form.addRow(row(STRETCH, self.rest_button))
        self.form.insertRow(0 if problems else self.form.rowCount(), self.told)
        self.form.setRowVisible(self.told, bool(self.told.toPlainText()))
        self._offer_the_rest()

    def _field(self, subject: Subject) -> QComboBox:
        options = {"": "not used"} if not subject.meaning or self._answer_to(subject) else {}
        options |= {OWN: OWN} | {choice: choice for choice in (*subject.choices, subject.meaning) if choice}
        field = choice_field(f"{subject.sheet} {subject.heading}".strip(), options, self._shown(subject))
        field.setMaxVisibleItems(20)
        # The wheel is for the list, and must not change an answer on its way.
        field.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        field.wheelEvent = lambda event: event.ignore()  # type: ignore[method-assign]
        field.currentIndexChanged.connect(self._offer_the_rest)
        return field

    def _answer_to(self, subject: Subject) -> Answer | None:
        return next((answer for answer in self._account.answers if answer[:2] == subject[:2]), None)

    def _shown(self, subject: Subject) -> str:
        answer = self._answer_to(subject)
        return answer.meaning if answer and answer.meaning in subject.choices else subject.meaning

    def _table(self) -> TextTable:
        table = TextTable("Sheets and columns", model := _Subjects())
        model.warned = frozenset(number for number, each in enumerate(self.subjects) if each.is_warning)
        notes = ("" if each.note == each.meaning else each.note for each in self.subjects)
        texts = [
            (each.sheet, each.heading or "(the whole sheet)", each.sample, "", note)
            for each, note in zip(self.subjects, notes, strict=True)
        ]
        table.fill(_HEADINGS, texts)
        table.setSelectionMode(TextTable.SelectionMode.NoSelection)
        table.verticalHeader().setDefaultSectionSize(self.fields[0].sizeHint().height() + 2)
        for position in range(_CHOICE):
            table.setColumnWidth(position, min(_WIDEST, table.columnWidth(position)))
        table.setColumnWidth(_CHOICE, _CHOICE_WIDTH)
        table.horizontalHeader().setSectionResizeMode(_CHOICE + 1, QHeaderView.ResizeMode.Stretch)
        for number, field in enumerate(self.fields):
            table.setIndexWidget(model.index(number, _CHOICE), field)
        return table

    def _offer_the_rest(self) -> None:
        self.rest_button.setEnabled(any(not field.currentData() for field in self.fields))

    def _claim_the_rest(self) -> None:
        for field in self.fields:
            if not field.currentData():
                field.setCurrentIndex(field.findData(OWN))

    def answers(self) -> tuple[Answer, ...]:
        """Those given before, with what was changed here. "Not used" takes an answer back."""
        answers = {answer[:2]: answer for answer in self._account.answers}
        for subject, field in zip(self.subjects, self.fields, strict=True):
            if field.currentData() != self._shown(subject):
                answers[subject.sheet, subject.heading] = Answer(subject.sheet, subject.heading, field.currentData())
        return tuple(answer for answer in answers.values() if answer.meaning)
