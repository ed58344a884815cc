"""The grammar of `sfjssp promise` and `sfjssp compare`."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path


def _quantity(text: str) -> float:
    try:
        quantity = float(text)
    except ValueError:
        quantity = math.nan
    if not 0 < quantity < math.inf:
        raise ArgumentTypeError(f"{text} is not a quantity: give a number above 0, such as 40")
    return quantity


def add_promise_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="PLAN.xlsx", help="a workbook with a saved schedule")
    parser.add_argument("--product", required=True, metavar="P", help="a product, or a job to make again")
    parser.add_argument("--quantity", type=_quantity, required=True, metavar="N", help="how many pieces")
    parser.add_argument("--from", dest="since", metavar="TIME", help="its release; what begins before that stays")
    parser.add_argument("--job", default="(new)", metavar="NAME", help="the new order's name; default (new)")
    parser.add_argument(
        "--answer",
        choices=("safe", "gentle", "rush"),
        default="safe",
        help="which to write: the earliest safe end (default), the one that changes little, or the rush order",
    )
    parser.add_argument("--json", type=Path, metavar="OUT.json", help="write the result file")
    purpose = "write the shop with the order, due as promised, and that schedule"
    parser.add_argument("-o", "--output", type=Path, metavar="OUT.xlsx", help=purpose)


def add_compare_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("shop", type=Path, metavar="PLAN.xlsx", help="a workbook with a saved schedule")
    parser.add_argument("other", type=Path, metavar="OTHER.xlsx", help="another, to set beside it")
