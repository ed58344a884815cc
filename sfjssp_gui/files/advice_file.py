"""What `sfjssp advise` writes: its findings as JSON, and each changed shop with its result file."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.files.workbook import Opened, save_shop
from sfjssp_gui.schedule.remedies.findings import Advice, Findings, aim_of
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Schedule

BASE, DUE_DATES = "base", "due-dates"


def write_advice_file(path: Path, findings: Findings) -> None:
    """Due dates are not the shop's to change, so they stand apart from the advice."""
    entries = {name: _entry(name, advice) for name, advice in _named(findings).items()}
    renegotiation = entries.pop(DUE_DATES, None)
    document = {
        "base": _figures(findings.base),
        "advice": list(entries.values()),
        "renegotiate": renegotiation,
        "bottleneck": findings.bottleneck,
        "judged_by": aim_of(findings.base).key,
        "noise": findings.noise,
        "tried": findings.tried,
        "not_offered": findings.not_offered,
    }
    write_atomically(path, json.dumps(document, ensure_ascii=False, allow_nan=False, indent=1).encode())


def keep_shops(folder: Path, findings: Findings, opened: Opened) -> None:
    """Each workbook holds its schedule as its plan. The base needs none, being for the shop as it is."""
    name = findings.base.model.name
    write_result_file(folder / f"{BASE}.json", name, Result(schedules=(findings.base,)))
    for stem, advice in _named(findings).items():
        plan = opened.plan.succeeded_by(advice.schedule)
        save_shop(folder / f"{stem}.xlsx", advice.shop, plan, opened.source)
        write_result_file(folder / f"{stem}.json", name, plan.result)


def may_keep(folder: Path, path: Path) -> bool:
    """Whether `keep_shops` might write this very file."""
    return path.resolve().parent == folder.resolve() and (path.stem.isdecimal() or path.stem in (BASE, DUE_DATES))


def _named(findings: Findings) -> dict[str, Advice]:
    named = {str(number): advice for number, advice in enumerate(findings.offered, 1)}
    return named | ({DUE_DATES: findings.renegotiation} if findings.renegotiation else {})


def _entry(stem: str, advice: Advice) -> dict[str, Any]:
    files = {"shop": f"{stem}.xlsx", "result": f"{stem}.json"}
    return {"change": advice.change, "effect": advice.effect, "figures": _figures(advice.schedule), **files}


def _figures(schedule: Schedule) -> dict[str, float]:
    return {figure.key: schedule.figures[figure] for figure in schedule.model.figures}
