"""Cells that say how another of their row is meant: its unit, its base quantity, or that it is a set-up."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.amounts import own_measure
from sfjssp_gui.files.as_typed import helpers
from sfjssp_gui.files.cells import raw_text, yes_or_no
from sfjssp_gui.files.measures import UNSAID, Measure, measure_of
from sfjssp_gui.files.vocabulary import plain, squeezed

SET_UP, RUN = "set-up", "run"


def unit_of(raw: object) -> Measure | None:
    measure = measure_of(raw) if isinstance(raw, str) else None
    return measure if measure and (measure.time or measure.power or measure.pattern) else None


def basis_of(raw: object) -> Measure | None:
    """Under Base quantity: 100, "per 1000" or "lot"."""
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        return Measure(pieces=float(raw)) if raw > 0 else None
    measure = measure_of(raw) if isinstance(raw, str) else None
    return measure if measure and measure.has_basis and not measure.time else None


def lot_basis_of(raw: object) -> Measure | None:
    """Under Per lot: yes or no, or "lot" or "piece"."""
    if (answer := yes_or_no(raw_text(raw).strip())) is not None:
        return Measure(is_for_lot=True) if answer else UNSAID
    return basis_of(raw) if isinstance(raw, str) and not any(map(str.isdigit, raw)) else None


def piece_basis_of(raw: object) -> Measure | None:
    """Under Per piece: yes or no."""
    answer = yes_or_no(raw_text(raw).strip())
    return None if answer is None else UNSAID if answer else Measure(is_for_lot=True)


BASES = {helpers.BASE_QUANTITY: basis_of, helpers.PER_LOT: lot_basis_of, helpers.PER_PIECE: piece_basis_of}


def with_basis(measure: Measure, basis: Measure) -> Measure:
    return measure if basis == UNSAID else replace(measure, pieces=basis.pieces, is_for_lot=basis.is_for_lot)


def activity_of(raw: object) -> str | None:
    """SET_UP or RUN, for a text that says nothing else."""
    words = vocabulary.tokens(raw) if isinstance(raw, str) else ()
    said = "".join(word for word in words if word not in vocabulary.words("words", "time"))
    return activity if (activity := vocabulary.meaning("words", said)) in (SET_UP, RUN) else None


def names_a_set_up(name: object) -> bool:
    """Such as "Set up the press"."""
    said = squeezed(plain(name)) if isinstance(name, str) else ""
    return any(
        said.startswith(word) or said.endswith(word) for word in map(squeezed, vocabulary.words("words", SET_UP))
    )


def is_for_the_lot(raw: object) -> bool:
    return own_measure(raw).is_for_lot


@lru_cache(maxsize=1024)
def is_only_a_set_up(name: object, stations: object = None) -> bool:
    """Unlike "Prep" or "Setting", which may be work on each piece. It may name its station: "Set up the press"."""
    if not isinstance(name, str):
        return False
    known = set(map(squeezed, vocabulary.words("plainly", SET_UP)))
    named = vocabulary.tokens(" ".join(stations)) if isinstance(stations, tuple) else ()
    idle = {*named, *vocabulary.words("plainly", "the machine")}
    return squeezed(plain(name)) in known or "".join(w for w in vocabulary.tokens(name) if w not in idle) in known
