"""Bounds cost and carbon by the energy used."""

from __future__ import annotations

from typing import NamedTuple

from sfjssp_gui.shop.figures import CARBON, COST, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.working_time import LONGEST_HORIZON_DAYS


class Line(NamedTuple):
    """No schedule has less of a figure than `slope` times its use, plus `offset`."""

    slope: float
    offset: float


class Bill:
    def __init__(self, model: Model) -> None:
        self._model = model

    def figures(self, least_use: float) -> dict[Figure, float]:
        lines = {figure: self.line(figure) for figure in (COST, CARBON) if figure in self._model.figures}
        return {figure: line.slope * least_use + line.offset for figure, line in lines.items()}

    def line(self, figure: Figure) -> Line:
        least = float(self._model.energy_rates(figure, LONGEST_HORIZON_DAYS * self._model.units.day).values.min())
        return Line(least, 0.0) if least >= 0 else Line(0.0, -1e12)
