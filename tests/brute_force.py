"""The schedules of a very small shop under any rules: every order and mode, each as soon as the checker allows.

It knows no rule of precedence or sharing itself. Stations are never switched off, and times are found to `PRECISION`,
so its best may lie a little above the optimum.
"""

from functools import cache

from sfjssp_gui.schedule.checker import check, faults
from sfjssp_gui.schedule.schedule import HandOver, Segment, State, Task
from sfjssp_gui.shop.model import NOBODY
from sfjssp_gui.shop.working_time import intersect

PRECISION, DAYS = 0.5, 60


class BruteForce:
    def __init__(self, model):
        self.model, self.until = model, DAYS * model.units.day
        self.windows = cache(self.shared_time)

    def schedules(self):
        plans = [{}]
        for _ in self.model.operations:
            plans = {frozenset(longer.items()): longer for plan in plans for longer in self.extended(plan)}.values()
        return [check(self.model, plan.values()) for plan in plans]

    def extended(self, plan):
        for j, operation in enumerate(self.model.operations):
            if j not in plan and all(before in plan for before in self.model.predecessors(j)):
                for mode in operation.modes:
                    for hands_over in {False, self.model.hand_over}:
                        if task := self.soonest(plan, j, mode, hands_over):
                            yield plan | {j: task}

    def soonest(self, plan, j, mode, hands_over):
        """It tries ever later beginnings, and then halves the step in which the checker came to agree."""
        station = self.model.stations[mode.station]
        earlier = [] if station.outside else [other for other, task in plan.items() if task.station == station.name]
        before = earlier[-1] if earlier else None

        def passed(begin):
            task = self.laid_out(before, j, mode, begin, hands_over)
            return task if task and not any(faults(self.model, [*plan.values(), task])) else None

        too_soon = begin = plan[before].end if earlier else 0.0
        step = 16 * PRECISION
        while not (task := passed(begin)):
            if begin > self.until:
                return None
            too_soon, begin, step = begin, begin + step, 2 * step
        while begin - too_soon > PRECISION:
            if sooner := passed(middle := (too_soon + begin) / 2):
                task, begin = sooner, middle
            else:
                too_soon = middle
        return task

    def laid_out(self, before, j, mode, now, hands_over):
        """Through working time from `now`. After a stop, it may go to whoever can go on first."""
        model, station, worker = self.model, self.model.stations[mode.station], mode.worker
        crew = [each.worker for each in model.operations[j].modes if each[:3:2] == mode[:3:2] and hands_over]
        segments, takers = [], []

        def whole(state):
            if state == State.PROCESSING:
                return model.mode(j, mode.station, worker, mode.speed).time
            if state == State.SETUP:
                return model.setup(before, j, mode.station, worker).time
            return station.startup_time if before is None and not station.under_way else 0.0

        for state in (State.STARTUP, State.SETUP, State.PROCESSING):
            share_left = float(state == State.PROCESSING or whole(state) > 0)
            is_attended = state != State.PROCESSING or not station.unattended
            room = whole(state) if state == State.STARTUP else 0.0
            while share_left > 1e-9:
                able = [worker, *(crew if segments else ())] if is_attended else [NOBODY]
                offers = [(span, each) for each in able if (span := self.next_span(mode.station, each, now, room))]
                if not offers:
                    return None
                (opens, closes), taker = min(offers, key=lambda offer: offer[0][0])
                if taker not in (worker, NOBODY):
                    takers.append(HandOver(len(segments), model.worker_name(worker := taker)))
                segments.append(Segment(state, opens, now := min(closes, opens + share_left * whole(state))))
                share_left -= (now - opens) / whole(state) if whole(state) else 1.0
        who = model.worker_name(mode.worker)
        return Task(*model.operations[j].key, station.name, who, mode.speed, tuple(segments), tuple(takers))

    def next_span(self, station, worker, now, room):
        spans = ((max(opens, now), closes) for opens, closes in self.windows(station, worker) if closes > now + 1e-6)
        return next((span for span in spans if span[1] - span[0] >= room), None)

    def shared_time(self, station, worker):
        own = self.model.stations[station].working_time.windows(self.until)
        return own if worker == NOBODY else intersect(own, self.model.workers[worker].working_time.windows(self.until))
