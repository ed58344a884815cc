from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Move, Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import CARBON, COST, ENERGY
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.fixed.moves import apply_move
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.solver import solve
from tests.shops import best, model_of, resolved, searched, shop_of, spans

pytestmark = pytest.mark.usefixtures("kernels")
CHEAPEST = (0, 0, 1)
# Time 0 is a Monday at noon, so the first night lasts from 10 to 18.
SHEETS = {
    "shop": "Setting | Value \n Start | 2027-03-01 12:00 \n Time unit | h \n Energy goal | cost",
    "operations": "Job | Step | Stations | Time \n A | 1 | M | 6 \n B | 1 | M | 4",
    "stations": "Station | Power \n M | 10",
    "tariff": "From | To | Price | Carbon \n | | 0.3 | 400 \n 22:00 | 06:00 | 0.1 \n 14:00 | 17:00 | | 100",
}
ONE = "Job | Step | Stations | Time \n A | 1 | M | 2"


def priced(**sheets):
    return model_of(**SHEETS | sheets)


def cheapest(request=None, **sheets):
    return best(priced(**sheets), CHEAPEST, request, work=0.15)


def test_work_waits_for_the_night_but_no_longer():
    schedule = cheapest()
    assert schedule.figures[COST] == pytest.approx(10)
    assert sorted(task.start for task in schedule.tasks) == [10, 34]


def test_due_dates_come_before_cheap_hours():
    schedule = cheapest(jobs="Job | Due \n A | 24 \n B | 24")
    assert (schedule.lateness, schedule.figures[COST], schedule.makespan) == pytest.approx((0, 14, 18))


def test_carbon_has_hours_of_its_own():
    schedule = best(replace(priced(operations=ONE), energy_goal=CARBON), CHEAPEST)
    assert (schedule.tasks[0].start, schedule.figures[CARBON]) == pytest.approx((2, 2))


def test_the_front_runs_from_the_fastest_to_the_cheapest():
    points = sorted((s.makespan, s.figures[COST]) for s in searched(priced()).schedules)
    assert (*points[0], points[-1][1]) == pytest.approx((10, 30, 10))


@pytest.mark.parametrize(("night_price", "speed"), [(0.1, 2), (0.28, 1)])
def test_the_price_chooses_the_speed(night_price, speed):
    """The fast speed takes a fifth more energy, but fits into the night."""
    schedule = cheapest(
        jobs="Job | Due \n A | 24",
        operations="Job | Step | Stations | Time \n A | 1 | M | 16",
        speeds="Station | Speed | Time factor | Power \n M | 1 | 1 | 10 \n M | 2 | 0.5 | 24",
        tariff=f"From | To | Price \n | | 0.3 \n 22:00 | 06:00 | {night_price}",
    )
    assert schedule.tasks[0].speed == speed


@pytest.mark.parametrize(("gap_price", "goes_off"), [(0.1, False), (1.0, True)])
def test_idling_or_going_off_is_decided_in_money(gap_price, goes_off):
    """Idling takes 4 kWh. A start-up takes 6, but at the flat rate of 0.3."""
    schedule = cheapest(
        jobs="Job | Release | Due \n A | 0 | 2 \n B | 6 | 7",
        operations="Job | Step | Stations | Time \n A | 1 | M | 1 \n B | 1 | M | 1",
        stations="Station | Power | Idle power | Start-up time | Start-up power \n M | 10 | 1 | 1 | 6",
        tariff=f"From | To | Price \n | | 0.3 \n 14:00 | 17:00 | {gap_price}",
    )
    assert schedule.by_key["B", 1].starts_up == goes_off


@pytest.mark.parametrize(("day", "cost"), [(7, 0.2), (9, 6)])
def test_a_job_without_a_due_date_waits_for_a_week_at_most(day, cost):
    tariff = f"From | To | Price \n | | 0.3 \n 2027-03-0{day} 10:00 | 2027-03-0{day} 14:00 | 0.01"
    schedule = cheapest(operations=ONE, tariff=tariff)
    assert schedule.figures[COST] == pytest.approx(cost)
    assert schedule.makespan == (144 if day == 7 else 2)


def test_a_job_may_wait_longer_until_its_due_date():
    tariff = "From | To | Price \n | | 0.3 \n 2027-03-20 10:00 | 2027-03-20 14:00 | 0.01"
    schedule = cheapest(jobs="Job | Due \n A | 2027-03-25 12:00", operations=ONE, tariff=tariff)
    assert schedule.figures[COST] == pytest.approx(0.2)


@pytest.mark.parametrize("startup_time", [0, 0.5])
def test_no_station_is_started_or_left_on_just_to_earn(startup_time):
    schedule = cheapest(
        stations=f"Station | Power | Idle power | Start-up time | Start-up power \n M | 10 | 5 | {startup_time} | 30",
        tariff="From | To | Price \n | | 0.3 \n 2027-03-02 00:00 | 2027-03-03 00:00 | -0.2",
    )
    assert schedule.figures[ENERGY] == pytest.approx(100 + 30 * startup_time)
    assert schedule.figures[COST] == pytest.approx(-0.2 * schedule.figures[ENERGY])
    assert schedule.makespan == pytest.approx(22 + startup_time)


def test_a_flat_price_is_searched_like_use():
    model = priced(tariff="Price \n 0.25")
    assert not Encoding(Instance(model)).has_floor_rules
    assert best(model, CHEAPEST).objectives == pytest.approx((10, 10, 25))


def test_the_cheapest_of_a_week_of_quarter_hours_are_found():
    start, quarter = datetime(2027, 3, 1, 12), timedelta(minutes=15)
    rows = [
        Row({"From": start + i * quarter, "To": start + (i + 1) * quarter, "Price": 0.2 + i * 37 % 101 / 1000})
        for i in range(800)
    ]
    rows[300:308] = [row.with_cell("Price", 0.1 + i / 1000) for i, row in enumerate(rows[300:308])]
    model = resolved(shop_of(**SHEETS | {"operations": ONE}).with_rows(schema.TARIFF, rows))
    assert best(model, CHEAPEST).tasks[0].start == 75


def test_a_long_plan_moves_to_the_nights():
    steps = (f"J{job} | {step} | {'MN'[(job + step) % 2]} | 0.3" for job in range(80) for step in (1, 2))
    sheets = {"operations": "\n".join(["Job | Step | Stations | Time", *steps])}
    schedule = cheapest(**sheets, stations="Station | Power \n M | 10 \n N | 10")
    assert schedule.figures[COST] == pytest.approx(48, rel=0.02)
    assert schedule.makespan < 5 * 24


@pytest.mark.parametrize(
    ("setting", "words"),
    [("Energy goal | cost", "cost or carbon"), ("Energy goal | carbon", "cost or carbon"), ("Peak limit | 20", "peak")],
)
def test_the_milp_names_what_it_does_not_model(setting, words):
    model = priced(shop=SHEETS["shop"].replace("Energy goal | cost", setting))
    with pytest.raises(SolveError, match=f"does not model .*{words}"):
        solve(model, SolveOptions(engine="milp"))


def test_a_drag_leaves_other_work_in_its_cheap_hours():
    first, second = (schedule := cheapest()).tasks
    assert apply_move(schedule, Move(first.key, start=1.0)).by_key[second.key].start == second.start


def test_a_pinned_start_holds_whatever_it_costs():
    schedule = cheapest(Request(pins=[Pin("A", 1, "M", "M operator", 1, 1.0)]))
    assert [spans(schedule, job)[-1] for job in "AB"] == ["processing 1 7", "processing 10 14"]


def test_a_re_plan_of_an_unchanged_shop_keeps_its_waits():
    before = cheapest()
    after = searched(before.model, Request(earlier=before.tasks, replan_from=3)).chosen_schedule
    assert not changes_between(before.tasks, after.tasks)


def test_a_re_plan_follows_new_prices():
    before, tariff = cheapest(operations=ONE), "From | To | Price \n | | 0.3 \n 17:00 | 19:00 | 0.1"
    after = cheapest(Request(earlier=before.tasks, replan_from=3), operations=ONE, tariff=tariff)
    assert after.tasks[0].start == 5
    assert check(after.model, before.tasks).figures[COST] > after.figures[COST]
