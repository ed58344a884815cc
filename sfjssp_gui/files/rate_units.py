"""The units in which prices and carbon are published, such as €/MWh, p/kWh and gCO₂eq/kWh."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

_CODES = "EUR GBP USD CHF DKK SEK NOK PLN CZK HUF RON BGN UAH TRY CAD AUD NZD JPY INR BRL MXN ZAR"
_SIGNS = {"€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "$": "$", "kr": "kr", "zł": "PLN", "kč": "CZK"}
_CURRENCIES = {code.casefold(): code for code in _CODES.split()} | _SIGNS
_HUNDREDTHS = dict.fromkeys(("c", "ct", "cts", "cent", "cents", "centimes", "¢", "öre", "øre", "ore", "snt"), "")
_HUNDREDTHS |= {"p": "GBP", "pence": "GBP", "rp": "CHF", "rappen": "CHF", "eurocent": "EUR", "eurocents": "EUR"}
_GRAMS = {"g": 1.0, "gram": 1.0, "grams": 1.0, "kg": 1e3, "t": 1e6, "tonnes": 1e6, "lb": 453.592, "lbs": 453.592}
_KILOWATT_HOURS = {"wh": 1e-3, "kwh": 1.0, "mwh": 1e3}
_PER_ENERGY = re.compile(r"(?:/|(?<![a-z])(?:per|pro|je)[ _])\s*([km]?wh)(?![a-z])")
_CO2 = re.compile(r"co2[- ]?(?:eq?|äq)?")
_WORD = re.compile(r"[^\W\d_]+|[€£$¢]")


class RateUnit(NamedTuple):
    """A value times `scale` belongs under `heading` on the Tariff sheet. The currency may be unknown."""

    heading: str
    scale: float
    currency: str = ""


def unit_in(text: str) -> RateUnit | None:
    """None unless the text says per what energy. For carbon it must give the weight too."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    if not (per := _PER_ENERGY.search(folded)):
        return None
    words, energy = _WORD.findall(_CO2.sub(" ", folded[: per.start()]))[-2:], _KILOWATT_HOURS[per[1]]
    last = words[-1] if words else ""
    if last in _GRAMS:
        return RateUnit("Carbon", _GRAMS[last] / energy)
    if _CO2.search(folded):
        return None
    currency = next((_CURRENCIES[word] for word in words if word in _CURRENCIES), "")
    if hundredth := next((word for word in words if word in _HUNDREDTHS), None):
        return RateUnit("Price", 0.01 / energy, _HUNDREDTHS[hundredth] or currency)
    return RateUnit("Price", 1 / energy, currency)


def currency_in(text: str) -> str:
    """Its code, where a word of the text names one."""
    return next((_CURRENCIES[word] for word in _WORD.findall(text.casefold()) if word in _CURRENCIES), "")


def heading_scale(heading: str, unit: str) -> float:
    """For the Tariff sheet's own columns, such as "Price (ct/kWh)". ValueError for a unit that does not suit."""
    # A heading such as "Price/MWh" has lost its stroke, and "Price (p)" is per kWh.
    whole = f"/{unit}" if unit.casefold() in _KILOWATT_HOURS else unit
    found = unit_in(whole) or unit_in(f"{whole}/kWh")
    if found is None:
        return 1.0
    if found.heading != heading and (heading == "Price" or found.currency):
        raise ValueError(f"The unit “{unit}” does not suit {heading}.")
    return found.scale
