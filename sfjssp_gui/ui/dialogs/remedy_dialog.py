"""What to do with each operation that a breakdown or an absence has caught under way."""

from __future__ import annotations

import math
from collections.abc import Sequence

from PySide6.QtWidgets import QButtonGroup, QDialogButtonBox, QFrame, QRadioButton, QScrollArea, QWidget

from sfjssp_gui.schedule.updating.breakdowns import Caught, Remedy, apply_remedy
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.ui.dialogs.form import FormDialog
from sfjssp_gui.ui.widgets.basic import STRETCH, column, holding, label, menu_text

_WIDTH, _MOST_HEIGHT = 660, 480


class RemedyDialog(FormDialog):
    """With `may_decline` it has a third answer, after which `is_declined` holds."""

    def __init__(self, parent: QWidget, update: Update, caught: Sequence[Caught], *, may_decline: bool = False) -> None:
        when = update.model.units.moment_text(update.now)
        super().__init__(
            parent, "Work caught under way", "Go on this way", f"The plan goes on from {when}, as its new Start."
        )
        self._update, self._caught, self.is_declined = update, caught, False
        self.choices: list[QButtonGroup] = []
        rows = column(spacing=6)
        for each in caught:
            soonest = min(each.remedies, key=lambda remedy: remedy.end)
            self.choices.append(choice := QButtonGroup(self))
            rows.addWidget(label(each.story, "heading", wraps=True))
            for position, remedy in enumerate(each.remedies):
                choice.addButton(offer := QRadioButton(menu_text(self._text(remedy))), position)
                offer.setChecked(remedy is soonest)
                rows.addWidget(offer)
            rows.addSpacing(8)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(holding(column(rows, STRETCH)))
        area.setMinimumHeight(min(rows.heightForWidth(_WIDTH - 60) + 10, _MOST_HEIGHT))
        self.setMinimumWidth(_WIDTH)
        self.form.addRow(area)
        if may_decline:
            third = self.buttons.addButton("Only pause the work", QDialogButtonBox.ButtonRole.ActionRole)
            third.setToolTip("The work waits where it is, and its worker waits with it. Start does not move.")
            third.clicked.connect(self.decline)

    def _text(self, remedy: Remedy) -> str:
        if remedy.end == math.inf:
            return remedy.text
        return f"{remedy.text}  –  ends about {self._update.model.units.moment_text(remedy.end)}"

    def decline(self) -> None:
        self.is_declined = True
        self.reject()

    def ask(self) -> bool:
        """The chosen remedies go into the update."""
        if is_accepted := super().ask():
            for each, choice in zip(self._caught, self.choices, strict=True):
                apply_remedy(self._update, each.key, each.remedies[choice.checkedId()])
        return is_accepted
