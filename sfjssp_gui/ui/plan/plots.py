"""Pyqtgraph plots in the window's colours, with axes in the shop's units."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from sfjssp_gui.shop.units import DAY_NAMES, Units, number_text, round_step
from sfjssp_gui.ui.widgets.theme import theme

MAKESPAN, INTENSITY, ENERGY = range(3)
NAMES = ("End", "Heaviest load", "Energy")


def small_font() -> QFont:
    font = QApplication.font()
    font.setPointSizeF(max(7.5, 0.88 * font.pointSizeF()))
    return font


def axis_title(objective: int, units: Units) -> str:
    if objective == ENERGY:
        return f"{NAMES[objective]} ({units.energy_unit})"
    return NAMES[objective] if units.start else f"{NAMES[objective]} ({units.time_unit})"


class ShopAxis(pg.AxisItem):
    """Its ticks fall on round clock times, durations or energies."""

    def __init__(self, side: str, objective: int) -> None:
        super().__init__(side)
        self.objective, self.units = objective, Units()
        self.setStyle(tickFont=small_font(), tickLength=0)
        self.enableAutoSIPrefix(False)

    def use(self, units: Units) -> None:
        self.units, self.picture = units, None
        self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        units, origin = self.units, 0.0
        room = 34 if self.orientation == "left" else 72 if units.start and self.objective == MAKESPAN else 52
        least = (high - low) * room / max(size, room)
        step = units.round_length(least)
        if self.objective == ENERGY:
            step = round_step(least * units.energy_scale) / units.energy_scale
        elif units.start and self.objective == MAKESPAN:
            origin = units.to_time(units.start.date())
        numbers = range(math.ceil((low - origin) / step), math.floor((high - origin) / step) + 1)
        return [(step, [origin + number * step for number in numbers])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return list(map(self._formatter(spacing), values))

    def _formatter(self, spacing: float) -> Callable[[float], str]:
        units = self.units
        if self.objective == ENERGY or not units.start:
            return lambda value: number_text(value * (units.energy_scale if self.objective == ENERGY else 1), 4)
        if self.objective == INTENSITY:
            return lambda value: units.duration_text(value).removesuffix(" 00")
        if spacing >= units.day:
            return lambda value: units.moment_text(value).rsplit(" ", 1)[0]
        return lambda value: (
            f"{DAY_NAMES[units.to_datetime(value).weekday()]} {units.moment_text(value, with_day=False)}"
        )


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
