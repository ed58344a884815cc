"""Blocks for rules that the thesis does not have. Each adds nothing to a shop that does not use its rule."""

from __future__ import annotations

import pulp

from sfjssp_gui.solve.milp.formulation.thesis import Block, Constraints
from sfjssp_gui.solve.milp.formulation.variables import Expression, Variables, grouped, summed


def releases_and_pins(v: Variables, big: float) -> Constraints:
    for job in v.question.model.jobs:
        if job.release:
            yield v.start_of(job.operations[0]) >= job.release
    for operation, start in v.question.pinned_starts.items():
        yield v.start_of(operation) == start


def part_travel(v: Variables, big: float) -> Constraints:
    model = v.question.model
    for operation in v.operations:
        if (before := model.job_predecessor(operation)) is None:
            continue
        for origin in v.stations_of[before]:
            times = {station: model.trip(origin, station).part_time for station in v.stations_of[operation]}
            if longest := max(times.values()):
                carried = pulp.lpSum(time * v.assigned(operation, station) for station, time in times.items())
                elsewhere = 1 - v.assigned(before, origin)
                yield v.start_of(operation) >= v.end_of(before) + carried - longest * elsewhere


def work_without_worker(v: Variables, big: float) -> Constraints:
    for place, alone in v.without_worker.items():
        yield alone <= pulp.lpSum(v.links_without_setup(*place))
        yield alone + summed(v.startups_into[place]) <= 1


def no_cycles_of_no_length(v: Variables, big: float) -> Constraints:
    """Times cannot order operations that take none, or none of their worker's, so those get ranks."""
    stations = v.question.model.stations
    instant = [j for j in v.operations if any(m.time == 0 or stations[m.station].unattended for m in v.mode[j])]
    if len(instant) < 2:
        return
    rank = {j: v.continuous("r", j, most=len(instant)) for j in instant}
    for variables in (v.station_link, v.worker_link):
        for (before, after), links in grouped(variables, "before", "after").items():
            if before in rank and after in rank:
                yield rank[after] >= rank[before] + 1 - (len(instant) + 1) * (1 - summed(links))
    for operation in instant:
        if (earlier := v.question.model.job_predecessor(operation)) is not None and earlier in rank:
            yield rank[operation] >= rank[earlier] + 1


def add_lateness(v: Variables) -> Expression:
    late = []
    for index, job in enumerate(v.question.model.jobs):
        if job.due is not None:
            late.append(v.continuous("late", index))
            v.problem.addConstraint(late[-1] >= v.job_end[index] - job.due)
    return pulp.lpSum(late)


RULES: list[Block] = [releases_and_pins, part_travel, work_without_worker, no_cycles_of_no_length]
