from __future__ import annotations

from argparse import Namespace

from sfjssp_gui.cli.console import DONE
from sfjssp_gui.cli.questions import open_plan
from sfjssp_gui.files.cells import to_text
from sfjssp_gui.schedule.side_by_side import Side, SideBySide


def run(arguments: Namespace) -> int:
    paths = arguments.shop, arguments.other
    names = [path.stem if paths[0].stem != paths[1].stem else str(path) for path in paths]
    sides = (
        Side(name, opened.shop, chosen) for name, (opened, chosen) in zip(names, map(open_plan, paths), strict=True)
    )
    both = SideBySide(next(sides), next(sides))
    print(both.summary)
    for title, headings, rows, if_empty in both.listings(to_text):
        print(f"\n{title}")
        widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
        for row in (headings, *rows) if rows else ([if_empty],):
            print("  ".join(["", *map(str.ljust, row, widths)]).rstrip())
    return DONE
