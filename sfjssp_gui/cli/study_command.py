from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from sfjssp_gui.cli.arguments import solve_options
from sfjssp_gui.cli.console import DONE, stopping_on_interrupt, tell
from sfjssp_gui.files.atomic import check_writable
from sfjssp_gui.files.plan_sheets import fingerprint
from sfjssp_gui.files.study_workbook import read_study, summary, write_study
from sfjssp_gui.files.workbook import check_suffix, open_shop
from sfjssp_gui.schedule.choosing import PUBLISHED_WEIGHTS
from sfjssp_gui.schedule.result import FORMULATIONS
from sfjssp_gui.schedule.trials import Outcome, Trial
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.solve.milp.solvers.runner import require
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.solver import cores
from sfjssp_gui.solve.study import run_trials


def run(arguments: Namespace) -> int:
    options, output = solve_options(arguments), arguments.output
    check_suffix(output)
    check_writable(output)
    require(options.solver)
    models, fingerprints = _open_all(arguments.shops)
    settings = {"Engine": options.engine, "Solver": options.solver, "Plain": "yes" if options.plain else "no"}
    settings |= {"Time limit": f"{options.time_limit:g} s", "Seed": str(options.seed), **fingerprints}
    outcomes = read_study(output, settings)

    formulations = arguments.formulations or (["S4"] if arguments.fronts else FORMULATIONS)
    experiments = range(1, len(PUBLISHED_WEIGHTS) + 1) if arguments.fronts else [0]
    trials = [Trial(shop, name, number) for shop in models for name in formulations for number in experiments]
    waiting = [trial for trial in trials if trial not in outcomes]
    tell(f"{len(trials) - len(waiting)} of {len(trials)} runs are done already.")

    def keep(trial: Trial, outcome: Outcome) -> None:
        outcomes[trial] = outcome
        write_study(output, settings, outcomes)
        done = sum(trial in outcomes for trial in trials)
        weights = f", weight set {trial.experiment}" if trial.experiment else ""
        tell(f"{done}/{len(trials)} {trial.shop}, {trial.formulation}{weights}: {outcome.termination}")

    monitor = Monitor()
    with stopping_on_interrupt(monitor):
        run_trials(models, waiting, options, options.threads or cores(), monitor, keep)
    if monitor.stopped:
        tell("Stopped. The same command goes on from here.")
    if any(trial.experiment == 0 for trial in outcomes):
        print(summary(outcomes).to_string(index=False, na_rep="-"))
    return DONE


def _open_all(paths: list[Path]) -> tuple[dict[str, Model], dict[str, str]]:
    paths = list(dict.fromkeys(match for path in paths for match in _expanded(path)))
    stems = [path.stem for path in paths]
    models, fingerprints, problems = {}, {}, list[str]()
    for path in paths:
        name = path.stem if stems.count(path.stem) == 1 else path.as_posix()
        try:
            opened = open_shop(path)
            models[name], fingerprints[f"Shop {name}"] = opened.model(), fingerprint(opened.shop)
        except ShopError as error:
            problems += (f"{path.name}: {problem}" for problem in error.problems)
    if problems:
        raise ShopError(*problems)
    return models, fingerprints


def _expanded(path: Path) -> list[Path]:
    """Windows leaves *.xlsx for the program to expand."""
    return (sorted(path.parent.glob(path.name)) if "*" in path.name else []) or [path]
