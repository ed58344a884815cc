"""The sheets that store a plan, and how it is read back from them and checked again."""

from __future__ import annotations

import hashlib
import json
import re
from collections import defaultdict
from dataclasses import asdict, replace
from datetime import date, datetime
from typing import Any

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.packed_tasks import Unpacked, from_pieces, in_pieces, pack, unpack
from sfjssp_gui.files.sheet_writing import Book, Sheet, put_row, put_table, sheet_font
from sfjssp_gui.schedule.checker import ScheduleError, check
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.plan import Plan, tasks_in
from sfjssp_gui.schedule.result import Result, Run, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives, Pin, Schedule
from sfjssp_gui.schedule.wording import labels, unit_of
from sfjssp_gui.shop.figures import FIGURES, Figure
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units

# Cell A1 tells our sheets from any of the planner's that has the same name.
MARK = "SFJSSP: "
HEADING_LINE = 3
TRADE_OFFS, PINS, SETTINGS, RUNS, DATA = "Trade-offs", "Pins", "Solve settings", "Runs", "Schedule data"
EARLIER = "earlier plan"
_RUN_TRIPLES = ("weight", "factor")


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
    named, columns = labels(result.schedules), {figure: unit_of(figure, units) for figure in FIGURES}
    headings = ["Schedule", "Chosen", "Label", "Ends"]
    headings += [f"{figure.heading} ({unit.name})" for figure, unit in columns.items()]
    headings += ["Edited", "Steadiest", "Re-planned from"]
    rows = [
        [index + 1, "yes" if index == result.chosen else None, named.get(index), units.moment_text(s.makespan)]
        + [round(s.figures[figure] * unit.scale, 3) for figure, unit in columns.items()]
        + ["yes" if s.edited else None, "yes" if s.steady else None, s.replanned_from or None]
        for index, s in enumerate(result.schedules)
    ]
    put_table(new_part(book, TRADE_OFFS, "Every schedule found."), HEADING_LINE, headings, rows)


def write_records(book: Book, plan: Plan, shop: Shop) -> None:
    """What the program needs to restore the plan."""
    result, units = plan.result, plan.units
    settings = [
        (name.replace("_", " ").capitalize(), json.dumps(value)) for name, value in asdict(result.options).items()
    ]
    settings += [("Time unit", units.time_unit), ("Start", raw_text(units.start)), ("Shop", fingerprint(shop))]
    settings.append(("Begun until", repr(plan.latest_replan)))
    settings += [(_bound_name(figure), repr(float(bound))) for figure, bound in result.bounds.items()]
    put_table(new_part(book, SETTINGS, "How the shop was solved."), HEADING_LINE, ["Setting", "Value"], settings)
    if result.pins:
        sheet = new_part(book, PINS, f"Start is in {units.time_unit} from the shop's start; blank leaves it free.")
        put_table(sheet, HEADING_LINE, [name.title() for name in Pin._fields], result.pins)
    if result.runs and result.schedules:
        rows = [[*run.weights, *run.factors, run.objective, run.bound, run.status, run.seconds] for run in result.runs]
        headings = [f"{goal.heading} {kind}" for kind in _RUN_TRIPLES for goal in result.schedules[0].model.goals]
        headings += ["Objective", "Bound", "Status", "Seconds"]
        put_table(new_part(book, RUNS, "A row for each weight set. A bound is proven."), HEADING_LINE, headings, rows)
    texts: dict[int | str, str] = {number: pack(s.tasks, s.placed) for number, s in enumerate(result.schedules, 1)}
    texts |= {EARLIER: pack(plan.earlier)} if plan.earlier else {}
    if data := [(name, piece) for name, text in texts.items() for piece in in_pieces(text)]:
        note = f"For the program. Rows marked “{EARLIER}” are out of date, and serve only for re-planning."
        put_table(new_part(book, DATA, note), HEADING_LINE, ["Schedule", "Operations"], data)


class _Parts:
    """Keeps track of the row in hand, so that a fault can name it."""

    def __init__(self, grids: dict[str, Grid]) -> None:
        self.grids = grids
        self.place = ""

    def rows(self, part: str) -> Any:
        grid = self.grids.get(part)
        if grid is None or len(grid.rows) < HEADING_LINE:
            return
        headings = grid.rows[HEADING_LINE - 1]
        for line, row in enumerate(grid.rows[HEADING_LINE:], HEADING_LINE + 1):
            if not all(map(is_blank, row)):
                self.place = f"{grid.name}, row {line}"
                yield dict(zip(headings, row, strict=False))


def read_plan(grids: dict[str, Grid], shop: Shop, model: Model | None, units: Units) -> tuple[Plan, list[str]]:
    """The plan as far as it holds for the shop as it now is, and notices about what does not."""
    parts = _Parts(grids)
    if not parts.grids:
        return Plan(units=units), []
    try:
        settings = {row["Setting"]: row["Value"] for row in parts.rows(SETTINGS)}
        start = raw_text(settings["Start"])
        saved_in = Units(settings["Time unit"], units.power_unit, datetime.fromisoformat(start) if start else None)
        bounds = {figure: float(settings[name]) for figure in FIGURES if (name := _bound_name(figure)) in settings}
        pins = [Pin(*_assignment(row), _number(row["Start"])) for row in parts.rows(PINS)]
        unpacked = _unpacked(parts)
        listing = {row["Schedule"]: row for row in parts.rows(TRADE_OFFS)}
        replanned = {number: _number(row["Re-planned from"]) or 0.0 for number, row in listing.items()}
        runs = tuple(map(_run, parts.rows(RUNS)))
        chosen = next((number for number, row in listing.items() if row["Chosen"]), next(iter(listing), EARLIER))
        stored = Plan(
            Result(pins=tuple(pins), options=_options(settings)),
            unpacked[chosen].tasks,
            saved_in,
            float(settings["Begun until"]),
        )
    except (KeyError, ValueError, TypeError, AttributeError) as error:
        return Plan(units=units), [
            f"{parts.place or SETTINGS}: The saved results cannot be read ({error}). Solve again."
        ]

    outdated = stored.outdated(units)
    if not listing or model is None:
        return outdated, []
    schedules: dict[Any, Schedule] = {}
    for number, row in listing.items():
        try:
            since = replanned[number] and units.taken_from(saved_in, replanned[number])
            schedule = check(model, tasks_in(units, saved_in, unpacked[number].tasks), replanned_from=since)
            schedules[number] = replace(
                schedule, edited=bool(row["Edited"]), steady=bool(row["Steadiest"]), placed=unpacked[number].placed
            )
        except ScheduleError as error:
            if number == chosen:
                return outdated, [f"The saved schedule no longer fits the shop: {error} Solve again, or re-plan."]
    kept, notices = list(schedules.values()), []
    if settings.get("Shop") != fingerprint(shop) or len(kept) < len(listing):
        front = front_of(schedule for schedule in kept if not schedule.edited)
        kept = [*front, *(s for s in kept if s not in front and (s.edited or s is schedules[chosen]))]
        runs, bounds = (), {}
        notices.append(
            f"The workbook has changed since it was solved. {counted(len(kept), 'saved schedule')} of "
            f"{len(listing)} still fit, but better ones may now exist."
        )
    position = kept.index(schedules[chosen])
    result = replace(outdated.result, schedules=tuple(kept), runs=runs, bounds=bounds, chosen=position)
    return Plan(result, tasks_in(units, saved_in, unpacked[EARLIER].tasks), units), notices


def _unpacked(parts: _Parts) -> dict[Any, Unpacked]:
    """By the schedule's number."""
    pieces: dict[Any, list[str]] = defaultdict(list)
    first_places: dict[Any, str] = {}
    for row in parts.rows(DATA):
        pieces[row["Schedule"]].append(raw_text(row["Operations"]))
        first_places.setdefault(row["Schedule"], parts.place)
    unpacked: dict[Any, Unpacked] = defaultdict(Unpacked)
    for name, place in first_places.items():
        parts.place = place
        unpacked[name] = unpack(from_pieces(pieces[name]))
    return unpacked


def _number(raw: Any) -> float | None:
    if isinstance(raw, date):
        raise ValueError("a date stands where a number belongs")
    return None if is_blank(raw) else float(raw)


def _assignment(row: dict[str, Any]) -> tuple[str, float, str, str | None, int]:
    return (
        raw_text(row["Job"]),
        float(row["Step"]),
        raw_text(row["Station"]),
        raw_text(row["Worker"]) or None,
        int(row["Speed"]),
    )


def _run(row: dict[str, Any]) -> Run:
    weights, factors = (
        Objectives(*(float(value) for heading, value in row.items() if raw_text(heading).endswith(f" {kind}")))
        for kind in _RUN_TRIPLES
    )
    objective, bound = _number(row["Objective"]), _number(row["Bound"])
    return Run(weights, factors, objective, bound, row["Status"], float(row["Seconds"]))


def _bound_name(figure: Figure) -> str:
    return f"Bound on {figure.heading.lower()}"


def _options(settings: dict[str, Any]) -> SolveOptions:
    given = {name: settings.get(name.replace("_", " ").capitalize()) for name in asdict(SolveOptions())}
    return SolveOptions(**{name: json.loads(raw_text(text)) for name, text in given.items() if text is not None})
