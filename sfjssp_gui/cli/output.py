"""What is checked before a command does the work whose workbook it writes with -o."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from sfjssp_gui.cli.console import tell
from sfjssp_gui.files.atomic import check_writable
from sfjssp_gui.files.workbook import Opened, check_overwrite, check_suffix
from sfjssp_gui.shop.problems import listed


def check_output(arguments: Namespace, opened: Opened) -> None:
    check_writable(arguments.output)
    check_suffix(arguments.output)
    check_overwrite(arguments.output, opened.source)
    tell_losses(arguments, opened)


def tell_losses(arguments: Namespace, opened: Opened, notify: Callable[[str], None] = tell) -> None:
    if lost := opened.source.losses(arguments.output):
        notify(f"Notice: {arguments.output.name} may not keep {listed(lost)}. {arguments.shop.name} stays as it is.")
