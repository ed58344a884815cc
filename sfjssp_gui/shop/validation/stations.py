"""Faults in the rules for stations: Set-ups, Speeds, Times, and what an outside station cannot have."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, operation_reference, reference_text
from sfjssp_gui.shop.problems import MOST_SUGGESTIONS, Problem, closest, did_you_mean, listed
from sfjssp_gui.shop.schema import SAME, START
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.validation.routes import no_such_step

# Beyond this, resolving the rules alone takes longer than a solve.
_MOST_SETUP_RULES = 1_000_000
_INSIDE_ONLY = ("Power", "Idle power", "Start-up time", "Start-up power", "Set-up time", "Set-up power")


def station_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    for find in (_setup_problems, _too_many_setups, _speed_problems, _times_problems, _unused_outside):
        yield from find(shop, names)


def _setup_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    families = set(names.families)
    verdicts: dict[str, tuple[str, bool]] = {}
    for index, row in enumerate(shop.rows(schema.SETUPS)):
        if row["From"] == SAME and row["To"] is not None:
            yield Problem(f"Leave To blank where From is {SAME}.", schema.SETUPS, index, "To")
        for heading in ("From", "To"):
            text = row[heading]
            if not isinstance(text, str):
                continue
            key = operation_reference(text)
            is_operation = key in names.operations or key in names.product_steps
            if text in (START, SAME):
                if heading == "To":
                    yield Problem(f"{text} can only stand under From.", schema.SETUPS, index, heading)
            elif text in families and is_operation:
                cause = f"“{text}” is both a family and an operation. Rename the family."
                yield Problem(cause, schema.SETUPS, index, heading)
            elif text not in families and not is_operation:
                first_use = text not in verdicts
                if first_use:
                    verdicts[text] = _unknown_subject(text, names, suggest=len(verdicts) < MOST_SUGGESTIONS)
                cause, harmless = verdicts[text]
                if first_use or not harmless:
                    yield Problem(cause, schema.SETUPS, index, heading, notice=harmless)


def _unknown_subject(text: str, names: ShopNames, *, suggest: bool) -> tuple[str, bool]:
    """A cause, and whether it is harmless: a shop keeps rules for families that it is not making this week."""
    if key := operation_reference(text):
        hint = did_you_mean(text, map(reference_text, names.product_steps | names.operations)) if suggest else ""
        return f"There is no operation “{text}” ({key}) and no family of that name.{hint}", False
    match = closest(text, [*names.families, START, SAME], cutoff=0.75) if suggest else None
    if match and re.findall(r"\d+", match) == re.findall(r"\d+", text):
        return f"No operation has the family “{text}”. Did you mean “{match}”?", False
    return f"No operation has the family “{text}”, so its set-ups are not used.", True


def _speed_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    types = {row["Station"]: row["Type"] for row in shop.rows(schema.STATIONS)}
    first_speed: dict[str, int] = dict.fromkeys(names.outside_stations, 1)
    for index, row in enumerate(shop.rows(schema.SPEEDS)):
        for station in names.groups.get(row["Station"], [row["Station"]]):
            kind = types.get(station)
            if kind in ("manual", schema.OUTSIDE) and first_speed.setdefault(station, row["Speed"]) != row["Speed"]:
                yield Problem(f"{station} is {kind}, so it has only one speed.", schema.SPEEDS, index, "Speed")


def _times_problems(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    jobs = set(names.jobs)
    speeds: dict[str, set[Any]] = {}
    for row in shop.rows(schema.SPEEDS):
        for station in names.groups.get(row["Station"], [row["Station"]]):
            speeds.setdefault(station, set()).add(row["Speed"])
    for index, row in enumerate(shop.rows(schema.TIMES)):
        key = OperationKey(row["Job"], row["Step"])
        is_named = (key.job in jobs or key.job in names.products) and isinstance(key.step, int | float)
        if is_named and key not in names.operations and key not in names.product_steps:
            yield Problem(no_such_step(key, names), schema.TIMES, index, "Step")
        station, speed = row["Station"], row["Speed"]
        offered = (speeds.get(member, {1}) for member in names.groups.get(station, [station]))
        if station and isinstance(speed, int) and not any(speed in own for own in offered):
            cause = f"{station} has no speed {speed} on the Speeds sheet."
            forbids = row["Time"] == schema.NO or row["Time"] == schema.FORBIDDING_TIME
            yield Problem(cause, schema.TIMES, index, "Speed", notice=forbids)


def _too_many_setups(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    def takers(text: Any) -> int:
        key = operation_reference(text) if isinstance(text, str) else None
        return len(names.products[key.job]) if key in names.product_steps else 1

    sizes = [
        takers(row["From"])
        * takers(row["To"])
        * len(names.groups.get(row["Station"], [None]))
        * len(names.teams.get(row["Worker"], [None]))
        for row in shop.rows(schema.SETUPS)
    ]
    if sum(sizes) > _MOST_SETUP_RULES:
        cause = (
            f"These rows stand for {sum(sizes):,} set-ups between single operations, and {_MOST_SETUP_RULES:,} is the "
            "limit. Give the products' steps a Family, and name that here."
        )
        yield Problem(cause, schema.SETUPS, sizes.index(max(sizes)), "From")


def _unused_outside(shop: Shop, names: ShopNames) -> Iterator[Problem]:
    for index, row in enumerate(shop.rows(schema.STATIONS)):
        if row["Type"] == schema.OUTSIDE and (given := [heading for heading in _INSIDE_ONLY if row[heading]]):
            cause = f"An outside station has no start-up, set-up or power, so {listed(given)} will not be used."
            yield Problem(cause, schema.STATIONS, index, given[0], notice=True)
