"""The rules for sharing stations, workers and tools."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush

from sfjssp_gui.schedule.checker.floor import PROCESSING, TOLERANCE, Fault, Floor, Hold
from sfjssp_gui.shop.model import NOBODY


def work_under_way_comes_first(floor: Floor) -> Iterator[Fault]:
    for first, *_ in floor.by_station.values():
        station = first.station
        if station.under_way and not station.outside and not first.is_under_way:
            running = floor.model.operations[station.under_way[0]].key
            yield Fault(first.task, f"comes before {running}, which is under way on {station.name}")


def stations_are_switched_on(floor: Floor) -> Iterator[Fault]:
    for first, *_ in floor.by_station.values():
        if first.station.startup_time and not first.station.under_way and not first.task.starts_up:
            yield Fault(first.task, f"runs on {first.station.name}, which was never switched on")


def stations_run_one_operation(floor: Floor) -> Iterator[Fault]:
    for holder, *later in floor.by_station.values():
        for work in () if holder.station.outside else later:
            if work.begin < holder.end - TOLERANCE:
                yield Fault(work.task, f"overlaps {holder.task.key} on {work.station.name}")
            if work.end >= holder.end:
                holder = work


def workers_are_in_one_place(floor: Floor) -> Iterator[Fault]:
    """They need their walking time too. Stations that are tended together are left to the next rule."""
    model, works = floor.model, floor.works
    for worker, (last, *holds) in floor.worker_holds.items():
        name = model.workers[worker].name
        for hold in holds:
            origin, destination = works[last.rank], works[hold.rank]
            if origin.station.tends == destination.station.tends == 1:
                walk = model.trip(origin.mode.station, destination.mode.station).worker_time if model.has_walking else 0
                if hold.start < last.end + walk - TOLERANCE:
                    other, blamed = (works[rank] for rank in sorted((last.rank, hold.rank)))
                    if hold.start < last.end - TOLERANCE:
                        yield Fault(blamed.task, f"needs {name}, who is still busy with {other.task.key}")
                    else:
                        yield Fault(blamed.task, f"leaves {name} no time to walk from {origin.station.name}")
                    if hold.end < last.end:
                        continue
            last = hold


def workers_tend_no_more_than_they_can(floor: Floor) -> Iterator[Fault]:
    model, works = floor.model, floor.works
    for worker, holds in floor.worker_holds.items() if _has_tending(floor) else ():
        for first, *_, last in _crowds(holds, 1, lambda hold: 1 / works[hold.rank].station.tends):
            name, other = model.workers[worker].name, works[first].task.key
            yield Fault(works[last].task, f"needs more of {name} than is left beside {other}")


def workers_prepare_one_station(floor: Floor) -> Iterator[Fault]:
    """Someone who tends several stations still has one pair of hands for start-ups and set-ups."""
    preparing: dict[int, list[Hold]] = defaultdict(list)
    for work in floor.works if _has_tending(floor) else ():
        for stint in work.stints:
            if stint.state != PROCESSING and stint.worker != NOBODY:
                preparing[stint.worker].append(Hold(stint.start, stint.end, work.rank))
    for worker, holds in preparing.items():
        for other, *_, last in _crowds(sorted(holds), 1):
            name, station = floor.model.workers[worker].name, floor.works[other].station.name
            yield Fault(floor.works[last].task, f"needs {name}, who is still preparing {station}")


def tools_suffice(floor: Floor) -> Iterator[Fault]:
    for tool, holds in floor.tool_holds.items():
        name, copies = floor.model.tools[tool]
        for crowd in _crowds(holds, copies):
            first, *_, last = sorted((floor.works[rank] for rank in crowd), key=lambda work: not work.is_under_way)
            yield Fault(last.task, f"needs {name}, which {first.task.key} still has")


def _has_tending(floor: Floor) -> bool:
    return any(station.tends > 1 for station in floor.model.stations)


def _crowds(holds: Iterable[Hold], capacity: int, share: Callable[[Hold], float] = lambda _: 1) -> Iterator[list[int]]:
    """Each time that one of the sorted holds takes more than is left: the ranks of all that hold then, in order."""
    holding: list[tuple[float, int, float]] = []
    taken = 0.0
    for hold in holds:
        if hold.end - hold.start > TOLERANCE:
            while holding and holding[0][0] <= hold.start + TOLERANCE:
                taken -= heappop(holding)[2]
            heappush(holding, (hold.end, hold.rank, part := share(hold)))
            taken += part
            if taken > capacity + 1e-9:
                yield sorted(rank for _, rank, _ in holding)
