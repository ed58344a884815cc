"""Two schedules, one above the other: which is which, and what differs."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, zip_longest

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from sfjssp_gui.schedule.answer import trade
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.comparison import is_reassigned, work_differences
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import change_text, difference_texts, figure_text
from sfjssp_gui.shop.figures import FIGURES
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.detail_pages import DetailPage
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.gantt.view import GanttView
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, holding, label, named, row, sentence, set_role, tooltip
from sfjssp_gui.ui.widgets.fitted import FittedLabel

_NAME_LETTERS, _GAP = 13, 16


class ComparePage(DetailPage):
    """A is the chosen schedule, and B the other."""

    def __init__(self, state: FrontState, gantt: GanttPanel) -> None:
        super().__init__(state)
        self._gantt, self._listed = gantt, list[Schedule]()
        self.pickers: list[QComboBox] = [named(QComboBox(), name) for name in ("Schedule A", "Schedule B")]
        self.pickers[0].activated.connect(lambda index: state.pick(self._listed[index]))
        self.pickers[1].activated.connect(lambda index: state.set_reference(self._listed[index]))
        self.summary, self.work = FittedLabel("heading"), FittedLabel("faint")
        self.views = GanttView("Schedule A, the chosen one"), GanttView("Schedule B")
        self.views[0].setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for leader, follower in (self.views, self.views[::-1]):
            # Or the same time would not lie at the same place in both.
            leader.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
            leader.range_changed.connect(lambda first, last, view=follower: self._follow(view, first, last))
            leader.verticalScrollBar().valueChanged.connect(follower.verticalScrollBar().setValue)
        self.figures = [[FittedLabel() for _ in FIGURES] for _ in self.views]
        self.swap = button("Choose B", self._swap, "Make B the chosen schedule", "link")
        notes = label("is chosen", "faint"), self.swap
        self._heads, self._lines = list[QWidget](), list[QHBoxLayout]()
        self.setLayout(layout := column(self.summary, self.work, margin=6, spacing=2))
        for letter, picker, note, figures, view in zip(
            "AB", self.pickers, notes, self.figures, self.views, strict=True
        ):
            picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            picker.setMinimumContentsLength(_NAME_LETTERS)
            picker.setMaxVisibleItems(20)
            note.setFixedWidth(self.fontMetrics().horizontalAdvance(self.swap.text()) + _GAP)
            self._heads.append(holding(row(label(letter, f"badge_{letter}"), picker, note)))
            self._lines.append(row(self._heads[-1], *figures, STRETCH, spacing=0))
            layout.addSpacing(5)
            layout.addLayout(self._lines[-1])
            layout.addWidget(view, 1)

    def _follow(self, view: GanttView, first: float, last: float) -> None:
        with QSignalBlocker(view):
            view.set_range(first, last)

    def _swap(self) -> None:
        was = self.state.chosen
        self.state.pick(self.state.reference)
        self.state.set_reference(was)

    def draw(self, schedule: Schedule) -> None:
        other = self.state.reference or schedule
        self._fill_pickers(schedule, other)
        self._show_figures(schedule, other)
        self.swap.setEnabled(other is not schedule)
        text = trade(schedule, other).text
        self.summary.setText(f"A against B: {text[0].lower()}{text[1:]}")
        changes = changes_between(other.tasks, schedule.tasks)
        self.work.setText(work_differences(schedule, other, changes))
        # Nearly every operation has another time, so marking those would point out nothing.
        marked = {change.key: change for change in changes if is_reassigned(change)}
        for view, own in zip(self.views, (schedule, other), strict=True):
            view.marks = replace(view.marks, by_job=self._gantt.by_job.isChecked(), changes=marked)
            with QSignalBlocker(view):
                view.show_chart(self._gantt.chart_of(own, (schedule, other)), max(schedule.makespan, other.makespan))

    def _fill_pickers(self, *shown: Schedule) -> None:
        """The named ones first. A list that is open stays as it is."""
        state = self.state
        if not any(picker.view().isVisible() for picker in self.pickers):
            self._listed = list(dict.fromkeys((*(choice.schedule for choice in state.choices), *state.schedules)))
            names = [sentence(state.name_of(each)) for each in self._listed]
            for picker, schedule in zip(self.pickers, shown, strict=True):
                picker.clear()
                picker.addItems(names)
                picker.setCurrentIndex(self._listed.index(schedule))

    def _show_figures(self, schedule: Schedule, other: Schedule) -> None:
        """Those that differ, as far as there is room, one above the other and the better in colour."""
        texts = {f: [f"{f.noun} {figure_text(each, f)}" for each in (schedule, other)] for f in self.state.figures}
        widths = {
            figure: max(map(self.fontMetrics().horizontalAdvance, pair)) + _GAP
            for figure, pair in texts.items()
            if change_text(figure, other, schedule)
        }
        room = self.width() - self._heads[0].sizeHint().width() - _GAP
        fitting = [figure for figure, taken in zip(widths, accumulate(widths.values()), strict=True) if taken <= room]
        for side, (own, rival) in enumerate(((schedule, other), (other, schedule))):
            for cell, figure in zip_longest(self.figures[side], fitting):
                cell.setVisible(figure is not None)
                if figure:
                    ((amount, share),) = difference_texts(rival, own, [figure])
                    cell.setText(texts[figure][side])
                    cell.setMaximumWidth(widths[figure])
                    cell.setToolTip(tooltip(f"{figure.label}: {figure_text(own, figure)}", f"{amount}  {share}"))
                    set_role(cell, "gain" if own.figures[figure] < rival.figures[figure] else "")
                    self._lines[side].setStretchFactor(cell, widths[figure])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh()
