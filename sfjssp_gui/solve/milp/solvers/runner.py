"""Hands a programme to a solver's process, and watches over it."""

from __future__ import annotations

import logging
import shutil
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import pulp

from sfjssp_gui.schedule.result import SOLVER_NAMES
from sfjssp_gui.solve import child
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.milp.programme import Programme
from sfjssp_gui.solve.milp.solvers.exchange import LOG_FILE, MODEL_FILE, STOP_FILE, Orders, Report

# How long a solver gets to hand in its result, once asked to stop.
GRACE_SECONDS = 0.5

log = logging.getLogger(__name__)


def _cbc_program() -> str | None:
    shipped = Path(pulp.PULP_CBC_CMD.pulp_cbc_path).resolve()
    return str(shipped) if shipped.is_file() else shutil.which("cbc")


def require(solver: str) -> None:
    if solver == "cbc" and _cbc_program() is None:
        raise SolveError("The CBC solver was not found. Choose HiGHS, or install the program again.")
    package = {"highs": "highspy", "gurobi": "gurobipy"}.get(solver)
    if package and find_spec(package) is None:
        raise SolveError(
            f"{SOLVER_NAMES[solver]} is not installed. Choose CBC, or install the Python package {package}."
        )


def run_solver(
    programme: Programme, solver: str, *, deadline: float, threads: int, seed: int, stopped: Callable[[], bool]
) -> Report:
    """Returns by `deadline`, in the seconds of time.time(), plus the grace."""
    incumbent = programme.question.incumbent
    start = programme.start_values(incumbent) if incumbent else {}
    with child.private_folder() as folder:
        programme.export(folder / MODEL_FILE)
        # Solvers look at the clock only now and then, so theirs runs a little ahead.
        Orders(deadline - 0.2, threads, seed, start, programme.priorities(), _cbc_program() or "").write(folder)
        with child.running(solver, folder) as process:
            while process.poll() is None and not stopped() and time.time() < deadline:
                time.sleep(0.01)
            was_running = process.poll() is None
            (folder / STOP_FILE).touch()
            asked = time.monotonic()
            while process.poll() is None and time.monotonic() < asked + GRACE_SECONDS:
                time.sleep(0.01)
        if (folder / LOG_FILE).exists():
            log.debug("%s", (folder / LOG_FILE).read_text(errors="replace"))
        if (folder / child.ERROR_FILE).exists():
            cause = (folder / child.ERROR_FILE).read_text(encoding="utf-8")
            raise SolveError(f"{SOLVER_NAMES[solver]} could not solve the model: {cause}. Choose another solver.")
        report = Report.read(folder)
        report.timed_out |= was_running
        return report
