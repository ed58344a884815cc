"""Reads a plan back from its sheets, and checks its schedules again."""

from __future__ import annotations

import contextlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, replace
from datetime import date, datetime
from typing import Any, NamedTuple

from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.files.grid import Grid, is_blank
from sfjssp_gui.files.packed_shop import shop_from
from sfjssp_gui.files.packed_tasks import Unpacked, from_pieces, unpack
from sfjssp_gui.files.plan_sheets import (
    DATA,
    EARLIER,
    HEADING_LINE,
    OUT_OF_DATE,
    PINS,
    RUN_TRIPLES,
    RUNS,
    SETTINGS,
    SOLVED_SHOP,
    TRADE_OFFS,
    bound_name,
    fingerprint,
    option_name,
)
from sfjssp_gui.schedule.checker import ScheduleError, check
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.plan import Former, Plan, have_same_rules, tasks_in
from sfjssp_gui.schedule.result import Result, Run, SolveOptions
from sfjssp_gui.schedule.schedule import Objectives, Pin, Schedule
from sfjssp_gui.shop.figures import FIGURES
from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.problems import counted
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.units import Units

_DAMAGE = (KeyError, ValueError, TypeError, AttributeError)


class _Parts:
    """Keeps track of the row in hand, so that a fault can name it."""

    def __init__(self, grids: dict[str, Grid]) -> None:
        self.grids = grids
        self.place = ""

    def rows(self, part: str) -> Any:
        grid = self.grids.get(part)
        if grid is None or len(grid.rows) < HEADING_LINE:
            return
        headings = grid.rows[HEADING_LINE - 1]
        for line, row in enumerate(grid.rows[HEADING_LINE:], HEADING_LINE + 1):
            if not all(map(is_blank, row)):
                self.place = f"{grid.name}, row {line}"
                yield dict(zip(headings, row, strict=False))


class _Listed(NamedTuple):
    """A saved schedule that has not been checked yet."""

    unpacked: Unpacked
    replanned_from: float
    edited: bool
    steady: bool

    def checked(self, model: Model, given_in: Units) -> Schedule:
        """Raises ScheduleError."""
        since = self.replanned_from and model.units.taken_from(given_in, self.replanned_from)
        schedule = check(model, tasks_in(model.units, given_in, self.unpacked.tasks), replanned_from=since)
        return replace(schedule, edited=self.edited, steady=self.steady, placed=self.unpacked.placed)


class _Saved(NamedTuple):
    """`plan` is all but the schedules, with the runs and bounds that go with them."""

    plan: Plan
    schedules: list[_Listed]
    chosen: int
    fingerprint: str | None
    is_out_of_date: bool

    def outdated(self, units: Units) -> Plan:
        if self.is_out_of_date or not self.schedules:
            return self.plan.outdated(units)
        return replace(self.plan, earlier=self.schedules[self.chosen].unpacked.tasks).outdated(units)

    def holding(self, schedules: Sequence[Schedule], chosen: Schedule, *, are_proven: bool) -> Plan:
        plan = self.plan.outdated(chosen.model.units)
        plan = replace(plan, earlier=() if self.is_out_of_date else plan.earlier, earlier_replan=0.0)
        if are_proven:
            plan = plan.with_result(runs=self.plan.result.runs, bounds=self.plan.result.bounds)
        return plan.with_result(schedules=tuple(schedules), chosen=schedules.index(chosen))


def read_plan(grids: dict[str, Grid], shop: Shop, model: Model | None, units: Units) -> tuple[Plan, list[str]]:
    """The plan as far as it holds for the shop as it now is, and notices about what does not."""
    parts = _Parts(grids)
    if not parts.grids:
        return Plan(units=units), []
    try:
        saved = _saved(parts, units.power_unit)
    except _DAMAGE as error:
        cause = f"The saved results cannot be read ({error}). Solve again."
        return Plan(units=units), [f"{parts.place or SETTINGS}: {cause}"]
    notices = []
    if saved.schedules and model and not saved.is_out_of_date:
        try:
            return _still_fitting(saved, shop, model)
        except ScheduleError as error:
            notices.append(f"The saved schedule no longer fits the shop: {error} Solve again, or re-plan.")
    former = _former(parts, saved, model.name if model else "Shop")
    if former and model and have_same_rules(former.shop, shop):
        return former.plan, []
    if saved.is_out_of_date:
        notices.append("The saved schedule is out of date: the shop has changed since. Solve again, or re-plan.")
    return replace(saved.outdated(units), former=former), notices


def _saved(parts: _Parts, power_unit: str) -> _Saved:
    settings = {row["Setting"]: row["Value"] for row in parts.rows(SETTINGS)}
    start = raw_text(settings["Start"])
    units = Units(settings["Time unit"], power_unit, datetime.fromisoformat(start) if start else None)
    bounds = {figure: float(settings[name]) for figure in FIGURES if (name := bound_name(figure)) in settings}
    pins = tuple(Pin(*_assignment(row), _number(row["Start"])) for row in parts.rows(PINS))
    unpacked, schedules, chosen = _unpacked(parts), list[_Listed](), []
    for row in parts.rows(TRADE_OFFS):
        chosen += [len(schedules)] * bool(row["Chosen"])
        since = _number(row["Re-planned from"]) or 0.0
        schedules.append(_Listed(unpacked[row["Schedule"]], since, bool(row["Edited"]), bool(row["Steadiest"])))
    result = Result(runs=tuple(map(_run, parts.rows(RUNS))), bounds=bounds, pins=pins, options=_options(settings))
    plan = Plan(result, unpacked[EARLIER].tasks, units, float(settings["Begun until"]))
    return _Saved(plan, schedules, min(chosen, default=0), settings.get("Shop"), OUT_OF_DATE in settings)


def _still_fitting(saved: _Saved, shop: Shop, model: Model) -> tuple[Plan, list[str]]:
    """Raises ScheduleError if the chosen one does not."""
    chosen, kept = saved.schedules[saved.chosen].checked(model, saved.plan.units), []
    for position, listed in enumerate(saved.schedules):
        with contextlib.suppress(ScheduleError):
            kept.append(chosen if position == saved.chosen else listed.checked(model, saved.plan.units))
    if saved.fingerprint == fingerprint(shop) and len(kept) == len(saved.schedules):
        return saved.holding(kept, chosen, are_proven=True), []
    front = front_of(schedule for schedule in kept if not schedule.edited)
    kept = [*front, *(s for s in kept if s not in front and (s.edited or s is chosen))]
    notice = (
        f"The workbook has changed since it was solved. {counted(len(kept), 'saved schedule')} of "
        f"{len(saved.schedules)} still fit, but better ones may now exist."
    )
    return saved.holding(kept, chosen, are_proven=False), [notice]


def _former(parts: _Parts, saved: _Saved, name: str) -> Former | None:
    """The schedules, checked against the shop that they were made for. The first release did not keep that."""
    with contextlib.suppress(*_DAMAGE):
        shop = shop_from(json.loads(from_pieces(raw_text(row["Tables"]) for row in parts.rows(SOLVED_SHOP))))
        if saved.schedules and (model := review(shop, name).model):
            schedules = [listed.checked(model, model.units) for listed in saved.schedules]
            is_same_shop = saved.fingerprint == fingerprint(shop)
            return Former(shop, saved.holding(schedules, schedules[saved.chosen], are_proven=is_same_shop))
    return None


def _unpacked(parts: _Parts) -> dict[Any, Unpacked]:
    """By the schedule's number."""
    pieces: dict[Any, list[str]] = defaultdict(list)
    first_places: dict[Any, str] = {}
    for row in parts.rows(DATA):
        pieces[row["Schedule"]].append(raw_text(row["Operations"]))
        first_places.setdefault(row["Schedule"], parts.place)
    unpacked: dict[Any, Unpacked] = defaultdict(Unpacked)
    for name, place in first_places.items():
        parts.place = place
        unpacked[name] = unpack(from_pieces(pieces[name]))
    return unpacked


def _number(raw: Any) -> float | None:
    if isinstance(raw, date):
        raise ValueError("a date stands where a number belongs")
    return None if is_blank(raw) else float(raw)


def _assignment(row: dict[str, Any]) -> tuple[str, float, str, str | None, int]:
    return (
        raw_text(row["Job"]),
        float(row["Step"]),
        raw_text(row["Station"]),
        raw_text(row["Worker"]) or None,
        int(row["Speed"]),
    )


def _run(row: dict[str, Any]) -> Run:
    weights, factors = (
        Objectives(*(float(value) for heading, value in row.items() if raw_text(heading).endswith(f" {kind}")))
        for kind in RUN_TRIPLES
    )
    objective, bound = _number(row["Objective"]), _number(row["Bound"])
    return Run(weights, factors, objective, bound, row["Status"], float(row["Seconds"]))


def _options(settings: dict[str, Any]) -> SolveOptions:
    given = {name: settings.get(option_name(name)) for name in asdict(SolveOptions())}
    return SolveOptions(**{name: json.loads(raw_text(text)) for name, text in given.items() if text is not None})
