"""What the Gantt chart says about the thing under the pointer."""

from __future__ import annotations

from PySide6.QtCore import QPointF

from sfjssp_gui.printing.chart import Chart, Frame, Marks
from sfjssp_gui.printing.rows import Row
from sfjssp_gui.schedule.lateness import TimeAccounts
from sfjssp_gui.schedule.schedule import Task
from sfjssp_gui.schedule.timeline import Rows
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.ui.widgets.basic import tooltip

_MOST_SEGMENTS, _MOST_CAUSES = 8, 3


def tip_at(chart: Chart, frame: Frame, marks: Marks, point: QPointF) -> str:
    units, time = chart.schedule.model.units, chart.axis.time(frame.place_at(point.x()))
    index = frame.row_at(point.y())
    if index is None:
        near = (job for job, due in chart.dues.items() if abs(frame.x(float(chart.axis.place(due))) - point.x()) < 5)
        lines = [f"Job {job} is due {units.due_text(chart.dues[job])}" for job in near][:_MOST_SEGMENTS]
        return tooltip("\n".join(lines)) if point.y() < frame.plot.top() else ""
    row, period = frame.rows[index], frame.period_at(point)
    if point.x() < frame.plot.left():
        return tooltip(row.name, _row_figure(chart, row))
    if period and period.task:
        return tooltip(*task_lines(chart, period.task, marks))
    lines = [f"{period.state.capitalize()} for {units.duration_text(period.end - period.start)}"] if period else []
    for start, end, reason in row.lane.working_time.absences if row.lane and row.lane.working_time else ():
        if start <= time <= end:
            lines.append(f"{reason or 'Absent'}: {units.moment_text(start)} to {units.moment_text(end)}")
    return tooltip(row.name, *lines) if lines else ""


def _row_figure(chart: Chart, row: Row) -> str:
    schedule, units = chart.schedule, chart.schedule.model.units
    if row.lane and row.lane.kind == Rows.STATIONS:
        return f"Energy: {units.energy_text(sum(schedule.station_energy[row.name].values()))}"
    if row.lane and row.lane.kind == Rows.WORKERS:
        return f"Load: {units.duration_text(schedule.worker_intensity[row.name])}"
    return f"Due {units.due_text(chart.dues[row.name])}" if row.name in chart.dues else ""


def task_lines(chart: Chart, task: Task, marks: Marks) -> list[str]:
    model, units = chart.schedule.model, chart.schedule.model.units
    operation = model.operation(task.key)
    job = model.jobs[operation.job]
    lines = [
        ": ".join(filter(None, (f"Job {task.job}, step {number_text(task.step, 6)}", operation.name))),
        f"{task.station}, {task.worker}, speed {task.speed}, quantity {number_text(job.quantity, 3)}",
    ]
    for state, start, end in task.segments[:_MOST_SEGMENTS]:
        span = f"{units.moment_text(start)} to {units.moment_text(end, with_day=False)}"
        lines.append(f"{state.capitalize()}: {span} ({units.duration_text(end - start)})")
    lines += [f"… until {units.moment_text(task.end)}"] * (len(task.segments) > _MOST_SEGMENTS)
    if job.due is not None:
        late = f", and is {units.duration_text(chart.late[job.name])} late" if job.name in chart.late else ""
        lines.append(f"The job is due {units.due_text(job.due)}{late}")
    if job.name in chart.late:
        causes = list(TimeAccounts(chart.schedule).of(job).items())[:_MOST_CAUSES]
        lines += (f"    {cause}: {units.duration_text(time)}" for cause, time in causes)
    if pin := marks.pins.get(task.key):
        lines.append(
            "Pinned: station, worker and speed" if pin.start is None else "Pinned: station, worker, speed and start"
        )
    if change := marks.changes.get(task.key):
        lines.append(f"Changed: {change.describe(units)}")
    return lines
