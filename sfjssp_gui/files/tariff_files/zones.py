"""Time zones: those that headings state, and those of market areas."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

CENTRAL_EUROPE = "CET"
_STATED = {
    "CET CEST MEZ MESZ": CENTRAL_EUROPE,
    "EET EEST": "EET",
    "WET": "WET",
    "BST": "Europe/London",
    "UTC GMT": "UTC",
}
_OFFSET = re.compile(r"(?:UTC|GMT) ?([+-])(\d\d?)(?::?(\d\d))?", re.IGNORECASE)
# Codes count only in capitals, and bidding zones such as SE3 take their country's clock.
_AREAS = {
    "Europe/Amsterdam": "NL Netherlands Niederlande",
    "Europe/Athens": "GR Greece",
    "Europe/Berlin": "DE GER Germany Deutschland",
    "Europe/Bratislava": "SK Slovakia",
    "Europe/Brussels": "BE Belgium Belgien",
    "Europe/Bucharest": "RO Romania",
    "Europe/Budapest": "HU Hungary Ungarn",
    "Europe/Copenhagen": "DK Denmark Dänemark",
    "Europe/Dublin": "IE Ireland",
    "Europe/Helsinki": "FI Finland",
    "Europe/Lisbon": "PT Portugal",
    "Europe/Ljubljana": "SI Slovenia Slowenien",
    "Europe/London": "GB UK Britain England Scotland Wales London Midlands Yorkshire",
    "Europe/Madrid": "ES Spain",
    "Europe/Oslo": "NO Norway Norwegen Oslo Bergen Molde Tromsø",
    "Europe/Paris": "FR France Frankreich",
    "Europe/Prague": "CZ Czechia Czech Tschechien",
    "Europe/Riga": "LV Latvia",
    "Europe/Rome": "IT Italy Italien",
    "Europe/Sofia": "BG Bulgaria",
    "Europe/Stockholm": "SE Sweden Schweden",
    "Europe/Tallinn": "EE Estonia",
    "Europe/Vienna": "AT Austria Österreich",
    "Europe/Vilnius": "LT Lithuania",
    "Europe/Warsaw": "PL Poland Polen",
    "Europe/Zagreb": "HR Croatia",
    "Europe/Zurich": "CH Switzerland Schweiz",
}
_ZONE_OF_AREA = {area: zone for zone, areas in _AREAS.items() for area in areas.split()}


@cache
def zone_names() -> tuple[str, ...]:
    regions = ("Africa", "America", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific")
    return ("UTC", CENTRAL_EUROPE, "EET", "WET", *sorted(n for n in available_timezones() if n.startswith(regions)))


def zone_named(name: str) -> tzinfo | None:
    """Such as Europe/Berlin, Berlin, CET or UTC+1."""
    if offset := _OFFSET.fullmatch(name.strip()):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead) if ahead < timedelta(1) else None
    wanted = name.strip().replace(" ", "_").casefold()
    known = (zone for zone in zone_names() if wanted in (zone.casefold(), zone.casefold().rpartition("/")[2]))
    found = next(known, None) or stated_zone(name.upper())
    return None if found is None else UTC if found == "UTC" else ZoneInfo(found)


def stated_zone(heading: str) -> str | None:
    if offset := _OFFSET.search(heading):
        return offset[0]
    words = {word.upper() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", heading)}
    return next((zone for marks, zone in _STATED.items() if words & set(marks.split())), None)


def zone_of_area(texts: Iterable[str]) -> str | None:
    """By the first of the texts that names an area."""
    words = (word for text in texts for word in re.findall(r"[^\W\d_]+", text))
    return next((_ZONE_OF_AREA[word] for word in words if word in _ZONE_OF_AREA), None)
