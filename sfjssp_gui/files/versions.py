"""Reads a workbook as its Format says, so that what once solved keeps its meaning."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sfjssp_gui.files.as_typed import format_1
from sfjssp_gui.files.as_typed.account import Remark, Subject, choices_on
from sfjssp_gui.files.as_typed.answers import Answer, read_answers
from sfjssp_gui.files.as_typed.layout import OWN_MARK, Fault
from sfjssp_gui.files.as_typed.references import References, may_list
from sfjssp_gui.files.as_typed.sheets import CHOICES, place_sheets, table_named
from sfjssp_gui.files.cells import raw_text, to_text
from sfjssp_gui.files.extras import Extra, extras_in
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.shop_reader import Reading, read_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.extras import extra_value, uses_extras
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import ShopError, listed
from sfjssp_gui.shop.resolve import Review, review
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Unreadable
from sfjssp_gui.shop.validation import units_of

_UPGRADE = "set Format to 2 on the Shop sheet"


class Version(NamedTuple):
    """`own` is what stays the planner's although format 2 has the name; `upgrade` names what Format 2 would add."""

    reading: Reading
    review: Review
    own: tuple[Extra, ...] = ()
    upgrade: tuple[str, ...] = ()


def read_version(
    grids: list[Grid], name: str, *, upgrade: bool = False, answers: Sequence[Answer] | None = None
) -> Version:
    """With `upgrade`, as if its Format were the newest. `answers` replace those that the workbook remembers."""
    answers = read_answers(grids) if answers is None else answers
    settings = [grid for grid in grids if table_named(grid.name) is schema.SHOP]
    declared = read_shop(settings, is_format_1=True).shop.setting("Format")
    if declared and declared > schema.FORMAT:
        raise ShopError(
            f"This workbook has format {declared}, but this version of the program reads up to format "
            f"{schema.FORMAT}. Install a newer version to open it."
        )
    if declared == 1 and not upgrade:
        version = _as_format_1(grids, answers, name)
    else:
        reading = read_shop(grids, answers)
        version = Version(reading, review(reading.shop, name))
        # After an upgrade the planner can mend cells in the window, but not a sheet that has other headings.
        if reading.faults if upgrade else not declared and _errors(version):
            version = _without_the_unreadable(version, grids, name)
    if upgrade:
        version.reading.shop = with_setting(version.reading.shop, "Format", schema.FORMAT)
    account = version.reading.account
    account.subjects += (_subject(extra, grids) for extra in version.own if not extra.is_setting)
    account.remarks.sort(key=lambda remark: not remark.is_warning)
    version.reading.notices += (remark.text for remark in account.remarks)
    return version


def _subject(extra: Extra, grids: list[Grid]) -> Subject:
    grid = next(grid for grid in grids if grid.name == extra.sheet)
    note = f"Format 2 has it as {extra.name}."
    if extra.cell is None:
        return Subject(extra.sheet, "", "", "", CHOICES, note, is_warning=True)
    heading, sample = (" ".join(raw_text(grid.cell(extra.cell[0] + down, extra.cell[1])).split()) for down in (0, 1))
    return Subject(extra.sheet, heading, sample, "", choices_on(extra.table), note, is_warning=True)


def _as_format_1(grids: list[Grid], answers: Sequence[Answer], name: str) -> Version:
    extras = list(extras_in(place_sheets(grids, answers).placed))
    left_out = [extra for extra in extras if extra.cell or table_named(extra.sheet) is not schema.OPERATIONS]
    reading = read_shop(grids, answers, left_out, is_format_1=True)
    upgrade = [str(extra) for extra in extras]
    if extras:
        advice = f"To plan with {'them' if upgrade[1:] else 'it'}, {_UPGRADE}."
        text = f"This workbook has Format 1, so the plan does not use {_named(extras)}. {advice}"
        reading.account.remarks.append(Remark(text, is_warning=True))
        reading.faults += [Fault(text)] * bool(reading.faults)
    for thing, text in _read_in_part(reading):
        upgrade.append(thing)
        reading.account.remarks.append(Remark(f"{text} To have it read as meant, {_UPGRADE}.", is_warning=True))
    # Format 1 has no meaning for these values, and a plan that passed over them would be wrong.
    for table in schema.TABLES:
        rows = list(reading.shop.rows(table))
        for index, row in enumerate(rows):
            if heading := extra_value(table, row):
                text = to_text(row[heading], table.column(heading))
                rows[index] = row.with_cell(heading, Unreadable(text, f"To use “{text}”, {_UPGRADE}."))
                upgrade.append(f"“{text}” under {heading}")
        reading.shop = reading.shop.with_rows(table, rows)
    version = Version(reading, review(reading.shop, name), tuple(left_out))
    if not upgrade and (errors := _errors(version)):
        newer = read_shop(grids, answers)
        if len(_errors(Version(newer, review(newer.shop, name)))) < len(errors):
            upgrade.append("rows as they were typed")
            text = f"Format 1 reads each row and name as it stands. To have more understood, {_UPGRADE}."
            reading.account.remarks.append(Remark(text, is_warning=True))
    return version._replace(upgrade=tuple(dict.fromkeys(upgrade)))


def _read_in_part(reading: Reading) -> Iterator[tuple[str, str]]:
    """What format 1 reads without complaint, but otherwise than format 2: its name, and a warning."""
    units = units_of(reading.shop)
    for layout in (layout for layout in reading.layouts.values() if layout.is_format_1):
        for found in layout.columns:
            if found.cells and format_1.misreads(found, layout, units):
                read = layout.measures.get(found.meaning)
                unit = (read and (read.time or read.power)) or "the shop's unit"
                cause = f"With Format 1, “{found.text}” is read simply as {found.meaning} in {unit}."
                yield f"the unit of “{found.text}”", f"{layout.heading_place(found.position)}: {cause}"
    several = References(reading.shop).spellings(Names.STATION).known
    for station in () if reading.shop.rows(schema.STATIONS) else ShopNames(reading.shop).stations:
        if station not in several and may_list(station):
            yield f"the stations in “{station}”", f"With Format 1, “{station}” is the name of one station."


def _without_the_unreadable(whole: Version, grids: list[Grid], name: str) -> Version:
    """With no Format, a sheet or column that fails as format 2's may be the planner's own, from before it."""
    version, reasons, answers = whole, dict[Extra, str](), whole.reading.account.answers
    extras = [extra for extra in extras_in(place_sheets(grids, answers).placed, within_any_sheet=True) if extra.is_new]
    while errors := _errors(version):
        left = [extra for extra in extras if extra not in version.reading.unused]
        # A fault that lies elsewhere may still come of them, as when a Last day leaves no working time.
        blamed = dict(reversed(list(_blamed(version, left)))) or dict.fromkeys(left, errors[0])
        if not blamed:
            break
        reasons |= blamed
        reading = read_shop(grids, answers, list(reasons))
        tried = Version(reading, review(reading.shop, name), tuple(reasons))
        if errors == _errors(tried):
            break
        version = tried
    if not set(_errors(version)) <= set(_errors(whole)):
        return whole
    for extra in version.own:
        notice = f"The plan does not use {extra}, which cannot be read. {reasons[extra]}"
        if uses_extras(version.reading.shop):
            notice += f" Unless that is mended, a save keeps it as your own, with “{OWN_MARK.strip()}” before its name."
        version.reading.account.remarks.append(Remark(notice, is_warning=True))
    return version


def _blamed(version: Version, extras: list[Extra]) -> Iterator[tuple[Extra, str]]:
    reading = version.reading
    faults: list[tuple[Table | None, str | None, str]] = [(f.table, f.heading, f.text) for f in reading.faults]
    for problem in () if faults else version.review.problems:
        if not problem.notice:
            is_setting = problem.table is schema.SHOP and problem.row is not None
            heading = reading.shop.rows(schema.SHOP)[problem.row or 0]["Setting"] if is_setting else problem.heading
            faults.append((problem.table, heading, reading.describe(problem)))
    for table, heading, text in faults:
        yield from ((e, text) for e in extras if e.table == table and (not e.cell or e.name == heading))


def _errors(version: Version) -> list[str]:
    problems = (version.reading.describe(problem) for problem in version.review.problems if not problem.notice)
    return [*(fault.text for fault in version.reading.faults), *problems]


def _named(extras: list[Extra]) -> str:
    return listed(map(str, extras), most=len(extras))
