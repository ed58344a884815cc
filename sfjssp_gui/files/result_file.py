"""The JSON result file, format 1."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Schedule, Task


def write_result_file(path: Path, shop_name: str, result: Result) -> None:
    front = front_of(result.schedules)
    document = {
        "format": 1,
        "shop": shop_name,
        "schedules": [_schedule(schedule) for schedule in front],
        "runs": [vars(run) for run in result.runs],
    }
    write_atomically(path, json.dumps(document, ensure_ascii=False, allow_nan=False).encode())


def _schedule(schedule: Schedule) -> dict[str, Any]:
    figures = {figure.key: schedule.figures[figure] for figure in schedule.model.figures}
    return {**figures, "operations": [_operation(task) for task in schedule.tasks]}


def _operation(task: Task) -> dict[str, Any]:
    segments = [
        segment._asdict() | ({} if worker == task.worker else {"worker": worker})
        for segment, worker in zip(task.segments, task.segment_workers, strict=True)
    ]
    step = int(task.step) if float(task.step).is_integer() else task.step
    mode = {"station": task.station, "worker": task.worker, "speed": task.speed}
    return {"job": task.job, "step": step, **mode, "segments": segments}
