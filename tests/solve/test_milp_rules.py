"""The MILP on rules beyond the thesis: those it models, against brute force, and those it refuses."""

import csv
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.result import FORMULATIONS
from sfjssp_gui.schedule.schedule import Objectives, Segment, State, Task
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.refusals import why_not
from sfjssp_gui.solve.milp.tightening.probing import probe
from tests.oracle import every_plan, exhaustive_optimum, tiny_model
from tests.shops import model_of
from tests.solve.test_formulations import optimum

RULES = Path(__file__).parents[1] / "fixtures" / "rules"
REFUSED = {
    **dict.fromkeys(["hand_over", "first_last_day", "cycle_days", "extra_time"], "shifts or absences"),
    "tends": "one worker tending several stations",
    "tools": "tools",
    "transfer": "transfer lots",
    "outside": "shifts or absences, nor outside stations",
    "progress_running": "work that is under way at a station",
    "progress_time_left": "work that is under way at a station",
}
STEPS = [(2, 1), (1, 1, 1), (1, 2)]
WEIGHTS = [Objectives(1, 1, 1), Objectives(0.1, 1, 2), Objectives(1, 0, 0.2), Objectives(1, 0, 0)]


def formulations_for(model):
    return [name for name in FORMULATIONS if not (model.has_walking and name[1] == "4")]


def schedule_of(model, order, modes, restarts):
    """A poor schedule: one operation at a time, each on a station that was off."""
    now, last_run, tasks = 0.0, {}, []
    for j in order:
        operation, mode, station = model.operations[j], modes[j], model.stations[modes[j].station]
        now = max(now, model.jobs[operation.job].release, operation.parts_ready)
        setup = model.setup(last_run.get(mode.station), j, mode.station, mode.worker)
        segments = [Segment(State.STARTUP, now, now := now + station.startup_time)]
        segments += [Segment(State.SETUP, now, now := now + setup.time)] if setup.time else []
        segments += [Segment(State.PROCESSING, now, now := now + mode.time)]
        tasks.append(Task(*operation.key, station.name, model.worker_name(mode.worker), mode.speed, tuple(segments)))
        now += operation.wait + max((max(trip) for trip in model.trips.values()), default=0)
        last_run[mode.station] = j
    return check(model, tasks)


@pytest.mark.parametrize("seed", range(18))
def test_every_formulation_finds_the_optimum_of_every_time_goal(seed, tmp_path):
    model, weights = tiny_model(seed, STEPS[seed % 3]), WEIGHTS[seed % 4]
    lateness, expected = exhaustive_optimum(model, weights)
    most = lateness if model.has_binding_due_dates else None
    for name, plain in product(formulations_for(model), (True, False)):
        question = Question(model, name, weights, plain, most_lateness=most)
        assert optimum(question, tmp_path) == pytest.approx(expected, abs=1e-3), (name, plain)
    if most is not None:
        assert optimum(Question(model, "S3", None), tmp_path) == pytest.approx(lateness, abs=1e-3)


@pytest.mark.parametrize("seed", range(20, 38))
def test_probing_and_the_horizon_keep_the_optimum_of_every_time_goal(seed, tmp_path):
    model, weights = replace(tiny_model(seed, STEPS[seed % 3]), due_dates_first=False), WEIGHTS[seed % 4]
    _, expected = exhaustive_optimum(model, weights)
    probed = probe(Question(model, "S3", weights, incumbent=schedule_of(model, *next(every_plan(model)))), 1.0, bool)
    assert probed.bound <= expected + 1e-3
    assert optimum(probed.question, tmp_path) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "row", list(csv.DictReader((RULES / "best.csv").read_text("utf-8").splitlines())), ids=lambda row: row["shop"]
)
def test_a_rule_is_either_named_in_a_refusal_or_solved_by_every_formulation(row, tmp_path):
    model = open_shop(RULES / f"{row['shop']}.xlsx").model()
    refusal = why_not(model, "S4", plain=False)
    if row["shop"] in REFUSED:
        assert refusal == f"the MILP does not model {REFUSED[row['shop']]}"
        return
    assert refusal is None
    weights = Objectives(1, 0, 0) if row["figure"] == model.time_goal.key else None
    for name in formulations_for(model):
        assert optimum(Question(model, name, weights), tmp_path) == pytest.approx(float(row["best"]), abs=1e-3), name


@pytest.mark.parametrize("plain", [True, False])
@pytest.mark.parametrize("name", ["F1", "F2", "F3", "S1", "S2", "S3"])
def test_an_unattended_station_with_nothing_to_do_is_no_short_cut(name, plain, tmp_path):
    """The only way round the long walk is to start U up again, which takes 5."""
    model = model_of(
        operations="Job | Step | Stations | Time \n J | 1 | U | 1 \n J | 2 | A | 1 \n J | 3 | U | 1 \n J | 4 | B | 1",
        stations="Station | Unattended | Start-up time \n U | yes | 5 \n A \n B",
        workers="Worker \n V",
        travel="From | To | Worker time \n A | B | 100",
    )
    assert optimum(Question(model, name, Objectives(1, 0, 0), plain), tmp_path) == pytest.approx(14)
