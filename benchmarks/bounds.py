"""What the lower bounds cost, and how far they lie below the best known sums or a search's."""

import argparse
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from common import best_known_sums, load, prepare

from sfjssp_gui.schedule.choosing import EQUAL, PUBLISHED_WEIGHTS, THESIS_FACTORS
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds import Bounds
from sfjssp_gui.solve.solver import solve


def repeated(model: Model, times: int) -> Model:
    """The same shop with each job several times."""
    size, jobs, operations = len(model.operations), [], []
    for copy in range(times):
        for job in model.jobs:
            route = range(job.operations.start + copy * size, job.operations.stop + copy * size)
            jobs.append(replace(job, name=f"{job.name}.{copy}", operations=route))
        for each in model.operations:
            number, needs = each.job + copy * len(model.jobs), tuple(part + copy * size for part in each.needs)
            operations.append(replace(each, key=each.key._replace(job=jobs[number].name), job=number, needs=needs))
    return replace(model, jobs=tuple(jobs), operations=tuple(operations))


def cost(model: Model) -> str:
    begun = time.process_time()
    bounds = Bounds(model)
    for weights in PUBLISHED_WEIGHTS:
        bounds.weighted(weights.scaled(THESIS_FACTORS))
    seconds = time.process_time() - begun
    tracemalloc.start()
    Bounds(model).weighted(EQUAL)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return f"{len(model.operations):6,} operations  {seconds:5.2f} s  {peak / 1e6:4.0f} MB"


def gaps(bounds: Bounds, sums: dict[Objectives, float]) -> str:
    found = [1 - bounds.weighted(weights) / value for weights, value in sums.items()]
    assert min(found) > -1e-6, "a bound lies above a schedule"
    return f"gap {fmean(found):.1%}" + (f" ({min(found):.1%} to {max(found):.1%})" if len(found) > 1 else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds NAME.xlsx and best_known.csv")
    parser.add_argument("names", nargs="+", metavar="NAME")
    parser.add_argument("--weights", type=float, nargs=3, help="compare with a search at these weights instead")
    parser.add_argument("--seconds", type=float, default=20, help="for that search")
    parser.add_argument("--repeat", type=int, default=1, help="take each job this many times")
    arguments = parser.parse_args()
    known = best_known_sums(arguments.folder) if arguments.repeat == 1 else {}
    if arguments.weights:
        prepare()
    for name in arguments.names:
        model, sums = load(arguments.folder / f"{name}.xlsx"), known.get(name)
        model = repeated(model, arguments.repeat) if arguments.repeat > 1 else model
        if arguments.weights:
            weights = Objectives(*arguments.weights)
            options = SolveOptions(engine="search", time_limit=arguments.seconds, weights=(weights,), factors=EQUAL)
            sums = {weights: solve(model, options).runs[0].objective}
        print(f"{name:18} {cost(model)}  {gaps(Bounds(model), sums) if sums else ''}", flush=True)


if __name__ == "__main__":
    main()
