"""The big number M: a time by which some optimal schedule ends."""

from __future__ import annotations

import math

from sfjssp_gui.solve.milp.formulation.goals import TIME_GOALS
from sfjssp_gui.solve.milp.formulation.variables import Variables


def horizon(v: Variables) -> float:
    """The incumbent fits within it too, so that a solver can start from that."""
    question = v.question
    latest = _one_at_a_time(v) if question.plain else min(_one_at_a_time(v), _no_worse_than_incumbent(v))
    return max(latest, question.incumbent.makespan if question.incumbent else 0.0) + 1


def _one_at_a_time(v: Variables) -> float:
    """After the last release or pin, time in which nothing runs, waits or travels can be cut out at no cost."""
    model = v.question.model
    longest_trip = max((max(trip) for trip in model.trips.values()), default=0.0)
    ready = [job.release for job in model.jobs] + [operation.parts_ready for operation in model.operations]
    latest = max(0.0, *ready, *v.question.pinned_starts.values())
    for j, operation in enumerate(model.operations):
        latest += max(v.setup[link].time for place in v.places[j] for link in v.links_into[j, *place])
        latest += max(mode.time + model.stations[mode.station].startup_time for mode in v.mode[j])
        latest += operation.wait + longest_trip
    return latest


def _no_worse_than_incumbent(v: Variables) -> float:
    model, weights, incumbent = v.question.model, v.question.weights, v.question.incumbent
    if not (incumbent and weights and weights.time):
        return math.inf
    least_energy = sum(min(mode.time * mode.power for mode in modes) for modes in v.mode)
    least_energy += min(model.stations[k].startup_time * model.stations[k].startup_power for k in v.stations)
    most = (incumbent.objectives.weighted(weights) - weights.energy * least_energy) / weights.time
    return max(TIME_GOALS[model.time_goal].latest_end(model, job, most) for job in model.jobs)
