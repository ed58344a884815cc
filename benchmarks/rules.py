"""Whether tiny shops, one for each rule, reach their optimum in a short solve.

The folder holds the workbooks and a best.csv with shop, kind, weights, figure and best.
"""

import argparse
import math
from pathlib import Path

from common import load, prepare, read_table

from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.solver import solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", nargs="+", help="default: all")
    parser.add_argument("--seconds", type=float, default=3)
    arguments = parser.parse_args()
    prepare()
    rows = [row for row in read_table(arguments.folder / "best.csv") if row["kind"] in (arguments.kinds or row["kind"])]
    reached = 0
    for row in rows:
        weights = Objectives(*map(float, row["weights"].split(",")))
        options = SolveOptions(time_limit=arguments.seconds, weights=(weights,), factors=EQUAL)
        result = solve(load(arguments.folder / f"{row['shop']}.xlsx"), options)
        value = {figure.key: value for figure, value in result.chosen_schedule.figures.items()}[row["figure"]]
        reached += math.isclose(value, float(row["best"]), rel_tol=1e-6)
        print(f"{row['shop']:24} {value:g}, best {row['best']}: {result.runs[0].status}", flush=True)
    print(f"{reached} of {len(rows)} reach their optimum")


if __name__ == "__main__":
    main()
