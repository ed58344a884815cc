"""What every run is given, and how it keeps to its limit."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.kernels.scores import Elite

# A run is watched, and can be stopped, after each slice.
SLICE_WORK = 300_000.0
# Steps a second on one core, until it has been measured.
USUAL_WORK_RATE = 6e6


@dataclass
class Run(ABC):
    """Ends after `work` steps or `seconds`, whichever comes first. `known` are the scores that need not be found."""

    encoding: Encoding
    goal: Array
    start: Entry
    hottest: float
    coldest: float
    work: float
    seconds: float
    seed: int
    known: Array
    best_so_far: Entry | None = field(default=None, init=False)
    work_done: float = field(default=0.0, init=False)

    def run(self, stopped: Callable[[], bool]) -> list[Entry]:
        self._begun, self._stopped = time.monotonic(), stopped
        return self._search()

    @abstractmethod
    def _search(self) -> list[Entry]: ...

    @property
    def _progress(self) -> float:
        return max(self.work_done / self.work, (time.monotonic() - self._begun) / self.seconds)

    def _work_until(self, progress: float) -> float:
        elapsed = time.monotonic() - self._begun
        rate = (self.work_done + USUAL_WORK_RATE * 1e-3) / (elapsed + 1e-3)
        return min(progress * self.work - self.work_done, (progress * self.seconds - elapsed) * rate)

    def _cool(self, anneal: Callable[[tuple[float, float], float], None], until: float = 1.0) -> None:
        """Calls `anneal` with the temperatures and the work of slice after slice. It must update `work_done`.

        It is at its coldest when the share `until` of the run is over.
        """
        # A run that the clock ends needs several slices, to learn how far each one takes it.
        progress, work = 0.0, min(SLICE_WORK, until * self.work, self.seconds * USUAL_WORK_RATE / 8)
        step = max(work / self.work, work / USUAL_WORK_RATE / self.seconds) / until
        while True:
            anneal((self._temperature(progress), self._temperature(min(1.0, progress + step))), float(work))
            step, progress = self._progress / until - progress, self._progress / until
            if progress + step / 2 >= 1 or self._stopped():
                return

    def _temperature(self, progress: float) -> float:
        return float(self.hottest * (self.coldest / self.hottest) ** progress)

    def _finds(self, elite: Elite) -> list[Entry]:
        kept = zip(elite.rows[: elite.counts["kept"][0]].tolist(), elite.scores, strict=False)
        return [Entry(elite.plans[row].copy(), score.copy()) for row, score in kept if elite.is_new[row]]
