"""One import, from a file and how to read it to the shop that it would give."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from pathlib import Path

from sfjssp_gui.files.as_typed.layout import Layout
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid
from sfjssp_gui.files.importing import remembering
from sfjssp_gui.files.importing.applying import applied
from sfjssp_gui.files.importing.outcome import Outcome
from sfjssp_gui.files.importing.reading import column_names, likely_grids, likely_table, mapping_of, read_export
from sfjssp_gui.files.table_import import Foreign
from sfjssp_gui.files.table_reader import TableReading
from sfjssp_gui.files.tariff_files import read_tariff
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.merging import difference_between
from sfjssp_gui.shop.problems import ShopError, listed
from sfjssp_gui.shop.schema import Table
from sfjssp_gui.shop.sources import Merge, TableSource
from sfjssp_gui.shop.tables import Shop

TABLES = {table.name: table for table in schema.TABLES if table is not schema.SHOP}
_HEADING_ROWS = 50


@dataclass
class Import:
    """With `faults` there is no outcome. A price file has no layout: its reader finds its own way."""

    layout: Layout | None = None
    outcome: Outcome | None = None
    faults: list[str] = field(default_factory=list)
    has_questions: bool = False
    # Those that were used last time, and that the file no longer has.
    lost_columns: list[str] = field(default_factory=list)


def source_for(shop: Shop, path: Path, foreign: Foreign, into: Table | None, fallback: Table) -> TableSource:
    """As it is remembered, or else as it seems."""
    texts = {raw_text(raw).strip() for grid in foreign.grids for row in grid.rows[:_HEADING_ROWS] for raw in row}
    if known := remembering.recalled(shop, path, into.name if into else None, texts):
        return known
    guesses = (table for table in map(likely_table, foreign.grids) if table and table.name in TABLES)
    return TableSource((into or next(guesses, fallback)).name, str(path.absolute()))


def grid_for(source: TableSource, foreign: Foreign) -> Grid:
    """Raises ShopError unless it is clear which sheet is meant."""
    grids, file = likely_grids(foreign, TABLES[source.into], source.sheet), Path(source.file).name
    if len(grids) == 1:
        return grids[0]
    if not grids and not source.sheet:
        raise ShopError(f"{file} is empty.")
    lack = f"has no sheet “{source.sheet}”" if source.sheet else f"has several sheets that could hold {source.into}"
    raise ShopError(f"{file} {lack}. Choose among {listed((grid.name for grid in grids or foreign.grids), most=20)}.")


def prepare(shop: Shop, source: TableSource, foreign: Foreign) -> Import:
    """Raises ShopError; for a price file that leaves a question open, UnansweredError."""
    grid, table, notes = grid_for(source, foreign), TABLES[source.into], list[str]()
    if table is schema.TARIFF and (rows := read_tariff(grid, shop, notes, dict(source.answers))) is not None:
        difference = difference_between(table, shop.rows(table), rows)
        priced = Outcome(shop.with_rows(table, rows), [difference], warnings=notes[1:], notes=notes[:1])
        prepared, source = Import(outcome=priced), replace(source, columns=())
    else:
        reading = read_export(grid, table, shop, source, is_text=foreign.encoding is not None)
        prepared = _from_table(shop, source, reading)
        source = replace(source, columns=mapping_of(reading.layout))
    if outcome := prepared.outcome:
        if foreign.is_guess:
            outcome.notes.append("The file does not tell its encoding, so check that accented letters look right.")
        if foreign.digest == source.digest:
            outcome.warnings.insert(0, f"{Path(source.file).name} has not changed since it was last imported.")
        source = replace(source, digest=foreign.digest, sheet=grid.name if foreign.grids[1:] else None)
        outcome.shop = remembering.remembered(outcome.shop, source)
    return prepared


def _from_table(shop: Shop, source: TableSource, reading: TableReading) -> Import:
    layout, table = reading.layout, TABLES[source.into]
    present = {name.casefold() for name in column_names(layout).values()}
    lost = [theirs for theirs, ours in source.columns if ours and theirs.casefold() not in present]
    prepared = Import(layout, faults=[fault.cause for fault in reading.faults], lost_columns=lost)
    if not prepared.faults and not reading.rows and (source.merge != Merge.UPDATE or not shop.rows(table)):
        prepared.faults.append(f"{layout.sheet}: There are no rows under the headings.")
    if prepared.faults:
        return prepared
    outcome = prepared.outcome = applied(shop, table, reading.tables, source.merge, reading.place)
    outcome.warnings += (f"The file no longer has the column “{theirs}”." for theirs in lost)
    for remark in reading.remarks:
        (outcome.warnings if remark.is_warning else outcome.notes).append(remark.text)
    for column in layout.columns if source.merge != Merge.REPLACE else ():
        if not column.cells and column.meaning and any(column.meaning in row.cells for row in shop.rows(table)):
            outcome.notes.append(f"“{column.text}” is empty in every row, so {column.meaning} stays as it was.")
    return prepared
