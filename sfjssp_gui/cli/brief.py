"""A solve as a terminal shows it: the answer and the few choices, on one screen with its progress and notices."""

from __future__ import annotations

import shutil
import sys
import textwrap
from collections.abc import Sequence

from sfjssp_gui.schedule.answer import late_text, merit, outcome, trade, verdict
from sfjssp_gui.schedule.choices import Choice, choices
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import assurance_text, bound_texts, run_text
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.solve.monitor import SEARCH_ALONE, Monitor

MOST_LINES = 25
# For the notices about the workbook, which come before it is known how much room the answer needs.
_EARLY_LINES = 5
_DOTS, _MOST_LATE_NAMED, _NARROWEST, _WIDEST = 20, 5, 56, 120


def _run_line(run: Run) -> str:
    value = "" if run.objective is None else f"weighted sum {number_text(run.objective, 4)}, "
    return f"Weights {','.join(f'{weight:g}' for weight in run.weights)}: {value}{run_text(run)}."


class Brief(Monitor):
    """Counts the lines that it writes, as the terminal will wrap them. Progress is one line, which grows."""

    def __init__(self) -> None:
        super().__init__()
        self._width = min(_WIDEST, max(_NARROWEST, shutil.get_terminal_size().columns)) - 1
        self._lines_used, self._held_back = 0, list[str]()
        self._dots: int | None = None
        self._is_waiting = False

    def tell(self, notice: str) -> None:
        lines = self._wrapped(notice)
        if self._dots is None and self._lines_used + len(lines) <= _EARLY_LINES:
            self._write(lines)
        else:
            self._held_back.append(notice)

    def on_notice(self, text: str) -> None:
        if not text.startswith(SEARCH_ALONE):
            self._held_back.insert(0, f"Notice: {text}")

    def on_progress(self, activity: str, fraction: float | None) -> None:
        if fraction is None:
            if not self._is_waiting and self._dots is None:
                self._write(self._wrapped(f"{activity}...", most=1))
            self._is_waiting = True
            return
        dots = max(self._dots or 0, round(fraction * _DOTS))
        begun = "Searching (Ctrl+C stops early) " if self._dots is None else ""
        print(begun + "." * (dots - (self._dots or 0)), end="", file=sys.stderr, flush=True)
        self._dots = dots

    def end_progress(self) -> None:
        if self._dots is not None:
            self._dots = None
            self._write([""])

    def tell_held_back(self, room: int) -> None:
        """As many as there is room for, and how many more there are."""
        notices = [
            self._wrapped(notice) for notice in sorted(self._held_back, key=lambda n: not n.startswith("Warning"))
        ]
        if sum(map(len, notices)) > room:
            while notices and sum(map(len, notices)) >= room:
                notices.pop()
            notices.append([f"{counted(len(self._held_back) - len(notices), 'more notice')}: see --all."])
        self._write([line for notice in notices for line in notice])
        self._held_back.clear()

    def report(self, result: Result, chosen: Schedule, earlier: Sequence[Task]) -> None:
        """Where room is short, the less needed paragraphs go, and then each choice gets one line."""
        offered, bounds = choices(result.schedules, chosen), bound_texts(result)
        room = MOST_LINES - self._lines_used - bool(self._held_back)
        name = next(choice.name for choice in offered if choice.schedule is chosen)
        answer = ["", *self._wrapped(" ".join(filter(None, (f"{name}:", verdict(chosen), outcome(chosen)))), most=3)]
        hint = [f"--all lists the figures of {counted(len(result.schedules), 'schedule')}."]
        for most in (3, 2, 1):
            table = self._choices(offered, chosen, most)
            if len(answer + table + hint) < room:
                break
        remarks = (
            late_text(chosen, _MOST_LATE_NAMED),
            compared(earlier, chosen).in_short if earlier else "",
            bounds.get(LATENESS, ""),
            *(map(_run_line, result.runs) if result.options.weights else [assurance_text(result, chosen)]),
        )
        for lines in (self._wrapped(remark, most=3) for remark in remarks):
            if len(answer + lines + table + hint) <= room:
                answer += lines
        self.tell_held_back(MOST_LINES - self._lines_used - len(answer + table + hint))
        print(*answer, *table, *hint, sep="\n")

    def _choices(self, offered: Sequence[Choice], chosen: Schedule, most: int) -> list[str]:
        first, *others = offered
        if not others:
            return []
        lines, names = [""], max(len(choice.name) for choice in offered)
        for choice in offered:
            text = merit(choice) if choice is first else trade(choice.schedule, first.schedule, choice.aim).text
            name = f"{'*' if choice.schedule is chosen else ' '} {choice.name:{names}}  "
            lines += self._wrapped(text, most, name)
        return lines

    def _wrapped(self, text: str, most: int | None = None, lead: str = "") -> list[str]:
        lines = textwrap.wrap(
            text, self._width, initial_indent=lead, subsequent_indent=" " * len(lead), max_lines=most, placeholder="..."
        )
        return [line.replace("\xa0", " ") for line in lines]

    def _write(self, lines: Sequence[str]) -> None:
        self._lines_used += len(lines)
        for line in lines:
            print(line, file=sys.stderr, flush=True)
