"""Windows refuses to open or replace a file that another program holds. Here those refusals are simulated."""

import errno
from pathlib import Path

import pytest

from sfjssp_gui.cli import main
from sfjssp_gui.files import atomic
from sfjssp_gui.files.workbook import open_shop
from tests.files.books import HEADINGS, written


@pytest.fixture
def path(tmp_path):
    return written(tmp_path, {"Operations": [HEADINGS, ["A", 1, "M", 5]]})


@pytest.fixture
def hold(monkeypatch, path):
    """Makes a method of Path fail so many times where it would change the workbook."""
    monkeypatch.setattr(atomic, "_RETRY_SECONDS", (0, 0, 0))

    def hold(method, times=99):
        usual, refusals = getattr(Path, method), iter(range(times))

        def held(self, *arguments, **named):
            if (arguments == (path,) or (self, *arguments) == (path, "r+b")) and next(refusals, None) is not None:
                raise PermissionError(errno.EACCES, "The file is being used by another process")
            return usual(self, *arguments, **named)

        monkeypatch.setattr(Path, method, held)

    return hold


def test_a_virus_scanner_is_waited_for(path, hold):
    hold("open", 3)
    hold("replace", 3)
    atomic.check_writable(path)
    atomic.write_atomically(path, b"new")
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], b"new")


def test_a_file_that_is_open_in_excel_is_noticed_before_the_solve(path, hold, monkeypatch, capsys):
    hold("open")
    monkeypatch.setattr("sfjssp_gui.solve.solver.solve", lambda *_, **__: pytest.fail("It solved first."))
    assert main(["solve", str(path), "-o", str(path)]) != 0
    assert "it is open in Excel" in capsys.readouterr().err


def test_a_file_that_is_opened_during_the_solve_does_not_cost_the_result(path, hold, kernels, capsys):
    hold("replace")
    assert main(["solve", str(path), "-o", str(path), "--time-limit", "1", "--engine", "search"]) != 0
    assert "The result is in shop (2).xlsx." in capsys.readouterr().err
    assert open_shop(path.with_name("shop (2).xlsx")).plan.result.chosen_schedule.makespan == 5
