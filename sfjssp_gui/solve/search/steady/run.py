"""Rebuilds a long plan along the earlier one, and leaves its first days as they are where that pays."""

from __future__ import annotations

from dataclasses import dataclass

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.goals import make_goal, rank
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.runs.rolling import RollingRun
from sfjssp_gui.solve.search.steady.following import FollowingDispatcher
from sfjssp_gui.solve.search.steady.goal import make_steady

_TUNED, _MOST_TRIES = 0.3, 300
# Moving an operation costs this share of a typical change.
_STEADINESS = 0.1
_KEPT_DAYS = (0, 1, 2, 4)


@dataclass
class SteadyRun(RollingRun):
    """It is after time alone: energy or load is no reason to rebuild."""

    def _search(self) -> list[Entry]:
        encoding, latest_end = self.encoding, self.goal["latest_end"]
        self.goal = make_goal(encoding, Objectives(1, 0, 0), collect=False, lateness_first=True)
        self.goal["latest_end"] = latest_end
        make_steady(self.goal, encoding, _STEADINESS)
        return super()._search()

    def _rebuild(self) -> None:
        plan = self._tune_following()
        self._roll(plan, self._first)

    def _tune_following(self) -> Array:
        """Climbs from rule to rule, and finds how much of the start is best kept."""
        self._dispatcher = dispatcher = FollowingDispatcher(self._simulator, self._weights)
        start, fences, random = self._plan, self._fences(), self._random
        best = tried = self._rule, dispatcher.loyalty, fences[0]
        best_plan, best_rank = start, None
        for _ in range(_MOST_TRIES):
            rule, dispatcher.loyalty, fence = tried
            score = dispatcher.complete(plan := start.copy(), fence, rule)
            self._offer(plan, score)
            if best_rank is None or rank(self.goal, score) < best_rank:
                best, best_plan, best_rank = tried, plan, rank(self.goal, score)
            if not self._goes_on(_TUNED):
                break
            rule, loyalty, fence = best
            tried = (
                rule.varied(random, 0.4) if random.random() < 0.4 else rule,
                loyalty.varied(random),
                int(random.choice(fences)) if random.random() < 0.3 else fence,
            )
        self._rule, dispatcher.loyalty, self._first = best
        return best_plan

    def _polish(self) -> None:
        self._first = len(self.encoding.past_steps)
        super()._polish()

    def _fences(self) -> list[int]:
        """Positions in the plan, which the floor holds. At least half of it lies beyond each."""
        starts = self._simulator.floor.times["start"][self._plan["operation"][self._first :]]
        counts = ((starts < starts.min() + days * self.encoding.model.units.day).sum() for days in _KEPT_DAYS)
        return [self._first + int(count) for count in counts if count <= len(starts) / 2]
