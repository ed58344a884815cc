import csv
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.choosing import PUBLISHED_WEIGHTS
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.solve.fixed.instance import Instance, mode_of
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import make_goal, time_price
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.plans import plan_from, plan_like
from sfjssp_gui.solve.search.runs.floor import FloorRun
from sfjssp_gui.solve.search.runs.graph import GraphRun
from sfjssp_gui.solve.search.runs.prioritising import FavouringDispatcher, PrioritisingRun
from sfjssp_gui.solve.search.runs.rolling import RollingRun
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.solver import solve
from tests.oracle import Timing
from tests.random_rules import EVERY_RULE
from tests.shops import best, model_of, random_shop, resolved, sample, searched, spans

pytestmark = pytest.mark.usefixtures("kernels")
ROOT = Path(__file__).parents[2]
RULES = ROOT / "tests" / "fixtures" / "rules"
WEIGHTS = Objectives(1, 1, 0.5)


def first_plan(encoding, weights=WEIGHTS):
    return Entry(*Dispatcher(Simulator(encoding), weights).first_plan(Rule()))


def finds_of(encoding, seed, kind=None, work=16000):
    """What a hot run meets, which is far more varied than good plans are."""
    kind, goal = (
        kind or (FloorRun if encoding.has_floor_rules else GraphRun),
        make_goal(encoding, WEIGHTS, collect=True),
    )
    run = kind(encoding, goal, first_plan(encoding), 1e4, 10.0, work, 60, seed + 1, np.zeros(0, records.SCORE))
    return [entry for entry in run.run(lambda: False) if not entry.score["breach"]]


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"rules": ("time_goal", "priority", "needs", "outside", "setup_time")},
        {"floor": True},
        {"floor": True, "rules": EVERY_RULE},
        {"floor": True, "calendars": True, "scale": 12},
        {"floor": True, "calendars": True, "scale": 12, "rules": EVERY_RULE},
        {"floor": True, "calendars": True, "scale": 40, "rules": ("hand_over", "tends", "transfer", "tools")},
    ],
)
def test_the_search_scores_plans_as_the_checker_does(rules):
    checked = 0
    for seed in range(60):
        if (model := review(random_shop(seed, (3, 4, 2, 3), **rules)).model) is None:
            continue
        decoder = Decoder(encoding := Encoding(Instance(model), stretch=4))
        for entry in finds_of(encoding, seed):
            schedule, score = decoder.schedule_as_scored(entry.plan, entry.score), entry.score
            own = score["time"], score["intensity"], score["energy"], score["lateness"]
            lateness = schedule.lateness * model.has_binding_due_dates
            assert (*schedule.objectives, lateness) == pytest.approx(own, abs=1e-5), seed
            checked += 1
    assert checked > 100


@pytest.mark.parametrize(("kind", "work"), [(RollingRun, 200_000), (PrioritisingRun, 1_500_000)])
def test_a_long_plan_that_is_rebuilt_gains_and_passes_the_checker(kind, work):
    gains = 0
    for seed in range(12):
        shop = random_shop(seed, (4,) * 30, floor=True, calendars=True, scale=6, rules=EVERY_RULE)
        if (model := review(shop).model) is not None:
            encoding = Encoding(Instance(model), stretch=4)
            for entry in finds_of(encoding, seed, kind, work)[-1:]:
                schedule = Decoder(encoding).schedule_as_scored(entry.plan, entry.score)
                first = Decoder(encoding).schedule(first_plan(encoding).plan)
                gains += front_of([schedule, first]) == (schedule,) or schedule.objectives.weighted(
                    WEIGHTS
                ) < first.objectives.weighted(WEIGHTS)
    assert gains >= 5


@pytest.mark.parametrize(("startup_time", "goes_off"), [(0, True), (5, False)])
def test_a_station_goes_off_where_that_costs_neither_time_nor_load(startup_time, goes_off):
    model = model_of(
        jobs="Job | Release | Due \n A | 0 | 15 \n B | 100 | 200",
        operations="Job | Step | Stations | Time \n A | 1 | M | 10 \n B | 1 | M | 10",
        stations=f"Station | Power | Idle power | Start-up time | Start-up power \n M | 2 | 1 | {startup_time} | 1",
    )
    decoder = Decoder(encoding := Encoding(Instance(model)))
    idling = plan_from(encoding, [(index, each.modes[0], False) for index, each in enumerate(model.operations)])
    schedule = decoder.schedule_as_scored(idling, Simulator(encoding).score(idling), tidy=True)
    assert schedule.tasks[1].starts_up == goes_off
    assert schedule.objectives == ((110, 20, 40) if goes_off else (110, 25, 5 + 40 + 85))


def test_quick_timing_of_a_large_shop_is_never_better_than_the_best():
    encoding = Encoding(Instance(resolved(random_shop(5, (6,) * 8))))
    for entry in finds_of(encoding, 1):
        schedule = Decoder(encoding).schedule(entry.plan, latest=entry.score["makespan"])
        assert schedule.objectives[:2] == pytest.approx((entry.score["makespan"], entry.score["intensity"]))
        assert schedule.energy <= entry.score["energy"] + 1e-6


@pytest.mark.parametrize("floor", [False, True])
def test_start_times_are_those_of_the_linear_programme(floor):
    for seed in range(40):
        model = resolved(random_shop(seed, (4, 4, 3, 3), floor=floor))
        encoding = Encoding(Instance(model))
        plan = first_plan(encoding, Objectives(1, 0, 0)).plan
        plan["choices"] = 0
        plan["choices"][seed % 7 :: 7] = records.RESTART
        weights = Objectives((0.2, 3, 20)[seed % 3], 0, 1)
        schedule = Decoder(encoding).schedule(plan, time_price=time_price(weights))
        modes = [mode_of(model, schedule.by_key[operation.key]) for operation in model.operations]
        restarts = set(plan["operation"][plan["choices"] > 0].tolist())
        optimum = Timing(model, plan["operation"].tolist(), modes, restarts).best_sum(weights)
        assert schedule.objectives.weighted(weights) == pytest.approx(optimum), seed


def test_a_schedule_can_be_taken_up_again_exactly():
    for schedule in searched(model := sample("machine").model(), work=1).schedules[::4]:
        encoding = Encoding(Instance(model, earlier=schedule.tasks))
        again = Decoder(encoding).schedule(plan_like(encoding, schedule.tasks, keep_times=schedule.by_key))
        assert changes_between(schedule.tasks, again.tasks) == []


def test_starting_later_removes_idle_time():
    model = model_of(
        operations="Job | Step | Stations | Time \n A | 1 | M | 5 \n B | 1 | N | 50 \n B | 2 | M | 5",
        stations="Station | Idle power | Start-up time | Start-up power \n M | 1 | 1 | 100 \n N",
    )
    schedule = best(model)
    assert (spans(schedule, "A"), schedule.energy) == (["start-up 44 45", "processing 45 50"], 100)


def test_the_front_keeps_what_no_weighted_sum_reaches():
    model = model_of(
        operations="Job | Step | Stations | Time \n A | 1 | M | 1",
        speeds="Station | Speed | Time factor | Power | Pace \n M|1|10|0.1|0 \n M|2|8|1|0 \n M|3|1|10|0",
    )
    assert [(s.makespan, s.energy) for s in searched(model).schedules] == [(1, 10), (8, 8), (10, 1)]


def test_a_work_limit_and_a_seed_repeat_exactly():
    model = sample("machine").model()
    first, again, other = ([s.tasks for s in searched(model, seed=seed).schedules] for seed in (1, 1, 2))
    assert first == again != other


def test_a_default_solve_has_a_run_for_each_published_weight_set():
    result = searched(sample("guitar").model())
    assert tuple(run.weights for run in result.runs) == PUBLISHED_WEIGHTS
    assert all(run.status == "feasible" and 0 < run.bound < run.objective for run in result.runs)
    assert [s.makespan for s in result.schedules] == sorted(s.makespan for s in result.schedules)


def test_stop_keeps_the_best_so_far():
    class StopAtFirst(Monitor):
        def on_front(self, schedules):
            self.stop()

    threads, begun = threading.active_count(), time.monotonic()
    assert solve(sample("machine").model(), SolveOptions(time_limit=3000), StopAtFirst()).schedules
    assert time.monotonic() - begun < 300
    assert threading.active_count() == threads


def test_no_solve_compiles_anything_beyond_the_warm_up():
    code = """
import gc, numba
from sfjssp_gui.solve.search import warm_up
from tests.shops import sample, searched

def compiled():
    return sum(len(each.signatures) for each in gc.get_objects() if isinstance(each, numba.core.dispatcher.Dispatcher))

warm_up.ensure_loaded(lambda: False)
before = compiled()
for name in ("guitar", "machine", "plant"):
    searched(sample(name).model())
print(before > 0, compiled() - before)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).split() == ["True", "0"]


@pytest.mark.parametrize(
    "row", [*csv.DictReader((RULES / "best.csv").read_text().splitlines())], ids=lambda row: row["shop"]
)
def test_each_rules_shop_reaches_its_optimum(row):
    result = searched(open_shop(RULES / f"{row['shop']}.xlsx").model(), weights=[(1, 0, 0)], factors=(1, 1, 1))
    assert getattr(result.chosen_schedule, row["figure"]) == pytest.approx(float(row["best"]))
    assert result.runs[0].bound <= result.runs[0].objective


def test_of_two_plans_that_end_together_the_one_with_less_lead_time_is_kept():
    model = model_of(operations="Job | Step | Stations | Time \n A | 1 | M | 30 \n B | 1 | M | 20 \n C | 1 | M | 10")
    assert [task.job for task in best(model).tasks] == ["C", "B", "A"]


def test_a_bound_on_the_goals_proves_nothing_while_a_less_late_plan_may_exist():
    model = model_of(
        jobs="Job | Due \n A | 4 \n B | 4 \n C | 4",
        operations="Job | Step | Stations | Time \n A|1|M|2 \n A|2|N|2 \n B|1|N|1 \n B|2|M|3 \n C|1|M|1 \n C|2|N|3",
        stations="Station | Power \n M | 1 \n N | 1",
    )
    result = searched(model, weights=[(0, 0, 1)], factors=(1, 1, 1))
    assert result.bounds[LATENESS] < result.chosen_schedule.lateness
    assert (result.runs[0].status, result.runs[0].bound) == ("feasible", pytest.approx(12, rel=1e-3))


def test_a_work_limit_that_lateness_uses_up_still_gives_a_schedule():
    jobs = "Job | Due \n" + "\n".join(f"J{job} | 5" for job in range(400))
    steps = "Job | Step | Stations | Time | Wait \n" + "\n".join(f"J{job} | 1 | A, B | 10 | 1" for job in range(400))
    for work in (0.004, 0.01, 0.02):
        assert searched(model_of(jobs=jobs, operations=steps), work=work).chosen_schedule.makespan == 2001


def test_a_favoured_job_goes_before_one_that_is_due_sooner():
    operations = "Job | Step | Stations | Time \n A | 1 | M | 10 \n B | 1 | M | 10"
    encoding = Encoding(Instance(model_of(jobs="Job | Due \n A | 30 \n B | 90", operations=operations)))
    dispatcher = FavouringDispatcher(Simulator(encoding), WEIGHTS)
    assert dispatcher.first_plan(Rule())[0]["operation"].tolist() == [0, 1]
    dispatcher.favour[1] = 20
    assert dispatcher.first_plan(Rule())[0]["operation"].tolist() == [1, 0]
