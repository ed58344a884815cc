"""A block for each rule that the thesis does not have. It adds nothing to a shop that does not use its rule.

Groups, teams, products, batches and an operation's own set-up time need none: they are in the model's times.
Walking lengthens `thesis.worker_gaps`, and due dates are in `goals`.
"""

from __future__ import annotations

import pulp

from sfjssp_gui.solve.milp.formulation.thesis import Block, Constraints
from sfjssp_gui.solve.milp.formulation.variables import Variables, grouped, summed


def releases(v: Variables, big: float) -> Constraints:
    model = v.question.model
    for j, operation in enumerate(model.operations):
        job = model.jobs[operation.job]
        if ready := max(operation.parts_ready, job.release if j == job.operations[0] else 0.0):
            yield v.start_of(j) >= ready


def pinned_starts(v: Variables, big: float) -> Constraints:
    for operation, start in v.question.pinned_starts.items():
        yield v.start_of(operation) == start


def waits(v: Variables, big: float) -> Constraints:
    model = v.question.model
    for j, operation in enumerate(model.operations):
        if operation.wait:
            is_last = j == model.jobs[operation.job].operations[-1]
            yield (v.job_end[operation.job] if is_last else v.start_of(j + 1)) >= v.ready_after(j)


def needs(v: Variables, big: float) -> Constraints:
    for j, operation in enumerate(v.question.model.operations):
        for part in operation.needs:
            yield v.start_of(j) >= v.ready_after(part)


def part_travel(v: Variables, big: float) -> Constraints:
    model = v.question.model
    for operation in v.operations:
        for before in model.predecessors(operation):
            for origin in v.stations_of[before]:
                times = {station: model.trip(origin, station).part_time for station in v.stations_of[operation]}
                if longest := max(times.values()):
                    carried = pulp.lpSum(time * v.assigned(operation, station) for station, time in times.items())
                    elsewhere = 1 - v.assigned(before, origin)
                    yield v.start_of(operation) >= v.ready_after(before) + carried - longest * elsewhere


def unattended(v: Variables, big: float) -> Constraints:
    """The worker comes if and only if there is a start-up or a set-up.

    A visit with nothing to do would pass for a short cut between two far stations.
    """
    for place, alone in v.without_worker.items():
        no_setup, startup = pulp.lpSum(v.links_without_setup(*place)), summed(v.startups_into[place])
        yield alone <= no_setup
        yield alone <= 1 - startup
        yield alone >= no_setup - startup


def no_cycles_of_no_length(v: Variables, big: float) -> Constraints:
    """Times cannot order operations that take none, or none of their worker's, so those get ranks."""
    model = v.question.model
    instant = [j for j in v.operations if any(m.time == 0 or model.stations[m.station].unattended for m in v.mode[j])]
    if len(instant) < 2:
        return
    rank = {j: v.continuous("r", j, most=len(instant)) for j in instant}
    for variables in (v.station_link, v.worker_link):
        for (before, after), links in grouped(variables, "before", "after").items():
            if before in rank and after in rank:
                yield rank[after] >= rank[before] + 1 - (len(instant) + 1) * (1 - summed(links))
    for operation in instant:
        for earlier in rank.keys() & model.predecessors(operation):
            yield rank[operation] >= rank[earlier] + 1


RULES: list[Block] = [releases, pinned_starts, waits, needs, part_travel, unattended, no_cycles_of_no_length]
