"""The Gantt chart with its controls and its legend."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, QStringListModel, Qt
from PySide6.QtGui import QAction, QActionGroup, QHideEvent, QKeySequence, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QCompleter, QMenu, QToolButton, QWidget

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart
from sfjssp_gui.printing.colours import JOB_COLOURS
from sfjssp_gui.printing.legend import legend_entries, paint_legend
from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.schedule import Pin, Schedule, State
from sfjssp_gui.schedule.timeline import Rows, quiet_spans, row_kinds
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.names import operator_of
from sfjssp_gui.ui.plan.gantt.drag_view import DragView
from sfjssp_gui.ui.plan.gantt.tooltips import needs_text
from sfjssp_gui.ui.plan.gantt.view import ZOOM_STEP, GanttView
from sfjssp_gui.ui.widgets.basic import action, column, holding, row, tool_button
from sfjssp_gui.ui.widgets.fields import search_field
from sfjssp_gui.ui.widgets.theme import small_font, theme

_USUAL_ROWS = (Rows.STATIONS, Rows.WORKERS)
_SPANS = {1: "The first &day", 7: "The first &week"}


def _is_longer(schedule: Schedule | None, days: int) -> bool:
    return bool(schedule and schedule.model.units.start and schedule.makespan > days * schedule.model.units.day)


def _row_choices(model: Model) -> dict[str, tuple[Rows, ...]]:
    """The usual one first. Where each station has only its own operator, the workers' rows would say nothing new."""
    kinds = row_kinds(model)
    is_unstaffed = {worker.name for worker in model.workers} <= {operator_of(each.name) for each in model.stations}
    first = {Rows.STATIONS.value: (Rows.STATIONS,)} if is_unstaffed else {}
    with_tools = {"Stations and tools": (Rows.STATIONS, Rows.TOOLS)} if Rows.TOOLS in kinds else {}
    return first | {"Stations and workers": _USUAL_ROWS} | with_tools | {kind.value: (kind,) for kind in kinds}


class Legend(QWidget):
    """While an assembly is selected, it says instead what that waits for."""

    def __init__(self, view: GanttView) -> None:
        super().__init__()
        self._view = view
        self.setFont(small_font())
        self.setFixedHeight(self.fontMetrics().height() + 4)
        view.selection_changed.connect(self.update)

    def needs_text(self) -> str:
        chart, selected = self._view.chart, list(self._view.marks.selected)
        return needs_text(chart.schedule, chart.schedule.by_key[selected[0]]) if chart and len(selected) == 1 else ""

    def paintEvent(self, event: QPaintEvent) -> None:
        if text := self.needs_text():
            with QPainter(self) as painter:
                painter.setPen(theme().colours.text)
                shortened = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width() - 6)
                painter.drawText(self.rect().adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, shortened)
        elif chart := self._view.chart:
            with QPainter(self) as painter:
                entries = legend_entries(chart, self._view.marks, theme().colours)
                paint_legend(painter, QRectF(self.rect()).adjusted(6, 0, 0, 0), entries, theme().colours)


class GanttPanel(QWidget):
    """Its `controls` stand beside its tab."""

    def __init__(self) -> None:
        super().__init__()
        self.view = DragView()
        self._schedule: Schedule | None = None
        self.legend = Legend(self.view)
        self._rows, self._row_choices = QActionGroup(self), dict[str, tuple[Rows, ...]]()
        self.by_job = QAction("&Colour by job", self, checkable=True)
        self.fold = QAction("&Fold nights and weekends", self, checkable=True, checked=True)
        self._spans = {days: action(self, text, partial(self.show_days, days)) for days, text in _SPANS.items()}
        self.menu = QMenu(self)
        self.menu.addSeparator()
        self.menu.addActions([self.by_job, self.fold])
        self.menu.addSeparator()
        self.menu.addActions(list(self._spans.values()))
        show = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        show.setText("Show")
        show.setToolTip("Which rows, colours and days the chart shows")
        show.setMenu(self.menu)
        self._jobs = QStringListModel(self)
        self.finder = search_field("Find a job")
        self.finder.setFixedWidth(130)
        completer = QCompleter(self._jobs, self, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.finder.setCompleter(completer)
        self.finder.textChanged.connect(self.find_job)
        self.zoom_actions = [
            action(
                self, "Zoom &out", lambda: self.view.zoom(1 / ZOOM_STEP), QKeySequence.StandardKey.ZoomOut, "zoom-out"
            ),
            action(self, "Zoom &in", lambda: self.view.zoom(ZOOM_STEP), "Ctrl++ Ctrl+=", "zoom-in"),
            action(self, "&Fit the whole plan", self.view.fit, "Ctrl+0", "fit"),
        ]
        self._enable_zoom(False)
        self._picked_rows, self._is_colour_picked = "", False
        self._rows.triggered.connect(self._pick_rows)
        self.by_job.triggered.connect(self._pick_colour)
        self.fold.triggered.connect(self._restyle)
        self.controls = holding(row(show, self.finder, *map(tool_button, self.zoom_actions), spacing=2))
        self.setLayout(column(self.view, self.legend, margin=3, spacing=2, grows=self.view))

    def showEvent(self, event: QShowEvent) -> None:
        self._enable_zoom(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._enable_zoom(False)

    def _enable_zoom(self, is_enabled: bool) -> None:
        """Only while the chart is in view: its keys mean something else in a table."""
        for zoom in self.zoom_actions:
            zoom.setEnabled(is_enabled)

    @property
    def _rows_name(self) -> str:
        return checked.text() if (checked := self._rows.checkedAction()) else ""

    def show_days(self, days: int) -> None:
        """From the day on which the work still to do begins."""
        if chart := self.view.chart:
            units, now = chart.axis.units, chart.schedule.replanned_from
            first = min((max(task.begin, now) for task in chart.schedule.tasks if task.end > now), default=now)
            midnight = units.to_time(units.to_datetime(first).date())
            self.view.set_range(*(float(chart.axis.place(time)) for time in (first, midnight + days * units.day)))

    def chart_of(self, schedule: Schedule, sharing_axis: Sequence[Schedule] = ()) -> Chart:
        folds = quiet_spans([schedule, *sharing_axis]) if self.fold.isChecked() else []
        return Chart(
            schedule, self._row_choices.get(self._rows_name, _USUAL_ROWS), TimeAxis(schedule.model.units, folds)
        )

    def show_schedule(self, schedule: Schedule | None, pins: Sequence[Pin], changes: Sequence[Change]) -> None:
        self.view.marks = replace(self.view.marks, pins={p.key: p for p in pins}, changes={c.key: c for c in changes})
        if schedule is not self._schedule:
            if schedule and (self._schedule is None or schedule.model is not self._schedule.model):
                self._jobs.setStringList([job.name for job in schedule.model.jobs])
                self.fold.setVisible(schedule.model.has_working_time)
                self._offer_rows(schedule.model)
                self._suggest_colour(schedule)
            for days, entry in self._spans.items():
                entry.setVisible(_is_longer(schedule, days))
            self._schedule = schedule
            self.view.show_chart(self.chart_of(schedule) if schedule else None)
        self.view.viewport().update()
        self.legend.update()

    def _offer_rows(self, model: Model) -> None:
        self._row_choices = _row_choices(model)
        for entry in self._rows.actions():
            self._rows.removeAction(entry)
            self.menu.removeAction(entry)
        for name in self._row_choices:
            entry = self._rows.addAction(name)
            entry.setCheckable(True)
            entry.setChecked(name == self._picked_rows or self._rows.checkedAction() is None)
        self.menu.insertActions(self.menu.actions()[0], self._rows.actions())

    def _suggest_colour(self, schedule: Schedule) -> None:
        """Bars that are all processing would all have one colour."""
        if not self._is_colour_picked:
            states = {state for task in schedule.tasks for state, start, end in task.segments if end > start}
            self.by_job.setChecked(states == {State.PROCESSING} and len(schedule.model.jobs) <= len(JOB_COLOURS))
            self.view.marks = replace(self.view.marks, by_job=self.by_job.isChecked())

    def _pick_rows(self) -> None:
        self._picked_rows = self._rows_name
        self._restyle()

    def _pick_colour(self) -> None:
        self._is_colour_picked = True
        self._restyle()

    def find_job(self, text: str) -> None:
        """By its whole name, or by a part that no other job has."""
        wanted, tasks = text.strip().casefold(), self._schedule.tasks if self._schedule else ()
        names = [name for name in self._jobs.stringList() if wanted and wanted in name.casefold()]
        names = [name for name in names if name == text or name.casefold() == wanted][:1] or names
        if len(names) == 1:
            self.view.reveal([task for task in tasks if task.job == names[0]])
        else:
            self.view.select(None)

    def _restyle(self) -> None:
        self.view.marks = replace(self.view.marks, by_job=self.by_job.isChecked())
        if self._schedule:
            self.view.show_chart(self.chart_of(self._schedule))
        self.legend.update()
