"""The words of a sheet."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from sfjssp_gui.printing.lines import Duty, Line, subject_of
from sfjssp_gui.printing.sheets import Sheet
from sfjssp_gui.printing.tables import TableRow
from sfjssp_gui.schedule import instructions
from sfjssp_gui.schedule.absences import absence_text
from sfjssp_gui.schedule.bill import keep_to_times
from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.schedule.work_list import SWITCH_OFF
from sfjssp_gui.shop.model import Station, Worker
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.units import DAY_NAMES, day_text, number_text

# In the past, or further ahead than this many days, a weekday alone could be misread.
_NEAR_DAYS = 5
_MOST_DROPPED, _LONGEST_BREAK_SECONDS = 20, 3600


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
        rows = [
            TableRow([own[name] for name in headings], words.notes(line), is_marked=bool(words.news(line)))
            for own, line in zip(cells, sheet.lines, strict=True)
        ]
        notices = list(dict.fromkeys(words.notices()))
        return WorkTable(_about(subject_of(self.model, sheet.by, sheet.name)), notices, headings, rows)


def _about(subject: Station | Worker | None) -> str:
    if isinstance(subject, Station):
        return "Subcontractor" if subject.outside else subject.group or ""
    return f"Team {subject.team}" if subject and subject.team else ""


class _Words:
    def __init__(self, tables: WorkTables, sheet: Sheet) -> None:
        self.tables, self.model, self.units = tables, tables.model, tables.model.units
        self.sheet, self.shift = sheet, sheet.shift
        self.is_for_subcontractor = all(line.item.shipment for line in sheet.lines)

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
        due = "" if job.due is None else instructions.due_text(self.units, job.due)
        return {
            "When": self._span(line),
            "Job": task.job,
            "Product": item.product or "",
            "Operation": f"{number_text(task.step, 6)} {item.name}".strip(),
            "Quantity" if self.is_for_subcontractor else "To make": self._quantity(line)
            if self.tables.has_quantities
            else "",
            "Station": task.station,
            "Worker": share.turn.worker if share.turn else "",
            "Speed": str(task.speed) if instructions.has_speeds(self.model, task) else "",
            "Set-up": self._set_up(line) if share.turn else "",
            "Switching": "; ".join(self._unbroken(action, time) for time, action in line.switches(self.shift)),
            "Due": due.replace(" ", "\xa0"),
        }

    def _unbroken(self, action: str, time: float) -> str:
        return f"{action} {self.when(time)}".replace(" ", "\xa0")

    def _span(self, line: Line) -> str:
        start, end = self.when(line.share.start), self.when(line.share.end)
        return f"by\xa0{start}" if line.share.duty == Duty.SEND else start if start == end else f"{start} – {end}"

    def _quantity(self, line: Line) -> str:
        """The pieces that are finished in this line's time."""
        (item, share), whole = line, number_text(line.item.quantity, 3)
        made = instructions.pieces_made(self.model, item.task, share.start, line.last_moment(self.shift))
        if item.shipment or made == item.quantity:
            return whole
        batch = self.model.operation(item.task.key).batch
        if item.unattended:
            # Whoever loads it needs the whole lot.
            return whole + f" ({number_text(made, 3)} this shift)" * bool(made)
        if made:
            return f"{number_text(made, 3)} of {whole}"
        if share.end <= item.task.start + TOLERANCE:
            return "set-up only"
        return whole if batch >= item.quantity > 1 else f"under {number_text(min(batch, item.quantity), 3)} of {whole}"

    def _set_up(self, line: Line) -> str:
        task, share = line.item.task, line.share
        if not (time := sum(end - start for state, start, end in share.segments if state == State.SETUP)):
            return "done" if task.setup_time and task.start <= share.end else ""
        runs = task.start < share.end or (line.item.unattended and task.start <= share.end + TOLERANCE)
        return self.units.duration_text(time) + f", run at {self.when(task.start)}" * runs

    def notices(self) -> Iterator[str]:
        revision = self.sheet.revision
        if revision and revision.replaces:
            yield f"Replaces the sheet printed {revision.replaces}."
        if revision and revision.dropped:
            yield f"No longer on this sheet: {listed(map(str, revision.dropped), most=_MOST_DROPPED)}."
        for who, absence, _ in self.sheet.stops:
            yield f"{absence_text(self.model, who, absence)} {self.when(absence.start)} – {self.when(absence.end)}"
        if not self.sheet.lines:
            yield "No work is planned any more."
        elif warning := keep_to_times(self.model):
            yield warning

    def news(self, line: Line) -> str:
        key, revision = line.item.task.key, self.sheet.revision
        return ("New" if key in revision.new else "Changed" * (key in revision.changed)) if revision else ""

    def notes(self, line: Line) -> list[str]:
        """One with the remarks, in the order in which the reader needs them; then the parts, and the job's notes."""
        task, job = line.item.task, self.model.jobs[self.model.operation(line.item.task.key).job]
        flags = {
            "Late job": task.job in self.tables.late,
            f"Priority {number_text(job.priority)}": job.priority > self.tables.usual_priority,
        }
        steps = self._shipping(line) if line.item.shipment else self._work(line)
        remarks = "  ·  ".join(filter(None, [self.news(line), *steps, *filter(flags.get, flags)]))
        parts = instructions.parts_needed(self.model, line.item, self.when) if line.needs_parts else ()
        return list(filter(None, [remarks, *parts, *instructions.note_lines(job)]))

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

    def _standstills(self, line: Line) -> Iterator[str]:
        """A line's first and last time would hide them. Nobody needs telling of a lunch break."""
        for before, after in pairwise(line.share.segments):
            if (after.start - before.end) * self.units.seconds > _LONGEST_BREAK_SECONDS:
                yield f"Stands still {self.when(before.end)} – {self.when(after.start)}"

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
        if done := instructions.pieces_by(self.model, task, share.start) if share.start > task.start else 0:
            yield f"{number_text(done, 3)} of {number_text(item.quantity, 3)} done so far"
        yield from self._standstills(line)
        yield from instructions.during_work(self.model, item)
        yield from self._also_tended(line)
        if runs_alone or not share.turn:
            goes_off = task.end > self.shift.end + TOLERANCE and (task.end, SWITCH_OFF) in item.switches
            yield f"Runs unattended until {when(task.end)}" + ", and should then go off" * goes_off
        elif goes_on is not None:
            is_next = goes_on == share.end or abs(goes_on - self.shift.end) <= TOLERANCE
            yield handing or ("Continues on the next sheet" if is_next else f"Continues {when(goes_on)}")
        if runs_alone or goes_on is None:
            yield from instructions.after_work(self.model, item, when)
