"""The window's longest pause while it saves a large shop with its schedules, and while a rename carries them along."""

import argparse
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from common import prepare
from driving import Driver
from PySide6.QtCore import Qt, QTimer

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.ui.shop.renaming import rename


def report(driver: Driver, what: str, task: Callable[[], object]) -> None:
    """A pause is the time between two ticks of a timer. A second follows, for what the task left to clear away."""
    ticks = [time.perf_counter()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    task()
    seconds = time.perf_counter() - ticks[0]
    driver.wait(1)
    timer.stop()
    longest = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"{what:32} takes {seconds:4.1f} s; the longest pause is {1000 * longest:4.0f} ms", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shop", type=Path, help="one of some 3,000 operations, with a Workers sheet")
    parser.add_argument("--time-limit", type=float, default=10.0, help="of the solve, unless schedules are saved")
    arguments = parser.parse_args()
    prepare()
    driver = Driver()
    window, document = driver.window, driver.window.document
    driver.open(arguments.shop)
    if not document.plan.result.schedules:
        driver.start_solve(arguments.time_limit)
        driver.wait_for_solve()
    driver.wait(1)
    print(f"{len(document.plan.latest_tasks)} operations, {len(document.plan.result.schedules)} schedules")
    with tempfile.TemporaryDirectory() as folder:
        document.path = Path(folder, "large.xlsx")
        report(driver, "Save", window.files.save)
        driver.open(document.path)
        driver.wait(1)
        report(driver, "Save it, once opened again", window.files.save)
        window.show_table(schema.WORKERS)
        driver.wait(0.2)
        report(driver, "Rename a worker", lambda: rename(document, Names.WORKER, document.names.workers[0], "Renamed"))
        jobs = window.show_table(schema.JOBS).model
        jobs.write("Edit", {(0, jobs.number_of("Quantity")): "77"})
        report(driver, "Save just after an edit", window.files.save)
    driver.close()


if __name__ == "__main__":
    main()
