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
    best_means: str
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
    best_means="Ends soonest",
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
    best_means="Misses the due dates by least",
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
    best_means="Gets jobs through the shop quickest",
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
    best_means="Asks least of the hardest-worked person",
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
    best_means="Uses the least energy",
    bound="No plan can use less than {}.",
)

FIGURES = (END, INTENSITY, ENERGY, LATENESS, LEAD_TIME)
TIME_GOALS = {figure.goal: figure for figure in (END, LATENESS, LEAD_TIME)}
Goals = tuple[Figure, Figure, Figure]
USUAL_GOALS: Goals = (END, INTENSITY, ENERGY)
