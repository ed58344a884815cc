"""Shops for tests, typed as small tables."""

from datetime import datetime, time
from random import Random

from sfjssp_gui.files.cells import Habits, column_for, parse
from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.resources import shipped
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Segment, State, Task
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop, make_shop
from sfjssp_gui.solve.solver import solve
from tests.random_rules import EVERY_RULE as EVERY_RULE
from tests.random_rules import add_rules

MONDAY = "Setting | Value \n Start | 2027-03-01 06:00"


def cells_of(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def shop_of(**sheets):
    """Each keyword is a table's name in the schema, and its text has a heading line."""
    shop = Shop()
    for name, text in sheets.items():
        table, (headings, *lines), rows = getattr(schema, name.upper()), cells_of(text), []
        for line in lines:
            rows.append(Row({}))
            for heading, cell in zip(headings, line, strict=False):
                value = parse(cell, column_for(rows[-1], table.column(heading)), Habits(decimal_mark="."))
                rows[-1] = rows[-1].with_cell(heading, value)
        shop = shop.with_rows(table, rows)
    return shop


def resolved(shop):
    model, problems = review(shop)
    assert model, [problem.cause for problem in problems]
    return model


def model_of(**sheets):
    return resolved(shop_of(**sheets))


def errors_of(**sheets):
    return [problem for problem in review(shop_of(**sheets)).problems if not problem.notice]


def sample_file(name):
    return shipped("sample_shops") / f"{name}_shop.xlsx"


def sample(name):
    return open_shop(sample_file(name))


def task(job, step, station, worker, *segments, speed=1):
    """A segment is such as "set-up 0 5"."""
    words = (segment.split() for segment in segments)
    return Task(job, step, station, worker, speed, tuple(Segment(State(s), float(a), float(b)) for s, a, b in words))


def searched(model, request=None, *, work=0.4, **options):
    """A short search that always gives the same result."""
    result = solve(model, SolveOptions(**{"work_limit": work, "threads": 2} | options), request=request)
    assert not any("rejected" in notice for notice in result.notices)
    return result


def best(model, weights=(1, 0.001, 0.001), request=None, work=0.4):
    return searched(model, request, weights=[weights], factors=EQUAL, work=work).chosen_schedule


def spans(schedule, job, step=1):
    return [f"{state} {start:g} {end:g}" for state, start, end in schedule.by_key[job, step].segments]


def random_shop(seed, steps=(2, 1), *, floor=False, calendars=False, scale=1, rules=()):
    """Some times are zero, and a station and a worker may go unused. `floor` adds the rules that the MILP has too.

    `rules` names those of format 2 to mix in, such as `EVERY_RULE` or `("wait", "needs")`.
    """
    random = Random(seed)
    stations, workers, families = ["A", "B", "Spare"], ["V", "W", "Idle"], ["f", "g", None]

    def amount(most):
        return float(random.choice([0, random.randint(1, most), random.randint(1, most)]))

    def length(most):
        return amount(most * scale)

    tables = {table: [] for table in schema.TABLES}
    for number, count in enumerate(steps):
        job = {"Job": f"J{number}"}
        if floor:
            job |= {"Release": length(12), "Due": random.choice([None, length(30) + 5 * scale])}
        tables[schema.JOBS].append(job)
        for step in range(count):
            where = random.choice([("A",), ("B",), ("A", "B")])
            cells = {"Step": step + 1.0, "Stations": where, "Time": length(12), "Family": random.choice(families)}
            tables[schema.OPERATIONS].append({"Job": job["Job"], **cells})
    for station in stations:
        cells = {"Station": station, "Power": amount(6), "Idle power": amount(9), "Start-up time": length(2)}
        cells |= {"Start-up power": amount(5), "Set-up time": length(3), "Unattended": floor and random.random() < 0.4}
        tables[schema.STATIONS].append(cells)
    tables[schema.SPEEDS] = [
        {"Station": "A", "Speed": 1},
        {"Station": "A", "Speed": 2, "Time factor": 0.5, "Power": 14.0},
    ]
    tables[schema.WORKERS] = [{"Worker": worker} for worker in workers]
    pairs = [("V", "A"), ("W", "B"), random.choice([("V", "B"), ("W", "A")])]
    tables[schema.SKILLS] = [{"Worker": w, "Station": s, "Top speed": random.randint(1, 2)} for w, s in pairs]
    used = sorted({row["Family"] for row in tables[schema.OPERATIONS]} - {None})
    subjects = [None, "J0/1", *used]
    keys = {(random.choice([*subjects, schema.START]), random.choice(subjects)) for _ in range(4)} | {
        (schema.SAME, None)
    }
    for before, after in sorted(keys, key=str):
        place = {"Station": random.choice([None, "A", "B"]), "Worker": random.choice([None, None, "V"])}
        tables[schema.SETUPS].append(
            {"From": before, "To": after, **place, "Time": length(5), "Power": amount(4) or None}
        )
    if floor:
        tables[schema.TRAVEL] = [{"From": "A", "To": "B", "Worker time": length(3), "Part time": length(4)}]
    if calendars:
        _add_calendars(tables, random)
    add_rules(tables, rules, Random(f"rules {seed}"), scale)
    return make_shop(tables)


def _add_calendars(tables, random):
    settings = {
        "Start": datetime(2027, 3, random.randint(1, 7), random.randint(0, 23)),
        "Pause over breaks": random.random() < 0.8,
    }
    tables[schema.SHOP] = [{"Setting": name, "Value": value} for name, value in settings.items()]
    days = (0, 1, 2, 3, 4)
    stretches = [(None, 6, 10), (None, 11, 15), *random.choice([[], [("W", 22, 6)], [("B", 7, 19)]])]
    tables[schema.SHIFTS] = [{"Who": who, "Days": days, "From": time(a), "To": time(b)} for who, a, b in stretches]
    for who in random.sample([None, "A", "B", "V", "W"], 2):
        start = float(random.randint(0, 2000))
        tables[schema.ABSENCES].append({"Who": who, "From": start, "To": start + random.randint(5, 600)})
