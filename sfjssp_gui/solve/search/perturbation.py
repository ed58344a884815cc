"""Opens and closes whole stations. Annealing seldom does: each single move on the way costs far too much."""

from __future__ import annotations

import numpy as np

from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import Array


def with_other_stations(encoding: Encoding, plan: Array, random: np.random.Generator) -> Array:
    """The plan with one station emptied, or one more in use, or both."""
    modes, given = encoding.problem.modes, encoding.problem.operations
    stations = modes["station"][plan["mode"]]
    used = np.unique(stations)
    unused = np.setdiff1d(modes["station"], used)
    appeal = np.zeros(len(encoding.problem.stations))
    appeal[used] = 1
    is_moved = np.zeros(len(plan), bool)
    opens = len(unused) > 0 and random.random() < 0.7
    if opens:
        appeal[random.choice(unused)] = 2
    if not opens or random.random() < 0.5:
        appeal[closed := random.choice(used)] = -1
        is_moved = stations == closed
    else:
        is_moved = random.random(len(plan)) < 1 / (len(used) + 1)

    merit = appeal[modes["station"]] + random.random(len(modes))
    allowed = given[["first_mode", "mode_count"]].tolist()
    favourites = np.array([first + merit[first : first + count].argmax() for first, count in allowed])
    is_moved[: len(encoding.past_steps)] = False
    kicked = plan.copy()
    kicked["mode"][is_moved], kicked["choices"][is_moved] = favourites[plan["operation"][is_moved]], 0
    return kicked
