"""What the benchmarks share."""

import csv
import platform
from collections import defaultdict
from pathlib import Path

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.model import Model


def prepare() -> None:
    """Compiles the search, which no time limit counts, and says what machine this is."""
    from sfjssp_gui.solve.search.warm_up import ensure_loaded
    from sfjssp_gui.solve.solver import cores

    ensure_loaded(lambda: False)
    print(f"{platform.platform()}, Python {platform.python_version()}, {cores()} cores")


def load(path: Path) -> Model:
    return open_shop(path).model()


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def best_known_sums(folder: Path) -> dict[str, dict[Objectives, float]]:
    """By shop and weights, from a best_known.csv with shop, w_makespan, w_intensity, w_energy and objective."""
    known: dict[str, dict[Objectives, float]] = defaultdict(dict)
    for row in read_table(folder / "best_known.csv"):
        weights = Objectives(*(float(row[f"w_{name}"]) for name in ("makespan", "intensity", "energy")))
        known[row["shop"]][weights] = float(row["objective"])
    return known


def percent_above(value: float, best: float) -> float:
    return 100 * (value / best - 1)
