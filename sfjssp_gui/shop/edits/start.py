"""Moves a shop's Start, so that every time that counts from it keeps its meaning."""

from __future__ import annotations

from datetime import datetime
from functools import partial

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.rows import mapped, with_setting
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import Units
from sfjssp_gui.shop.validation import units_of


def with_start_moved(shop: Shop, by: float) -> Shop:
    """Where the shop has no Start, time 0 moves."""
    if not by:
        return shop
    units = units_of(shop)

    def moved(row: Row, headings: list[str]) -> Row:
        for heading in headings:
            if isinstance(time := row[heading], float):
                row = row.with_cell(heading, _date(time, units) or rounded_time(time - by))
        return row

    for table in schema.TABLES:
        if headings := [column.heading for column in table.columns if column.kind == schema.Kind.MOMENT]:
            shop = mapped(shop, table, partial(moved, headings=headings))
    return with_setting(shop, "Start", units.to_datetime(by)) if units.start else shop


def rounded_time(time: float) -> float:
    """Without the dust that a difference leaves."""
    return round(time, 8) + 0.0


def _date(time: float, units: Units) -> datetime | None:
    """A date never has to be moved again, but it holds only whole seconds."""
    moment = units.to_datetime(time) if units.start else None
    return moment if moment and abs(units.to_time(moment) - time) < 1e-9 else None
