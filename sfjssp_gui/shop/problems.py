"""What is wrong with a shop, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from sfjssp_gui.shop.schema import Table

# Suggestions compare a name with every known one, which is too slow for thousands of faults.
MOST_SUGGESTIONS = 50


@dataclass(frozen=True)
class Problem:
    """`row` and `other_row` are positions in the table. A notice does not stop a solve."""

    cause: str
    table: Table | None = None
    row: int | None = None
    heading: str | None = None
    other_row: int | None = None
    notice: bool = False
    # A notice of something that may make the plan wrong.
    is_warning: bool = False
    # The row is sound, but the rules leave no way to run its operation.
    is_verdict: bool = False


class ShopError(ValueError):
    """A shop cannot be read or solved as it is. `problems` holds every reason, each with its place."""

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


def closest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    match = closest(name, known)
    return f" Did you mean “{match}”?" if match else ""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Iterable[str], most: int = 6) -> str:
    *others, last = names
    if len(others) >= most:
        return f"{', '.join(others[: most - 1])} and {len(others) - most + 2} more"
    return f"{', '.join(others)} and {last}" if others else last
