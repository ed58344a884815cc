"""Where the chosen schedule's energy and work go: by station and state, over time, and by worker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.shop.figures import END, ENERGY
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.front_state import FrontState
from sfjssp_gui.ui.plan.detail_pages import DetailPage
from sfjssp_gui.ui.plan.plots import Plot, ShopAxis
from sfjssp_gui.ui.widgets.basic import column, holding, label, named, row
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
    def __init__(self, state: FrontState, gantt: QWidget | None = None) -> None:
        super().__init__(state)
        self.by_state, self.by_station, self.loads = Bars(), Bars(), Bars()
        self.power = named(Plot({"bottom": ShopAxis("bottom")}), "Power over time")
        self.power.setMouseEnabled(x=True, y=False)
        self.power.getAxis("left").setStyle(tickFont=small_font(), tickLength=0, maxTickLevel=0)
        self.power_title = label(role="heading")
        stations, workers = (_scrolling(self.by_station, "Energy by station"), _scrolling(self.loads, "Load by worker"))
        energy = (label("Energy by state", "heading"), self.by_state, label("Energy by station", "heading"), stations)
        self._energy_columns = (
            holding(column(*energy, spacing=3, grows=stations)),
            holding(column(self.power_title, self.power, grows=self.power)),
        )
        load = holding(column(label("Load by worker", "heading"), workers, spacing=3, grows=workers))
        self.setLayout(layout := row(margin=8, spacing=14))
        for share, each in zip((3, 4, 3), (*self._energy_columns, load), strict=True):
            layout.addWidget(each, share)
        theme().changed.connect(self.refresh)

    @property
    def has_energy(self) -> bool:
        return ENERGY in self.state.figures

    def draw(self, schedule: Schedule) -> None:
        for each in self._energy_columns:
            each.setVisible(self.has_energy)
        units, colours = schedule.model.units, theme().colours
        energies = schedule.station_energy
        outside = {station.name for station in schedule.model.stations if station.outside}

        def bar(name: str, parts: dict[State, float]) -> Bar:
            return Bar(
                name,
                [(size, colours.states[state]) for state, size in parts.items()],
                units.energy_text(sum(parts.values())),
            )

        states = next(iter(energies.values()))
        self.by_state.show_bars([bar(s.capitalize(), {s: sum(own[s] for own in energies.values())}) for s in states])
        self.by_station.show_bars([bar(name, parts) for name, parts in energies.items() if name not in outside])
        self.loads.show_bars(
            [
                Bar(
                    name,
                    [(load, colours.states[State.PROCESSING if load == schedule.intensity else State.IDLE])],
                    units.duration_text(load),
                )
                for name, load in schedule.worker_intensity.items()
            ]
        )
        times, powers = np.column_stack([np.array(Bill(schedule).power), (schedule.makespan, 0.0)])
        fill = QColor(colours.states[State.PROCESSING])
        fill.setAlpha(110)
        self.power.clear()
        self.power.getAxis("bottom").use(END, units)
        self.power.plot(
            times, powers[:-1], stepMode="center", fillLevel=0, brush=fill, pen=colours.states[State.PROCESSING]
        )
        self.power.enableAutoRange()
        self.power_title.setText(f"Power over time (peak {number_text(powers.max(), 1)} {units.power_unit})")
