"""What `sfjssp solve` shows in a terminal."""

import sys

import pytest

from sfjssp_gui.cli import main
from sfjssp_gui.cli.brief import MOST_LINES, Brief
from sfjssp_gui.schedule.result import Result
from tests.schedule.test_choices import front
from tests.shops import sample_file


@pytest.fixture
def printed(capsys, monkeypatch, kernels):
    def printed(*words, terminal):
        monkeypatch.setenv("COLUMNS", "80")
        monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
        assert main(["solve", str(sample_file("paint")), "--work-limit", "1", "--threads", "1", *words]) == 0
        return capsys.readouterr()

    return printed


def test_a_terminal_gets_the_choices_and_a_pipe_the_whole_table(printed):
    brief, whole, piped = printed(terminal=True), printed("--all", terminal=True), printed(terminal=False)
    lines = (brief.err + brief.out).splitlines()
    assert len(lines) <= MOST_LINES < len(piped.out.splitlines())
    assert max(map(len, lines)) < 80
    assert all(words in brief.out for words in ("The work ends after", "* Recommended", "Fastest", "--all"))
    assert whole.out == piped.out
    assert piped.out.split()[:4] == ["#", "Makespan", "Intensity", "Energy"]


@pytest.mark.parametrize("columns", [56, 80, 200])
def test_many_long_notices_are_counted_and_do_not_push_the_answer_away(capsys, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    found = front((100, 150, 150), (110, 110, 110), (150, 100, 150), (150, 150, 100), (105, 140, 140))
    brief = Brief()
    for number in range(30):
        brief.tell(f"Notice: Jobs!A{number}: {'word ' * 20}")
    for fraction in (None, None, 0.0, 0.5, 1.0):
        brief.on_progress("Busy", fraction)
    brief.end_progress()
    brief.report(Result(schedules=tuple(found), chosen=4), found[4], ())
    told = capsys.readouterr()
    lines = (told.err + told.out).splitlines()
    assert (len(lines) <= MOST_LINES, max(map(len, lines)) < columns) == (True, True)
    assert f"{30 - told.err.count('Notice')} more notices" in told.err
    assert all(name in told.out for name in ("Recommended", "Lightest on people", "* Your pick"))
