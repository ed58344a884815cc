"""A schedule's tasks as one text. A cell for each figure would make saving a whole front take many seconds."""

from __future__ import annotations

import json
from collections.abc import Container, Iterable
from typing import NamedTuple

from sfjssp_gui.schedule.schedule import HandOver, Segment, State, Task
from sfjssp_gui.shop.model import OperationKey

# Well below what a cell holds. The fence keeps a piece from looking like a number or a formula, or losing a space.
_PIECE_LENGTH, _FENCE = 8000, "|"


class Unpacked(NamedTuple):
    """`placed` are the operations that the planner moved to a time."""

    tasks: tuple[Task, ...] = ()
    placed: frozenset[OperationKey] = frozenset()


def pack(tasks: Iterable[Task], placed: Container[OperationKey] = ()) -> str:
    """A task's hand-overs come last, so that a schedule without any reads the same in every version."""
    rows = [[*task[:6], int(task.key in placed), *task.hand_overs] for task in tasks]
    return json.dumps(rows, separators=(",", ":"))


def unpack(text: str) -> Unpacked:
    """Raises ValueError or TypeError for a damaged text."""
    tasks, placed = [], set()
    for job, step, station, worker, speed, listed, is_placed, *takers in json.loads(text):
        segments = tuple(Segment(State(state), float(start), float(end)) for state, start, end in listed)
        if not segments or segments[-1].state != State.PROCESSING:
            raise ValueError("an operation ends with processing")
        hand_overs = tuple(HandOver(int(position), str(taker)) for position, taker in takers)
        if not all(0 < hand_over.segment < len(segments) for hand_over in hand_overs):
            raise ValueError("a hand-over lies within its operation")
        worker = None if worker is None else str(worker)
        tasks.append(Task(str(job), float(step), str(station), worker, int(speed), segments, hand_overs))
        if is_placed:
            placed.add(tasks[-1].key)
    return Unpacked(tuple(tasks), frozenset(placed))


def in_pieces(text: str) -> list[str]:
    return [_FENCE + text[first : first + _PIECE_LENGTH] + _FENCE for first in range(0, len(text), _PIECE_LENGTH)]


def from_pieces(pieces: Iterable[str]) -> str:
    return "".join(piece.removeprefix(_FENCE).removesuffix(_FENCE) for piece in pieces)
