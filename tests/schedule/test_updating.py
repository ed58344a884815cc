from datetime import date, datetime

import pytest

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.reports import NOT_BEGUN, Report
from sfjssp_gui.shop.resolve import review
from tests.shops import MONDAY, resolved, shop_of, spans, task

A1, A2, B1, C1 = (OperationKey(*key) for key in (("A", 1), ("A", 2), ("B", 1), ("C", 1)))
SHEETS = {
    "jobs": "Job | Quantity | Due \n A | 50 | 170 \n B | 1 | 200 \n C | 1 | 15",
    "operations": "Job|Step|Stations|Time \n A | 1 | M, N | 2 \n A | 2 | N | 1 \n B | 1 | M | 30 \n C | 1 | N | 20",
    "stations": "Station | Set-up time \n M | 10 \n N",
}
TASKS = (
    task("A", 1, "M", "M operator", "set-up 0 10", "processing 10 110"),
    task("C", 1, "N", "N operator", "processing 0 20"),
    task("B", 1, "M", "M operator", "set-up 110 120", "processing 120 150"),
    task("A", 2, "N", "N operator", "processing 110 160"),
)


def update_to(now, tasks=TASKS, pins=(), **sheets):
    shop = shop_of(**SHEETS | sheets)
    model = resolved(shop)
    return Update(shop, model, Plan(Result(pins=pins), tasks, model.units), now)


def done(update):
    return update.carried_out(lambda table, row: str(sorted(row.cells.items())))


def again(updated, now):
    return done(Update(updated.shop, resolved(updated.shop), updated.plan, now))


def cells(updated, table, *headings):
    return [tuple(row[heading] for heading in headings) for row in updated.shop.rows(table)]


def progress(updated):
    return cells(updated, schema.PROGRESS, "Job", "Step", "Done", "Time left", "Station")


def test_a_running_step_gets_its_whole_pieces_and_the_time_left():
    updated = done(update_to(71))
    assert progress(updated) == [("A", 1, 30, 39, "M")]
    assert spans(updated.plan.result.chosen_schedule, "A") == ["processing 0 39"]
    assert updated.summary == "Updated to 71 min: 1 step finished, 1 under way, 2 to come. 1 job moved to History."


def test_what_is_left_of_a_set_up_counts_as_time_left():
    assert progress(done(update_to(114))) == [("A", 2, 4, 46, "N"), ("B", 1, 0, 36, "M")]


def test_two_updates_come_to_the_same_as_one():
    twice, once = again(done(update_to(70)), 60), done(update_to(130))
    assert progress(twice) == progress(once)
    assert twice.plan.latest_tasks == once.plan.latest_tasks
    assert cells(twice, schema.HISTORY, "Job", "Due", "End") == [("C", -115, -110)]


def test_a_finished_job_goes_to_history_with_all_that_was_said_of_it():
    updated = done(update_to(70, shop=MONDAY, times="Job | Step | Station | Time \n C | 1 | M | 99"))
    assert cells(updated, schema.JOBS, "Job") == [("A",), ("B",)]
    assert not updated.shop.rows(schema.TIMES)
    ((due, end, details),) = cells(updated, schema.HISTORY, "Due", "End", "Details")
    assert (due, end) == (datetime(2027, 3, 1, 6, 15), datetime(2027, 3, 1, 6, 20))
    assert all(words in details for words in ("Operations (", "('Time', 20.0)", "Times (", "('Time', 99.0)"))


def test_a_job_that_decides_a_set_up_stays_until_its_station_moves_on():
    operations = "Job|Step|Stations|Time|Family \n A|1|M|2 \n A|2|N|1|red \n B|1|M|30 \n C|1|N|20|red"
    first = done(update_to(70, operations=operations, setups="From | Station | Time \n (same) | N | 0"))
    assert ("C", 1, "all", None, "N") in progress(first)
    later = again(first, 50)
    assert cells(first, schema.HISTORY, "Job") == cells(later, schema.HISTORY, "Job") == [("C",)]
    assert ("C",) not in cells(later, schema.JOBS, "Job")


def test_parts_that_still_dry_hold_their_assembly_back():
    operations = "Job|Step|Stations|Time|Wait|Needs \n A|1|M|2 \n A|2|N|1||C \n B|1|M|30 \n C|1|N|20|80"
    first = done(update_to(70, operations=operations))
    assert resolved(first.shop).operation(A2).parts_ready == 30
    assert resolved(again(first, 10).shop).operation(A2).parts_ready == 20
    assert cells(again(first, 35), schema.OPERATIONS, "Needs") == [(None,)] * 3


def test_a_station_outlives_the_last_job_that_named_it():
    sheets = {"jobs": "Job", "stations": "Station", "absences": "Who | From | To \n N | 500 | 600"}
    tasks = task("A", 1, "N", "N operator", "processing 0 5"), task("B", 1, "M", "M operator", "processing 0 30")
    updated = done(update_to(10, tasks, operations="Job|Step|Stations|Time \n A|1|N|5 \n B|1|M|30", **sheets))
    assert [station.name for station in resolved(updated.shop).stations] == ["N", "M"]


@pytest.mark.parametrize("shop", ["Setting | Value", MONDAY])
def test_times_that_count_from_start_keep_their_meaning(shop):
    jobs = "Job | Quantity | Release | Due \n A | 50 | | 60 \n B | 1 | 100 | 200.001 \n C"
    pins = (Pin(*TASKS[0][:5], 10), Pin(*TASKS[1][:5]), Pin(*TASKS[2][:5], 120))
    updated = done(update_to(70, pins=pins, shop=shop, jobs=jobs, absences="Who | From | To \n N | 30 | 90"))
    model = resolved(updated.shop)
    assert [(job.release, job.due) for job in model.jobs] == [(0, -10), (30, 130.001)]
    assert model.stations[1].working_time.absences == ((-40, 20, ""),)
    assert updated.plan.result.pins == (Pin(*TASKS[0][:5]), Pin(*TASKS[2][:5], 50))


def test_a_due_day_stays_a_day():
    updated = done(update_to(70, shop=MONDAY, jobs="Job | Quantity | Due \n A | 50 | 2027-03-02 \n B \n C"))
    assert updated.shop.setting("Start") == datetime(2027, 3, 1, 7, 10)
    assert updated.shop.rows(schema.JOBS)[0]["Due"] == date(2027, 3, 2)


def test_a_set_up_ahead_of_the_release_does_not_release_the_job():
    updated = done(update_to(114, jobs="Job | Quantity | Release \n A | 50 \n B | 1 | 120 \n C"))
    assert updated.plan.result.pins == (Pin(*TASKS[2][:5], 6),)


def test_a_station_that_was_left_on_costs_the_plan_no_time():
    tasks = (
        task("C", 1, "M", "M operator", "start-up 0 5", "processing 5 25"),
        task("B", 1, "M", "M operator", "processing 40 70"),
    )
    sheets = {"jobs": "Job \n B \n C", "operations": "Job|Step|Stations|Time \n B|1|M|30 \n C|1|M|20"}
    early, late = (done(update_to(now, tasks, stations="Station|Start-up time \n M|5", **sheets)) for now in (30, 38))
    assert spans(early.plan.result.chosen_schedule, "B") == ["start-up 5 10", "processing 10 40"]
    assert spans(late.plan.result.chosen_schedule, "B") == ["processing 2 32"]


def test_work_that_an_absence_stopped_is_not_taken_as_done():
    updated = done(update_to(155, absences="Who | From | To \n M | 50 | 300"))
    assert progress(updated) == [("A", 1, 20, 60, "M")]
    assert "job A step 1, job A step 2 and job B step 1 from running" in updated.notices[0]


def test_a_changed_quantity_is_counted_with_care_and_named():
    updated = done(update_to(70, jobs="Job | Quantity \n A | 80 \n B \n C"))
    assert progress(updated) == [("A", 1, 30, None, "M")]
    assert "job A step 1 has changed" in updated.notices[0]


@pytest.mark.parametrize(
    ("now", "key", "report", "rows"),
    [
        (70, A1, NOT_BEGUN, []),
        (70, A1, Report(10, None, "M"), [("A", 1, 10, None, "M")]),
        (70, A1, Report(30, 120, "M"), [("A", 1, 30, 120, "M")]),
        (70, A1, "finished", [("A", 1, "all", None, "M")]),
        # What was to follow it, in its job and on its station, cannot have begun.
        (130, A1, Report(40, None, "M"), [("A", 1, 40, None, "M")]),
        (130, A2, NOT_BEGUN, [("A", 1, "all", None, None), ("B", 1, 0, 20, "M")]),
        (70, A2, Report(5, None, "N"), [("A", 1, "all", None, "M"), ("A", 2, 5, None, "N")]),
        (70, B1, Report(0, 5, "M"), [("A", 1, 30, None, None), ("B", 1, 0, 5, "M")]),
    ],
)
def test_a_correction_makes_the_other_steps_agree(now, key, report, rows):
    update = update_to(now)
    update.correct(key, update.finished(key) if report == "finished" else report)
    updated = done(update)
    assert progress(updated) == rows
    assert review(updated.shop).model


def test_history_follows_the_corrections():
    update = update_to(130)
    update.correct(C1, NOT_BEGUN)
    update.correct(B1, update.finished(B1))
    assert cells(done(update), schema.HISTORY, "Job", "End") == [("B", 0)]


def test_an_order_that_is_in_history_and_planned_again_is_pointed_out():
    problems = review(shop_of(**SHEETS, history="Job | End \n B | -5")).problems
    assert [(p.table, p.row, p.notice) for p in problems if "History" in p.cause] == [(schema.JOBS, 1, True)]


def test_the_comparison_names_the_orders_that_became_late():
    operations = SHEETS["operations"] + "\n New | 1 | N | 5"
    model = resolved(shop_of(**SHEETS | {"jobs": SHEETS["jobs"] + "\n New | 1 | 1", "operations": operations}))
    later = task("A", 2, "N", "N operator", "processing 130 180"), task("New", 1, "N", "N operator", "processing 20 25")
    comparison = compared(TASKS, check(model, (*TASKS[:3], *later)))
    assert comparison.lines[:2] == [
        "Against the previous plan, which lacked 1 new order:",
        "  Ends: 160 min -> 180 min (+20 min)",
    ]
    assert comparison.order_lines == ["Now late: A by 10 min.", "New and late: New by 24 min."]
