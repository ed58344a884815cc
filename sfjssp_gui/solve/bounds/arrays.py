"""Arrays that are cut into consecutive groups, such as the modes of each operation."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Groups(NamedTuple):
    """No group is empty."""

    starts: Indices
    sizes: Indices

    @staticmethod
    def of_sizes(sizes: Iterable[int]) -> Groups:
        counts = sizes if isinstance(sizes, np.ndarray) else np.fromiter(sizes, np.intp)
        return Groups(np.cumsum(counts) - counts, counts)

    def least(self, values: Floats) -> Floats:
        return np.minimum.reduceat(values, self.starts)

    def total(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.starts)

    def spread(self, values: Floats) -> Floats:
        """Each group's value, for each of its members."""
        return values.repeat(self.sizes)

    def owners(self) -> Indices:
        return np.arange(len(self.sizes)).repeat(self.sizes)

    def pick(self, chosen: Indices) -> tuple[Indices, Groups]:
        """The positions of the chosen groups' members, and how those are grouped."""
        picked = Groups.of_sizes(self.sizes[chosen])
        return np.arange(picked.sizes.sum()) + (self.starts[chosen] - picked.starts).repeat(picked.sizes), picked


def floats(values: Iterable[float]) -> Floats:
    return np.fromiter(values, float)


def sums(numbers: Indices, values: Floats, count: int = 0) -> Floats:
    """Of the values, by their numbers."""
    return np.asarray(np.bincount(numbers, values, count), float)


def numbered(values: Iterable[Hashable]) -> tuple[Indices, Indices]:
    """A number for each value, which equal values share; and where each number first occurs."""
    seen: dict[Hashable, int] = {}
    numbers = np.fromiter((seen.setdefault(value, len(seen)) for value in values), np.intp)
    return numbers, np.unique(numbers, return_index=True)[1]
