"""How a solve reports and is stopped. The window and the command line use the same interface."""

from __future__ import annotations

import threading

from sfjssp_gui.schedule.schedule import Schedule

COMPILING = "Preparing the search, which happens only once"
SEARCH_ALONE = "The search runs without the MILP"


class Monitor:
    """Override the `on_` methods to follow a solve; they are called in the thread that runs it."""

    def __init__(self) -> None:
        self._stop = threading.Event()

    def stop(self) -> None:
        """End the solve soon, with the best found so far. Any thread may call this."""
        self._stop.set()

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def on_progress(self, activity: str, fraction: float | None) -> None:
        """`fraction` is the share of the limit used, or None during the one-off compilation."""

    def on_front(self, schedules: tuple[Schedule, ...]) -> None:
        """The front so far, by makespan. A schedule that stays on it stays the same object."""

    def on_notice(self, text: str) -> None:
        """Something the planner should know, such as a formulation that gave way to another."""
