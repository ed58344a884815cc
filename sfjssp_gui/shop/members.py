"""A row that names a group, a team or a product stands for a row for each of its members."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from sfjssp_gui.shop.tables import Row

Wholes = Mapping[Any, Sequence[Any]]
NO_WHOLES: Wholes = {}


def spread(rows: Iterable[Row], keys: Mapping[str, Wholes]) -> dict[tuple[Any, ...], Row]:
    """The row that holds for each combination of members.

    `keys` gives every key heading with the wholes that it takes. A row that names the member itself wins, and the
    earlier the heading, the more that counts.
    """
    found: dict[tuple[Any, ...], Row] = {}
    for row in sorted(rows, key=lambda row: [row[heading] in wholes for heading, wholes in keys.items()]):
        for key in product(*(wholes.get(row[heading], (row[heading],)) for heading, wholes in keys.items())):
            found.setdefault(key, row)
    return found
