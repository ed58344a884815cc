"""Dialogs about a moment: where to move an operation, when someone is away, and from when to re-plan."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QLineEdit, QWidget

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import button, row
from sfjssp_gui.ui.widgets.cell_text import typed
from sfjssp_gui.ui.widgets.fields import MomentField, check_box


def ask_moment(parent: QWidget, title: str, question: str, units: Units, time: float) -> float | None:
    dialog = FormDialog(parent, title, title, question)
    dialog.form.addRow(field := MomentField(question, units, time))
    return max(0.0, field.time) if dialog.ask() else None


def present_time(units: Units, plan_end: float, otherwise: float) -> float:
    """Now, if the plan is running."""
    now = units.to_time(datetime.now().replace(second=0, microsecond=0)) if units.start else -1.0
    return now if otherwise <= now <= plan_end else otherwise


class AbsenceDialog(FormDialog):
    def __init__(
        self, parent: QWidget, names: ShopNames, units: Units, who: str | None, time: float, *, offers_replan: bool
    ) -> None:
        super().__init__(parent, "Breakdown or absence", "Add the absence", "This adds a row to the Absences sheet.")
        self._units = units
        everyone = (*names.stations, *names.groups, *names.workers, *names.teams)
        self.who = choice_field("Who", {name: name for name in everyone} | {"": "The whole shop"}, who)
        self.since, self.until = (MomentField("From", units, time), MomentField("To", units, time + units.day / 6))
        self.reason, self.replan = (QLineEdit(), check_box("Re-plan now, from when it begins", offers_replan))
        for text, field in (("&Who", self.who), ("&From", self.since), ("&To", self.until), ("&Reason", self.reason)):
            self.form.addRow(text, field)
        if offers_replan:
            self.form.addRow(self.replan)
        self._length = self.until.time - self.since.time
        self.since.changed.connect(self._carry_end_along)
        self.until.changed.connect(self._note_length)

    def _carry_end_along(self) -> None:
        with QSignalBlocker(self.until):
            self.until.show_time(self._units, self.since.time + self._length)
        self._note_length()

    def _note_length(self) -> None:
        length = self.until.time - self.since.time
        self._length = length if length > 0 else self._length
        self.show_fault("" if length > 0 else "It must end after it begins.")

    def row(self) -> Row:
        absence = Row({"From": self.since.cell_value, "To": self.until.cell_value}).with_cell(
            "Who", self.who.currentData() or None
        )
        return absence.with_cell("Reason", typed(self.reason.text(), schema.ABSENCES.column("Reason"), self._units))


class ReplanDialog(FormDialog):
    def __init__(
        self,
        parent: QWidget,
        units: Units,
        time: float,
        add_absence: Callable[[float], float | None],
        edit_jobs: Callable[[], object],
    ) -> None:
        introduction = "What began before this time stays. The rest is planned again, moving as little as it can."
        super().__init__(parent, "Re-plan", "Re-plan", introduction)
        self.since = MomentField("Re-plan from", units, time)
        self.form.addRow("&From", self.since)

        def take_absence() -> None:
            if (begins := add_absence(self.since.time)) is not None:
                self.since.show_time(units, min(begins, self.since.time) if self.since.time else begins)

        def leave_for_jobs() -> None:
            self.reject()
            edit_jobs()

        self.form.addRow(
            "First",
            row(button("Add a &breakdown or absence…", take_absence), button("Add or change &jobs", leave_for_jobs)),
        )
