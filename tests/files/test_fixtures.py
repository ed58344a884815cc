"""Workbooks that version 1.0.0 saved. They stand for those in planners' hands, so they never change."""

import hashlib
from pathlib import Path

import pytest

from sfjssp_gui import load_shop, solve_shop
from sfjssp_gui.cli import main
from sfjssp_gui.files.workbook import open_shop, save_shop

FIXTURES = Path(__file__).parent.parent / "fixtures"
REPLANNED = FIXTURES / "format_1_replanned.xlsx"
HASHES = {
    "format_1.xlsx": "e44b56ef8ff1395c6de2cbef33b3203b606590cf735212d6030b0d41b2bb560c",
    "format_1_replanned.xlsx": "cd18905d1f525101dec80d05cfb403f403e29f50a96dad957c679c54cf992e42",
}
# Makespan, intensity, energy and lateness, as that version gave them.
FIGURES = [
    (1866, 598, 15411.5, 55),
    (1866, 602, 15403, 55),
    (1874, 606, 13966.5, 55),
    (1874, 610, 13958, 55),
    (1876, 598, 14036, 55),
    (1880, 602, 13336, 55),
    (1884, 606, 13311, 55),
    (2890, 602, 13366, 425),
]
PINS = (("Flange", 30, "Mill", "Ada", 1, None), ("Shaft", 30, "Oven", "Ada", 1, 1465))


@pytest.mark.parametrize("name", HASHES)
def test_a_fixture_never_changes(name):
    assert hashlib.sha256((FIXTURES / name).read_bytes()).hexdigest() == HASHES[name]


@pytest.mark.parametrize("is_saved_again", [False, True])
def test_a_re_planned_workbook_opens_whole(tmp_path, is_saved_again):
    opened = open_shop(REPLANNED)
    if is_saved_again:
        save_shop(tmp_path / "again.xlsx", opened.shop, opened.plan, opened.source)
        opened = open_shop(tmp_path / "again.xlsx")
    result = opened.plan.result
    assert opened.errors + opened.file_notices == []
    figures = [(s.makespan, s.intensity, s.energy, s.lateness) for s in result.schedules]
    assert figures == [pytest.approx(each) for each in FIGURES]
    assert [number for number, schedule in enumerate(result.schedules) if schedule.steady] == [5]
    assert [number for number, schedule in enumerate(result.schedules) if schedule.edited] == [result.chosen] == [7]
    assert result.chosen_schedule.placed == {("Flange", 30)}
    assert result.chosen_schedule.by_key["Flange", 30].start == 1817
    assert result.pins == PINS
    assert {schedule.replanned_from for schedule in result.schedules} == {180}
    assert (len(opened.plan.earlier), max(task.end for task in opened.plan.earlier)) == (11, 1880)
    assert (result.options.seed, result.options.time_limit, result.options.work_limit) == (3, 12, 1)
    assert (len(result.runs), result.runs[0].weights, result.runs[0].status) == (16, (0.01, 0.01, 0.98), "feasible")


def assert_pins_hold(result, pins):
    for schedule in result.schedules:
        for job, step, station, worker, speed, start in pins:
            task = schedule.by_key[job, step]
            assert (task.station, task.worker, task.speed) == (station, worker, speed)
            assert start is None or task.start == pytest.approx(start)


@pytest.mark.usefixtures("kernels")
def test_it_can_be_solved_again():
    result = solve_shop(load_shop(REPLANNED), time_limit=1, threads=1)
    assert result.schedules
    assert_pins_hold(result, PINS)


@pytest.mark.usefixtures("kernels")
def test_it_can_be_re_planned_again(tmp_path):
    again = tmp_path / "again.xlsx"
    assert (
        main(["solve", str(REPLANNED), "--replan-from", "2027-03-01 15:00", "--work-limit", "1", "-o", str(again)]) == 0
    )
    before, after = load_shop(REPLANNED).saved_result.chosen_schedule, load_shop(again).saved_result
    past = {task for task in before.tasks if task.begin < 540}
    assert len(past) == 7
    assert all(past == {task for task in schedule.tasks if task.begin < 540} for schedule in after.schedules)
    assert after.chosen_schedule.lateness <= before.lateness
    assert_pins_hold(after, PINS)
