"""What the paper on the shop floor says, as far as it was printed from this workbook."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property, partial
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.units import Units


class Statement(NamedTuple):
    """The checksum of one thing that a sheet tells its reader. After `until` it no longer matters."""

    about: OperationKey | None
    until: float
    checksum: int


class PrintedSheet(NamedTuple):
    """`edition` is the date and time in its footer."""

    by: str
    name: str
    start: float
    end: float
    shift: str
    edition: str
    statements: tuple[Statement, ...]

    def overlaps(self, start: float, end: float) -> bool:
        return self.start < end - TOLERANCE and self.end > start + TOLERANCE


class PrintRun(NamedTuple):
    """Readers and a time for which every sheet was printed, so that whoever got none has no work. None is everyone."""

    by: str
    names: frozenset[str] | None
    start: float
    end: float


@dataclass(frozen=True)
class Printed:
    """The latest edition of each sheet. Times are in `units`.

    It is no part of a plan, since neither a new solve nor Undo takes paper back.
    """

    units: Units = field(default_factory=Units)
    runs: tuple[PrintRun, ...] = ()
    sheets: tuple[PrintedSheet, ...] = ()

    def has_any(self, by: str) -> bool:
        return any(each.by == by for each in self.runs) or any(each.by == by for each in self.sheets)

    def sheets_for(self, by: str, name: str, start: float, end: float) -> list[PrintedSheet]:
        return [sheet for sheet in self._by_reader.get((by, name), ()) if sheet.overlaps(start, end)]

    def promises_no_work(self, by: str, name: str, start: float) -> bool:
        """Whether a reader who has no sheet for the shift that begins then takes that to mean no work."""
        runs = (run for run in self.runs if run.by == by and (run.names is None or name in run.names))
        return any(run.start - TOLERANCE <= start < run.end - TOLERANCE for run in runs)

    @cached_property
    def _by_reader(self) -> dict[tuple[str, str], list[PrintedSheet]]:
        found = defaultdict(list)
        for sheet in self.sheets:
            found[sheet.by, sheet.name].append(sheet)
        return found

    def with_sheets(self, sheets: Sequence[PrintedSheet], run: PrintRun | None) -> Printed:
        """Each replaces what its reader had for that time. What was over by Start is forgotten."""
        replaced = {old for new in sheets for old in self.sheets_for(new.by, new.name, new.start, new.end)}
        kept = [sheet for sheet in self.sheets if sheet.end > 0 and sheet not in replaced]
        runs = dict.fromkeys(each for each in (*self.runs, run) if each and each.end > 0)
        return Printed(self.units, tuple(runs), (*kept, *sheets))

    def in_units(self, units: Units) -> Printed:
        """For a shop whose Start or time unit may have changed since."""
        if units == self.units:
            return self
        at = partial(units.taken_from, self.units)

        def converted(sheet: PrintedSheet) -> PrintedSheet:
            statements = tuple(each._replace(until=at(each.until)) for each in sheet.statements)
            return sheet._replace(start=at(sheet.start), end=at(sheet.end), statements=statements)

        runs = tuple(run._replace(start=at(run.start), end=at(run.end)) for run in self.runs)
        return Printed(units, runs, tuple(map(converted, self.sheets)))


def edition_now() -> str:
    return f"{datetime.now():%Y-%m-%d %H:%M}"
