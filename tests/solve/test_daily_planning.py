import json
from datetime import timedelta
from random import Random

import openpyxl
import pytest

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.updating.breakdowns import apply_remedy, caught_operations
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import with_added
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.reports import NOT_BEGUN, Report
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.solve.request import Request
from tests.files.books import HEADINGS, written
from tests.schedule.test_updating import done, update_to
from tests.shops import EVERY_RULE, random_shop, resolved, sample, searched, spans, task
from tests.test_cli import run

pytestmark = pytest.mark.usefixtures("kernels")


def solved_again(updated, work=0.05):
    request = Request.following(updated.shop, updated.plan)
    return searched(resolved(updated.shop), request, work=work, threads=1).chosen_schedule


def random_plan(seed):
    random = Random(seed)
    rules, has_shifts = [rule for rule in EVERY_RULE if random.random() < 0.5], seed % 3 > 0
    shop = random_shop(seed, (3, 2, 3), floor=seed % 2, calendars=has_shifts, scale=1 + 9 * has_shifts, rules=rules)
    model = review(shop).model or resolved(shop := random_shop(seed, (3, 2, 3), rules=rules))
    plan = Plan(searched(model, work=0.02, threads=1, weights=[(1, 0.01, 0.01)], factors=EQUAL), units=model.units)
    return random, shop, model, plan


@pytest.mark.parametrize("seed", [*range(12), 45, 69])
def test_rolling_to_any_moment_leaves_the_unfinished_steps_and_loses_no_time(seed):
    random, shop, model, plan = random_plan(seed)
    before = plan.result.chosen_schedule
    _, start, end = random.choice(random.choice(before.tasks[:-1]).segments)
    for now in (start, random.uniform(start, end), random.uniform(0, max(each.end for each in before.tasks))):
        update = Update(shop, model, plan, now)
        updated = done(update)
        unfinished = {task.key for task in before.tasks if task.end > update.now + TOLERANCE or not update.now}
        assert set(resolved(updated.shop).operation_index) == unfinished
        # The one exception, of which the planner is told: a start-up that the plan did not have.
        if not update.foresight.restarts:
            rest, after = updated.plan.result.chosen_schedule, solved_again(updated, work=0.01)
            assert rest.makespan <= before.makespan - update.now + TOLERANCE
            was, is_now = ((round(s.lateness * model.due_dates_first, 4), s.objectives.time) for s in (rest, after))
            assert is_now <= (was[0], was[1] + 1e-4)


@pytest.mark.parametrize("seed", range(12, 20))
def test_whatever_goes_wrong_on_the_floor_can_be_planned_again(seed):
    random, shop, model, plan = random_plan(seed)
    update = Update(shop, model, plan, random.uniform(0, plan.result.chosen_schedule.makespan / 2))
    for key, report in update.reports().items():
        if report.is_under_way:
            update.correct(key, random.choice([NOT_BEGUN, report._replace(time_left=(report.time_left or 0) + 30)]))
    updated = done(update)
    down = Row({"Who": random.choice("ABVW"), "From": 0.0, "To": 100.0})
    assert solved_again(updated._replace(shop=with_added(updated.shop, schema.ABSENCES, [down])), work=0.01).steady


@pytest.fixture(scope="module")
def plant():
    """With due dates that can be kept, so that lateness is no reason for a change."""
    shop = sample("plant").shop
    jobs = [Row(row.cells | {"Due": row["Due"] and row["Due"] + timedelta(days=2)}) for row in shop.rows(schema.JOBS)]
    model = resolved(shop := shop.with_rows(schema.JOBS, jobs))
    return shop, model, Plan(searched(model, work=1, threads=1), units=model.units)


def changed(updated, after):
    return [was for _, was, now in changes_between(updated.plan.latest_tasks, after.tasks) if was and now]


def test_a_new_order_leaves_yesterdays_plan_alone(plant):
    updated = done(Update(*plant, 1440))
    order = Row({"Job": "New", "Product": "Bush", "Quantity": 5.0})
    after = solved_again(updated._replace(shop=with_added(updated.shop, schema.JOBS, [order])), work=0.5)
    assert after.steady
    assert len([was for was in changed(updated, after) if was.start < 1440]) <= 2


def test_a_slow_step_upsets_little_of_the_day(plant):
    update = Update(*plant, 1440 + 150)
    key, report = next((key, report) for key, report in update.reports().items() if report.is_under_way)
    update.correct(key, report._replace(time_left=report.time_left + 120))
    updated = done(update)
    today = {each.key for each in updated.plan.latest_tasks if each.start < 1440}
    assert len(today.intersection(was.key for was in changed(updated, solved_again(updated, 0.5)))) <= len(today) / 2


def test_a_delay_takes_a_gap_instead_of_shifting_all_that_follows():
    """A overruns by 10. Only B makes way, into the gap before E."""
    starts = {"A": 0, "B": 20, "C": 40, "D": 60, "E": 120}
    tasks = [task(job, 1, "M", "M operator", f"processing {start} {start + 20}") for job, start in starts.items()]
    operations = "Job|Step|Stations|Time" + "".join(f"\n {job}|1|M|20" for job in starts)
    update = update_to(5, tuple(tasks), jobs="Job", stations="Station", operations=operations)
    update.correct(OperationKey("A", 1), Report(0, 25, "M"))
    after = solved_again(done(update), work=0.002)
    assert [after.by_key[job, 1].start + 5 for job in "BCDE"] == [80, 40, 60, 120]


def test_a_station_goes_off_in_a_gap_that_a_re_plan_opens():
    """B's parts come an hour late. To idle until then would take 60 times 10, and to start up again takes 20."""
    first = task("A", 1, "M", "M operator", "start-up 0 2", "processing 2 20")
    second = task("B", 1, "M", "M operator", "processing 20 400")
    stations = "Station | Power | Idle power | Start-up time | Start-up power \n M | 50 | 10 | 2 | 10"
    operations = "Job | Step | Stations | Time \n A | 1 | M | 18 \n B | 1 | M | 380"
    updated = done(update_to(5, (first, second), jobs="Job \n A \n B", stations=stations, operations=operations))
    jobs = [Row({"Job": "A"}), Row({"Job": "B", "Release": 75.0})]
    after = solved_again(updated._replace(shop=updated.shop.with_rows(schema.JOBS, jobs)), work=0.002)
    assert (after.steady, after.by_key["B", 1].start, after.by_key["B", 1].starts_up) == (True, 75, True)


def test_steadiness_is_no_reason_for_much_more_lateness():
    tasks = [task(job, 1, "M", "M operator", f"processing {20 * n} {20 * n + 20}") for n, job in enumerate("ABCDEF")]
    operations = "Job|Step|Stations|Time" + "".join(f"\n {job}|1|M|20" for job in "ABCDEFR")
    sheets = {"jobs": "Job | Due \n A \n B \n C \n D \n E \n F \n R | 40", "stations": "Station"}
    update = update_to(5, tuple(tasks), shop="Setting | Value \n Time goal | lateness", operations=operations, **sheets)
    assert solved_again(done(update)).lateness == 0


def test_a_step_under_way_keeps_its_speed():
    sheets = {"jobs": "Job \n A", "operations": "Job | Step | Stations | Time \n A | 1 | M | 40"}
    speeds = "Station | Speed | Time factor | Power \n M | 1 | 1 | 1 \n M | 2 | 0.5 | 9"
    tasks = (task("A", 1, "M", "M operator", "processing 0 20", speed=2),)
    updated = done(update_to(5, tasks, stations="Station \n M", speeds=speeds, **sheets))
    result = searched(resolved(updated.shop), Request.following(updated.shop, updated.plan), work=0.02)
    assert {schedule.tasks[0].speed for schedule in result.schedules} == {2}


def remedied(who, beginning):
    """Ann has made 20 of 50 pieces on M when `who` drops out for five hours. Only she can do B."""
    tasks = task("A", 1, "M", "Ann", "set-up 0 10", "processing 10 110"), task("B", 1, "O", "Ann", "processing 110 140")
    update = update_to(
        50,
        tasks,
        jobs="Job | Quantity | Due \n A | 50 | 110 \n B",
        operations="Job | Step | Stations | Time \n A | 1 | M, N | 2 \n B | 1 | O | 30",
        stations="Station | Set-up time \n M | 10 \n N | 10 \n O",
        skills="Worker | Station \n Ann | M \n Ann | O \n Ben | M \n Ben | N",
        absences=f"Who | From | To \n {who} | 50 | 350",
    )
    (caught,) = caught_operations(update)
    remedy = next(remedy for remedy in caught.remedies if remedy.text.startswith(beginning))
    apply_remedy(update, caught.key, remedy)
    schedule = solved_again(done(update))
    assert schedule.by_key["A", 1].end == remedy.end - 50
    return schedule


def test_waiting_for_a_repair_frees_the_worker():
    schedule = remedied("M", "Wait for M; Ann is free")
    assert spans(schedule, "A") == ["processing 300 360"]
    assert schedule.by_key["B", 1].end <= 90


def test_the_remaining_pieces_move_to_another_station_with_a_set_up():
    schedule = remedied("M", "Move the remaining 30 pieces to N, with Ben")
    assert spans(schedule, "A")[-2:] == ["set-up 0 10", "processing 10 70"]


@pytest.mark.parametrize(("remedy", "worker", "start"), [("Hand over to Ben", "Ben", 0), ("Wait for Ann", "Ann", 300)])
def test_a_sick_workers_step_is_handed_over_or_waits(remedy, worker, start):
    caught = remedied("Ann", remedy).by_key["A", 1]
    assert (caught.station, caught.worker, caught.start, caught.end) == ("M", worker, start, start + 60)


@pytest.fixture
def planned(tmp_path):
    jobs = [["Job", "Quantity", "Due", "Customer"], ["A", 10, 15, "Hill"], ["B", 1, 50, "Dale"]]
    shop = written(tmp_path, {"Jobs": jobs, "Operations": [HEADINGS, ["A", 1, "M", 4], ["B", 1, "N", 5]]})
    assert run("solve", shop, "--work-limit", 0.02, "-o", shop) == 0
    return shop


def test_roll_and_solve_on_the_command_line(planned, tmp_path, capsys):
    assert run("roll", planned, "--to", 20, "-o", planned) == 0
    book = openpyxl.load_workbook(planned)
    assert list(book["Progress"].values)[1] == ("A", 1, 5, 20, "M")
    (history,) = (dict(zip(next(book["History"].values), row, strict=True)) for row in list(book["History"].values)[1:])
    assert (history["Job"], history["Due"], history["End"]) == ("B", 30, -15)
    assert "Customer: Dale" in history["Details"]
    assert list(book["Jobs"].values)[1] == ("A", 10, -5, "Hill")
    assert open_shop(planned).plan.result.chosen_schedule.lateness == 25
    for flags, is_compared in ((["--work-limit", 0.02], True), (["--work-limit", 0.02, "--afresh"], False)):
        capsys.readouterr()
        assert run("solve", planned, *flags, "--json", tmp_path / "r.json") == 0
        assert ("Against the previous plan" in capsys.readouterr().out) == is_compared
        assert json.loads((tmp_path / "r.json").read_text())["schedules"][0]["makespan"] == 20


def test_rolling_past_the_end_leaves_only_history(planned):
    assert run("roll", planned, "--to", 99, "-o", planned) == 0
    assert [row["Job"] for row in open_shop(planned).shop.rows(schema.HISTORY)] == ["B", "A"]


@pytest.mark.parametrize(
    ("time", "words"), [("-5", "only rolls forward"), ("2027-03-01", "needs the Start"), ("soon", "--to: ")]
)
def test_a_bad_time_is_refused_and_nothing_is_written(planned, tmp_path, capsys, time, words):
    assert run("roll", planned, f"--to={time}", "-o", tmp_path / "out.xlsx") == 2
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out.xlsx").exists()


def test_a_shop_without_a_plan_cannot_be_rolled(tmp_path, capsys):
    shop = written(tmp_path, {"Operations": [HEADINGS, ["A", 1, "M", 4]]})
    assert run("roll", shop, "--to", 2, "-o", shop) == 2
    assert "holds no schedule" in capsys.readouterr().err
