"""A new name or step number, followed through every sheet and the plan."""

from __future__ import annotations

from PySide6.QtWidgets import QApplication

from sfjssp_gui.schedule.renaming import Renaming
from sfjssp_gui.shop import edits
from sfjssp_gui.shop.edits.renaming import would_merge
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.names import ShopNames, operator_of
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.widgets.background import in_background

MERGE = "Merge the two into one"
WHILE_SOLVING = "The schedules that are being made use this name. Stop the solve, or let it end, and then rename."


def rename(document: Document, kind: Names, old: str, new: str) -> str | None:
    """Returns why not, if it cannot."""
    if document.front.is_live:
        return WHILE_SOLVING
    if not would_merge(document.shop, kind, new):
        if refusal := edits.why_not_rename(document.shop, kind, new):
            return refusal
    elif not _may_merge(kind, old, new):
        return f"The name “{new}” is already in use."
    fields = [({kind.noun: old}, {kind.noun: new})]
    if kind == Names.STATION and document.names.one_operator_per_station:
        fields.append(({"worker": operator_of(old)}, {"worker": operator_of(new)}))

    def in_shop(shop: Shop) -> Shop | None:
        return None if new in ShopNames(shop).of(kind) else edits.rename(shop, kind, old, new)

    _edit(document, f"Rename {old} to {new}", edits.rename(document.shop, kind, old, new), Renaming(fields, in_shop))
    return None


def _may_merge(kind: Names, old: str, new: str) -> bool:
    question = (
        f"The name “{new}” is already in use. Make one {kind.noun} of the two?\n\n"
        f"Whatever names “{old}” will name “{new}”. Where both have a row for one thing, that of “{old}” goes."
    )
    return prompts.ask(QApplication.activeWindow(), question, (MERGE, prompts.CANCEL)) == MERGE


def renumber(document: Document, old: OperationKey, step: float) -> None:
    """`old` may be a product's step, which is that of every job that takes its route."""
    jobs = document.names.products.get(old.job, [old.job])
    fields = [({"job": job, "step": old.step}, {"step": step}) for job in jobs]
    renaming = Renaming(fields, lambda shop: edits.renumber(shop, old, step))
    _edit(document, "Change step", edits.renumber(document.shop, old, step), renaming)


def _edit(document: Document, name: str, shop: Shop, renaming: Renaming) -> None:
    # Checking a large shop's schedules again takes seconds.
    document.edit(name, shop, lambda plan: in_background(lambda: renaming.in_plan(plan)))
    document.review_smoothly()
