"""What an operator may take for granted on any sheet."""

from collections import Counter
from itertools import pairwise

import pytest
from PySide6.QtCore import QRectF

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Frame
from sfjssp_gui.printing.labels import RowLabels
from sfjssp_gui.printing.lettering import Lettering
from sfjssp_gui.printing.paper import paper_font
from sfjssp_gui.printing.sheets import KINDS, Selection, sheets_of
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.instructions import pieces_made
from sfjssp_gui.schedule.job_notes import with_notes
from sfjssp_gui.schedule.timeline import Rows
from sfjssp_gui.schedule.work_list import SWITCH_OFF, SWITCH_ON
from tests.printing.test_rules_on_paper import notes, printed, rows, tables
from tests.schedule.plans import PLANT, checked
from tests.shops import EVERY_RULE, MONDAY, best, model_of, random_shop, resolved, shop_of, task

pytestmark = pytest.mark.usefixtures("qapp")


def one_after_another(times, **sheets):
    """Ann does each job on M."""
    steps = "\n".join(f"{job} | 1 | M | {time}" for job, time in times.items())
    model = model_of(operations=f"Job | Step | Stations | Time \n {steps}", workers="Worker \n Ann", **sheets)
    ends = [sum(list(times.values())[:count]) for count in range(len(times) + 1)]
    spans = zip(times, pairwise(ends), strict=True)
    return check(model, [task(job, 1, "M", "Ann", f"processing {start} {end}") for job, (start, end) in spans])


@pytest.mark.usefixtures("kernels")
@pytest.mark.parametrize("seed", range(8))
def test_switching_lies_in_the_shift_and_the_pieces_add_up(seed):
    schedule = best(
        resolved(random_shop(seed, (2, 2, 2), floor=True, calendars=True, scale=40, rules=EVERY_RULE)), work=0.02
    )
    for by in KINDS:
        for sheet in sheets_of(schedule, Selection(by)):
            switches = sorted(
                (line.item.task.station, *each) for line in sheet.lines for each in line.switches(sheet.shift)
            )
            assert all(sheet.shift.start - 1e-4 <= time <= sheet.shift.end + 1e-4 for _, time, _ in switches)
            for (station, time, action), (other, later, undoing) in pairwise(switches):
                assert (station, action, undoing) != (other, SWITCH_OFF, SWITCH_ON) or later - time > 0.99
    made, ordered = Counter(), {}
    for sheet in sheets_of(schedule, Selection("station")):
        for line in (line for line in sheet.lines if not line.item.unattended):
            made[line.item.task.key] += pieces_made(schedule.model, line.item.task, line.share.start, line.share.end)
            ordered[line.item.task.key] = line.item.quantity
    assert made == Counter(ordered)


@pytest.mark.parametrize(("kind", "is_switched"), [("manual", False), ("automatic", True)])
def test_a_bench_is_not_switched_on_even_if_it_has_a_lamp(kind, is_switched):
    (row,) = rows(
        one_after_another({"A": 5}, stations=f"Station | Type | Idle power \n M | {kind} | 0.1"), "worker", "Ann"
    )
    assert ("Switching" in row, "Speed" in row) == (is_switched, False)


def test_a_line_has_the_notes_that_the_job_has_now():
    schedule = one_after_another({"A": 5}, jobs="Job | Notes \n A | Rev B")
    assert notes(schedule, "worker", "Ann") == ["Note: Rev B"]
    assert notes(with_notes(schedule, shop_of(jobs="Job | Notes \n A | Rev C")), "worker", "Ann") == ["Note: Rev C"]


def test_a_line_says_when_the_work_stands_still_and_how_far_it_has_come():
    model = model_of(
        shop=MONDAY,
        jobs="Job | Quantity \n A | 9",
        operations="Job | Step | Stations | Time \n A | 1 | M | 60",
        workers="Worker \n Ann",
        shifts="""Shift | Days | From | To
            Day | Mon-Fri | 06:00 | 08:00
            Day | Mon-Fri | 08:30 | 10:30
            Day | Mon-Fri | 12:00 | 15:00""",
    )
    spans = ((0, 120), (150, 270), (360, 540), (1440, 1560))
    schedule = check(model, [task("A", 1, "M", "Ann", *(f"processing {start} {end}" for start, end in spans))])
    first, last = notes(schedule, "station", "M")
    assert ("Stands still 10:30 – 12:00" in first, first.count("Stands still"), "done" in first) == (True, 1, False)
    assert "7 of 9 done so far" in last


def test_a_very_long_note_is_printed_whole(tmp_path):
    pages = printed(tmp_path, one_after_another({"A": 5}, jobs="Job | Notes \n A | " + "deburr " * 1500), "worker")
    assert len(pages) > 1
    assert sum(page.count("deburr") for page in pages) == 1500


def test_a_shift_in_which_no_piece_is_finished_says_so():
    model = model_of(
        shop=MONDAY,
        jobs="Job | Quantity \n A | 2",
        operations="Job | Step | Stations | Time | Set-up time \n A | 1 | M | 90 | 60",
        workers="Worker \n Ann",
        shifts="Days | From | To \n Mon-Fri | 06:00 | 07:00",
    )
    days = [f"{'processing' if day else 'set-up'} {1440 * day} {1440 * day + 60}" for day in range(4)]
    made = [row["To make"] for row in rows(check(model, [task("A", 1, "M", "Ann", *days)]), "worker", "Ann")]
    assert made == ["set-up only", "under 1 of 2", "1 of 2", "1 of 2"]


def test_whoever_loads_an_unattended_station_is_told_the_whole_lot():
    model = model_of(
        shop=MONDAY,
        jobs="Job | Quantity \n A | 24",
        operations="Job | Step | Stations | Time | Batch \n A | 1 | Oven | 50 | 20",
        stations="Station | Unattended \n Oven | yes",
        workers="Worker \n Ann",
        shifts="Days | From | To \n Mon-Fri | 06:00 | 07:00",
    )
    (row,) = rows(check(model, [task("A", 1, "Oven", "Ann", "processing 0 100")]), "worker", "Ann")
    assert row["To make"] == "24 (20 this shift)"


def test_the_shop_is_told_of_a_station_that_is_down_and_has_no_work(tmp_path):
    down = {"stations": "Station \n M \n Press", "absences": "Who | From | To | Reason \n Press | 0 | 600 | Seal"}
    schedule = one_after_another({"A": 60}, shop=MONDAY, **down)
    assert [table.notices for _, table in tables(schedule, "shop")] == [["Press down (Seal) 06:00 – 16:00"]]
    assert "Down: Seal" in printed(tmp_path, schedule, "shop")[0]


def test_whoever_goes_on_is_told_when_the_parts_come_back():
    steps = PLANT[0]["operations"].replace("Legs, Top", "Legs") + "\n Top | 3 | Pack | Bench | 1"
    sheets, tasks = PLANT[0] | {"operations": steps}, [*PLANT[1], task("Top", 3, "Bench", "Cy", "processing 43 44")]
    assert "Parts are due back from Plater 37" in notes(checked((sheets, tasks)), "worker", "Cy")[-1]


@pytest.mark.parametrize("by", KINDS)
def test_on_paper_the_narrowest_bar_is_named(tmp_path, by):
    (page,) = printed(tmp_path, one_after_another({"A1": 200, "B77": 1, "C88": 1, "D1": 200}), by)
    chart = page.partition("When Job")[0]
    assert ("77" in chart, "88" in chart) == (True, True)


def test_on_screen_a_narrow_bar_is_named_where_there_is_room_beside_it():
    chart = Chart(
        schedule := one_after_another({"A": 1, "B": 100, "C": 1}), (Rows.STATIONS,), TimeAxis(schedule.model.units)
    )
    frame = Frame(QRectF(0, 0, 1000, 100), chart.rows, 0, 150, 20, 80, 30)
    labels = RowLabels(Lettering(paper_font(10)), chart, frame, 0)
    assert [(label.text[:3], label.on is not None) for label in labels.placed] == [("B/1", True), ("C/1", False)]
    assert [run.task.job for run in labels.left_over] == ["A"]


def test_a_break_within_a_line_is_no_instruction():
    model = model_of(
        shop=MONDAY,
        operations="Job | Step | Stations | Time \n A | 1 | M | 120",
        stations="Station | Idle power | Start-up time \n M | 1 | 5",
        workers="Worker \n Ann",
        shifts="Shift | Days | From | To \n Day | Mon-Fri | 06:00 | 07:00 \n Day | Mon-Fri | 07:30 | 14:00",
    )
    schedule = check(model, [task("A", 1, "M", "Ann", "start-up 0 5", "processing 5 60", "processing 90 155")])
    (row,) = rows(schedule, "worker", "Ann")
    assert row["Switching"].replace("\xa0", " ") == "Switch on 06:00; Switch off 08:35"
