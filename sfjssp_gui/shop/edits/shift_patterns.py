"""The usual shift patterns, as rows of the Shifts sheet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, time
from typing import NamedTuple

from sfjssp_gui.shop.columns import Cycle
from sfjssp_gui.shop.edits.rows import with_added, without_rows
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.schema import SHIFTS
from sfjssp_gui.shop.tables import Row, Shop


class Crew(NamedTuple):
    """Those who work the same hours."""

    name: str
    days: tuple[int, ...] | Cycle
    hours: tuple[tuple[time, time], ...]


def _crew(name: str, days: tuple[int, ...] | Cycle, since: int, until: int) -> Crew:
    return Crew(name, days, ((time(since), time(until)),))


_WEEKDAYS, _FIRST_FOUR, _NEXT_FOUR = (0, 1, 2, 3, 4), Cycle((1, 2, 3, 4), 8), Cycle((5, 6, 7, 8), 8)
_TWO_SHIFTS = (_crew("Early", _WEEKDAYS, 6, 14), _crew("Late", _WEEKDAYS, 14, 22))
_FOUR_ON = (_crew("Day A", _FIRST_FOUR, 6, 18), _crew("Day B", _NEXT_FOUR, 6, 18))
PATTERNS = {
    "Days": (Crew("Day", _WEEKDAYS, ((time(8), time(12)), (time(12, 30), time(16, 30)))),),
    "Two shifts": _TWO_SHIFTS,
    "Three shifts": (*_TWO_SHIFTS, _crew("Night", _WEEKDAYS, 22, 6)),
    "Four on, four off": _FOUR_ON,
    "Four on, four off, with nights": (
        *_FOUR_ON,
        _crew("Night A", _FIRST_FOUR, 18, 6),
        _crew("Night B", _NEXT_FOUR, 18, 6),
    ),
}


def usual_shift_rows(shop: Shop) -> list[int]:
    """The positions of those that a pattern replaces. Stations' own hours and extra time stay."""
    names = ShopNames(shop)
    places = {*names.stations, *names.groups}
    return [at for at, row in enumerate(shop.rows(SHIFTS)) if row["Days"] is not None and row["Who"] not in places]


def shared_out(shop: Shop, crews: tuple[Crew, ...], workers: Sequence[str]) -> dict[str, Crew]:
    """Whoever works a shift of that name already stays on it. The others go to the crew with the fewest."""
    shifts = defaultdict[str | None, set[str]](set)
    for row in (shop.rows(SHIFTS)[at] for at in usual_shift_rows(shop)):
        shifts[row["Who"]].add(row["Shift"])
    team_of = {worker: team for team, members in ShopNames(shop).teams.items() for worker in members}
    worked = {worker: shifts[worker] or shifts[team_of.get(worker)] or shifts[None] for worker in workers}
    crew_of = {worker: crew for worker in workers for crew in crews if worked[worker] == {crew.name}}
    for worker in workers:
        crew_of.setdefault(worker, min(crews, key=list(crew_of.values()).count))
    return crew_of


def with_shift_pattern(shop: Shop, crews: tuple[Crew, ...], crew_of: Mapping[str, Crew], first_day: date) -> Shop:
    """With no workers in `crew_of`, every crew mans every station.

    The first crew's rows name nobody, so a worker who is added later joins it and does not work round the clock.
    """
    shifts: list[tuple[Crew, str | None]] = [(crew, None) for crew in (crews[:1] if crew_of else crews)]
    shifts += ((crew, worker) for crew in crews[1:] for worker, own in crew_of.items() if own == crew)
    rows = (row for crew, who in shifts for row in _rows(crew, who, first_day))
    return with_added(without_rows(shop, SHIFTS, usual_shift_rows(shop)), SHIFTS, rows)


def _rows(crew: Crew, who: str | None, first_day: date) -> Iterator[Row]:
    for since, until in crew.hours:
        row = Row({"Shift": crew.name, "Days": crew.days, "From": since, "To": until}).with_cell("Who", who)
        yield row.with_cell("First day", first_day if isinstance(crew.days, Cycle) else None)
