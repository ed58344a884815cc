"""Asks what a customer wants, and shows when it can be promised."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from sfjssp_gui.schedule.promise import PAYER_HEADINGS, RUSH_GAINS_NOTHING, Promise, Promises
from sfjssp_gui.shop.edits.enquiries import Enquiry
from sfjssp_gui.shop.schema import JOBS
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, label, named, row
from sfjssp_gui.ui.widgets.cell_text import typed
from sfjssp_gui.ui.widgets.fields import MomentField
from sfjssp_gui.ui.widgets.tables import TextTable

INTRODUCTION = "Pick a product, or an order to make again, and give the quantity. Nothing changes until you add it."
_MOST_OFFERS = 3


class PromiseDialog(QDialog):
    """`job` is the name that it suggests for the order. Enter always asks, and never adds."""

    asked = Signal(object)
    edited = Signal()
    # With the promise, and the order's name.
    promised = Signal(object, str)

    def __init__(
        self, parent: QWidget, progress: QWidget, products: Sequence[str], units: Units, now: float, job: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("When can we promise it?")
        self._units, self._suggested, self._offers = units, job, list[Promise]()
        self.product, self.quantity = _product_field(products), named(QLineEdit(), "Quantity")
        self.quantity.setFixedWidth(90)
        self.since, self.job = MomentField("Not before", units, now), named(QLineEdit(job), "Name of the order")
        self.since.setToolTip("The order's release. Work that is planned to begin before it stays as it is.")
        self.since.setFixedWidth(self.since.sizeHint().width())
        self.ask_button = button("Find the date", self._ask)
        self.ask_button.setDefault(True)
        self.note, self.fault = label(INTRODUCTION, "faint", wraps=True), label(role="error", wraps=True)
        self.choice, self.effects, answers = QButtonGroup(self), [], column(spacing=2)
        for position in range(_MOST_OFFERS):
            self.choice.addButton(offer := QRadioButton(), position)
            offer.setStyleSheet("font-weight: bold; padding-top: 6px")
            self.effects.append(effect := label(wraps=True))
            effect.setIndent(22)
            answers.addWidget(offer)
            answers.addWidget(effect)
        self.payers = TextTable("The orders that would pay for the rush")
        tip = "Add the order, due at that time, and keep that schedule. Undo takes both back."
        self.add_button = button("Add this order", self._add, tip)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton(self.add_button, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        buttons.rejected.connect(self.reject)
        fields = {"&Product": self.product, "&Quantity": self.quantity, "Not &before": self.since}
        question = row(*(part for text, field in fields.items() for part in (_caption(text, field), field)), spacing=8)
        question.addWidget(self.ask_button)
        question.setStretchFactor(self.product, 1)
        foot = row(_caption("&Name of the order", self.job), self.job, STRETCH, buttons, spacing=8)
        body = column(answers, self.note, self.payers, STRETCH, spacing=8)
        body.setStretchFactor(self.payers, 1000)
        self.setLayout(column(question, body, self.fault, progress, foot, margin=14, spacing=10, grows=body))
        for signal in (self.product.currentTextChanged, self.quantity.textChanged, self.since.changed):
            signal.connect(self._forget)
        self._show(None, INTRODUCTION)
        self.resize(780, 480)
        self.product.setFocus()

    def show_answers(self, answers: Promises) -> None:
        self._show(answers, "" if answers.rush else RUSH_GAINS_NOTHING)

    def show_fault(self, text: str) -> None:
        self.fault.setText(text)
        self.fault.setVisible(bool(text))

    def _forget(self) -> None:
        self._show(None, INTRODUCTION)
        self.edited.emit()

    def _ask(self) -> None:
        self._show(None, "")
        quantity = typed(self.quantity.text(), JOBS.column("Quantity"), self._units)
        if quantity is None or isinstance(quantity, Unreadable):
            self.show_fault(quantity.cause if quantity else "Give the quantity.")
            self.quantity.setFocus()
        else:
            release = self.since.cell_value if self.since.time > 0 else None
            self.asked.emit(Enquiry(self.product.currentText(), quantity, self._suggested, release))

    def _add(self) -> None:
        self.promised.emit(self._offers[self.choice.checkedId()], self.job.text().strip())

    def _show(self, answers: Promises | None, note: str) -> None:
        offers = answers.offers if answers else []
        self._offers = [offer for _, offer in offers]
        for position, (choice, effect) in enumerate(zip(self.choice.buttons(), self.effects, strict=True)):
            if is_offered := position < len(offers):
                choice.setText(offers[position][0])
                effect.setText(offers[position][1].effect_text)
            choice.setVisible(is_offered)
            effect.setVisible(is_offered)
        self.choice.button(0).setChecked(True)
        payers = answers.rush.payer_rows if answers and answers.rush else []
        self.payers.fill(PAYER_HEADINGS, payers)
        self.payers.setVisible(bool(payers))
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.add_button.setEnabled(bool(offers))
        self.show_fault("")


def _product_field(products: Sequence[str]) -> QComboBox:
    field = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=20)
    field.addItems(products)
    field.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    if completer := field.completer():
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
    return named(field, "Product, or an order to make again")


def _caption(text: str, field: QWidget) -> QWidget:
    caption = label(text)
    caption.setBuddy(field)
    return caption
