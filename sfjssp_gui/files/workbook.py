"""Opens and saves the document: a shop and its plan, in one workbook."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import openpyxl
from openpyxl.xml.constants import ARC_APP

from sfjssp_gui.files import benchmark_formats, plan_sheets, preserving, sources_sheet
from sfjssp_gui.files.as_typed.account import Account, ReadingError
from sfjssp_gui.files.as_typed.answers import Answer, write_answers
from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.atomic import SaveError, cause_of, write_atomically
from sfjssp_gui.files.book_loading import load_book
from sfjssp_gui.files.extras import Extra
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.own_names import mark_as_own
from sfjssp_gui.files.package import packed, parts_of
from sfjssp_gui.files.plan_reading import read_plan
from sfjssp_gui.files.printed_sheet import read_printed, write_printed
from sfjssp_gui.files.renewing import renewing
from sfjssp_gui.files.report_sheets import write_reports
from sfjssp_gui.files.sheet_writing import Book, put_row
from sfjssp_gui.files.shop_reader import Reading
from sfjssp_gui.files.shop_writer import write_shop
from sfjssp_gui.files.spreadsheet import is_spreadsheet, read_bytes, read_grids
from sfjssp_gui.files.versions import Version, read_version
from sfjssp_gui.schedule.job_notes import with_notes
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.printed import Printed
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.extras import uses_extras
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import ShopError, listed
from sfjssp_gui.shop.resolve import Review, review
from sfjssp_gui.shop.tables import Shop, Unreadable
from sfjssp_gui.shop.validation import units_of

SAVED_SUFFIXES = (".xlsx", ".xlsm")


@dataclass(frozen=True)
class Source:
    """A workbook as it was read. Every save starts from it, since the shop's rows name their lines in it."""

    content: bytes = field(default=b"", repr=False)
    grids: list[Grid] = field(default_factory=list, repr=False)
    layouts: dict[str, Layout] = field(default_factory=dict)
    plan_sheets: dict[str, str] = field(default_factory=dict)  # the part that each holds
    own: tuple[Extra, ...] = ()  # the planner's, under names that format 2 has too
    printed: Printed = field(default_factory=Printed, repr=False)
    account: Account = field(default_factory=Account, repr=False)

    def losses(self, target: Path) -> list[str]:
        """What a save to `target` cannot promise to keep."""
        if not self.content:
            return []
        return preserving.losses(self.content, self.plan_sheets, keeps_macros=_allows_macros(target))


@dataclass(frozen=True)
class Opened:
    """`errors` and `notices` name their places in the file."""

    shop: Shop
    review: Review
    plan: Plan
    source: Source
    errors: list[str]
    notices: list[str]
    file_notices: list[str]
    # What a workbook of format 1 holds that an upgrade would bring into the plan, such as "the sheet Routes".
    upgrade_offer: tuple[str, ...] = ()
    # Those notices, of either kind, that tell of something that may make the plan wrong.
    warnings: tuple[str, ...] = ()

    def model(self) -> Model:
        """Raises ShopError with every problem."""
        if self.review.model is None:
            raise ShopError(*self.errors)
        return self.review.model


def open_shop(path: Path) -> Opened:
    """Raises ShopError only for faults that editing cells could not mend."""
    return open_content(read_bytes(path), path)


def open_content(
    content: bytes, path: Path, *, upgrade: bool = False, answers: Sequence[Answer] | None = None
) -> Opened:
    """`answers` replace what the workbook remembers of its sheets' and columns' meanings."""
    plan_grids: dict[str, Grid] = {}
    if path.suffix.lower() in benchmark_formats.SUFFIXES and not is_spreadsheet(content):
        shop = benchmark_formats.read_instance(content, path.name)
        version, source = Version(Reading(shop), review(shop, path.stem)), Source()
    else:
        grids = read_grids(content, path.name)
        plan_grids = plan_sheets.own_sheets(grids)
        own_names = {grid.name: part for part, grid in plan_grids.items()}
        remembered = sources_sheet.find(grids)
        grids = [grid for grid in grids if grid.name not in own_names and grid is not remembered]
        version = read_version(grids, path.stem, upgrade=upgrade, answers=answers)
        version.reading.shop = sources_sheet.read(remembered, version.reading.shop, version.reading.notices)
        printed = read_printed(plan_grids, version.reading.notices)
        source = Source(
            content, grids, version.reading.layouts, own_names, version.own, printed, version.reading.account
        )
    reading, reviewed = version.reading, version.review
    errors = [problem for problem in reviewed.problems if not problem.notice]
    if reading.faults:
        # With a sheet unread, its names are missing elsewhere; only unreadable cells are sure to be real faults.
        cells = [
            e
            for e in errors
            if e.table
            and e.row is not None
            and e.heading
            and isinstance(reading.shop.rows(e.table)[e.row][e.heading], Unreadable)
        ]
        raise ReadingError(reading.account, *(fault.text for fault in reading.faults), *map(reading.describe, cells))
    plan, plan_notices = read_plan(plan_grids, reading.shop, reviewed.model, units_of(reading.shop))
    notices = [reading.describe(problem) for problem in reviewed.problems if problem.notice]
    return Opened(
        reading.shop,
        reviewed,
        plan,
        source,
        list(map(reading.describe, errors)),
        notices,
        reading.notices + plan_notices,
        version.upgrade,
        (*reading.account.warnings, *(reading.describe(each) for each in reviewed.problems if each.is_warning)),
    )


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SAVED_SUFFIXES:
        raise SaveError(f"{path.name} cannot be saved: a workbook's name must end in .xlsx.")


def check_overwrite(path: Path, source: Source) -> None:
    """For a save with nobody to ask: refuses to replace the only copy of something that it cannot keep."""
    if (lost := source.losses(path)) and path.is_file() and path.read_bytes() == source.content:
        raise SaveError(f"{path.name} has {listed(lost)}, which a save may not keep. Save to another file.")


def save_shop(path: Path, shop: Shop, plan: Plan, source: Source) -> None:
    """The plan's schedules must be for this very shop. Raises SaveError."""
    check_suffix(path)
    if uses_extras(shop):
        shop = with_setting(shop, "Format", schema.FORMAT)
    editable = preserving.is_editable(source.content)
    book = _load(source, path) if editable else _copy_values(source.grids)
    former_titles = mark_as_own(book, source.own) if shop.setting("Format") == schema.FORMAT else {}
    write_shop(
        book, shop, source.grids if editable else [replace(g, has_formulas=False) for g in source.grids], source.layouts
    )
    write_answers(book, source.grids, source.account.answers)
    sources_sheet.write(book, shop.sources)
    with renewing(book, source.plan_sheets if editable else ()):
        _write_plan(book, shop, plan, source)
    # Where no author is named, openpyxl names itself.
    if book.properties.creator == "openpyxl":
        book.properties.creator = None
    saved = io.BytesIO()
    try:
        book.save(saved)
    except OSError as error:  # Openpyxl goes through temporary files.
        raise SaveError(f"{path.name} cannot be saved: {cause_of(error)}") from error
    content, original = saved.getvalue(), parts_of(source.content) if editable else {}
    parts = preserving.mended(content, source.content, former_titles) if editable else parts_of(content)
    parts.pop(ARC_APP, None)  # It holds only the library's name.
    write_atomically(path, packed(parts, original, allows_macros=_allows_macros(path)))


def _allows_macros(path: Path) -> bool:
    return path.suffix.lower() == ".xlsm"


def _write_plan(book: Book, shop: Shop, plan: Plan, source: Source) -> None:
    solved, others = plan.former.plan if plan.former else plan, book.worksheets
    if chosen := solved.result.chosen_schedule:
        plan_sheets.write_trade_offs(book, solved.result, solved.units)
        write_reports(book, with_notes(chosen, shop))
    if plan.former:
        plan_sheets.mark_out_of_date(sheet for sheet in book.worksheets if sheet not in others)
    if chosen or source.plan_sheets or plan.earlier or plan.result.pins or plan.result.options != Plan().result.options:
        plan_sheets.write_records(book, plan, shop)
    if source.printed.sheets:
        write_printed(book, source.printed)
    for name, part in source.plan_sheets.items() if any(grid.has_formulas for grid in source.grids) else ():
        if name not in book.sheetnames:
            plan_sheets.new_part(book, part, "There is nothing current to show, but your formulas may name this sheet.")


def _load(source: Source, target: Path) -> Book:
    try:
        return load_book(source.content, keeps_macros=_allows_macros(target))
    except Exception as error:
        raise SaveError(
            f"{target.name} cannot be saved, because the workbook holds something that cannot be rewritten ({error}). "
            "Save it once from Excel or LibreOffice, and open it again."
        ) from error


def _copy_values(grids: list[Grid]) -> Book:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for grid in grids:
        sheet = book.create_sheet(re.sub(r"[\\/?*\[\]:]", " ", grid.name)[:31])
        for line, row in enumerate(grid.rows, 1):
            put_row(
                sheet,
                line,
                (None if is_blank(raw) else raw.text if isinstance(raw, Unreadable) else raw for raw in row),
            )
        for top, left, bottom, right in grid.merged:
            sheet.merge_cells(start_row=top + 1, start_column=left + 1, end_row=bottom + 1, end_column=right + 1)
    return book
