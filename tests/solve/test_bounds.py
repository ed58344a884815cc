import csv
from dataclasses import replace
from pathlib import Path

import pytest

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import END, ENERGY, INTENSITY, LATENESS, LEAD_TIME, TIME_GOALS
from sfjssp_gui.solve.bounds import Bounds, modes, relaxation, setups
from tests.brute_force import BruteForce
from tests.oracle import exhaustive_optimum, tiny_model
from tests.shops import EVERY_RULE, MONDAY, model_of, random_shop, resolved

RULES = Path(__file__).parents[1] / "fixtures" / "rules"
STEPS = [(2, 1), (1, 1, 1), (1, 2)]
WEIGHTS = [EQUAL, Objectives(0.1, 1, 2), Objectives(5, 0, 0.2), Objectives(1, 3, 0)]
DAYS = "Who | Days | From | To \n | Mon-Fri | 06:00 | 14:00"


def alike(count, cells, headings="Stations | Time"):
    return f"Job | Step | {headings} \n" + "\n".join(f"J{number} | 1 | {cells}" for number in range(count))


def bound_on(figure, **sheets):
    return Bounds(model_of(**sheets)).figures[figure]


def scale_down(monkeypatch):
    """As for a huge shop."""
    monkeypatch.setattr(modes, "MOST_ROWS", 0)
    monkeypatch.setattr(setups, "MOST_LOOKUPS", 0)
    monkeypatch.setattr(relaxation, "SAMPLE_ROWS", 1)


@pytest.mark.parametrize("seed", range(15))
def test_no_bound_is_above_the_optimum(seed, monkeypatch):
    model, weights = replace(tiny_model(seed, STEPS[seed % 3]), due_dates_first=False), WEIGHTS[seed % 4]
    least = {goal: exhaustive_optimum(replace(model, time_goal=goal), (1, 0, 0))[1] for goal in TIME_GOALS.values()}
    least |= {INTENSITY: exhaustive_optimum(model, (0, 1, 0))[1], ENERGY: exhaustive_optimum(model, (0, 0, 1))[1]}
    _, least_sum = exhaustive_optimum(model, weights)
    in_full = Bounds(model)
    scale_down(monkeypatch)
    for bounds in (in_full, Bounds(model)):
        assert all(0 <= bounds.figures[figure] <= least[figure] + 1e-6 for figure in model.figures)
        assert bounds.weighted(weights) <= least_sum + 1e-6


@pytest.mark.parametrize("seed", range(24))
def test_no_bound_is_above_a_schedule_with_every_rule_mixed_in(seed, monkeypatch):
    calendars = {"calendars": True, "scale": 20} if seed % 4 else {}
    model = resolved(random_shop(seed, STEPS[seed % 3], floor=seed % 5 < 3, rules=EVERY_RULE, **calendars))
    # The brute force never switches off, so idle power would only hide a false bound.
    model = replace(model, stations=tuple(replace(station, idle_power=0.0) for station in model.stations))
    schedules, weights, in_full = BruteForce(model).schedules(), WEIGHTS[seed // 6], Bounds(model)
    if not schedules and not model.pause_over_breaks:
        pytest.skip("a step is longer than any shift")
    scale_down(monkeypatch)
    for bounds in (in_full, Bounds(model)):
        for figure in model.figures:
            assert bounds.figures[figure] <= min(each.figures[figure] for each in schedules) + 1e-4, figure.key
        assert bounds.weighted(weights) <= min(each.objectives.weighted(weights) for each in schedules) + 1e-4


def test_no_bound_is_above_the_best_of_a_rule_shop():
    with (RULES / "best.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["kind"] != "energy"]
    assert rows
    for row in rows:
        bounds = Bounds(open_shop(RULES / f"{row['shop']}.xlsx").model())
        by_key = {figure.key: bound for figure, bound in bounds.figures.items()}
        assert by_key[row["figure"]] <= float(row["best"]) + 1e-6, row["shop"]


@pytest.mark.parametrize(
    ("shop", "end"),
    [
        *{"batch": 110, "wait": 95, "transfer": 64, "needs": 85, "tools": 70, "outside": 116}.items(),
        *{"first_last_day": 106, "cycle_days": 156, "extra_time": 82, "operation_set_up": 85}.items(),
        *{"progress_done": 26, "progress_time_left": 45}.items(),
    ],
)
def test_where_one_chain_or_one_resource_decides_the_bound_is_the_optimum(shop, end):
    assert Bounds(open_shop(RULES / f"{shop}.xlsx").model()).figures[END] == pytest.approx(end)


def test_a_groups_work_is_laid_against_its_shifts():
    """Two mills do 32 hours by the end of Tuesday, not on Wednesday morning; one more takes until 06:30 then."""
    sheets = {"shop": MONDAY, "shifts": DAYS}
    assert bound_on(END, operations=alike(32, "M, N | 60"), **sheets) == pytest.approx(32 * 60)
    assert bound_on(END, operations=alike(33, "M, N | 60"), **sheets) == pytest.approx(48.5 * 60)


@pytest.mark.parametrize(("tends", "end"), [(1, 120), (2, 60), (3, 40)])
def test_the_people_limit_the_end_by_what_they_can_tend(tends, end):
    stations = "Station | Tends \n" + "\n".join(f"{name} | {tends}" for name in "MNO")
    figures = Bounds(model_of(operations=alike(12, "M, N, O | 10"), stations=stations, workers="Worker \n V")).figures
    assert (figures[END], figures[INTENSITY]) == pytest.approx((end, end))


@pytest.mark.parametrize(("hand_over", "hours", "load"), [("no", 28, 12), ("yes", 12, 6)])
def test_only_hand_over_lets_two_shifts_share_one_step(hand_over, hours, load):
    model = model_of(
        shop=f"{MONDAY} \n Hand over | {hand_over}",
        operations=alike(1, "M | 720"),
        workers="Worker \n V \n W",
        shifts="Who | Days | From | To \n V | Mon-Fri | 06:00 | 14:00 \n W | Mon-Fri | 14:00 | 22:00",
    )
    figures = Bounds(model).figures
    assert (figures[END], figures[INTENSITY]) == pytest.approx((hours * 60, load * 60))


def test_a_queue_at_one_station_bounds_lead_time_and_lateness():
    jobs = "Job | Due | Priority \n J0 | 10 | 2 \n J1 | 10 | 2 \n J2 | 10 | 2"
    figures = Bounds(model_of(operations=alike(3, "M | 10"), jobs=jobs)).figures
    assert (figures[LEAD_TIME], figures[LATENESS]) == pytest.approx((20, 2 * (10 + 20)))


def test_energy_counts_the_start_up_and_the_least_set_ups():
    energy = bound_on(
        ENERGY,
        operations=alike(3, "M | 10 | red", "Stations | Time | Family"),
        stations="""Station | Power | Start-up time | Start-up power | Set-up time | Set-up power
                    M       | 2     | 5             | 4              | 9           | 1""",
        setups="From | Time \n (same) | 3",
    )
    assert energy == pytest.approx(3 * 10 * 2 + 5 * 4 + 3 * 3)


@pytest.mark.parametrize("goal", TIME_GOALS)
def test_goals_that_pull_apart_are_bounded_together(goal):
    """Slow takes 20 and uses 20; fast takes 10 and uses 40. Apart, the two goals would prove only 30."""
    model = model_of(
        shop=f"Setting | Value \n Time goal | {goal}",
        jobs="Job | Due \n J0 | 0",
        operations=alike(1, "M | 20"),
        speeds="Station | Speed | Time factor | Power \n M | 1 | 1 | 1 \n M | 2 | 0.5 | 4",
    )
    assert 39.5 < Bounds(model).weighted(Objectives(1, 0, 1)) <= 40


def test_a_weighted_sum_knows_that_slow_work_runs_into_the_next_day():
    """Fast, four jobs fill Monday and use 1,920. Each slow one saves 240, but the first costs a night of 960."""
    model = model_of(
        shop=MONDAY,
        shifts=DAYS,
        operations=alike(4, "M | 240"),
        speeds="Station | Speed | Time factor | Power \n M | 1 | 1 | 1 \n M | 2 | 0.5 | 4",
    )
    assert 0.99 * (480 + 1920) < Bounds(model).weighted(Objectives(1, 0, 1)) <= 480 + 1920 + 1e-6


def test_a_shop_with_nobody_in_it_has_bounds():
    model = model_of(operations=alike(2, "Plater | 30"), stations="Station | Type \n Plater | outside")
    assert Bounds(model).weighted(EQUAL) == pytest.approx(30)
