"""Compiles the kernels once. A child process does it, so the window stays quick and Stop works meanwhile."""

from __future__ import annotations

import contextlib
import shutil
import threading
import time
from collections.abc import Callable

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
from sfjssp_gui.solve.search.kernels.records import SCORE
from sfjssp_gui.solve.search.kernels.timing.latest import LATEST
from sfjssp_gui.solve.search.runs.floor import FloorRun
from sfjssp_gui.solve.search.runs.graph import GraphRun
from sfjssp_gui.solve.search.runs.sequencing import SequencingRun
from sfjssp_gui.solve.search.simulator import Simulator

_COMPILED = CACHE_FOLDER / "compiled"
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
        if not is_compiled():
            with child.private_folder() as folder, child.running("compile", folder) as process:
                while process.poll() is None:
                    if stopped():
                        return False
                    time.sleep(0.05)
        if not _loaded.is_set():
            # This loads the child's work, or compiles here if the child could store none.
            _call_every_kernel()
            _loaded.set()
            with contextlib.suppress(OSError):
                _COMPILED.touch()
        return True
    finally:
        _lock.release()


def run_in_child() -> None:
    CACHE_FOLDER.mkdir(parents=True, exist_ok=True)
    _call_every_kernel()
    _COMPILED.touch()
    for marker in CACHE_FOLDER.parent.glob(f"kernels-*/{_COMPILED.name}"):
        if time.time() - marker.stat().st_mtime > _UNUSED_FOR_SECONDS:
            shutil.rmtree(marker.parent, ignore_errors=True)


def _call_every_kernel() -> None:
    model = review(make_shop({schema.OPERATIONS: [{"Job": "A", "Step": 1.0, "Stations": ("M",), "Time": 1.0}]})).model
    assert model is not None
    simulator, weights = Simulator(encoding := Encoding(Instance(model))), Objectives(1, 1, 1)
    start = Entry(*Dispatcher(simulator, weights).first_plan(Rule()))
    goal = make_goal(encoding, weights, collect=False)
    simulator.score(start.plan)
    simulator.find_latest_times(np.zeros(1, LATEST))
    for kind in (FloorRun, GraphRun, SequencingRun):
        kind(encoding, goal, start, 1.0, 1.0, work=10.0, seconds=1.0, seed=1, known=np.zeros(0, SCORE)).run(
            lambda: True
        )
