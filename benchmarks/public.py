"""Our search beside PyJobShop on public instances, with the same cores and time limit.

The folder holds flexible job shops and a best_known.csv with the columns file and best_known. Its subfolders jobshop,
operators, tardiness, assemblies and peak each have a best_known.csv with instance and best; instances.py has their
formats.
"""

import argparse
import multiprocessing
import re
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

from common import load, percent_above, prepare
from instances import Case, cases

import sfjssp_gui as sfjssp
from sfjssp_gui.files.workbook import Source, save_shop
from sfjssp_gui.schedule.plan import Plan


def ours(path: Path, seconds: float, seed: int) -> float | None:
    shop = sfjssp.load_shop(path)
    result = sfjssp.solve_shop(
        shop, time_limit=seconds, weights=[(1, 0, 0)], factors=(1, 1, 1), engine="search", seed=seed
    )
    return result.runs[0].objective


def peer(path: Path, seconds: float, workers: int) -> float | None:
    from peer import solve_with_peer

    schedule = solve_with_peer(load(path), seconds, workers)
    return schedule.objectives.time if schedule else None


def chosen_cases(folder: Path, patterns: list[str], every: int) -> list[Case]:
    groups = defaultdict(list)
    for case in cases(folder):
        # No gap can be taken from a best value of 0.
        if case.best and any(re.search(pattern, case.name) for pattern in patterns):
            groups[case.group].append(case)
    return [case for group in groups.values() for case in group[::every]]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=[""], help="only instances whose set/name matches such a pattern")
    parser.add_argument("--every", type=int, default=1, help="of those, only every so many of each set")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--peer-workers", type=int, nargs="*", default=[2, 8], help="give none to skip the peer")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    prepare()
    gaps: dict[tuple[str, str], list[float | None]] = defaultdict(list)
    # OR-Tools brings its own HiGHS, which cannot share a process with ours.
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as elsewhere, tempfile.TemporaryDirectory() as scratch:
        for case in chosen_cases(arguments.folder, arguments.only, arguments.every):
            save_shop(path := Path(scratch) / "shop.xlsx", case.build(), Plan(), Source())
            found = {"ours": [ours(path, arguments.seconds, seed) for seed in range(1, arguments.seeds + 1)]}
            for workers in arguments.peer_workers:
                found[f"peer/{workers}"] = [elsewhere.submit(peer, path, arguments.seconds, workers).result()]
            line = f"{case.name:26} best {case.best:5g}"
            for name, figures in filter(lambda pair: pair[1], found.items()):
                reached = [figure for figure in figures if figure is not None]
                gap = percent_above(fmean(reached), case.best) if len(reached) == len(figures) else None
                gaps[case.group, name].append(gap)
                listed = " ".join(f"{figure:g}" for figure in reached)
                line += f" | {name} " + ("none" if gap is None else f"{listed} ({gap:+.1f} %)")
            print(line, flush=True)
    for (group, name), each in gaps.items():
        known = [gap for gap in each if gap is not None]
        summary = f"mean {fmean(known):+.2f} %, worst {max(known):+.2f} %" if known else "no schedule"
        print(f"{group:16} {name:8} {summary}, on {len(known)} of {len(each)}")


if __name__ == "__main__":
    main()
