"""The same instance through PyJobShop and CP-SAT. Its schedule goes through our checker too.

PyJobShop has no limit on a quarter hour's mean power. It gets the nearest rule, a stricter one: a limit at each moment.
"""

import math
from itertools import permutations

import pyjobshop

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.schedule import Schedule, Segment, State, Task
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.shop.model import Mode, Model

# The peer counts in whole numbers, so the peak limit is divided into so many.
_POWER_STEPS = 100_000


def solve_with_peer(model: Model, seconds: float, workers: int) -> Schedule | None:
    peer, modes = _translate(model)
    result = peer.solve(time_limit=seconds, display=False, num_workers=workers)
    if result.status not in (pyjobshop.SolveStatus.OPTIMAL, pyjobshop.SolveStatus.FEASIBLE):
        return None
    tasks, last_run, free, is_pool = [], dict[int, int](), [0] * len(model.workers), _is_pool(model)
    for operation, placed in sorted(enumerate(result.best.tasks), key=lambda pair: (pair[1].start, pair[1].end)):
        mode = modes[placed.mode]
        worker = free.index(min(free)) if is_pool else mode.worker
        setup = model.setup(last_run.get(mode.station), operation, mode.station, worker).time
        last_run[mode.station], free[worker] = operation, placed.end
        segments = (
            Segment(State.SETUP, placed.start - setup, placed.start),
            Segment(State.PROCESSING, placed.start, placed.end),
        )
        names = model.stations[mode.station].name, model.workers[worker].name
        tasks.append(Task(*model.operations[operation].key, *names, mode.speed, segments))
    return check(model, tasks)


def _is_pool(model: Model) -> bool:
    """Workers who are all alike suit the peer far better as one resource with a capacity."""
    return all(
        len(option.crew) == len(model.workers) and len({each.time_factor for each in option.crew}) == 1
        for operation in model.operations
        for option in operation.options
    )


def _translate(model: Model) -> tuple[pyjobshop.Model, list[Mode]]:
    peer = pyjobshop.Model()
    stations = [peer.add_machine() for _ in model.stations]
    jobs = [
        peer.add_job(round(job.priority), round(job.release), due_date=None if job.due is None else round(job.due))
        for job in model.jobs
    ]
    tasks = [peer.add_task(job=jobs[operation.job]) for operation in model.operations]
    modes = _add_modes(peer, model)
    for index, task in enumerate(tasks):
        for before in model.predecessors(index):
            peer.add_end_before_start(tasks[before], task)
    for station, worker in sorted({mode[:2] for mode in modes}) if model.setup_rules.ascending else ():
        here = [i for i, operation in enumerate(model.operations) if any(m.station == station for m in operation.modes)]
        for before, after in permutations(here, 2):
            if time := round(model.setup(before, after, station, worker).time):
                peer.add_setup_time(stations[station], tasks[before], tasks[after], time)
    if model.time_goal == LATENESS:
        peer.set_objective(weight_total_tardiness=1)
    return peer, modes


def _add_modes(peer: pyjobshop.Model, model: Model) -> list[Mode]:
    places, modes = {mode[:2] for operation in model.operations for mode in operation.modes}, []
    pool = [peer.add_renewable(len(model.workers))] if _is_pool(model) else []
    # An operator who serves one station constrains nothing, and would only burden the peer.
    shares_workers = not pool and len(places) > len({worker for _, worker in places})
    workers = [peer.add_machine() for _ in model.workers] if shares_workers else []
    supply = [] if model.tariff.peak_limit is None else [peer.add_renewable(_POWER_STEPS)]
    for task, operation in zip(peer.tasks, model.operations, strict=True):
        for mode in [option.mode(option.crew[0]) for option in operation.options] if pool else operation.modes:
            resources = [peer.resources[mode.station], *pool, *workers[mode.worker : mode.worker + 1]]
            demands = [int(resource in pool) for resource in resources]
            demands += [math.ceil(_POWER_STEPS * mode.power / model.tariff.peak_limit) for _ in supply]
            peer.add_mode(task, resources + supply, round(mode.time), demands)
            modes.append(mode)
    return modes
