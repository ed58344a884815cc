"""What the commands share: messages, tables, progress and Ctrl+C."""

from __future__ import annotations

import contextlib
import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.shop.schema import JOBS
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.units import Units
from sfjssp_gui.solve.monitor import Monitor

if TYPE_CHECKING:
    from sfjssp_gui.files.workbook import Opened

DONE, NO_SCHEDULE, BAD_INPUT = 0, 1, 2
PROGRESS_EVERY_SECONDS = 5.0


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """The last column is text, and the others are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for *figures, last in rows:
        print("  ".join([*(text.rjust(width) for text, width in zip(figures, widths, strict=False)), last]).rstrip())


def open_with_notices(path: Path, notify: Callable[[str], None] = tell) -> Opened:
    from sfjssp_gui.files.workbook import open_shop

    opened = open_shop(path)
    for notice in (*opened.file_notices, *opened.notices):
        notify(f"{'Warning' if notice in opened.warnings else 'Notice'}: {notice}")
    return opened


def time_argument(flag: str, text: str, units: Units, *, end_of_day: bool = False, earliest: float = 0.0) -> float:
    from sfjssp_gui.files.cells import Habits, parse

    value = parse(text, replace(JOBS.column("Release"), heading="The time"), Habits(units.time_unit, "."))
    if value is None or isinstance(value, Unreadable):
        raise ShopError(f"{flag}: {value.cause if value else 'A time is needed.'}")
    try:
        return max(earliest, units.to_time(value, end_of_day=end_of_day))
    except ValueError as error:
        raise ShopError(f"{flag}: {error}") from error


class ConsoleMonitor(Monitor):
    def __init__(self) -> None:
        super().__init__()
        self._found, self._activity, self._told_at = 0, "", -math.inf

    def on_progress(self, activity: str, fraction: float | None) -> None:
        if activity != self._activity or time.monotonic() > self._told_at + PROGRESS_EVERY_SECONDS:
            self._activity, self._told_at = activity, time.monotonic()
            found = f", {counted(self._found, 'schedule')}" * bool(self._found)
            tell(f"{activity}..." if fraction is None else f"{activity}: {fraction:.0%}{found}")

    def on_front(self, schedules: tuple[Schedule, ...]) -> None:
        self._found = len(schedules)

    def on_notice(self, text: str) -> None:
        tell(f"Notice: {text}")


@contextlib.contextmanager
def stopping_on_interrupt(monitor: Monitor) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = {number: signal.signal(number, lambda *_: monitor.stop()) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
