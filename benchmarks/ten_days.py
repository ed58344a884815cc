"""Rolls a shop through its working days, with new orders each morning, as `sfjssp roll` and `sfjssp solve` do.

    python benchmarks/ten_days.py plant_1000.xlsx

The new orders repeat jobs of the shop, with the time from release to due date that those had. Each day is also solved
afresh, to show what staying close to yesterday's plan costs and saves.
"""

import argparse
import time
from datetime import timedelta
from functools import partial
from pathlib import Path
from random import Random
from statistics import mean
from tempfile import TemporaryDirectory

from common import prepare

from sfjssp_gui.files.row_text import row_text
from sfjssp_gui.files.workbook import open_shop, save_shop
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import with_added
from sfjssp_gui.shop.model import Job, Model
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.solver import solve

COLUMNS = ("operations", "roll s", "changed %", "afresh %", "moved %", "afresh %", "lateness", "afresh", "in History")


def next_working_day(model: Model) -> float:
    assert model.units.start, "The shop needs a Start."
    return model.units.day * next(n for n in (1, 2, 3) if (model.units.start + timedelta(n)).weekday() < 5)


def with_orders(shop: Shop, model: Model, patterns: list[Job], day: int) -> Shop:
    rows = []
    for number, job in enumerate(patterns, 1):
        order = Row({"Job": f"Day {day}-{number}", "Product": job.product, "Quantity": job.quantity})
        rows.append(order.with_cell("Due", job.due and model.units.to_datetime(job.due - job.release)))
    return with_added(shop, schema.JOBS, rows)


def shares_changed(earlier: tuple[Task, ...], schedule: Schedule) -> tuple[float, float]:
    """In per cent of yesterday's operations: changed in any way, and moved to another station or worker."""
    pairs = [(was, now) for _, was, now in changes_between(earlier, schedule.tasks) if was and now]
    moved = sum((was.station, was.worker) != (now.station, now.worker) for was, now in pairs)
    return 100 * len(pairs) / len(earlier), 100 * moved / len(earlier)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shop", type=Path)
    parser.add_argument("--days", type=int, default=10)
    parser.add_argument("--orders", type=int, default=5, help="new ones each day")
    parser.add_argument("--time-limit", type=float, default=10.0)
    parser.add_argument("--first-limit", type=float, default=30.0, help="for the plan of the first day")
    arguments = parser.parse_args()
    prepare()
    random, opened, options = Random(0), open_shop(arguments.shop), SolveOptions(time_limit=arguments.time_limit)
    shop, model, figures = opened.shop, opened.model(), []
    patterns = [job for job in model.jobs if job.product]
    plan = Plan(solve(model, SolveOptions(time_limit=arguments.first_limit)), units=model.units)
    print("day", *(f"{name:>10}" for name in COLUMNS))
    with TemporaryDirectory() as folder:
        for day in range(1, arguments.days + 1):
            begun = time.monotonic()
            updated = Update(shop, model, plan, next_working_day(model)).carried_out(partial(row_text, opened.source))
            seconds = time.monotonic() - begun
            save_shop(path := Path(folder) / "plan.xlsx", updated.shop, updated.plan, opened.source)
            opened = open_shop(path)
            shop = with_orders(opened.shop, opened.model(), random.sample(patterns, arguments.orders), day)
            reviewed, earlier = review(shop).model, opened.plan.latest_tasks
            assert reviewed
            model = reviewed
            plan = Plan(solve(model, options, request=Request.following(shop, opened.plan)), earlier, model.units)
            steady, afresh = plan.result.chosen_schedule, solve(model, options).chosen_schedule
            assert steady
            assert afresh
            changed, moved = zip(shares_changed(earlier, steady), shares_changed(earlier, afresh), strict=True)
            history = len(shop.rows(schema.HISTORY))
            figures.append(
                (len(model.operations), seconds, *changed, *moved, steady.lateness, afresh.lateness, history)
            )
            print(
                f"{day:3}", *(f"{figure:10.6g}" for figure in map(partial(round, ndigits=1), figures[-1])), flush=True
            )
    print("all", *(f"{mean(column):10.1f}" for column in list(zip(*figures, strict=True))[:-1]))


if __name__ == "__main__":
    main()
