"""The rules that each operation keeps by itself."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from sfjssp_gui.schedule.calendars import length
from sfjssp_gui.schedule.checker.floor import PROCESSING, SETUP, STARTUP, TOLERANCE, Fault, Floor, Stint, Work
from sfjssp_gui.shop.model import NOBODY


def start_ups_are_whole(floor: Floor) -> Iterator[Fault]:
    for work in floor.works:
        for stint in work.stints:
            if stint.state == STARTUP and abs((taken := stint.end - stint.start) - stint.whole) > TOLERANCE:
                yield Fault(work.task, f"has a start-up of {taken:g}, but it takes {stint.whole:g}")


def shares_add_up(floor: Floor) -> Iterator[Fault]:
    """Each worker does a share at their own rate. It is counted in the time of the one who began."""
    for work in floor.works:
        set_up = processed = 0.0
        for stint in work.stints:
            if stint.state == PROCESSING:
                processed += _at_the_rate_of(work.mode.time, stint)
            elif stint.state == SETUP:
                set_up += _at_the_rate_of(work.setup_time, stint)
        if abs(set_up - work.setup_time) > TOLERANCE:
            yield Fault(work.task, f"has a set-up of {set_up:g}, but it takes {work.setup_time:g}")
        if abs(processed - work.mode.time) > TOLERANCE:
            yield Fault(work.task, f"is processed for {processed:g}, but it takes {work.mode.time:g}")


def _at_the_rate_of(whole: float, stint: Stint) -> float:
    taken = stint.end - stint.start
    return taken * whole / stint.whole if stint.whole else taken


def work_is_in_working_time(floor: Floor) -> Iterator[Fault]:
    for work in floor.works if floor.model.has_working_time else ():
        for stint in work.stints:
            closes = floor.calendars.available_until(work.mode.station, stint.worker, stint.start + TOLERANCE)
            if stint.end > closes + TOLERANCE:
                yield Fault(work.task, f"has its {stint.state} outside working time")


def work_stops_only_when_it_must(floor: Floor) -> Iterator[Fault]:
    """With hand-over, attended work may then go on at any time. Other work goes on as soon as it can."""
    for work in floor.works:
        for before, stint in pairwise(work.stints):
            runs_on = stint.start <= before.end + TOLERANCE and stint.state != STARTUP
            if runs_on and (stint.worker == before.worker or NOBODY in (before.worker, stint.worker)):
                continue
            may_wait = floor.model.hand_over and stint.worker != NOBODY
            is_left = (may_wait or stint.state == STARTUP) and _could_go_on(floor, work, before)
            if is_left and runs_on:
                yield Fault(work.task, f"is handed over while {floor.model.worker_name(before.worker)} could go on")
            elif is_left or not (may_wait or _resumes_promptly(floor, work, before.end, stint)):
                yield Fault(work.task, "is interrupted in working time")


def _could_go_on(floor: Floor, work: Work, stint: Stint) -> bool:
    just_after = stint.end + TOLERANCE
    return floor.calendars.available_until(work.mode.station, stint.worker, just_after) > just_after


def _resumes_promptly(floor: Floor, work: Work, stopped: float, stint: Stint) -> bool:
    missed = floor.calendars.shared(work.mode.station, stint.worker, stopped, stint.start)
    if stint.state == STARTUP:
        # It is never split, so it may let a stretch go by that is too short for it.
        missed = [(a, b) for a, b in missed if b >= stint.start or b - a > stint.whole + TOLERANCE]
    return length(missed) <= TOLERANCE


def pauses_are_allowed(floor: Floor) -> Iterator[Fault]:
    for work in () if floor.model.pause_over_breaks else floor.works:
        if not work.station.outside and work.begin >= floor.replanned_from:
            for before, stint in pairwise(work.stints):
                if stint.start > before.end + TOLERANCE:
                    yield Fault(work.task, "pauses over a break, which the shop does not allow")
