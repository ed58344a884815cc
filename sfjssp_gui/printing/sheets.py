"""Which sheets a schedule has, and how they differ from the paper on the floor. No drawing happens here."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sfjssp_gui.printing.lines import WHOLE_SHOP, Dealer, Line, Place, Stop, stops_on
from sfjssp_gui.printing.shifts import Shift
from sfjssp_gui.printing.statements import Revision, revision_of, statements_of
from sfjssp_gui.schedule.name_order import in_name_order
from sfjssp_gui.schedule.printed import Printed, PrintedSheet, PrintRun, Statement, edition_now
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.shop.model import Model

KINDS = ("shop", "station", "worker")


class Sheet(NamedTuple):
    """`edition` tells it from the sheet that it replaces. It has a `revision` if it differs from that."""

    by: str
    name: str
    shift: Shift
    lines: list[Line]
    stops: list[Stop]
    edition: str
    statements: tuple[Statement, ...]
    revision: Revision | None


@dataclass(frozen=True)
class Selection:
    """`names` of None means everyone.

    Sheets are compared with those `printed`. Where none of their kind were, the `earlier` plan is taken to have been.
    """

    by: str = "shop"
    names: frozenset[str] | None = None
    since: float = 0.0
    until: float = math.inf
    earlier: Sequence[Task] = ()
    printed: Printed = field(default_factory=Printed)
    only_changed: bool = False

    def __post_init__(self) -> None:
        if self.by not in KINDS:
            raise ValueError(f"Sheets are by {', '.join(KINDS)}, not by {self.by}.")

    @property
    def has_comparison(self) -> bool:
        return self.printed.has_any(self.by) or bool(self.earlier)

    @property
    def why_none(self) -> str:
        return "None of these sheets has changed." if self.only_changed else "No sheet has work for this choice."

    def takes(self, sheet: Sheet) -> bool:
        """A sheet with no work is of use only to somebody who holds one with work."""
        is_news = sheet.revision and (self.only_changed or sheet.revision.replaces)
        return (
            bool(is_news or (sheet.lines and not self.only_changed))
            and (self.names is None or sheet.name in self.names)
            and sheet.shift.end > self.since
            and sheet.shift.start < self.until
        )


def names_for(model: Model, by: str) -> list[str]:
    if by == "shop":
        return [WHOLE_SHOP]
    return in_name_order(model.station_index if by == "station" else (worker.name for worker in model.workers))


def sheets_of(schedule: Schedule, selection: Selection) -> list[Sheet]:
    return list(filter(selection.takes, every_sheet(schedule, selection)))


def every_sheet(schedule: Schedule, selection: Selection) -> list[Sheet]:
    """All of the selection's kind, in order of shift, then of name. Those whose work has all gone are among them."""
    model, by, edition = schedule.model, selection.by, edition_now()
    dealer, paper = _dealer_and_paper(schedule, selection)
    lines = dealer.lines(schedule.tasks)
    replaced = {old for shift, name in lines for old in paper.sheets_for(by, name, shift.start, shift.end)}
    emptied = (old for old in paper.sheets if old.by == by and old not in replaced)
    places = {*lines, *((Shift(old.start, old.end, old.shift), old.name) for old in emptied)}
    order = {name: rank for rank, name in enumerate(names_for(model, by))}

    def sheet_at(shift: Shift, name: str) -> Sheet:
        own, span = lines.get((shift, name), []), (by, name, shift.start, shift.end)
        stops = stops_on(model, by, (shift, name), own)
        statements = statements_of(model, shift, own, stops)
        olds, now = paper.sheets_for(*span), schedule.replanned_from
        revision = revision_of(olds, statements, now) if olds or paper.promises_no_work(by, name, shift.start) else None
        return Sheet(by, name, shift, own, stops, edition, statements, revision)

    known = (place for place in places if place[1] in order)
    sheets = (sheet_at(*place) for place in sorted(known, key=lambda place: (place[0], order[place[1]])))
    return [sheet for sheet in sheets if sheet.lines or sheet.revision]


def _dealer_and_paper(schedule: Schedule, selection: Selection) -> tuple[Dealer, Printed]:
    model, by, printed = schedule.model, selection.by, selection.printed.in_units(schedule.model.units)
    earlier = () if printed.has_any(by) else selection.earlier
    dealer = Dealer(schedule, by, earlier)
    if earlier:
        printed = printed.with_sheets(
            _as_if_printed(model, dealer, by, earlier), PrintRun(by, None, -math.inf, math.inf)
        )
    return dealer, printed


def _as_if_printed(model: Model, dealer: Dealer, by: str, earlier: Sequence[Task]) -> list[PrintedSheet]:
    def is_known(task: Task) -> bool:
        return task.key in model.operation_index and task.station in model.station_index

    def told() -> Iterator[tuple[Place, Sequence[Statement]]]:
        for place, lines in dealer.lines(list(filter(is_known, earlier))).items():
            yield place, statements_of(model, place[0], lines, stops_on(model, by, place, lines))
        for task in (task for task in earlier if not is_known(task)):
            yield from ((place, [Statement(task.key, share.end, 0)]) for place, share in dealer.shares(task))

    return [PrintedSheet(by, name, *shift, "", tuple(statements)) for (shift, name), statements in told()]


def after_printing(
    schedule: Schedule, selection: Selection, sheets: Sequence[Sheet], *, is_whole: bool = True
) -> Printed:
    """The record with these sheets in it. Unless `is_whole`, they are only some of those that the selection takes."""
    editions = [PrintedSheet(each.by, each.name, *each.shift, each.edition, each.statements) for each in sheets]
    if selection.only_changed:
        # Whoever prints only the changes holds the rest, even if that was never noted.
        return _dealer_and_paper(schedule, selection)[1].with_sheets(editions, None)
    since = min([selection.since, *(sheet.shift.start for sheet in sheets)])
    run = PrintRun(selection.by, selection.names, since, selection.until) if is_whole else None
    return selection.printed.in_units(schedule.model.units).with_sheets(editions, run)
