"""Ways to choose among hundreds of schedules: sliders, limits, and the factors behind the sliders."""

from __future__ import annotations

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSlider, QWidget

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import Measure
from sfjssp_gui.ui.front_state import NO_LIMITS, FrontState
from sfjssp_gui.ui.widgets.basic import label, tooltip
from sfjssp_gui.ui.widgets.fields import FigureField, check_box, number_field


class _Chooser(QWidget):
    """A line for each goal, which begins with a caption. A goal that is not in play has none."""

    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.state, self.grid = state, QGridLayout(self)
        self.grid.setContentsMargins(4, 5, 4, 0)
        self.grid.setVerticalSpacing(3)
        self.grid.setColumnStretch(1, 1)
        self._lines: dict[int, tuple[QWidget, ...]] = {}
        state.goals_changed.connect(self.name_goals)
        state.schedules_changed.connect(self._hide_unused)

    def add_line(self, axis: int, *widgets: QWidget) -> None:
        self._lines[axis], line = widgets, self.grid.rowCount()
        for place, widget in enumerate(widgets):
            self.grid.addWidget(widget, line, place)

    def name_goals(self) -> None:
        raise NotImplementedError

    def _hide_unused(self) -> None:
        for axis, widgets in self._lines.items():
            for widget in widgets:
                widget.setHidden(not self.state.is_in_play(axis))


class Sliders(_Chooser):
    def __init__(self, state: FrontState) -> None:
        super().__init__(state)
        self.sliders = [QSlider(Qt.Orientation.Horizontal) for _ in state.goals]
        self.captions, self._shares = [label() for _ in state.goals], [label(role="faint") for _ in state.goals]
        for axis, slider in enumerate(self.sliders):
            slider.setRange(0, 100)
            slider.setValue(50)
            slider.valueChanged.connect(lambda: state.pick_by(self._show_shares()))
            self._shares[axis].setFixedWidth(self.fontMetrics().horizontalAdvance("100 % "))
            self.add_line(axis, self.captions[axis], slider, self._shares[axis])
        state.schedules_changed.connect(self._show_shares)
        self.name_goals()

    def name_goals(self) -> None:
        for goal, caption, slider in zip(self.state.goals, self.captions, self.sliders, strict=True):
            caption.setText(goal.better.capitalize())
            slider.setAccessibleName(f"How much {goal.better} matters")

    def _show_shares(self) -> Objectives:
        values = [slider.value() * self.state.is_in_play(axis) for axis, slider in enumerate(self.sliders)]
        weights = Objectives(*(value / sum(values) if any(values) else 1 / 3 for value in values))
        for share, weight in zip(self._shares, weights, strict=True):
            share.setText(f"{100 * weight:.0f} %")
        return weights


class Limits(_Chooser):
    def __init__(self, state: FrontState) -> None:
        super().__init__(state)
        self.boxes, self.fields = [QCheckBox() for _ in state.goals], [FigureField() for _ in state.goals]
        for axis, (box, field) in enumerate(zip(self.boxes, self.fields, strict=True)):
            self.add_line(axis, box, field)
            field.setEnabled(False)
            box.toggled.connect(field.setEnabled)
            for signal in (box.toggled, field.changed):
                signal.connect(self._apply)
        state.choice_changed.connect(self._suggest)
        state.limits_changed.connect(self._follow)
        self.name_goals()

    def name_goals(self) -> None:
        for goal, box, field in zip(self.state.goals, self.boxes, self.fields, strict=True):
            box.setText("Done by" if goal.measure == Measure.MOMENT else f"{goal.noun} at most")
            field.set_name(box.text())
        self._untick()

    def _follow(self) -> None:
        if self.state.limits == NO_LIMITS:
            self._untick()

    def _untick(self) -> None:
        """All at once: with some still on, another schedule might be chosen."""
        for box, field in zip(self.boxes, self.fields, strict=True):
            with QSignalBlocker(box):
                box.setChecked(False)
            field.setEnabled(False)

    def _suggest(self) -> None:
        """A limit that is off shows a value that would just keep the chosen schedule."""
        state = self.state
        for goal, box, field in zip(state.goals, self.boxes, self.fields, strict=True):
            if state.chosen and not box.isChecked():
                with QSignalBlocker(field):
                    field.show_rounded_up(goal, state.units, state.chosen.figures[goal])

    def _apply(self) -> None:
        given = zip(self.fields, self.boxes, NO_LIMITS, strict=True)
        self.state.set_limits(Objectives(*(field.value if box.isChecked() else none for field, box, none in given)))


class Factors(_Chooser):
    """The middle goal sets the scale, so its factor is 1."""

    def __init__(self, state: FrontState) -> None:
        super().__init__(state)
        self.derived = check_box("Work out the factors from these schedules", True)
        self.grid.addWidget(self.derived, 0, 0, 1, 2)
        self.fields = {axis: number_field("Factor", least=1e-6, decimals=6) for axis in (0, 2)}
        self._captions = {axis: label() for axis in self.fields}
        for axis, field in self.fields.items():
            self.add_line(axis, self._captions[axis], field)
            field.setStepType(field.StepType.AdaptiveDecimalStepType)
            field.valueChanged.connect(self._take_typed)
        self.derived.clicked.connect(self._apply)
        state.schedules_changed.connect(self._show)
        self.name_goals()

    def name_goals(self) -> None:
        first, middle, last = nouns = [goal.noun.lower() for goal in self.state.goals]
        self.setToolTip(tooltip(f"The sliders multiply {first} and {last} by these, to the size of the {middle}."))
        self.derived.setChecked(True)
        for axis, field in self.fields.items():
            self._captions[axis].setText(f"{nouns[axis].capitalize()} ×")
            field.setAccessibleName(f"Factor for {nouns[axis]}")

    def _take_typed(self) -> None:
        self.derived.setChecked(False)
        self._apply()

    def _apply(self) -> None:
        typed = Objectives(self.fields[0].value(), 1.0, self.fields[2].value())
        self.state.own_factors = None if self.derived.isChecked() else typed
        self._show()
        self.state.pick_by(self.state.weights or EQUAL)

    def _show(self) -> None:
        for axis, field in self.fields.items():
            with QSignalBlocker(field):
                field.setValue(self.state.factors[axis])
