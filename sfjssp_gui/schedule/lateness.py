"""Which jobs are late, and where their time went."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, groupby, pairwise

from sfjssp_gui.schedule.calendars import Calendars, length, within, without
from sfjssp_gui.schedule.checker.floor import TOLERANCE, Floor, Work
from sfjssp_gui.schedule.checker.route_rules import delay
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.shop.model import NOBODY, Job, Operation
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.working_time import Span, WorkingTime, merge

RELEASE, OWN_WORK, NON_WORKING = "Waiting for its release", "Its own work", "Non-working time"
TRAVEL, HELD_BACK = "Travel of its parts", "Held back by the plan"
EARLIER_PARTS = "Waiting for parts from finished steps"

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
        self._model, self._end = schedule.model, schedule.makespan
        self._floor = floor = Floor(schedule.model, schedule.tasks)
        self._calendars = Calendars(schedule.model, schedule.makespan)
        self._station_busy = cache(lambda station: merge((w.begin, w.end) for w in floor.by_station[station]))
        self._station_down = cache(self._shifts_lost)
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

    def _causes(self, since: float, before: Work | None, work: Work) -> Iterator[Cause]:
        """Of the time from `since` to the work's end, in order of precedence."""
        own = f"Outside, at {work.station.name}" if work.station.outside else OWN_WORK
        yield own, [(stint.start, stint.end) for stint in work.stints if stint.state == State.PROCESSING]
        yield from self._waits_for_parts(before, work)
        yield own, merge((stint.start, stint.end) for stint in work.stints)
        yield from [(own, self._closed(since, work))] if work.station.outside else self._waits_inside(since, work)
        yield HELD_BACK, [(since, work.end)]

    def _waits_for_parts(self, before: Work | None, work: Work) -> Iterator[Cause]:
        if before:
            yield _drying(before.operation), [(before.end, before.end + before.operation.wait)]
            yield TRAVEL, [(before.end, before.end + delay(self._model, before, work))]
        parts = (self._floor.by_operation[needed] for needed in work.operation.needs)
        arrivals = [(part.end + delay(self._model, part, work), part.task.job) for part in parts]
        if arrivals:
            arrives, job = max(arrivals)
            yield f"Waiting for parts from job {job}", [(0.0, arrives)]
        yield EARLIER_PARTS, [(0.0, work.operation.parts_ready)]

    def _waits_inside(self, since: float, work: Work) -> Iterator[Cause]:
        model, calendars = self._model, self._calendars
        needs_of_people = list(_needs_of_people(since, work))
        for _, start, end in needs_of_people:
            yield NON_WORKING, without([(start, end)], calendars.any_of(work.crew))
        yield f"Waiting for {work.station.name} to be back", self._station_down(work.mode.station)
        yield NON_WORKING, self._closed(since, work)
        yield f"Waiting for {work.station.name}", within(self._station_busy(work.mode.station), since, work.begin)
        for tool in work.operation.tools:
            yield f"Waiting for {model.tools[tool].name}", within(self._tool_out(tool), since, work.begin)
        for worker, start, end in needs_of_people:
            name = model.workers[worker].name
            yield f"Waiting for {name} to be back", without([(start, end)], calendars.workers[worker])
            yield f"Waiting for {name}", within(self._worker_busy(worker), start, end)

    def _closed(self, since: float, work: Work) -> list[Span]:
        return without([(since, work.end)], self._calendars.stations[work.mode.station])

    def _shifts_lost(self, station: int) -> list[Span]:
        """To absences, such as a breakdown."""
        usual = WorkingTime(self._model.stations[station].working_time.shifts).windows(self._end)
        return without(usual, self._calendars.stations[station])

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
