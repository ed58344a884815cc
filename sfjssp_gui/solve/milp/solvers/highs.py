"""Solves the model file with HiGHS, reporting as it goes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np

from sfjssp_gui.solve.milp.solvers.exchange import (
    INTEGER_TOLERANCE,
    LOG_FILE,
    MODEL_FILE,
    RELATIVE_GAP,
    Orders,
    Report,
    stop_is_asked,
)


def run_in_child() -> None:
    orders, report, highs = Orders.read(), Report(), highspy.Highs()
    highs.setOptionValue("log_file", LOG_FILE)
    highs.readModel(MODEL_FILE)
    names = list(highs.getLp().col_names_)
    for option, value in (
        ("time_limit", orders.seconds),
        ("threads", orders.threads),
        ("random_seed", orders.seed % 2**30),
        ("mip_rel_gap", RELATIVE_GAP),
        ("mip_feasibility_tolerance", 10 * INTEGER_TOLERANCE),
    ):
        highs.setOptionValue(option, value)
    if given := [(column, orders.start[name]) for column, name in enumerate(names) if name in orders.start]:
        columns, values = zip(*given, strict=True)
        highs.setSolution(len(given), np.array(columns, np.int32), np.array(values, float))

    def note_solution(values: Sequence[float]) -> None:
        report.values = {name: float(value) for name, value in zip(names, values, strict=True) if value}
        report.write()

    def note_bound(bound: float) -> None:
        if math.isfinite(bound) and bound != report.bound:
            report.bound = bound
            report.write()

    def watch(event: Any) -> None:
        note_bound(event.data_out.mip_dual_bound)
        if stop_is_asked():
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(lambda event: note_solution(event.data_out.mip_solution))
    highs.cbMipInterrupt.subscribe(watch)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    report.infeasible = status == highspy.HighsModelStatus.kInfeasible
    report.finished = status == highspy.HighsModelStatus.kOptimal
    report.timed_out = status == highspy.HighsModelStatus.kTimeLimit
    note_bound(info.mip_dual_bound)
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        note_solution(highs.getSolution().col_value)
    report.write()
