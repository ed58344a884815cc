"""The command line's grammar."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import sfjssp_gui
from sfjssp_gui.cli.import_arguments import add_import_arguments
from sfjssp_gui.cli.question_arguments import add_compare_arguments, add_promise_arguments
from sfjssp_gui.schedule.choosing import NAMED_FACTORS, factors_meant
from sfjssp_gui.schedule.result import ENGINES, FORMULATIONS, SOLVERS, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.generator import PROFILES


def parse(words: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="sfjssp",
        usage="sfjssp [SHOP]\n       sfjssp COMMAND ...",
        description="Job shop scheduling. With no command, opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"sfjssp {sfjssp_gui.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", prog="sfjssp")
    for name, add_arguments, purpose in (
        ("window", _window, "open the window (the default)"),
        ("solve", _solve, "solve a shop, and print the answer and the choices"),
        ("roll", _roll, "move a saved plan on: Start moves, and Progress is filled in from the plan"),
        ("promise", add_promise_arguments, "find the earliest end for a new order in a saved plan"),
        ("advise", _advise, "try changes to the shop of a saved plan, and rank those that help"),
        ("compare", add_compare_arguments, "set two saved plans side by side"),
        ("import", add_import_arguments, "bring a table that another program exported into a shop"),
        ("check", _shop, "list every problem in a shop, or summarise it"),
        ("print", _print, "write the saved schedule's shift sheets as a PDF"),
        ("generate", _generate, "make a random shop"),
        ("study", _study, "compare formulations or weight sets over several shops"),
        ("export", _export, "write a shop's MILP as an LP or MPS file"),
    ):
        add_arguments(commands.add_parser(name, help=purpose, description=purpose.capitalize() + "."))
    if not words or not (words[0] in commands.choices or words[0].startswith("-")):
        if words and not Path(words[0]).suffix and not Path(words[0]).exists():
            parser.error(f"{words[0]} is neither a command ({', '.join(commands.choices)}) nor a file")
        words = ["window", *words]
    arguments = parser.parse_args(words)
    arguments.fail = commands.choices[arguments.command or "window"].error
    return arguments


def solve_options(arguments: Namespace) -> SolveOptions:
    """From whichever of the options' flags the command has."""
    given: dict[str, Any] = {name: getattr(arguments, name, None) for name in vars(SolveOptions())}
    given["factors"] = factors_meant(given["factors"], has_weights=bool(given["weights"]))
    try:
        return SolveOptions(**{name: value for name, value in given.items() if value is not None})
    except ValueError as error:
        raise arguments.fail(str(error)) from error


def _three(text: str) -> Objectives:
    try:
        return Objectives(*map(float, text.split(",")))
    except (ValueError, TypeError):
        raise ArgumentTypeError(f"{text} is not three numbers, for time, intensity and energy, such as 1,1,1") from None


def _factors(text: str) -> Objectives | str:
    return text if text in NAMED_FACTORS else _three(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text} is not a whole number from 1 up")
    return int(text)


def _formulations(text: str) -> list[str]:
    names = [name.strip().upper() for name in text.split(",")]
    if not set(names) <= set(FORMULATIONS):
        raise ArgumentTypeError(f"{text} is not a list of formulations from {','.join(FORMULATIONS)}")
    return list(dict.fromkeys(names))


def _shop(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="SHOP", help="a workbook, or a benchmark instance")


def _output(parser: ArgumentParser, metavar: str, purpose: str, *, required: bool = True) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar=metavar, required=required, help=purpose)


def _window(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, nargs="?", metavar="SHOP", help="the shop to open")


def _plain(parser: ArgumentParser) -> None:
    parser.add_argument("--plain", action="store_true", help="the formulation as published, without our inequalities")


def _model(parser: ArgumentParser) -> None:
    _shop(parser)
    parser.add_argument("--formulation", type=str.upper, choices=FORMULATIONS, help="default S4")
    _plain(parser)
    purpose = "of the shop's time goal (by default makespan), intensity and energy; one run for each set given"
    parser.add_argument("--weights", type=_three, action="append", metavar="M,I,E", help=purpose)


def _running(parser: ArgumentParser) -> None:
    parser.add_argument("--solver", type=str.lower, choices=SOLVERS, help="default cbc")
    parser.add_argument("--time-limit", type=float, metavar="S", help="seconds for each solve (default 30)")
    parser.add_argument("--seed", type=int, metavar="N", help="default 0")
    parser.add_argument("--threads", type=_count, metavar="N", help="default: the machine's cores")


def _solve(parser: ArgumentParser) -> None:
    _model(parser)
    parser.add_argument(
        "--factors", type=_factors, metavar="auto|thesis|M,I,E", help="default auto, or 1,1,1 with --weights"
    )
    parser.add_argument("--engine", choices=ENGINES, help="default auto: the search, then the MILP where it can help")
    _running(parser)
    parser.add_argument("--work-limit", type=float, metavar="N", help="search N million steps instead; repeats exactly")
    past = parser.add_mutually_exclusive_group()
    past.add_argument("--replan-from", metavar="TIME", help="keep what the saved schedule began before this time")
    past.add_argument("--afresh", action="store_true", help="do not stay close to the saved plan of a shop under way")
    parser.add_argument("--all", action="store_true", help="print every schedule and notice, as a pipe always gets")
    _output(parser, "OUT.xlsx", "write the shop with its results", required=False)
    parser.add_argument("--json", type=Path, metavar="OUT.json", help="write the result file")
    parser.add_argument("--solver-log", type=Path, metavar="OUT.log", help="write the MILP solver's own log")


def _roll(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="PLAN.xlsx", help="a workbook with a saved schedule")
    parser.add_argument("--to", required=True, metavar="TIME", help="a date and time, time units after Start, or now")
    _output(parser, "OUT.xlsx", "the workbook to write; it may be the same")


def _advise(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="PLAN.xlsx", help="a workbook with a saved schedule")
    parser.add_argument("--time-limit", type=float, metavar="S", help="seconds in all (default 60)")
    parser.add_argument("--work-limit", type=float, metavar="N", help="search N million steps instead; repeats exactly")
    parser.add_argument("--seed", type=int, metavar="N", help="default 0")
    parser.add_argument("--threads", type=_count, metavar="N", help="default: the machine's cores")
    parser.add_argument("--json", type=Path, metavar="OUT.json", help="write the advice")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write each changed shop and its result file here")


def _export(parser: ArgumentParser) -> None:
    _model(parser)
    parser.add_argument("--factors", type=_factors, metavar="thesis|M,I,E", help="default 1,1,1")
    _output(parser, "OUT.lp", "ends in .lp or .mps")


def _print(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="RESULT.xlsx", help="a workbook with a saved schedule")
    parser.add_argument("--pdf", type=Path, required=True, metavar="OUT.pdf")
    parser.add_argument("--by", choices=("worker", "station", "shop"), default="shop", help="default shop")
    parser.add_argument("--paper", type=str.capitalize, choices=("A4", "Letter"), default="A4", help="default A4")
    parser.add_argument("--only", action="append", metavar="NAME", help="only this worker or station; may be repeated")
    parser.add_argument("--from", dest="since", metavar="TIME", help="only sheets with work from this date or time on")
    parser.add_argument("--to", dest="until", metavar="TIME", help="only sheets with work up to this date or time")
    parser.add_argument("--changed", action="store_true", help="only the sheets that changed since they were printed")
    parser.add_argument("--remember", action="store_true", help="note in the workbook that they were printed")
    parser.add_argument("--orders", action="store_true", help="the list of orders, in place of shift sheets")


def _generate(parser: ArgumentParser) -> None:
    parser.add_argument("profile", choices=tuple(PROFILES))
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    for name in ("jobs", "steps", "stations", "workers"):
        parser.add_argument(f"--{name}", type=_count, metavar="N", help="default: drawn from the profile's range")
    _output(parser, "OUT.xlsx", "the workbook to write")


def _study(parser: ArgumentParser) -> None:
    parser.add_argument("shops", type=Path, nargs="+", metavar="SHOP")
    _output(parser, "OUT.xlsx", "the study's workbook; if it exists, the study goes on from it")
    parser.add_argument(
        "--formulations", type=_formulations, metavar="F1,S4", help="default: all eight, or S4 with --fronts"
    )
    parser.add_argument("--fronts", action="store_true", help="run the 16 published weight sets instead of 1,1,1")
    parser.add_argument("--engine", choices=ENGINES, default="milp", help="default milp")
    _plain(parser)
    _running(parser)
