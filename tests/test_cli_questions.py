import json

import pytest

from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.plan import Plan
from tests.planted import planted, solved_plan
from tests.test_cli import run

pytestmark = pytest.mark.usefixtures("kernels")
ORDER = "--product", "A", "--quantity", 1


@pytest.fixture(scope="module")
def folder(tmp_path_factory, kernels):
    folder, shop = tmp_path_factory.mktemp("questions"), planted("tool")
    save_shop(folder / "plan.xlsx", shop, solved_plan(shop), Source())
    save_shop(folder / "bare.xlsx", shop, Plan(), Source())
    return folder


def test_promise_writes_one_schedule_with_the_new_job_and_leaves_the_workbook(folder, tmp_path, capsys):
    before = (folder / "plan.xlsx").read_bytes()
    assert run("promise", folder / "plan.xlsx", *ORDER, "--json", tmp_path / "out.json") == 0
    (schedule,) = json.loads((tmp_path / "out.json").read_text())["schedules"]
    assert [each["segments"][-1]["end"] for each in schedule["operations"] if each["job"] == "(new)"] == [3120]
    told = capsys.readouterr().out
    assert told.startswith("Earliest safe end: Wed 3 Mar 10:00\n")
    assert "As a rush order: Mon 1 Mar 10:00" in told
    assert (folder / "plan.xlsx").read_bytes() == before


def test_a_rush_order_can_be_saved_and_compared(folder, tmp_path, capsys):
    rush = "--answer", "rush", "--job", "WO-9", "--from", "2027-03-02", "-o", tmp_path / "rush.xlsx"
    assert run("promise", folder / "plan.xlsx", *ORDER, *rush) == 0
    schedule = open_shop(tmp_path / "rush.xlsx").plan.result.chosen_schedule
    assert (schedule.by_key["WO-9", 1].end, "WO-9" in late_jobs(schedule)) == (1680, False)
    assert run("compare", folder / "plan.xlsx", tmp_path / "rush.xlsx") == 0
    assert "Release 2027-03-02 00:00, Due 2027-03-02 10:00" in capsys.readouterr().out


def test_advise_keeps_each_changed_shop_with_the_schedule_of_its_figures(folder, tmp_path, capsys):
    files = "--json", tmp_path / "advice.json", "--keep", tmp_path / "kept"
    assert run("advise", folder / "plan.xlsx", "--work-limit", 0.3, "--threads", 1, *files) == 0
    written = json.loads((tmp_path / "advice.json").read_text(encoding="utf-8"))
    best = written["advice"][0]
    assert (best["shop"], best["result"], best["figures"]["lateness"]) == ("1.xlsx", "1.json", 0)
    assert written["base"]["lateness"] == 600 + 840
    (schedule,) = json.loads((tmp_path / "kept" / "1.json").read_text())["schedules"]
    assert {key: value for key, value in schedule.items() if key != "operations"} == best["figures"]
    assert open_shop(tmp_path / "kept" / "1.xlsx").plan.result.chosen_schedule.model.tools[0].copies == 2
    assert " 1. One more Vice, 2 in place of 1: 2 late orders become none." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("promise plan.xlsx --product Gearbox --quantity 1", "no product or job “Gearbox”"),
        ("promise plan.xlsx --product A --quantity 0", "0 is not a quantity"),
        ("promise plan.xlsx --product A --quantity nan", "nan is not a quantity"),
        ("promise plan.xlsx --product A --quantity 1e15", "over 200 years"),
        ("promise plan.xlsx --product A --quantity 1 --job B", "“B” is already in use"),
        ("promise plan.xlsx --product A --quantity 1 --from soon", "--from: "),
        ("promise plan.xlsx --product A --quantity 1 --json plan.xlsx", "would be lost"),
        ("promise bare.xlsx --product A --quantity 1", "bare.xlsx holds no plan"),
        ("advise bare.xlsx", "bare.xlsx holds no plan"),
        ("advise plan.xlsx --time-limit 0", "above 0"),
        ("advise plan.xlsx --keep bare.xlsx", "is a file, not a folder"),
        ("compare plan.xlsx bare.xlsx", "bare.xlsx holds no plan"),
        ("compare plan.xlsx absent.xlsx", "absent.xlsx"),
    ],
)
def test_bad_input_is_told_with_exit_status_2(folder, monkeypatch, capsys, words, message):
    monkeypatch.chdir(folder)
    assert run(*words.split()) == 2
    assert message in capsys.readouterr().err
