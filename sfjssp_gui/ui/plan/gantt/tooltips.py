"""What the Gantt chart says about the thing under the pointer."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import QPointF

from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.schedule.absences import absence_label
from sfjssp_gui.schedule.lateness import TimeAccounts
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.timeline import Rows
from sfjssp_gui.schedule.wording import elapsed_text
from sfjssp_gui.schedule.work_list import WorkItem, parts_for, work_list
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.problems import counted, listed
from sfjssp_gui.shop.units import Units, number_text
from sfjssp_gui.ui.widgets.basic import sentence, tooltip

_MOST_LINES, _MOST_PARTS = 8, 5


class _Details(NamedTuple):
    items: dict[OperationKey, WorkItem]
    accounts: TimeAccounts


@lru_cache(maxsize=2)
def _details(schedule: Schedule) -> _Details:
    return _Details({item.task.key: item for item in work_list(schedule)}, TimeAccounts(schedule))


def tip_at(chart: Chart, frame: Frame, marks: Marks, point: QPointF) -> str:
    units, time = chart.schedule.model.units, chart.axis.time(frame.place_at(point.x()))
    index = frame.row_at(point.y())
    if index is None:
        near = (job for job, due in chart.dues.items() if abs(frame.x(float(chart.axis.place(due))) - point.x()) < 5)
        lines = [f"Job {job} is due {units.due_text(chart.dues[job])}" for job in near][:_MOST_LINES]
        return tooltip("\n".join(lines)) if point.y() < frame.plot.top() else ""
    row, period = frame.rows[index], frame.period_at(point)
    if point.x() < frame.plot.left():
        return tooltip(row.name, _row_figure(chart, row))
    if period and period.task:
        return tooltip(*task_lines(chart, period.task, marks))
    lines = [f"{period.state.capitalize()} for {units.duration_text(period.end - period.start)}"] if period else []
    for wait in frame.waits_at(point)[:_MOST_LINES]:
        lines.append(f"{sentence(str(wait.task.key))} dries or cools until {units.moment_text(wait.end)}")
    if who := row.lane and row.lane.who:
        for absence in (absence for absence in who.working_time.absences if absence.start <= time <= absence.end):
            span = f"{units.moment_text(absence.start)} to {units.moment_text(absence.end)}"
            lines.append(f"{absence_label(chart.schedule.model, who, absence)}, {span}")
    return tooltip(row.name, *lines) if lines else ""


def _row_figure(chart: Chart, row: Row) -> str:
    schedule, model, kind = chart.schedule, chart.schedule.model, row.lane.kind if row.lane else None
    if kind == Rows.STATIONS:
        station, energy = model.stations[model.station_index[row.name]], schedule.station_energy.get(row.name, {})
        holds = {
            f"One of {station.group}": station.group,
            f"One worker can tend {station.tends} such stations": station.tends > 1,
            "A subcontractor": station.outside,
            f"Energy: {model.units.energy_text(sum(energy.values()))}": schedule.energy and not station.outside,
        }
        return "\n".join(filter(holds.get, holds))
    if kind == Rows.WORKERS:
        team, load = model.workers[model.worker_index[row.name]].team, schedule.worker_intensity[row.name]
        return f"One of {team}\n" * bool(team) + f"Load: {model.units.duration_text(load)}"
    if kind == Rows.TOOLS:
        return next(f"The shop has {tool.copies}" for tool in model.tools if tool.name == row.name)
    return f"Due {model.units.due_text(chart.dues[row.name])}" if row.name in chart.dues else ""


def task_lines(chart: Chart, task: Task, marks: Marks) -> list[str]:
    model, details = chart.schedule.model, _details(chart.schedule)
    units, item = model.units, details.items[task.key]
    left = f" (another {number_text(item.pieces_done, 3)} are done)" * bool(item.pieces_done)
    speed = f", speed {task.speed}" * any(option.speed > 1 for option in model.operation(task.key).options)
    where = f"{task.station}, {task.worker}{speed}" if task.worker else f"Outside, at {task.station}"
    lines = [
        ": ".join(filter(None, (f"Job {task.job}, step {number_text(task.step, 6)}", item.name))),
        f"{where}, quantity {number_text(item.quantity, 3)}{left}",
        *_segment_lines(task, units),
        *_route_lines(item, units),
        *_job_lines(chart, task, details.accounts),
    ]
    if pin := marks.pins.get(task.key):
        held = "station" if not pin.worker else "station, worker and speed" if speed else "station and worker"
        lines.append(f"Pinned: {held}" + ", and start" * (pin.start is not None))
    if change := marks.changes.get(task.key):
        lines.append(f"Changed: {change.describe(units)}")
    return lines


def _segment_lines(task: Task, units: Units) -> Iterator[str]:
    for (state, start, end), worker in islice(zip(task.segments, task.segment_workers, strict=True), _MOST_LINES):
        span = f"{units.moment_text(start)} to {units.moment_text(end, with_day=end - start >= units.day)}"
        who = f", {worker}" if task.hand_overs else ""
        yield f"{state.capitalize()}: {span} ({units.duration_text(end - start)}){who}"
    if len(task.segments) > _MOST_LINES:
        yield f"… until {units.moment_text(task.end)}"


def _route_lines(item: WorkItem, units: Units) -> Iterator[str]:
    when = units.moment_text
    if item.under_way:
        yield "Under way when the plan starts"
    if item.task.hand_overs:
        people = [turn.worker for turn in item.turns[:_MOST_LINES]] + ["…"] * (len(item.turns) > _MOST_LINES)
        yield f"Handed over: {' → '.join(people)}"
    if item.tools:
        yield f"Holds {listed(item.tools)}"
    for part in item.parts[-_MOST_PARTS:]:
        yield f"Needs {part.task.key}, at hand {when(part.arrives)}"
    if len(item.parts) > _MOST_PARTS:
        yield f"Needs {counted(len(item.parts) - _MOST_PARTS, 'part')} more, at hand sooner"
    if item.transfer:
        yield f"Pieces go on in lots of {number_text(item.transfer, 3)}"
    if item.wait:
        yield f"Then dries or cools for {elapsed_text(item.wait, units)}, until {when(item.task.end + item.wait)}"
    if item.shipment:
        yield f"Send by {when(item.shipment.send_by)}; due back {when(item.shipment.due_back)}"
    if item.then_send:
        yield f"Then send to {item.then_send.subcontractor} by {when(item.then_send.send_by)}"


def _job_lines(chart: Chart, task: Task, accounts: TimeAccounts) -> Iterator[str]:
    model, units = chart.schedule.model, chart.schedule.model.units
    job = model.jobs[model.operation(task.key).job]
    facts = [f"product {job.product}"] * bool(job.product)
    facts += [f"priority {number_text(job.priority)}"] * (job.priority != 1)
    if facts:
        yield sentence(", ".join(facts))
    if job.due is not None:
        late = f", and is {elapsed_text(chart.late[job.name], units)} late" if job.name in chart.late else ""
        yield f"The job is due {units.due_text(job.due)}{late}"
    if job.name in chart.late:
        for cause, time in accounts.main_causes(job).items():
            yield f"    {cause}: {elapsed_text(time, units)}"


def needs_text(schedule: Schedule, task: Task) -> str:
    """What an assembly waits for, the last to arrive first; its parts may lie on rows that are out of view."""
    parts, when = parts_for(schedule, task), schedule.model.units.moment_text
    arrivals = (f"{part.task.job} (at hand {when(part.arrives)})" for part in reversed(parts))
    return f"{sentence(str(task.key))} waits for {listed(arrivals)}." if parts else ""
