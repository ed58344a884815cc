"""Runs the CBC program that PuLP ships, and reads its bound from its log.

Only relative names reach its command line: it mishandles spaces in paths, and on Windows absolute ones.
"""

from __future__ import annotations

import os
import re
import signal
import subprocess
import time
from pathlib import Path

from sfjssp_gui.solve.child import NO_WINDOW
from sfjssp_gui.solve.milp.solvers.exchange import (
    INTEGER_TOLERANCE,
    LOG_FILE,
    MODEL_FILE,
    RELATIVE_GAP,
    Orders,
    Report,
    stop_is_asked,
)

_START_FILE, _PRIORITY_FILE, _SOLUTION_FILE = "start.txt", "priorities.csv", "solution.txt"
_RELAXATION_FILE = "relaxation.txt"
# There the log is written in blocks, and what was not yet written is lost when CBC is stopped.
LOG_IS_BUFFERED = os.name == "nt"
_TRUSTED_SHARE = 0.9
# Given a start, CBC crashes if its time runs out in preprocessing.
_PREPROCESSING_SECONDS = 3.0
_NUMBER = r"(-?\d+(?:\.\d*)?(?:e[+-]?\d+)?)"


def run_in_child() -> None:
    orders = Orders.read()
    trusted_until = time.time() + _TRUSTED_SHARE * orders.seconds
    with Path(LOG_FILE).open("wb") as log:
        process = subprocess.Popen(
            _command(orders), stdin=subprocess.DEVNULL, stdout=log, stderr=subprocess.STDOUT, creationflags=NO_WINDOW
        )
    interrupted = False
    while process.poll() is None:
        if stop_is_asked() and not interrupted:
            interrupted = True
            # CBC may be killed before it answers, so what its log shows already is reported first.
            _report_so_far(cut_short=True).write()
            process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        time.sleep(0.01)
    cut_short = interrupted or time.time() > trusted_until
    report = _report_so_far(cut_short=cut_short)
    if Path(_SOLUTION_FILE).exists():
        report.values = read_solution(Path(_SOLUTION_FILE).read_text(errors="replace"))
    report.write()
    if process.returncode and not cut_short:
        raise RuntimeError(f"it ended with status {process.returncode}")


def _report_so_far(*, cut_short: bool) -> Report:
    texts = (path.read_text(errors="replace") for path in map(Path, (_RELAXATION_FILE, LOG_FILE)) if path.exists())
    return read_log("\n".join(texts), cut_short=cut_short)


def _command(orders: Orders) -> list[str]:
    command = [orders.program, MODEL_FILE, "-timeMode", "elapsed", "-seconds", f"{orders.seconds:.2f}"]
    command += ["-ratioGap", str(RELATIVE_GAP), "-integerTolerance", str(INTEGER_TOLERANCE)]
    command += ["-randomCbcSeed", str(1 + orders.seed % 2**30)]
    if orders.threads > 1:
        command += ["-threads", str(orders.threads)]
    if orders.start:
        lines = (f"{index} {name} {value}\n" for index, (name, value) in enumerate(orders.start.items()))
        Path(_START_FILE).write_text("Start\n" + "".join(lines))
        command += ["-mipStart", _START_FILE]
    if orders.start and orders.seconds < _PREPROCESSING_SECONDS:
        command += ["-preprocess", "off"]
    if orders.start and orders.priorities:
        # With a good start and our own inequalities, these cost more time than they save.
        command += ["-heuristicsOnOff", "off", "-cutsOnOff", "off"]
    if orders.priorities:
        lines = (f"{name},{rank}\n" for name, rank in orders.priorities.items())
        Path(_PRIORITY_FILE).write_text("name,priority\n" + "".join(lines))
        command += ["-priorityIn", _PRIORITY_FILE]
    if LOG_IS_BUFFERED:
        command += ["-initialSolve", "-solution", _RELAXATION_FILE]
    return [*command, "-solve", "-solution", _SOLUTION_FILE]


def read_log(log: str, *, cut_short: bool) -> Report:
    """When time runs out in the wrong place, CBC calls the model infeasible or its search complete."""
    cut_short = cut_short or "maximum time" in log
    report = Report(timed_out=cut_short)
    report.infeasible = not cut_short and bool(
        re.search(r"^(Result - .*infeasible|Problem is infeasible|Pre-processing says infeasible)", log, re.MULTILINE)
    )
    optimum = re.search(rf"^Result - Optimal solution found.*\s+Objective value:\s+{_NUMBER}", log, re.MULTILINE)
    if optimum and not cut_short:
        report.bound, report.finished = float(optimum[1]) * (1 - 2 * RELATIVE_GAP), True
        return report
    # Each figure is rounded, to as few as six digits.
    patterns = (
        rf"\AOptimal - objective value {_NUMBER}\n",  # The relaxation's solution begins so.
        rf"^Continuous objective value is {_NUMBER} ",
        rf"^Cbc0010I .*best possible {_NUMBER} ",
        rf"^Lower bound:\s+{_NUMBER}\n",
    )
    bounds = [float(found[-1]) for pattern in patterns if (found := re.findall(pattern, log, re.MULTILINE))]
    bounds = [bound - 1e-5 * abs(bound) - 1e-3 for bound in bounds if abs(bound) < 1e30]
    report.bound = max(bounds, default=None)
    return report


def read_solution(text: str) -> dict[str, float]:
    heading, *lines = text.splitlines() or [""]
    if "infeasible" in heading.lower() or "no integer solution" in heading:
        return {}
    rows = (line.replace("**", "").split() for line in lines)
    return {row[1]: float(row[2]) for row in rows if len(row) == 4}
