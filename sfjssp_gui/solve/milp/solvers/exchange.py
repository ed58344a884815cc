"""The files through which a solver's process gets its orders and reports. All lie in its current folder."""

from __future__ import annotations

import json
import time
from dataclasses import asdict, dataclass, field
from pathlib import Path

MODEL_FILE, LOG_FILE, STOP_FILE = "model.mps", "solver.log", "stop"
_ORDERS_FILE, _REPORT_FILE = "orders.json", "report.json"
# A little below the gap at which we call a schedule optimal.
RELATIVE_GAP = 2e-7
INTEGER_TOLERANCE = 1e-8


@dataclass
class Orders:
    """`deadline` is in the seconds of time.time(), which all processes share."""

    deadline: float
    threads: int
    seed: int
    start: dict[str, int]
    priorities: dict[str, int]
    program: str = ""

    @property
    def seconds(self) -> float:
        return max(0.05, self.deadline - time.time())

    def write(self, folder: Path) -> None:
        (folder / _ORDERS_FILE).write_text(json.dumps(vars(self)), encoding="utf-8")

    @staticmethod
    def read() -> Orders:
        return Orders(**json.loads(Path(_ORDERS_FILE).read_text(encoding="utf-8")))


@dataclass
class Report:
    """What the solver claims. `finished`: it left nothing to search."""

    values: dict[str, float] = field(default_factory=dict)
    bound: float | None = None
    infeasible: bool = False
    finished: bool = False
    timed_out: bool = False

    def write(self) -> None:
        """The process may be killed at any moment, so the file is replaced in one step."""
        draft = Path(f"{_REPORT_FILE}.new")
        draft.write_text(json.dumps(asdict(self)), encoding="utf-8")
        draft.replace(_REPORT_FILE)

    @staticmethod
    def read(folder: Path) -> Report:
        path = folder / _REPORT_FILE
        return Report(**json.loads(path.read_text(encoding="utf-8"))) if path.exists() else Report()


def stop_is_asked() -> bool:
    return Path(STOP_FILE).exists()
