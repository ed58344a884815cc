import pytest

from sfjssp_gui.schedule.schedule import Move, Pin
from sfjssp_gui.shop.figures import COST, PEAK
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.fixed.moves import apply_move
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.start import start_search
from tests.shops import best, model_of, searched, spans

pytestmark = pytest.mark.usefixtures("kernels")
SHEETS = {
    "operations": "Job | Step | Stations | Time \n A | 1 | M | 30 \n B | 1 | N | 30",
    "stations": "Station | Power \n M | 10 \n N | 10",
}


def limited(limit, start="06:00", **sheets):
    return model_of(**SHEETS | sheets, shop=f"Setting | Value \n Start | 2027-03-01 {start} \n Peak limit | {limit}")


def starts(schedule):
    return sorted(task.start for task in schedule.tasks)


@pytest.mark.parametrize(("limit", "second"), [(20, 0), (15, 22.5), (11, 28.5), (10, 30)])
def test_work_starts_just_late_enough_for_the_limit(limit, second):
    schedule = best(limited(limit))
    assert starts(schedule) == pytest.approx([0, second])
    assert schedule.figures[PEAK] == pytest.approx(limit)


def test_quarter_hours_are_those_of_the_clock():
    """Only five minutes are left of the first, so both stations may run in it."""
    operations = "Job | Step | Stations | Time \n A | 1 | M | 5 \n B | 1 | N | 5"
    assert best(limited(10, "06:10", operations=operations)).makespan == 5


def test_start_ups_are_staggered():
    """The first quarter hour has room for 18 of their 30 minutes, so together they begin 12 minutes late."""
    stations = "Station | Power | Start-up time | Start-up power \n M | 2 | 15 | 10 \n N | 2 | 15 | 10"
    assert starts(best(limited(12, stations=stations))) == pytest.approx([21, 21], abs=0.05)


def test_a_short_burst_above_the_limit_lies_across_two_quarter_hours():
    schedule = best(limited(7, operations="Job | Step | Stations | Time \n A | 1 | M | 20"))
    assert spans(schedule, "A")[-1] == "processing 4.5 24.5"


def test_a_speed_that_breaks_the_limit_is_never_used():
    speeds = "Station | Speed | Time factor | Power \n M | 1 | 2 | 5 \n M | 2 | 1 | 30"
    assert {s.by_key["A", 1].speed for s in searched(limited(15, speeds=speeds)).schedules} == {1}


def test_a_station_goes_off_where_there_is_no_power_to_spare_for_idling():
    model = limited(
        10,
        operations="Job | Step | Stations | Time \n A | 1 | M | 15 \n A | 2 | N | 60 \n A | 3 | M | 15",
        stations="Station | Power | Idle power | Start-up time | Start-up power \n M | 5 | 0.1 | 15 | 5 \n N | 10",
    )
    assert best(model).by_key["A", 3].starts_up


@pytest.mark.parametrize(("due", "peak"), [(180, 10), (30, 20), (52.5, 15)])
def test_a_peak_charge_flattens_the_peak_as_far_as_the_due_dates_allow(due, peak):
    model = model_of(
        **SHEETS,
        shop="Setting | Value \n Energy goal | cost \n Peak charge | 5",
        jobs=f"Job | Due \n A | {due} \n B | {due}",
    )
    schedule = best(model, (0, 0, 1))
    assert (schedule.lateness, schedule.figures[COST]) == pytest.approx((0, 5 * peak), rel=0.002)


def test_a_drag_pushes_other_work_out_of_a_full_quarter_hour():
    first, second = (schedule := best(limited(15))).tasks
    assert apply_move(schedule, Move(first.key, start=15.0)).by_key[second.key].start == pytest.approx(37.5)


def test_a_drop_into_a_full_quarter_hour_lands_at_the_next_moment_that_fits():
    schedule = best(limited(15))
    assert starts(apply_move(schedule, Move(schedule.tasks[1].key, start=5.0))) == pytest.approx([0, 22.5])


def test_a_change_of_speed_that_breaks_the_limit_is_refused():
    schedule = best(limited(15, speeds="Station | Speed | Time factor | Power \n M | 1 | 2 | 5 \n M | 2 | 1 | 30"))
    with pytest.raises(SolveError, match="Peak limit"):
        apply_move(schedule, Move(schedule.by_key["A", 1].key, speed=2))


def test_other_work_gives_way_to_a_pinned_start():
    schedule = best(limited(15), request=Request(pins=[Pin("B", 1, "N", "N operator", 1, 15.0)]))
    assert [schedule.by_key[job, 1].start for job in "AB"] == pytest.approx([37.5, 15])


def test_pins_that_break_the_limit_together_are_named():
    pins = [Pin("A", 1, "M", "M operator", 1, 0.0), Pin("B", 1, "N", "N operator", 1, 0.0)]
    result = searched(limited(15), Request(pins=pins))
    assert not result.schedules
    assert "held up by the Peak limit" in result.notices[-1]


def test_work_that_fits_under_the_limit_nowhere_is_named():
    """Each of start-up and processing would fit alone."""
    operations = "Job | Step | Stations | Time \n A | 1 | M | 20"
    stations = "Station | Power | Start-up time | Start-up power \n M | 12 | 20 | 12"
    result = searched(limited(10, operations=operations, stations=stations))
    assert not result.schedules
    assert "job A step 1" in result.notices[-1]
    assert "Peak limit" in result.notices[-1]


def test_a_re_plan_keeps_a_limit_that_its_past_broke():
    operations = SHEETS["operations"] + "\n A | 2 | M | 30 \n B | 2 | N | 30"
    earlier = best(limited(20, operations=operations)).tasks
    schedule = best(limited(15, operations=operations), request=Request(earlier=earlier, replan_from=30))
    assert starts(schedule) == pytest.approx([0, 0, 30, 52.5])


def test_under_a_tight_limit_the_first_plan_prefers_thrifty_speeds():
    """Only one station at a time can run fast, but all four can run slowly."""
    steps = (f"J{job} | 1 | {'MNOP'[job % 4]} | 60" for job in range(16))
    speeds = (f"{station} | {speed}" for station in "MNOP" for speed in ("1 | 1.5 | 2.5", "2 | 1 | 10"))
    model = limited(
        10,
        operations="\n".join(["Job | Step | Stations | Time", *steps]),
        stations="Station \n M \n N \n O \n P",
        speeds="\n".join(["Station | Speed | Time factor | Power", *speeds]),
    )
    assert start_search(Instance(model), 0, 1).archive.scores["makespan"][0] == pytest.approx(360)
