"""The thesis's experiments: formulations against each other, and the 16 weight sets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace

from sfjssp_gui.schedule.choosing import EQUAL, PUBLISHED_WEIGHTS, THESIS_FACTORS
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.schedule.trials import Outcome, Trial
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.milp.question import formulation_for
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.solver import solve
from sfjssp_gui.solve.stages.proving import NO_PROOF


class _Follower(Monitor):
    """Stops when the whole study does, and hears why the MILP ended early."""

    def __init__(self, leader: Monitor) -> None:
        super().__init__()
        self._leader = leader
        self.early_end: str | None = None

    @property
    def stopped(self) -> bool:
        return self._leader.stopped

    def on_notice(self, text: str) -> None:
        if text.startswith(NO_PROOF):
            self.early_end = text.removeprefix(NO_PROOF).removesuffix(".")


def run_trials(
    models: Mapping[str, Model],
    trials: Iterable[Trial],
    options: SolveOptions,
    parallel: int,
    monitor: Monitor,
    on_outcome: Callable[[Trial, Outcome], None],
) -> None:
    """Each trial gets one thread. One that is cut short by a stop has no outcome, so a resumed study repeats it."""

    def attempt(trial: Trial) -> Outcome | None:
        outcome = None if monitor.stopped else _run(models[trial.shop], trial, options, _Follower(monitor))
        return None if monitor.stopped else outcome

    with ThreadPoolExecutor(parallel, thread_name_prefix="study") as pool:
        futures = {pool.submit(attempt, trial): trial for trial in trials}
        try:
            for future in as_completed(futures):
                if outcome := future.result():
                    on_outcome(futures[future], outcome)
        except BaseException:
            monitor.stop()
            raise


def _run(model: Model, trial: Trial, options: SolveOptions, monitor: _Follower) -> Outcome:
    if formulation_for(model, trial.formulation) != trial.formulation:
        return Outcome("refused: level 4 cannot carry walking times")
    weights: Objectives = PUBLISHED_WEIGHTS[trial.experiment - 1] if trial.experiment else EQUAL
    factors = THESIS_FACTORS if trial.experiment else EQUAL
    asked = replace(options, formulation=trial.formulation, weights=(weights,), factors=factors, threads=1)
    try:
        result = solve(model, asked, monitor)
    except SolveError as error:
        return Outcome(f"refused: {error}")
    run, schedule = result.runs[0] if result.runs else None, result.chosen_schedule
    if run is None:
        return Outcome("stopped")
    cause = monitor.early_end or ("work limit" if options.work_limit else "time limit")
    termination = {"feasible": cause, "no-solution": f"{cause}, no schedule"}.get(run.status, run.status)
    return Outcome(
        termination, run.seconds, run.objective, run.bound, run.gap, *(schedule.objectives if schedule else ())
    )
