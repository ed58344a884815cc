from dataclasses import replace

import pytest

from sfjssp_gui.schedule.advice import hand_over_advice
from sfjssp_gui.schedule.lateness import TimeAccounts, job_end, late_jobs
from tests.schedule.plans import PLANT, RELAY, TENDING, UNDER_WAY, checked
from tests.shops import MONDAY, model_of, searched, task

# Ann has a lunch break at 10:00 and leaves at 14:00, when Bob comes.
OVERNIGHT = (
    {
        "shop": MONDAY,
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 600",
        "workers": "Worker \n Ann \n Bob",
        "shifts": "Who|Days|From|To \n Ann|Mon-Fri|06:00|10:00 \n Ann|Mon-Fri|11:00|14:00 \n Bob|Mon-Fri|14:00|22:00",
    },
    [task("A", 1, "M", "Ann", "processing 0 240", "processing 300 480", "processing 1440 1620")],
)


def account_of(example, name):
    schedule = checked(example)
    return TimeAccounts(schedule).of(next(job for job in schedule.model.jobs if job.name == name))


def test_a_job_is_late_by_its_wait_too():
    assert late_jobs(checked(PLANT)) == {"Top": 15, "Table": 6}


def test_the_tool_and_the_subcontractor_are_named():
    expected = {"Outside, at Plater": 20, "Waiting for Jig": 10, "Its own work": 4, "Travel of its parts": 1}
    assert account_of(PLANT, "Top") == expected


def test_the_last_part_to_arrive_and_the_drying_time_are_named():
    assert account_of(PLANT, "Table") == {
        "Waiting for parts from job Top": 32,
        "Its own work": 6,
        "Waiting for its release": 5,
        "Drying or cooling after Glue": 3,
    }


def test_the_one_who_takes_over_is_waited_for():
    assert account_of(RELAY, "A") == {"Its own work": 20, "Waiting for Bob, with Ann away": 2}


def test_time_in_which_another_could_have_gone_on_is_not_non_working_time():
    expected = {"Its own work": 600, "Non-working time": 60 + 480, "Waiting for Ann to be back": 480}
    assert account_of(OVERNIGHT, "A") == expected


@pytest.mark.parametrize(("who", "cause"), [("M", "M down"), ("", "Shop closed"), ("M operator", "M operator away")])
def test_a_breakdown_is_told_from_a_holiday(who, cause):
    sheets = {
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 5",
        "absences": f"Who | From | To \n {who} | 2 | 9",
    }
    tasks = [task("A", 1, "M", "M operator", "processing 0 2", "processing 9 12")]
    assert account_of((sheets, tasks), "A") == {cause: 7, "Its own work": 5}


@pytest.mark.parametrize("example", [PLANT, RELAY, TENDING, UNDER_WAY, OVERNIGHT])
def test_the_shares_add_up_to_the_end(example):
    schedule = checked(example)
    accounts = TimeAccounts(schedule)
    for job in schedule.model.jobs:
        assert sum(accounts.of(job).values()) == pytest.approx(job_end(schedule, job))


def test_a_step_that_waits_overnight_suggests_hand_over():
    advice = hand_over_advice(checked(OVERNIGHT))
    assert "waits for Ann from Mon 1 Mar 14:00 to Tue 2 Mar 06:00, although Bob is at work" in advice
    assert "set Hand over to yes" in advice


def test_a_wait_that_is_past_suggests_nothing():
    assert hand_over_advice(replace(checked(OVERNIGHT), replanned_from=1000)) is None


@pytest.mark.usefixtures("kernels")
def test_a_solve_passes_the_suggestion_on():
    result = searched(model_of(**OVERNIGHT[0] | {"operations": "Job | Step | Stations | Time \n A | 1 | M | 700"}))
    assert sum("set Hand over to yes" in notice for notice in result.notices) == 1


@pytest.mark.parametrize(
    "sheets",
    [
        {"shop": MONDAY + "\n Hand over | yes"},
        {"skills": "Worker | Station \n Ann | M"},
        {"shifts": OVERNIGHT[0]["shifts"] + "\n M | Mon-Fri | 06:00 | 14:00"},
        {"shifts": OVERNIGHT[0]["shifts"].replace("14:00|22:00", "08:00|13:00")},
    ],
    ids=["on already", "nobody else may", "station closed", "only over lunch"],
)
def test_hand_over_is_not_suggested_where_it_would_not_help(sheets):
    assert hand_over_advice(checked(OVERNIGHT, **sheets)) is None
