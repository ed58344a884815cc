"""Input fields in the shop's units."""

from __future__ import annotations

import datetime as dt
import math
from typing import cast

from PySide6.QtCore import QDate, QDateTime, QTime, QTimeZone, Signal
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QCheckBox,
    QDateTimeEdit,
    QDoubleSpinBox,
    QLineEdit,
    QSpinBox,
    QStackedWidget,
)

from sfjssp_gui.schedule.wording import unit_of
from sfjssp_gui.shop.figures import Figure, Measure
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.widgets.basic import named
from sfjssp_gui.ui.widgets.local_dates import computer_order


def number_field(
    name: str, value: float = 0.0, *, least: float = 0.0, most: float = 1e9, decimals: int = 1, suffix: str = ""
) -> QDoubleSpinBox:
    field = QDoubleSpinBox(decimals=decimals, minimum=least, maximum=most, suffix=suffix)
    field.setKeyboardTracking(False)
    field.setValue(value)
    field.setMinimumWidth(70)
    return named(field, name)


def count_field(most: int, value: int = 0, zero_means: str = "") -> QSpinBox:
    field = QSpinBox(maximum=most, value=value)
    field.setSpecialValueText(zero_means)
    return field


def search_field(purpose: str) -> QLineEdit:
    field = QLineEdit(placeholderText=purpose, clearButtonEnabled=True)
    field.setProperty("role", "search")
    return named(field, purpose)


def check_box(text: str, is_checked: bool = False) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(is_checked)
    return box


class MomentField(QStackedWidget):
    """A date and time; or, in a shop with no Start, a number of time units."""

    changed = Signal()

    def __init__(self, name: str, units: Units, time: float = 0.0) -> None:
        super().__init__()
        self._number, shape = number_field(name), f"{computer_order().pattern} HH:mm"
        self._date: QDateTimeEdit = named(QDateTimeEdit(calendarPopup=True, displayFormat=shape), name)
        self._date.setMinimumWidth(70)
        self.addWidget(self._number)
        self.addWidget(self._date)
        self.setFixedHeight(self._date.sizeHint().height())
        self.units = units
        self.show_time(units, time)
        self._number.valueChanged.connect(self.changed)
        self._date.dateTimeChanged.connect(self.changed)

    def show_time(self, units: Units, time: float) -> None:
        self.units = units
        self.setCurrentIndex(int(units.start is not None))
        self.setFocusProxy(self._date if units.start else self._number)
        self._number.setSuffix(f" {units.time_unit}")
        self._number.setValue(time)
        if units.start:
            # In UTC no hour is skipped or doubled, which suits clock times without a zone.
            self._date.setTimeZone(QTimeZone.utc())
            moment = units.to_datetime(time)
            self._date.setDateTime(
                QDateTime(
                    QDate(moment.year, moment.month, moment.day), QTime(moment.hour, moment.minute), QTimeZone.utc()
                )
            )

    @property
    def cell_value(self) -> dt.datetime | float:
        if self.units.start is None:
            return self._number.value()
        return dt.datetime.combine(
            cast(dt.date, self._date.date().toPython()), cast(dt.time, self._date.time().toPython())
        )

    @property
    def time(self) -> float:
        return self.units.to_time(self.cell_value)


class FigureField(QStackedWidget):
    """A value of any figure, in the unit that a planner would type it in."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.moment, self.number, self._scale = MomentField("", Units()), number_field("", decimals=2), 1.0
        self.addWidget(self.moment)
        self.addWidget(self.number)
        self.setFixedHeight(self.moment.height())
        self.moment.changed.connect(self.changed)
        self.number.valueChanged.connect(self.changed)

    def set_name(self, name: str) -> None:
        for field in self.findChildren(QAbstractSpinBox):
            field.setAccessibleName(name)

    def show_rounded_up(self, figure: Figure, units: Units, value: float) -> None:
        self.setCurrentWidget(self.moment if figure.measure == Measure.MOMENT else self.number)
        if figure.measure == Measure.MOMENT:
            step = 60 / units.seconds if units.start else 0.1
            self.moment.show_time(units, math.ceil(value / step - 1e-9) * step)
            return
        name, self._scale = unit_of(figure, units)
        if units.start and figure.measure.is_time:
            is_long = figure.measure == Measure.ELAPSED and value >= 2 * units.day
            name, self._scale = ("days", 1 / units.day) if is_long else ("h", 24 / units.day)
        self.number.setSuffix(f" {name}".rstrip())
        self.number.setMinimum(-self.number.maximum() if figure.measure == Measure.MONEY else 0.0)
        self.number.setValue(math.ceil(100 * value * self._scale - 1e-9) / 100)

    @property
    def value(self) -> float:
        return self.moment.time if self.currentWidget() is self.moment else self.number.value() / self._scale
