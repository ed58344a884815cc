"""A workbook that uses all of format 2. It stands for those in planners' hands, so it never changes."""

import hashlib
from datetime import datetime
from pathlib import Path

import pytest

from sfjssp_gui.cli import main
from sfjssp_gui.files.workbook import open_shop, save_shop
from sfjssp_gui.shop import schema
from tests.files.packages import parts_of, repairs
from tests.files.test_fixtures import assert_pins_hold

FIXTURE = Path(__file__).parent.parent / "fixtures" / "format_2.xlsx"
HASH = "7656b6b3b7463541a74ad0a13443221e9f10633f6ad9edd8f4ec2b25565734ae"
ROWS = {
    "Shop": 13,
    "Jobs": 5,
    "Operations": 3,
    "Routes": 5,
    "Stations": 5,
    "Speeds": 2,
    "Workers": 3,
    "Skills": 6,
    "Tools": 1,
    "Set-ups": 2,
    "Times": 2,
    "Shifts": 3,
    "Absences": 1,
    "Travel": 1,
    "Progress": 3,
    "History": 1,
    "Tariff": 3,
}
NAMES = ("makespan", "intensity", "energy", "lateness", "lead_time", "cost", "carbon", "peak")
FIGURES = [(1800, 115.5, 4203, 0, 1405.75, 23.439, 19.828, 18), (1808, 115.5, 4071, 78, 1436.5, 20.204, 17.382, 16.6)]
PINS = (("H-1", 10, "Mill 1", "Early 2", 1, None), ("Pump", 20, "Mill 2", "Early 1", 1, 1663))


def test_it_never_changes():
    assert hashlib.sha256(FIXTURE.read_bytes()).hexdigest() == HASH


@pytest.mark.parametrize("is_saved_again", [False, True])
def test_it_opens_whole(tmp_path, is_saved_again):
    opened = open_shop(FIXTURE)
    if is_saved_again:
        save_shop(again := tmp_path / "again.xlsx", opened.shop, opened.plan, opened.source)
        assert not repairs(again)
        assert "openpyxl" not in "".join(parts_of(again).values()).lower()
        opened = open_shop(again)
    shop, result = opened.shop, opened.plan.result
    assert opened.errors + opened.notices + opened.file_notices == []
    assert {table.name: len(shop.rows(table)) for table in schema.TABLES if shop.rows(table)} == ROWS
    for table in (table for table in schema.TABLES if table.name in ROWS):
        assert {heading for row in shop.rows(table) for heading in row.cells} == {c.heading for c in table.columns}
    figures = [tuple(getattr(schedule, name) for name in NAMES) for schedule in result.schedules]
    assert figures == [pytest.approx(each, abs=1e-3) for each in FIGURES]
    assert (result.chosen, result.pins, len(opened.plan.earlier)) == (0, PINS, 10)
    assert [(row["Job"], row["End"]) for row in shop.rows(schema.HISTORY)] == [("Sample", datetime(2027, 3, 1, 6, 36))]
    (source,) = shop.sources
    assert (source.into, source.file, source.merge) == ("Jobs", "exports/orders.csv", "update")
    assert dict(source.columns)["Pcs ordered now"] == "Quantity"
    assert opened.source.account.answers == (("Tools", "Copies held", "Count"),)
    assert ([run.by for run in opened.source.printed.runs], len(opened.source.printed.sheets)) == (["shop"], 4)


def solved(path, output):
    limits = ["--work-limit", "0.2", "--threads", "1", "--engine", "search"]
    assert main(["solve", str(path), *limits, "-o", str(output)]) == 0
    return open_shop(output).plan.result


@pytest.mark.usefixtures("kernels")
def test_it_can_be_solved_again(tmp_path):
    result = solved(FIXTURE, tmp_path / "again.xlsx")
    assert min(schedule.lateness for schedule in result.schedules) == 0
    assert_pins_hold(result, PINS)


@pytest.mark.usefixtures("kernels")
def test_it_can_be_rolled_again(tmp_path):
    rolled = tmp_path / "rolled.xlsx"
    assert main(["roll", str(FIXTURE), "--to", "2027-03-02 08:30", "-o", str(rolled)]) == 0
    assert open_shop(rolled).shop.setting("Start") == datetime(2027, 3, 2, 8, 30)
    result = solved(rolled, tmp_path / "again.xlsx")
    assert ("Pump", 20, "Mill 2", "Early 1", 1, 1663 - 1440) in result.pins
    assert min(schedule.lateness for schedule in result.schedules) == 0
