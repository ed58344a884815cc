"""Progress as a report for each step: read from the sheet, corrected, and written back in as few rows as say it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import replaced_rows
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.progress import Progress
from sfjssp_gui.shop.tables import Row, Shop


class Report(NamedTuple):
    """How a step stands; see the Progress sheet. `done` does not count once the step is finished."""

    done: float = 0.0
    time_left: float | None = None
    station: str | None = None
    is_finished: bool = False

    @property
    def is_under_way(self) -> bool:
        return not self.is_finished and self != NOT_BEGUN


NOT_BEGUN, FINISHED = Report(), Report(is_finished=True)
# In the order in which the steps began, as far as that is known.
Reports = Mapping[OperationKey, Report]


def reports_of(shop: Shop, names: ShopNames) -> dict[OperationKey, Report]:
    progress = Progress(shop, names)
    reports = dict.fromkeys(sorted(progress.finished - progress.rows.keys()), FINISHED)
    for key, row in progress.rows.items():
        is_finished = key in progress.finished
        done = 0.0 if is_finished else progress.pieces_done(key)
        reports[key] = Report(done, row["Time left"], row["Station"], is_finished)
    return reports


def with_reports(shop: Shop, names: ShopNames, reports: Reports) -> Shop:
    """A station is named for the step that is under way there, or else for the last that it finished."""
    in_turn = sorted(reports, key=lambda key: not reports[key].is_finished)
    at_station = {reports[key].station: key for key in in_turn}

    def row_of(key: OperationKey) -> Row:
        done, time_left, station, is_finished = reports.get(key, NOT_BEGUN)
        is_there = not is_finished if station in names.outside_stations else at_station.get(station) == key
        cells = {"Job": key.job, "Step": key.step, "Done": schema.ALL if is_finished else done}
        return Row(cells).with_cell("Time left", time_left).with_cell("Station", station if is_there else None)

    rows = []
    for route in (names.routes.get(job, []) for job in names.jobs):
        if furthest := max(filter(reports.__contains__, route), default=None):
            own = {key: row_of(key) for key in route if key <= furthest}
            rows += [row for key, row in own.items() if key == furthest or not _goes_without_saying(row)]
    return shop.with_rows(schema.PROGRESS, replaced_rows(schema.PROGRESS, shop.rows(schema.PROGRESS), rows))


def _goes_without_saying(row: Row) -> bool:
    """Where a later step of the job has a row."""
    return row["Done"] == schema.ALL and not row["Time left"] and not row["Station"]


class Corrections:
    """Takes the planner's word for one step at a time, and makes the others agree with it.

    A step that cannot have run after all goes back to how it stood `before`.
    """

    def __init__(self, names: ShopNames, before: Reports, foreseen: Reports) -> None:
        self._names, self._before = names, before
        self.reports = dict(foreseen)

    def correct(self, key: OperationKey, report: Report) -> None:
        was, route = self.reports.get(key, NOT_BEGUN), self._names.routes[key.job]
        if report.is_finished or report.done or (report.is_under_way and was == NOT_BEGUN):
            self._finish_before(key, report)
        if not report.is_finished:
            later = (step for step in route if step > key)
            self._take_back(step for step in later if was.is_finished or self._is_ahead(step, report))
        if report.is_under_way and report.station and report.station not in self._names.outside_stations:
            self._clear_station(key, report.station)
        if report == NOT_BEGUN:
            self.reports.pop(key, None)
        else:
            self.reports[key] = report

    def _finish_before(self, key: OperationKey, report: Report) -> None:
        """A step that hands its pieces on in lots may run on, with at least as many done."""
        for step in reversed([step for step in self._names.routes[key.job] if step < key]):
            was = self.reports.get(step, NOT_BEGUN)
            if was.is_under_way and not report.is_finished and self._names.operations[step].row["Transfer"]:
                if was.done < report.done:
                    self.reports[step] = Report(report.done, station=was.station)
                return
            if not was.is_finished:
                self.reports[step] = FINISHED._replace(station=was.station)

    def _is_ahead(self, step: OperationKey, of: Report) -> bool:
        report = self.reports.get(step, NOT_BEGUN)
        return of == NOT_BEGUN or report.is_finished or report.done > of.done

    def _clear_station(self, key: OperationKey, station: str) -> None:
        """What was to follow it there has not begun. What was under way before it has been put aside."""
        there = [step for step, report in self.reports.items() if report.station == station]
        for step in there[there.index(key) + 1 :] if key in there else ():
            self._take_back(each for each in self._names.routes[step.job] if each >= step)
        for step in there:
            if (report := self.reports.get(step, NOT_BEGUN)).is_under_way and report.station == station:
                self.reports[step] = Report(report.done)

    def _take_back(self, steps: Iterable[OperationKey]) -> None:
        for step in list(steps):
            if step in self._before:
                self.reports[step] = self._before[step]
            else:
                self.reports.pop(step, None)
