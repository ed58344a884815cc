"""From plans, which kernels search, to tasks, which the checker reads."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.schedule import HandOver, Schedule, Segment, State, Task
from sfjssp_gui.solve.search.encoding.encoding import STATES, Encoding
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.delays import NO_PRICE
from sfjssp_gui.solve.search.kernels.records import EPSILON, Array, Record
from sfjssp_gui.solve.search.simulator import Simulator

# A saving below this share of a plan's energy is not worth timing the plan again.
_NOTICEABLE_SAVING = 0.001
# Tidying a plan up times no more operations than this in all.
_MOST_TIDYING = 20_000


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
        changes = [*self._long_idle_gaps(plan, best), *self._hand_overs(plan)] if tidy else []
        for position, choice in changes[: _MOST_TIDYING // len(plan)]:
            trial = plan.copy()
            trial["choices"][position] |= choice
            if _is_tidier(tried := self._simulator.score(trial, **timing), best):
                plan, best = trial, tried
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

    def _long_idle_gaps(self, plan: Array, score: Record) -> list[tuple[int, int]]:
        """In the plan that was just scored, the greatest saving first."""
        problem, floor, nodes = self._encoding.problem, self._simulator.floor, self._simulator.network.nodes
        times, delays = floor.times[plan["operation"]], np.append(nodes["delay"][: len(plan)], 0.0)
        stations, before = problem.stations[problem.modes["station"][plan["mode"]]], times["station_before"]
        gaps = times["begin"] + delays[plan["operation"]] - floor.times["end"][before] - delays[before]
        savings = np.where(times["starts_up"], 0.0, gaps * stations["idle_power"] - stations["startup_energy"])
        savings[: len(self._encoding.past_steps)] = 0.0
        worthwhile = np.flatnonzero(savings > _NOTICEABLE_SAVING * score["energy"]).tolist()
        return [(position, records.RESTART) for position in sorted(worthwhile, key=lambda each: -savings[each])]

    def _hand_overs(self, plan: Array) -> list[tuple[int, int]]:
        """The last first, since fewer operations wait for those."""
        positions = np.flatnonzero(self._simulator.floor.times["hand_overs"][plan["operation"]])[::-1]
        return [(position, records.KEEP_WORKER) for position in positions if position >= len(self._encoding.past_steps)]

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


def _is_tidier(score: Record, other: Record) -> bool:
    costs_nothing = all(
        score[name] <= other[name] + EPSILON for name in ("time", "intensity", "energy", "lateness", "breach")
    )
    has_fewer = score["hand_overs"] < other["hand_overs"] and score["lead_time"] <= other["lead_time"] + EPSILON
    return costs_nothing and bool(has_fewer or score["energy"] < other["energy"] - EPSILON)
