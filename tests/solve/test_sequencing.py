from itertools import permutations
from random import Random

import numpy as np
import pytest

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import make_shop
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import make_goal
from sfjssp_gui.solve.search.kernels.records import SCORE
from sfjssp_gui.solve.search.runs.sequencing import SequencingRun, is_about_time, is_classic
from sfjssp_gui.solve.search.simulator import Simulator
from tests.shops import best, model_of, resolved

pytestmark = pytest.mark.usefixtures("kernels")
TIME = Objectives(1, 0, 0)
# The time goal, and the number of workers if they are alike.
KINDS = [("end", 0), ("end", 2), ("end", 3), ("lateness", 0), ("lateness", 3), ("lead time", 0)]


def job_shop(seed, goal, workers, jobs, steps):
    """Some times are zero, and a job may come back to a station."""
    random = Random(seed)
    names = [f"J{job}" for job in range(jobs)]
    dates = [(random.choice([0.0, 4.0]), random.uniform(5, 9 * steps), random.choice([1.0, 3.0])) for _ in names]
    times = [0.0, 0.1, 0.7, 2.0, 3.0, 5.0, 8.0, 9.0]
    tables = {
        schema.SHOP: [{"Setting": "Time goal", "Value": goal}],
        schema.JOBS: [
            {"Job": name, "Release": release, "Due": due if goal == "lateness" else None, "Priority": priority}
            for name, (release, due, priority) in zip(names, dates, strict=True)
        ],
        schema.OPERATIONS: [
            {"Job": name, "Step": step + 1.0, "Stations": (random.choice("ABC"),), "Time": random.choice(times)}
            for name in names
            for step in range(steps)
        ],
        schema.WORKERS: [{"Worker": f"W{worker}"} for worker in range(workers)],
    }
    return resolved(make_shop(tables))


def sequenced(model):
    encoding = Encoding(Instance(model))
    assert is_classic(encoding)
    start = Entry(*Dispatcher(Simulator(encoding), TIME).first_plan(Rule()))
    goal = make_goal(encoding, TIME, collect=False)
    return start, SequencingRun(encoding, goal, start, 1, 1, 50_000, 60, 1, np.zeros(0, SCORE)).run(lambda: False)[0]


def figure_of(model, turns, workers):
    """Jobs place their next step in these turns, each with the worker who became free last before it can start."""
    ends, stations, free = [job.release for job in model.jobs], {}, [0.0] * (workers or len(turns))
    routes = [iter(job.operations) for job in model.jobs]
    for job in turns:
        option = model.operations[next(routes[job])].options[0]
        start = max(ends[job], stations.get(option.station, 0.0), min(free))
        free[free.index(max(at for at in free if at <= start))] = start + option.time
        ends[job] = stations[option.station] = start + option.time
    pairs = list(zip(model.jobs, ends, strict=True))
    return {
        "end": max(ends),
        "lateness": sum(job.priority * max(0.0, end - job.due) for job, end in pairs if job.due),
        "lead time": sum(end - job.release for job, end in pairs) / len(pairs),
    }[model.time_goal.goal]


@pytest.mark.parametrize(("goal", "workers"), KINDS)
def test_a_run_finds_the_best_of_all_orders(goal, workers):
    every_order = set(permutations([0, 0, 1, 1, 2, 2, 3, 3]))
    for seed in range(6):
        model = job_shop(seed, goal, workers, jobs=4, steps=2)
        least = min(figure_of(model, turns, workers) for turns in every_order)
        assert sequenced(model)[1].score["time"] == pytest.approx(least), seed


@pytest.mark.parametrize(("goal", "workers"), KINDS)
def test_a_run_keeps_every_route_and_loses_nothing(goal, workers):
    for seed in range(10):
        model = job_shop(seed, goal, workers, jobs=7, steps=6)
        start, found = sequenced(model)
        order = found.plan["operation"].tolist()
        assert all([each for each in order if each in job.operations] == list(job.operations) for job in model.jobs)
        assert found.score["time"] <= start.score["time"] + 1e-6


def test_scarce_workers_are_never_idle_where_the_work_can_be_shared_evenly():
    rows = [f"J{job} | {step} | M{(job + step) % 5} | {1 + job * step % 7}" for job in range(8) for step in range(1, 6)]
    model = model_of(operations="\n".join(["Job | Step | Stations | Time", *rows]), workers="Worker \n A \n B \n C")
    work = sum(operation.options[0].time for operation in model.operations)
    assert best(model).makespan == np.ceil(work / 3)


ROUTES = "Job | Step | Stations | Time \n A | 1 | M | 2 \n A | 2 | N | 3 \n B | 1 | N | 1"


@pytest.mark.parametrize(
    "sheets",
    [
        {"operations": ROUTES + "\n B | 2 | M, N | 1"},
        {"operations": "Job | Step | Stations | Time | Needs \n A | 1 | M | 2 \n B | 1 | N | 1 | A"},
        {"stations": "Station | Set-up time \n M | 1 \n N"},
        {"stations": "Station | Start-up time \n M | 1 \n N"},
        {"stations": "Station | Idle power \n M | 1 \n N"},
        {"workers": "Worker \n V \n W", "skills": "Worker | Station \n V | M \n V | N \n W | N"},
        {"workers": "Worker \n V", "jobs": "Job | Due \n A | 1 \n B"},
    ],
)
def test_any_other_choice_or_rule_is_left_to_the_annealers(sheets):
    assert is_classic(Encoding(Instance(model_of(operations=ROUTES))))
    assert not is_classic(Encoding(Instance(model_of(**{"operations": ROUTES} | sheets))))


def test_intensity_matters_only_where_workers_can_be_chosen():
    own, alike = (Encoding(Instance(job_shop(0, "end", workers, jobs=4, steps=3))) for workers in (0, 2))
    assert is_about_time(own, Objectives(1, 1, 1))
    assert is_about_time(alike, Objectives(1, 0.01, 1))
    assert not is_about_time(alike, Objectives(1, 1, 1))
    assert not is_about_time(own, Objectives(0, 1, 1))
