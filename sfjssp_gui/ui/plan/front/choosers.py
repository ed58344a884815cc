"""Ways to choose among hundreds of schedules: sliders, limits, and the factors behind the sliders."""

from __future__ import annotations

import math

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSlider, QWidget

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.front_state import NO_LIMITS, FrontState
from sfjssp_gui.ui.widgets.basic import label, named, tooltip
from sfjssp_gui.ui.widgets.fields import MomentField, check_box, number_field


def _grid(widget: QWidget) -> QGridLayout:
    grid = QGridLayout(widget)
    grid.setContentsMargins(4, 5, 4, 0)
    grid.setVerticalSpacing(3)
    grid.setColumnStretch(1, 1)
    return grid


class Sliders(QWidget):
    """In the order of the objectives."""

    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state, grid = state, _grid(self)
        self.sliders: list[QSlider] = []
        self._shares = [label("33 %", "faint") for _ in EQUAL]
        for line, name in enumerate(("Sooner", "Lighter", "Greener")):
            slider = named(QSlider(Qt.Orientation.Horizontal), f"How much {name.lower()} matters")
            slider.setRange(0, 100)
            slider.setValue(50)
            slider.valueChanged.connect(self._pick)
            self.sliders.append(slider)
            self._shares[line].setFixedWidth(self.fontMetrics().horizontalAdvance("100 % "))
            for place, widget in enumerate((label(name), slider, self._shares[line])):
                grid.addWidget(widget, line, place)

    def _pick(self) -> None:
        values = [slider.value() for slider in self.sliders]
        weights = Objectives(*(value / sum(values) if any(values) else 1 / 3 for value in values))
        for share, weight in zip(self._shares, weights, strict=True):
            share.setText(f"{100 * weight:.0f} %")
        self._state.pick_by(weights)


class Limits(QWidget):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state, self._units, grid = state, Units(), _grid(self)
        self.end, self.load, self.energy = (
            MomentField("Done by", Units()),
            number_field("Most load", decimals=2),
            number_field("Most energy"),
        )
        self.boxes = [QCheckBox(text) for text in ("Done by", "Load at most", "Energy at most")]
        self._fields: list[QWidget] = [self.end, self.load, self.energy]
        for line, (box, field) in enumerate(zip(self.boxes, self._fields, strict=True)):
            grid.addWidget(box, line, 0)
            grid.addWidget(field, line, 1)
            field.setEnabled(False)
            box.toggled.connect(field.setEnabled)
            box.toggled.connect(self._apply)
        for signal in (self.end.changed, self.load.valueChanged, self.energy.valueChanged):
            signal.connect(self._apply)
        state.choice_changed.connect(self._suggest)

    @property
    def _load_scale(self) -> float:
        return self._units.seconds / 3600 if self._units.start else 1.0

    def clear(self) -> None:
        """All at once: with some still on, another schedule might be chosen."""
        for box, field in zip(self.boxes, self._fields, strict=True):
            with QSignalBlocker(box):
                box.setChecked(False)
            field.setEnabled(False)
        self._state.set_limits(NO_LIMITS)

    def _suggest(self) -> None:
        """A limit that is off shows the chosen schedule's value, rounded up so that it would keep it."""
        if (chosen := self._state.chosen) is None:
            return
        if chosen.model.units != self._units:
            self.clear()
        self._units = units = chosen.model.units
        with QSignalBlocker(self.end), QSignalBlocker(self.load), QSignalBlocker(self.energy):
            self.load.setSuffix(f" {'h' if units.start else units.time_unit}")
            self.energy.setSuffix(f" {units.energy_unit}")
            if not self.boxes[0].isChecked():
                step = 60 / units.seconds if units.start else 0.1
                self.end.show_time(units, math.ceil(chosen.makespan / step - 1e-9) * step)
            if not self.boxes[1].isChecked():
                self.load.setValue(math.ceil(100 * chosen.intensity * self._load_scale) / 100)
            if not self.boxes[2].isChecked():
                self.energy.setValue(math.ceil(10 * chosen.energy * units.energy_scale) / 10)

    def _apply(self) -> None:
        values = (self.end.time, self.load.value() / self._load_scale, self.energy.value() / self._units.energy_scale)
        given = zip(values, self.boxes, NO_LIMITS, strict=True)
        self._state.set_limits(Objectives(*(value if box.isChecked() else none for value, box, none in given)))


class Factors(QWidget):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state, grid = state, _grid(self)
        self.setToolTip(tooltip("The sliders multiply end and energy by these, to bring them to the size of the load."))
        self.derived = check_box("Work them out from these schedules", True)
        self.makespan, self.energy = (
            number_field(f"Factor for {name}", least=1e-6, decimals=6) for name in ("the end", "energy")
        )
        grid.addWidget(self.derived, 0, 0, 1, 2)
        for line, (name, field) in enumerate((("End ×", self.makespan), ("Energy ×", self.energy)), 1):
            grid.addWidget(label(name), line, 0)
            grid.addWidget(field, line, 1)
            field.setStepType(field.StepType.AdaptiveDecimalStepType)
            field.valueChanged.connect(self._take_typed)
        self.derived.clicked.connect(self._apply)
        state.schedules_changed.connect(self._show)

    def _take_typed(self) -> None:
        self.derived.setChecked(False)
        self._apply()

    def _apply(self) -> None:
        typed = Objectives(self.makespan.value(), 1.0, self.energy.value())
        self._state.own_factors = None if self.derived.isChecked() else typed
        self._show()
        self._state.pick_by(self._state.weights or EQUAL)

    def _show(self) -> None:
        with QSignalBlocker(self.makespan), QSignalBlocker(self.energy):
            self.makespan.setValue(self._state.factors.time)
            self.energy.setValue(self._state.factors.energy)
