from __future__ import annotations

import re
from argparse import Namespace
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import Any

from sfjssp_gui.cli.console import DONE, tell
from sfjssp_gui.cli.import_arguments import PRICE_FLAGS
from sfjssp_gui.files.as_typed.helpers import with_helpers
from sfjssp_gui.files.as_typed.sheets import table_meant
from sfjssp_gui.files.atomic import check_writable
from sfjssp_gui.files.importing import remembering
from sfjssp_gui.files.importing.importer import TABLES, prepare, source_for
from sfjssp_gui.files.importing.outcome import CHANGED, NEW, Outcome
from sfjssp_gui.files.table_import import read_foreign
from sfjssp_gui.files.workbook import Source, check_overwrite, check_suffix, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan, have_same_rules
from sfjssp_gui.shop.edits import new_shop
from sfjssp_gui.shop.problems import ShopError, counted, did_you_mean, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import Merge, TableSource
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.validation import units_of

_MOST_LISTED = 50
# A cell's own advice is to type it anew, which nobody does with an export.
_SETTLING = {
    re.compile(r"” could mean \d"): "To say how the file writes numbers, add --decimal-mark , or --decimal-mark .",
    re.compile(r"” could be \d+ \w+ or"): "To say how the file writes dates, add --dates dmy or --dates mdy.",
}


def run(arguments: Namespace) -> int:
    path, output = arguments.shop, arguments.output
    if bool(arguments.table) != bool(arguments.sheet):
        arguments.fail("TABLE and --sheet go together; with neither, the remembered files are imported again")
    if arguments.table and output.resolve() == arguments.table.resolve():
        arguments.fail(f"{output} is the table itself, and would be lost")
    check_suffix(output)
    check_writable(output)
    if path.exists() or not arguments.table:
        opened = open_shop(path)
        before, plan, origin = opened.shop, opened.plan, opened.source
    elif output.exists():
        raise ShopError(f"There is no file {path}, and a new shop would replace {output.name}.")
    else:
        tell(f"Notice: There is no file {path}, so a new shop is begun.")
        before, plan, origin = new_shop(), Plan(), Source()
    check_overwrite(output, origin)

    shop, outcomes = before, []
    for source in [_given(arguments, shop)] if arguments.table else _remembered(shop, path):
        outcome = _imported(shop, source, arguments)
        shop = outcome.shop
        outcomes.append((source, outcome))
    if not have_same_rules(before, shop):
        plan = plan.after_edit(before, shop) if origin.content else Plan(units=units_of(shop))
    if lost := origin.losses(output):
        tell(f"Notice: {output.name} may not keep {listed(lost)}. {path.name} stays as it is.")
    save_shop(output, shop, plan, origin)
    for source, outcome in outcomes:
        _report(source, outcome)
    if plan.former:
        print("The saved plan is kept, marked as out of date.")
    return DONE


def _remembered(shop: Shop, workbook: Path) -> list[TableSource]:
    if not shop.sources:
        raise ShopError(f"Nothing has been imported into {workbook.name} yet. Name a TABLE, and its --sheet.")
    return [replace(each, file=str(remembering.newest_file(each, workbook))) for each in remembering.in_order(shop)]


def _given(arguments: Namespace, shop: Shop) -> TableSource:
    table = table_meant(arguments.sheet)
    if table is None or table.name not in TABLES:
        hint = did_you_mean(arguments.sheet, TABLES) or f" Choose among {listed(TABLES, most=len(TABLES))}."
        raise ShopError(f"--sheet: Nothing can be imported into “{arguments.sheet}”.{hint}")
    source = source_for(shop, arguments.table, read_foreign(arguments.table, arguments.encoding), table, table)
    options: dict[str, Any] = {
        "sheet": arguments.tab,
        "encoding": arguments.encoding,
        "decimal_mark": arguments.decimal_mark,
        "day_first": arguments.dates and arguments.dates == "dmy",
    }
    columns = dict(_column(text, table) for text in arguments.column or ())
    kept = {theirs: ours for theirs, ours in source.columns if not ours or ours not in columns.values()}
    answers = {key: answer for key in PRICE_FLAGS if (answer := getattr(arguments, key.replace("-", "_")))}
    return replace(
        source,
        merge=Merge.UPDATE_AND_REMOVE if arguments.remove_gone else Merge.UPDATE if arguments.update else Merge.REPLACE,
        columns=tuple((kept | columns).items()),
        answers=tuple((dict(source.answers) | answers).items()),
        **{name: value for name, value in options.items() if value is not None},
    )


def _column(text: str, table: Table) -> tuple[str, str]:
    theirs, has_sign, ours = map(str.strip, text.rpartition("="))
    known = {"": ""} | {column.heading.casefold(): column.heading for column in with_helpers(table).columns}
    if not has_sign:
        raise ShopError(f'--column: “{text}” is not a pair such as "Pcs=Quantity".')
    if ours.casefold() not in known:
        raise ShopError(f"--column: {table.name} has no column “{ours}”.{did_you_mean(ours, known.values())}")
    return theirs, known[ours.casefold()]


def _imported(shop: Shop, source: TableSource, arguments: Namespace) -> Outcome:
    prepared = prepare(shop, source, read_foreign(Path(source.file), source.encoding, source.separator))
    outcome, file = prepared.outcome, Path(source.file).name
    for theirs in prepared.lost_columns:
        if any(text.rpartition("=")[0].strip() == theirs for text in arguments.column or ()):
            raise ShopError(f"--column: {file} has no column “{theirs}”.")
    if outcome is None:
        hint = ['Say what a column is as in --column "Pcs=Quantity".'] * bool(
            prepared.layout and prepared.layout.faults
        )
        raise ShopError(*prepared.faults, *hint, f"Nothing was imported from {file}.")
    if outcome.bad_rows and not arguments.skip_bad:
        more = [f"There are {len(outcome.bad_rows) - _MOST_LISTED:,} more."] * bool(outcome.bad_rows[_MOST_LISTED:])
        advice = f"Nothing was imported. Mend {file}, or add --skip-bad to leave these rows out."
        settling = [text for doubt, text in _SETTLING.items() if any(map(doubt.search, outcome.bad_rows))]
        raise ShopError(*outcome.bad_rows[:_MOST_LISTED], *more, *settling, advice)
    return outcome


def _report(source: TableSource, outcome: Outcome) -> None:
    """All that is gone is listed. What is new or changed is also in the workbook, for anyone to see."""
    for label, texts in (("Left out", outcome.bad_rows), ("Warning", outcome.warnings), ("Notice", outcome.notes)):
        for text in texts:
            tell(f"{label}: {text}")
    print(f"{Path(source.file).name}: {outcome.summary}")
    for (kind, sheet), group in groupby(outcome.changes(), lambda change: change[:2]):
        changes = list(group)
        if kind == NEW:
            print(f"{kind} in {sheet}: {listed((change.what for change in changes), most=10)}")
            continue
        shown = changes[:_MOST_LISTED] if kind == CHANGED else changes
        for change in shown:
            print(f"{kind} in {sheet}: {change.what}" + f" ({change.details})" * bool(change.details))
        if len(shown) < len(changes):
            print(f"{kind} in {sheet}: {counted(len(changes) - len(shown), 'more row')}")
