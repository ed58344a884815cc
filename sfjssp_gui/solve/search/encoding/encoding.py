"""Puts an instance's arrays together."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, count

import numpy as np

from sfjssp_gui.schedule.schedule import State, Task
from sfjssp_gui.shop.figures import END, LATENESS, LEAD_TIME
from sfjssp_gui.shop.model import NOBODY, Mode
from sfjssp_gui.shop.working_time import LONGEST_HORIZON_DAYS
from sfjssp_gui.solve.fixed.instance import Instance, mode_of
from sfjssp_gui.solve.search.encoding.calendars import Calendars
from sfjssp_gui.solve.search.encoding.modes import mode_table, shortlists
from sfjssp_gui.solve.search.encoding.pressure import pressure_table
from sfjssp_gui.solve.search.encoding.routes import job_table, operation_table
from sfjssp_gui.solve.search.encoding.setups import setup_tables
from sfjssp_gui.solve.search.encoding.tariff import LONGEST_WAIT_DAYS, Pricing, room_for_waits, scarcity
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.records import Array, Problem
from sfjssp_gui.solve.search.steps import steps_of

STATES = (State.STARTUP, State.SETUP, State.PROCESSING)
_TIME_GOALS = {END: records.END_GOAL, LATENESS: records.LATENESS_GOAL, LEAD_TIME: records.LEAD_TIME_GOAL}
# Up to this many seconds, a pause is a break within a shift, and no reason to hand work over.
_SHORT_BREAK = 3600
# The sheets for a plan's first day are in people's hands already.
_FIRST_DAY_FIRMNESS = 4.0
_Segment = tuple[float, float, float, float, int, int]


def with_longer_horizons(instance: Instance) -> Iterator[Encoding]:
    """For the caller to take the first that holds its plan. A shop without working time needs only one."""
    model = instance.model
    for stretch in (4**power for power in count()):
        yield (encoding := Encoding(instance, stretch))
        if not model.has_working_time or encoding.horizon > LONGEST_HORIZON_DAYS * model.units.day:
            return


class Encoding:
    """`stretch` lengthens the horizon."""

    def __init__(self, instance: Instance, stretch: float = 1.0) -> None:
        self.instance, self.model, self.stretch = instance, instance.model, stretch
        model, calendars = self.model, Calendars(self.model)
        self.size = len(model.operations)
        self._options = shortlists(model, calendars, self._modes_in_use())
        self._modes = modes = mode_table(model, list(chain.from_iterable(self._options)), calendars)
        counts = np.array([sum(len(option.crew) for option in own) for own in self._options])
        self._first_mode = np.cumsum(counts) - counts
        setups = setup_tables(model, modes, np.repeat(np.arange(self.size), counts))
        self.least_time, self.least_load = (
            np.minimum.reduceat(modes[name], self._first_mode) for name in ("time", "load")
        )
        self.setup_time = float(setups["time"].mean())
        self.resources = min(len(np.unique(modes["station"])), len(np.unique(modes["worker"])))

        jobs, stations = job_table(model), self._stations(calendars)
        operations, lists = operation_table(model, jobs, self.least_time + self.setup_time)
        operations["first_mode"], operations["mode_count"] = self._first_mode, counts
        for operation, fix in instance.fixes.items():
            operations[["first_mode", "mode_count"]][operation] = self.number_of(operation, fix.mode), 1
        earlier, segments = self._earlier()
        self.horizon = self._horizon(operations, earlier, float(setups["time"].max()))
        tools, rules = np.array([tool.copies for tool in model.tools], int), self._rules(stations)
        self._pricing = pricing = Pricing(model, self.horizon)
        for energies in (modes["energy"], setups["energy"], stations["idle_power"], stations["startup_energy"]):
            energies *= pricing.scale
        self.least_energy = np.minimum.reduceat(modes["energy"], self._first_mode)
        self.setup_energy = float(setups["energy"].mean())
        pricing.describe(rules, modes, self._first_mode)
        windows, first_window = calendars.windows(self.horizon, modes["calendar"])
        rules["shop_calendar"] = len(first_window) - 2
        self.problem = Problem(
            jobs,
            operations,
            earlier,
            segments,
            lists,
            modes,
            stations,
            setups,
            windows,
            first_window,
            self._trips(),
            tools,
            *pricing.rates(),
            rules,
        )

    @property
    def has_floor_rules(self) -> bool:
        """Without any, a plan's times are the longest paths through routes, stations and workers."""
        model, instance = self.model, self.instance
        return (
            model.has_working_time
            or any(map(any, model.trips.values()))
            or any(each.unattended or each.tends > 1 or each.under_way for each in model.stations)
            or any(each.wait or each.transfer or each.tools for each in model.operations)
            or any(fix.start is not None for fix in instance.fixes.values())
            or instance.is_replan
            or self.chooses_waits
        )

    @property
    def chooses_waits(self) -> bool:
        """Whether the hour at which work runs matters in itself, for its price or for the peak."""
        return self._pricing.prices_vary or bool(self.problem.rules["minds_peak"][0])

    @property
    def charges_peak(self) -> bool:
        return bool(self.problem.rules["peak_price"][0])

    @property
    def longest_wait(self) -> float:
        return LONGEST_WAIT_DAYS * self.model.units.day if self._pricing.rewards_waiting else math.inf

    @cached_property
    def power_scarcity(self) -> float:
        return scarcity(self._modes, self.resources, self.problem.rules["peak_limit"][0])

    @cached_property
    def pressure(self) -> Array:
        return pressure_table(self.model, self.problem)

    @cached_property
    def past_steps(self) -> Array:
        """How every plan begins."""
        return steps_of([(each, self.problem.operations["first_mode"][each], 0) for each in self.instance.past])

    @cached_property
    def typical_time(self) -> float:
        return float(self.least_time.mean()) + self.setup_time or 1.0

    @cached_property
    def likely_end(self) -> float:
        """Of a plan that keeps the shop busy."""
        windows = self.problem.windows[self.problem.first_window[-2] :]
        work = max(self.size * self.typical_time / self.resources, self.problem.operations["work_left"].max())
        window = windows[min(windows["worked"].searchsorted(work), max(1, len(windows) - 1)) - 1]
        return float(window["opens"] + work - window["worked"])

    @cached_property
    def time_leverage(self) -> float:
        """About what a unit more of one operation's work adds to the time goal."""
        jobs, goal = self.problem.jobs, self.problem.rules["time_goal"][0]
        if goal != records.LATENESS_GOAL:
            return 1 / self.resources
        in_danger = jobs["priority"][jobs["due"] < self.likely_end].sum()
        return float(max(0.3 * in_danger, jobs["priority"].mean()) or 1.0) / self.resources

    def working_time_until(self, time: float) -> float:
        """In which any mode could run."""
        windows = self.problem.windows[self.problem.first_window[-2] :]
        window = windows[windows["closes"].searchsorted(time)]
        return float(window["worked"] + max(0.0, time - window["opens"]))

    def number_of(self, operation: int, mode: Mode) -> int:
        number = int(self._first_mode[operation])
        for option in self._options[operation]:
            if (option.station, option.speed) == (mode.station, mode.speed):
                return number + [operator.worker for operator in option.crew].index(mode.worker)
            number += len(option.crew)
        raise ValueError(f"{mode} is not on the shortlist.")

    def mode_number(self, task: Task) -> int | None:
        """None if the task's operation may no longer begin in its mode."""
        if (mode := mode_of(self.model, task)) is None:
            return None
        fix = self.instance.fixes.get(operation := self.model.operation_index[task.key])
        try:
            return None if fix and fix.mode != mode else self.number_of(operation, mode)
        except ValueError:
            return None

    def _modes_in_use(self) -> dict[int, list[Mode]]:
        in_use = defaultdict(list, {operation: [fix.mode] for operation, fix in self.instance.fixes.items()})
        for task in (*self.instance.earlier, *self.instance.past.values()):
            for worker in (task.worker, *(hand_over.worker for hand_over in task.hand_overs)):
                if mode := mode_of(self.model, task._replace(worker=worker)):
                    in_use[self.model.operation_index[task.key]].append(mode)
        return in_use

    def _stations(self, calendars: Calendars) -> Array:
        model = self.model
        stations = np.zeros(len(model.stations), records.STATION)
        for record, station in zip(stations, model.stations, strict=True):
            record["idle_power"], record["startup_time"] = station.idle_power, station.startup_time
            record["startup_energy"] = station.startup_time * station.startup_power
            record["unattended"], record["outside"] = station.unattended, station.outside
            record["share"] = records.WHOLE_WORKER // station.tends
            record["has_work_under_way"] = bool(station.under_way) and not station.outside
        stations["calendar"] = calendars.numbers(np.arange(len(stations)), np.full(len(stations), NOBODY))
        last_run = {model.station_index[task.station]: operation for operation, task in self.instance.past.items()}
        stations["off_after"] = -1
        for index in self.instance.switched_off:
            stations["off_after"][index] = last_run.get(index, self.size)
        return stations

    def _earlier(self) -> tuple[Array, Array]:
        model, past = self.model, self.instance.past
        earlier, rows, segments = np.zeros(self.size, records.EARLIER), {}, list[_Segment]()
        last_run: dict[str, int] = {}
        for task in self.instance.earlier or past.values():
            if (operation := model.operation_index.get(task.key)) is None:
                last_run.pop(task.station, None)
                continue
            task, first = past.get(operation, task), len(segments)
            mode = self.mode_number(task)
            if mode is not None and (operation in past or task.key in self.instance.repeatable):
                segments += self._segments(task, mode)
            start = next((each.start for each in task.segments if each.state == State.PROCESSING), task.end)
            before, last_run[task.station] = last_run.get(task.station, self.size), operation
            ran = start, task.end, task.setup_time, 1.0, before, first, len(segments)
            rows[operation] = -1, *ran, -1 if mode is None else mode, task.starts_up
        earlier["pinned_start"] = earlier["mode"] = -1
        earlier[list(rows)] = list(rows.values())
        starts = earlier["start"][[operation for operation in rows if operation not in past]]
        if len(starts) and starts.max() >= (tomorrow := starts.min() + model.units.day):
            earlier["firmness"][earlier["start"] < tomorrow] = _FIRST_DAY_FIRMNESS
        for operation, fix in self.instance.fixes.items():
            if fix.start is not None:
                earlier["pinned_start"][operation] = fix.start
        return earlier, np.array(segments, records.SEGMENT)

    def _segments(self, task: Task, first_mode: int) -> Iterator[_Segment]:
        modes = {task.worker: first_mode}
        for (state, start, end), worker in zip(task.segments, task.segment_workers, strict=True):
            if worker not in modes:
                mode = mode_of(self.model, task._replace(worker=worker))
                assert mode is not None, "the checker has passed the task"
                modes[worker] = self.number_of(self.model.operation_index[task.key], mode)
            yield start, end, 0.0, 0.0, modes[worker], STATES.index(state)

    def _horizon(self, operations: Array, earlier: Array, longest_setup: float) -> float:
        model = self.model
        known = max(operations["release"].max(), earlier["pinned_start"].max(), earlier["end"].max(), self.instance.now)
        known += room_for_waits(model, self.size)
        if not model.has_working_time:
            extra = max(s.startup_time for s in model.stations) + max(map(sum, model.trips.values()), default=0)
            longest = np.maximum.reduceat(self._modes["time"], self._first_mode) + operations["wait"]
            return float(1 + 2 * (known + longest.sum() + self.size * (longest_setup + extra)))
        work = float(self.least_time.sum()) + self.size * self.setup_time
        # Shifts fill about a fifth of a week, and the work is shared.
        needed = 14 * model.units.day + 5 * (work / math.sqrt(self.resources) + operations["work_left"].max())
        return float(known + self.stretch * needed)

    def _trips(self) -> Array:
        stations = self.model.stations
        trips = np.zeros((len(stations),) * 2, records.TRIP)
        for route, trip in self.model.trips.items():
            trips[route] = trip.worker_time * all(stations[end].tends == 1 for end in route), trip.part_time
        return trips

    def _rules(self, stations: Array) -> Array:
        model, instance, rules = self.model, self.instance, np.zeros(1, records.RULES)
        rules["now"], rules["horizon"], rules["first_free"] = instance.now, self.horizon, len(instance.past)
        rules["time_goal"], rules["lateness_first"] = _TIME_GOALS[model.time_goal], model.has_binding_due_dates
        rules["workers"], rules["short_break"] = len(model.workers), _SHORT_BREAK / model.units.seconds
        rules["has_calendars"], rules["may_pause"] = model.has_working_time, model.pause_over_breaks
        rules["hands_over"] = model.hand_over and model.has_working_time
        rules["shares_workers"] = model.shares_workers
        rules["has_idle_power"], rules["has_earlier"] = stations["idle_power"].any(), bool(instance.earlier)
        rules["has_needs"] = any(operation.needs for operation in model.operations)
        return rules
