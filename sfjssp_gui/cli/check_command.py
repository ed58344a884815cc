from __future__ import annotations

from argparse import Namespace

from sfjssp_gui.cli.console import DONE, open_with_notices
from sfjssp_gui.schedule.wording import shop_summary
from sfjssp_gui.shop.problems import counted


def run(arguments: Namespace) -> int:
    opened = open_with_notices(arguments.shop)
    model = opened.model()
    modes = sum(operation.mode_count for operation in model.operations)
    print(f"{model.name}: {shop_summary(model)}, {counted(modes, 'mode')}. No problems.")
    if schedules := opened.plan.result.schedules:
        print(f"{counted(len(schedules), 'saved schedule')} passed the checker.")
    return DONE
