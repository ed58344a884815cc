"""The constraint blocks from which all eight formulations are composed. Numbers are the thesis's equations."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import pulp

from sfjssp_gui.solve.milp.formulation.variables import Expression, Variables, grouped, summed, total
from sfjssp_gui.solve.milp.question import END, START

Constraints = Iterator[Any]
# A block takes the variables and the big number M.
Block = Callable[[Variables, float], Constraints]


def one_mode(v: Variables, big: float) -> Constraints:
    """(1)"""
    for operation in v.operations:
        yield v.assigned(operation) == 1


def times_by_station(v: Variables, big: float) -> Constraints:
    """(2), (4), (5)"""
    for (operation, station), start in v.start.items():
        here, end = v.assigned(operation, station), v.end[operation, station]
        yield start + end <= 2 * big * here
        yield end >= start + v.processing(operation, station) - big * (1 - here)
        yield end <= start + v.processing(operation, station) + big * (1 - here)


def times_by_operation(v: Variables, big: float) -> Constraints:
    """(38)"""
    for operation in v.operations:
        yield v.end_of(operation) == v.start_of(operation) + v.processing(operation)


def routes(v: Variables, big: float) -> Constraints:
    """(3), (37)"""
    for operation in v.operations:
        if (before := v.question.model.job_predecessor(operation)) is not None:
            yield v.start_of(operation) >= v.end_of(before)


def station_gaps(v: Variables, big: float) -> Constraints:
    """Idle time, off time, start-up and set-up fill the time between two operations exactly.

    (7), (8) for each station at level 1; (40), (41) at level 2; (47), (48) above.
    """
    question = v.question
    pairs = v.links_between if question.level == 1 else grouped(v.station_link, "before", "after")
    for (before, after, *station), links in pairs.items():
        if after == END:
            continue
        stations = {link.station for link in links} if question.level <= 2 else v.stations_of[after]
        gaps = [v.gap(before, after, k) for k in sorted(stations)]
        keys = (
            links
            if question.level <= 2
            else [key for place in v.places[after] for key in v.startups_into[after, *place]]
        )
        filled = total(
            [(times[gap], 1) for gap in gaps for times in (v.idle, v.off)]
            + [(v.startup[key], question.model.stations[key.station].startup_time) for key in keys]
            + [(w, v.setup[link].time) for link, w in links.items()]
        )
        unfilled = v.start_of(after, *station) - v.end_of(before, *station) - filled
        # From level 3 on, the gap terms belong to the true predecessor and may add another M.
        yield unfilled >= -(2 * big if question.level > 2 else big) * (1 - summed(links))
        yield unfilled <= big * (1 - summed(links))


def station_links_need_modes(v: Variables, big: float) -> Constraints:
    """(11), (12)"""
    for (after, station, worker), links in v.links_into.items():
        yield summed(links) <= v.assigned(after, station, worker)
    for (before, station), links in grouped(v.station_link, "before", "station").items():
        yield summed(links) <= v.assigned(before, station)


def station_flow(v: Variables, big: float) -> Constraints:
    """(13), (14)"""
    into, out_of = grouped(v.station_link, "after", "station"), grouped(v.station_link, "before", "station")
    for operation in v.operations:
        for station in v.stations_of[operation]:
            yield summed(into[operation, station]) == summed(out_of[operation, station])
            yield summed(out_of[operation, station]) >= v.assigned(operation, station)


def station_link_count(v: Variables, big: float) -> Constraints:
    """(35). The dummy start cancels the thesis's − 1."""
    for (station,), links in grouped(v.station_link, "station").items():
        yield summed(links) == pulp.lpSum(v.assigned(operation, station) for operation in v.operations)


def dummy_ends_come_last(v: Variables, big: float) -> Constraints:
    """(9), (10), (42), (43)"""
    station_ends = {station: v.continuous("se", station) for station in v.stations}
    worker_ends = {worker: v.continuous("sw", worker) for worker in v.workers}
    for j in v.operations:
        for station in v.stations_of[j]:
            yield station_ends[station] >= v.end_of(j, station) - big * (1 - v.assigned(j, station))
        for worker in v.workers_of[j]:
            yield worker_ends[worker] >= v.end_of(j) - big * (1 - v.assigned(j, None, worker))


def worker_released(v: Variables, operation: int, station: int | None) -> Expression:
    """An unattended station lets its worker go when processing starts."""
    if operation == START:
        return 0
    stations = v.question.model.stations
    modes = v.modes_at(operation, station, None).items()
    return v.end_of(operation, station) - total((x, m.time) for m, x in modes if stations[m.station].unattended)


def worker_gaps(v: Variables, big: float) -> Constraints:
    """A worker finishes, walks, starts up and sets up before the next processing: (15), (44), (49), (58)."""
    model, by_station = v.question.model, v.question.level == 1
    begins: dict[tuple[int, int | None], Expression] = {}
    fields = ("before", "after", "origin", "station") if by_station else ("before", "after")
    for (before, after, *stations), links in grouped(v.worker_link, *fields).items():
        if after == END:
            continue
        origin, station = stations or (None, None)
        if (after, station) not in begins:
            begins[after, station] = v.start_of(after, station) - v.preparation(after, station)
            if not v.question.plain:
                # One variable for the long sum keeps the matrix sparse.
                begin = v.continuous("g", after, station)
                yield begin == begins[after, station]
                begins[after, station] = begin
        walk = total((u, model.trip(link.origin, link.station).worker_time) for link, u in links.items())
        yield begins[after, station] >= worker_released(v, before, origin) + walk - big * (1 - summed(links))


def worker_links_need_modes(v: Variables, big: float) -> Constraints:
    """(16), (17), (59), (60)"""
    for fields in (("after", "station", "worker"), ("before", "origin", "worker")):
        for key, links in grouped(v.worker_link, *fields).items():
            yield summed(links) <= v.attended(*key)


def worker_flow(v: Variables, big: float) -> Constraints:
    """(18), (19), (61), (62)"""
    into, out_of = grouped(v.worker_link, "after", "worker"), grouped(v.worker_link, "before", "worker")
    for operation in v.operations:
        for worker in v.workers_of[operation]:
            yield summed(into[operation, worker]) == summed(out_of[operation, worker])
    for key, links in grouped(v.worker_link, "before", "origin", "worker").items():
        if key[0] != START:
            yield summed(links) >= v.attended(*key)


def worker_link_count(v: Variables, big: float) -> Constraints:
    """(36), (64)"""
    for (worker,), links in grouped(v.worker_link, "worker").items():
        yield summed(links) == pulp.lpSum(v.attended(operation, None, worker) for operation in v.operations)


def station_states(v: Variables, big: float) -> Constraints:
    """Only a link has a gap, off time needs a start-up, and a first operation has one: (20)-(23), (50)-(53)."""
    in_gap: dict[Any, list[Any]] = {gap: [] for gap in v.idle}
    for_startup: dict[Any, list[Any]] = {key: [] for key in v.startup}
    for link, w in v.station_link.items():
        if link.after != END:
            in_gap[v.gap(*link[:3])].append(w)
            for_startup[v.startup_key(link)].append(w)
            if link.before == START:
                yield v.startup[v.startup_key(link)] >= w
    for key, links in for_startup.items():
        yield v.startup[key] <= pulp.lpSum(links)
    for gap, startups in grouped(v.startup, "before", "after", "station").items():
        yield v.idle[gap] + v.off[gap] <= big * pulp.lpSum(in_gap[gap])
        yield v.off[gap] <= big * summed(startups)


def makespan_and_intensity(v: Variables, big: float) -> Constraints:
    """(24)-(27), (45), (54)"""
    for job, job_end in zip(v.question.model.jobs, v.job_end, strict=True):
        yield v.makespan >= job_end
        for operation in job.operations:
            yield job_end >= v.end_of(operation)
    for worker, load in v.load.items():
        modes = (item for j in v.operations for item in v.modes_at(j, None, worker).items())
        prepared = pulp.lpSum(v.preparation(j, None, worker) for j in v.operations)
        yield load >= total((x, v.question.load(mode)) for mode, x in modes) + prepared
        yield v.intensity >= load


def energy(v: Variables) -> Expression:
    """(Z3), (Z4), with idle time counted once."""
    stations = v.question.model.stations
    return total(
        [(x, mode.time * mode.power) for modes in v.mode for mode, x in modes.items()]
        + [(w, v.setup[link].time * v.setup[link].power) for link, w in v.station_link.items()]
        + [
            (y, stations[key.station].startup_time * stations[key.station].startup_power)
            for key, y in v.startup.items()
        ]
        + [(idle, stations[station].idle_power) for (_, _, station), idle in v.idle.items()]
    )


def published(formulation: str) -> list[Block]:
    times = times_by_station if formulation[1] == "1" else times_by_operation
    chains: list[Block] = [station_link_count, worker_link_count]
    if formulation[0] == "F":
        chains = [station_flow, worker_flow, dummy_ends_come_last]
    stations: list[Block] = [station_gaps, station_links_need_modes, station_states]
    return [one_mode, times, routes, *stations, worker_gaps, worker_links_need_modes, *chains, makespan_and_intensity]
