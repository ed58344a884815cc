"""Takes operations out of their station's and worker's chains and puts them back, with a journal to undo it."""

from sfjssp_gui.solve.search.kernels.compiler import inlined
from sfjssp_gui.solve.search.kernels.graph.records import STATION_TIME, WORKER_LOAD, WORKER_TIME, Solution
from sfjssp_gui.solve.search.kernels.records import RESTART, Array, Problem, Record
from sfjssp_gui.solve.search.kernels.setups import setup_between


@inlined
def preparation(
    problem: Problem, before: int, before_mode: int, operation: int, mode: int, choices: int
) -> tuple[float, float]:
    """The time and energy of start-up and set-up together."""
    setup = setup_between(problem, before, before_mode, operation, mode)
    if before == len(problem.operations) or choices & RESTART:
        station = problem.stations[problem.modes[mode].station]
        return setup.time + station.startup_time, setup.energy + station.startup_energy
    return setup.time, setup.energy


@inlined
def guide_price(solution: Solution, station: int, worker: int, time: float, load: float) -> float:
    prices = solution.prices
    return time * (prices[STATION_TIME, station] + prices[WORKER_TIME, worker]) + load * prices[WORKER_LOAD, worker]


@inlined
def count(solution: Solution, slot: Record, sign: float) -> None:
    """Adds an operation to the totals, or takes it off."""
    totals = solution.totals[0]
    totals.energy += sign * slot.energy
    totals.guide += sign * guide_price(solution, slot.station, slot.worker, slot.duration + slot.preparation, slot.load)
    solution.loads[slot.worker] += sign * slot.load


@inlined
def describe(problem: Problem, solution: Solution, operation: int) -> None:
    """Fills in what follows from an operation's mode, its choices and its station's previous operation."""
    slot = solution.slots[operation]
    mode, before = problem.modes[slot.mode], slot.station_before
    time, energy = preparation(problem, before, solution.slots[before].mode, operation, slot.mode, slot.choices)
    slot.station, slot.worker = mode.station, mode.worker
    slot.duration, slot.preparation = mode.time, time
    slot.energy, slot.load = mode.energy + energy, mode.load + time


@inlined
def touch(solution: Solution, operation: int) -> Record:
    """An operation's slot, noted in the journal so that it may be changed."""
    counters = solution.counters[0]
    solution.kept_slots[counters.touched] = solution.slots[operation]
    solution.touched[counters.touched] = operation
    counters.touched += 1
    return solution.slots[operation]


@inlined
def mark_changed(solution: Solution, first: int, last: int) -> None:
    counters = solution.counters[0]
    counters.first_changed = min(counters.first_changed, first)
    counters.last_changed = max(counters.last_changed, last)


@inlined
def follow(problem: Problem, solution: Solution, operation: int, before: int, choices: int) -> None:
    """Gives an operation another predecessor on its station, or other choices."""
    if operation != len(solution.order):
        slot = touch(solution, operation)
        count(solution, slot, -1.0)
        slot.station_before, slot.choices = before, choices
        describe(problem, solution, operation)
        count(solution, slot, 1.0)
        mark_changed(solution, solution.position[operation], solution.position[operation])


@inlined
def lift(problem: Problem, solution: Solution, operation: int, hand_on_restart: bool) -> None:
    """Takes an operation out of both chains. It keeps its place in the order."""
    slot = touch(solution, operation)
    count(solution, slot, -1.0)
    choices = solution.slots[slot.station_after].choices | (slot.choices & RESTART if hand_on_restart else 0)
    follow(problem, solution, slot.station_after, slot.station_before, choices)
    if slot.station_before != len(solution.order):
        touch(solution, slot.station_before).station_after = slot.station_after
    if slot.worker_before != len(solution.order):
        touch(solution, slot.worker_before).worker_after = slot.worker_after
    if slot.worker_after != len(solution.order):
        touch(solution, slot.worker_after).worker_before = slot.worker_before


@inlined
def shift(order: Array, position: Array, origin: int, target: int) -> None:
    operation = order[origin]
    step = 1 if target > origin else -1
    while origin != target:
        order[origin] = order[origin + step]
        position[order[origin]] = origin
        origin += step
    order[target] = operation
    position[operation] = target


@inlined
def move_in_order(solution: Solution, operation: int, target: int) -> None:
    counters, origin = solution.counters[0], solution.position[operation]
    noted = solution.shifts[counters.shifted]
    noted.origin, noted.target = origin, target
    counters.shifted += 1
    shift(solution.order, solution.position, origin, target)
    mark_changed(solution, min(origin, target), max(origin, target))


@inlined
def forget_journal(solution: Solution) -> None:
    counters = solution.counters[0]
    counters.touched = counters.shifted = counters.last_changed = 0
    counters.first_changed = len(solution.order)


@inlined
def undo(solution: Solution) -> None:
    counters = solution.counters[0]
    for index in range(counters.shifted - 1, -1, -1):
        shift(solution.order, solution.position, solution.shifts[index].target, solution.shifts[index].origin)
    for index in range(counters.touched - 1, -1, -1):
        operation = solution.touched[index]
        solution.loads[solution.slots[operation].worker] = solution.kept_loads[solution.slots[operation].worker]
        solution.slots[operation] = solution.kept_slots[index]
        solution.loads[solution.slots[operation].worker] = solution.kept_loads[solution.slots[operation].worker]
    solution.totals[0] = solution.totals[1]
    forget_journal(solution)


@inlined
def link(problem: Problem, solution: Solution, plan: Array) -> None:
    none, last = len(plan), solution.last_in_chain
    for resource in range(len(last)):
        last[resource] = none
    for position in range(none):
        step = plan[position]
        operation, slot = step.operation, solution.slots[step.operation]
        station, worker = problem.modes[step.mode].station, len(problem.stations) + problem.modes[step.mode].worker
        slot.mode, slot.choices = step.mode, step.choices & RESTART
        slot.station_before, slot.worker_before = last[station], last[worker]
        slot.station_after = slot.worker_after = none
        describe(problem, solution, operation)
        if slot.station_before != none:
            solution.slots[slot.station_before].station_after = operation
        if slot.worker_before != none:
            solution.slots[slot.worker_before].worker_after = operation
        last[station] = last[worker] = operation
        solution.order[position], solution.position[operation] = operation, position


@inlined
def recount(solution: Solution) -> None:
    solution.totals[0].energy = solution.totals[0].guide = 0.0
    for worker in range(len(solution.loads)):
        solution.loads[worker] = 0.0
    for operation in range(len(solution.order)):
        count(solution, solution.slots[operation], 1.0)


@inlined
def store(solution: Solution, plan: Array) -> None:
    for position, operation in enumerate(solution.order):
        step, slot = plan[position], solution.slots[operation]
        step.operation, step.mode, step.choices = operation, slot.mode, slot.choices
