"""Kills the program while it solves and while it saves, and looks at what is left."""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop import schema

EDITED = 77.0


def victim(path: Path, activity: str) -> None:
    """Edits the shop, says when it has begun, and goes on until it is killed."""
    from driving import Driver

    driver = Driver()
    driver.open(path)
    jobs = driver.window.show_table(schema.JOBS).model
    jobs.write("Edit", {(0, 1): str(EDITED)})
    if activity == "solve":
        driver.start_solve(600, engine="milp", plain=True, solver=random.choice(["cbc", "cbc", "highs"]))
        driver.wait(0.6)
        print(flush=True)
        driver.wait(600)
    print(flush=True)
    for number in range(10_000):
        jobs.write("Edit", {(0, 4): f"Save {number}"})
        driver.window.files.save()


def survivor() -> None:
    """Starts as a planner would after the crash, and prints the quantity of what is offered back."""
    from driving import Driver

    driver = Driver(restores=True)
    rows = driver.window.document.shop.rows(schema.JOBS)
    print(rows[0]["Quantity"] if rows else None, flush=True)
    driver.window.files.close()
    os._exit(0)


def crash(shop: Path, activity: str, folder: Path) -> tuple[bool, bool, bool, bool]:
    """Whether the workbook is whole, the edit is back, no process is left, and a solver was running."""
    path, script = shutil.copyfile(shop, folder / "shop.xlsx"), [sys.executable, __file__]
    with subprocess.Popen([*script, "--victim", activity, path], stdout=subprocess.PIPE) as program:
        assert program.stdout is not None
        program.stdout.readline()
        time.sleep(random.uniform(0.02, 2.0))
        children = psutil.Process(program.pid).children(recursive=True)
        program.kill()
    time.sleep(1)
    is_clean = not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children)
    opened = open_shop(path)
    is_whole = opened.model() and len(opened.shop.rows(schema.OPERATIONS)) == len(
        open_shop(shop).shop.rows(schema.OPERATIONS)
    )
    offered = subprocess.check_output([*script, "--survivor", path], text=True).strip()
    is_saved = opened.shop.rows(schema.JOBS)[0]["Quantity"] == EDITED
    return bool(is_whole), offered == str(EDITED) or is_saved, is_clean, bool(children)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shop", type=Path, help="one that the MILP can take")
    parser.add_argument("--times", type=int, default=20)
    parser.add_argument("--victim", help=argparse.SUPPRESS)
    parser.add_argument("--survivor", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.victim:
        victim(arguments.shop, arguments.victim)
    if arguments.survivor:
        survivor()
    for activity in ("solve", "save"):
        with tempfile.TemporaryDirectory() as folder:
            outcomes = [crash(arguments.shop, activity, Path(folder)) for _ in range(arguments.times)]
        whole, kept, clean, running = map(sum, zip(*outcomes, strict=True))
        print(
            f"Killed {arguments.times} times in a {activity}: workbook whole {whole}, edit kept {kept}, no "
            f"process left {clean} (a solver was running {running} times)"
        )


if __name__ == "__main__":
    main()
