"""Everything that version 1.0.0 made public, used as a program written for it would.

This file passes against that version too, so it imports nothing internal. Add to it, but never weaken it.
"""

import json
import re
import runpy
import subprocess
import sys
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
from pypdf import PdfReader

import sfjssp_gui as sfjssp

REPLANNED = Path(__file__).parent / "fixtures" / "format_1_replanned.xlsx"
RUN_KEYS = {"weights", "factors", "objective", "bound", "status", "seconds"}
ONE_RUN = "--weights", "1,0,0", "--threads", 1


def command(*words):
    """The exit status of `python -m sfjssp_gui`, without the cost of a new process."""
    with mock.patch.object(sys, "argv", ["sfjssp", *map(str, words)]), pytest.raises(SystemExit) as leaving:
        runpy.run_module("sfjssp_gui", run_name="__main__")
    return leaving.value.code


def written(path, *operations):
    book = openpyxl.Workbook()
    book.active.title = "Operations"
    for row in (("Job", "Step", "Stations", "Time"), *operations):
        book.active.append(row)
    book.save(path)
    return path


def texts_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """At best it ends at 7, with a heaviest load of 5: B on N before A arrives."""
    path = tmp_path_factory.mktemp("released") / "small.xlsx"
    return written(path, ("A", 1, "M", 4), ("A", 2, "N", 3), ("B", 1, "M, N", 2))


@pytest.fixture(scope="module")
def solved(small):
    shop = sfjssp.load_shop(small)
    return shop, sfjssp.solve_shop(shop, weights=[(1, 1, 0)], threads=1)


def test_the_names():
    functions = {"load_shop", "solve_shop", "save_workbook", "save_json", "print_pdf"}
    assert set(sfjssp.__all__) >= functions | {"ShopFile", "Result", "Schedule", "ShopError", "SolveError", "SaveError"}
    assert all(hasattr(sfjssp, name) for name in sfjssp.__all__)


def test_a_shop_file(small):
    shop, saved = sfjssp.load_shop(str(small)), sfjssp.load_shop(path=REPLANNED)
    assert isinstance(shop, sfjssp.ShopFile)
    assert (shop.name, shop.saved_result, saved.name) == ("small", None, "Bracket shop")
    assert any("Workers" in notice for notice in shop.notices)
    assert isinstance(saved.saved_result, sfjssp.Result)
    chosen = saved.saved_result.chosen_schedule
    assert (chosen.makespan, chosen.intensity, chosen.energy, chosen.lateness) == pytest.approx((2890, 602, 13366, 425))


def test_a_result(solved):
    _, result = solved
    schedule, (run,) = result.chosen_schedule, result.runs
    assert isinstance(schedule, sfjssp.Schedule)
    assert schedule in result.schedules
    assert all(isinstance(notice, str) for notice in result.notices)
    assert (schedule.makespan, schedule.intensity, schedule.energy, schedule.lateness) == (7, 5, 0, 0)
    last = schedule.tasks[-1]
    assert (last.job, last.step, last.station, last.worker, last.speed) == ("A", 2, "N", "N operator", 1)
    segment = last.segments[-1]
    assert (segment.state, segment.start, segment.end) == ("processing", last.start, last.end) == ("processing", 4, 7)
    assert (run.weights, run.factors, run.status) == ((1, 1, 0), (1, 1, 1), "optimal")
    assert (run.objective, run.bound, run.gap) == pytest.approx((12, 12, 0), abs=1e-4)
    assert run.seconds >= 0


@pytest.mark.parametrize(("factors", "meant"), [((2, 1, 1), (2, 1, 1)), ("thesis", (0.7, 1, 0.05)), ("auto", None)])
def test_every_argument_of_a_solve(solved, factors, meant):
    arguments = {"time_limit": 0.4, "engine": "search", "formulation": "F2", "solver": "highs", "seed": 5, "threads": 1}
    result = sfjssp.solve_shop(shop=solved[0], weights=[(1, 0, 0), [1, 1, 0]], factors=factors, **arguments)
    assert [run.weights for run in result.runs] == [(1, 0, 0), (1, 1, 0)]
    assert result.runs[0].objective == pytest.approx(7 * (meant or result.runs[0].factors)[0])


def test_saving_and_printing(solved, tmp_path, qapp):
    shop, result = solved
    sfjssp.save_workbook(shop=shop, result=result, path=str(tmp_path / "plan.xlsx"))
    assert sfjssp.load_shop(tmp_path / "plan.xlsx").saved_result.chosen_schedule.tasks == result.chosen_schedule.tasks
    sfjssp.save_json(shop=shop, result=result, path=str(tmp_path / "plan.json"))
    assert json.loads((tmp_path / "plan.json").read_text())["schedules"][0]["makespan"] == 7
    pdf = tmp_path / "plan.pdf"
    sfjssp.print_pdf(result.chosen_schedule, pdf)
    assert [round(page.mediabox.width) for page in PdfReader(pdf).pages] == [842]
    for by, titles in (("shop", ["Whole shop"]), ("station", ["M", "N"]), ("worker", ["M operator", "N operator"])):
        sfjssp.print_pdf(schedule=result.chosen_schedule, path=str(pdf), by=by, paper="Letter")
        assert all(text.startswith(title) for text, title in zip(texts_of(pdf), titles, strict=True))
        assert PdfReader(pdf).pages[0].mediabox.width == 792


def test_the_errors(solved, tmp_path, qapp):
    shop, result = solved
    with pytest.raises(sfjssp.ShopError) as raised:
        sfjssp.load_shop(written(tmp_path / "bad.xlsx", ("A", "x", "M", 1), ("A", 2, "M", -1)))
    assert [problem.split(":")[0] for problem in raised.value.problems] == ["Operations!B2", "Operations!D3"]
    with pytest.raises(ValueError, match="engine"):
        sfjssp.solve_shop(shop, engine="guess")
    with pytest.raises(sfjssp.SolveError, match="MILP"):
        sfjssp.solve_shop(sfjssp.load_shop(REPLANNED), engine="milp")
    nowhere = tmp_path / "no folder"
    for save, name in ((sfjssp.save_workbook, "plan.xlsx"), (sfjssp.save_json, "plan.json")):
        with pytest.raises(sfjssp.SaveError):
            save(shop, result, nowhere / name)
    with pytest.raises(sfjssp.SaveError):
        sfjssp.print_pdf(result.chosen_schedule, nowhere / "plan.pdf")


def test_the_result_file(small, tmp_path, capsys):
    flags = "--weights", "1,1,0", "--weights", "2,1,0", "--factors", "2,1,1", "--engine", "auto", "--solver", "cbc"
    assert command("solve", small, *flags, "--json", tmp_path / "r.json", "--output", tmp_path / "r.xlsx") == 0
    assert "*1" in capsys.readouterr().out
    result = json.loads((tmp_path / "r.json").read_text())
    assert (result["format"], result["shop"]) == (1, "small")
    assert all(set(run) >= RUN_KEYS for run in result["runs"])
    runs = [(run["weights"], run["factors"], run["objective"], run["status"]) for run in result["runs"]]
    assert runs == [([1, 1, 0], [2, 1, 1], 19, "optimal"), ([2, 1, 0], [2, 1, 1], 33, "optimal")]
    schedule = result["schedules"][0]
    assert [schedule[key] for key in ("makespan", "intensity", "energy", "lateness")] == [7, 5, 0, 0]
    first = next(each for each in schedule["operations"] if (each["job"], each["step"]) == ("A", 1))
    assert [first[key] for key in ("station", "worker", "speed")] == ["M", "M operator", 1]
    segments = [(each["state"], each["start"], each["end"]) for each in first["segments"]]
    assert segments == [("start-up", 0, 0), ("processing", 0, 4)]
    assert sfjssp.load_shop(tmp_path / "r.xlsx").saved_result.chosen_schedule.makespan == 7


def test_a_work_limit_repeats_exactly(tmp_path):
    found = []
    for path in (tmp_path / "first.json", tmp_path / "second.json"):
        flags = "--engine", "search", "--work-limit", 0.3, "--seed", 4, "--threads", 2, "--factors", "auto"
        assert command("solve", REPLANNED, *flags, "--replan-from", 540, "--json", path) == 0
        found.append(json.loads(path.read_text())["schedules"])
    assert found[0] == found[1]
    assert [each["makespan"] for each in found[0]] == sorted(each["makespan"] for each in found[0])


def test_the_milp_alone(small, tmp_path):
    flags = "--engine", "milp", "--formulation", "f1", "--plain", "--solver", "highs", "--time-limit", 60
    files = "--json", tmp_path / "r.json", "--solver-log", tmp_path / "r.log"
    assert command("solve", small, *ONE_RUN, *flags, "--factors", "thesis", *files) == 0
    (run,) = json.loads((tmp_path / "r.json").read_text())["runs"]
    assert (run["status"], run["objective"]) == ("optimal", pytest.approx(0.7 * 7))
    assert "highs" in (tmp_path / "r.log").read_text().lower()


def test_check_and_the_exit_status(small, tmp_path, capsys):
    assert command("check", small) == 0
    assert "2 jobs, 3 operations" in capsys.readouterr().out
    (tmp_path / "classic.fjs").write_text("2 2 1.5\n2 1 1 4 1 2 3\n1 2 1 2 2 2\n")
    assert command("check", tmp_path / "classic.fjs") == 0
    assert command("check", tmp_path / "missing.xlsx") == command("solve", small, "--weights", "1,2") == 2
    assert command("generate", "guitar", "-o", tmp_path / "large.xlsx") == 0
    flags = "--engine", "milp", "--formulation", "F1", "--time-limit", 0.01
    assert command("solve", tmp_path / "large.xlsx", *flags) == 1


def test_print(tmp_path, qapp):
    def printed(*flags):
        assert command("print", REPLANNED, "--pdf", tmp_path / "s.pdf", *flags) == 0
        return texts_of(tmp_path / "s.pdf")

    assert printed()[0].startswith("Whole shop")
    assert all(
        text.startswith(("Saw", "Oven")) for text in printed("--by", "station", "--only", "Saw", "--only", "Oven")
    )
    (ada,) = printed("--by", "worker", "--only", "Ada", "--from", "2027-03-02", "--to", "2027-03-02 12:00")
    assert "Tue 2 Mar 2027" in ada
    assert all(text.startswith("Mill") for text in printed("--by", "station", "--changed", "--paper", "Letter"))
    assert PdfReader(tmp_path / "s.pdf").pages[0].mediabox.width == 792


@pytest.mark.parametrize("profile", ["paint", "guitar", "sewing"])
def test_generate(profile, tmp_path, capsys):
    size = "--jobs", 3, "--steps", 2, "--stations", 4, "--workers", 2
    assert command("generate", profile, "--seed", 1, *size, "--output", tmp_path / "g.xlsx") == 0
    assert command("check", tmp_path / "g.xlsx") == 0
    assert "3 jobs, 6 operations, 4 stations, 2 workers" in capsys.readouterr().out


def test_study(small, tmp_path):
    flags = "--formulations", "F1,S4", "--plain", "--solver", "cbc", "--seed", 1, "--time-limit", 60, "--threads", 2
    assert command("study", small, *flags, "-o", tmp_path / "study.xlsx") == 0
    summary = list(openpyxl.load_workbook(tmp_path / "study.xlsx")["Summary"].values)
    assert [row[:5] for row in summary[1:3]] == [("F1", 1, 0, 1, 12), ("S4", 1, 0, 1, 12)]
    other = written(tmp_path / "other.xlsx", ("A", 1, "M", 4))
    flags = "--fronts", "--engine", "search", "--time-limit", 0.02
    assert command("study", small, other, *flags, "--output", tmp_path / "fronts.xlsx") == 0
    book = openpyxl.load_workbook(tmp_path / "fronts.xlsx")
    assert {"Runs", "Fronts", "Front sizes"} <= set(book.sheetnames)
    assert book["Runs"].max_row == 1 + 2 * 16


def test_export(small, tmp_path):
    flags = "--formulation", "F1", "--plain", "--weights", "1,2,3", "--factors", "thesis"
    assert command("export", small, *flags, "-o", tmp_path / "m.lp") == 0
    assert re.search(r"\bx_\d+_\d+_\d+_\d+\b", (tmp_path / "m.lp").read_text())
    assert command("export", small, "--factors", "1,2,1", "--output", tmp_path / "m.mps") == 0
    assert "ENDATA" in (tmp_path / "m.mps").read_text()


@pytest.mark.parametrize("name", ["window", "solve", "check", "print", "generate", "study", "export"])
def test_each_command_has_help(name, capsys):
    assert command(name, "-h") == command(name, "--help") == 0
    assert f"usage: sfjssp {name}" in capsys.readouterr().out


def test_every_choice_is_still_offered(capsys):
    assert command("solve", "--help") == 0
    choices = {"F1", "F2", "F3", "F4", "S1", "S2", "S3", "S4", "cbc", "highs", "gurobi", "auto", "search", "milp"}
    assert choices <= set(re.findall(r"\w+", capsys.readouterr().out))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
@pytest.mark.parametrize("words", [(), (REPLANNED,), ("window", REPLANNED)])
def test_with_no_other_command_it_asks_for_a_window(words, monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert command(*words) == 2
    assert "no display" in capsys.readouterr().err


def test_the_version():
    told = subprocess.check_output([sys.executable, "-m", "sfjssp_gui", "--version"], text=True)
    assert told.split() == ["sfjssp", sfjssp.__version__]
