"""The window's one door to `solve`. The engines take a second to load, so each is imported where it is first used."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.promise import Promises
from sfjssp_gui.schedule.remedies.findings import Findings
from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.schedule.schedule import Move, Pin, Schedule
from sfjssp_gui.shop.edits.enquiries import Enquiry
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.solve import refinement
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.monitor import COMPILING, SEARCH_ALONE, Monitor
from sfjssp_gui.solve.request import Request

__all__ = [
    "COMPILING",
    "SEARCH_ALONE",
    "BackgroundSolver",
    "Monitor",
    "Request",
    "SolveError",
    "advise",
    "apply_move",
    "model_file",
    "promise",
    "refinement",
]
_CLOSING_SECONDS = 3.0


def apply_move(schedule: Schedule, move: Move, pins: Sequence[Pin]) -> Schedule:
    from sfjssp_gui.solve.fixed import moves
    from sfjssp_gui.solve.search import warm_up

    if not warm_up.is_compiled():
        raise SolveError("The search is still being prepared, which happens only once. Try again in a moment.")
    warm_up.ensure_loaded(lambda: False)
    return moves.apply_move(schedule, move, pins)


def advise(shop: Shop, plan: Plan, options: SolveOptions, monitor: Monitor) -> Findings:
    from sfjssp_gui.solve.advice import advisor

    return advisor.advise(shop, plan, options, monitor)


def promise(shop: Shop, plan: Plan, enquiry: Enquiry, monitor: Monitor) -> Promises:
    from sfjssp_gui.solve.promise import promiser

    return promiser.promise(shop, plan, enquiry, monitor)


def model_file(model: Model, options: SolveOptions, suffix: str) -> bytes:
    from sfjssp_gui.solve.milp import export

    return export.model_file(model, options, suffix)


class _Relay(Monitor):
    def __init__(self, solver: BackgroundSolver, seconds: float) -> None:
        super().__init__()
        self._solver, self._seconds = solver, seconds

    def on_progress(self, activity: str, fraction: float | None) -> None:
        self._solver.relay(self, "progressed", (activity, fraction, self._seconds))

    def on_front(self, schedules: tuple[Schedule, ...]) -> None:
        self._solver.relay(self, "found", (schedules,))


class BackgroundSolver(QObject):
    """Solves in a thread. Its signals arrive in the window's thread; those of an abandoned solve never do."""

    # With the activity, the share of the time limit used, and that limit.
    progressed = Signal(str, object, float)
    found = Signal(object)
    # With the answer, such as a Result, or with the exception that ended it.
    ended = Signal(object)
    preparing = Signal(bool)
    _relayed = Signal(object, str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._monitor: Monitor | None = None
        self._threads: list[threading.Thread] = []
        self._closing = threading.Event()
        self._relayed.connect(self._deliver)

    @property
    def is_running(self) -> bool:
        return self._monitor is not None

    def prepare(self) -> None:
        """Loads the search, compiling it on the very first run, so that Solve can begin at once."""

        def work() -> None:
            import sfjssp_gui.solve.solver  # noqa: F401 (imported here, off the window thread)
            from sfjssp_gui.solve.search import warm_up

            self.relay(None, "preparing", (not warm_up.is_compiled(),))
            warm_up.ensure_loaded(self._closing.is_set)
            self.relay(None, "preparing", (False,))

        self._spawn(work)

    def start(self, model: Model, options: SolveOptions, request: Request) -> None:
        def solved(monitor: Monitor) -> Result:
            from sfjssp_gui.solve.solver import solve

            return solve(model, replace(options, work_limit=None), monitor, request)

        self.ask(solved, options.time_limit)

    def ask(self, question: Callable[[Monitor], object], seconds: float) -> None:
        """Any work for the engines that takes about `seconds`. What was under way is abandoned."""
        self.abandon()
        self._monitor = monitor = _Relay(self, seconds)

        def work() -> None:
            try:
                outcome = question(monitor)
            except Exception as error:
                outcome = error
            self.relay(monitor, "ended", (outcome,))

        self._spawn(work)

    def stop(self) -> None:
        if self._monitor:
            self._monitor.stop()

    def abandon(self) -> None:
        self.stop()
        self._monitor = None

    def close(self) -> None:
        self.abandon()
        self._closing.set()
        for thread in self._threads:
            thread.join(_CLOSING_SECONDS)

    def relay(self, monitor: Monitor | None, signal: str, arguments: tuple[object, ...]) -> None:
        with contextlib.suppress(RuntimeError):  # The window is gone.
            self._relayed.emit(monitor, signal, arguments)

    def _deliver(self, monitor: Monitor | None, signal: str, arguments: tuple[object, ...]) -> None:
        if monitor is None or monitor is self._monitor:
            if signal == "ended":
                self._monitor = None
            getattr(self, signal).emit(*arguments)

    def _spawn(self, work: Callable[[], None]) -> None:
        self._threads = [*filter(threading.Thread.is_alive, self._threads), threading.Thread(target=work, daemon=True)]
        self._threads[-1].start()
