from __future__ import annotations

import math
from argparse import Namespace
from dataclasses import replace

from sfjssp_gui.cli.console import DONE, open_with_notices, time_argument
from sfjssp_gui.cli.qt_help import qt_advice
from sfjssp_gui.files.atomic import check_writable
from sfjssp_gui.files.workbook import Opened, check_overwrite, check_suffix, save_shop
from sfjssp_gui.printing.sheets import Selection, after_printing, names_for, sheets_of
from sfjssp_gui.schedule.orders import OrderBook
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.problems import ShopError, counted, did_you_mean

_FOR_SHEETS = {"--only": "only", "--from": "since", "--to": "until", "--changed": "changed", "--remember": "remember"}


def run(arguments: Namespace) -> int:
    opened = open_with_notices(arguments.shop)
    opened.model()
    if (schedule := opened.plan.result.chosen_schedule) is None:
        raise ShopError(f"{arguments.shop.name} holds no current schedule. Run sfjssp solve with -o first.")
    if arguments.pdf.resolve() == arguments.shop.resolve():
        arguments.fail(f"{arguments.pdf} is the shop itself, and would be lost")
    try:
        pages = _print_orders(arguments, schedule) if arguments.orders else _print_sheets(arguments, opened, schedule)
    except ImportError as error:
        raise ShopError(qt_advice(str(error))) from error
    print(f"{arguments.pdf}: {counted(pages, 'page')}.")
    return DONE


def _print_orders(arguments: Namespace, schedule: Schedule) -> int:
    for flag in (flag for flag, name in _FOR_SHEETS.items() if getattr(arguments, name)):
        arguments.fail(f"{flag} is for shift sheets, and does not go with --orders")
    from sfjssp_gui.printing.order_pages import orders_on_paper
    from sfjssp_gui.printing.pdf import write_pages

    book, title = OrderBook(schedule), schedule.model.name
    return write_pages(
        arguments.pdf, title, lambda pdf: orders_on_paper(pdf, book, book.orders).paint(), arguments.paper
    )


def _print_sheets(arguments: Namespace, opened: Opened, schedule: Schedule) -> int:
    selection = _selection(arguments, opened)
    if selection.only_changed and not selection.has_comparison:
        raise ShopError(
            f"--changed: The saved schedule is no re-plan, and no sheets by {selection.by} are known to have been "
            "printed, so nothing has changed. Print with --remember to have that noted."
        )
    if not (sheets := sheets_of(schedule, selection)):
        raise ShopError(f"{selection.why_none} There is nothing to print.")
    if arguments.remember:
        check_suffix(arguments.shop)
        check_writable(arguments.shop)
        check_overwrite(arguments.shop, opened.source)
    from sfjssp_gui.printing.pdf import write_pdf

    pages = write_pdf(arguments.pdf, schedule, sheets, arguments.paper)
    if arguments.remember:
        source = replace(opened.source, printed=after_printing(schedule, selection, sheets))
        save_shop(arguments.shop, opened.shop, opened.plan, source)
    return pages


def _selection(arguments: Namespace, opened: Opened) -> Selection:
    model = opened.model()
    known = names_for(model, arguments.by)
    for name in arguments.only or ():
        if name not in known:
            raise ShopError(f"--only: With --by {arguments.by} there is no “{name}”.{did_you_mean(name, known)}")
    return Selection(
        by=arguments.by,
        names=frozenset(arguments.only) if arguments.only else None,
        since=time_argument("--from", arguments.since, model.units) if arguments.since else 0.0,
        until=time_argument("--to", arguments.until, model.units, end_of_day=True) if arguments.until else math.inf,
        earlier=opened.plan.earlier,
        printed=opened.source.printed,
        only_changed=arguments.changed,
    )
