"""Names that are unknown, shared, derived or nearly alike."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import ShopNames, names_in
from sfjssp_gui.shop.problems import MOST_SUGGESTIONS, Problem, closest, did_you_mean
from sfjssp_gui.shop.schema import Names, Table
from sfjssp_gui.shop.tables import Shop

_UNKNOWN = {
    Names.JOB: "There is no job “{}” on the Jobs sheet.",
    Names.JOB_OR_PRODUCT: "There is no job “{}” on the Jobs sheet.",
    Names.STATION: "There is no station “{}”.",
    Names.STATION_OR_GROUP: "There is no station “{}”.",
    Names.WORKER_OR_TEAM: "There is no worker “{}”.",
    Names.WORKER_OR_STATION: "There is no worker or station “{}”.",
    Names.TOOL: "There is no tool “{}” on the Tools sheet.",
}
_STATION_PLACES = ((schema.STATIONS, "Station"), (schema.OPERATIONS, "Stations"), (schema.ROUTES, "Stations"))
_MARK = re.compile(r"\d+|(?<![^\W_])[^\W\d_](?![^\W\d_])|\b[ivx]+$")
_MISSPELT = 0.8
# Where a name that stands for several is given, and what it must not be named like.
_WHOLES = (
    (Names.GROUP, schema.STATIONS, "Group", Names.STATION),
    (Names.TEAM, schema.WORKERS, "Team", Names.WORKER),
    (Names.PRODUCT, schema.ROUTES, "Product", Names.JOB),
)


def name_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    for find in (_unknown_names, _shared_names, _unclear_who, _derivations, _near_twins, _misspelt_stations):
        yield from find(shop, names)


def _unknown_names(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    causes: dict[tuple[Names, str], str] = {}
    for table, column in ((t, c) for t in schema.TABLES for c in t.columns):
        kind = column.refers_to
        if kind is None or kind not in _UNKNOWN:
            continue
        known = set(names.of(kind))
        for index, row in enumerate(shop.rows(table)):
            value = row[column.heading]
            for name in value if isinstance(value, tuple) else (value,):
                if isinstance(name, str) and name not in known:
                    if (kind, name) not in causes:
                        causes[kind, name] = _unknown(name, kind, names, suggest=len(causes) < MOST_SUGGESTIONS)
                    yield Problem(causes[kind, name], table, index, column.heading)


def _unknown(name: str, kind: Names, names: ShopNames, *, suggest: bool) -> str:
    for whole, _, _, member in _WHOLES:
        if kind == member and name in names.of(whole):
            return f"“{name}” is a {whole.noun}, but one {kind.noun} must be named here."
    return _UNKNOWN[kind].format(name) + (did_you_mean(name, sorted(names.of(kind))) if suggest else "")


def _shared_names(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    for whole, table, heading, member in _WHOLES:
        shared = set(names.of(whole)).intersection(names.of(member))
        for index, row in enumerate(shop.rows(table)):
            if (name := row[heading]) in shared:
                shared.remove(name)
                cause = f"“{name}” is both a {whole.noun} and a {member.noun}. Rename one of them."
                yield Problem(cause, table, index, heading)


def _unclear_who(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    """Only under Who can people be taken for stations, so elsewhere the team Welding may use the group Welding."""
    for pair in ((Names.GROUP, Names.TEAM), (Names.GROUP, Names.WORKER), (Names.STATION, Names.TEAM)):
        shared = set(names.of(pair[0])).intersection(names.of(pair[1]))
        for table in (schema.SHIFTS, schema.ABSENCES):
            for index, row in enumerate(shop.rows(table)):
                if row["Who"] in shared:
                    cause = f"“{row['Who']}” is both a {pair[0].noun} and a {pair[1].noun}. Rename one of them."
                    yield Problem(cause, table, index, "Who")


def _derivations(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    if not shop.rows(schema.OPERATIONS) and not names.operations:
        return
    if not shop.rows(schema.JOBS):
        yield Problem("No rows: the jobs in Operations are used, one piece each.", schema.JOBS, notice=True)
    if not shop.rows(schema.STATIONS):
        cause = "No rows: the stations in Operations are used, with no power, start-up or set-up."
        yield Problem(cause, schema.STATIONS, notice=True)
    if names.one_operator_per_station:
        yield Problem("No rows: each station has an operator of its own.", schema.WORKERS, notice=True)
    elif not shop.rows(schema.WORKERS):
        yield Problem("No rows: the workers in Skills are used.", schema.WORKERS, notice=True)
    elif not shop.rows(schema.SKILLS):
        yield Problem("No rows: everyone can use every station.", schema.SKILLS, notice=True)


def _near_twins(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    """Names that differ only in letter case, spaces or leading zeros."""
    for noun, known, places in (
        ("jobs", names.jobs, ((schema.JOBS, "Job"), (schema.OPERATIONS, "Job"))),
        ("stations", names.stations, _STATION_PLACES),
        ("families", names.families, ((schema.OPERATIONS, "Family"), (schema.ROUTES, "Family"))),
        ("products", list(names.products), ((schema.ROUTES, "Product"),)),
        ("groups", list(names.groups), ((schema.STATIONS, "Group"),)),
        ("teams", list(names.teams), ((schema.WORKERS, "Team"),)),
        ("tools", names.tools, ((schema.TOOLS, "Tool"),)),
    ):
        first_spelling: dict[str, str] = {}
        for name in known:
            if (first := first_spelling.setdefault(_letters(name), name)) != name:
                yield _twins(shop, first, name, noun, places)


def _letters(name: str) -> str:
    return "".join(name.casefold().split()).lstrip("0")


def _misspelt_stations(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    """With no Stations rows, a slip of the finger makes a second machine."""
    by_mark: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in () if shop.rows(schema.STATIONS) else names.stations:
        # Numbers and single letters tell stations apart on purpose.
        known = by_mark[tuple(mark.lstrip("0") for mark in _MARK.findall(name.casefold()))]
        like = closest(name, known[-MOST_SUGGESTIONS:], _MISSPELT) or next(
            (other for other in known if len(name) > 3 and sorted(_letters(other)) == sorted(_letters(name))), None
        )
        if like and _letters(like) != _letters(name):
            yield _twins(shop, like, name, "stations", _STATION_PLACES)
        known.append(name)


def _twins(shop: Shop, first: str, name: str, noun: str, places: Iterable[tuple[Table, str]]) -> Problem:
    cells = ((t, i, h) for t, h in places for i, row in enumerate(shop.rows(t)) if name in names_in([row], h))
    table, index, heading = next(cells, (None, None, None))
    cause = f"“{first}” and “{name}” count as two different {noun}."
    return Problem(cause, table, index, heading, notice=True, is_warning=True)
