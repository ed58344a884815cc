"""The optimum of a very small shop, by trying everything. It shares nothing with the engines but the model.

It knows the rules that the MILP models, and no others.
"""

from dataclasses import replace
from itertools import permutations, product
from random import Random

import highspy

from sfjssp_gui.shop.figures import END, LATENESS, LEAD_TIME
from tests.shops import random_shop, resolved


def exhaustive_optimum(model, weights):
    """The least (lateness, weighted sum). The lateness is 0 unless due dates come first."""
    return min(best_timing(model, weights, *plan) for plan in every_plan(model))


def every_plan(model):
    """All orders, modes and on/off choices."""
    seen = set()
    for order in permutations(range(len(model.operations))):
        if any(order.index(before) > order.index(j) for j in order for before in model.predecessors(j)):
            continue
        chains = [(j, k) for j, k in permutations(order, 2) if order.index(j) < order.index(k)]
        for modes in product(*(operation.modes for operation in model.operations)):
            key = modes, frozenset((j, k) for j, k in chains if {*enumerate(modes[j][:2])} & {*enumerate(modes[k][:2])})
            if key in seen:
                continue
            seen.add(key)
            followers = [j for i, j in enumerate(order) if any(modes[k].station == modes[j].station for k in order[:i])]
            for flags in product((False, True), repeat=len(followers)):
                yield order, modes, {j for j, flag in zip(followers, flags, strict=True) if flag}


def best_timing(model, weights, order, modes, restarts):
    """A linear programme for the start times."""
    lp = highspy.Highs()
    lp.silent()
    start, makespan = {j: lp.addVariable(0) for j in order}, lp.addVariable(0)
    energy, loads, last_run, held, earliest = 0 * makespan, [0.0] * len(model.workers), {}, {}, {}
    goals, least_lateness = {END: makespan, LATENESS: 0 * makespan, LEAD_TIME: 0 * makespan}, 0.0
    for j in order:
        operation, mode, job = model.operations[j], modes[j], model.jobs[model.operations[j].job]
        station, before = model.stations[mode.station], last_run.get(mode.station)
        setup, starts_up = model.setup(before, j, mode.station, mode.worker), before is None or j in restarts
        preparation = setup.time + station.startup_time * starts_up
        after = [] if before is None else [(before, modes[before].time + preparation)]
        for part in model.predecessors(j):
            carried = model.trip(modes[part].station, mode.station).part_time
            after.append((part, modes[part].time + model.operations[part].wait + carried))
        if starts_up or setup.time or not station.unattended:
            if (other := held.get(mode.worker)) is not None:
                busy = 0 if model.stations[modes[other].station].unattended else modes[other].time
                after.append((other, busy + model.trip(modes[other].station, mode.station).worker_time + preparation))
            held[mode.worker] = j
        ready = max(job.release, operation.parts_ready, preparation)
        earliest[j] = max([ready, *(earliest[other] + gap for other, gap in after)])
        lp.addConstrs([start[j] >= earliest[j], *(start[j] >= start[other] + gap for other, gap in after)])
        if j == job.operations[-1]:
            rest = mode.time + operation.wait
            lp.addConstr(makespan >= start[j] + rest)
            goals[LEAD_TIME] += (start[j] + rest - max(0, job.release)) * (1 / len(model.jobs))
            if job.due is not None and job.priority:
                goals[LATENESS] += job.priority * (late := lp.addVariable(0))
                lp.addConstr(late >= start[j] + rest - job.due)
                if model.due_dates_first:
                    least_lateness += job.priority * max(0.0, earliest[j] + rest - job.due)
                    lp.addConstr(start[j] <= max(earliest[j], job.due - rest))
        energy += mode.time * mode.power + setup.time * setup.power
        if starts_up:
            energy += station.startup_time * station.startup_power
        else:
            energy += station.idle_power * (start[j] - preparation - start[before] - modes[before].time)
        loads[mode.worker] += preparation + mode.time * mode.pace * (not station.unattended)
        last_run[mode.station] = j
    lp.minimize(weights[0] * goals[model.time_goal] + weights[2] * energy)
    return round(least_lateness, 6), lp.getObjectiveValue() + weights[1] * max(loads)


def tiny_model(seed, steps):
    """A random shop with all the rules that this oracle knows."""
    model, random = resolved(random_shop(seed, steps, floor=True)), Random(seed)

    def sometimes(most):
        return random.choice([0.0, float(random.randint(1, most))])

    jobs = tuple(replace(job, priority=random.choice([0.0, 0.5, 1.0, 4.0])) for job in model.jobs)
    operations = tuple(
        replace(
            operation,
            wait=sometimes(15),
            setup_time=random.choice([None, sometimes(4)]),
            parts_ready=random.choice([0.0, sometimes(10)]),
            needs=tuple(part for part in range(jobs[operation.job].operations.start) if random.random() < 0.25),
        )
        for operation in model.operations
    )
    goal = random.choice([END, LATENESS, LEAD_TIME])
    first = goal != LATENESS and random.random() < 0.5
    return replace(model, jobs=jobs, operations=operations, time_goal=goal, due_dates_first=first)
