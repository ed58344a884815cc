"""Shops with shifts and due dates: the default solve beside a plain scheduler, one after the other.

A baseline is a command that writes a result file. In it, {shop} and {result} stand for the two paths.
"""

import argparse
import json
import shlex
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from common import prepare
from fronts import Recorder

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.front import non_dominated_within
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import HandOver, Objectives, Schedule, Segment, State, Task
from sfjssp_gui.shop.edits.rows import with_setting
from sfjssp_gui.shop.figures import LATENESS, LEAD_TIME, TIME_GOALS, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.solve.solver import solve

# Schedules are different by this share in some goal. One is clearly useful if it beats each other by as much in some.
CLEARLY = 0.01


def task_from(operation: dict) -> Task:
    segments, hand_overs, present = [], [], operation["worker"]
    for position, segment in enumerate(operation["segments"]):
        segments.append(Segment(State(segment["state"]), segment["start"], segment["end"]))
        if (worker := segment.get("worker", operation["worker"])) != present:
            hand_overs.append(HandOver(position, present := worker))
    return Task(*(operation[name] for name in Task._fields[:5]), tuple(segments), tuple(hand_overs))


def baseline(command: str, shop: Path, model: Model) -> Schedule:
    with tempfile.TemporaryDirectory() as scratch:
        result = Path(scratch) / "result.json"
        words = [word.format(shop=shop, result=result) for word in shlex.split(command)]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
        return check(model, map(task_from, json.loads(result.read_bytes())["schedules"][0]["operations"]))


class FirstSchedule(Recorder):
    first: Schedule | None = None

    def on_front(self, schedules: tuple[Schedule, ...]) -> None:
        super().on_front(schedules)
        self.first = self.first or schedules[0]


def count_different(points: Sequence[Objectives]) -> int:
    kept: list[Objectives] = []
    for point in points:
        if not any(np.allclose(point, other, rtol=CLEARLY) for other in kept):
            kept.append(point)
    return len(kept)


def measure(model: Model, figure: Figure, options: SolveOptions, yardstick: float | None) -> str:
    def told(value: float) -> str:
        return f"{value:,.0f}" + (f" ({value / yardstick:.2f} of the baseline)" if yardstick else "")

    result = solve(model, options, recorder := FirstSchedule())
    points = [schedule.objectives for schedule in result.schedules]
    return (
        f"{told(min(schedule.figures[figure] for schedule in result.schedules))}, bound {result.bounds[figure]:,.0f}; "
        f"first {told(recorder.first.figures[figure])} after {recorder.fronts[0][0]:.2f} s; "
        f"{len(points)} schedules, {count_different(points)} different, "
        f"{len(non_dominated_within(points, CLEARLY))} clearly useful"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shops", type=Path, nargs="+", metavar="SHOP")
    parser.add_argument("--baseline", metavar="COMMAND")
    parser.add_argument("--time-goal", choices=TIME_GOALS, help="instead of the shop's own")
    parser.add_argument("--seconds", type=float, default=SolveOptions.time_limit)
    parser.add_argument("--work-limit", type=float, help="instead of the seconds, for tuning on a busy machine")
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    prepare()
    for path in arguments.shops:
        shop = open_shop(path).shop
        model = review(with_setting(shop, "Time goal", arguments.time_goal) if arguments.time_goal else shop).model
        figure = LATENESS if model.minds_lateness else LEAD_TIME
        yardstick = baseline(arguments.baseline, path, model).figures[figure] if arguments.baseline else None
        print(f"{path.stem}: {figure.noun.lower()}" + (f"; baseline {yardstick:,.0f}" if arguments.baseline else ""))
        for seed in range(arguments.seeds):
            options = SolveOptions(time_limit=arguments.seconds, work_limit=arguments.work_limit, seed=seed)
            print(f"  seed {seed}: {measure(model, figure, options, yardstick)}", flush=True)


if __name__ == "__main__":
    main()
