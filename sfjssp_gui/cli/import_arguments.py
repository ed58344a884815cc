"""The grammar of `sfjssp import`."""

from __future__ import annotations

import codecs
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

# What a price file may leave open. Each is a question's key.
PRICE_FLAGS = {
    "area": "which of the file's areas or columns",
    "unit": "such as pence/kWh",
    "file-zone": "the time zone of the file's times",
    "zone": "the shop's time zone, such as Europe/Berlin",
}


def _encoding(name: str) -> str:
    try:
        b"text".decode(name, errors="replace")
    except LookupError:
        raise ArgumentTypeError(f"{name} is not an encoding, such as utf-8 or cp1252") from None
    return codecs.lookup(name).name


def add_import_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("shop", type=Path, metavar="SHOP", help="a workbook; if there is none, a new shop is begun")
    add("table", type=Path, nargs="?", metavar="TABLE", help="a CSV file or a workbook; default: all, as last time")
    add("--sheet", metavar="NAME", help="the shop's sheet to import into, such as Jobs")
    add("--update", action="store_true", help="change and add rows, and list those that are gone; default: replace all")
    add("--remove-gone", action="store_true", help="as --update, and remove those that are gone")
    add("--skip-bad", action="store_true", help="leave out bad rows, instead of importing nothing")
    add("-o", "--output", type=Path, metavar="OUT.xlsx", required=True, help="may be SHOP itself")
    add = parser.add_argument_group("where the file leaves doubt (the workbook remembers these)").add_argument
    add("--column", action="append", metavar="THEIRS=OURS", help="such as Pcs=Quantity; Pcs= leaves it unused")
    add("--tab", metavar="NAME", help="the sheet of TABLE")
    add("--encoding", type=_encoding, metavar="NAME", help="such as cp1250")
    add("--decimal-mark", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--dates", choices=("dmy", "mdy"), help="whether the day or the month comes first")
    for flag, purpose in PRICE_FLAGS.items():
        add(f"--{flag}", metavar="NAME", help=f"for a price file: {purpose}")
