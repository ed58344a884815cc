from random import Random

import pytest

from sfjssp_gui.schedule.checker import ScheduleError, check, faults
from tests.schedule.plans import PLANT, RELAY, TENDING, UNDER_WAY, checked, handed
from tests.shops import model_of, task


def with_task(example, changed):
    return example[0], [changed if each.key == changed.key else each for each in example[1]]


def relayed(*segments, at=2, to="Bob"):
    return handed(task("A", 1, "M", "Ann", *segments), (at, to))


def test_each_worker_bears_their_own_share():
    schedule = checked(RELAY)
    assert schedule.worker_intensity == {"Ann": 8, "Bob": 15}
    assert schedule.energy == 2 * 1 + 18 * 5 + 2 * 1


def test_tending_shares_out_the_processing_but_not_the_set_ups():
    assert checked(TENDING).intensity == 2 + (10 + 10 + 4) / 2 + 1


def test_a_job_ends_after_its_wait_and_counts_by_its_priority():
    schedule = checked(PLANT)
    assert (schedule.makespan, schedule.lateness) == (46, 15 + 2 * 6)
    assert schedule.lead_time == pytest.approx((29 + 35 + 41) / 3)


def test_a_station_with_work_under_way_idles_from_the_start():
    assert checked(UNDER_WAY).station_energy["M"]["idle"] == (4 + 1) * 3
    restarted = with_task(UNDER_WAY, task("A", 1, "M", "Ann", "start-up 2 4", "processing 4 12"))
    assert checked(restarted).station_energy["M"]["idle"] == 1 * 3


@pytest.mark.parametrize(
    ("example", "wrong", "words"),
    [
        (RELAY, relayed("set-up 0 2", "processing 2 8", "processing 10 16"), "processed for 9"),
        (RELAY, relayed("set-up 0 2", "processing 2 7", "processing 10 24"), "interrupted in working time"),
        (RELAY, relayed("set-up 0 2", "processing 2 26", at=1), "handed over while Ann could go on"),
        (RELAY, relayed("set-up 0 2", "processing 2 8", "processing 9 21"), "B step 1 needs Bob"),
        (RELAY, relayed("set-up 0 2", "processing 2 8", "processing 10 22", to="Cy"), "may not run on M by Cy"),
        (RELAY, relayed("set-up 0 2", "processing 2 8", "processing 10 22", at=3), "impossible hand-over"),
        (TENDING, task("B", 1, "M", "Ann", "set-up 0.5 1.5", "processing 1.5 11.5"), "still preparing L"),
        (TENDING, task("C", 1, "N", "Ann", "processing 10 14"), "C step 1 needs more of Ann"),
        (TENDING, task("D", 1, "P", "Ann", "processing 14 15"), "D step 1 needs more of Ann"),
        (PLANT, task("Legs", 2, "Booth", "Bob", "processing 3 23"), "begins lot 1 before"),
        (PLANT, task("Top", 1, "Mill", "Cy", "processing 9 13"), "needs Jig, which job Legs step 1 still has"),
        (PLANT, task("Top", 2, "Plater", "Cy", "processing 15 35"), "may not run on Plater by Cy"),
        (PLANT, task("Top", 1, "Mill", None, "processing 10 14"), "may not run on Mill by nobody"),
        (PLANT, task("Table", 1, "Bench", "Ann", "processing 36 42"), "arrive from job Top step 2"),
        (PLANT, task("Legs", 2, "Booth", "Bob", "processing 13 33"), "arrive from job Legs step 2"),
        (UNDER_WAY, task("C", 1, "N", "Bob", "start-up 0 2", "processing 2 3"), "C step 1 needs Jig"),
        (UNDER_WAY, task("C", 1, "N", "Bob", "processing 14 15"), "never switched on"),
        (UNDER_WAY, task("B", 2, "M", "Bob", "set-up 0 1", "processing 1 4"), "comes before job A step 1"),
        (UNDER_WAY, task("B", 2, "M", "Ann", "set-up 12 13", "processing 13 16"), "from a finished step"),
    ],
)
def test_each_broken_rule_is_named(example, wrong, words):
    with pytest.raises(ScheduleError, match=words):
        checked(with_task(example, wrong))


@pytest.mark.parametrize(
    ("settings", "words"), [("Hand over | no", "handed over to Bob"), ("Hand over|yes\nPause over breaks|no", "pauses")]
)
def test_settings_limit_hand_overs(settings, words):
    with pytest.raises(ScheduleError, match=words):
        checked(RELAY, shop=f"Setting | Value \n {settings}")


def test_a_second_copy_of_a_tool_serves_a_second_operation():
    together = with_task(PLANT, task("Top", 1, "Mill", "Cy", "processing 0 4"))
    assert checked(together, tools="Tool | Count \n Jig | 2").makespan == 46


def test_a_subcontractor_takes_jobs_together_and_pauses_over_its_own_breaks():
    model = model_of(
        shop="Setting | Value \n Pause over breaks | no",
        operations="Job | Step | Stations | Time \n A | 1 | Plater | 10 \n B | 1 | Plater | 4",
        stations="Station | Type \n Plater | outside",
        absences="Who | From | To \n Plater | 6 | 9 \n | 0 | 50",
    )
    tasks = [
        task("A", 1, "Plater", None, "processing 0 6", "processing 9 13"),
        task("B", 1, "Plater", None, "processing 1 5"),
    ]
    assert check(model, tasks).objectives == (13, 0, 0)


def test_a_start_up_lets_only_a_stretch_go_by_that_is_too_short_for_it():
    sheets = {"operations": "Job | Step | Stations | Time \n A | 1 | M | 8", "workers": "Worker \n V"}
    sheets |= {"stations": "Station | Start-up time \n M | 2"}
    tasks = [task("A", 1, "M", "V", "start-up 0 2", "processing 2 5", "start-up 20 22", "processing 22 27")]
    assert checked((sheets, tasks), absences="Who | From | To \n V | 5 | 10 \n V | 11 | 20").makespan == 27
    with pytest.raises(ScheduleError, match="interrupted"):
        checked((sheets, tasks), absences="Who | From | To \n V | 5 | 10 \n V | 13 | 20")


def lots_model(quantity, lot, first, second, pause=(1000, 2000)):
    return model_of(
        jobs=f"Job | Quantity \n A | {quantity}",
        operations=f"Job | Step | Stations | Time | Transfer \n A | 1 | M | {first} | {lot} \n A | 2 | N | {second}",
        workers="Worker \n V \n W",
        absences=f"Who | From | To \n M | {pause[0]} | {pause[1]}",
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_next_step_may_start_as_soon_as_no_lot_is_missed(seed):
    random = Random(seed)
    quantity, lot, first, second = (random.randint(2, most) for most in (40, 7, 4, 4))
    stops, pause = random.randint(1, quantity * first - 1), random.randint(1, 30)
    lots = [(count, min(count + lot, quantity)) for count in range(0, quantity, lot)]
    soonest = max(last * first + pause * (last * first > stops) - count * second for count, last in lots)
    model = lots_model(quantity, lot, first, second, (stops, stops + pause))
    making = task("A", 1, "M", "V", f"processing 0 {stops}", f"processing {stops + pause} {quantity * first + pause}")

    def blamed(start):
        using = task("A", 2, "N", "W", f"processing {start} {start + quantity * second}")
        return [fault.task.step for fault in faults(model, [making, using])]

    assert (blamed(soonest), blamed(soonest - 0.01)) == ([], [2])


def test_a_hundred_million_lots_are_not_counted_one_by_one():
    tasks = [task("A", 1, "M", "V", "processing 0 100"), task("A", 2, "N", "W", "processing 1 101")]
    assert check(lots_model(100_000_000, 1, "0.000001", "0.000001"), tasks).makespan == 101


def blamed_in(example, tasks):
    return {str(fault.task.key): fault.cause for fault in faults(model_of(**example[0]), tasks)}


def test_a_part_of_a_schedule_may_leave_out_only_what_comes_later():
    cut, paint, mill, plate, glue = PLANT[1]
    assert blamed_in(PLANT, []) == blamed_in(PLANT, [cut, mill, plate]) == {}
    assert blamed_in(PLANT, [paint, mill, glue]) == {
        "job Legs step 2": "comes after job Legs step 1, which is not planned",
        "job Table step 1": "needs job Top step 2, which is not planned",
    }
    assert blamed_in(UNDER_WAY, UNDER_WAY[1][2:]) == {
        "job B step 2": "comes before job A step 1, which is under way on M"
    }


def test_faults_go_on_and_blame_the_later_of_two():
    tasks = [
        task("Top", 1, "Mill", "Ann", "processing 1 5"),
        task("Gone", 1, "Saw", "Bob", "processing 0 1"),
        task("Legs", 1, "Saw", "Ann", "processing 0 10"),
        task("Legs", 2, "Booth", "Ann", "processing 6 26"),
    ]
    assert [(fault.task, fault.cause) for fault in faults(model_of(**PLANT[0]), tasks)] == [
        (tasks[1], "is not in the shop"),
        (tasks[0], "needs Ann, who is still busy with job Legs step 1"),
        (tasks[3], "needs Ann, who is still busy with job Legs step 1"),
        (tasks[0], "needs Jig, which job Legs step 1 still has"),
    ]
