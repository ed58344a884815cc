"""Time to the first schedule, peak memory and time keeping, as a shop's jobs are cut down or repeated."""

import argparse
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from pathlib import Path
from random import Random

import psutil
from common import prepare
from fronts import Recorder

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop, make_shop
from sfjssp_gui.solve.search.warm_up import ensure_loaded
from sfjssp_gui.solve.solver import solve


def resized(shop: Shop, operations: int) -> Shop:
    """Set-ups that name single operations are left out, since copies of a job would not match them."""
    tables = (schema.JOBS, schema.OPERATIONS, schema.TIMES)
    by_job: dict[tuple[str, str], list[Row]] = {}
    for table in tables:
        for row in shop.rows(table):
            by_job.setdefault((table.name, row["Job"]), []).append(row)
    rows: dict[str, list[Row]] = {table.name: [] for table in tables}
    for copy, job in ((copy, row["Job"]) for copy in count(1) for row in shop.rows(schema.JOBS)):
        if len(rows[schema.OPERATIONS.name]) >= operations:
            break
        for table in tables:
            rows[table.name] += (row.with_cell("Job", f"{job}-{copy}") for row in by_job.get((table.name, job), ()))
    for table in tables:
        shop = shop.with_rows(table, rows[table.name])
    return shop.with_rows(schema.SETUPS, (r for r in shop.rows(schema.SETUPS) if "/" not in f"{r['From']}{r['To']}"))


def flexible(operations: int, stations: int, workers: int) -> Shop:
    """Jobs of five steps, each of which any worker can run on any station."""
    names, random = tuple(f"M{number}" for number in range(stations)), Random(0)
    steps = (
        {"Job": f"J{number // 5}", "Step": float(number % 5), "Stations": names, "Time": float(random.randint(5, 60))}
        for number in range(operations)
    )
    return make_shop({schema.OPERATIONS: steps, schema.WORKERS: ({"Worker": f"W{n}"} for n in range(workers))})


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(arguments: argparse.Namespace, operations: int) -> str:
    ensure_loaded(lambda: False)
    at_rest = peak_megabytes()
    if arguments.flexible:
        model = review(flexible(operations, *arguments.flexible)).model
    else:
        model = review(resized(open_shop(arguments.shop).shop, operations)).model
    assert model is not None
    result = solve(model, SolveOptions(time_limit=arguments.seconds), recorder := Recorder())
    return (
        f"{len(model.operations):6} operations: first schedule {recorder.fronts[0][0]:.2f} s, "
        f"{len(result.schedules)} schedules after {time.monotonic() - recorder.begun:.1f} s, "
        f"peak {peak_megabytes():.0f} MB ({at_rest:.0f} MB before opening)"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    shop = parser.add_mutually_exclusive_group(required=True)
    shop.add_argument("shop", type=Path, nargs="?")
    shop.add_argument("--flexible", type=int, nargs=2, metavar=("STATIONS", "WORKERS"), help="anyone can do anything")
    parser.add_argument("--operations", type=int, nargs="+", default=[300, 1000, 3000, 10_000])
    parser.add_argument("--seconds", type=float, default=20)
    arguments = parser.parse_args()
    prepare()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as fresh:
        for operations in arguments.operations:
            print(fresh.submit(measure, arguments, operations).result(), flush=True)


if __name__ == "__main__":
    main()
