"""Fields that say how one step stands: not begun, under way or finished."""

from __future__ import annotations

import math

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QButtonGroup, QComboBox, QLineEdit, QRadioButton, QWidget

from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.reports import NOT_BEGUN, Report
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.widgets.basic import STRETCH, column, holding, label, named, row, sentence
from sfjssp_gui.ui.widgets.cell_text import typed
from sfjssp_gui.ui.widgets.fields import number_field


def report_text(update: Update, key: OperationKey, report: Report) -> str:
    """Such as "30 of 50 done, 1 h 20 left"."""
    if not report.is_under_way:
        return "finished" if report.is_finished else "not begun"
    left = "" if report.time_left is None else f", {update.model.units.duration_text(report.time_left)} left"
    return f"{math.floor(report.done)} of {number_text(update.quantity(key))} done{left}"


class ReportEditor(QWidget):
    """Writes what the planner says into the update's corrections."""

    corrected = Signal()
    # With what is wrong in the fields, or with nothing once they are right again.
    faulted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._step: tuple[Update, OperationKey] | None = None
        self._time_left: float | None = None
        states, texts = QButtonGroup(self), ("Not &begun", "&Under way", "&Finished")
        self.not_begun, self.under_way, self.finished = buttons = [QRadioButton(text) for text in texts]
        for each in buttons:
            states.addButton(each)
        self.done, self.station = number_field("Pieces done", decimals=0), choice_field("Station", {})
        self.station.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.time_left: QLineEdit = named(QLineEdit(placeholderText="as the pieces need"), "Time left")
        self.time_left.setToolTip("The work that is left, such as 2 h or 45 min")
        self._details = holding(
            row(self.done, label("done on"), self.station, label("Time left"), self.time_left, grows=self.time_left)
        )
        self.setLayout(column(row(*buttons, STRETCH, spacing=16), self._details))
        states.buttonClicked.connect(self._correct)
        self.done.valueChanged.connect(self._take_pieces)
        self.station.activated.connect(self._take_pieces)
        self.time_left.textEdited.connect(self._take_time)

    def show_step(self, update: Update, key: OperationKey) -> None:
        self._step, report, quantity = (update, key), update.reports().get(key, NOT_BEGUN), update.quantity(key)
        state = self.finished if report.is_finished else self.under_way if report.is_under_way else self.not_begun
        state.setChecked(True)
        with QSignalBlocker(self.done):
            self.done.setMaximum(quantity)
            self.done.setSuffix(f" of {number_text(quantity)}")
            self.done.setValue(math.floor(report.done))
        self.station.clear()
        self.station.addItems(update.stations_for(key))
        self.station.setCurrentText(report.station or update.station_of(key) or "")
        self._show_time_left(report.time_left if report.is_under_way else None)
        self._details.setEnabled(report.is_under_way)

    def _show_time_left(self, time: float | None) -> None:
        self._time_left = time
        self.time_left.setText(self._step[0].model.units.duration_text(time) if self._step and time is not None else "")
        self.faulted.emit("")

    def _take_pieces(self) -> None:
        self._show_time_left(None)
        self._correct()

    def _take_time(self, text: str) -> None:
        if self._step:
            time = typed(text, schema.PROGRESS.column("Time left"), self._step[0].model.units)
            self.faulted.emit(time.cause if isinstance(time, Unreadable) else "")
            if not isinstance(time, Unreadable):
                self._time_left = time
                self._correct()

    def _correct(self) -> None:
        if self._step:
            update, key = self._step
            self._details.setEnabled(self.under_way.isChecked())
            if self.under_way.isChecked() and self.done.value() < update.quantity(key):
                update.correct(key, Report(self.done.value(), self._time_left, self.station.currentText()))
            else:
                update.correct(key, NOT_BEGUN if self.not_begun.isChecked() else update.finished(key))
            self.corrected.emit()


class ReportDialog(FormDialog):
    def __init__(self, parent: QWidget, update: Update, key: OperationKey) -> None:
        when = update.model.units.moment_text(0)
        super().__init__(parent, "Progress", "Record this progress", f"{sentence(str(key))}, as it stands at {when}.")
        self.editor = ReportEditor()
        self.form.addRow(self.editor)
        self.editor.faulted.connect(self.show_fault)
        self.editor.show_step(update, key)
        self.editor.under_way.click()
