"""The optimum of a very small shop, by trying everything. It shares nothing with the engines but the model.

It knows the rules that the MILP models, and no others.
"""

import math
from dataclasses import replace
from itertools import permutations, product
from random import Random

import highspy

from sfjssp_gui.shop.figures import END, LATENESS, LEAD_TIME
from tests.shops import random_shop, resolved


def exhaustive_optimum(model, weights):
    """The least (lateness, weighted sum). The lateness is 0 unless due dates come first."""
    timings, best = [Timing(model, *plan) for plan in every_plan(model)], (math.inf, math.inf)
    for hope, timing in sorted(((t.without_idling(weights), t) for t in timings), key=lambda pair: pair[0]):
        if hope < best:
            best = min(best, (hope[0], timing.best_sum(weights)))
    return best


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


class Timing:
    """What a plan asks of the start times, with the earliest of those."""

    def __init__(self, model, order, modes, restarts):
        self.model, self.earliest, self.gaps, self.idling = model, {}, [], []
        self.energy, self.loads, last_run, held = 0.0, [0.0] * len(model.workers), {}, {}
        for j in order:
            operation, mode = model.operations[j], modes[j]
            station, before = model.stations[mode.station], last_run.get(mode.station)
            setup, starts_up = model.setup(before, j, mode.station, mode.worker), before is None or j in restarts
            preparation = setup.time + station.startup_time * starts_up
            after = [] if before is None else [(before, modes[before].time + preparation)]
            if not starts_up:
                self.idling.append((j, *after[0], station.idle_power))
            for part in model.predecessors(j):
                carried = model.trip(modes[part].station, mode.station).part_time
                after.append((part, modes[part].time + model.operations[part].wait + carried))
            if starts_up or setup.time or not station.unattended:
                if (other := held.get(mode.worker)) is not None:
                    busy = 0 if model.stations[modes[other].station].unattended else modes[other].time
                    walk = model.trip(modes[other].station, mode.station).worker_time
                    after.append((other, busy + walk + preparation))
                held[mode.worker] = j
            ready = max(model.jobs[operation.job].release, operation.parts_ready, preparation)
            self.earliest[j] = max([ready, *(self.earliest[other] + gap for other, gap in after)])
            self.gaps += [(j, other, gap) for other, gap in after]
            self.energy += mode.time * mode.power + setup.time * setup.power
            self.energy += station.startup_time * station.startup_power * starts_up
            self.loads[mode.worker] += preparation + mode.time * mode.pace * (not station.unattended)
            last_run[mode.station] = j
        # Each job, its last step, and the time from that step's start to the job's end.
        self.lasts = [(job, j := job.operations[-1], modes[j].time + model.operations[j].wait) for job in model.jobs]

    def without_idling(self, weights):
        """(lateness, weighted sum) at the earliest times. No timing of this plan does better."""
        ends = [(job, self.earliest[j] + rest) for job, j, rest in self.lasts]
        goals = {
            END: max(end for _, end in ends),
            LATENESS: sum(job.priority * max(0.0, end - job.due) for job, end in ends if job.due is not None),
            LEAD_TIME: sum(end - max(0, job.release) for job, end in ends) / len(ends),
        }
        value = weights[0] * goals[self.model.time_goal] + weights[1] * max(self.loads) + weights[2] * self.energy
        return round(goals[LATENESS], 6) * self.model.due_dates_first, value

    def best_sum(self, weights):
        """By a linear programme, since a later start can save idle energy."""
        lp = highspy.Highs()
        lp.silent()
        start, makespan = {j: lp.addVariable(time) for j, time in self.earliest.items()}, lp.addVariable(0)
        goals = {END: makespan, LATENESS: 0 * makespan, LEAD_TIME: 0 * makespan}
        for j, other, gap in self.gaps:
            lp.addConstr(start[j] >= start[other] + gap)
        for job, j, rest in self.lasts:
            lp.addConstr(makespan >= start[j] + rest)
            goals[LEAD_TIME] += (start[j] + rest - max(0, job.release)) * (1 / len(self.lasts))
            if job.due is not None and job.priority:
                goals[LATENESS] += job.priority * (late := lp.addVariable(0))
                lp.addConstr(late >= start[j] + rest - job.due)
                if self.model.due_dates_first:
                    lp.addConstr(start[j] <= max(self.earliest[j], job.due - rest))
        idle = sum(power * (start[j] - start[before] - gap) for j, before, gap, power in self.idling)
        lp.minimize(weights[0] * goals[self.model.time_goal] + weights[2] * idle)
        return lp.getObjectiveValue() + weights[1] * max(self.loads) + weights[2] * self.energy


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
