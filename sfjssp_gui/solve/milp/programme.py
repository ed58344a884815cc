"""One of the eight formulations, built for one question; and the way from schedules to its values and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from graphlib import TopologicalSorter
from pathlib import Path

import pulp

from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.shop.model import Mode
from sfjssp_gui.solve.milp.formulation import goals, thesis
from sfjssp_gui.solve.milp.formulation.horizon import horizon
from sfjssp_gui.solve.milp.formulation.shop_floor import RULES
from sfjssp_gui.solve.milp.formulation.variables import StationLink, Variable, Variables, WorkerLink
from sfjssp_gui.solve.milp.question import END, START, Question
from sfjssp_gui.solve.milp.tightening.dominance import undominated_modes
from sfjssp_gui.solve.milp.tightening.inequalities import Summaries, every_operation_has_its_worker

_WORKER_SEQUENCES = (
    thesis.worker_gaps,
    thesis.worker_links_need_modes,
    thesis.worker_link_count,
    every_operation_has_its_worker,
)


class Interrupted(Exception):
    """The build was stopped, or ran out of time."""


class Programme:
    """The objective is the question's times `scale`, which lets a solver's log show enough of its digits."""

    def __init__(
        self,
        question: Question,
        scale: float = 1.0,
        interrupted: Callable[[], bool] = lambda: False,
        *,
        relaxed: bool = False,
    ) -> None:
        """`relaxed` leaves out the workers' sequences."""
        self.question = question
        self.problem = pulp.LpProblem(question.formulation, pulp.LpMinimize)
        modes = question.modes if question.plain else undominated_modes(question)
        self.variables = v = Variables(question, modes, self.problem)
        self.summaries = summaries = None if question.plain else Summaries(v)
        chosen = [*thesis.published(question.formulation), *RULES]
        if summaries:
            chosen += [*summaries.blocks(), every_operation_has_its_worker]
        big = horizon(v)
        groups = {block.__name__: block(v, big) for block in chosen if not (relaxed and block in _WORKER_SEQUENCES)}
        for name, constraints in groups.items():
            for number, constraint in enumerate(constraints):
                self.problem.addConstraint(constraint, f"{name}_{number}")
                if interrupted():
                    raise Interrupted
        if not question.plain:
            v.makespan.upBound = big
        if (weights := question.weights) is None:
            self.problem.setObjective(scale * goals.lateness(v))
            return
        time_goal = goals.TIME_GOALS[question.model.time_goal].expression(v)
        weighted = weights.time * time_goal + weights.intensity * v.intensity + weights.energy * thesis.energy(v)
        self.problem.setObjective(scale * weighted)
        if question.most_lateness is not None:
            self.problem.addConstraint(goals.lateness(v) <= question.most_lateness + 1e-6, "least_lateness")

    def export(self, path: Path) -> None:
        if path.suffix.lower() == ".lp":
            self.problem.writeLP(str(path))
        else:
            self.problem.writeMPS(str(path))

    def priorities(self) -> dict[str, int]:
        """The order in which to branch, lowest first."""
        classes = self.summaries.branching_order() if self.summaries else []
        return {variable.name: rank for rank, variables in enumerate(classes, 1) for variable in variables}

    def start_values(self, schedule: Schedule) -> dict[str, int]:
        """A value for every binary; solvers work out the times."""
        ones = self.names_of_ones(schedule)
        return {var.name: int(var.name in ones) for var in self.problem.variables() if var.cat == pulp.LpInteger}

    def names_of_ones(self, schedule: Schedule) -> set[str]:
        return {variable.name for variable in self._ones(schedule)}

    def _ones(self, schedule: Schedule) -> Iterable[Variable]:
        v, model, summaries = self.variables, self.question.model, self.summaries
        last_run = dict.fromkeys(v.stations, START)
        last_held: dict[int, tuple[int, int | None]] = dict.fromkeys(v.workers, (START, None))
        for task in schedule.tasks:
            operation, mode = model.operation_index[task.key], self.question.mode_of(task)
            link = StationLink(last_run[mode.station], operation, mode.station, mode.worker)
            last_run[mode.station] = operation
            yield from (v.mode[operation][mode], v.station_link[link])
            if task.starts_up or link.before == START:
                yield v.startup[v.startup_key(link)]
            if link[1:] in v.without_worker and link.before != START and task.segments[0].state == State.PROCESSING:
                yield v.without_worker[operation, mode.station, mode.worker]
            else:
                stop = operation, mode.station if self.question.level < 4 else None
                yield v.worker_link[WorkerLink(*last_held[mode.worker], *stop, mode.worker)]
                last_held[mode.worker] = stop
            if summaries:
                yield from (summaries.used[mode.station], summaries.at[operation, mode.station])
                yield from (summaries.by[operation, mode.worker], summaries.next[link[:3]])
        if self.question.has_flow:
            yield from (v.station_link[StationLink(last, END, station, None)] for station, last in last_run.items())
            yield from (v.worker_link[WorkerLink(*stop, END, None, worker)] for worker, stop in last_held.items())

    def decisions(self, values: Mapping[str, float]) -> list[tuple[int, Mode, bool]]:
        """Each operation with its mode and whether its station restarts, in an order that all chains keep.

        Raises ValueError for values that are no schedule.
        """
        v = self.variables

        def is_one(variable: Variable) -> bool:
            return values.get(variable.name, 0.0) > 0.5

        sorter = TopologicalSorter({j: self.question.model.predecessors(j) for j in v.operations})
        links: list[tuple[StationLink | WorkerLink, Variable]] = [*v.station_link.items(), *v.worker_link.items()]
        for link, variable in links:
            if min(link.before, link.after) >= 0 and is_one(variable):
                sorter.add(link.after, link.before)
        restarts = {key.after for key, startup in v.startup.items() if is_one(startup)}
        modes = [max(options, key=lambda mode: values.get(options[mode].name, 0.0)) for options in v.mode]
        return [(operation, modes[operation], operation in restarts) for operation in sorter.static_order()]
