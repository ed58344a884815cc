"""The figures by which schedules are judged, declared once. A front's three axes are a choice among them."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple


class Measure(Enum):
    """How a figure's value is read and worded."""

    MOMENT = auto()
    ELAPSED = auto()  # time on the calendar, which may run to days
    DURATION = auto()  # time at work, which is told in hours
    ENERGY = auto()
    MONEY = auto()
    CARBON = auto()
    POWER = auto()

    @property
    def is_time(self) -> bool:
        return self in (Measure.MOMENT, Measure.ELAPSED, Measure.DURATION)


class Figure(NamedTuple):
    """`key` names it in the result file, and `goal` on the Shop sheet. All are minimised."""

    key: str
    goal: str
    heading: str
    measure: Measure
    best: str  # names the schedule with the least of it
    better: str
    label: str  # stands before its value, in a planner's words
    noun: str  # the same, as short as a column or an axis needs it
    meaning: str
    bound: str  # says that no schedule has less than {}


END = Figure(
    key="makespan",
    goal="end",
    heading="Makespan",
    measure=Measure.MOMENT,
    best="Fastest",
    better="sooner",
    label="Ends",
    noun="End",
    meaning="Makespan: when the last job ends.",
    bound="No plan can finish before {}.",
)
LATENESS = Figure(
    key="lateness",
    goal="lateness",
    heading="Lateness",
    measure=Measure.ELAPSED,
    best="Least late",
    better="less late",
    label="Lateness",
    noun="Lateness",
    meaning="The time by which jobs miss their due dates, each times its priority, added up.",
    bound="No plan can keep every due date: lateness is at least {}.",
)
LEAD_TIME = Figure(
    key="lead_time",
    goal="lead time",
    heading="Lead time",
    measure=Measure.ELAPSED,
    best="Quickest",
    better="quicker",
    label="Lead time",
    noun="Lead time",
    meaning="How long a job takes on average, from its release to its end.",
    bound="No plan can have a lead time below {}.",
)
INTENSITY = Figure(
    key="intensity",
    goal="intensity",
    heading="Intensity",
    measure=Measure.DURATION,
    best="Lightest",
    better="lighter",
    label="Heaviest load",
    noun="Load",
    meaning="Intensity: the time that the hardest-worked person works, weighted by its pace.",
    bound="No plan can bring the heaviest load below {}.",
)
ENERGY = Figure(
    key="energy",
    goal="use",
    heading="Energy",
    measure=Measure.ENERGY,
    best="Greenest",
    better="greener",
    label="Energy",
    noun="Energy",
    meaning="Of all stations: starting up, setting up, processing and idling.",
    bound="No plan can use less than {}.",
)
COST = Figure(
    key="cost",
    goal="cost",
    heading="Cost",
    measure=Measure.MONEY,
    best="Cheapest",
    better="cheaper",
    label="Energy cost",
    noun="Cost",
    meaning="Each kWh at the price of its moment, and any charge for the peak.",
    bound="No plan can cost less than {}.",
)
CARBON = Figure(
    key="carbon",
    goal="carbon",
    heading="Carbon",
    measure=Measure.CARBON,
    best="Cleanest",
    better="cleaner",
    label="Carbon",
    noun="Carbon",
    meaning="Each kWh with the carbon that it carries at its moment.",
    bound="No plan can emit less than {}.",
)
PEAK = Figure(
    key="peak",
    goal="peak",
    heading="Peak",
    measure=Measure.POWER,
    best="Flattest",
    better="flatter",
    label="Peak",
    noun="Peak",
    meaning="The shop's highest mean power over a quarter hour of the clock.",
    bound="No plan can keep the peak below {}.",
)

FIGURES = (END, INTENSITY, ENERGY, LATENESS, LEAD_TIME, COST, CARBON, PEAK)
TIME_GOALS = {figure.goal: figure for figure in (END, LATENESS, LEAD_TIME)}
ENERGY_GOALS = {figure.goal: figure for figure in (ENERGY, COST, CARBON)}
Goals = tuple[Figure, Figure, Figure]
USUAL_GOALS: Goals = (END, INTENSITY, ENERGY)
