"""The search: annealing runs on all cores, which start from one shared archive and add to it.

Runs go in batches, one per thread, and their finds are added in a fixed order. So with a work limit, a seed and
a number of threads, the search repeats exactly.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.figures import LATENESS
from sfjssp_gui.solve.search.archive import Archive, Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import STEADINESS, add_ceilings, make_goal, typical_change
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.kernels.scores import LATENESS_SLACK
from sfjssp_gui.solve.search.perturbation import with_other_stations
from sfjssp_gui.solve.search.runs.floor import FloorRun
from sfjssp_gui.solve.search.runs.graph import GraphRun
from sfjssp_gui.solve.search.runs.prioritising import PrioritisingRun
from sfjssp_gui.solve.search.runs.rolling import RollingRun
from sfjssp_gui.solve.search.runs.run import USUAL_WORK_RATE, Run
from sfjssp_gui.solve.search.runs.sequencing import SequencingRun, is_about_time, is_classic
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.search.steady.goal import make_steady
from sfjssp_gui.solve.search.steady.run import SteadyRun

WATCH_SECONDS = 0.05
# Temperatures, as shares of a typical change; and the share of the heat for a run that builds on another's result.
HOTTEST, COLDEST, WARM = 1.0, 0.025, 0.3
# Short runs go several to a batch, so that the threads seldom wait for each other.
LEAST_BATCH_WORK = 100_000
# While pins or due dates are broken, batches of this share of the limit work on that alone. They end when the first
# share is left, or the second if they still gain.
RESCUE_SHARE, LEFT_AFTER_RESCUE, LEFT_AFTER_GAINS = 0.2, 0.55, 0.25
# A longer plan is searched in sections, unless a run has this share of its full length.
LONGEST_SHORT_PLAN, LEAST_THOROUGHNESS = 100, 0.5
# Up to this size, plain annealing finds the best order as well, and weighs all three goals exactly.
TINY_PLAN = 20
_MINOR_SHARE = 0.3


def full_work(operations: int) -> float:
    """The length beyond which a second run gains more than a longer first one."""
    return max(operations, 6) ** 2 * max(80, min(6 * operations, 300), operations)


class Target(NamedTuple):
    """What one run is for. `share` is its claim on the time where not every run can have its full length."""

    weights: Objectives
    share: float = 1.0
    near: Entry | None = None
    ceilings: Objectives | None = None
    # Makes it a run for a steady plan, and gets the best that the run found.
    on_end: Callable[[Entry], None] | None = None
    # Lets such a run rebuild the later part of a long plan.
    rebuilds: bool = False


def seeks_punctuality(encoding: Encoding, target: Target) -> bool:
    """Whether lateness is the time goal, and nearly all that this target is about."""
    if encoding.model.time_goal != LATENESS or target.near or target.on_end:
        return False
    rest = typical_change(encoding, target.weights._replace(time=1e-9))
    return rest < _MINOR_SHARE * typical_change(encoding, target.weights)


class Limit:
    """Seconds or work, per thread; the other is infinite."""

    def __init__(self, seconds: float = math.inf, work: float = math.inf) -> None:
        self.work = self._all_work = work
        self._deadline, self._all_seconds = time.monotonic() + seconds, seconds

    @property
    def share_left(self) -> float:
        return self.seconds / max(self._all_seconds, 1e-9) if self.work == math.inf else self.work / self._all_work

    @property
    def seconds(self) -> float:
        return self._deadline - time.monotonic()

    @property
    def is_spent(self) -> bool:
        return self.seconds < 0.01 or self.work < 1000


class Portfolio:
    def __init__(self, encoding: Encoding, capacity: int, seed: int, threads: int) -> None:
        self.encoding, self.threads = encoding, threads
        self.archive = Archive(capacity, encoding.longest_wait)
        self.weight_sets: Sequence[Objectives] = ()
        self.running: list[Run] = []
        self.work_done = 0.0
        # No plan can be less late.
        self.least_lateness = 0.0
        self._simulator, self._rescue_gained = Simulator(encoding), False
        self._random = np.random.default_rng(seed % 2**63)
        self._free = encoding.size - len(encoding.past_steps)
        self._full_work = full_work(self._free)
        self._is_classic = self._free > TINY_PLAN and is_classic(encoding)
        self._work_rate = USUAL_WORK_RATE
        self._batches, self._turns = 0, count(1)
        self._last_gain, self._standing = 0.0, (math.inf, math.inf)

    @property
    def is_stale(self) -> bool:
        """Whether the last two thirds of a long search have brought no gain for any weight set."""
        enough = 200 * self._full_work * max(1, len(self.weight_sets) / 4)
        return self.work_done * self.threads > max(enough, 3 * self._last_gain * self.threads)

    def scored(self, plan: Array) -> Entry:
        return Entry(plan, self._simulator.score(plan))

    def add(self, entries: Sequence[Entry]) -> None:
        self.archive.add(entries, self.weight_sets)

    def construct(self, weights: Objectives) -> None:
        rule = Rule().varied(self._random, 0.7) if self.archive.entries else Rule()
        plan, _ = Dispatcher(self._simulator, weights).first_plan(rule)
        self.add([Entry(plan, self._simulator.score(plan), rule)])

    def run(
        self, next_targets: Callable[[int], list[Target]], limit: Limit, watch: Callable[[], bool], *, collect: bool
    ) -> None:
        """Runs cycle after cycle of targets until the limit. `watch` is called often, and returns True to stop."""
        with ThreadPoolExecutor(self.threads, thread_name_prefix="search") as pool:
            for batch, share in self._batches_of(next_targets, limit):
                while self._needs_rescue(limit) and not batch[0].on_end:
                    before = self._shortfall
                    self.running = self._runs(batch, limit, RESCUE_SHARE / limit.share_left, collect, is_rescue=True)
                    if self._run_batch(pool, limit, watch) or limit.is_spent:
                        return
                    self._rescue_gained = self._shortfall < before
                self.running = runs = self._runs(batch, limit, share, collect, is_rescue=False)
                is_stopped = self._run_batch(pool, limit, watch)
                for target, run in zip(batch, runs, strict=True):
                    if target.on_end and run.best_so_far:
                        target.on_end(run.best_so_far)
                if is_stopped:
                    return

    @property
    def _shortfall(self) -> tuple[float, float]:
        breach, lateness = self.archive.scores[["breach", "lateness"]][0]
        return breach, max(0.0, lateness - self.least_lateness - LATENESS_SLACK)

    def _needs_rescue(self, limit: Limit) -> bool:
        return any(self._shortfall) and limit.share_left > (
            LEFT_AFTER_GAINS if self._rescue_gained else LEFT_AFTER_RESCUE
        )

    def _batches_of(
        self, next_targets: Callable[[int], list[Target]], limit: Limit
    ) -> Iterator[tuple[list[Target], float]]:
        """Each with its share of what is left, were this cycle the last."""
        size = self.threads * max(1, int(LEAST_BATCH_WORK / self._full_work))
        for cycle in count() if self._free else ():
            targets = next_targets(cycle)
            filled = [targets[index % len(targets)] for index in range(math.ceil(len(targets) / size) * size)]
            batches = [filled[first : first + size] for first in range(0, len(filled), size)]
            for number, batch in enumerate(batches):
                if limit.is_spent:
                    return
                yield batch, batch[0].share / sum(later[0].share for later in batches[number:])

    def _runs(self, targets: list[Target], limit: Limit, share: float, collect: bool, is_rescue: bool) -> list[Run]:
        share *= self.threads / len(targets)
        full_runs = share * min(limit.work, limit.seconds * self._work_rate) / self._full_work
        # Several equal runs use the time better than full ones and a stump.
        share /= max(1, math.floor(full_runs))
        work, seconds = min(2 * self._full_work, share * limit.work), max(1e-3, share * limit.seconds)
        if full_runs >= 4:
            work, seconds = self._full_work, limit.seconds
        # Weight on energy or load would lead to slow modes, which is the wrong way for being on time.
        targets = (
            [target._replace(weights=Objectives(1, 0, 0), ceilings=None) for target in targets]
            if is_rescue
            else targets
        )
        return [self._run(target, work, seconds, collect, is_rescue) for target in targets]

    def _run_batch(self, pool: ThreadPoolExecutor, limit: Limit, watch: Callable[[], bool]) -> bool:
        begun, stop = time.monotonic(), threading.Event()
        futures = [pool.submit(run.run, stop.is_set) for run in self.running]
        try:
            while wait(futures, WATCH_SECONDS).not_done and not watch():
                pass
        finally:
            was_stopped = not all(future.done() for future in futures)
            stop.set()
        self.add([entry for future in futures for entry in future.result()])
        done = sum(run.work_done for run in self.running) / self.threads
        limit.work -= done
        self.work_done += done
        self._batches += 1
        self.running = []
        if limit.work == math.inf:
            self._work_rate = (self._work_rate + done / (time.monotonic() - begun + 1e-4)) / 2
        weighted = (self.archive.points @ np.array(self.weight_sets).T).min(axis=0).sum()
        if (standing := (float(self.archive.scores["lateness"][0]), float(weighted))) != self._standing:
            self._last_gain, self._standing = self.work_done, standing
        return was_stopped or watch()

    def _run(self, target: Target, work: float, seconds: float, collect: bool, is_rescue: bool) -> Run:
        """A run that cannot have its full length starts cooler and ends colder."""
        encoding, archive = self.encoding, self.archive
        goal = make_goal(encoding, target.weights, collect=collect, lateness_first=is_rescue)
        goal["latest_end"] = archive.latest_end
        change = typical_change(encoding, target.weights)
        thoroughness = min(1.0, min(work, seconds * self._work_rate) / self._full_work)
        hottest, coldest = HOTTEST * change * thoroughness**0.35, COLDEST * change * thoroughness**0.3
        start, is_thorough = target.near or archive.best_for(target.weights), thoroughness >= 0.5
        if target.ceilings:
            sizes = np.maximum(np.abs(archive.points.min(axis=0)), 1e-9)
            add_ceilings(goal, target.ceilings, Objectives(*(3 * (sizes @ np.array(target.weights)) / sizes)))
        if target.on_end:
            make_steady(goal, encoding, STEADINESS)
            hottest *= STEADINESS
        elif target.near or (not is_thorough and target.share <= 1 < len(self.weight_sets) and self._batches):
            hottest *= WARM
        elif is_thorough and self._batches >= 3:
            start = self._vary(start)
            hottest *= math.exp(self._random.uniform(-1.5, 0.5))
        seed, known = (
            int(self._random.integers(1, 2**63)),
            archive.scores if archive.is_feasible else archive.scores[:0],
        )
        terms = encoding, goal, start, max(hottest, 2 * coldest), coldest, work, seconds, seed, known
        return self._kind_of_run(target, thoroughness, is_rescue)(*terms)

    def _kind_of_run(self, target: Target, thoroughness: float, is_rescue: bool) -> Callable[..., Run]:
        encoding = self.encoding
        has_one_goal = is_rescue or not (target.ceilings or encoding.model.has_binding_due_dates)
        if self._is_classic and has_one_goal and is_about_time(encoding, target.weights):
            return SequencingRun
        if not encoding.has_floor_rules:
            return GraphRun
        is_for_lateness = self._free > TINY_PLAN and (is_rescue or seeks_punctuality(encoding, target))
        # Each way finds plans that the other misses.
        if is_for_lateness and next(self._turns) % 2:
            return PrioritisingRun
        if self._free <= LONGEST_SHORT_PLAN or (thoroughness >= LEAST_THOROUGHNESS and not is_for_lateness):
            return FloorRun
        if target.rebuilds:
            return SteadyRun
        # A plan that is rebuilt for other goals is hardly ever as little late as the best.
        is_late = any(self._shortfall) and not is_rescue
        return partial(RollingRun, rebuilds=not (is_late or target.near), holds_lateness=is_late and not target.on_end)

    def _vary(self, start: Entry) -> Entry:
        """With time for many runs, they differ in where they start."""
        random = self._random
        if random.random() < 0.25:
            start = self.archive.entries[random.integers(len(self.archive.entries))]
        if random.random() < 0.4:
            start = Entry(with_other_stations(self.encoding, start.plan, random), start.score, start.rule)
        return start
