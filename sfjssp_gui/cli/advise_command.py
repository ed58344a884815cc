from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from sfjssp_gui.cli.arguments import solve_options
from sfjssp_gui.cli.console import DONE, ConsoleMonitor, stopping_on_interrupt, tell
from sfjssp_gui.cli.questions import open_plan, require_other_file
from sfjssp_gui.files.advice_file import BASE, keep_shops, may_keep, write_advice_file
from sfjssp_gui.files.atomic import SaveError, cause_of, check_writable
from sfjssp_gui.schedule.remedies.findings import ADVICE_SECONDS, NOTHING_HELPS, RENEGOTIATION, Findings
from sfjssp_gui.shop.problems import listed

# Set aside from the time limit, for the workbooks that are kept.
KEEPING_SHARE = 0.08


def run(arguments: Namespace) -> int:
    if arguments.time_limit is None:
        arguments.time_limit = ADVICE_SECONDS
    options, monitor = solve_options(arguments), ConsoleMonitor()
    opened, _ = open_plan(arguments.shop)
    if arguments.json:
        require_other_file(arguments, arguments.json, arguments.shop)
    if folder := arguments.keep:
        for path in filter(None, (arguments.shop, arguments.json)):
            if may_keep(folder, path):
                arguments.fail(f"--keep could write over {path}. Choose another folder")
        _make(folder)
        if lost := opened.source.losses(folder / "1.xlsx"):
            tell(f"Notice: The kept shops may not have {listed(lost)}. {arguments.shop.name} stays as it is.")
    if arguments.json:
        check_writable(arguments.json)

    with stopping_on_interrupt(monitor):
        from sfjssp_gui.solve.advice.advisor import advise

        keeping = KEEPING_SHARE * options.time_limit * bool(folder)
        findings = advise(opened.shop, opened.plan, options, monitor, begun=arguments.begun - keeping)
        if arguments.json:
            write_advice_file(arguments.json, findings)
        if folder:
            keep_shops(folder, findings, opened)
    _print(findings)
    return DONE


def _make(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise SaveError(f"--keep: {folder} is a file, not a folder.") from error
    except OSError as error:
        raise SaveError(f"--keep: {folder} cannot be made: {cause_of(error)}") from error
    check_writable(folder / f"{BASE}.json")


def _print(findings: Findings) -> None:
    print(findings.bottleneck)
    if findings.unchanged:
        print(f"{findings.unchanged.change}: {findings.unchanged.effect}.")
    print(findings.aim_text, end="\n\n")
    for number, advice in enumerate(findings.offered, 1):
        print(f"{number:2}. {advice.change}: {advice.effect}.")
    if findings.tried and not findings.offered:
        print(NOTHING_HELPS)
    if findings.renegotiation:
        print(f"\n{RENEGOTIATION}\n    {findings.renegotiation.change}.")
    print(f"\n{findings.method_text}")
