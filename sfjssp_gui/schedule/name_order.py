"""The order in which people expect to find stations, workers and jobs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

_Item = TypeVar("_Item")


def in_name_order(items: Iterable[_Item], name: Callable[[_Item], str] = str) -> list[_Item]:
    """The planner's own order, except that names which begin alike go by their numbers: M2 comes before M10."""
    pairs = [(re.split(r"(\d+)", name(item)), item) for item in items]
    alike: dict[str, list[_Item]] = defaultdict(list)
    for parts, item in sorted(pairs, key=lambda pair: _numerically(pair[0])):
        alike[parts[0]].append(item)
    queues = {beginning: iter(group) for beginning, group in alike.items()}
    return [next(queues[parts[0]]) for parts, _ in pairs]


def _numerically(parts: list[str]) -> list[float | str]:
    return [float(part) if position % 2 else part for position, part in enumerate(parts)]
