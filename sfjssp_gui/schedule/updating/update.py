"""Brings a shop and its plan up to a later moment: Start moves, Progress is filled in, and finished jobs leave."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE, ScheduleError, broken_pins, check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Pin, Task
from sfjssp_gui.schedule.updating.foresight import Foresight
from sfjssp_gui.schedule.updating.remainders import counted_from, may_run_there, still_fits
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.start import rounded_time, with_start_moved
from sfjssp_gui.shop.history import RowText, archived, finished_jobs, recorded_jobs
from sfjssp_gui.shop.model import Model, OperationKey, Option
from sfjssp_gui.shop.modes import ModeRules
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.reports import FINISHED, NOT_BEGUN, Corrections, Report, Reports, reports_of, with_reports
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.validation import units_of


class Updated(NamedTuple):
    """`plan` has a schedule if what is left of the old one still keeps every rule."""

    shop: Shop
    plan: Plan
    summary: str
    notices: list[str]


class Update:
    """`model` is the shop's. With `now` at 0, Start stays and only the corrections count."""

    def __init__(self, shop: Shop, model: Model, plan: Plan, now: float) -> None:
        units = model.units
        self.shop, self.model, self.plan, self.names = shop, model, plan, ShopNames(shop)
        self.now = units.to_time(units.to_datetime(now)) if units.start else now
        self._before = reports_of(shop, self.names)
        self.foresight = Foresight(model, self._before, plan.latest_tasks, plan.result.pins, self.now)
        self.corrections: dict[OperationKey, Report] = {}
        # They replace those of the plan, and count from the new Start.
        self.new_pins: dict[OperationKey, Pin] = {}

    def correct(self, key: OperationKey, report: Report) -> None:
        """Where two corrections disagree, the later holds."""
        self.corrections.pop(key, None)
        self.corrections[key] = report

    def reports(self) -> Reports:
        """As foreseen, and then corrected."""
        corrected = Corrections(self.names, self._before, self.foresight.reports)
        for key, report in self.corrections.items():
            corrected.correct(key, report)
        return corrected.reports

    def station_of(self, key: OperationKey) -> str | None:
        """Where the step is, or is planned."""
        report, task = self.foresight.reports.get(key, NOT_BEGUN), self.foresight.planned.get(key)
        return report.station or (task.station if task and may_run_there(self.model, task) else None)

    def quantity(self, key: OperationKey) -> float:
        return self.model.jobs[self.model.operation(key).job].quantity

    def stations_for(self, key: OperationKey) -> list[str]:
        return list(dict.fromkeys(self.model.stations[option.station].name for option in self.options(key)))

    def options(self, key: OperationKey, done: float = 0.0) -> tuple[Option, ...]:
        """For the pieces that are then left, wherever the step is now."""
        shop = self.shop.with_rows(schema.PROGRESS, [Row({"Job": key.job, "Step": key.step, "Done": done})])
        return ModeRules(shop, self.names).options(key, self.names.operations[key].row)

    def finished(self, key: OperationKey) -> Report:
        """Nobody knows how much sooner it was finished, so all of its Wait is still to come."""
        if (foreseen := self.foresight.reports.get(key, NOT_BEGUN)).is_finished:
            return foreseen
        return FINISHED._replace(time_left=self.model.operation(key).wait or None, station=self.station_of(key))

    def carried_out(self, row_text: RowText) -> Updated:
        reports = self.reports()
        shop = with_start_moved(with_reports(self.shop, self.names, reports), self.now)
        recorded = recorded_jobs(self.shop, self.names)
        ends = {job: self._end(job, reports) for job in finished_jobs(shop, self.names) if job not in recorded}
        shop = archived(shop, {job: self._moment(ends[job]) for job in sorted(ends, key=ends.__getitem__)}, row_text)
        left = [task for key, task in self.foresight.left.items() if not reports.get(key, NOT_BEGUN).is_finished]
        tasks = tuple(counted_from(self.now, task) for task in left)
        pins = {pin.key: pin for pin in self._pins(reports)} | self.new_pins
        plan = self._plan(shop, tasks, tuple(pins.values()))
        summary = f"Updated to {self.model.units.moment_text(self.now)}: {self.counts_text(reports)}."
        summary += f" {counted(len(ends), 'job')} moved to History." * bool(ends)
        return Updated(shop, plan, summary, list(self._notices()))

    def _end(self, job: str, reports: Reports) -> float:
        """If the plan does not say when, it is the Start by which the job was reported finished."""
        last = self.names.routes[job][-1]
        if last not in self.model.operation_index:
            return self._before[last].time_left or 0.0
        if last in self.foresight.planned and last not in self.foresight.left:
            return self.foresight.planned[last].end + self.model.operation(last).wait
        return self.now + (reports[last].time_left or 0.0)

    def _moment(self, time: float) -> datetime | float:
        return self.model.units.to_datetime(time) if self.model.units.start else rounded_time(time - self.now)

    def _pins(self, reports: Reports) -> Iterator[Pin]:
        model, left = self.model, self.foresight.left
        # A job with progress counts as released, but a set-up may have begun before its release.
        for job in model.jobs:
            first = left.get(model.operations[job.operations[0]].key)
            is_reported = any(model.operations[index].key in reports for index in job.operations)
            if first and is_reported and self.now + TOLERANCE < job.release <= first.start + TOLERANCE:
                yield Pin(*first[:5], rounded_time(first.start - self.now))
        for pin in self.plan.result.pins:
            report = reports.get(pin.key, NOT_BEGUN)
            if report.is_finished or report.station not in (None, pin.station):
                continue
            start = None if pin.start is None or pin.start < self.now - TOLERANCE else max(0.0, pin.start - self.now)
            has_begun = pin.key in left and left[pin.key].begin > self.foresight.planned[pin.key].begin
            yield pin._replace(worker=left[pin.key].worker if has_begun else pin.worker, start=start)

    def _plan(self, shop: Shop, tasks: tuple[Task, ...], pins: tuple[Pin, ...]) -> Plan:
        since = max(0.0, self.plan.latest_replan - self.now)
        plan = Plan(Result(pins=pins, options=self.plan.result.options), tasks, units_of(shop), since)
        if model := review(shop, self.model.name).model:
            with contextlib.suppress(ScheduleError):
                schedule = replace(check(model, tasks, replanned_from=since), steady=True)
                if not broken_pins(schedule, pins):
                    return replace(plan, earlier=()).with_result(schedules=(schedule,), chosen=0)
        return plan

    def counts_text(self, reports: Reports) -> str:
        own = [reports.get(operation.key, NOT_BEGUN) for operation in self.model.operations]
        finished, under_way = sum(r.is_finished for r in own), sum(r.is_under_way for r in own)
        to_come = len(own) - finished - under_way
        return f"{counted(finished, 'step')} finished, {under_way:,} under way, {to_come:,} to come"

    def _notices(self) -> Iterator[str]:
        model, foresight = self.model, self.foresight
        if stopped := [str(key) for key in foresight.stopped if key not in self.corrections]:
            yield (
                f"An absence or an added step kept {listed(stopped)} from running as planned, so only the work "
                "before that counts as done."
            )
        begun = (task for key, task in foresight.planned.items() if task.start < foresight.stopped.get(key, self.now))
        if changed := [str(t.key) for t in begun if t.key not in self.corrections and not still_fits(model, t)]:
            yield f"The time or quantity of {listed(changed)} has changed since the plan was made. Check its progress."
        if foresight.restarts:
            yield f"Between two steps a station counts as off, so {listed(foresight.restarts)} must start up again."
