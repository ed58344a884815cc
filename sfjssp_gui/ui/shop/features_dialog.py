"""Lists what else a shop can describe, and lets the planner tick what they need."""

from __future__ import annotations

from collections.abc import Collection

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from sfjssp_gui.ui.dialogs.form import FormDialog
from sfjssp_gui.ui.shop.features import FEATURES, Feature, Place
from sfjssp_gui.ui.widgets.basic import label
from sfjssp_gui.ui.widgets.fields import check_box

_INTRODUCTION = "Tick what your shop needs, and its sheets and columns appear. What the shop uses already stays ticked."
_OUTSIDE = "A subcontractor needs no tick: add it to Stations, with the Type outside."


def _where(feature: Feature) -> str:
    first: Place = feature.places[0]
    return f"{first.table.name}: {first.heading}" if first.heading else f"The sheet {first.table.name}"


class FeaturesDialog(FormDialog):
    def __init__(self, parent: QWidget, shown: Collection[Feature], in_use: Collection[Feature]) -> None:
        super().__init__(parent, "More sheets and columns", "Show what is ticked", _INTRODUCTION)
        self.boxes: dict[Feature, QCheckBox] = {}
        grid = QGridLayout()
        grid.setHorizontalSpacing(22)
        grid.setVerticalSpacing(3)
        for title, features in FEATURES.items():
            heading = label(title, "heading")
            heading.setContentsMargins(0, 6 * bool(self.boxes), 0, 0)
            grid.addWidget(heading, grid.rowCount(), 0)
            for feature in features:
                box = self.boxes[feature] = check_box(feature.name, feature in shown)
                box.setEnabled(feature not in in_use)
                box.setAccessibleDescription(feature.purpose)
                line = grid.rowCount()
                for place, widget in enumerate((box, label(feature.purpose), label(_where(feature), "faint"))):
                    grid.addWidget(widget, line, place)
        self.form.addRow(grid)
        self.form.addRow(label(_OUTSIDE, "faint"))

    def ticked(self) -> list[Feature]:
        return [feature for feature, box in self.boxes.items() if box.isChecked()]
