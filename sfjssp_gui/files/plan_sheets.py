"""The sheets that store a plan."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import asdict, replace

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.packed_shop import RowTexts
from sfjssp_gui.files.packed_tasks import in_pieces, pack
from sfjssp_gui.files.sheet_writing import Book, Sheet, put_row, put_table, sheet_font
from sfjssp_gui.schedule.plan import Former, Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.schedule.wording import labels, unit_of
from sfjssp_gui.shop.figures import Figure
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units

# Cell A1 tells our sheets from any of the planner's that has the same name.
MARK = "SFJSSP: "
HEADING_LINE = 3
TRADE_OFFS, PINS, SETTINGS, RUNS, DATA = "Trade-offs", "Pins", "Solve settings", "Runs", "Schedule data"
SOLVED_SHOP = "Solved shop"
EARLIER, OUT_OF_DATE = "earlier plan", "Out of date"
_OUT_OF_DATE_NOTE = "OUT OF DATE: the shop has changed since this was planned. Solve or re-plan before working to it."
_WARNING_COLOUR = "C62828"
RUN_TRIPLES = ("weight", "factor")


def own_sheets(grids: list[Grid]) -> dict[str, Grid]:
    """By part. A copy that the planner made has another name, or a higher number, and is theirs."""
    parts: dict[str, Grid] = {}
    for grid in sorted(grids, key=lambda grid: (len(grid.name), grid.name)):
        part = re.sub(r" \(\d+\)$", "", grid.name)
        if grid.cell(0, 0) == MARK + part:
            parts.setdefault(part, grid)
    return parts


def new_part(book: Book, part: str, note: str) -> Sheet:
    taken = {name.casefold() for name in book.sheetnames}
    names = (part if number == 1 else f"{part} ({number})" for number in range(1, len(taken) + 2))
    sheet = book.create_sheet(next(name for name in names if name.casefold() not in taken))
    sheet.sheet_properties.tabColor = "F2C14E"
    put_row(sheet, 1, [MARK + part])
    put_row(sheet, 2, [f"{note} This sheet is written anew at each save."])
    sheet["A1"].font, sheet["A2"].font = sheet_font(bold=True, size=14), sheet_font(italic=True, color="666666")
    return sheet


def fingerprint(shop: Shop) -> str:
    """Changes with any rule, but not with notes or the order of rows."""
    lines = (f"{table} {[(heading, raw_text(value)) for heading, value in cells]}" for table, cells in shop.rules())
    return "sha256 " + hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()[:20]


def write_trade_offs(book: Book, result: Result, units: Units) -> None:
    named = labels(result.schedules)
    columns = {figure: unit_of(figure, units) for figure in result.schedules[0].model.figures}
    headings = ["Schedule", "Chosen", "Label", "Ends"]
    headings += [f"{figure.heading} ({unit.name})".removesuffix(" ()") for figure, unit in columns.items()]
    headings += ["Edited", "Steadiest", "Re-planned from"]
    rows = [
        [index + 1, "yes" if index == result.chosen else None, named.get(index), units.moment_text(s.makespan)]
        + [round(s.figures[figure] * unit.scale, 3) for figure, unit in columns.items()]
        + ["yes" if s.edited else None, "yes" if s.steady else None, s.replanned_from or None]
        for index, s in enumerate(result.schedules)
    ]
    put_table(new_part(book, TRADE_OFFS, "Every schedule found."), HEADING_LINE, headings, rows)


def write_records(book: Book, plan: Plan, shop: Shop) -> None:
    """What the program needs to restore the plan. Schedules go with the shop that they are for."""
    solved, units = plan.former or Former(shop, plan), plan.units
    result = replace(solved.plan.result, pins=plan.result.pins, options=plan.result.options)
    settings = [(option_name(name), json.dumps(value)) for name, value in asdict(result.options).items()]
    settings += [("Time unit", units.time_unit), ("Start", raw_text(units.start)), ("Shop", fingerprint(solved.shop))]
    settings.append(("Begun until", repr(plan.latest_replan)))
    settings += [(OUT_OF_DATE, "yes")] * bool(plan.former)
    settings += [(bound_name(figure), repr(float(bound))) for figure, bound in result.bounds.items()]
    put_table(new_part(book, SETTINGS, "How the shop was solved."), HEADING_LINE, ["Setting", "Value"], settings)
    if result.pins:
        sheet = new_part(book, PINS, f"Start is in {units.time_unit} from the shop's start; blank leaves it free.")
        put_table(sheet, HEADING_LINE, [name.title() for name in Pin._fields], result.pins)
    if result.runs and result.schedules:
        rows = [[*run.weights, *run.factors, run.objective, run.bound, run.status, run.seconds] for run in result.runs]
        headings = [f"{goal.heading} {kind}" for kind in RUN_TRIPLES for goal in result.schedules[0].model.goals]
        headings += ["Objective", "Bound", "Status", "Seconds"]
        put_table(new_part(book, RUNS, "A row for each weight set. A bound is proven."), HEADING_LINE, headings, rows)
    texts: dict[int | str, str] = {number: pack(s.tasks, s.placed) for number, s in enumerate(result.schedules, 1)}
    texts |= {EARLIER: pack(plan.earlier)} if plan.earlier else {}
    if data := [(name, piece) for name, text in texts.items() for piece in in_pieces(text)]:
        note = f"For the program. Rows marked “{EARLIER}” are out of date, and serve only for re-planning."
        put_table(new_part(book, DATA, note), HEADING_LINE, ["Schedule", "Operations"], data)
    if result.schedules:
        sheet = new_part(book, SOLVED_SHOP, "For the program: the shop for which the schedules were made.")
        text = json.dumps(RowTexts().of(solved.shop), separators=(",", ":"))
        put_table(sheet, HEADING_LINE, ["Tables"], [[piece] for piece in in_pieces(text)])
        sheet.sheet_state = "hidden"


def mark_out_of_date(sheets: Iterable[Sheet]) -> None:
    for sheet in sheets:
        sheet.sheet_properties.tabColor = _WARNING_COLOUR
        sheet["A2"].value, sheet["A2"].font = _OUT_OF_DATE_NOTE, sheet_font(bold=True, color=_WARNING_COLOUR)
        # So that every printed page says so.
        sheet.print_title_rows = f"2:{HEADING_LINE}"


def bound_name(figure: Figure) -> str:
    return f"Bound on {figure.heading.lower()}"


def option_name(field: str) -> str:
    return field.replace("_", " ").capitalize()
