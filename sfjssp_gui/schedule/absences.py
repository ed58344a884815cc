"""Absences in the shop's words, and the working time that each costs."""

from __future__ import annotations

from typing import NamedTuple

from sfjssp_gui.shop.model import Model, Station, Worker
from sfjssp_gui.shop.working_time import Absence, Span, WorkingTime, intersect


class Loss(NamedTuple):
    """The parts of somebody's shifts that an absence takes."""

    text: str
    spans: list[Span]


def absence_text(model: Model, who: Station | Worker, absence: Absence) -> str:
    """ "Lathe down (Belt)"."""
    name = "Shop" if _closes_shop(model, absence) else who.name
    return f"{name} {_state(model, who, absence)}" + f" ({absence.reason})" * bool(absence.reason)


def absence_label(model: Model, who: Station | Worker, absence: Absence) -> str:
    """For a chart's row, which has the name already: "Down: Belt"."""
    return _state(model, who, absence).capitalize() + f": {absence.reason}" * bool(absence.reason)


def _state(model: Model, who: Station | Worker, absence: Absence) -> str:
    if _closes_shop(model, absence):
        return "closed"
    return ("closed" if who.outside else "down") if isinstance(who, Station) else "away"


def _closes_shop(model: Model, absence: Absence) -> bool:
    everyone: list[Station | Worker] = [*model.workers, *(station for station in model.stations if not station.outside)]
    return len(everyone) > 1 and all(absence in each.working_time.absences for each in everyone)


def usual_windows(who: Station | Worker, until: float) -> list[Span]:
    """As they would be without any absence."""
    return WorkingTime(who.working_time.shifts).windows(until)


def losses(model: Model, who: Station | Worker, until: float) -> list[Loss]:
    usual = usual_windows(who, until) if who.working_time.absences else []
    lost = ((absence, intersect(usual, [absence[:2]])) for absence in who.working_time.absences)
    return [Loss(absence_text(model, who, absence), spans) for absence, spans in lost if spans]
