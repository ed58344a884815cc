from dataclasses import replace

import pytest

from sfjssp_gui.schedule.orders import OrderBook, margin_text, orders_summary
from sfjssp_gui.shop.units import Units
from tests.schedule.plans import PLANT, UNDER_WAY, checked
from tests.shops import MONDAY, model_of, task

DAY = 24 * 60
DAYS = "Days | From | To \n Mon-Fri | 06:00 | 14:00"


def texts(schedule):
    book = OrderBook(schedule)
    return [{column.heading: column.text(order) for column in book.columns()} for order in book.orders]


def why(tasks, **sheets):
    return texts(checked((sheets, tasks)))[0]["Why"]


def test_late_orders_come_first_with_their_causes():
    top, table, legs = texts(checked(PLANT))
    assert top == {
        "Order": "Top",
        "Quantity": "1",
        "Priority": "1",
        "Progress": "Not begun",
        "Due": "20 min",
        "Planned end": "35 min",
        "Early or late": "15 min late",
        "Why": "Outside, at Plater: 20 min  ·  Waiting for Jig: 10 min",
    }
    assert table["Why"].startswith("Waiting for parts from job Top: 32 min")
    assert (legs["Early or late"], legs["Why"]) == ("", "")


def test_progress_counts_steps_and_pieces_at_start_or_at_the_re_plan():
    def progress(schedule):
        return {row["Order"]: row["Progress"] for row in texts(schedule)}

    assert progress(checked(UNDER_WAY)) == {
        "A": "Step 1 of 1: 6 of 10",
        "B": "1 of 2 steps done",
        "C": "Not begun",
    }
    assert progress(replace(checked(PLANT), replanned_from=16)) == {
        "Legs": "Step 2 of 2: 6 of 10",
        "Top": "Step 2 of 2 under way",
        "Table": "Not begun",
    }


def test_a_finished_order_is_listed_last():
    sheets = {
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 5 \n B | 1 | M | 5",
        "progress": "Job | Step | Done \n A | 1 | all",
    }
    assert texts(checked((sheets, [task("B", 1, "M", "M operator", "processing 0 5")]))) == [
        {"Order": "B", "Progress": "Not begun", "Planned end": "5 min"},
        {"Order": "A", "Progress": "Finished", "Planned end": ""},
    ]


@pytest.mark.parametrize(
    ("overrun", "text"),
    [(2.5 * DAY, "2.5 days late"), (-DAY, "1 day early"), (190, "3 h 10 late"), (0, "just in time"), (None, "")],
)
def test_days_early_or_late(overrun, text):
    units = model_of(shop=MONDAY, operations="Job | Step | Stations | Time \n A | 1 | M | 5").units
    assert margin_text(overrun, units) == text
    assert margin_text(3000, Units()) == "3000 min late"


def test_the_filter_wants_every_word_in_some_column():
    book = OrderBook(checked(PLANT))
    assert [order.job.name for order in book.matching("JIG top")] == ["Top"]
    assert orders_summary(book.matching("", only_late=True)) == "2 orders, 2 late"


def test_the_only_person_who_can_do_it_is_named_when_away():
    sheets = {
        "shop": MONDAY,
        "jobs": "Job | Due \n A | 2027-03-01",
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 60",
        "workers": "Worker \n Ann",
        "shifts": DAYS,
        "absences": "Who | From | To | Reason \n Ann | 2027-03-01 | 2027-03-01 | Sick",
    }
    assert why([task("A", 1, "M", "Ann", f"processing {DAY} {DAY + 60}")], **sheets) == "Ann away (Sick): 8 h 00"


QUEUE = {
    "jobs": "Job | Due \n A \n B | 25",
    "operations": "Job | Step | Stations | Time \n A | 1 | M | 20 \n B | 1 | M, N | 5",
    "workers": "Worker \n Ann \n Bob",
}


def test_an_absence_that_stalls_the_job_in_front_comes_first():
    tasks = [
        task("A", 1, "M", "Ann", "processing 0 10", "processing 14 24"),
        task("B", 1, "M", "Bob", "processing 24 29"),
    ]
    absences = "Who | From | To | Reason \n Ann | 10 | 14 | Dentist"
    assert why(tasks, **QUEUE, absences=absences) == "Ann away (Dentist): 4 min  ·  Waiting for M: 20 min"


def test_a_queue_names_the_other_station_that_is_down():
    tasks = [task("A", 1, "M", "Ann", "processing 2 22"), task("B", 1, "M", "Bob", "processing 22 27")]
    absences = "Who | From | To | Reason \n N | 0 | 99 | Belt"
    assert why(tasks, **QUEUE, absences=absences).startswith("Waiting for M, with N down (Belt): 20 min")


def test_a_subcontractors_holiday_is_named():
    sheets = {
        "jobs": "Job | Due \n A | 10",
        "operations": "Job | Step | Stations | Time \n A | 1 | Plater | 10",
        "stations": "Station | Type \n Plater | outside",
        "absences": "Who | From | To | Reason \n Plater | 0 | 30 | Holiday",
    }
    assert why([task("A", 1, "Plater", None, "processing 30 40")], **sheets).startswith(
        "Plater closed (Holiday): 30 min"
    )


def test_an_order_that_was_overdue_and_weeks_with_nobody_on_shift_are_told():
    sheets = {
        "shop": MONDAY,
        "jobs": "Job | Due \n A | 2027-02-20",
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 60",
        "workers": "Worker \n Ann",
        "shifts": "Days | From | To | First day \n Mon-Fri | 06:00 | 14:00 | 2027-03-15",
    }
    causes = why([task("A", 1, "M", "Ann", f"processing {14 * DAY} {14 * DAY + 60}")], **sheets).split("  ·  ")
    assert causes[:2] == ["Overdue at Start", "Nobody on shift who can run M: 14 d 0 h"]
