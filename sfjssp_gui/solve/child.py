"""Work done in a process of its own, so that it can be ended at any moment and never outlives its parent."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import psutil

CHILD_FLAG = "--internal-child"
ERROR_FILE = "error.txt"
# Each has a run_in_child() that works on the files of the current folder.
_TASKS = {
    "compile": "sfjssp_gui.solve.search.warm_up",
    "cbc": "sfjssp_gui.solve.milp.solvers.cbc",
    "highs": "sfjssp_gui.solve.milp.solvers.highs",
    "gurobi": "sfjssp_gui.solve.milp.solvers.gurobi",
}
NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


@contextlib.contextmanager
def private_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="sfjssp-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


@contextlib.contextmanager
def running(task: str, folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    """The child and all that it started are ended on leaving."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        command = [sys.executable, CHILD_FLAG]
    else:
        # The child finds its modules where this process found them.
        environment["PYTHONPATH"] = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        command = [sys.executable, "-m", __name__]
    quiet: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    # In a session of its own, the child is not hit by a Ctrl+C that is meant for the parent.
    process = subprocess.Popen(
        [*command, task, str(os.getpid())],
        cwd=folder,
        env=environment,
        start_new_session=True,
        creationflags=NO_WINDOW,
        **quiet,
    )
    try:
        yield process
    finally:
        if process.poll() is None:
            _kill_children(process.pid)
            process.kill()
        process.wait()


def _kill_children(pid: int) -> None:
    with contextlib.suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                child.kill()


def _end_with(parent_pid: int) -> None:
    with contextlib.suppress(psutil.Error):
        parent = psutil.Process(parent_pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.1)
    _kill_children(os.getpid())
    folder = Path.cwd()
    if folder.name.startswith("sfjssp-"):
        os.chdir(folder.parent)
        shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def main(task: str, parent_pid: str) -> int:
    threading.Thread(target=_end_with, args=(int(parent_pid),), daemon=True).start()
    try:
        import_module(_TASKS[task]).run_in_child()
    except Exception as error:
        Path(ERROR_FILE).write_text(str(error) or type(error).__name__, encoding="utf-8")
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
