"""Every schedule of the front in a sortable table, linked with the plots."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPoint, Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QMenu

from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import figure_text, unit_of
from sfjssp_gui.shop.figures import Figure, Measure
from sfjssp_gui.shop.units import Units
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable, fit_columns
from sfjssp_gui.ui.widgets.theme import theme


def _columns(state: FrontState) -> list[Figure]:
    """The goals, and the other figures in which the schedules differ as far as their texts show."""
    return [
        figure
        for figure in state.figures
        if figure in state.goals or len({figure_text(schedule, figure) for schedule in state.schedules}) > 1
    ]


def _unit_in_heading(figure: Figure, units: Units) -> str:
    """A unit that stands in the heading leaves room for dates on a small screen."""
    return unit_of(figure, units).name if figure.measure == Measure.ENERGY else ""


class _Model(TextModel):
    def __init__(self, state: FrontState) -> None:
        super().__init__()
        self.state, self.order, self.allowed = state, list[int](), list[bool]()

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        position = self.order[index.row()]
        if role == Role.ForegroundRole and not self.allowed[position]:
            return theme().colour("border")
        if (
            role == Role.BackgroundRole
            and position < len(self.state.schedules)
            and self.state.schedules[position] is self.state.hovered
        ):
            return theme().colours.line
        return self.state.labels.get(position) if role == Role.ToolTipRole else super().data(index, role)


class ScheduleTable(TextTable):
    def __init__(self, state: FrontState) -> None:
        self._state, self._model, self._is_filling = state, _Model(state), False
        super().__init__("All schedules", self._model)
        self.setMouseTracking(True)
        self.setHorizontalScrollMode(TextTable.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header = self.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        for signal in (header.sortIndicatorChanged, state.schedules_changed, state.limits_changed):
            signal.connect(self._refill)
        state.choice_changed.connect(self._show_choice)
        state.hover_changed.connect(self.viewport().update)
        self.entered.connect(lambda index: state.hover(self._schedule(index)))
        self.selectionModel().currentRowChanged.connect(self._pick)
        self.customContextMenuRequested.connect(self._offer_menu)

    def _schedule(self, index: QModelIndex) -> Schedule | None:
        return self._state.schedules[self._model.order[index.row()]] if index.isValid() else None

    def _refill(self) -> None:
        state, header = self._state, self.horizontalHeader()
        schedules, figures = state.schedules, _columns(state)
        units = {figure: _unit_in_heading(figure, state.units) for figure in figures}
        headings = ("#", *(units[figure] or figure.noun for figure in figures), "")
        keys = [(i, *map(s.figures.get, figures), state.labels.get(i, "~")) for i, s in enumerate(schedules)]
        sorted_by = header.sortIndicatorSection() if 0 <= header.sortIndicatorSection() < len(headings) else 0
        is_descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self._model.order = sorted(range(len(schedules)), key=lambda i: keys[i][sorted_by] or 0, reverse=is_descending)
        self._model.allowed = state.allowed

        def texts(schedule: Schedule) -> list[str]:
            return [figure_text(schedule, figure).removesuffix(f" {units[figure]}") for figure in figures]

        rows = [(str(i + 1), *texts(schedules[i]), state.labels.get(i, "")) for i in self._model.order]
        self._is_filling = True
        self._model.fill(headings, rows)
        self._is_filling = False
        fit_columns(self, zip(headings, *rows, strict=True), least=20, spare=11)
        self.setColumnWidth(len(headings) - 1, self.fontMetrics().horizontalAdvance("Steadiest") + 8)
        self.doItemsLayout()
        self._show_choice()

    def _show_choice(self) -> None:
        if (position := self._state.position) in self._model.order:
            self._is_filling = True
            index, flag = self._model.index(self._model.order.index(position), 0), QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
            self.scrollTo(index)
            self._is_filling = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def _pick(self, index: QModelIndex) -> None:
        if not self._is_filling:
            self._state.pick(self._schedule(index))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)

    def _offer_menu(self, at: QPoint) -> None:
        if schedule := self._schedule(self.indexAt(at)):
            menu = QMenu(self)
            menu.addAction("Compare with this schedule", lambda: self._state.set_reference(schedule))
            menu.popup(self.viewport().mapToGlobal(at))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._state.hover(None)
