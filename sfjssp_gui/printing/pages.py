"""Lays shift sheets out on paper: a strip of the Gantt chart, then the list of work."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPagedPaintDevice, QPainter

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Frame, Marks, fitting_row_height, row_heights
from sfjssp_gui.printing.colours import LIGHT
from sfjssp_gui.printing.gantt import GanttPainter
from sfjssp_gui.printing.labels import RowLabels
from sfjssp_gui.printing.legend import legend_entries
from sfjssp_gui.printing.paper import Header, Paper, paper_font
from sfjssp_gui.printing.power import PowerChart, PowerFrame
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.printing.sheets import Sheet
from sfjssp_gui.printing.tables import TableWriter
from sfjssp_gui.printing.work_table import WorkTable, WorkTables
from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.timeline import Rows

_GAP, _POWER_HEIGHT = 14.0, 110.0
# A list with more lines than this is set in the small type, to save pages.
_MOST_LARGE_LINES = 9


def paint_sheets(device: QPagedPaintDevice, schedule: Schedule, sheets: Sequence[Sheet]) -> int:
    """Returns the number of pages. Raises OSError."""
    return sheets_on_paper(device, schedule, sheets).paint()


def sheets_on_paper(device: QPagedPaintDevice, schedule: Schedule, sheets: Sequence[Sheet]) -> Paper:
    """Each sheet is a section."""
    layout = _Layout(schedule, Paper(device))
    for sheet in sheets:
        layout.add(sheet)
    return layout.paper


class _Layout:
    def __init__(self, schedule: Schedule, paper: Paper) -> None:
        self.model, self.paper = schedule.model, paper
        self.chart = Chart(schedule, (Rows.STATIONS, Rows.WORKERS), TimeAxis(self.model.units))
        self.tables = WorkTables(schedule)
        self.gantt = GanttPainter(paper_font(10), LIGHT)
        self.power = PowerChart(Bill(schedule)) if self.model.tariff.is_given else None
        self.large, self.small = (TableWriter(paper, size, ticks=True) for size in (13, 11))

    def add(self, sheet: Sheet) -> None:
        table, units = self.tables.of(sheet), self.model.units
        about = "  ·  ".join(filter(None, (table.about, self.model.name)))
        title, below = (sheet.name, sheet.shift.date_text(units)), (about, sheet.shift.hours_text(units))
        self.paper.begin_section(Header(title, below, sheet.edition))
        self._add_strip(sheet)
        self._add_list(table)

    def _strip_rows(self, sheet: Sheet) -> list[Row]:
        names: dict[Rows | None, set[str]] = {Rows.STATIONS if sheet.by == "station" else Rows.WORKERS: {sheet.name}}
        if sheet.by == "shop":
            names[Rows.STATIONS] = {line.item.task.station for line in sheet.lines}
            names[Rows.STATIONS] |= {stop.who.name for stop in sheet.stops}
            names[Rows.WORKERS] = {line.share.turn.worker for line in sheet.lines if line.share.turn}
            names[None] = {kind.value for kind, own in names.items() if kind and own}
        return [row for row in self.chart.rows if row.name in names.get(row.kind, ())]

    def _add_strip(self, sheet: Sheet) -> None:
        paper, gantt, start, end = self.paper, self.gantt, max(0.0, sheet.shift.start), sheet.shift.end
        chart = self.chart.excerpt(self._strip_rows(sheet), start, end)
        name_width, axis_height = gantt.name_width(chart.rows), gantt.axis_height(chart)

        def frame_of(rows: list[Row], area: QRectF) -> Frame:
            if sheet.by == "shop":
                height = fitting_row_height(chart.rows, paper.height - axis_height, 16.0, 20.0)
            else:
                height = max(44.0, min(32.0 * chart.rows[0].tracks + 4, 140.0))
            return Frame(area, rows, start, end, height, name_width, axis_height)

        def paint(rows: list[Row], painter: QPainter, area: QRectF) -> None:
            gantt.paint(painter, chart, frame_of(rows, area), Marks())

        whole = QRectF(0, 0, paper.width, paper.height)
        trial = frame_of(chart.rows, whole)
        for index in [
            index for index in range(len(chart.rows)) if RowLabels(gantt.lettering, chart, trial, index).left_over
        ]:
            chart.rows[index].add_label_track()
        row_height = frame_of(chart.rows, whole).row_height
        for shown in _paged(chart.rows, row_height, paper.height - axis_height):
            paper.room_for(height := axis_height + sum(row_heights(shown, row_height)))
            paper.place(height, partial(paint, shown))
            paper.pages[-1].legend = legend_entries(chart, Marks(), LIGHT)
        if sheet.by == "shop" and self.power:
            self._add_power(self.power, chart, PowerFrame(whole, (), start, end, 0.0, name_width, axis_height))
        paper.skip(_GAP)

    def _add_power(self, power: PowerChart, chart: Chart, frame: PowerFrame) -> None:
        def paint(painter: QPainter, area: QRectF) -> None:
            power.paint(painter, chart, replace(frame, area=area), self.gantt.lettering, LIGHT)

        self.paper.room_for(_POWER_HEIGHT)
        self.paper.place(_POWER_HEIGHT, paint)
        self.paper.pages[-1].legend += power.legend(LIGHT)

    def _add_list(self, table: WorkTable) -> None:
        is_short = len(table.rows) <= _MOST_LARGE_LINES and self.large.fits(table.headings, table.rows)
        writer = self.large if is_short else self.small
        for notice in table.notices:
            writer.add_notice(notice)
        writer.add_table(table.headings, table.rows)


def _paged(rows: list[Row], row_height: float, room: float) -> Iterator[list[Row]]:
    """As many at a time as fit. A heading stays with the row after it."""
    page, used = list[Row](), 0.0
    heights = row_heights(rows, row_height)
    for row, height, following in zip(rows, heights, [*heights[1:], 0.0], strict=False):
        if page and used + height + following * (row.lane is None) > room:
            yield page
            page, used = [], 0.0
        page.append(row)
        used += height
    if page:
        yield page
