"""Every schedule of the front in a sortable table, linked with the plots."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QPoint, Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QMenu

from sfjssp_gui.schedule.choices import RECOMMENDED
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.wording import figure_text, unit_of
from sfjssp_gui.shop.figures import Figure, Measure
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.widgets.fitted import WhenSeen
from sfjssp_gui.ui.widgets.tables import Index, Role, TextModel, TextTable, fit_columns
from sfjssp_gui.ui.widgets.theme import theme

_NAME = "Name"


class _Cell(NamedTuple):
    text: str
    key: Any


def _columns(state: FrontState) -> Iterator[tuple[str, list[_Cell]]]:
    """The number, the goals and the name; then the other figures. None is the same in every row."""
    positions = range(len(state.schedules))
    yield "#", [_Cell(str(position + 1), position) for position in positions]
    yield from (_figure_column(state, figure) for figure in state.varying if figure in state.goals)
    yield _NAME, [_Cell(state.labels.get(position, ""), state.labels.get(position, "~")) for position in positions]
    yield from (_figure_column(state, figure) for figure in state.varying if figure not in state.goals)


def _figure_column(state: FrontState, figure: Figure) -> tuple[str, list[_Cell]]:
    """A unit that stands in the heading leaves room for dates on a small screen."""
    unit = unit_of(figure, state.units).name if figure.measure == Measure.ENERGY else ""
    cells = [_Cell(figure_text(s, figure).removesuffix(f" {unit}"), s.figures[figure]) for s in state.schedules]
    return unit or figure.noun, cells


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
        filling = WhenSeen(self, self._refill)
        for signal in (header.sortIndicatorChanged, state.schedules_changed, state.limits_changed):
            signal.connect(filling.request)
        state.choice_changed.connect(self._show_choice)
        state.hover_changed.connect(self.viewport().update)
        self.entered.connect(lambda index: state.hover(self._schedule(index)))
        self.selectionModel().currentRowChanged.connect(self._pick)
        self.customContextMenuRequested.connect(self._offer_menu)

    def _schedule(self, index: QModelIndex) -> Schedule | None:
        return self._state.schedules[self._model.order[index.row()]] if index.isValid() else None

    def _refill(self) -> None:
        state, header = self._state, self.horizontalHeader()
        headings, columns = zip(*_columns(state), strict=True)
        sorted_by = columns[header.sortIndicatorSection() if 0 <= header.sortIndicatorSection() < len(columns) else 0]
        is_descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self._model.order = sorted(range(len(state.schedules)), key=lambda i: sorted_by[i].key, reverse=is_descending)
        self._model.allowed = state.allowed
        rows = [[cells[position].text for cells in columns] for position in self._model.order]
        self._is_filling = True
        self._model.fill(headings, rows)
        self._is_filling = False
        fit_columns(self, zip(headings, *rows, strict=True), least=20, spare=12)
        self.setColumnWidth(headings.index(_NAME), self.fontMetrics().horizontalAdvance(RECOMMENDED) + 12)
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
            menu.addAction("Compare with this schedule", lambda: self._state.compare_with(schedule))
            menu.popup(self.viewport().mapToGlobal(at))

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._state.hover(None)
