"""On a computer's first run, a plain schedule stands in until the search is compiled."""

import pytest

from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.search import warm_up
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.plain_dispatching import dispatch_plainly
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.solver import solve
from sfjssp_gui.solve.stages.first_run import plain_schedule
from tests.random_rules import ENERGY_RULES, EVERY_RULE
from tests.shops import random_shop, sample


@pytest.mark.usefixtures("kernels")
def test_the_interpreted_timing_agrees_with_the_compiled_one():
    compared = 0
    for seed in range(150):
        rules = EVERY_RULE + ENERGY_RULES * (seed % 2)
        if model := review(random_shop(seed, (3, 2, 2), floor=True, calendars=seed % 3 > 0, rules=rules)).model:
            encoding = Encoding(Instance(model))
            plan, score = dispatch_plainly(Simulator(encoding))
            assert score.tolist() == pytest.approx(Simulator(encoding).place(plan).tolist()), seed
            compared += 1
    assert compared > 75


@pytest.mark.parametrize("name", ["guitar", "machine", "plant", "hardening"])
def test_each_sample_has_a_plain_schedule(name):
    model = sample(name).model()
    assert len(plain_schedule(Instance(model)).tasks) == len(model.operations)


def test_a_solve_that_is_stopped_while_compiling_keeps_the_plain_schedule(monkeypatch):
    class StopAtFirst(Monitor):
        def on_front(self, schedules):
            self.shown = schedules
            self.stop()

    monkeypatch.setattr(warm_up, "is_compiled", lambda: False)
    result = solve(sample("plant").model(), SolveOptions(), monitor := StopAtFirst())
    assert result.schedules == monitor.shown == (result.chosen_schedule,)
    assert all(0 <= run.bound <= run.objective and run.status == "feasible" for run in result.runs)
