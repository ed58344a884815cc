"""Pyqtgraph plots in the window's colours, with axes in the shop's units."""

from __future__ import annotations

import math
from typing import Any

import pyqtgraph as pg

from sfjssp_gui.schedule.wording import amount_text, unit_of
from sfjssp_gui.shop.figures import END, Figure, Measure
from sfjssp_gui.shop.units import DAY_NAMES, Units, number_text, round_step
from sfjssp_gui.ui.widgets.theme import small_font, theme


def axis_title(figure: Figure, units: Units) -> str:
    """With the unit, unless the ticks tell it."""
    unit = "" if units.start and figure.measure.is_time else unit_of(figure, units).name
    return f"{figure.noun} ({unit})" if unit else figure.noun


class ShopAxis(pg.AxisItem):
    """Its ticks fall on round clock times, lengths of time or amounts."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.figure, self.units = END, Units()
        self.setStyle(tickFont=small_font(), tickLength=0)
        self.enableAutoSIPrefix(False)

    def use(self, figure: Figure, units: Units) -> None:
        self.figure, self.units, self.picture = figure, units, None
        self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        units, measure = self.units, self.figure.measure
        origin = units.to_time(units.start.date()) if units.start and measure == Measure.MOMENT else 0.0
        is_wide = units.start and measure in (Measure.MOMENT, Measure.ELAPSED)
        room = 24 if self.orientation == "left" else 72 if is_wide else 52
        least, scale = (high - low) * room / max(size, room), unit_of(self.figure, units).scale
        step = units.round_length(least) if measure.is_time else round_step(least * scale) / scale
        # Only a cost can be below 0, though the margin around the dots may be.
        low = low if measure == Measure.MONEY else max(0.0, low)
        numbers = range(math.ceil((low - origin) / step), math.floor((high - origin) / step) + 1)
        return [(step, [origin + number * step for number in numbers])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._tick_text(value, spacing) for value in values]

    def _tick_text(self, value: float, spacing: float) -> str:
        units, measure = self.units, self.figure.measure
        if not measure.is_time or not units.start:
            return number_text(value * unit_of(self.figure, units).scale, 4)
        if measure == Measure.MOMENT:
            if spacing >= units.day:
                return units.moment_text(value).rsplit(" ", 1)[0]
            return f"{DAY_NAMES[units.to_datetime(value).weekday()]} {units.moment_text(value, with_day=False)}"
        if measure == Measure.ELAPSED and spacing >= units.day:
            return f"{value / units.day:.0f} d"
        # Days are told to the hour, which would give close ticks the same text.
        text = amount_text(self.figure, value, units) if spacing >= units.day / 24 else units.duration_text(value)
        return text.removesuffix(" 00").removesuffix(" 0 h")


class Plot(pg.PlotWidget):
    def __init__(self, axes: dict[str, Any]) -> None:
        super().__init__(axisItems=axes, enableMenu=False)
        self.setAntialiasing(True)
        self.getPlotItem().layout.setContentsMargins(2, 4, 8, 2)
        self.showGrid(x=True, y=True, alpha=0.18)
        self.restyle()
        theme().changed.connect(self.restyle)

    def restyle(self) -> None:
        colours = theme().colours
        self.setBackground(colours.ground)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(colours.faint_text)
            self.getAxis(side).setTextPen(colours.faint_text)
