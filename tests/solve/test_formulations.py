from importlib.util import find_spec

import highspy
import pytest

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import FORMULATIONS, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.generator import generate
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.milp import size
from sfjssp_gui.solve.milp.export import model_file
from sfjssp_gui.solve.milp.programme import Programme
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.tightening.probing import probe
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.solver import solve
from tests.oracle import exhaustive_optimum
from tests.shops import best, model_of, random_shop, resolved

pytestmark = pytest.mark.usefixtures("kernels")
SOLVERS = [
    "cbc",
    "highs",
    pytest.param("gurobi", marks=pytest.mark.skipif(not find_spec("gurobipy"), reason="no gurobipy")),
]
# M waits 100 between its two operations: 500 idle, against a second start-up of 6.
GOING_OFF_PAYS = model_of(
    operations="Job | Step | Stations | Time \n A | 1 | M | 1 \n A | 2 | N | 100 \n A | 3 | M | 1",
    stations="Station | Idle power | Start-up time | Start-up power \n M | 5 | 2 | 3 \n N",
)


def optimum_of_file(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.readModel(str(path))
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def optimum(question, folder):
    Programme(question).export(folder / "model.mps")
    return optimum_of_file(folder / "model.mps")


@pytest.mark.parametrize("seed", range(16))
def test_formulations_search_and_enumeration_agree(seed, tmp_path):
    model = resolved(random_shop(seed, [(2, 1), (1, 1, 1), (3,), (2, 2)][seed // 2 % 4], floor=seed % 2 == 1))
    weights = Objectives(*[(1, 1, 1), (0.1, 1, 2), (1, 0, 0.2)][seed % 3])
    lateness, expected = exhaustive_optimum(model, weights)
    found = best(model, weights)
    assert (found.lateness, found.objectives.weighted(weights)) == pytest.approx((lateness, expected), abs=1e-6)
    for name in (name for name in FORMULATIONS if not (model.has_walking and name[1] == "4")):
        for plain in (True, False):
            question = Question(
                model, name, weights, plain, most_lateness=lateness if model.has_binding_due_dates else None
            )
            assert optimum(question, tmp_path) == pytest.approx(expected, abs=1e-3), (name, plain)


@pytest.mark.parametrize("seed", range(24))
def test_probing_from_a_poor_schedule_never_cuts_off_the_optimum(seed, tmp_path):
    model = resolved(random_shop(seed, (3, 2), floor=seed % 3 == 0))
    weights = Objectives(*[(1, 1, 1), (0.1, 0.3, 2)][seed % 2])
    expected = optimum(Question(model, "S3", weights, plain=True), tmp_path)
    encoding = Encoding(Instance(model))
    poor = Decoder(encoding).schedule(Dispatcher(Simulator(encoding), weights).first_plan(Rule())[0])
    probed = probe(Question(model, "S3", weights, incumbent=poor), 1.0, lambda: False)
    assert probed.bound <= expected + 1e-3
    assert optimum(probed.question, tmp_path) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_every_solver_proves_every_formulation(solver, formulation):
    options = SolveOptions(engine="milp", solver=solver, formulation=formulation, weights=[EQUAL], factors=EQUAL)
    result = solve(GOING_OFF_PAYS, options)
    assert (result.runs[0].status, result.chosen_schedule.objectives) == ("optimal", (104, 100, 12))
    assert result.chosen_schedule.tasks[-1].starts_up


def test_switching_on_unattended_stations_forms_no_cycle_that_escapes_the_worker():
    model = model_of(
        jobs="Job | Release \n A | 0 \n B | 5 \n C | 5",
        operations="Job | Step | Stations | Time \n A | 1 | M | 15 \n B | 1 | P | 10 \n C | 1 | Q | 10",
        stations="Station | Unattended \n M | no \n P | yes \n Q | yes",
        workers="Worker \n V",
    )
    (run,) = solve(model, SolveOptions(engine="milp", weights=[(1, 0, 0)], factors=EQUAL)).runs
    assert (run.objective, run.status) == (20, "optimal")


def test_each_formulation_has_its_own_variables_and_constraints():
    model = resolved(generate("paint", 1))
    built = {name: Programme(Question(model, name, EQUAL, plain=True)).problem for name in FORMULATIONS}
    counts = {name: len(problem.variables()) for name, problem in built.items()}
    for family in "FS":
        assert counts[f"{family}1"] > counts[f"{family}2"] > counts[f"{family}3"] > counts[f"{family}4"]
    for level in "1234":
        flow, linking = (
            {row.name.rpartition("_")[0] for row in built[family + level].constraints()} for family in "FS"
        )
        assert flow - linking == {"station_flow", "worker_flow", "dummy_ends_come_last"}
        assert linking - flow == {"station_link_count", "worker_link_count"}
    for name, count in counts.items():
        assert size.estimate(model, name, plain=True).variables == pytest.approx(count, rel=0.3)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_an_exported_model_solves_and_holds_none_of_the_planners_text(suffix, tmp_path):
    model = model_of(operations="Job | Step | Stations | Time \n Crème: a <= b | 1 | End\\x | 4")
    (path := tmp_path / f"model{suffix}").write_bytes(model_file(model, SolveOptions(), suffix))
    assert optimum_of_file(path) == 8
    assert b"Cr" not in path.read_bytes()
