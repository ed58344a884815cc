"""Edits of a shop. Each returns a new shop, and follows a name or a step through every sheet."""

from sfjssp_gui.shop.edits.copying import copy_route, duplicate_job, make_product
from sfjssp_gui.shop.edits.deleting import without_dependants
from sfjssp_gui.shop.edits.references import DEFINED_IN, undefined_names
from sfjssp_gui.shop.edits.renaming import rename, renumber, why_not_rename
from sfjssp_gui.shop.edits.rows import (
    new_shop,
    replaced_rows,
    this_hour,
    with_setting,
    with_times_scaled,
    without_rows,
)

__all__ = [
    "DEFINED_IN",
    "copy_route",
    "duplicate_job",
    "make_product",
    "new_shop",
    "rename",
    "renumber",
    "replaced_rows",
    "this_hour",
    "undefined_names",
    "why_not_rename",
    "with_setting",
    "with_times_scaled",
    "without_dependants",
    "without_rows",
]
