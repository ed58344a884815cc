"""One plan against another: its figures, the orders that became late, and the work that moved."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sfjssp_gui.schedule.answer import goal_changes
from sfjssp_gui.schedule.changes import Change
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Floor
from sfjssp_gui.schedule.checker.totals import measured
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.schedule import Schedule, Task
from sfjssp_gui.schedule.wording import difference_texts, elapsed_text, figure_text, label_of, shown_figures
from sfjssp_gui.shop.problems import counted, listed


@dataclass(frozen=True)
class Comparison:
    """`figures` has, for each figure, its label, what it was, what it is and the difference.

    The jobs come with the time by which they are late, the latest first.
    """

    figures: list[tuple[str, str, str, str]]
    in_words: str
    new_jobs: list[str]
    now_late: Mapping[str, str]
    new_and_late: Mapping[str, str]
    on_time_again: list[str]

    @property
    def order_lines(self) -> list[str]:
        groups = {"Now late": self.now_late, "New and late": self.new_and_late}
        lines = [
            f"{name}: {listed((f'{job} by {time}' for job, time in jobs.items()), most=12)}."
            for name, jobs in groups.items()
            if jobs
        ]
        again = [f"On time again: {listed(self.on_time_again, most=12)}."] if self.on_time_again else []
        return (lines or ["No order became late."]) + again

    @property
    def heading(self) -> str:
        lacked = f", which lacked {counted(len(self.new_jobs), 'new order')}" * bool(self.new_jobs)
        return f"Against the previous plan{lacked}"

    @property
    def in_short(self) -> str:
        return " ".join((*self.order_lines, f"{self.heading}: {self.in_words or 'no change to speak of'}."))

    @property
    def lines(self) -> list[str]:
        figures = (f"  {label}: {was} -> {now} ({change})" for label, was, now, change in self.figures)
        return [f"{self.heading}:", *figures, *self.order_lines]


def compared(earlier: Iterable[Task], schedule: Schedule) -> Comparison:
    """The earlier plan need not fit the shop any more. What is left of it is measured by today's due dates."""
    model, earlier = schedule.model, list(earlier)
    planned = {work.index for work in Floor(model, earlier).works}
    known = tuple(job for job in model.jobs if job.operations[-1] in planned)
    before = measured(Floor(replace(model, jobs=known), earlier))
    figures = shown_figures([schedule, before]) if known else []
    changes = difference_texts(before, schedule, figures)
    ends, planned_jobs = {task.key: task.end for task in earlier}, {task.job for task in earlier}
    was_late = [
        job.name
        for job in model.jobs
        if job.due is not None
        and (last := model.operations[job.operations[-1]]).key in ends
        and ends[last.key] + last.wait > job.due + TOLERANCE
    ]
    late = {job: elapsed_text(time, model.units) for job, time in late_jobs(schedule).items()}
    return Comparison(
        figures=[
            (label_of(figure, model), figure_text(before, figure), figure_text(schedule, figure), amount)
            for figure, (amount, _) in zip(figures, changes, strict=False)
        ],
        in_words=goal_changes(schedule, before) if known else "",
        new_jobs=[job.name for job in model.jobs if job.name not in planned_jobs],
        now_late={job: time for job, time in late.items() if job in planned_jobs and job not in was_late},
        new_and_late={job: time for job, time in late.items() if job not in planned_jobs},
        on_time_again=[job for job in was_late if job not in late],
    )


def is_reassigned(change: Change) -> bool:
    """To another station, worker or speed."""
    return bool(change.before and change.after and change.before[:5] != change.after[:5])


def work_differences(a: Schedule, b: Schedule, changes: Sequence[Change]) -> str:
    """Between two schedules of one shop, which are called A and B."""
    late_in_a, late_in_b = late_jobs(a), late_jobs(b)
    only = {"A": [j for j in late_in_a if j not in late_in_b], "B": [j for j in late_in_b if j not in late_in_a]}
    lines = [f"Late only in {name}: {listed(jobs, most=4)}." for name, jobs in only.items() if jobs]
    pairs = [(change.before, change.after) for change in changes if change.before and change.after]
    kinds = [
        kind for kind in ("station", "worker", "speed") if any(getattr(x, kind) != getattr(y, kind) for x, y in pairs)
    ]
    moved, parts = sum(map(is_reassigned, changes)), []
    if moved:
        what = listed(kinds).replace(" and ", " or ")
        parts.append(f"{moved:,} {'has' if moved == 1 else 'have'} another {what} (marked in purple)")
    if retimed := len(changes) - moved:
        parts.append(f"{retimed:,} only another time" if moved else f"{retimed:,} differ only in time")
    work = f"Of {counted(len(a.tasks), 'operation')}, {' and '.join(parts) or 'none differs'}."
    return " ".join((*lines, work))
