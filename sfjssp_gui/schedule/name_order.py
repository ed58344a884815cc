"""The order in which people expect to find stations, workers and jobs, and short forms of their names."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

_Item = TypeVar("_Item")


def in_name_order(items: Iterable[_Item], name: Callable[[_Item], str] = str) -> list[_Item]:
    """The planner's own order, except that names which begin alike go by their numbers: M2 comes before M10."""
    pairs = [(natural_key(name(item)), item) for item in items]
    alike: dict[float | str, list[_Item]] = defaultdict(list)
    for parts, item in sorted(pairs, key=lambda pair: pair[0]):
        alike[parts[0]].append(item)
    queues = {beginning: iter(group) for beginning, group in alike.items()}
    return [next(queues[parts[0]]) for parts, _ in pairs]


def short_names(jobs: list[str]) -> dict[str, str]:
    """For narrow bars: 1005a stands for WO-1005a, unless it could mean another job."""
    if any(job.isdigit() for job in jobs):
        # Beside job 5201, a 1 for "New order 1" would be taken for a job's whole name.
        return {job: job for job in jobs}
    short = {job: re.sub(r"^\D+(?=\d)", "", job) for job in jobs}
    uses = Counter(short.values())
    return {job: name if uses[name] == 1 else job for job, name in short.items()}


def natural_key(name: str) -> list[float | str]:
    """Texts and numbers in turn, beginning with a text."""
    return [float(part) if position % 2 else part for position, part in enumerate(re.split(r"(\d+)", name))]
