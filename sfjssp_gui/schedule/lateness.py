"""Which jobs are late, and where their time went."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, chain, groupby, pairwise

from sfjssp_gui.schedule.absences import Loss, losses, usual_windows
from sfjssp_gui.schedule.calendars import Calendars, length, within, without
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Floor, Work
from sfjssp_gui.schedule.checker.route_rules import delay
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.shop.model import NOBODY, Job, Operation, Operator
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.working_time import Span, intersect, merge

RELEASE, OWN_WORK, NON_WORKING = "Waiting for its release", "Its own work", "Non-working time"
TRAVEL, HELD_BACK = "Travel of its parts", "Held back by the plan"
EARLIER_PARTS = "Waiting for parts from finished steps"
_MAIN_CAUSES, _LONGEST_WEEKEND_DAYS = 2, 4

Cause = tuple[str, Sequence[Span]]


def job_end(schedule: Schedule, job: Job) -> float:
    last = schedule.model.operations[job.operations[-1]]
    return schedule.by_key[last.key].end + last.wait


def late_jobs(schedule: Schedule) -> dict[str, float]:
    """By how much each late job is late, whatever its priority; the latest first."""
    overruns = ((job.name, job_end(schedule, job) - job.due) for job in schedule.model.jobs if job.due is not None)
    return dict(sorted((pair for pair in overruns if pair[1] > TOLERANCE), key=lambda pair: -pair[1]))


class TimeAccounts:
    """Splits the time up to a job's end by cause. Where causes overlap, the one nearest to the job counts."""

    def __init__(self, schedule: Schedule) -> None:
        self._model = model = schedule.model
        self._end = schedule.makespan
        self._floor = floor = Floor(schedule.model, schedule.tasks)
        self._calendars = Calendars(schedule.model, schedule.makespan)
        self._station_busy = cache(lambda station: merge((w.begin, w.end) for w in floor.by_station[station]))
        self._station_losses = cache(lambda station: losses(model, model.stations[station], self._end))
        self._worker_losses = cache(lambda worker: losses(model, model.workers[worker], self._end))
        self._station_stalls = cache(self._stalls)
        self._usual_hours = cache(self._usually_staffed)
        self._absences_named: set[str] = set()
        self._worker_busy = cache(lambda worker: merge(hold[:2] for hold in floor.worker_holds[worker]))
        self._tool_out = cache(self._all_copies_held)

    def of(self, job: Job) -> dict[str, float]:
        """The largest share first. The shares add up to the job's end."""
        route = [self._floor.by_operation[operation] for operation in job.operations]
        account: dict[str, float] = defaultdict(float, {RELEASE: job.release})
        since = job.release
        for before, work in zip([None, *route], route, strict=False):
            unexplained, time = [(since, work.end)], max(0.0, work.end - since)
            for cause, spans in self._causes(since, before, work):
                unexplained = without(unexplained, spans)
                left = length(unexplained)
                account[cause] += time - left
                time = left
                if not unexplained:
                    break
            since = work.end
        account[_drying(route[-1].operation)] += route[-1].operation.wait
        return dict(sorted((pair for pair in account.items() if pair[1] > TOLERANCE), key=lambda pair: -pair[1]))

    def main_causes(self, job: Job) -> dict[str, float]:
        """The few shares that best say why a late job is late. An absence that held it up is always among them."""
        account, due = self.of(job), job.due or 0.0
        overrun = sum(account.values()) - due
        # Nights, and the days before a timely release, are often the largest shares and say least.
        usual = {NON_WORKING, RELEASE} if job.release < due else {NON_WORKING}
        if sum(time for cause, time in account.items() if cause not in {*usual, OWN_WORK}) >= overrun - TOLERANCE:
            usual.add(OWN_WORK)
        main = ([cause for cause in account if cause not in usual] or list(account))[:_MAIN_CAUSES]
        if absence := next((cause for cause in account if cause in self._absences_named), None):
            main = [absence, *main] if account[absence] >= overrun - TOLERANCE else [*main, absence]
        return {cause: account[cause] for cause in main}

    def _causes(self, since: float, before: Work | None, work: Work) -> Iterator[Cause]:
        """Of the time from `since` to the work's end, in order of precedence."""
        own = f"Outside, at {work.station.name}" if work.station.outside else OWN_WORK
        yield own, [(stint.start, stint.end) for stint in work.stints if stint.state == State.PROCESSING]
        yield from self._waits_for_parts(before, work)
        yield own, merge((stint.start, stint.end) for stint in work.stints)
        if work.station.outside:
            yield from self._during(self._station_losses(work.mode.station), [(since, work.end)])
            yield own, self._closed(since, work)
        else:
            yield from self._times_of_no_work(since, work)
            yield from self._queues(since, work)
        yield HELD_BACK, [(since, work.end)]

    def _waits_for_parts(self, before: Work | None, work: Work) -> Iterator[Cause]:
        if before:
            yield _drying(before.operation), [(before.end, before.end + before.operation.wait)]
            yield TRAVEL, [(before.end, before.end + delay(self._model, before, work))]
        parts = (self._floor.by_operation[needed] for needed in work.operation.needs)
        arrivals = [(part.end + delay(self._model, part, work), part.operation.job) for part in parts]
        if arrivals:
            arrives, last = max(arrivals)
            job = self._model.jobs[last]
            yield f"Waiting for parts from job {job.name}" + f" ({job.product})" * bool(job.product), [(0.0, arrives)]
        yield EARLIER_PARTS, [(0.0, work.operation.parts_ready)]

    def _times_of_no_work(self, since: float, work: Work) -> Iterator[Cause]:
        """When the station, or everybody who could run it, is not there."""
        crew = work.crew
        if down := self._station_losses(work.mode.station):
            runs_alone = [(work.start, work.end)] * work.station.unattended
            yield from self._during(down, merge([*within(self._usual_hours(crew), since, work.end), *runs_alone]))
        yield NON_WORKING, self._closed(since, work)
        needs = [(start, end) for _, start, end in _needs_of_people(since, work)]
        unstaffed = without(needs, self._calendars.any_of(crew))
        for worker in dict.fromkeys([work.mode.worker, *(each.worker for each in crew)]) if unstaffed else ():
            yield from self._during(self._worker_losses(worker), unstaffed)
        longest = _LONGEST_WEEKEND_DAYS * self._model.units.day
        yield f"Nobody on shift who can run {work.station.name}", [(a, b) for a, b in unstaffed if b - a > longest]
        yield NON_WORKING, unstaffed

    def _queues(self, since: float, work: Work) -> Iterator[Cause]:
        """For the station, the tools and the people. Where another that would have done is absent, that is said."""
        model, station = self._model, work.mode.station
        taken, queue = within(self._station_busy(station), since, work.begin), f"Waiting for {work.station.name}"
        yield from self._during(self._station_stalls(station), taken)
        for other in dict.fromkeys(option.station for option in work.operation.options) if taken else ():
            yield from self._during(self._station_losses(other), taken, f"{queue}, with ")
        yield queue, taken
        for tool in work.operation.tools:
            yield f"Waiting for {model.tools[tool].name}", within(self._tool_out(tool), since, work.begin)
        for worker, start, end in _needs_of_people(since, work):
            busy, queue = within(self._worker_busy(worker), start, end), f"Waiting for {model.workers[worker].name}"
            gone = without([(start, end)], self._calendars.workers[worker])
            yield from self._during(self._worker_losses(worker), gone)
            for other, _, _ in work.crew if busy or gone else ():
                yield from self._during(self._worker_losses(other), merge([*busy, *gone]), f"{queue}, with ")
            yield f"{queue} to be back", gone
            yield queue, busy

    def _during(self, absences: Sequence[Loss], spans: Sequence[Span], lead: str = "") -> Iterator[Cause]:
        for text, lost in absences:
            if shared := intersect(lost, spans):
                self._absences_named.add(lead + text)
                yield lead + text, shared

    def _stalls(self, station: int) -> list[Loss]:
        """When work stands on the station while its worker is absent."""
        stalls = (
            Loss(text, within(lost, before.end, after.start))
            for work in self._floor.by_station[station]
            for before, after in pairwise(work.stints)
            for worker in dict.fromkeys((before.worker, after.worker))
            if worker != NOBODY
            for text, lost in self._worker_losses(worker)
        )
        return [stall for stall in stalls if stall.spans]

    def _usually_staffed(self, crew: tuple[Operator, ...]) -> list[Span]:
        workers = (self._model.workers[worker] for worker, _, _ in crew)
        distinct = {worker.working_time.shifts: worker for worker in workers}
        return merge(chain.from_iterable(usual_windows(worker, self._end) for worker in distinct.values()))

    def _closed(self, since: float, work: Work) -> list[Span]:
        return without([(since, work.end)], self._calendars.stations[work.mode.station])

    def _all_copies_held(self, tool: int) -> list[Span]:
        changes = sorted(step for hold in self._floor.tool_holds[tool] for step in ((hold.start, 1), (hold.end, -1)))
        counts = accumulate(change for _, change in changes)
        spans = zip(pairwise(time for time, _ in changes), counts, strict=False)
        return merge(span for span, held in spans if held >= self._model.tools[tool].copies)


def _needs_of_people(since: float, work: Work) -> Iterator[tuple[int, float, float]]:
    """Each worker of the work, with the time from which it waits for them to the time at which they are done."""
    for worker, stints in groupby(work.stints, key=lambda stint: stint.worker):
        end = max(since, *(stint.end for stint in stints))
        if worker != NOBODY:
            yield worker, since, end
        since = end


def _drying(operation: Operation) -> str:
    return f"Drying or cooling after {operation.name or f'step {number_text(operation.key.step, 6)}'}"
