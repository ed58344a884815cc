import logging
import os
import subprocess
import sys
import time
from importlib.util import find_spec

import psutil
import pytest

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import Run, SolveOptions
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop.generator import Size, generate
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.milp import size
from sfjssp_gui.solve.milp.programme import Programme
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.solvers import cbc, runner
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.solver import solve
from tests.shops import best, model_of, resolved, sample
from tests.solve.test_formulations import SOLVERS

pytestmark = pytest.mark.usefixtures("kernels")
TWO_JOBS = "Job | Step | Stations | Time \n A | 1 | M | 4 \n B | 1 | M, N | 6"


def once(**options):
    return SolveOptions(weights=[EQUAL], factors=EQUAL, **options)


def solver_processes(parent):
    return [child for child in parent.children(recursive=True) if child.status() != psutil.STATUS_ZOMBIE]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("plain", [False, True])
def test_the_default_engine_hands_its_schedule_to_the_solver(solver, plain, caplog):
    caplog.set_level(logging.DEBUG, "sfjssp_gui.solve.milp")
    result = solve(resolved(generate("guitar", 2, Size(2, 2, 2, 2))), once(solver=solver, plain=plain))
    accepted = {"cbc": "MIPStart provided solution", "highs": "user-supplied values", "gurobi": "MIP start"}
    assert accepted[solver] in caplog.text
    assert result.runs[0].status == "optimal"


@pytest.mark.parametrize("solver", SOLVERS[:2])
def test_stop_ends_the_solver(solver):
    class StopOnceRunning(Monitor):
        def on_progress(self, activity, fraction):
            if len(solver_processes(psutil.Process())) >= (2 if solver == "cbc" else 1):
                self.stop()

    options = once(engine="milp", solver=solver, formulation="F2", plain=True, time_limit=3000)
    result = solve(resolved(generate("guitar", 2)), options, StopOnceRunning())
    assert result.runs[0].status != "optimal"
    assert not solver_processes(psutil.Process())


def test_cbc_does_not_outlive_a_killed_program():
    code = (
        "from tests.solve.test_solvers import *\n"
        "solve(resolved(generate('guitar', 2)), once(engine='milp', plain=True, time_limit=3000))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    ) as program:
        parent = psutil.Process(program.pid)
        wait_until(lambda: any("cbc" in child.name() for child in solver_processes(parent)))
        children = solver_processes(parent)
        program.kill()
    wait_until(lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children))
    assert len(children) >= 2


@pytest.mark.parametrize("seconds", [0.45, 0.55, 0.7])
def test_cbc_with_a_start_and_little_time_does_not_fail(seconds):
    model = sample("guitar").model()
    formulation = Programme(Question(model, "S4", EQUAL, incumbent=best(model, EQUAL)))
    report = runner.run_solver(
        formulation, "cbc", deadline=time.time() + seconds, threads=1, seed=0, stopped=lambda: False
    )
    assert not report.infeasible


def test_cbcs_claims_count_only_if_it_was_not_cut_short():
    log = "Continuous objective value is 81050.9 - 0.1 seconds\n"
    log += "Result - Optimal solution found\n\nObjective value: 83186.0\n"
    assert cbc.read_log(log, cut_short=False).bound == pytest.approx(83186)
    assert 81050 < cbc.read_log(log, cut_short=True).bound < 81050.85
    assert not cbc.read_log("Result - Problem proven infeasible\n", cut_short=True).infeasible


@pytest.mark.parametrize(
    ("bound", "kept", "status"),
    [(None, None, "feasible"), (11, 11, "feasible"), (12, 12, "optimal"), (13, None, "feasible")],
)
def test_status_follows_from_the_bound_and_the_checker(bound, kept, status):
    run = Run.judged(EQUAL, EQUAL, [best(model_of(operations=TWO_JOBS))], bound, 0)
    assert (run.objective, run.bound, run.status) == (12, kept, status)


def test_the_milp_settles_lateness_first_and_keeps_pins():
    model = model_of(operations=TWO_JOBS, jobs="Job | Due \n A | 5 \n B | 5")
    result = solve(model, once(engine="milp"), request=Request(pins=[Pin("B", 1, "M", "M operator", 1)]))
    assert (result.runs[0].status, result.chosen_schedule.lateness, result.chosen_schedule.tasks[0].job) == (
        "optimal",
        5,
        "A",
    )


def test_level_4_gives_way_where_workers_walk():
    model = model_of(operations=TWO_JOBS, workers="Worker \n V", travel="From | To | Worker time \n M | N | 3")
    assert solve(model, once(engine="milp")).notices == ("S4 cannot carry walking times, so S3 is used.",)


def test_with_shifts_the_search_runs_alone():
    model = sample("machine").model()
    with pytest.raises(SolveError, match="does not model shifts"):
        solve(model, once(engine="milp"))
    result = solve(model, once(time_limit=0.3))
    assert result.runs[0].status == "feasible"
    assert 0 < result.runs[0].bound < result.runs[0].objective


def test_a_model_too_large_for_memory_is_refused_unbuilt():
    model = resolved(generate("paint", 1, Size(jobs=1000, steps=3)))
    assert not size.can_help(model, "S4", plain=False)
    with pytest.raises(SolveError, match="GB of memory"):
        solve(model, once(engine="milp", formulation="F1", plain=True))


def test_a_missing_solver_gets_a_plain_message(monkeypatch):
    monkeypatch.setattr(runner, "find_spec", lambda name: None)
    with pytest.raises(SolveError, match="Gurobi is not installed"):
        solve(model_of(operations=TWO_JOBS), once(solver="gurobi"))


@pytest.mark.skipif(not find_spec("gurobipy"), reason="no gurobipy")
def test_gurobi_without_a_licence_gets_a_plain_message(monkeypatch, tmp_path):
    (licence := tmp_path / "gurobi.lic").write_text("not a licence\n")
    monkeypatch.setenv("GRB_LICENSE_FILE", str(licence))
    with pytest.raises(SolveError, match="Gurobi could not solve the model: it has no valid licence"):
        solve(model_of(operations=TWO_JOBS), once(engine="milp", solver="gurobi"))
