"""The public sets of instances, as shops. Each set is a subfolder, with the files and tables named here."""

import json
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from common import read_table

from sfjssp_gui.files.benchmark_formats import read_instance
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import with_setting
from sfjssp_gui.shop.tables import Shop, make_shop


class Case(NamedTuple):
    """`best` is the best known value of the shop's time goal."""

    group: str
    name: str
    best: float
    build: Callable[[], Shop]


def cases(folder: Path) -> Iterator[Case]:
    """Those of the sets that the folder holds."""
    for row in _rows(folder):
        path = folder / row["file"]
        family = f"/{path.stem.rstrip('0123456789')}" if path.parent.name == "classic" else ""
        build = partial(read_instance, path.read_bytes(), path.name)
        yield Case(path.parent.name + family, f"{path.parent.name}/{path.stem}", float(row["best_known"]), build)
    for group, reader in _READERS.items():
        for row in _rows(folder / group):
            name = row["instance"]
            factor = "".join(re.findall(r"_f.*", name))
            yield Case(group + factor, f"{group}/{name}", float(row["best"]), partial(reader, folder / group, name))


def _rows(folder: Path) -> list[dict[str, str]]:
    return read_table(folder / "best_known.csv") if (folder / "best_known.csv").exists() else []


def _numbers(path: Path) -> list[list[int]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return [[int(word) for word in line.split()] for line in lines if line.strip() and not line.startswith("#")]


def _routes(path: Path) -> list[dict[str, Any]]:
    """After the header, a line of machines and times for each job."""
    return [
        {"Job": f"J{job}", "Step": float(step), "Stations": (f"M{machine}",), "Time": float(time)}
        for job, line in enumerate(_numbers(path)[1:])
        for step, (machine, time) in enumerate(zip(line[::2], line[1::2], strict=True), 1)
    ]


def _job_shop(folder: Path, name: str) -> Shop:
    return make_shop({schema.OPERATIONS: _routes(folder / f"{name}.txt")})


def _with_operators(folder: Path, name: str) -> Shop:
    """`la01_p4` is the job shop ../tardiness/la01.txt with four workers, who can all do everything."""
    stem, count = name.split("_p")
    workers = [{"Worker": f"W{worker}"} for worker in range(int(count))]
    return make_shop({schema.OPERATIONS: _routes(folder.parent / "tardiness" / f"{stem}.txt"), schema.WORKERS: workers})


def _with_due_dates(folder: Path, name: str) -> Shop:
    """`la01_f1.3` is the job shop la01.txt with the rows of due_dates.csv that have this instance and f."""
    stem, factor = name.split("_f")
    jobs = [
        {"Job": f"J{row['job']}", "Due": float(row["due"]), "Priority": float(row["weight"])}
        for row in read_table(folder / "due_dates.csv")
        if (row["instance"], row["f"]) == (stem, factor)
    ]
    shop = make_shop({schema.JOBS: jobs, schema.OPERATIONS: _routes(folder / f"{stem}.txt")})
    return with_setting(shop, "Time goal", "lateness")


def _with_assemblies(folder: Path, name: str) -> Shop:
    """The header, the arcs, and each operation's machines and times. Each chain of operations becomes a job."""
    (size, arc_count, _), *lines = _numbers(folder / f"{name}.txt")
    arcs, options = sorted(lines[:arc_count]), lines[arc_count:]
    following: dict[int, int] = {}
    for before, after in arcs:
        if after not in following.values():
            following.setdefault(before, after)
    keys: dict[int, tuple[str, int]] = {}
    for first in sorted(set(range(size)) - set(following.values())):
        chain = [first]
        while chain[-1] in following:
            chain.append(following[chain[-1]])
        keys |= {operation: (f"J{first}", step) for step, operation in enumerate(chain, 1)}
    operations, times = [], []
    for operation, (job, step) in keys.items():
        parts = [keys[before] for before, after in arcs if after == operation != following.get(before)]
        cells = {"Job": job, "Step": float(step)}
        operations.append({**cells, "Needs": tuple(f"{part}/{its_step}" for part, its_step in parts) or None})
        pairs = zip(options[operation][1::2], options[operation][2::2], strict=True)
        times += [{**cells, "Station": f"M{machine}", "Time": float(time)} for machine, time in pairs]
    stations = [{"Station": name} for name in sorted({row["Station"] for row in times})]
    return make_shop({schema.OPERATIONS: operations, schema.STATIONS: stations, schema.TIMES: times})


def _with_peak_limit(folder: Path, name: str) -> Shop:
    """Jobs of one operation each, in minutes. The energy limit is for each quarter hour."""
    given = json.loads((folder / f"{name}.json").read_bytes())
    operations, times = [], []
    for job in given["Jobs"]:
        (operation,), cells = job["Operations"], {"Job": f"J{job['Id']}", "Step": 1.0}
        station, time = f"M{operation['MachineIndex']}", float(operation["ProcessingTime"])
        operations.append({**cells, "Stations": (station,), "Time": time})
        times.append({**cells, "Power": float(operation["PowerConsumption"])})
    shop = make_shop({schema.OPERATIONS: operations, schema.TIMES: times})
    return with_setting(shop, "Peak limit", given["EnergyLimit"] / given["LengthMeteringInterval"])


_READERS = {
    "jobshop": _job_shop,
    "operators": _with_operators,
    "tardiness": _with_due_dates,
    "assemblies": _with_assemblies,
    "peak": _with_peak_limit,
}
