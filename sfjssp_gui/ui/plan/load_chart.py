"""A bar for each resource and period: the hours used, in a frame of the hours available."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from sfjssp_gui.schedule.load import Capacity, Kind, Period
from sfjssp_gui.shop.units import Units, number_text
from sfjssp_gui.ui.widgets.basic import tooltip
from sfjssp_gui.ui.widgets.tables import ROOT, Index, Role, fit_columns
from sfjssp_gui.ui.widgets.theme import small_font, theme

WAITS_COLUMN = 0
_WAITS_HEADING = "Waited for"
_SHARE_ROLE = Role.UserRole
# From this share on, a resource has no room to speak of.
_FULL = 0.9
_WIDEST_NAME = 190


class LoadModel(QAbstractTableModel):
    """The first column says how long orders wait for the resource. Each other is a period."""

    def __init__(self) -> None:
        super().__init__()
        self.fill((), (), {}, Units())

    def fill(
        self, lines: Sequence[Capacity], periods: Sequence[Period], waits: Mapping[int, str], units: Units
    ) -> None:
        """`waits` is by line, with the bottleneck first."""
        self.beginResetModel()
        self.lines, self.periods, self.waits, self._units = lines, periods, waits, units
        self._load = cache(lambda line, period: lines[line].load(periods[period].start, periods[period].end))
        self.endResetModel()

    def period_at(self, index: Index) -> Period:
        """The waits are those of the first period, which is the whole plan."""
        return self.periods[max(0, index.column() - 1)]

    def summary(self, index: Index) -> tuple[str, str]:
        """What the bar is of, and its figures."""
        used, available = self._load(index.row(), max(0, index.column() - 1))
        text = self._units.duration_text
        figures = f"{text(used)} used of {text(available)} ({used / available:.0%})" if available else "No working time"
        return f"{self.lines[index.row()].name}, {self.period_at(index).name}", figures.replace("%", " %")

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 1 + len(self.periods)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if index.column() == WAITS_COLUMN:
            if role == Role.ForegroundRole and index.row() == next(iter(self.waits), None):
                return theme().colours.late
            text = self.waits.get(index.row(), "")
            return text if role == Role.DisplayRole else tooltip(text) if role == Role.ToolTipRole else None
        if role in (Role.ToolTipRole, Role.AccessibleTextRole):
            return tooltip(*self.summary(index)) if role == Role.ToolTipRole else ": ".join(self.summary(index))
        used, available = self._load(index.row(), index.column() - 1)
        if not available:
            return None
        return (
            self._brief(used, available)
            if role == Role.DisplayRole
            else used / available
            if role == _SHARE_ROLE
            else None
        )

    def _brief(self, used: float, available: float) -> str:
        units = self._units
        scale, unit = (units.seconds / 3600, "h") if units.start else (1.0, units.time_unit)
        decimals = int(available * scale < 10)
        return f"{number_text(used * scale, decimals)} / {number_text(available * scale, decimals)} {unit}"

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            headings = [_WAITS_HEADING, *(period.name for period in self.periods)] if role == Role.DisplayRole else []
            return headings[section] if section < len(headings) else None
        line = self.lines[section]
        if role == Role.FontRole and line.kind in (Kind.GROUP, Kind.TEAM):
            font = QFont()
            font.setBold(True)
            return font
        texts = {Role.DisplayRole: "    " * line.is_member + line.name, Role.ToolTipRole: tooltip(line.name, line.kind)}
        return texts.get(Role(role))


class _Bar(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.column() == WAITS_COLUMN:
            return super().paint(painter, option, index)
        colours, frame = theme().colours, QRectF(option.rect).adjusted(2, 2, -2, -2)
        painter.save()
        if (share := index.data(_SHARE_ROLE)) is not None:
            fill = QColor(colours.late if share >= _FULL else colours.accent)
            fill.setAlpha(95)
            painter.fillRect(frame, colours.band)
            painter.fillRect(QRectF(frame.x(), frame.y(), frame.width() * share, frame.height()), fill)
            painter.setPen(colours.text)
            painter.setFont(small_font())
            painter.drawText(frame, Qt.AlignmentFlag.AlignCenter, index.data())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setPen(colours.text)
            painter.drawRect(frame.adjusted(-1, -1, 0, 0))
        return painter.restore()


class LoadChart(QTableView):
    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.loads = LoadModel()
        self.setModel(self.loads)
        self.setItemDelegate(_Bar(self))
        self.setAccessibleName("Hours used of the hours available")
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        metrics, names = self.fontMetrics(), self.verticalHeader()
        names.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        names.setDefaultSectionSize(metrics.height() + 6)
        names.setMaximumWidth(_WIDEST_NAME)
        names.setTextElideMode(Qt.TextElideMode.ElideRight)
        for header in (names, self.horizontalHeader()):
            header.setHighlightSections(False)
            header.setSectionsClickable(False)
        self.horizontalHeader().setFont(small_font())

    def fit(self) -> None:
        """Only whole periods are in view: one that is cut off would look like the plan's last."""
        waits, periods = self.loads.waits, len(self.loads.periods)
        self.setColumnHidden(WAITS_COLUMN, not waits)
        if waits:
            fit_columns(self, [[_WAITS_HEADING, *waits.values()]])
        metrics = QFontMetrics(small_font())
        # The whole plan has the largest numbers.
        wholes = (self.loads.index(line, WAITS_COLUMN + 1).data() or "" for line in range(self.loads.rowCount()))
        least = max(map(metrics.horizontalAdvance, ("Wed 28 Mar", *wholes))) + 10
        room = self.viewport().width() - self.columnWidth(WAITS_COLUMN)
        width = min(2 * least, max(least, room // max(1, min(periods, room // least))))
        for period in range(periods):
            self.setColumnWidth(WAITS_COLUMN + 1 + period, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()
