"""Notes are no rule of a shop, so a schedule outlives a change to them."""

from __future__ import annotations

from dataclasses import replace

from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import Job
from sfjssp_gui.shop.tables import Shop


def with_notes(schedule: Schedule, shop: Shop) -> Schedule:
    """The schedule with the notes that its jobs now have in the shop."""
    model = schedule.model
    notes = {row["Job"]: row["Notes"] for row in shop.rows(schema.JOBS) if isinstance(row["Notes"], str)}
    if all(job.notes == notes.get(job.name, "") for job in (*model.jobs, *model.finished_jobs)):
        return schedule

    def noted(jobs: tuple[Job, ...]) -> tuple[Job, ...]:
        return tuple(replace(job, notes=notes.get(job.name, "")) for job in jobs)

    return replace(schedule, model=replace(model, jobs=noted(model.jobs), finished_jobs=noted(model.finished_jobs)))
