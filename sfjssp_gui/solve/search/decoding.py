"""From plans, which kernels search, to tasks, which the checker reads."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.schedule import HandOver, Schedule, Segment, State, Task
from sfjssp_gui.solve.search.encoding.encoding import STATES, Encoding
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE
from sfjssp_gui.solve.search.kernels.records import Array, Record
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.search.tidying import costs_nothing, kept_workers, switch_offs, tidied


class Decoder:
    """Gives plans their best start times and has them checked. For use by one thread."""

    def __init__(self, encoding: Encoding, simulator: Simulator | None = None) -> None:
        self._encoding, self._simulator = encoding, simulator or Simulator(encoding)

    def schedule(self, plan: Array, *, time_price: float = NO_PRICE, latest: float = 0.0) -> Schedule:
        self._simulator.score(plan, time_price=time_price, latest=latest)
        return self.checked(plan)

    def schedule_as_scored(self, plan: Array, score: Record, *, tidy: bool = False) -> Schedule:
        """With `tidy`, stations go off and work stays with its worker wherever that costs nothing else."""
        is_makespan = self._encoding.problem.rules["time_goal"][0] == records.END_GOAL
        timing = {"latest": score["makespan"]} if is_makespan else {"time_price": score["time_price"]}
        best = self._simulator.score(plan, **timing)
        changes = [*switch_offs(self._simulator, plan, best), *kept_workers(self._simulator, plan)] if tidy else []
        plan = tidied(plan, best, changes, partial(self._simulator.score, **timing), costs_nothing)
        return self.schedule(plan, **timing) if changes else self.checked(plan)

    def tasks_of(self, steps: Array) -> list[Task]:
        """Of the beginning of a plan, at their earliest and unchecked."""
        self._simulator.place(np.resize(steps, self._encoding.size), len(steps))
        return list(self._tasks(steps, np.zeros(self._encoding.size)))

    def checked(self, plan: Array) -> Schedule:
        """Of the plan that was just scored."""
        instance, delays = self._encoding.instance, self._simulator.network.nodes["delay"]
        free = self._tasks(plan[len(instance.past) :], delays)
        return check(instance.model, [*instance.past.values(), *free], replanned_from=instance.now)

    def _tasks(self, steps: Array, delays: Array) -> Iterator[Task]:
        model, floor, modes = self._encoding.model, self._simulator.floor, self._encoding.problem.modes
        names = [*(worker.name for worker in model.workers), None]
        times = floor.times[steps["operation"]]
        counts = (times["end_segment"] - times["first_segment"]).astype(int)
        laid = floor.segments[floor.counts["segments"][0] - counts.sum() : floor.counts["segments"][0]]
        # Rounding takes off the dust that sums leave, so that equal times compare as equal.
        edges = (np.round(laid[edge] + delays[steps["operation"]].repeat(counts), 9) for edge in ("start", "end"))
        rows = zip(
            laid["state"].tolist(), modes["worker"][laid["mode"]].tolist(), *map(np.ndarray.tolist, edges), strict=True
        )
        station_free: dict[int, float] = {}
        chosen = modes[steps["mode"]][["station", "worker", "speed"]].tolist()
        for operation, count, (station, first_worker, speed) in zip(
            steps["operation"].tolist(), counts.tolist(), chosen, strict=True
        ):
            segments, hand_overs, present = list[Segment](), list[HandOver](), first_worker
            for _ in range(count):
                state, worker, start, end = next(rows)
                # Nobody needs to be told to switch off and on again in the same instant.
                if STATES[state] == State.STARTUP and not segments and end == station_free.get(station):
                    continue
                if worker != present:
                    hand_overs.append(HandOver(len(segments), model.workers[present := worker].name))
                elif segments and segments[-1].end == start and segments[-1].state == STATES[state] != State.STARTUP:
                    start = segments.pop().start
                segments.append(Segment(STATES[state], start, end))
            station_free[station] = end
            place = model.stations[station].name, names[first_worker], speed
            job, step = model.operations[operation].key
            yield Task(job, step, *place, tuple(segments), tuple(hand_overs))
