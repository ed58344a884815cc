"""Reads a workbook as its Format says, so that what once solved keeps its meaning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from sfjssp_gui.files.cells import to_text
from sfjssp_gui.files.extras import Extra, extras_in
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.layout import OWN_MARK, table_named
from sfjssp_gui.files.shop_reader import Reading, read_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.extras import extra_value, uses_extras
from sfjssp_gui.shop.problems import ShopError, listed
from sfjssp_gui.shop.resolve import Review, review
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.tables import Unreadable

_UPGRADE = "set Format to 2 on the Shop sheet"


class Version(NamedTuple):
    """`own` is what stays the planner's although format 2 has the name; `upgrade` names what Format 2 would add."""

    reading: Reading
    review: Review
    own: tuple[Extra, ...] = ()
    upgrade: tuple[str, ...] = ()


def read_version(grids: list[Grid], name: str, *, upgrade: bool = False) -> Version:
    """With `upgrade`, as if its Format were the newest."""
    extras = list(extras_in(grids))
    declared = read_shop([grid for grid in grids if table_named(grid.name) is schema.SHOP]).shop.setting("Format")
    if declared and declared > schema.FORMAT:
        raise ShopError(
            f"This workbook has format {declared}, but this version of the program reads up to format "
            f"{schema.FORMAT}. Install a newer version to open it."
        )
    if declared == 1 and not upgrade:
        return _as_format_1(grids, extras, name)
    reading = read_shop(grids)
    version = Version(reading, review(reading.shop, name))
    # After an upgrade the planner can mend cells in the window, but not a sheet that has other headings.
    if reading.faults if upgrade else not declared and _errors(version):
        version = _without_the_unreadable(version, grids, extras, name)
    if upgrade:
        version.reading.shop = with_setting(version.reading.shop, "Format", schema.FORMAT)
    return version


def _as_format_1(grids: list[Grid], extras: list[Extra], name: str) -> Version:
    reading = read_shop(grids, extras)
    upgrade = [str(extra) for extra in extras]
    if extras:
        advice = f" To plan with {'them' if upgrade[1:] else 'it'}, {_UPGRADE}."
        reading.notices.append(f"This workbook has Format 1, so the plan does not use {_named(extras)}.{advice}")
    # Format 1 has no meaning for these values, and a plan that passed over them would be wrong.
    for table in schema.TABLES:
        rows = list(reading.shop.rows(table))
        for index, row in enumerate(rows):
            if heading := extra_value(table, row):
                text = to_text(row[heading], table.column(heading))
                rows[index] = row.with_cell(heading, Unreadable(text, f"To use “{text}”, {_UPGRADE}."))
                upgrade.append(f"“{text}” under {heading}")
        reading.shop = reading.shop.with_rows(table, rows)
    return Version(reading, review(reading.shop, name), tuple(extras), tuple(dict.fromkeys(upgrade)))


def _without_the_unreadable(whole: Version, grids: list[Grid], extras: list[Extra], name: str) -> Version:
    """With no Format, a sheet or column that fails as format 2's may be the planner's own, from before it."""
    version, reasons = whole, dict[Extra, str]()
    while errors := _errors(version):
        left = [extra for extra in extras if extra not in version.reading.unused]
        # A fault that lies elsewhere may still come of them, as when a Last day leaves no working time.
        blamed = dict(reversed(list(_blamed(version, left)))) or dict.fromkeys(left, errors[0])
        if not blamed:
            break
        reasons |= blamed
        reading = read_shop(grids, list(reasons))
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
        version.reading.notices.append(notice)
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
        yield from ((e, text) for e in extras if table_named(e.sheet) == table and (not e.cell or e.name == heading))


def _errors(version: Version) -> list[str]:
    problems = (version.reading.describe(problem) for problem in version.review.problems if not problem.notice)
    return [*(fault.text for fault in version.reading.faults), *problems]


def _named(extras: list[Extra]) -> str:
    return listed(map(str, extras), most=len(extras))
