"""A new name or step number, followed through every sheet, the pins and the earlier plan."""

from __future__ import annotations

from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import edits
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import operator_of
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.ui.document import Document

_IN_PLANS = Names.JOB | Names.STATION | Names.WORKER


def rename(document: Document, kind: Names, old: str, new: str) -> str | None:
    """Returns why not, if it cannot."""
    if refusal := edits.why_not_rename(document.shop, kind, new):
        return refusal
    changes = [(kind.noun, old, new)] * (kind in _IN_PLANS)
    if kind == Names.STATION and document.names.one_operator_per_station:
        changes.append(("worker", operator_of(old), operator_of(new)))

    def follow(plan: Plan) -> Plan:
        for field, was, now in changes:
            plan = plan.renamed({field: was}, {field: now})
        return plan

    document.edit(f"Rename {old} to {new}", edits.rename(document.shop, kind, old, new), follow)
    return None


def renumber(document: Document, old: OperationKey, step: float) -> None:
    """`old` may be a product's step, which is that of every job that takes its route."""
    jobs = document.names.products.get(old.job, [old.job])

    def follow(plan: Plan) -> Plan:
        for job in jobs:
            plan = plan.renamed({"job": job, "step": old.step}, {"step": step})
        return plan

    document.edit("Change step", edits.renumber(document.shop, old, step), follow)
