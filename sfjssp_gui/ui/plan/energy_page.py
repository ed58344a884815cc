"""Where the chosen schedule's energy and work go: by station and state, over time, and by worker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from sfjssp_gui.schedule.advice import tariff_advice
from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.schedule.wording import amount_text, figure_text
from sfjssp_gui.shop.figures import COST, ENERGY
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.detail_pages import DetailPage
from sfjssp_gui.ui.plan.gantt.panel import GanttPanel
from sfjssp_gui.ui.plan.power_view import PowerView
from sfjssp_gui.ui.widgets.basic import STRETCH, column, holding, label, named, row
from sfjssp_gui.ui.widgets.theme import small_font, theme


class Bar(NamedTuple):
    name: str
    parts: Sequence[tuple[float, QColor]]
    text: str


class Bars(QWidget):
    """Stacked, one below the other, each with its figure."""

    def __init__(self) -> None:
        super().__init__()
        self.setFont(small_font())
        self.bars: Sequence[Bar] = ()

    def show_bars(self, bars: Sequence[Bar]) -> None:
        self.bars = bars
        self.setMinimumHeight(len(bars) * (self.fontMetrics().height() + 3))
        self.setAccessibleDescription("; ".join(f"{bar.name} {bar.text}" for bar in bars))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, colours, middle = self.fontMetrics(), theme().colours, Qt.AlignmentFlag.AlignVCenter
        names = min(0.4 * self.width(), max((metrics.horizontalAdvance(bar.name) for bar in self.bars), default=0)) + 8
        room = self.width() - names - max((metrics.horizontalAdvance(bar.text) for bar in self.bars), default=0) - 8
        longest = max((sum(size for size, _ in bar.parts) for bar in self.bars), default=0) or 1.0
        height = min(26.0, self.height() / max(1, len(self.bars)))
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colours.ground)
            painter.setPen(colours.text)
            for line, bar in enumerate(self.bars):
                painter.drawText(
                    QRectF(0, line * height, names, height),
                    middle,
                    metrics.elidedText(bar.name, Qt.TextElideMode.ElideMiddle, int(names - 6)),
                )
                x = names
                for size, colour in bar.parts:
                    painter.fillRect(QRectF(x, (line + 0.15) * height, room * size / longest, 0.7 * height), colour)
                    x += room * size / longest
                painter.drawText(QRectF(x + 5, line * height, 200, height), middle, bar.text)


def _scrolling(bars: Bars, name: str) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(named(bars, name))
    return named(area, name)


class EnergyPage(DetailPage):
    def __init__(self, state: FrontState, gantt: GanttPanel) -> None:
        super().__init__(state)
        self._gantt = gantt
        self.by_state, self.by_station, self.loads = Bars(), Bars(), Bars()
        self.power, self.totals, self.advice = PowerView(), label(), label(role="faint", wraps=True)
        self.power.range_changed.connect(gantt.view.set_range)
        title = row(label("Power over time", "heading"), self.totals, STRETCH, spacing=14)
        self._energy_parts = [holding(column(title, self.power, self.advice, spacing=2, grows=self.power))]
        lists = row(spacing=14)
        for share, bars, name in (
            (3, self.by_state, "Energy by state"),
            (5, self.by_station, "Energy by station"),
            (4, self.loads, "Load by worker"),
        ):
            area = _scrolling(bars, name)
            lists.addWidget(part := holding(column(label(name, "heading"), area, spacing=3, grows=area)), share)
            self._energy_parts += [part] * (bars is not self.loads)
        self.setLayout(layout := column(margin=8, spacing=8))
        layout.addWidget(self._energy_parts[0], 2)
        layout.addLayout(lists, 1)
        theme().changed.connect(self.refresh)

    @property
    def has_energy(self) -> bool:
        return ENERGY in self.state.figures

    def draw(self, schedule: Schedule) -> None:
        for each in self._energy_parts:
            each.setVisible(self.has_energy)
        self._draw_loads(schedule)
        if self.has_energy:
            self._draw_power(bill := Bill(schedule))
            self._draw_energies(bill)

    def _draw_power(self, bill: Bill) -> None:
        schedule, leader = bill.schedule, self._gantt.view
        shown = leader.chart if leader.chart and leader.chart.schedule is schedule else None
        with QSignalBlocker(self.power):
            self.power.show_power(bill, shown or self._gantt.chart_of(schedule))
            if shown:
                self.power.set_range(leader.first, leader.last)
        totals = {figure: figure_text(schedule, figure) for figure in bill.figures}
        if bill.peak_charge:
            totals[COST] += f", with {bill.model.units.money_text(bill.peak_charge)} for the peak"
        self.totals.setText("  ·  ".join(totals.values()))
        self.advice.setText(advice := " ".join(tariff_advice(schedule)))
        self.advice.setVisible(bool(advice))

    def _draw_energies(self, bill: Bill) -> None:
        model, energies, colours = bill.model, bill.schedule.station_energy, theme().colours
        billed = {figure: bill.by_station(figure) for figure in bill.figures[1:]}

        def bar(name: str, parts: dict[State, float], *more: str) -> Bar:
            text = " · ".join((model.units.energy_text(sum(parts.values())), *more))
            return Bar(name, [(size, colours.states[state]) for state, size in parts.items()], text)

        def station_bar(name: str) -> Bar:
            return bar(name, energies[name], *(amount_text(f, own[name], model.units) for f, own in billed.items()))

        states = next(iter(energies.values()))
        self.by_state.show_bars([bar(s.capitalize(), {s: sum(own[s] for own in energies.values())}) for s in states])
        inside = (station.name for station in model.stations if not station.outside)
        self.by_station.show_bars([*map(station_bar, sorted(inside, key=lambda name: -sum(energies[name].values())))])

    def _draw_loads(self, schedule: Schedule) -> None:
        colours = theme().colours
        self.loads.show_bars(
            [
                Bar(
                    name,
                    [(load, colours.states[State.PROCESSING if load == schedule.intensity else State.IDLE])],
                    schedule.model.units.duration_text(load),
                )
                for name, load in sorted(schedule.worker_intensity.items(), key=lambda pair: -pair[1])
            ]
        )
