"""A row of tabs over panes that some of them share, as the orders and the plots share the Gantt chart."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QApplication, QFrame, QSplitter, QTabBar, QWidget

from sfjssp_gui.ui.widgets.basic import STRETCH, column, holding, named, row, tooltip

_HEIGHTS = (270, 240)


class View(NamedTuple):
    """Its first pane is its own. `controls` stand beside the tabs."""

    name: str
    answers: str
    panes: Sequence[QWidget]
    controls: QWidget | None = None


class Views(QFrame):
    changed = Signal()

    def __init__(self, views: Sequence[View], shared: QWidget) -> None:
        """The `shared` pane lies below the others."""
        super().__init__()
        self.setProperty("role", "card")
        self._views, self._own = list(views), [view.panes[0] for view in views]
        self.bar: QTabBar = named(
            QTabBar(drawBase=False, expanding=False, usesScrollButtons=False), "Views of the schedule"
        )
        self.bar.setElideMode(Qt.TextElideMode.ElideRight)
        self.splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=5, childrenCollapsible=False)
        self.splitter.setObjectName("panes")
        self._shared, self._upper = shared, holding(column(*(pane for pane in self._own if pane is not shared)))
        for part in (self._upper, shared):
            self.splitter.addWidget(part)
        for view in views:
            self.bar.setTabToolTip(self.bar.addTab(view.name), tooltip(view.answers))
        controls = [view.controls for view in views if view.controls]
        top = holding(row(self.bar, STRETCH, *controls, spacing=0), "tabs")
        self.setLayout(column(top, self.splitter, margin=3, spacing=2, grows=self.splitter))
        self.bar.currentChanged.connect(self._show_panes)
        self._show_panes()
        self.splitter.setSizes(_HEIGHTS)

    @property
    def current(self) -> QWidget:
        return self._own[self.bar.currentIndex()]

    def open(self, pane: QWidget) -> None:
        self.bar.setCurrentIndex(self._own.index(pane))

    def name_of(self, pane: QWidget) -> str:
        return self.bar.tabText(self._own.index(pane))

    def rename(self, pane: QWidget, name: str) -> None:
        if name != self.name_of(pane):
            self.bar.setTabText(self._own.index(pane), name)

    def is_offered(self, pane: QWidget) -> bool:
        return self.bar.isTabVisible(self._own.index(pane))

    def offer(self, pane: QWidget, is_offered: bool) -> None:
        if not is_offered and pane is self.current:
            self.bar.setCurrentIndex(0)
        if is_offered != self.is_offered(pane):
            self.bar.setTabVisible(self._own.index(pane), is_offered)
            self.bar.updateGeometry()

    def set_panes(self, panes: Sequence[QWidget]) -> None:
        """Of the view whose own pane is the first of them."""
        position = self._own.index(panes[0])
        self._views[position] = self._views[position]._replace(panes=panes)
        self._show_panes()

    def _show_panes(self) -> None:
        shown = self._views[self.bar.currentIndex()]
        wanted = [*shown.panes, *filter(None, [shown.controls]), *[self._upper] * (self.current is not self._shared)]
        # Hiding comes first, so that the window is never asked for the room of both views.
        for widget in (*self._own, self._upper, *(view.controls for view in self._views)):
            if widget and widget not in wanted:
                if (focused := QApplication.focusWidget()) and widget.isAncestorOf(focused):
                    self.splitter.setFocus()
                widget.hide()
        self.changed.emit()
        for widget in wanted:
            widget.show()
