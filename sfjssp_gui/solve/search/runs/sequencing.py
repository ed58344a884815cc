"""One run for the time goal in a classic job shop, where nothing is to be chosen but the order of work."""

from __future__ import annotations

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import typical_change
from sfjssp_gui.solve.search.kernels.records import END_GOAL, LEAD_TIME_GOAL, Array
from sfjssp_gui.solve.search.kernels.sequencing.records import LATENESS, MAKESPAN, SCARCE_WORKERS, new_sequencing
from sfjssp_gui.solve.search.kernels.sequencing.search import make_plan, search
from sfjssp_gui.solve.search.runs.run import Run
from sfjssp_gui.solve.search.simulator import Simulator

# The first and the last temperature, in typical operation times.
_HEAT = {MAKESPAN: (0.2, 0.03), LATENESS: (4.0, 0.5), SCARCE_WORKERS: (0.3, 0.03)}
# Workers are only roughly balanced, which will do where intensity counts at most this much beside the time goal.
_MINOR_SHARE = 0.1


def is_classic(encoding: Encoding) -> bool:
    """Routes and releases are its only rules, and each step has one station and one time.

    Its workers either keep to one station each, or are all alike. If those are scarce, its goal is the makespan.
    """
    problem, modes, rules = encoding.problem, encoding.problem.modes, encoding.problem.rules[0]
    has_setups = problem.setups["time"].any() or problem.stations["startup_time"].any()
    if encoding.has_floor_rules or has_setups or rules["has_needs"] or rules["has_idle_power"]:
        return False
    if (problem.operations["mode_count"] * encoding.size != len(modes)).any():
        return False
    choices = modes.reshape(encoding.size, -1)
    if any((choices[name] != choices[name][:, :1]).any() for name in ("station", "time", "energy", "load")):
        return False
    workers = len(np.unique(modes["worker"]))
    if choices.shape[1] == workers == rules["workers"]:
        return _is_for_makespan(encoding) or not _are_workers_scarce(encoding)
    return choices.shape[1] == 1 and len(np.unique(modes[["worker", "station"]])) == workers


def is_about_time(encoding: Encoding, weights: Objectives) -> bool:
    """Whether, in a classic shop, the order decides nearly all that these weights can gain."""
    if not weights.time or not weights.intensity or len(encoding.problem.modes) == encoding.size:
        return bool(weights.time)
    time, intensity = Objectives(weights.time, 0, 0), Objectives(0, weights.intensity, 0)
    return typical_change(encoding, intensity) <= _MINOR_SHARE * typical_change(encoding, time)


def _is_for_makespan(encoding: Encoding) -> bool:
    rules = encoding.problem.rules[0]
    return bool(rules["time_goal"] == END_GOAL and not rules["lateness_first"])


def _are_workers_scarce(encoding: Encoding) -> bool:
    modes = encoding.problem.modes
    return len(np.unique(modes["worker"])) < min(len(np.unique(modes["station"])), len(encoding.problem.jobs))


class SequencingRun(Run):
    """Lessens lateness where due dates come first, and otherwise the time goal. It sets its own temperatures."""

    def _search(self) -> list[Entry]:
        encoding, jobs, simulator = self.encoding, self._jobs(), Simulator(self.encoding)
        method = MAKESPAN if _is_for_makespan(encoding) else LATENESS
        method = SCARCE_WORKERS if _are_workers_scarce(encoding) else method
        weight = float(jobs["priority"].mean()) if method == LATENESS else 1.0
        self.hottest, self.coldest = (share * encoding.typical_time * (weight or 1.0) for share in _HEAT[method])
        shop, best = (new_sequencing(encoding.problem, jobs, self.start.plan, method, self.seed) for _ in range(2))

        def search_slice(temperatures: tuple[float, float], work: float) -> None:
            before = shop.state[["best", "best_flow"]].item()
            search(shop, temperatures, work)
            self.work_done = float(shop.state["work"][0])
            if shop.state[["best", "best_flow"]].item() != before:
                best.order[:], plan = shop.best, np.zeros_like(self.start.plan)
                make_plan(encoding.problem, best, plan)
                self.best_so_far = Entry(plan, simulator.score(plan), self.start.rule)

        self._cool(search_slice)
        assert self.best_so_far
        return [self.best_so_far]

    def _jobs(self) -> Array:
        """Lead time differs only by a constant from the lateness of jobs that are all due at once."""
        jobs, rules = self.encoding.problem.jobs.copy(), self.encoding.problem.rules[0]
        if rules["time_goal"] == LEAD_TIME_GOAL and not rules["lateness_first"]:
            jobs["due"], jobs["priority"] = 0.0, 1.0
        return jobs
