"""For a re-plan: runs that look for a good plan close to the earlier one, whether or not others beat it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import STEADINESS, make_goal, rank, typical_change
from sfjssp_gui.solve.search.kernels.records import EPSILON, KEEP_TIME, Array
from sfjssp_gui.solve.search.portfolio import Limit, Portfolio, Target
from sfjssp_gui.solve.search.simulator import Simulator


def steadiest(
    search: Portfolio, starts: Sequence[Entry], weights: Objectives, limit: Limit, watch: Callable[[], bool]
) -> Entry:
    """`starts` are the earlier plan, repaired in various ways."""
    goal = make_goal(search.encoding, weights, collect=False)
    goal["steadiness"] = STEADINESS * typical_change(search.encoding, weights)

    def standing(entry: Entry) -> tuple[float, ...]:
        return rank(goal, entry.score)

    met = [*starts]

    def targets(cycle: int) -> list[Target]:
        # The best of all may be far off where only a distant plan is on time, so the repairs get their turn too.
        nearest = min(met, key=lambda entry: entry.score["moved"])
        return [Target(weights, near=start, on_end=met.append) for start in (min(met, key=standing), nearest)]

    search.run(targets, limit, watch, collect=True)
    return search.scored(_held_in_place(search.encoding, min([*met, *search.archive.entries], key=standing).plan))


def _held_in_place(encoding: Encoding, plan: Array) -> Array:
    """Keeps what starts as it did from being delayed for the sake of a little idle energy."""
    simulator, held = Simulator(encoding), plan.copy()
    simulator.place(plan)
    is_unmoved = np.abs(simulator.floor.times["start"][:-1] - encoding.problem.earlier["start"]) < 10 * EPSILON
    held["choices"][is_unmoved[plan["operation"]]] |= KEEP_TIME
    return held
