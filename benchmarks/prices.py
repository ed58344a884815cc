"""Time to import, save, open and edit a shop that has a year of made-up quarter-hour prices."""

import argparse
import math
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random
from zoneinfo import ZoneInfo

from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.tariff_files import read_tariff
from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.resources import shipped
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.resolve import review

QUARTERS = 365 * 96


def published() -> Grid:
    """As ENTSO-E lays it out, on a clock with summer time."""
    random, zone, rows = Random(0), ZoneInfo("CET"), [["MTU (CET/CEST)", "Day-ahead Price [EUR/MWh]", "BZN|DE-LU"]]
    for number in range(QUARTERS):
        start = (datetime(2026, 12, 31, 23, tzinfo=UTC) + timedelta(minutes=15 * number)).astimezone(zone)
        price = random.gauss(80 + 60 * math.sin(number * math.tau / 96), 30)
        rows.append([f"{start:%d.%m.%Y %H:%M} - {start + timedelta(minutes=15):%d.%m.%Y %H:%M}", f"{price:.2f}", ""])
    return Grid("prices", rows)


@contextmanager
def timed(what: str) -> Iterator[None]:
    begun = time.perf_counter()
    yield
    print(f"{what}: {time.perf_counter() - begun:.2f} s", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shop", type=Path, default=shipped("sample_shops") / "hardening_shop.xlsx")
    parser.add_argument("--keep", type=Path, help="where to leave the workbook")
    arguments, grid = parser.parse_args(), published()
    shop = with_setting(open_shop(arguments.shop).shop, "Energy goal", "cost")
    with timed(f"Import {QUARTERS:,} prices"):
        shop = shop.with_rows(schema.TARIFF, read_tariff(grid, shop, [], {}) or ())
    with tempfile.TemporaryDirectory() as scratch:
        path = arguments.keep or Path(scratch, "prices.xlsx")
        with timed("First save"):
            save_shop(path, shop, Plan(), Source())
        with timed("Open"):
            opened = open_shop(path)
            opened.model()
        with timed("Check after an edit"):
            review(with_setting(opened.shop, "Name", "Edited"))
        with timed("Save again"):
            save_shop(path, opened.shop, Plan(), opened.source)


if __name__ == "__main__":
    main()
