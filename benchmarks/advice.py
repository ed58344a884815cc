"""Whether advice names a planted bottleneck and puts its remedy first, and what it finds for given plans.

A planted shop has five groups of two stations, on one shift. It is short of one thing, at a group drawn at random.
Another group has more load than that one, so that load alone would name the wrong place.
"""

import argparse
import time
from datetime import datetime, timedelta
from datetime import time as clock
from pathlib import Path
from random import Random

from common import prepare

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.bottlenecks import Diagnosis
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.remedies.findings import aim_of
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.waits import Lack, Waits
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop, make_shop
from sfjssp_gui.solve.advice.advisor import advise
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.solver import solve

GROUPS, JOBS, DAYS, DAY_MINUTES = ("Saw", "Lathe", "Mill", "Grinder", "Bench"), 20, 5, 480
START, WEEKDAYS, TOOL = datetime(2027, 3, 1, 6), (0, 1, 2, 3, 4), "Fixture"
# What each plant lacks, and the words with which its remedy begins.
PLANTS = {
    "skill": (Lack.PERSON, "Train"),
    "tool": (Lack.TOOL, f"One more {TOOL}"),
    "shift": (Lack.SHIFT, "4 h of overtime"),
}
# Shares of a group's hours, were nothing short. Each plant halves the hours of its group.
PLANTED_LOAD, DECOY_LOAD, OTHER_LOAD = 0.65, 0.75, 0.45


def planted_shop(plant: str, seed: int) -> tuple[Shop, str]:
    """With the group at which it is short."""
    random = Random(seed)
    short, decoy = random.sample(GROUPS, 2)
    loads = dict.fromkeys(GROUPS, OTHER_LOAD) | {short: PLANTED_LOAD, decoy: DECOY_LOAD}
    jobs, operations = [], []
    for number in range(JOBS):
        released = START + timedelta(number * (DAYS - 2) // JOBS)
        due = released.date() + timedelta(random.choice((3, 4, 4)))
        jobs.append({"Job": f"J{number + 1}", "Release": released, "Due": due + timedelta(2 * (due.weekday() > 4))})
        for step, group in enumerate(random.sample(GROUPS, len(GROUPS)), 1):
            minutes = round(loads[group] * 2 * DAYS * DAY_MINUTES / JOBS * random.uniform(0.5, 1.5))
            tools = (TOOL,) if plant == "tool" and group == short else None
            cells = {"Step": 10.0 * step, "Stations": (f"{group}s",), "Time": float(minutes), "Tools": tools}
            operations.append({"Job": f"J{number + 1}", **cells})
    members = [(group, number) for group in GROUPS for number in (1, 2)]
    skills = [{"Worker": f"{group} hand {number}", "Station": f"{group}s"} for group, number in members]
    shifts = [{"Days": WEEKDAYS, "From": clock(6), "To": clock(14)}]
    if plant == "skill":
        next(row for row in skills if row["Station"] == f"{short}s")["Station"] = f"{decoy}s"
    if plant == "shift":
        shifts.append({"Who": f"{short} team", "Days": WEEKDAYS, "From": clock(6), "To": clock(10)})
    tables = {
        schema.SHOP: [{"Setting": "Format", "Value": 2}, {"Setting": "Start", "Value": START}],
        schema.JOBS: jobs,
        schema.OPERATIONS: operations,
        schema.STATIONS: [{"Station": f"{group} {number}", "Group": f"{group}s"} for group, number in members],
        schema.WORKERS: [{"Worker": f"{group} hand {number}", "Team": f"{group} team"} for group, number in members],
        schema.SKILLS: skills,
        schema.TOOLS: [{"Tool": TOOL}] * (plant == "tool"),
        schema.SHIFTS: shifts,
    }
    return make_shop(tables), short


def solved(shop: Shop, options: SolveOptions) -> Plan:
    """With a sixth of the advice's limit."""
    model, work = review(shop).model, options.work_limit and options.work_limit / 6
    brief = SolveOptions(time_limit=options.time_limit / 6, work_limit=work, engine="search")
    return Plan(solve(model, brief), units=model.units)


def try_planted(plant: str, seed: int, options: SolveOptions) -> None:
    (shop, group), (lack, remedy) = planted_shop(plant, seed), PLANTS[plant]
    plan = solved(shop, options)
    worst = Diagnosis(Waits(plan.result.chosen_schedule)).bottlenecks[0]
    is_named = (worst.name, worst.lack) == (TOOL if plant == "tool" else f"{group}s", lack)
    first = next((advice.change for advice in advise(shop, plan, options, Monitor()).offered), "nothing")
    is_first = first.startswith(remedy) and (
        plant == "tool" or any(f"{word} {group}" in first for word in ("on", "at"))
    )
    print(f"{plant} at {group}s, seed {seed}: named {is_named}, remedy first {is_first}: {first}", flush=True)


def try_plan(path: Path, options: SolveOptions) -> None:
    opened, begun = open_shop(path), time.monotonic()
    findings = advise(opened.shop, opened.plan, options, Monitor())
    aim, spent = aim_of(findings.base), time.monotonic() - begun
    values = [schedule.figures[aim] for schedule in (findings.base, *(each.schedule for each in findings.offered))]
    print(
        f"{path.stem}: {findings.tried} tried and {len(findings.offered)} offered in {spent:.0f} s; {aim.goal} "
        f"{values[0]:.0f} becomes {min(values):.0f}, with noise {findings.noise:.0f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plans", type=Path, nargs="*", help="workbooks with a saved plan; default: planted shops")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--work-limit", type=float, help="million steps, in place of the seconds")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    arguments = parser.parse_args()
    options = SolveOptions(time_limit=arguments.seconds, work_limit=arguments.work_limit)
    prepare()
    for path in arguments.plans:
        try_plan(path, options)
    for seed in () if arguments.plans else arguments.seeds:
        for plant in PLANTS:
            try_planted(plant, seed, options)


if __name__ == "__main__":
    main()
