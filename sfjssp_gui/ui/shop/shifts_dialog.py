"""Offers the usual shift patterns, and asks who works which shift."""

from __future__ import annotations

from PySide6.QtWidgets import QButtonGroup, QComboBox, QFormLayout, QRadioButton, QScrollArea, QWidget

from sfjssp_gui.files.dates import days_text
from sfjssp_gui.shop import edits
from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.edits.shift_patterns import PATTERNS, Crew, shared_out, usual_shift_rows, with_shift_pattern
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.dialogs.form import FormDialog
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.basic import holding, label, named
from sfjssp_gui.ui.widgets.fields import check_box
from sfjssp_gui.ui.widgets.local_dates import in_words

_INTRODUCTION = "Choose the nearest. It becomes rows of the Shifts sheet, where you can change the days and hours."
_LIST_HEIGHT = 190


def _hours_text(crews: tuple[Crew, ...]) -> str:
    hours = dict.fromkeys(f"{since:%H:%M}–{until:%H:%M}" for crew in crews for since, until in crew.hours)
    days = f"{len(crews)} crews take turns" if isinstance(crews[0].days, Cycle) else days_text(crews[0].days)
    return f"{days}, {listed(list(hours))}"


class ShiftsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        shop, names = document.shop, document.names
        replaced = len(usual_shift_rows(shop))
        accept = f"Replace {counted(replaced, 'row')} of Shifts" if replaced else "Add these shifts"
        super().__init__(parent, "Usual shifts", accept, _INTRODUCTION)
        self._start = document.units.start or edits.this_hour()
        self._shop = shop if document.units.start else edits.with_setting(shop, "Start", self._start)
        self.patterns = QButtonGroup(self)
        for number, (name, crews) in enumerate(PATTERNS.items()):
            self.patterns.addButton(offer := QRadioButton(name), number)
            offer.setChecked(not number)
            self.form.addRow(offer, label(_hours_text(crews), "faint"))
        workers, people = [] if names.one_operator_per_station else names.workers, QFormLayout()
        self.crew_fields: dict[str, QComboBox] = {worker: named(QComboBox(), worker) for worker in workers}
        for worker, field in self.crew_fields.items():
            people.addRow(label(worker), field)
            field.activated.connect(self._explain)
        self.hand_over = check_box("The next shift may finish what another began", True)
        self.note = label(role="faint", wraps=True)
        if workers:
            area = QScrollArea(widgetResizable=True)
            area.setWidget(holding(people))
            area.setFixedHeight(min(_LIST_HEIGHT, people.sizeHint().height() + 20))
            for widget in (label("Who works when", "heading"), area, self.hand_over):
                self.form.addRow(widget)
        self.note.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.form.addRow(self.note)
        self.patterns.idToggled.connect(self._share_out)
        self._share_out()

    @property
    def _crews(self) -> tuple[Crew, ...]:
        return list(PATTERNS.values())[self.patterns.checkedId()]

    def _share_out(self) -> None:
        crews = self._crews
        for worker, crew in shared_out(self._shop, crews, list(self.crew_fields)).items():
            (field := self.crew_fields[worker]).clear()
            field.addItems([each.name for each in crews])
            field.setCurrentIndex(crews.index(crew))
            field.setEnabled(len(crews) > 1)
        self.hand_over.setEnabled(len(crews) > 1)
        self._explain()

    def _explain(self) -> None:
        crews, manned = self._crews, {field.currentText() for field in self.crew_fields.values()}
        empty = [crew.name for crew in crews if crew.name not in manned]
        notes = [f"Nobody is on {listed(empty)}."] if manned and empty else []
        if isinstance(crews[0].days, Cycle):
            notes.append(f"{crews[0].name} begins its four days on {in_words(self._start)}.")
        if len(crews) > 1:
            joins = f"A worker whom you add later joins {crews[0].name}."
            alone = "Every station is manned in every shift. Once you have listed workers, share them out here."
            notes.append(joins if self.crew_fields else alone)
        self.note.setText(" ".join(notes))

    def shop(self) -> Shop:
        crew_of = {worker: self._crews[field.currentIndex()] for worker, field in self.crew_fields.items()}
        shop = with_shift_pattern(self._shop, self._crews, crew_of, self._start.date())
        is_asked = crew_of and self.hand_over.isEnabled()
        return edits.with_setting(shop, "Hand over", self.hand_over.isChecked()) if is_asked else shop
