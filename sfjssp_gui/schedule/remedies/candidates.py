"""Picks the changes that are worth a trial, from where the plan waits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import chain, pairwise

from sfjssp_gui.schedule.bottlenecks import Diagnosis
from sfjssp_gui.schedule.calendars import length, within, without
from sfjssp_gui.schedule.remedies.overtime import Overtime
from sfjssp_gui.schedule.remedies.overtime_finder import OvertimeFinder
from sfjssp_gui.schedule.remedies.remedy import Candidate, HandOver, OneMoreStation, OneMoreTool, Remedy, Training
from sfjssp_gui.schedule.waits import Lack, Wait
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.members import spread
from sfjssp_gui.shop.names import ShopNames
from sfjssp_gui.shop.tables import Shop

# What is left of a candidate's promise for each that was picked before it: of its kind, and for the same need.
_SAME_KIND, _SAME_NEED = 0.75, 0.4
# The weight of waiting that a change does not meet head-on, such as a second machine where people are short.
_INDIRECT = 0.1


def promising(shop: Shop, diagnoses: Mapping[Diagnosis, float], most: int) -> list[Remedy]:
    """The most promising first, but varied: ten trials of nearly the same overtime would tell little.

    Each diagnosis comes with its weight.
    """
    promises: dict[Remedy, float] = defaultdict(float)
    for diagnosis, weight in diagnoses.items():
        total = sum(length(wait.spans) for wait in diagnosis.waits) or 1.0
        for remedy, promise in _candidates(shop, diagnosis):
            promises[remedy] += weight * promise / total
    picked = list[Remedy]()
    while promises and len(picked) < most:
        picked.append(best := max(promises, key=promises.__getitem__))
        del promises[best]
        for other in promises:
            if type(other) is type(best):
                promises[other] *= _SAME_NEED if _need_met(other) == _need_met(best) else _SAME_KIND
    return picked


def _need_met(remedy: Remedy) -> Hashable:
    if isinstance(remedy, Overtime):
        return remedy.slot.days
    return remedy.station if isinstance(remedy, Training) else remedy


def _candidates(shop: Shop, diagnosis: Diagnosis) -> Iterator[Candidate]:
    found = chain(
        _hand_over(diagnosis),
        OvertimeFinder(diagnosis).candidates(),
        _training(shop, diagnosis),
        _tools(diagnosis),
        _stations(shop, diagnosis),
    )
    return (candidate for candidate in found if candidate.promise > 0)


def _by_station(waits: Iterable[Wait]) -> dict[int, list[Wait]]:
    found: dict[int, list[Wait]] = defaultdict(list)
    for wait in waits:
        if wait.lack != Lack.CLOSED:
            found[wait.work.mode.station].append(wait)
    return found


def _hand_over(diagnosis: Diagnosis) -> Iterator[Candidate]:
    """Work that cannot be handed over pauses, or is not begun near a shift's end. Either way others wait too."""
    accounts = diagnosis.accounts
    model = accounts.schedule.model
    if not model.hand_over and len({worker.working_time for worker in model.workers}) > 1:
        paused = sum(
            length(within(accounts.staffed(work.mode.station), before.end, after.start))
            for work in accounts.floor.works
            for before, after in pairwise(work.stints)
        )
        waited = sum(bottleneck.time for bottleneck in diagnosis.bottlenecks)
        yield Candidate(HandOver(), paused + 3 * _INDIRECT * waited)


def _training(shop: Shop, diagnosis: Diagnosis) -> Iterator[Candidate]:
    """A newcomer is taken to be as slow as the slowest who can run the station now."""
    accounts, names = diagnosis.accounts, ShopNames(shop)
    model = accounts.schedule.model
    skills = spread(shop.rows(schema.SKILLS), {"Station": names.groups, "Worker": names.teams})
    waits_at = _by_station(diagnosis.waits)
    for station, pool in accounts.pools.items() if skills else ():
        name, waits = model.stations[station].name, [wait for each in pool.stations for wait in waits_at[each]]
        factor = max([1.0, *(row.get("Time factor", 1.0) for (at, _), row in skills.items() if at == name)])
        unmanned = [
            span
            for wait in waits
            if wait.lack in (Lack.PERSON, Lack.SHIFT)
            for span in without(wait.spans, accounts.running(station))
        ]
        waited = sum(length(wait.spans) for wait in waits)
        for index, worker in enumerate(model.workers) if waits else ():
            if (name, worker.name) not in skills:
                # Somebody who is in but busy could still be spared.
                hours = accounts.idle(index), accounts.calendars.workers[index]
                met = sum(length(within(own, *span)) for own in hours for span in unmanned) / len(hours)
                yield Candidate(Training(worker.name, name, factor), met + _INDIRECT**2 * waited)


def _tools(diagnosis: Diagnosis) -> Iterator[Candidate]:
    """While a job queues for a station it may lack the tool as well, and a second copy may open another way."""
    tools = diagnosis.accounts.schedule.model.tools
    for wait in chain.from_iterable(_by_station(diagnosis.waits).values()):
        for name, copies in (tools[tool] for tool in wait.work.operation.tools):
            weight = 1.0 if (wait.lack, wait.name) == (Lack.TOOL, name) else _INDIRECT
            yield Candidate(OneMoreTool(name, copies), weight * length(wait.spans))


def _stations(shop: Shop, diagnosis: Diagnosis) -> Iterator[Candidate]:
    """Of each pool, a copy of the station that runs most."""
    accounts, own_operators = diagnosis.accounts, ShopNames(shop).one_operator_per_station
    for station, waits in _by_station(diagnosis.waits).items():
        pool = accounts.pools[station]
        busiest = max(pool.stations, key=lambda each: length(accounts.running(each)))
        remedy = OneMoreStation(pool.name, accounts.schedule.model.stations[busiest].name, own_operators)
        for wait in waits:
            yield Candidate(remedy, (1.0 if wait.lack == Lack.HOURS else _INDIRECT) * length(wait.spans))
