"""Solves the model file with Gurobi, reporting as it goes."""

from __future__ import annotations

from typing import Any

import gurobipy
from gurobipy import GRB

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
    try:
        _solve(Orders.read())
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise RuntimeError("this shop's model is too large for its size-limited licence") from error
        if error.errno == GRB.Error.NO_LICENSE:
            raise RuntimeError(f"it has no valid licence ({error})") from error
        raise


def _solve(orders: Orders) -> None:
    report, model = Report(), gurobipy.read(MODEL_FILE)
    variables = model.getVars()
    names = model.getAttr("VarName", variables)
    for parameter, value in (
        ("LogFile", LOG_FILE),
        ("TimeLimit", orders.seconds),
        ("Threads", orders.threads),
        ("Seed", orders.seed % 2**30),
        ("MIPGap", RELATIVE_GAP),
        ("IntFeasTol", INTEGER_TOLERANCE),
    ):
        model.setParam(parameter, value)
    for variable, name in zip(variables, names, strict=True):
        variable.Start = orders.start.get(name, GRB.UNDEFINED)
        if name in orders.priorities:
            variable.BranchPriority = 100 - orders.priorities[name]

    def note_solution(values: list[float]) -> None:
        report.values = {name: value for name, value in zip(names, values, strict=True) if value}
        report.write()

    def watch(model: Any, where: int) -> None:
        if where == GRB.Callback.MIPSOL:
            note_solution(model.cbGetSolution(variables))
        elif where == GRB.Callback.MIP and stop_is_asked():
            model.terminate()

    model.optimize(watch)
    report.infeasible = model.Status == GRB.INFEASIBLE
    report.finished, report.timed_out = model.Status == GRB.OPTIMAL, model.Status == GRB.TIME_LIMIT
    if not report.infeasible and abs(model.ObjBound) < GRB.INFINITY:
        report.bound = model.ObjBound
    note_solution(model.getAttr("X", variables) if model.SolCount else [0.0] * len(names))
