"""The words of a sheet."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import median_low
from typing import NamedTuple

from sfjssp_gui.printing.sheets import Duty, Line, Sheet
from sfjssp_gui.schedule import instructions
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.schedule.work_list import SWITCH_OFF
from sfjssp_gui.shop.model import Station, Worker
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.units import DAY_NAMES, day_text, number_text

# In the past, or further ahead than this many days, a weekday alone could be misread.
_NEAR_DAYS = 5


class TableRow(NamedTuple):
    """The notes run under the cells, across the page."""

    cells: list[str]
    notes: list[str]


class WorkTable(NamedTuple):
    """`about` says more of whose sheet it is, and `notices` stand above the table."""

    about: str
    notices: list[str]
    headings: list[str]
    rows: list[TableRow]


class WorkTables:
    def __init__(self, schedule: Schedule) -> None:
        self.model, self.late = schedule.model, late_jobs(schedule)
        self.usual_priority = median_low([job.priority for job in self.model.jobs] or [1.0])
        self.has_quantities = any(job.quantity != 1 for job in self.model.jobs)

    def of(self, sheet: Sheet) -> WorkTable:
        words = _Words(self, sheet)
        cells = [words.cells(line) for line in sheet.lines]
        # The sheet's own name is in its title, and a column with nothing in it needs no room.
        headings = (
            [name for name in cells[0] if name.lower() != sheet.by and any(c[name] for c in cells)] if cells else []
        )
        notices = words.absences(words.subject, *sheet.shift[:2]) if words.subject else []
        rows = [
            TableRow([own[name] for name in headings], words.notes(line, already_said=notices))
            for own, line in zip(cells, sheet.lines, strict=True)
        ]
        return WorkTable(_about(words.subject), notices, headings, rows)


def _about(subject: Station | Worker | None) -> str:
    if isinstance(subject, Station):
        return "Subcontractor" if subject.outside else subject.group or ""
    return f"Team {subject.team}" if subject and subject.team else ""


class _Words:
    def __init__(self, tables: WorkTables, sheet: Sheet) -> None:
        self.tables, self.model, self.units = tables, tables.model, tables.model.units
        self.sheet, self.shift = sheet, sheet.shift
        self.subject: Station | Worker | None = None
        if sheet.by != "shop":
            self.subject = self._station(sheet.name) if sheet.by == "station" else self._worker(sheet.name)

    def _station(self, name: str) -> Station:
        return self.model.stations[self.model.station_index[name]]

    def _worker(self, name: str) -> Worker:
        return self.model.workers[self.model.worker_index[name]]

    def when(self, time: float) -> str:
        units, shift = self.units, self.shift
        if units.start is None:
            return number_text(time, 2 if units.time_unit == "h" else 1)
        moment = units.to_minute(time)
        if shift.start - TOLERANCE <= time <= shift.end + TOLERANCE:
            return "24:00" if time >= shift.end - TOLERANCE and units.day_ending_at(time) else f"{moment:%H:%M}"
        is_near = 0 < time - shift.start < _NEAR_DAYS * units.day
        return f"{DAY_NAMES[moment.weekday()] if is_near else day_text(moment)} {moment:%H:%M}".replace(" ", "\xa0")

    def cells(self, line: Line) -> dict[str, str]:
        item, share = line
        task, job = item.task, self.model.jobs[self.model.operation(item.task.key).job]
        due = "" if job.due is None else self.units.due_text(job.due).removesuffix(" 24:00")
        return {
            "When": self._span(line),
            "Job": task.job,
            "Product": item.product or "",
            "Operation": f"{number_text(task.step, 6)} {item.name}".strip(),
            "Quantity": self._quantity(line) if self.tables.has_quantities else "",
            "Station": task.station,
            "Worker": share.turn.worker if share.turn else "",
            "Speed": str(task.speed) if instructions.has_speeds(self.model, task) else "",
            "Set-up": self._set_up(line) if share.turn else "",
            "Switching": "; ".join(self._switches(line)),
            "Due": due.replace(" ", "\xa0"),
        }

    def _span(self, line: Line) -> str:
        start, end = self.when(line.share.start), self.when(line.share.end)
        return f"by\xa0{start}" if line.share.duty == Duty.SEND else start if start == end else f"{start} – {end}"

    def _quantity(self, line: Line) -> str:
        item, whole = line.item, number_text(line.item.quantity, 3)
        if item.unattended or item.quantity <= 1:
            return whole
        made = instructions.pieces_made(self.model, item, line.share.segments)
        return whole if made == item.quantity else f"{number_text(made, 3)} of {whole}"

    def _set_up(self, line: Line) -> str:
        task, share = line.item.task, line.share
        if not (time := sum(end - start for state, start, end in share.segments if state == State.SETUP)):
            return "done" if task.setup_time and task.start <= share.end else ""
        runs = task.start < share.end or (line.item.unattended and task.start <= share.end + TOLERANCE)
        return self.units.duration_text(time) + f", run at {self.when(task.start)}" * runs

    def _switches(self, line: Line) -> Iterator[str]:
        """Only those that fall in the sheet's own time."""
        item, share = line
        start, end = share.start, min(item.task.end, self.shift.end) if item.unattended else share.end
        if item.under_way and share.start <= item.task.begin and self.shift.start <= 0:
            start = -1.0
        for time, action in instructions.switches_between(item.switches, start, end):
            if self.shift.start - TOLERANCE <= time <= self.shift.end + TOLERANCE:
                yield f"{action} {self.when(time)}".replace(" ", "\xa0")

    def absences(self, who: Station | Worker, start: float, end: float) -> list[str]:
        return [
            f"{instructions.absence_text(self.model, absence, of_station=isinstance(who, Station))} "
            f"{self.when(absence.start)} – {self.when(absence.end)}"
            for absence in who.working_time.absences
            if absence.start < end - TOLERANCE and absence.end > start + TOLERANCE
        ]

    def notes(self, line: Line, already_said: list[str]) -> list[str]:
        """One with the remarks, in the order in which the reader needs them; then one for each part."""
        task, job = line.item.task, self.model.jobs[self.model.operation(line.item.task.key).job]
        flags = {
            "Changed": task.key in self.sheet.changed,
            "Late job": task.job in self.tables.late,
            f"Priority {number_text(job.priority)}": job.priority > self.tables.usual_priority,
        }
        steps = self._shipping(line) if line.item.shipment else self._work(line)
        remarks = dict.fromkeys([*steps, *(flag for flag, applies in flags.items() if applies)])
        # Whoever starts the processing needs the parts, even where somebody else has set up.
        needs_parts = line.share.duty != Duty.RECEIVE and line.share.start <= task.start + TOLERANCE
        parts = instructions.parts_needed(self.model, line.item, self.when) if needs_parts else ()
        return list(filter(None, ["  ·  ".join(remark for remark in remarks if remark not in already_said), *parts]))

    def _also_tended(self, line: Line) -> Iterator[str]:
        others = self.sheet.lines if self.sheet.by == "worker" else ()
        stations = dict.fromkeys(
            other.item.task.station
            for other in others
            if other is not line
            and min(other.share.end, line.share.end) > max(other.share.start, line.share.start) + TOLERANCE
        )
        if stations:
            yield f"Also tending {listed(list(stations), most=len(stations))}"

    def _shipping(self, line: Line) -> Iterator[str]:
        assert line.item.shipment is not None
        subcontractor, _, due_back = line.item.shipment
        if line.share.duty == Duty.SEND:
            yield f"Send to {subcontractor}, due back {self.when(due_back)}"
            yield from instructions.before_work(line.item)
        else:
            yield f"Due back from {subcontractor}"
            yield from instructions.after_work(self.model, line.item._replace(wait=0.0), self.when)

    def _work(self, line: Line) -> Iterator[str]:
        (item, share), task, when = line, line.item.task, self.when
        taking, handing = instructions.hand_overs(share.turn, share.segments, when) if share.turn else ("", "")
        is_first = not any(start < share.start - TOLERANCE for _, start, end in task.segments if end > start)
        goes_on = next((max(start, share.end) for _, start, end in task.segments if end > share.end + TOLERANCE), None)
        runs_alone = item.unattended and share.end >= max([0.0, *(turn.end for turn in item.turns)]) - TOLERANCE
        yield from instructions.before_work(item) if is_first else [taking or "Carried over"]
        yield from instructions.during_work(self.model, item)
        yield from self._also_tended(line)
        until = min(task.end, self.shift.end)
        yield from self.absences(self._station(task.station), share.start, until)
        yield from self.absences(self._worker(share.turn.worker), share.start, share.end) if share.turn else ()
        if runs_alone or not share.turn:
            goes_off = task.end > self.shift.end + TOLERANCE and (task.end, SWITCH_OFF) in item.switches
            yield f"Runs unattended until {when(task.end)}" + ", and should then go off" * goes_off
        elif goes_on is not None:
            is_next = goes_on == share.end or abs(goes_on - self.shift.end) <= TOLERANCE
            yield handing or ("Continues on the next sheet" if is_next else f"Continues {when(goes_on)}")
        if runs_alone or goes_on is None:
            yield from instructions.after_work(self.model, item, when)
