"""The figures by which schedules are judged, declared once. A front's three axes are a choice among them."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class Measure(Enum):
    """How a figure's value is read and worded."""

    MOMENT = auto()
    DURATION = auto()
    ENERGY = auto()


class Figure(NamedTuple):
    """`key` names it in the result file, and `goal` on the Shop sheet. All are minimised."""

    key: str
    goal: str
    heading: str
    measure: Measure
    best: str  # names the schedule with the least of it
    better: str


END = Figure("makespan", "end", "Makespan", Measure.MOMENT, "Fastest", "sooner")
LATENESS = Figure("lateness", "lateness", "Lateness", Measure.DURATION, "Least late", "less late")
LEAD_TIME = Figure("lead_time", "lead time", "Lead time", Measure.DURATION, "Quickest", "quicker")
INTENSITY = Figure("intensity", "intensity", "Intensity", Measure.DURATION, "Lightest", "lighter")
ENERGY = Figure("energy", "use", "Energy", Measure.ENERGY, "Greenest", "greener")

FIGURES = (END, INTENSITY, ENERGY, LATENESS, LEAD_TIME)
TIME_GOALS = {figure.goal: figure for figure in (END, LATENESS, LEAD_TIME)}
