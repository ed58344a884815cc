"""The whole front in pictures: the goals in pairs, or all three in a cube."""

from __future__ import annotations

from PySide6.QtWidgets import QCheckBox, QStackedWidget

from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.front.cube import Cube
from sfjssp_gui.ui.plan.front.scatters import Scatters
from sfjssp_gui.ui.widgets.basic import holding, row


class PlotPane(QStackedWidget):
    """Its `controls` stand beside its tab."""

    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self._state = state
        self.scatters, self.cube = Scatters(state), Cube(state)
        for plot in (self.scatters, self.cube):
            plot.setProperty("role", "")
            self.addWidget(plot)
        self.in_three = QCheckBox("3D view")
        self.in_three.setToolTip("All three goals in one picture, which you can turn")
        self.in_three.toggled.connect(lambda is_on: self.setCurrentWidget(self.cube if is_on else self.scatters))
        self.controls = holding(row(self.in_three, margin=4))
        state.schedules_changed.connect(self._offer_cube)

    def _offer_cube(self) -> None:
        if self._state.schedules:
            has_three = all(map(self._state.is_in_play, range(len(self._state.goals))))
            self.in_three.setVisible(has_three)
            self.in_three.setChecked(has_three and self.in_three.isChecked())
