"""Time and memory to open made-up workbooks of many operations, or of many ways to run each."""

import argparse
import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from datetime import time as clock
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from scale import peak_megabytes

from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Shop, make_shop


class Size(NamedTuple):
    operations: int
    stations: int
    choices: int  # stations for each operation
    workers: int
    own_times: int = 0  # Times rows for each operation, each naming a station


SIZES = (
    Size(3000, 10, 10, 60),
    Size(3000, 10, 10, 60, 10),
    Size(3000, 100, 100, 200),
    Size(3000, 100, 100, 200, 1),
    Size(10_000, 40, 3, 40),
)


def made_up(size: Size) -> Shop:
    """Jobs of five steps. Everybody can use every station, in one of two shifts."""
    random = Random(0)
    stations, workers = [f"M{n}" for n in range(size.stations)], [f"W{n}" for n in range(size.workers)]
    operations: list[dict[str, Any]] = [
        {
            "Job": f"J{number // 5}",
            "Step": number % 5 + 1.0,
            "Stations": tuple(random.sample(stations, size.choices)),
            "Time": float(random.randint(5, 90)),
        }
        for number in range(size.operations)
    ]
    times = [
        {"Job": row["Job"], "Step": row["Step"], "Station": station, "Time": float(random.randint(5, 90))}
        for row in operations
        for station in row["Stations"][: size.own_times]
    ]
    shifts = [
        {"Who": worker, "Days": (0, 1, 2, 3, 4), "From": clock(6 + number % 2 * 8), "To": clock(14 + number % 2 * 8)}
        for number, worker in enumerate(workers)
    ]
    return make_shop(
        {
            schema.SHOP: [{"Setting": "Start", "Value": datetime(2027, 3, 1, 6)}],
            schema.OPERATIONS: operations,
            schema.STATIONS: [{"Station": name, "Power": 5.0, "Set-up time": 10.0} for name in stations],
            schema.WORKERS: [{"Worker": name} for name in workers],
            schema.TIMES: times,
            schema.SHIFTS: shifts,
        }
    )


def write(size: Size, path: Path) -> None:
    save_shop(path, made_up(size), Plan(), Source())


def measure(path: Path) -> str:
    at_rest, begun = peak_megabytes(), time.process_time()
    model = open_shop(path).model()
    seconds, added = time.process_time() - begun, peak_megabytes() - at_rest
    modes = sum(operation.mode_count for operation in model.operations)
    return f"{modes:,} modes, {seconds:.2f} s of processor time, {added:.0f} MB more"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the workbooks")
    kept = parser.parse_args().keep
    spawn = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh:
        for size in SIZES:
            path = (kept or Path(scratch)) / f"{'_'.join(map(str, size))}.xlsx"
            fresh.submit(write, size, path).result()
            print(f"{size}: {fresh.submit(measure, path).result()}", flush=True)


if __name__ == "__main__":
    main()
