"""What planning against a tariff saves, and what it costs the search.

`saving` sets a shop's cheapest schedule against the bill of the one that uses least energy.
`lateness` solves a shop that has no tariff as it is, with dear weekdays, and with a year of quarter-hour prices.
The tiny shops are in rules.py, the instances with a peak limit in public.py, and reading prices in prices.py.
"""

import argparse
import time
from dataclasses import replace
from datetime import time as clock
from pathlib import Path

from common import prepare
from prices import published

from sfjssp_gui.files.tariff_files import read_tariff
from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.figures import COST, ENERGY
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.solve.solver import solve

DEAR_WEEKDAYS = (
    Row({"Price": 0.1}),
    Row({"Days": (0, 1, 2, 3, 4), "From": clock(8), "To": clock(18), "Price": 0.25}),
)


def saving(shop: Shop, options: SolveOptions) -> None:
    options, costs = replace(options, weights=(Objectives(0, 0, 1),), factors=EQUAL), []
    for goal in (ENERGY, COST):
        model = review(with_setting(shop, "Energy goal", goal.goal)).model
        schedule = solve(model, options).chosen_schedule
        costs.append(schedule.figures[COST])
        use, end = model.units.energy_text(schedule.figures[ENERGY]), model.units.moment_text(schedule.makespan)
        print(f"  least {goal.goal}: costs {costs[-1]:,.2f}, uses {use}, ends {end}, lateness {schedule.lateness:,.0f}")
    print(f"  ratio {costs[1] / costs[0]:.3f}", flush=True)


def lateness(shop: Shop, options: SolveOptions) -> None:
    priced, least = with_setting(shop, "Energy goal", COST.goal), []
    variants = {
        "no tariff": shop,
        "dear weekdays": priced.with_rows(schema.TARIFF, DEAR_WEEKDAYS),
        "quarter-hour prices": priced.with_rows(schema.TARIFF, read_tariff(published(), priced, [], {})),
    }
    for name, variant in variants.items():
        model, begun = review(variant).model, time.perf_counter()
        schedules = solve(model, options).schedules
        least.append(min(schedule.lateness for schedule in schedules))
        share = f" ({least[-1] / least[0]:.3f} of that without)" if least[0] and variant is not shop else ""
        seconds = time.perf_counter() - begun
        print(f"  {name}: lateness {least[-1]:,.0f}{share}, {len(schedules)} schedules, {seconds:.1f} s", flush=True)


def main() -> None:
    measures = {measure.__name__: measure for measure in (saving, lateness)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("shop", type=Path)
    parser.add_argument("--seconds", type=float, default=SolveOptions.time_limit)
    parser.add_argument("--work-limit", type=float, help="instead of the seconds, for tuning on a busy machine")
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    prepare()
    for seed in range(arguments.seeds):
        print(f"{arguments.shop.stem}, seed {seed}")
        options = SolveOptions(time_limit=arguments.seconds, work_limit=arguments.work_limit, seed=seed)
        measures[arguments.measure](open_shop(arguments.shop).shop, options)


if __name__ == "__main__":
    main()
