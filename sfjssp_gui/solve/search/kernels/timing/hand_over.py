"""Who goes on with an operation that has had to stop."""

import math
from typing import NamedTuple

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import EPSILON, HAND_OVER_SOON, KEEP_WORKER, STAY_ON_PAUSED, Problem
from sfjssp_gui.solve.search.kernels.timing.energy import pays_to_go_off, setup_of
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, Progress
from sfjssp_gui.solve.search.kernels.timing.stints import Work, first_stint


class Resumption(NamedTuple):
    mode: int
    window: int
    begin: float
    starts_up: bool


@inlined
def _work_left(problem: Problem, floor: Floor, operation: int, stopped: Progress, mode: int, least: float) -> Work:
    setup_time = stopped.setup_left * setup_of(problem, floor, operation, mode).time
    return Work(0.0, setup_time, stopped.processing_left * problem.modes[mode].time, least, True)


@kernel
def relief(problem: Problem, floor: Floor, operation: int, stopped: Progress, choices: int) -> Resumption:
    """Whoever would be done first. People dislike changes, so the present worker keeps it over a short break."""
    rules, present = problem.rules[0], problem.modes[stopped.mode]
    station, own = problem.stations[present.station], _work_left(problem, floor, operation, stopped, stopped.mode, 0.0)
    patience = rules.horizon if choices & KEEP_WORKER else 0.0 if choices & HAND_OVER_SOON else rules.short_break
    best, least_end = Resumption(stopped.mode, stopped.window, math.inf, False), math.inf
    crew = as_int(present.crew_end) - as_int(present.crew)
    for turn in range(crew):
        index = as_int(present.crew) + (stopped.mode - as_int(present.crew) + turn) % crew
        work = _work_left(
            problem, floor, operation, stopped, index, 0.25 * min(patience, rules.short_break) * (turn > 0)
        )
        # Work that is begun cannot be finished in no time.
        is_able = bool(work.setup_time) >= bool(own.setup_time) and bool(work.time) >= bool(own.time)
        if not is_able or stopped.now + work.setup_time + work.time >= least_end - EPSILON:
            continue
        begin, starts_up = stopped.now, False
        while True:
            begin, window = first_stint(problem, floor, problem.modes[index], work, 0, begin)
            has_room = station.startup_time < problem.windows[window].closes - begin - EPSILON
            may_go_off = has_room and not (starts_up or choices & STAY_ON_PAUSED)
            if not (may_go_off and pays_to_go_off(problem, station, stopped.now, begin)):
                break
            work, starts_up = Work(station.startup_time, work.setup_time, work.time, work.least, True), True
        floor.counts[0].work += 0.4
        end = begin + work.startup_time + work.setup_time + work.time
        if not rules.may_pause and begin > stopped.now + EPSILON:
            end += rules.horizon
        elif turn == 0 and begin <= stopped.now + patience and begin < rules.horizon:
            return Resumption(index, window, begin, starts_up)
        if end < least_end - EPSILON:
            best, least_end = Resumption(index, window, begin, starts_up), end
    return best
