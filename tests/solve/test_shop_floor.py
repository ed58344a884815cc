"""Each rule with an answer worked out by hand. Time 0 is Monday 06:00, and times are minutes."""

import pytest

from tests.shops import MONDAY, best, model_of, searched, spans

pytestmark = pytest.mark.usefixtures("kernels")

DAY = 1440
STATIONS = "Station | Power | Idle power | Start-up time | Start-up power | Set-up time | Unattended \n"
EARLY = "Days | From | To \n Mon-Fri | 06:00 | 10:00 \n Mon-Fri | 10:30 | 14:00"


def one_operation(time, station="M | 5 | 1 | 10 | 6 | 20", shop=MONDAY, shifts=EARLY, **sheets):
    operations = f"Job | Step | Stations | Time \n A | 1 | M | {time}"
    return best(
        model_of(shop=shop, operations=operations, stations=STATIONS + station, shifts=shifts, **sheets), (1, 0, 1)
    )


def test_a_break_in_mid_operation_is_spent_idle():
    schedule = one_operation(240)
    assert spans(schedule, "A") == ["start-up 0 10", "set-up 10 30", "processing 30 240", "processing 270 300"]
    assert schedule.objectives == (300, 10 + 20 + 240, 60 + 20 + 1200 + 30)


def test_an_operation_longer_than_a_shift_goes_on_next_morning():
    schedule = one_operation(500)
    assert spans(schedule, "A")[2:] == [
        "processing 30 240",
        "processing 270 480",
        "start-up 1440 1450",
        "processing 1450 1530",
    ]
    assert schedule.objectives == (1530, 540, 2 * 60 + 20 + 2500 + 30)


def test_a_night_shift_runs_over_midnight():
    schedule = one_operation(300, shifts="Days | From | To \n Mon-Fri | 22:00 | 06:00")
    assert spans(schedule, "A") == ["start-up 960 970", "set-up 970 990", "processing 990 1290"]


def test_a_weekend_is_spent_off_with_a_restart():
    schedule = one_operation(100, shop="Setting | Value \n Start | 2027-03-05 13:00")
    monday = 3 * DAY - 7 * 60
    assert spans(schedule, "A")[2:] == [
        "processing 30 60",
        f"start-up {monday} {monday + 10}",
        f"processing {monday + 10} {monday + 80}",
    ]
    assert schedule.energy == 2 * 60 + 20 + 500


def test_an_absence_holds_the_work_up():
    schedule = one_operation(60, absences="Who | From | To \n M operator | 2027-03-01 06:40 | 2027-03-01 07:00")
    assert spans(schedule, "A")[2:] == ["processing 30 40", "processing 60 110"]


def test_a_start_up_is_never_split():
    schedule = one_operation(60, absences="Who | From | To \n M | 5 | 15")
    assert spans(schedule, "A")[0] == "start-up 15 25"


def test_without_pauses_an_operation_waits_for_a_stretch_that_holds_it():
    schedule = one_operation(200, shop="Setting | Value \n Start | 2027-03-01 08:00 \n Pause over breaks | no")
    assert spans(schedule, "A") == ["start-up 1320 1330", "set-up 1330 1350", "processing 1350 1550"]


def test_an_unattended_run_goes_on_past_the_shift():
    schedule = one_operation(900, station="M | 5 | 1 | 10 | 6 | 20 | yes")
    assert spans(schedule, "A")[2:] == ["processing 30 930"]
    assert schedule.intensity == 30


def test_an_unattended_station_that_needs_no_set_up_needs_nobody():
    operations = "Job | Step | Stations | Time \n A | 1 | M | 600 \n A | 2 | M | 60"
    model = model_of(shop=MONDAY, operations=operations, stations=STATIONS + "M|5|1|10|6|0|yes", shifts=EARLY)
    assert spans(best(model), "A", 2) == ["processing 610 670"]


def test_a_worker_walks_and_a_part_travels():
    sheets = {
        "operations": "Job | Step | Stations | Time \n A | 1 | M | 10 \n A | 2 | N | 10",
        "workers": "Worker \n V",
    }
    for walk, carry, end in ((7, 3, 27), (2, 5, 25)):
        schedule = best(model_of(**sheets, travel=f"From | To | Worker time | Part time \n N | M | {walk} | {carry}"))
        assert schedule.objectives[:2] == (end, 20)


def test_set_up_runs_ahead_of_a_release():
    assert spans(one_operation(5, jobs="Job | Release \n A | 100"), "A") == [
        "start-up 70 80",
        "set-up 80 100",
        "processing 100 105",
    ]


@pytest.mark.parametrize(("setting", "outcomes"), [("first", [(10, 0)]), ("report", [(10, 0), (20, 8)])])
def test_due_dates_come_first_unless_only_reported(setting, outcomes):
    model = model_of(
        shop=f"Setting | Value \n Due dates | {setting}",
        jobs="Job | Due \n A | 12",
        operations="Job | Step | Stations | Time \n A | 1 | M | 10",
        speeds="Station | Speed | Time factor | Power \n M | 1 | 2 | 1 \n M | 2 | 1 | 5",
    )
    assert [(schedule.makespan, schedule.lateness) for schedule in searched(model).schedules] == outcomes


def test_a_station_that_is_out_for_years_is_waited_for_or_named():
    sheets = {"shop": MONDAY, "operations": "Job | Step | Stations | Time \n A | 1 | M | 10"}
    assert best(model_of(**sheets, absences=f"Who | From | To \n M | 0 | {400 * DAY}")).makespan == 400 * DAY + 10
    sheets["operations"] += "\n A | 2 | M | 10"
    result = searched(model_of(**sheets, absences="Who | From | To \n M | 15 | 2199-01-01"))
    assert not result.schedules
    assert "No working time was found for job A step 2" in result.notices[-1]
