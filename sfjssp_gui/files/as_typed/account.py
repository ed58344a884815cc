"""What the planner is told of how a workbook was read: nothing that is filled in goes unused in silence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sfjssp_gui.files.as_typed import headings, helpers
from sfjssp_gui.files.as_typed.answers import OWN, Answer
from sfjssp_gui.files.as_typed.hints import what_it_may_give
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn, is_marked_own
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import column_letters
from sfjssp_gui.files.measures import UNSAID, Measure
from sfjssp_gui.files.vocabulary import is_weighty
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.problems import ShopError, listed
from sfjssp_gui.shop.schema import Kind, Table

_SAMPLES = 3
_LIKELY, _POSSIBLE = 0.8, 0.7
_IN_WORDS = {
    "Priority": "Priority, where 2 counts twice as much as 1",
    helpers.DONE.heading: "the pieces made already, so only the rest is planned",
    helpers.BASE_QUANTITY.heading: "the number of pieces that Time is for",
    helpers.PER_LOT.heading: "whether Time is for the whole lot",
    helpers.PER_PIECE.heading: "whether Time is for each piece",
    helpers.LOT_TIME.heading: "the time for the whole lot",
    helpers.ACTIVITY.heading: "whether a row is a set-up or a run",
    helpers.OTHER_STATIONS.heading: "more Stations",
    helpers.MORE_STATIONS.heading: "more Stations",
    helpers.EFFICIENCY.heading: "what processing times are divided by",
    helpers.HOURS.heading: "From and To",
    helpers.DATE.heading: "a day off",
    **{column.heading: "a break in the shift" for column in helpers.BREAKS},
}
_UNITS_OFFERED = ("s", "min", "h")


class Remark(NamedTuple):
    """A warning is of something that may make the plan wrong."""

    text: str
    is_warning: bool = False
    # Whether all that it says is among the subjects too.
    is_listed: bool = False

    @staticmethod
    def of_subjects(text: str, *, is_warning: bool = False) -> Remark:
        return Remark(text, is_warning, is_listed=True)


class Subject(NamedTuple):
    """A sheet or column that the planner may say the meaning of. `meaning` is as it stands: "" if it is not used."""

    sheet: str
    heading: str
    sample: str
    meaning: str
    choices: tuple[str, ...]
    note: str = ""
    is_warning: bool = False


@dataclass
class Account:
    remarks: list[Remark] = field(default_factory=list)
    subjects: list[Subject] = field(default_factory=list)
    answers: tuple[Answer, ...] = ()

    @property
    def warnings(self) -> list[str]:
        return [remark.text for remark in self.remarks if remark.is_warning]


class ReadingError(ShopError):
    """A workbook that cannot be opened as it is read. The planner's answers may mend that."""

    def __init__(self, account: Account, *problems: str) -> None:
        super().__init__(*problems)
        self.account = account


def key_of(found: SheetColumn) -> str:
    """What an answer calls the column."""
    return found.text or f"(column {column_letters(found.position)})"


def of_lines(sheet: str, lines: Iterable[int]) -> str:
    numbers = sorted(set(lines))
    return f"{sheet}, row{'s' * (len(numbers) > 1)} {listed(map(str, numbers))}"


def column_subjects(layout: Layout) -> Iterator[tuple[SheetColumn, Subject]]:
    """Every column but those that are empty, marked as the planner's, or plainly ours."""
    for found in layout.columns:
        is_plain = found.has_our_name and not found.doubt and found.meaning not in layout.measures
        is_read_simply = found.has_our_name and layout.is_format_1 and not found.doubt
        if (found.cells or found.doubt) and not (is_plain or is_read_simply or is_marked_own(found.text)):
            sample = ", ".join(dict.fromkeys(" ".join(raw_text(raw).split()) for raw in found.cells[:_SAMPLES]))
            note, is_warning = _note(found, layout)
            meaning = found.meaning or OWN * found.is_answered
            yield (
                found,
                Subject(layout.sheet, key_of(found), sample, meaning, choices_on(layout.into), note, is_warning),
            )


def choices_on(table: Table) -> tuple[str, ...]:
    columns = helpers.with_helpers(table).columns
    timed = (column.heading for column in columns if column.kind in headings.DURATIONS)
    return (*(c.heading for c in columns), *(f"{heading} ({unit})" for heading in timed for unit in _UNITS_OFFERED))


def _note(found: SheetColumn, layout: Layout) -> tuple[str, bool]:
    if found.doubt:
        return found.doubt, True
    if found.meaning == helpers.UNIT.heading:
        return f"the unit of {listed(h for h, at in layout.unit_positions.items() if at == found.position)}", False
    if found.meaning:
        measure = layout.measures.get(found.meaning, UNSAID)
        measure = replace(measure, is_for_lot=False)
        is_told = measure not in (UNSAID, Measure(pieces=1.0)) and measure.day_first is None
        note = _IN_WORDS.get(found.meaning, found.meaning) + f" {measure}" * is_told
        return note + ", since no other column is" * found.is_guess, found.is_guess
    return ("", False) if found.is_answered else _why_it_may_matter(found, layout)


def _why_it_may_matter(found: SheetColumn, layout: Layout) -> tuple[str, bool]:
    table, text = layout.table, found.text
    if (like := headings.nearest(text, layout.into, _LIKELY)) and like not in layout.positions:
        is_a_label = table.column(like).kind == Kind.TEXT and table.column(like) in layout.into.columns
        return f"Did you mean {like}?", not is_a_label
    if home := next(_other_homes(text, layout.into), None):
        return f"It may change the plan, but {home[1]} is read on the {home[0].name} sheet.", True
    like = headings.nearest(text, layout.into, _POSSIBLE)
    hint = f"The nearest known name is {like}." if like else ""
    lack = "It looks as if it changes the plan." if is_weighty(text) else what_it_may_give(found, layout)
    return f"{lack} {hint}".strip(), bool(lack)


def _other_homes(text: str, table: Table) -> Iterator[tuple[Table, str]]:
    for other in (schema.JOBS, schema.OPERATIONS, schema.STATIONS, schema.SKILLS):
        for match in headings.matches(text, other) if other is not table else ():
            column = helpers.with_helpers(other).column(match.heading)
            is_figure = column in other.columns and column.kind not in (Kind.TEXT, Kind.CHOICE) and not column.defines
            if is_figure and match.rank <= headings.Rank.KNOWN:
                yield other, match.heading


def column_remarks(layout: Layout) -> Iterator[Remark]:
    """One for all that was read by another name, one for each warning, and one for all else that is not used."""
    read, unused = [], []
    for found, subject in column_subjects(layout):
        name = f"“{found.text}”" if found.text else f"column {column_letters(found.position)}, which has no heading,"
        if found.is_answered or (found.doubt and layout.faults):
            continue
        if found.is_guess:
            place = layout.heading_place(found.position)
            yield Remark.of_subjects(f"{place}: {name} is taken for {subject.note}.", is_warning=True)
        elif found.meaning:
            read.append(f"{name} is read as {subject.note}")
        elif subject.is_warning:
            yield Remark.of_subjects(
                f"{layout.heading_place(found.position)}: {name} is not used. {subject.note}", is_warning=True
            )
        else:
            like = headings.nearest(found.text, layout.into, _POSSIBLE)
            unused.append(name + f" (nearest known name: {like})" * bool(like))
    if read:
        yield Remark.of_subjects(f"{layout.sheet}: {'; '.join(read)}.")
    if unused:
        yield Remark.of_subjects(
            f"{layout.sheet}: {listed(unused, len(unused))} {'are' if unused[1:] else 'is'} not used."
        )
