"""The few named choices beside the chart, each with what it gains and gives up."""

from __future__ import annotations

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QContextMenuEvent, QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QMenu, QPushButton, QScrollArea

from sfjssp_gui.schedule.answer import merit, trade
from sfjssp_gui.schedule.choices import MOST_CHOICES, Choice, likely_names
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, holding, label, named, row, set_role, tooltip
from sfjssp_gui.ui.widgets.fitted import FittedLabel

_WIDTH_IN_LETTERS = 34


class Card(QPushButton):
    def __init__(self, state: FrontState) -> None:
        super().__init__(autoDefault=False)
        self.setCheckable(True)
        self.setProperty("role", "card")
        self.setAccessibleName("A choice")
        self._state = state
        self.schedule: Schedule | None = None
        self.title, self.gain, self.loss = FittedLabel("heading"), FittedLabel("gain"), FittedLabel("faint", lines=2)
        self._lines = column(self.title, self.gain, self.loss, STRETCH, spacing=0)
        self._lines.setContentsMargins(10, 6, 6, 5)
        self.setLayout(self._lines)
        for each in (self.title, self.gain, self.loss):
            each.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.clicked.connect(lambda: state.pick(self.schedule))

    def _share_lines(self) -> None:
        """The three lines go to the losses first."""
        is_gain_long = self.loss.fits_a_line() and not self.gain.fits_a_line()
        self.gain.set_lines(2 if is_gain_long else 1)
        self.loss.set_lines(1 if is_gain_long else 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_lines()

    def sizeHint(self) -> QSize:
        return self._lines.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def offer(self, choice: Choice, first: Choice) -> None:
        if choice is first:
            self._say(choice.name, "", merit(choice))
            self.setToolTip(tooltip(merit(choice)))
        else:
            traded = trade(choice.schedule, first.schedule, choice.aim)
            self._say(listed((choice.name, *map(str.lower, choice.also))), traded.gain_text, traded.loss_text)
            set_role(self.gain, "gain" if traded.gains else "faint")
            lines = [*(f"+ {gain}" for gain in traded.gains), *(f"− {loss}" for loss in traded.losses)]
            self.setToolTip(tooltip(f"{self.title.text()}, against {first.name}", *lines or [traded.text]))
        self.schedule = choice.schedule
        self.setEnabled(True)

    def keep_place(self, name: str) -> None:
        self._say(name, "", "Nothing better so far.")
        self.schedule = None
        self.setToolTip("")
        self.setEnabled(False)

    def _say(self, title: str, gain: str, loss: str) -> None:
        for each, text in ((self.title, title), (self.gain, gain), (self.loss, loss)):
            each.setText(text)
        self._share_lines()
        self.setAccessibleName(title)
        self.setAccessibleDescription(f"{gain} {loss}".strip())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu, schedule = QMenu(self), self.schedule
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        entry = menu.addAction("Compare with this schedule", lambda: self._state.compare_with(schedule))
        entry.setEnabled(schedule is not self._state.chosen)
        menu.popup(event.globalPos())


class ChoiceList(QFrame):
    """While a solve runs, each name keeps its place, so that no card moves from under the pointer."""

    def __init__(self, state: FrontState, show_all: QPushButton) -> None:
        super().__init__()
        self._state, self._places, self._show_all = state, list[str](), show_all
        self.cards, self._group = [Card(state) for _ in range(MOST_CHOICES)], QButtonGroup(self)
        for card in self.cards:
            self._group.addButton(card)
        # The first has no gain to tell: the others are set against it.
        self.cards[0].gain.hide()
        self.heading = label(role="faint")
        self.lift = button("Remove", state.clear_limits, "Remove the limits", "link")
        area: QScrollArea = named(QScrollArea(widgetResizable=True), "Choices")
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setWidget(holding(column(*self.cards, show_all, STRETCH, spacing=4)))
        top = row(self.heading, self.lift, grows=self.heading)
        top.setContentsMargins(4, 8, 0, 2)
        self.setLayout(column(top, area, spacing=4, grows=area))
        self.setFixedWidth(_WIDTH_IN_LETTERS * self.fontMetrics().horizontalAdvance("n"))
        for signal in (state.choice_changed, state.limits_changed, state.live_changed):
            signal.connect(self._refresh)

    @property
    def has_choice(self) -> bool:
        return self._state.is_live or len(self._state.choices) > 1 or not all(self._state.allowed)

    def _refresh(self) -> None:
        state, offered = self._state, {choice.name: choice for choice in self._state.choices}
        if state.chosen is None or not state.is_live:
            self._places = []
        elif not self._places:
            self._places = likely_names(state.chosen)
        self._places += [name for name in offered if name not in self._places]
        while len(self._places) > MOST_CHOICES:
            self._places.remove(next(name for name in reversed(self._places) if name not in offered))
        for card, name in zip(self.cards, self._places, strict=False):
            if name in offered:
                card.offer(offered[name], state.choices[0])
            else:
                card.keep_place(name)
            card.setChecked(card.schedule is state.chosen)
        for position, card in enumerate(self.cards):
            card.setVisible(position < len(self._places))
        is_limited = not all(state.allowed)
        self.heading.setText("Choices within your limits" if is_limited else "Choices")
        self.lift.setVisible(is_limited)
        self._show_all.setText(
            f"See all {count:,} schedules" if (count := len(state.schedules)) > 1 else "See all schedules"
        )
