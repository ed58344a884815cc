"""What a solve is asked and what it answers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from sfjssp_gui.schedule.schedule import Objectives, Pin, Schedule
from sfjssp_gui.shop.figures import Figure

ENGINES = ("auto", "search", "milp")
FORMULATIONS = ("F1", "F2", "F3", "F4", "S1", "S2", "S3", "S4")
SOLVER_NAMES = {"cbc": "CBC", "highs": "HiGHS", "gurobi": "Gurobi"}
SOLVERS = tuple(SOLVER_NAMES)
OPTIMAL_GAP = 1e-6
LARGEST_WEIGHT = 1e9

Status = Literal["optimal", "feasible", "infeasible", "no-solution"]


@dataclass(frozen=True, kw_only=True)
class SolveOptions:
    """How to solve. The defaults find the whole front.

    `weights` asks for one run per set instead. `factors` of None are derived from the shop's own schedules.
    `work_limit` (in millions of steps) replaces the time limit for the search, and makes it repeat exactly.
    """

    time_limit: float = 30.0
    engine: str = "auto"
    formulation: str = "S4"
    plain: bool = False
    solver: str = "cbc"
    weights: tuple[Objectives, ...] = ()
    factors: Objectives | None = None
    seed: int = 0
    threads: int | None = None
    work_limit: float | None = None

    def __post_init__(self) -> None:
        for name, allowed in (("engine", ENGINES), ("formulation", FORMULATIONS), ("solver", SOLVERS)):
            if getattr(self, name) not in allowed:
                raise ValueError(f"The {name} must be one of {', '.join(allowed)}, not {getattr(self, name)}.")
        for name in ("time_limit", "threads", "work_limit"):
            if (value := getattr(self, name)) is not None and not 0 < value < math.inf:
                raise ValueError(f"The {name.replace('_', ' ')} must be above 0, not {value}.")
        object.__setattr__(self, "weights", tuple(_three("weights", given) for given in self.weights))
        if self.factors is not None:
            object.__setattr__(self, "factors", _three("factors", self.factors))
            if any(not any(weights.scaled(self.factors)) for weights in self.weights):
                raise ValueError("With these factors, a set of weights leaves nothing to minimise.")


def _three(name: str, values: tuple[float, ...]) -> Objectives:
    if len(values) != 3 or not all(0 <= value <= LARGEST_WEIGHT for value in values) or not any(values):
        raise ValueError(
            f"The {name} must be three numbers, for time, intensity and energy: from 0 to 1e9, and not all 0."
        )
    return Objectives(*map(float, values))


def gap_between(value: float, bound: float) -> float:
    """As a share of whichever is further from 0, since with negative prices that may be the bound."""
    return (value - bound) / max(abs(value), abs(bound)) if value > bound + 1e-9 else 0.0


@dataclass(frozen=True)
class Run:
    """The outcome for one weight set. `objective` is Σ weight × factor × value; `bound` is proven."""

    weights: Objectives
    factors: Objectives
    objective: float | None
    bound: float | None
    status: Status
    seconds: float

    @staticmethod
    def judged(
        weights: Objectives, factors: Objectives, schedules: Iterable[Schedule], bound: float | None, seconds: float
    ) -> Run:
        """The status comes from the checker's values and the bound, never from what a solver calls it."""
        objective = min((schedule.objectives.weighted(weights.scaled(factors)) for schedule in schedules), default=None)
        if objective is None:
            return Run(weights, factors, None, bound, "no-solution", seconds)
        slack = OPTIMAL_GAP * abs(objective) + 1e-9
        if bound is not None:
            # A bound above a checked schedule is a solver's fault, and proves nothing.
            bound = min(bound, objective) if bound <= objective + slack else None
        is_proven = bound is not None and bound >= objective - slack
        return Run(weights, factors, objective, bound, "optimal" if is_proven else "feasible", seconds)

    @property
    def gap(self) -> float | None:
        """The proven distance from optimal, as a share of the objective."""
        if self.objective is None or self.bound is None:
            return None
        return gap_between(self.objective, self.bound)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The non-dominated schedules by makespan, then a re-plan's steadiest and any that the planner edited.

    `chosen` is a position in `schedules`; it is None only where there are none. `bounds` are proven lower bounds
    for single figures.
    """

    schedules: tuple[Schedule, ...] = ()
    runs: tuple[Run, ...] = ()
    bounds: Mapping[Figure, float] = field(default_factory=dict)
    chosen: int | None = None
    pins: tuple[Pin, ...] = ()
    options: SolveOptions = SolveOptions()
    notices: tuple[str, ...] = ()

    @property
    def chosen_schedule(self) -> Schedule | None:
        return None if self.chosen is None else self.schedules[self.chosen]
