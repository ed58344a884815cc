"""A valid shop with its rules resolved: what the engines and the checker work from.

Jobs, operations, stations, workers and tools refer to one another by their position in the model's tuples.
Groups, teams and products have been replaced by their members, and finished steps are left out.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sfjssp_gui.shop.figures import CARBON, COST, END, ENERGY, FIGURES, INTENSITY, LATENESS, PEAK, Figure
from sfjssp_gui.shop.schema import SAME, START
from sfjssp_gui.shop.setups import Setup, SetupRules, Subject
from sfjssp_gui.shop.tariff import Steps, Tariff, constant
from sfjssp_gui.shop.units import KILOWATTS, Units, number_text
from sfjssp_gui.shop.working_time import WorkingTime

# The worker at an outside station.
NOBODY = -1


class OperationKey(NamedTuple):
    """Names an operation in a way that survives edits to the shop."""

    job: str
    step: float

    def __str__(self) -> str:
        return f"job {self.job} step {number_text(self.step, 6)}"


class Mode(NamedTuple):
    station: int
    worker: int
    speed: int
    time: float
    power: float
    pace: float


class Operator(NamedTuple):
    worker: int
    time_factor: float
    power: float


class Option(NamedTuple):
    """The modes of an operation at one station and speed. Operations share crews, so flexible shops stay small."""

    station: int
    speed: int
    time: float
    pace: float
    crew: tuple[Operator, ...]  # never empty

    def mode(self, operator: Operator) -> Mode:
        time = self.time * operator.time_factor
        return Mode(self.station, operator.worker, self.speed, time, operator.power, self.pace)


class Trip(NamedTuple):
    worker_time: float = 0.0
    part_time: float = 0.0


@dataclass(frozen=True)
class Job:
    name: str
    quantity: float
    release: float
    due: float | None
    operations: range  # in route order, and empty only for a finished job
    priority: float = 1.0
    product: str | None = None
    # These two are only shown. A plan still fits after its notes were changed.
    steps_done: int = 0
    notes: str = field(default="", compare=False)


@dataclass(frozen=True)
class Operation:
    key: OperationKey
    job: int
    name: str
    family: str | None
    options: tuple[Option, ...]
    setup_time: float | None = None  # replaces the station's usual one
    batch: float = 1.0  # pieces in one load; infinite for the whole lot
    wait: float = 0.0
    # The lot in which pieces move on to the job's next step, unless either runs outside.
    transfer: float | None = None
    tools: tuple[int, ...] = ()
    needs: tuple[int, ...] = ()
    pieces_done: float = 0.0
    # When the parts from finished steps are at hand. The job's release holds as well.
    parts_ready: float = 0.0

    @property
    def modes(self) -> tuple[Mode, ...]:
        """Listed anew at each call. A large shop has millions, so prefer `options` there."""
        return tuple(option.mode(operator) for option in self.options for operator in option.crew)

    @property
    def mode_count(self) -> int:
        return sum(len(option.crew) for option in self.options)


class FinishedStep(NamedTuple):
    """`subject` is the number, beyond those of the operations, by which set-up rules name it."""

    subject: int
    family: str | None


@dataclass(frozen=True)
class Station:
    """An outside station is unattended, and has no start-up, set-up or power."""

    name: str
    idle_power: float
    startup_time: float
    startup_power: float
    usual_setup: Setup
    unattended: bool
    working_time: WorkingTime
    group: str | None = None
    tends: int = 1
    outside: bool = False
    manual: bool = False  # a bench, which is not switched on unless it has a start-up
    # Operations that are here at time 0. They need no set-up and hold their tools from then. Inside there is at
    # most one: it comes first, and the station is on.
    under_way: tuple[int, ...] = ()
    # What it ran last, and so is set up for. It is off.
    last_finished: FinishedStep | None = None


@dataclass(frozen=True)
class Worker:
    name: str
    working_time: WorkingTime
    team: str | None = None


class Tool(NamedTuple):
    name: str
    copies: int


@dataclass(frozen=True)
class Model:
    name: str
    units: Units
    jobs: tuple[Job, ...]
    operations: tuple[Operation, ...] = field(repr=False)
    stations: tuple[Station, ...]
    workers: tuple[Worker, ...]
    setup_rules: SetupRules = field(repr=False)
    trips: Mapping[tuple[int, int], Trip]  # both directions are listed
    pause_over_breaks: bool
    # False where due dates are only reported, and where lateness is the time goal.
    due_dates_first: bool
    hand_over: bool = False
    time_goal: Figure = END
    tools: tuple[Tool, ...] = ()
    energy_goal: Figure = ENERGY
    tariff: Tariff = field(default_factory=Tariff)
    finished_jobs: tuple[Job, ...] = ()

    @property
    def goals(self) -> tuple[Figure, Figure, Figure]:
        """The axes of a front."""
        return self.time_goal, INTENSITY, self.energy_goal

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        """Those that its schedules have."""
        has = {COST: self.tariff.has_cost, CARBON: self.tariff.carbon is not None, PEAK: self.tariff.is_given}
        return tuple(figure for figure in FIGURES if has.get(figure, True))

    def energy_rates(self, figure: Figure, until: float) -> Steps:
        """What one power unit, drawn for one time unit, adds to use, cost or carbon. True from 0 to `until`."""
        if figure == ENERGY:
            return constant(1.0)
        rates, scale = (self.tariff.price, 1.0) if figure == COST else (self.tariff.carbon, 1e-3)
        return rates.steps(until).scaled(scale * self.units.energy_scale) if rates else constant(0.0)

    def peak_rate(self, figure: Figure) -> float:
        """What one power unit of the peak adds to use, cost or carbon."""
        charge = self.tariff.peak_charge
        return charge * KILOWATTS[self.units.power_unit] if charge and figure == COST else 0.0

    @cached_property
    def operation_index(self) -> dict[OperationKey, int]:
        return {operation.key: index for index, operation in enumerate(self.operations)}

    @cached_property
    def station_index(self) -> dict[str, int]:
        return {station.name: index for index, station in enumerate(self.stations)}

    @cached_property
    def worker_index(self) -> dict[str | None, int]:
        return {None: NOBODY} | {worker.name: index for index, worker in enumerate(self.workers)}

    @cached_property
    def has_working_time(self) -> bool:
        resources: list[Station | Worker] = [*self.stations, *self.workers]
        return not all(resource.working_time.always for resource in resources)

    @cached_property
    def shares_workers(self) -> bool:
        """Whether a worker can be at two operations in turn, or at once."""
        return (self.hand_over and self.has_working_time) or any(station.tends > 1 for station in self.stations)

    @cached_property
    def has_walking(self) -> bool:
        return any(trip.worker_time for trip in self.trips.values())

    @cached_property
    def has_due_dates(self) -> bool:
        return any(job.due is not None for job in self.jobs)

    @property
    def has_binding_due_dates(self) -> bool:
        return self.due_dates_first and self.has_due_dates

    @property
    def minds_lateness(self) -> bool:
        return self.has_due_dates and (self.due_dates_first or self.time_goal == LATENESS)

    def operation(self, key: OperationKey) -> Operation:
        return self.operations[self.operation_index[key]]

    def worker_name(self, worker: int) -> str | None:
        return None if worker == NOBODY else self.workers[worker].name

    def job_predecessor(self, operation: int) -> int | None:
        route = self.jobs[self.operations[operation].job].operations
        return operation - 1 if operation > route.start else None

    def predecessors(self, operation: int) -> tuple[int, ...]:
        """The job's previous step, then the parts that it needs."""
        previous, needs = self.job_predecessor(operation), self.operations[operation].needs
        return needs if previous is None else (previous, *needs)

    def mode(self, operation: int, station: int, worker: int, speed: int) -> Mode | None:
        """None where the rules do not allow the combination."""
        for option in self.operations[operation].options:
            if option.station == station and option.speed == speed:
                for operator in option.crew:
                    if operator.worker == worker:
                        return option.mode(operator)
        return None

    def trip(self, origin: int, destination: int) -> Trip:
        return self.trips.get((origin, destination)) or Trip()

    def usual_setup(self, operation: int, station: int) -> Setup:
        """What holds where no Set-ups row does."""
        usual, own_time = self.stations[station].usual_setup, self.operations[operation].setup_time
        return usual if own_time is None else Setup(own_time, usual.power)

    def needs_setup(self, operation: int, station: int) -> bool:
        return not self.stations[station].outside and operation not in self.stations[station].under_way

    def setup(self, before: int | None, operation: int, station: int, worker: int) -> Setup:
        """`before` is the station's previous operation, or None for its first."""
        if not self.needs_setup(operation, station):
            return Setup(0.0, 0.0)
        family = self.operations[operation].family
        afters: list[Subject] = [None, operation, family] if family else [None, operation]
        previous = self.stations[station].last_finished if before is None else (before, self.operations[before].family)
        befores: list[Subject] = [None, previous[0] if previous else START]
        if previous and (earlier_family := previous[1]):
            befores += [earlier_family, SAME] if earlier_family == family else [earlier_family]
        return self.setup_rules.lookup(befores, afters, station, worker, self.usual_setup(operation, station))
