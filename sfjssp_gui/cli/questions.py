"""What the commands that ask about a saved plan share."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from sfjssp_gui.cli.console import open_with_notices
from sfjssp_gui.files.workbook import Opened
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.problems import ShopError


def open_plan(path: Path) -> tuple[Opened, Schedule]:
    opened = open_with_notices(path)
    opened.model()
    if (chosen := opened.plan.result.chosen_schedule) is None:
        lack = "a plan that is out of date" if opened.plan.latest_tasks else "no plan"
        raise ShopError(f"{path.name} holds {lack}. Run sfjssp solve with -o first.")
    return opened, chosen


def require_other_file(arguments: Namespace, written: Path, *workbooks: Path | None) -> None:
    if any(path and path.resolve() == written.resolve() for path in workbooks):
        arguments.fail(f"{written} is the workbook itself, which would be lost")
