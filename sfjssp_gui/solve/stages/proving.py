"""Gives a solve's weight sets to the MILP, as many at a time as there are threads."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from sfjssp_gui.schedule.result import SolveOptions
from sfjssp_gui.schedule.schedule import Objectives, Schedule
from sfjssp_gui.solve.milp.engine import Answer, Decisions, answer
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.goals import time_price
from sfjssp_gui.solve.search.plans import plan_from
from sfjssp_gui.solve.search.portfolio import WATCH_SECONDS
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.stages.incumbents import Incumbents

# With less time than this a solver has barely read its model, so fewer weight sets get a turn instead.
LEAST_SECONDS = 2.5
NO_PROOF = "The MILP ended without a proof: "


class Prover:
    """`answers` and `seconds` are by weight set, factors included."""

    def __init__(self, incumbents: Incumbents, options: SolveOptions) -> None:
        self._incumbents, self._options = incumbents, options
        self.answers: dict[Objectives, Answer] = {}
        self.seconds: dict[Objectives, float] = {}
        # Guards the archive and the incumbents, which the lanes share with the watching thread.
        self._lock = threading.Lock()
        self._abandoned = threading.Event()

    def prove(self, weight_sets: Sequence[Objectives], seconds: float, watch: Callable[[], bool]) -> None:
        """In the order given, for as long as the time lasts. Raises SolveError if the solver fails."""
        waiting, deadline = list(dict.fromkeys(weight_sets)), time.monotonic() + seconds
        threads = self._options.threads or 1
        lanes = min(threads, len(waiting))

        def work_through() -> None:
            while not self._stopped():
                with self._lock:
                    left, is_optional = deadline - time.monotonic(), self.answers or self._options.engine == "auto"
                    if not waiting or (left < LEAST_SECONDS / 2 and is_optional):
                        return
                    turn = min(left, max(LEAST_SECONDS, left / math.ceil(len(waiting) / lanes)))
                    weights = waiting.pop(0)
                self._ask(weights, turn, threads // lanes)

        with ThreadPoolExecutor(lanes, thread_name_prefix="milp") as pool:
            futures = [pool.submit(work_through) for _ in range(lanes)]
            try:
                while (waited := wait(futures, WATCH_SECONDS)).not_done:
                    if any(future.exception() for future in waited.done):
                        break
                    with self._lock:
                        watch()
            finally:
                self._abandoned.set()
        for future in futures:
            future.result()
        # In `auto` the search goes on, so only the MILP alone ends early.
        if self._options.engine == "milp" and not self._incumbents.monitor.stopped:
            for cause in {told.early_end for told in self.answers.values()} - {None}:
                self._incumbents.monitor.on_notice(f"{NO_PROOF}{cause}.")

    def _stopped(self) -> bool:
        return self._incumbents.monitor.stopped or self._abandoned.is_set()

    def _ask(self, weights: Objectives, seconds: float, threads: int) -> None:
        begun, options, incumbents = time.monotonic(), self._options, self._incumbents
        encoding = incumbents.search.encoding

        def to_schedule(decisions: Decisions) -> Schedule | None:
            plan = plan_from(encoding, decisions)
            entry = Entry(plan, Simulator(encoding).score(plan, time_price=time_price(weights)))
            with self._lock:
                incumbents.search.add([entry])
                return incumbents.schedule_of(entry)

        with self._lock:
            incumbent = incumbents.best_for(weights) if options.engine == "auto" else None
        pins = encoding.instance.pins
        question = Question(encoding.model, options.formulation, weights, options.plain, pins, incumbent)
        self.answers[weights] = answer(
            question, options, seconds=seconds, threads=threads, stopped=self._stopped, to_schedule=to_schedule
        )
        self.seconds[weights] = time.monotonic() - begun
