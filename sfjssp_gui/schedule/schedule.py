"""What a schedule is. Only `checker.check` makes one, so holding a Schedule means that it passed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.shop.figures import CARBON, COST, END, ENERGY, INTENSITY, LATENESS, LEAD_TIME, PEAK, Figure
from sfjssp_gui.shop.model import Model, OperationKey


class State(StrEnum):
    """A station's state. A task's segments hold the first three; idle and off fill the gaps."""

    STARTUP = "start-up"
    SETUP = "set-up"
    PROCESSING = "processing"
    IDLE = "idle"
    OFF = "off"


class Segment(NamedTuple):
    state: State
    start: float
    end: float


class HandOver(NamedTuple):
    """From the segment at this position on, another worker has the operation."""

    segment: int
    worker: str


class Task(NamedTuple):
    """An operation in a schedule. In a gap a station is off if its next segment is a start-up, else idle.

    `worker` is the one who begins it, and None at an outside station.
    """

    job: str
    step: float
    station: str
    worker: str | None
    speed: int
    segments: tuple[Segment, ...]
    hand_overs: tuple[HandOver, ...] = ()

    @property
    def key(self) -> OperationKey:
        return OperationKey(self.job, self.step)

    @property
    def segment_workers(self) -> tuple[str | None, ...]:
        """Who has the operation in each segment."""
        workers = [self.worker] * len(self.segments)
        for position, worker in self.hand_overs:
            workers[position:] = [worker] * (len(workers) - position)
        return tuple(workers)

    @property
    def begin(self) -> float:
        """When the station is first held, for start-up, set-up or processing."""
        return self.segments[0].start

    @property
    def start(self) -> float:
        """When processing starts."""
        return next(segment.start for segment in self.segments if segment.state == State.PROCESSING)

    @property
    def end(self) -> float:
        return self.segments[-1].end

    @property
    def setup_time(self) -> float:
        return sum(end - start for state, start, end in self.segments if state == State.SETUP)

    @property
    def starts_up(self) -> bool:
        return self.segments[0].state == State.STARTUP


class Objectives(NamedTuple):
    """The values of a shop's three goals; also weights or factors for the three."""

    time: float
    intensity: float
    energy: float

    def weighted(self, weights: Objectives) -> float:
        return sum(value * weight for value, weight in zip(self, weights, strict=True))

    def scaled(self, factors: Objectives) -> Objectives:
        return Objectives(*(value * factor for value, factor in zip(self, factors, strict=True)))


@dataclass(frozen=True, eq=False)
class Schedule:
    """Times count the shop's time units from its start; energy is power unit × time unit.

    `tasks` is in order of time. Keep that order when storing them: it decides between tasks of no length.
    """

    model: Model = field(repr=False)
    tasks: tuple[Task, ...] = field(repr=False)
    figures: Mapping[Figure, float]
    # By name. Energy is split by the four states that use any.
    worker_intensity: dict[str, float] = field(repr=False)
    station_energy: dict[str, dict[State, float]] = field(repr=False)
    # What began before this time is the past, and no later solve or move changes it.
    replanned_from: float = 0.0
    # Of a re-plan: the one that changes least. It is kept even where others beat it.
    steady: bool = False
    # The planner made this schedule by hand, and put `placed` where they are.
    edited: bool = False
    placed: frozenset[OperationKey] = frozenset()

    @cached_property
    def objectives(self) -> Objectives:
        return Objectives(*(self.figures[goal] for goal in self.model.goals))

    @property
    def makespan(self) -> float:
        return self.figures[END]

    @property
    def lateness(self) -> float:
        return self.figures[LATENESS]

    @property
    def lead_time(self) -> float:
        return self.figures[LEAD_TIME]

    @property
    def intensity(self) -> float:
        return self.figures[INTENSITY]

    @property
    def energy(self) -> float:
        """The use, whatever the energy goal is."""
        return self.figures[ENERGY]

    @property
    def cost(self) -> float | None:
        """None, like carbon and peak, where the shop does not give what it takes."""
        return self.figures.get(COST)

    @property
    def carbon(self) -> float | None:
        return self.figures.get(CARBON)

    @property
    def peak(self) -> float | None:
        return self.figures.get(PEAK)

    @cached_property
    def by_key(self) -> dict[OperationKey, Task]:
        return {task.key: task for task in self.tasks}


class Pin(NamedTuple):
    """Holds an operation to a station, worker and speed; with `start`, also to when its processing starts."""

    job: str
    step: float
    station: str
    worker: str | None
    speed: int
    start: float | None = None

    @property
    def key(self) -> OperationKey:
        return OperationKey(self.job, self.step)


@dataclass(frozen=True)
class Move:
    """A change by the planner. What is None stays as it is, where it can. `start` is when processing should start."""

    key: OperationKey
    start: float | None = None
    station: str | None = None
    worker: str | None = None
    speed: int | None = None
    switch_off_before: bool | None = None
