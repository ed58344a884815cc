import pytest

from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.trials import Trial
from sfjssp_gui.solve.milp import engine
from sfjssp_gui.solve.milp.solvers.exchange import Report
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.study import run_trials
from tests.shops import model_of

pytestmark = pytest.mark.usefixtures("kernels")


@pytest.mark.parametrize(
    ("report", "termination"),
    [
        (Report(timed_out=True), "time limit, no schedule"),
        (Report(), "the solver quit with time left, no schedule"),
    ],
)
def test_only_a_run_whose_time_ran_out_is_labelled_time_limit(report, termination, monkeypatch):
    monkeypatch.setattr(engine, "run_solver", lambda *_, **__: report)
    model, outcomes = model_of(operations="Job | Step | Stations | Time \n A | 1 | M | 4"), {}
    trial, options = Trial("shop", "S4", 0), SolveOptions(engine="milp", time_limit=60)
    run_trials({"shop": model}, [trial], options, 1, Monitor(), outcomes.__setitem__)
    assert outcomes[trial].termination == termination
