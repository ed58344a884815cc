"""What a list of steps says of its orders, and what either list says is made already."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sfjssp_gui.files.as_typed.context import Context, made
from sfjssp_gui.files.as_typed.helpers import DONE, OF_THE_JOB
from sfjssp_gui.files.as_typed.layout import Layout, Made
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import BLANK, Row, Unreadable

_REPORTED = "The pieces made are not read here, because the Progress sheet has rows for the job."


def names_orders(layout: Layout) -> bool:
    return layout.into is schema.OPERATIONS and any(column.heading in layout.positions for column in OF_THE_JOB)


def order_cells(steps: Sequence[Row]) -> dict[str, Any]:
    """Of one job's rows. It is due when its last step is, and all else is as its first step says."""
    ordered = sorted(steps, key=lambda row: row["Step"])
    cells = {}
    for heading in (column.heading for column in OF_THE_JOB):
        if values := [row[heading] for row in ordered if row[heading] is not None]:
            unreadable = (value for value in values if isinstance(value, Unreadable))
            cells[heading] = next(unreadable, values[-1 if heading == "Due" else 0])
    return cells


def unfold_order(steps: Sequence[Row], context: Context) -> Iterator[Made]:
    job, cells = steps[0]["Job"], order_cells(steps)
    if context.has(schema.JOBS, job):
        given = context.jobs[job]
        for heading in (heading for heading, value in cells.items() if given[heading] != value):
            text = f"The {heading} here is not used, because the Jobs sheet says otherwise."
            context.note(text, steps[:1], is_warning=heading != "Product")
        return
    if differing := [row for row in steps if row["Quantity"] not in (None, cells.get("Quantity"))]:
        text = "A job has one Quantity, so that of its first step is used for this one too."
        context.note(text, differing, is_warning=True)
    yield made(schema.JOBS, {"Job": job, **cells}, *steps)


def unfold_step_progress(steps: Sequence[Row], kept: set[float], context: Context) -> Iterator[Made]:
    """For one job's rows, of which the steps in `kept` remain. Pieces that passed a step have passed those before."""
    job, begun = steps[0]["Job"], [row for row in steps if row[DONE.heading]]
    if begun and context.has(schema.PROGRESS, job):
        context.note(_REPORTED, begun, is_warning=True)
        return
    ordered, told = context.jobs.get(job, BLANK)["Quantity"], order_cells(steps).get("Quantity")
    quantity = ordered if context.has(schema.JOBS, job) else told or ordered
    later = None
    for step in sorted(kept, reverse=True):
        rows = [row for row in steps if row["Step"] == step]
        counts = [row[DONE.heading] for row in rows if row[DONE.heading] is not None]
        # Each machine's row tells what that machine made; a set-up's row tells nothing.
        done = sum(counts) if all(isinstance(count, float) for count in counts) else counts[0]
        if done or later:
            done = _within(done if counts else later, quantity)
            later = done or later
            yield made(schema.PROGRESS, {"Job": job, "Step": step, "Done": done}, *rows)


def unfold_job(row: Row, context: Context) -> Iterator[Made]:
    yield context.own(row)
    if not (done := row[DONE.heading]):
        return
    if context.has(schema.PROGRESS, row["Job"]):
        context.note(_REPORTED, [row], is_warning=True)
        return
    job, names = row["Job"], context.names
    steps = names.routes.get(job) or sorted(key for key in names.product_steps if key.job == row["Product"])
    if not steps:
        context.note("The pieces made are not used, because the job has no steps yet.", [row], is_warning=True)
    done = _within(done, row["Quantity"] or context.jobs.get(job, BLANK)["Quantity"])
    yield from (made(schema.PROGRESS, {"Job": job, "Step": key.step, "Done": done}, row) for key in steps)


def _within(done: Any, quantity: Any) -> Any:
    """More are often made than were ordered. With no quantity, the count stays, to be found fault with."""
    return schema.ALL if isinstance(done, float) and isinstance(quantity, float) and done > quantity else done
