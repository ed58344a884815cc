"""What the rules of format 2 resolve to."""

import pytest

from sfjssp_gui.shop.model import NOBODY
from tests.shops import model_of

HOURS = "Setting | Value \n Start | 2027-03-01 00:00 \n Time unit | h"
ONE = "Job | Step | Stations | Time \n A | 1 | M | 10"
MILLS = {
    "stations": "Station | Group \n M | Mills \n N | Mills",
    "workers": "Worker | Team \n V | Crew \n W | Crew",
}


def times(model, operation=0):
    return {
        (model.stations[mode.station].name, model.worker_name(mode.worker)): mode.time
        for mode in model.operations[operation].modes
    }


def test_a_job_takes_its_products_route_unless_it_has_its_own():
    model = model_of(
        jobs="Job | Product | Quantity \n A | P | 1 \n B | P | 2 \n C | P | 3",
        operations=ONE,
        routes="Product | Step | Stations | Time \n P | 1 | M | 4 \n P | 2 | M | 5",
        times="Job | Step | Time \n P | 1 | 6 \n C | 1 | 7",
    )
    found = {operation.key: operation.modes[0].time for operation in model.operations}
    assert found == {("A", 1): 10, ("B", 1): 12, ("B", 2): 10, ("C", 1): 21, ("C", 2): 15}


def test_the_row_that_names_the_station_wins_whole_then_that_of_the_worker():
    model = model_of(
        **MILLS,
        operations="Job | Step | Stations | Time \n A | 1 | Mills | 10",
        skills="Worker | Station | Time factor \n Crew | Mills | 2 \n V | Mills | 3 \n Crew | M",
    )
    assert times(model) == {("M", "V"): 10, ("M", "W"): 10, ("N", "V"): 30, ("N", "W"): 20}


@pytest.mark.parametrize(("batch", "time"), [("", 100), ("4", 30), ("5", 20), ("50", 10), ("all", 10)])
def test_a_batch_shares_one_time(batch, time):
    operations = f"Job | Step | Stations | Time | Batch \n A | 1 | M | 10 | {batch}"
    assert list(times(model_of(jobs="Job | Quantity \n A | 10", operations=operations)).values()) == [time]


def test_outside_the_time_is_for_the_lot_and_the_shops_holiday_does_not_count():
    model = model_of(
        jobs="Job | Quantity \n A | 10",
        operations=ONE,
        stations="Station | Type | Set-up time \n M | outside | 5 \n N",
        absences="From | To \n 0 | 9",
    )
    assert times(model) == {("M", None): 10}
    assert model.setup(None, 0, 0, NOBODY) == (0, 0)
    assert [station.working_time.windows(20) for station in model.stations] == [[(0, 20)], [(9, 20)]]


def test_a_set_ups_row_beats_the_operations_time_and_that_the_stations():
    model = model_of(
        operations="Job | Step | Stations | Time | Set-up time \n A|1|M|1 \n A|2|M|1|0 \n A|3|M|1|4",
        stations="Station | Set-up time \n M | 9",
        setups="To | Time \n A/3 | 2",
    )
    assert [model.setup(None, operation, 0, 0).time for operation in range(3)] == [9, 0, 2]


@pytest.mark.parametrize(
    ("rows", "days_of_v", "days_of_w"),
    [
        ("| Mon-Fri | 2027-03-02 | 2027-03-04", [1, 2, 3], [1, 2, 3]),
        ("| 1-2 of 4 | 2027-02-28", [0, 3, 4, 7], [0, 3, 4, 7]),
        ("| Mon \n Crew | Tue \n V | Wed", [2], [1]),
        ("| Mon \n V | Tue | | 2027-02-01", [], [0, 7]),
        ("| Mon \n V | | 2027-03-06", [0, 5, 7], [0, 7]),
        ("| Mon \n V | Tue \n | | 2027-03-06 | 2027-03-07", [1, 5, 6], [0, 5, 6, 7]),
    ],
)
def test_dated_shifts_cycles_and_extra_time(rows, days_of_v, days_of_w):
    shifts = "From | To | Who | Days | First day | Last day" + "".join(f"\n 6|14|{row}" for row in rows.split("\n"))
    jobs = "Job | Step | Stations | Time \n A | 1 | M | 1"
    model = model_of(shop=HOURS, **MILLS, operations=jobs, shifts=shifts)
    for worker, days in zip(model.workers, (days_of_v, days_of_w), strict=True):
        assert worker.working_time.windows(8 * 24) == [(24 * day + 6, 24 * day + 14) for day in days]


def test_extra_time_changes_nothing_for_somebody_always_available():
    model = model_of(shop=HOURS, operations=ONE, shifts="From | To | First day \n 6 | 14 | 2027-03-06")
    assert not model.has_working_time


def test_progress_leaves_what_is_still_to_do():
    model = model_of(
        **MILLS,
        jobs="Job | Quantity | Release \n A | 10 | 99 \n B \n C | | 50",
        operations="Job | Step | Family | Stations | Time | Needs \n A|1||M|1 \n A|2||Mills|3 \n A|3||M|1|B"
        "\n B|1|red|M|1 \n C|1|red|M|1",
        setups="From | Time \n (same) | 2",
        progress="Job | Step | Done | Time left | Station \n A | 2 | 6 | | N \n B | 1 | all | 7 | M",
    )
    assert [(job.name, job.release) for job in model.jobs] == [("A", 0), ("C", 50)]
    assert [(operation.key, operation.parts_ready) for operation in model.operations] == [
        (("A", 2), 0),
        (("A", 3), 7),
        (("C", 1), 0),
    ]
    assert times(model) == {("N", "V"): 12, ("N", "W"): 12}
    assert [station.under_way for station in model.stations] == [(), (0,)]
    assert model.setup(None, 2, 0, 0).time == 2


def test_operations_share_their_crews_so_that_a_flexible_shop_stays_small():
    model = model_of(**MILLS, operations="Job | Step | Stations | Time \n A | 1 | Mills | 1 \n B | 1 | N, M | 2")
    assert len({id(option.crew) for operation in model.operations for option in operation.options}) == 1
