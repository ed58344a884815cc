"""How much of a solve's limit is left."""

from __future__ import annotations

import time


class Clock:
    """Counts down a time limit from the moment it is made."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._begun = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._begun

    @property
    def left(self) -> float:
        return self.seconds - self.elapsed

    @property
    def fraction(self) -> float:
        return min(1.0, self.elapsed / self.seconds)
