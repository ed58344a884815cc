"""The course of a promise: insert the order, rearrange the plan around it, and have the answers checked."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import islice
from typing import NamedTuple

from sfjssp_gui.schedule.checker import TOLERANCE, ScheduleError, broken_pins, check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.promise import Promise, Promises, deadline, ordered
from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.shop.edits.enquiries import Enquiry
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.fixing import instance_for
from sfjssp_gui.solve.monitor import COMPILING, Monitor
from sfjssp_gui.solve.promise.insertion import Inserter
from sfjssp_gui.solve.promise.rearranging import RUSH_WEIGHT, annealed, dispatched, with_deadlines
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search import warm_up
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import Encoding, with_longer_horizons
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.simulator import Simulator

# The checks come after this.
SEARCH_SECONDS = 1.2
# A second of annealing gains nothing on a longer plan.
_LONGEST_ANNEALED = 500
_MOST_DISPATCHED = 24
_FITTING = "Fitting the order in"


def promise(
    shop: Shop, plan: Plan, enquiry: Enquiry, monitor: Monitor | None = None, *, seconds: float = SEARCH_SECONDS
) -> Promises:
    """What begins before the enquiry's release stays as it is. Raises ShopError or SolveError, with the reason."""
    begun, monitor = time.monotonic(), monitor or Monitor()
    if (chosen := plan.result.chosen_schedule) is None:
        raise SolveError("There is no current schedule to fit the order into. Solve the shop first.")
    _, model = ordered(shop, enquiry, chosen.model.name)
    spent = time.monotonic() - begun
    if not warm_up.is_compiled():
        monitor.on_progress(COMPILING, None)
    if not warm_up.ensure_loaded(lambda: monitor.stopped):
        raise SolveError("Stopped before there was an answer.")
    until = time.monotonic() + seconds - spent
    now = max(chosen.replanned_from, model.units.to_time(enquiry.release or 0.0))
    instance, _ = instance_for(model, Request(pins=plan.result.pins, earlier=chosen.tasks, replan_from=now))
    for encoding in with_longer_horizons(instance):
        if answers := _Promiser(shop, enquiry, chosen, encoding, monitor, until).run():
            return answers
    raise SolveError("No working time was found for this order. Check the quantity, the shifts and the absences.")


class _Found(NamedTuple):
    """`harm` is the lateness that the plan adds to the other orders."""

    plan: Array
    end: float
    harm: float
    moved: float


class _Promiser:
    def __init__(
        self, shop: Shop, enquiry: Enquiry, chosen: Schedule, encoding: Encoding, monitor: Monitor, until: float
    ) -> None:
        self._shop, self._enquiry, self._chosen, self._encoding = shop, enquiry, chosen, encoding
        self._monitor, self._until = monitor, until
        self._deadlines = [deadline(chosen, job) for job in chosen.model.jobs]
        self._last = encoding.model.jobs[len(self._deadlines)].operations[-1]
        self._careful = with_deadlines(encoding, self._deadlines)
        plan = plan_like(encoding, chosen.tasks, keep_times=chosen.by_key)
        is_new = plan["operation"] >= len(chosen.tasks)
        self._planned, self._new = plan[~is_new], plan["operation"][is_new].tolist()
        self._found: list[_Found] = []
        self._checked = cache(self._promise)

    def run(self) -> Promises | None:
        """None where the horizon is too short."""
        self._monitor.on_progress(_FITTING, 0.2)
        inserter, is_short = Inserter(self._careful, self._is_over), self._encoding.size <= _LONGEST_ANNEALED
        rushed = inserter.rushed(self._planned, self._new)
        with ThreadPoolExecutor(2, thread_name_prefix="promise") as pool:
            dispatching = pool.submit(self._dispatch, rushed)
            self._add(inserter.fitted(self._planned, self._new))
            if not self._found or not (gentle := self._checked(0)):
                return None
            if not self._add(rushed):
                # A pinned start is in its way.
                heedless = with_deadlines(self._encoding, [math.inf] * len(self._deadlines))
                self._add(rushed := Inserter(heedless, self._is_over).fitted(self._planned, self._new))
            self._monitor.on_progress(_FITTING, 0.5)
            self._add(inserter.mended(rushed, self._planned))
            for plan in dispatching.result():
                self._add(plan)
            if is_short:
                soonest, cheapest = self._found[min(self._harmless(), default=0, key=self._by_end)], self._cheapest()
                rushing = with_deadlines(self._encoding, self._deadlines, rush_end=min(f.end for f in self._found))
                for plan in pool.map(self._annealed, (self._careful, rushing), (soonest.plan, cheapest.plan)):
                    self._add(plan)
        return self._answers(gentle)

    def _is_over(self) -> bool:
        return self._monitor.stopped or time.monotonic() > self._until

    def _dispatch(self, rushed: Array) -> list[Array]:
        plans = []
        for plan in islice(dispatched(self._careful, rushed, self._new), _MOST_DISPATCHED):
            plans.append(plan)
            if self._is_over():
                break
        return plans

    def _annealed(self, encoding: Encoding, plan: Array) -> Array:
        return annealed(encoding, plan, self._until - time.monotonic(), lambda: self._monitor.stopped)

    def _add(self, plan: Array | None) -> bool:
        if plan is None or (score := (simulator := Simulator(self._careful)).place(plan))["breach"]:
            return False
        self._found.append(_Found(plan, simulator.floor.times["end"][self._last], score["lateness"], score["moved"]))
        return True

    def _harmless(self) -> list[int]:
        return [number for number, found in enumerate(self._found) if found.harm < TOLERANCE]

    def _by_end(self, number: int) -> tuple[float, float]:
        return round(self._found[number].end, 6), self._found[number].moved

    def _by_price(self, number: int) -> tuple[float, float]:
        _, end, harm, moved = self._found[number]
        return round(RUSH_WEIGHT * end + harm, 4), moved

    def _cheapest(self) -> _Found:
        return self._found[min(range(len(self._found)), key=self._by_price)]

    def _answers(self, gentle: Promise) -> Promises | None:
        harmless = self._first(self._harmless(), self._by_end, lambda each: not each.payers)
        if harmless is None:
            return None
        rush = self._first(range(len(self._found)), self._by_price, lambda each: True)
        is_gentler = not gentle.payers and 2 * gentle.moved_steps < harmless.moved_steps
        return Promises(
            harmless,
            rush if rush and rush.end < harmless.end - TOLERANCE else None,
            gentle if is_gentler else None,
        )

    def _first(
        self, numbers: Iterable[int], key: Callable[[int], tuple[float, float]], will_do: Callable[[Promise], bool]
    ) -> Promise | None:
        return next(filter(will_do, filter(None, map(self._checked, sorted(numbers, key=key)))), None)

    def _promise(self, number: int) -> Promise | None:
        """None unless the checker passes it."""
        instance, plan = self._encoding.instance, self._found[number].plan
        tasks = [*instance.past.values(), *Decoder(self._encoding).tasks_of(plan)[len(instance.past) :]]
        try:
            schedule = check(instance.model, tasks, replanned_from=self._chosen.replanned_from)
        except ScheduleError:
            return None
        return (
            None if broken_pins(schedule, instance.pins) else Promise(self._shop, self._enquiry, self._chosen, schedule)
        )
