import subprocess
import time
from pathlib import Path

import pytest

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.solve.milp.programme import Programme
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.solvers import cbc, runner
from sfjssp_gui.solve.milp.solvers.exchange import MODEL_FILE, Orders, Report
from tests.shops import best, model_of, sample

START = subprocess.Popen


@pytest.fixture
def as_on_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cbc, "LOG_IS_BUFFERED", True)

    def run(programme, start):
        programme.export(tmp_path / MODEL_FILE)
        Orders(time.time() + 60, 1, 0, start, {}, runner._cbc_program()).write(tmp_path)
        cbc.run_in_child()
        return Report.read(tmp_path)

    return run


def test_a_stopped_run_has_a_bound_although_its_log_is_lost(as_on_windows, monkeypatch, kernels):
    def unheard(command, **options):
        process = START(command, **options | {"stdout": subprocess.DEVNULL})
        process.send_signal = lambda _, send=process.send_signal: send(cbc.signal.SIGTERM)
        return process

    model, relaxation = sample("guitar").model(), Path(cbc._RELAXATION_FILE)
    objective = best(model, EQUAL).objectives.weighted(EQUAL)
    monkeypatch.setattr(subprocess, "Popen", unheard)
    monkeypatch.setattr(cbc, "stop_is_asked", lambda: relaxation.exists() and relaxation.stat().st_size)
    report = as_on_windows(Programme(Question(model, "S4", EQUAL)), {})
    assert (0 < report.bound < objective, report.finished) == (True, False)


def test_the_relaxation_does_not_get_in_the_way_of_a_proof(as_on_windows, kernels):
    model = model_of(operations="Job | Step | Stations | Time \n A | 1 | M | 4 \n B | 1 | M, N | 6")
    programme = Programme(Question(model, "S4", EQUAL, incumbent=(found := best(model, EQUAL))))
    report = as_on_windows(programme, programme.start_values(found))
    assert (report.finished, report.bound) == (True, pytest.approx(found.objectives.weighted(EQUAL), rel=1e-5))
