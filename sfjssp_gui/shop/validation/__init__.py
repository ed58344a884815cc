"""Finds what is wrong with a shop's cells and rows, before any rule is resolved."""

from __future__ import annotations

from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import Problem
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation.naming import name_problems
from sfjssp_gui.shop.validation.progress import progress_problems
from sfjssp_gui.shop.validation.routes import route_problems
from sfjssp_gui.shop.validation.rows import row_problems
from sfjssp_gui.shop.validation.stations import station_problems
from sfjssp_gui.shop.validation.tariff import tariff_problems
from sfjssp_gui.shop.validation.times import time_problems


def units_of(shop: Shop) -> Units:
    return Units(
        shop.setting("Time unit"), shop.setting("Power unit"), shop.setting("Start"), shop.setting("Currency") or ""
    )


def validate(shop: Shop, names: ShopNames) -> list[Problem]:
    return [
        *row_problems(shop),
        *name_problems(shop, names),
        *station_problems(shop, names),
        *route_problems(shop, names),
        *progress_problems(shop, names),
        *time_problems(shop, units_of(shop)),
        *tariff_problems(shop, units_of(shop)),
    ]
