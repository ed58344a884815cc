import pytest

from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.checker import ScheduleError, check
from sfjssp_gui.schedule.lateness import TimeAccounts, late_jobs
from sfjssp_gui.schedule.work_list import work_list
from tests.shops import model_of, task

SHEETS = {
    "jobs": "Job | Release | Due \n A | 4 \n B | 2 | 30",
    "operations": "Job | Step | Stations | Time \n A | 1 | M | 10 \n A | 2 | N | 4 \n B | 1 | M | 6",
    "stations": "Station | Power | Idle power | Start-up time | Start-up power | Set-up time \n M|5|2|3|7|1 \n N|1",
    "speeds": "Station | Speed | Pace \n M | 1 | 0.5",
    "workers": "Worker \n V \n W",
    "travel": "From | To | Worker time | Part time \n M | N | 2 | 1",
    "absences": "Who | From | To \n V | 28 | 33",
}
GOOD = [
    task("A", 1, "M", "V", "start-up 0 3", "set-up 3 4", "processing 4 14"),
    task("A", 2, "N", "V", "processing 16 20"),
    task("B", 1, "M", "V", "set-up 24 25", "processing 25 28", "processing 33 36"),
]


def test_objectives_are_recomputed():
    schedule = check(model_of(**SHEETS), GOOD)
    assert schedule.makespan == 36
    assert schedule.intensity == 3 + 1 + 5 + 4 + 1 + 3
    assert schedule.energy == 3 * 7 + 2 * 2 + 16 * 5 + (10 + 5) * 2 + 4
    assert (schedule.lateness, late_jobs(schedule)) == (6, {"B": 6})


@pytest.mark.parametrize(
    ("position", "wrong", "words"),
    [
        (0, task("A", 1, "M", "V", "set-up 3 4", "processing 4 14"), "never switched on"),
        (0, task("A", 1, "M", "V", "start-up 1 3", "set-up 3 4", "processing 4 14"), "start-up of 2"),
        (0, task("A", 1, "M", "V", "start-up 0 3", "processing 4 14"), "set-up of 0"),
        (0, task("A", 1, "M", "V", "start-up 0 3", "set-up 3 4", "processing 4 13"), "processed for 9"),
        (0, task("A", 1, "M", "V", "start-up 0 3", "set-up 3 4", "processing 4 nan"), "impossible"),
        (0, task("A", 1, "N", "V", "processing 4 14"), "may not run on N"),
        (1, task("A", 2, "N", "W", "processing 14 18"), "before its parts arrive"),
        (1, task("A", 2, "N", "V", "processing 15 19"), "no time to walk"),
        (1, task("A", 2, "N", "V", "processing 22 26"), "still busy"),
        (1, task("A", 2, "N", "V", "processing 16 18", "processing 19 21"), "interrupted in working time"),
        (1, task("A", 1, "N", "V", "processing 16 20"), "planned twice"),
        (2, task("B", 1, "M", "W", "set-up 13 14", "processing 14 20"), "overlaps job A step 1"),
        (2, task("B", 1, "M", "V", "set-up 24 25", "processing 25 31"), "outside working time"),
    ],
)
def test_each_broken_rule_is_named(position, wrong, words):
    with pytest.raises(ScheduleError, match=words):
        check(model_of(**SHEETS), [*GOOD[:position], wrong, *GOOD[position + 1 :]])


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"shop": "Setting | Value \n Pause over breaks | no"}, "does not allow"),
        ({"jobs": "Job | Release \n A | 5 \n B"}, "before its job is released"),
        ({"operations": SHEETS["operations"] + "\n B | 2 | N | 1"}, "leaves out job B step 2"),
    ],
)
def test_a_schedule_can_stop_fitting_its_shop(sheets, words):
    with pytest.raises(ScheduleError, match=words):
        check(model_of(**SHEETS | sheets), GOOD)


def test_a_late_job_says_where_its_time_went():
    schedule = check(model_of(**SHEETS), GOOD)
    assert TimeAccounts(schedule).of(schedule.model.jobs[1]) == {
        "Waiting for its release": 2,
        "Waiting for M": 12,
        "Waiting for V": 4,
        "Held back by the plan": 6,
        "Its own work": 7,
        "V away": 5,
    }


def test_power_over_time_adds_up_to_the_energy():
    schedule = check(model_of(**SHEETS), GOOD)
    assert Bill(schedule).power.sums[-1] == schedule.energy


def test_the_work_list_says_when_to_switch():
    first, _, last = work_list(check(model_of(**SHEETS), GOOD))
    assert first.switches == ((0, "Switch on"), (14, "Leave idle"))
    assert last.switches == ((28, "Leave idle"), (36, "Switch off"))
