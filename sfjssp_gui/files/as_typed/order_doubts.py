"""Orders that can be read as they stand, but may well have been meant otherwise. Each gets a warning."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from sfjssp_gui.files import vocabulary
from sfjssp_gui.files.as_typed.helpers import DONE
from sfjssp_gui.files.as_typed.hints import says_halted
from sfjssp_gui.files.as_typed.layout import Layout, SheetColumn
from sfjssp_gui.files.cells import raw_text
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.names import names_in
from sfjssp_gui.shop.tables import Row, Shop

NUMBER_FOR_DATE = "{} is a number, so it is read as time after Start. If it is a date, format the cell as one."
_ROUNDED_BY_EXCEL = re.compile(r"\d[.,]\d+E\+\d\d")


def is_a_balance(found: SheetColumn) -> bool:
    """Such as "Open qty", from which the pieces made are taken off already."""
    return not vocabulary.words("plainly", "balance").isdisjoint(vocabulary.tokens(found.text))


def doubts_about_orders(
    layout: Layout, typed: Sequence[Row], shop: Shop, *, is_import: bool
) -> Iterator[tuple[Iterable[Row], str]]:
    """For Jobs and Operations. Under the program's own headings, a planner knows what blanks and numbers mean."""
    columns = {found.meaning: found for found in layout.columns if found.meaning}
    foreign = {heading for heading, found in columns.items() if is_import or not found.has_our_name}
    text = "Excel seems to have rounded this order's number. Export it again, without saving it from Excel."
    yield (row for row in typed if isinstance(row["Job"], str) and _ROUNDED_BY_EXCEL.fullmatch(row["Job"])), text
    if "Quantity" in columns and is_a_balance(columns["Quantity"]):
        begun = {*names_in(shop.rows(schema.PROGRESS), "Job"), *(row["Job"] for row in typed if row[DONE.heading])}
        text = f"“{columns['Quantity'].text}” is read as the whole Quantity, so the pieces done are taken off it again."
        yield (row for row in typed if row["Job"] in begun), text
    for heading in ("Release", "Due") if shop.setting("Start") else ():
        if heading in foreign and heading not in layout.measures:
            text = NUMBER_FOR_DATE.format(heading)
            yield (row for row in typed if isinstance(row[heading], float) and row[heading]), text
    if layout.into is schema.JOBS:
        text = "This job is planned, whatever its Notes say. Delete its row, or give it a Release."
        yield (row for row in typed if row["Notes"] and says_halted(raw_text(row["Notes"]))), text
        if "Quantity" in foreign and columns["Quantity"].cells:
            yield (row for row in typed if row["Quantity"] is None), "There is no Quantity, so one piece is planned."
