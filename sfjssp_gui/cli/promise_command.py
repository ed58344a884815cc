from __future__ import annotations

from argparse import Namespace
from dataclasses import replace

from sfjssp_gui.cli.console import DONE, ConsoleMonitor, print_table, stopping_on_interrupt, time_argument
from sfjssp_gui.cli.output import check_output
from sfjssp_gui.cli.questions import open_plan, require_other_file
from sfjssp_gui.files.atomic import check_writable
from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.files.workbook import save_shop
from sfjssp_gui.schedule.promise import PAYER_HEADINGS, RUSH_GAINS_NOTHING, Promises
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.shop.edits.enquiries import Enquiry, with_order
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.units import TOO_LONG


class _Quiet(ConsoleMonitor):
    """Only the one-off compilation takes long enough to tell of."""

    def on_progress(self, activity: str, fraction: float | None) -> None:
        if fraction is None:
            super().on_progress(activity, fraction)


def run(arguments: Namespace) -> int:
    (opened, chosen), output = open_plan(arguments.shop), arguments.output
    enquiry, units = Enquiry(arguments.product, arguments.quantity, arguments.job), chosen.model.units
    if arguments.since is not None:
        if units.is_too_long(since := time_argument("--from", arguments.since, units)):
            raise ShopError(f"--from: {arguments.since} {TOO_LONG}")
        enquiry = replace(enquiry, release=units.to_datetime(since) if units.start else since)
    with_order(opened.shop, enquiry)  # So that a slip is told before the engines have loaded.
    if arguments.json:
        require_other_file(arguments, arguments.json, arguments.shop, output)
        check_writable(arguments.json)
    if output:
        check_output(arguments, opened)

    with stopping_on_interrupt(monitor := _Quiet()):
        from sfjssp_gui.solve.promise.promiser import promise

        answers = promise(opened.shop, opened.plan, enquiry, monitor)
    wanted = {"safe": None, "gentle": answers.gentle, "rush": answers.rush}[arguments.answer] or answers.harmless
    if arguments.json:
        write_result_file(arguments.json, chosen.model.name, Result(schedules=(wanted.schedule,)))
    if output:
        shop, schedule = wanted.accepted(enquiry.job)
        save_shop(output, shop, opened.plan.succeeded_by(schedule), opened.source)
    _print(answers)
    return DONE


def _print(answers: Promises) -> None:
    for heading, offer in answers.offers:
        print(f"{heading}\n    {offer.effect_text}")
    if answers.rush is None:
        print(RUSH_GAINS_NOTHING)
    elif answers.rush.payers:
        print()
        print_table([(*row[1:], row[0]) for row in (PAYER_HEADINGS, *answers.rush.payer_rows)])
