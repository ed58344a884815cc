"""What the shop floor is told beside times and names, in the same words on paper and in Excel."""

from __future__ import annotations

import math
import textwrap
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from sfjssp_gui.schedule.checker.floor import TOLERANCE
from sfjssp_gui.schedule.schedule import Segment, Task
from sfjssp_gui.schedule.timeline import Lane, Period, Rows
from sfjssp_gui.schedule.turns import Turn
from sfjssp_gui.schedule.updating.remainders import share_processed
from sfjssp_gui.schedule.work_list import (
    LEAVE_IDLE,
    SWITCH_OFF,
    SWITCH_ON,
    Switch,
    WorkItem,
    switches_by_operation,
    work_items,
)
from sfjssp_gui.shop.model import Job, Model, OperationKey, Station
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.shop.units import Units, number_text

# Words a moment, as briefly as its reader's sheet allows.
When = Callable[[float], str]
# Nobody needs telling to leave a station on for a shorter time than this.
_SHORTEST_IDLE_MINUTES = 15
# A longer paragraph of notes is cut into several, between which a page can end.
_LONGEST_PARAGRAPH = 1000


def is_switched(station: Station) -> bool:
    """Whether it matters if the station is on or off."""
    return station.startup_time > 0 or (station.idle_power > 0 and not station.manual)


def telling_periods(model: Model, lane: Lane) -> list[Period]:
    """Without the idle and off time of a station at which neither matters."""
    if lane.kind == Rows.STATIONS and not is_switched(model.stations[model.station_index[lane.name]]):
        return [period for period in lane.periods if period.task]
    return lane.periods


def has_speeds(model: Model, task: Task) -> bool:
    station = model.station_index[task.station]
    return any(option.speed > 1 and option.station == station for option in model.operation(task.key).options)


def due_text(units: Units, due: float) -> str:
    """A date alone where the job has that whole day."""
    return units.due_text(due).removesuffix(" 24:00")


def note_lines(job: Job) -> list[str]:
    paragraphs = f"Note: {job.notes}".splitlines() if job.notes else []
    return [piece for paragraph in paragraphs for piece in textwrap.wrap(paragraph, _LONGEST_PARAGRAPH)]


def switches_to_make(model: Model, tasks: Sequence[Task]) -> dict[OperationKey, list[Switch]]:
    """Without those that change nothing. The tasks are in order of time, and may come from an earlier shop."""
    every, kept = switches_by_operation(model, tasks), {task.key: list[Switch]() for task in tasks}
    by_station: dict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        by_station[task.station].append(task)
    for station in filter(is_switched, model.stations):
        own, minute = by_station[station.name], 60 / model.units.seconds
        switches = [(task.key, switch) for task in own for switch in every[task.key]]
        needless = {
            position + offset
            for position, ((_, off), (_, on)) in enumerate(pairwise(switches))
            if (off.action, on.action) == (SWITCH_OFF, SWITCH_ON) and on.time - off.time < minute - TOLERANCE
            for offset in (0, 1)
        }
        starts = [segment.start for task in own for segment in task.segments]
        for position, (key, switch) in enumerate(switches):
            if position not in needless and not _goes_without_saying(switch, station, starts, minute):
                kept[key].append(switch)
    return kept


def _goes_without_saying(switch: Switch, station: Station, starts: Sequence[float], minute: float) -> bool:
    """To leave a station idle that is down, or that goes on in a moment. Its work begins at the `starts`."""
    if switch.action != LEAVE_IDLE:
        return False
    goes_on = starts[min(len(starts) - 1, bisect_right(starts, switch.time + TOLERANCE))]
    is_down = any(start - TOLERANCE <= switch.time < end for start, end, _ in station.working_time.absences)
    return is_down or goes_on - switch.time < _SHORTEST_IDLE_MINUTES * minute


def work_to_do(model: Model, tasks: Sequence[Task]) -> list[WorkItem]:
    """The work list, with only the switches to make."""
    switches = switches_to_make(model, tasks)
    return [item._replace(switches=tuple(switches[item.task.key])) for item in work_items(model, tasks)]


def switches_between(switches: Sequence[Switch], start: float, end: float) -> list[Switch]:
    """At a change of shift, whoever leaves switches off and whoever arrives switches on."""
    return [
        switch
        for switch in switches
        if start - TOLERANCE <= switch.time <= end + TOLERANCE
        if abs(switch.time - (end if switch.action == SWITCH_ON else start)) > TOLERANCE or start == end
    ]


def pieces_made(model: Model, task: Task, start: float, end: float) -> float:
    """The pieces that are finished between two times."""
    return pieces_by(model, task, end) - (pieces_by(model, task, start) if start > task.start else 0.0)


def pieces_by(model: Model, task: Task, time: float) -> float:
    """Of those that were left at Start."""
    step = model.operation(task.key)
    quantity = model.jobs[step.job].quantity - step.pieces_done
    if time >= task.end - TOLERANCE:
        return quantity
    load, share = min(step.batch, quantity), share_processed(model, task, time)
    return min(quantity, load * int(share * math.ceil(quantity / load) + 1e-6)) if load else 0.0


def hand_overs(turn: Turn, segments: Sequence[Segment], when: When) -> tuple[str, str]:
    """What is said at the start and at the end of some segments of a turn. Either may be empty."""
    taking = handing = ""
    if turn.takes_over_from and segments[0].start <= turn.start + TOLERANCE:
        taking = f"Take over from {turn.takes_over_from}"
    if turn.next_start is not None and segments[-1].end >= turn.end - TOLERANCE:
        is_later = turn.next_start > turn.end + TOLERANCE
        handing = f"Hand over to {turn.hands_over_to}" + f", who goes on at {when(turn.next_start)}" * is_later
    return taking, handing


def before_work(item: WorkItem) -> Iterator[str]:
    if item.pieces_done:
        yield f"{number_text(item.pieces_done, 3)} were done before"
    if item.tools:
        tools = listed(item.tools, most=len(item.tools))
        yield f"Under way with {tools}" if item.under_way else f"Fetch {tools}"


def parts_needed(model: Model, item: WorkItem, when: When) -> Iterator[str]:
    if sent := item.comes_back:
        yield f"Parts are due back from {sent.subcontractor} {when(sent.due_back)}"
    for task, _, quantity, arrives in item.parts:
        product = model.jobs[model.operation(task.key).job].product
        lot = f"{product} (job {task.job})" if product else f"job {task.job}"
        yield f"Needs {number_text(quantity, 3)} × {lot} from {task.station}, ready {when(arrives)}"


def during_work(model: Model, item: WorkItem) -> Iterator[str]:
    if 1 < (batch := model.operation(item.task.key).batch) < item.quantity:
        yield f"In loads of {number_text(batch, 3)}"
    if item.transfer:
        yield f"Pass pieces on in lots of {number_text(item.transfer, 3)}"


def after_work(model: Model, item: WorkItem, when: When) -> Iterator[str]:
    if item.wait:
        yield f"Parts then wait {model.units.duration_text(item.wait)}, until {when(item.task.end + item.wait)}"
    if lot := item.then_send:
        yield f"Send to {lot.subcontractor} by {when(lot.send_by)}, due back {when(lot.due_back)}"
