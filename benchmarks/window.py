"""How quick the window is. It needs a display, and two shops: one of some 300 operations and one of some 3,000."""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import median

from common import prepare
from driving import Driver

from sfjssp_gui.schedule.schedule import Move
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.actions.places import SAMPLES, sample_path
from sfjssp_gui.ui.solver import apply_move

OPEN_AND_PAINT = "from driving import Driver; Driver().window.repaint(); print(flush=True); import os; os._exit(0)"


def report(what: str, seconds: list[float]) -> None:
    print(f"{what:58} median {1000 * median(seconds):6.0f} ms, worst {1000 * max(seconds):6.0f} ms", flush=True)


def start_up_seconds() -> float:
    begun = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-c", OPEN_AND_PAINT], cwd=Path(__file__).parent, stdout=subprocess.PIPE
    ) as program:
        assert program.stdout is not None
        program.stdout.readline()
        return time.perf_counter() - begun


def timed(driver: Driver, step: Callable[[int], object], times: int, pause: float = 0.0) -> list[float]:
    """Until the window has been painted."""
    seconds = []
    for number in range(times):
        begun = time.perf_counter()
        step(number)
        driver.application.processEvents()
        seconds.append(time.perf_counter() - begun)
        driver.wait(pause)
    return seconds


def solving(driver: Driver, name: str, seconds: float) -> None:
    window, ticks = driver.window, [time.perf_counter()]
    driver.start_solve(seconds)
    first = None
    while window.solves.solver.is_running:
        driver.wait(0.005)
        ticks.append(time.perf_counter())
        first = first or (ticks[-1] - ticks[0] if window.plan_page.state.chosen else None)
    gaps = sorted(later - earlier for earlier, later in pairwise(ticks))
    print(f"{name}: first schedule drawn after {first or 0:.2f} s; the window's longest pause {1000 * gaps[-1]:.0f} ms")


def stopping(driver: Driver, **options: object) -> float:
    driver.start_solve(600, **options)
    driver.wait(4)
    begun = time.perf_counter()
    driver.window.solves.stop_action.trigger()
    driver.wait_for_solve()
    return time.perf_counter() - begun


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("medium", type=Path)
    parser.add_argument("large", type=Path)
    arguments = parser.parse_args()
    prepare()
    report("Start until the window is painted", [start_up_seconds() for _ in range(5)])
    driver = Driver()
    window = driver.window
    for name in SAMPLES:
        driver.open(sample_path(name))
        driver.wait(1.5)
        solving(driver, name, 3)
    report("Stop the search", [stopping(driver, engine="search")])
    driver.open(sample_path("guitar_shop"))
    for solver in ("cbc", "highs"):
        report(f"Stop {solver}", [stopping(driver, engine="milp", solver=solver, plain=True)])

    page = window.plan_page
    driver.open(arguments.medium)
    solving(driver, arguments.medium.stem, 5)
    schedules = page.state.schedules
    report(
        "Choose another schedule (medium)", timed(driver, lambda n: page.state.pick(schedules[n % len(schedules)]), 20)
    )

    def move(number: int) -> Move:
        task = page.state.chosen.tasks[13 * number]
        return Move(task.key, start=task.start + 45)

    report("Re-time and check a drop (medium)", timed(driver, lambda n: apply_move(page.state.chosen, move(n), ()), 20))
    report("The same, and redraw (medium)", timed(driver, lambda n: page.gantt.view.moved.emit(move(n)), 20, pause=0.5))

    report("Open (large)", timed(driver, lambda n: driver.open(arguments.large), 3))
    model = window.show_table(schema.OPERATIONS).model
    report("Edit a cell (large)", timed(driver, lambda n: model.setData(model.index(n, 5), str(50 + n)), 10, pause=0.4))
    solving(driver, arguments.large.stem, 10)
    view = page.gantt.view
    report("Zoom, a frame (large)", timed(driver, lambda n: view.zoom(1.08 if n < 30 else 1 / 1.08), 60))
    view.zoom(1.5)
    report("Pan, a frame (large)", timed(driver, lambda n: view.set_range(view.first + 9, view.last + 9), 60))
    with tempfile.TemporaryDirectory() as folder:
        window.document.path = Path(folder, "large.xlsx")
        report(
            f"Save with {len(page.state.schedules)} schedules (large)", timed(driver, lambda n: window.files.save(), 1)
        )
        report("Open that (large)", timed(driver, lambda n: driver.open(Path(folder, "large.xlsx")), 1))
    driver.close()


if __name__ == "__main__":
    main()
