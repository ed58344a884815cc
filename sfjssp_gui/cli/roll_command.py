from __future__ import annotations

import math
from argparse import Namespace
from datetime import datetime
from functools import partial

from sfjssp_gui.cli.console import DONE, open_with_notices, tell, time_argument
from sfjssp_gui.cli.output import check_output
from sfjssp_gui.files.row_text import row_text
from sfjssp_gui.files.workbook import save_shop
from sfjssp_gui.schedule.updating.update import Update
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.units import TOO_LONG, Units


def run(arguments: Namespace) -> int:
    opened, output = open_with_notices(arguments.shop), arguments.output
    model = opened.model()
    if not opened.plan.latest_tasks:
        raise ShopError(f"{arguments.shop.name} holds no schedule to roll. Run sfjssp solve with -o first.")
    now = _moment(arguments.to, model.units)
    check_output(arguments, opened)
    updated = Update(opened.shop, model, opened.plan, now).carried_out(partial(row_text, opened.source))
    save_shop(output, updated.shop, updated.plan, opened.source)
    for notice in updated.notices:
        tell(f"Notice: {notice}")
    print(updated.summary)
    return DONE


def _moment(text: str, units: Units) -> float:
    if text.strip().casefold() == "now":
        text = f"{datetime.now():%Y-%m-%d %H:%M}"
    now = time_argument("--to", text, units, earliest=-math.inf)
    if now < 0:
        raise ShopError(f"--to: {text} is before the plan's start, {units.moment_text(0)}. A plan only rolls forward.")
    if units.is_too_long(now):
        raise ShopError(f"--to: {text} {TOO_LONG}")
    return now
