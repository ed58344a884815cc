"""Compiles the kernels once. Child processes do it, so the window stays quick and Stop works meanwhile."""

from __future__ import annotations

import contextlib
import shutil
import threading
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import make_shop
from sfjssp_gui.solve import child
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.search.archive import Entry
from sfjssp_gui.solve.search.construction import Dispatcher, Rule
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.goals import make_goal
from sfjssp_gui.solve.search.kernels.compiler import CACHE_FOLDER
from sfjssp_gui.solve.search.kernels.records import SCORE, STEP
from sfjssp_gui.solve.search.kernels.sequencing.records import MAKESPAN, new_sequencing
from sfjssp_gui.solve.search.kernels.sequencing.search import make_plan, search
from sfjssp_gui.solve.search.kernels.timing.latest import LATEST
from sfjssp_gui.solve.search.runs.floor import FloorRun
from sfjssp_gui.solve.search.runs.graph import GraphRun
from sfjssp_gui.solve.search.runs.run import Run
from sfjssp_gui.solve.search.simulator import Simulator

_COMPILED = CACHE_FOLDER / "compiled"
_PART_FILE = "part.txt"
_WEIGHTS = Objectives(1, 1, 1)
_UNUSED_FOR_SECONDS = 30 * 86_400
_lock = threading.Lock()
_loaded = threading.Event()


def is_compiled() -> bool:
    return _loaded.is_set() or _COMPILED.exists()


def ensure_loaded(stopped: Callable[[], bool]) -> bool:
    """False if stopped first. Any number of threads may wait here."""
    while not _lock.acquire(timeout=0.05):
        if stopped():
            return False
    try:
        if not is_compiled() and not _compile(stopped):
            return False
        if not _loaded.is_set():
            # This loads the children's work, or compiles here if they could store none.
            for call_kernels in _PARTS.values():
                call_kernels()
            _loaded.set()
            with contextlib.suppress(OSError):
                _COMPILED.touch()
        return True
    finally:
        _lock.release()


def _compile(stopped: Callable[[], bool]) -> bool:
    with contextlib.ExitStack() as stack:
        processes = []
        for part in _PARTS:
            (folder := stack.enter_context(child.private_folder())).joinpath(_PART_FILE).write_text(part)
            processes.append(stack.enter_context(child.running("compile", folder)))
        while any(process.poll() is None for process in processes):
            if stopped():
                return False
            time.sleep(0.05)
    with contextlib.suppress(OSError):
        for marker in CACHE_FOLDER.parent.glob(f"kernels-*/{_COMPILED.name}"):
            if time.time() - marker.stat().st_mtime > _UNUSED_FOR_SECONDS:
                shutil.rmtree(marker.parent, ignore_errors=True)
    return True


def run_in_child() -> None:
    _PARTS[Path(_PART_FILE).read_text()]()


def _tiny_shop() -> Encoding:
    model = review(make_shop({schema.OPERATIONS: [{"Job": "A", "Step": 1.0, "Stations": ("M",), "Time": 1.0}]})).model
    assert model is not None
    return Encoding(Instance(model))


def _run_briefly(kind: type[Run], encoding: Encoding, start: Entry) -> None:
    goal = make_goal(encoding, _WEIGHTS, collect=False)
    kind(encoding, goal, start, 1.0, 1.0, work=10.0, seconds=1.0, seed=1, known=np.zeros(0, SCORE)).run(lambda: True)


def _call_floor_kernels() -> None:
    simulator = Simulator(encoding := _tiny_shop())
    start = Entry(*Dispatcher(simulator, _WEIGHTS).first_plan(Rule()))
    simulator.score(start.plan)
    simulator.find_latest_times(np.zeros(1, LATEST))
    _run_briefly(FloorRun, encoding, start)


def _call_classic_kernels() -> None:
    problem, plan = (encoding := _tiny_shop()).problem, np.zeros(1, STEP)
    _run_briefly(GraphRun, encoding, Entry(plan, np.zeros(1, SCORE)[0]))
    shop = new_sequencing(problem, problem.jobs, plan, MAKESPAN, 1)
    search(shop, (1.0, 1.0), 1.0)
    make_plan(problem, shop, plan)


# They share few kernels, so two cores compile them in little more than half the time.
_PARTS = {"floor": _call_floor_kernels, "classic": _call_classic_kernels}
