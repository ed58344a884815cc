"""What a sheet tells its reader, in a form that outlasts a move of Start; and what has changed since."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from zlib import crc32

from sfjssp_gui.printing.lines import Duty, Line, Stop
from sfjssp_gui.printing.shifts import Shift
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.printed import PrintedSheet, Statement
from sfjssp_gui.schedule.schedule import State
from sfjssp_gui.shop.model import Model, OperationKey
from sfjssp_gui.shop.working_time import merge

# A time, and what the reader is told of it.
_Fact = tuple[float, Sequence[object]]


class Revision(NamedTuple):
    """How a sheet differs from the edition that it `replaces`, which is empty where none is known."""

    replaces: str
    new: frozenset[OperationKey]
    changed: frozenset[OperationKey]
    dropped: list[OperationKey]


def statements_of(model: Model, shift: Shift, lines: Sequence[Line], stops: Sequence[Stop]) -> tuple[Statement, ...]:
    """Counts of pieces are left out: they follow from the times and the quantity, but differ once progress is known."""
    when = model.units.moment_text

    def stated(about: OperationKey | None, facts: Iterable[_Fact]) -> Iterator[Statement]:
        for time, words in facts:
            yield Statement(about, round(time, 6), crc32("|".join(map(str, (when(time), *words))).encode()))

    statements = [each for line in lines for each in stated(line.item.task.key, _facts(model, shift, line))]
    for who, (start, end, reason), _ in (stop for stop in stops if stop.is_own):
        statements += stated(None, [(start, [who.name]), (min(end, shift.end), [who.name, reason])])
    return tuple(statements)


def _facts(model: Model, shift: Shift, line: Line) -> Iterator[_Fact]:
    (item, share), task, when = line, line.item.task, model.units.moment_text
    job, turn = model.jobs[model.operation(task.key).job], share.turn
    order = job.product, float(job.quantity), "" if job.due is None else when(job.due), job.notes, item.name
    yield from ((start, [share.duty.name]) for start, _ in merge(segment[1:] for segment in share.segments))
    yield share.end, [share.duty.name, task.station, turn and turn.worker, task.speed, *item.tools, *order]
    yield from ((time, [action]) for time, action in line.switches(shift))
    if share.duty == Duty.SEND and item.shipment:
        yield share.end, ["due back", when(item.shipment.due_back)]
    yield from ((end, ["set up"]) for state, start, end in share.segments if state == State.SETUP and end > start)
    if line.needs_parts:
        yield from ((part.arrives, [part.task.job, part.task.station]) for part in item.parts)
        yield from [(item.comes_back.due_back, ["comes back"])] if item.comes_back else ()
    if turn and turn.next_start is not None and share.end >= turn.end - TOLERANCE:
        yield share.end, ["handed to", turn.hands_over_to]
    if item.unattended and not item.shipment:
        yield min(task.end, shift.end), ["runs until", when(task.end)]
    if (lot := item.then_send) and (item.unattended or share.end >= task.end - TOLERANCE):
        yield min(lot.send_by, shift.end), [lot.subcontractor, when(lot.send_by), when(lot.due_back)]


def revision_of(olds: Sequence[PrintedSheet], statements: Sequence[Statement], now: float) -> Revision | None:
    """None if they say the same of all that is still to come."""

    def to_come(told: Iterable[Statement]) -> set[tuple[OperationKey | None, int]]:
        return {(about, checksum) for about, until, checksum in told if until > now + TOLERANCE}

    before = [statement for old in olds for statement in old.statements]
    differences = to_come(before) ^ to_come(statements)
    if not differences or not any(about for about, _ in to_come([*before, *statements])):
        return None
    keys = frozenset(about for about, _ in differences if about)
    was_listed, is_listed = ({each.about for each in told} for told in (before, statements))
    edition = max((old.edition for old in olds), default="")
    return Revision(edition, keys - was_listed, keys & was_listed & is_listed, sorted(keys - is_listed))
