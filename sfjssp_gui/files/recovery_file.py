"""A quick copy of unsaved work: the tables, the pins and the chosen schedule, beside the workbook as it was opened."""

from __future__ import annotations

import contextlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from sfjssp_gui.files import sources_sheet
from sfjssp_gui.files.as_typed.answers import Answer
from sfjssp_gui.files.atomic import write_atomically
from sfjssp_gui.files.packed_shop import RowTexts, shop_from
from sfjssp_gui.files.packed_tasks import pack, unpack
from sfjssp_gui.files.printed_sheet import pack_printed, unpack_printed
from sfjssp_gui.files.workbook import Source, open_content
from sfjssp_gui.schedule.checker import ScheduleError, check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.shop.validation import units_of

WORK_FILE, SOURCE_FILE = "work.json", "source"


class Recovered(NamedTuple):
    name: str
    path: Path | None
    on_disk: str | None
    shop: Shop
    plan: Plan
    source: Source


def write_work(folder: Path, work: Recovered, texts: RowTexts) -> None:
    if work.source.content and not (folder / SOURCE_FILE).exists():
        write_atomically(folder / SOURCE_FILE, work.source.content)
    result, chosen = work.plan.result, work.plan.result.chosen_schedule
    stored = {
        "name": work.name,
        "path": str(work.path) if work.path else None,
        "on_disk": work.on_disk,
        "tables": texts.of(work.shop),
        "sources": [sources_sheet.to_texts(source) for source in work.shop.sources],
        "answers": work.source.account.answers,
        "options": asdict(result.options),
        "pins": result.pins,
        "printed": pack_printed(work.source.printed),
        "tasks": pack(work.plan.latest_tasks),
        "chosen": chosen and {"replanned_from": chosen.replanned_from, "edited": chosen.edited},
    }
    write_atomically(folder / WORK_FILE, json.dumps(stored).encode())


def read_work(folder: Path) -> Recovered:
    stored = json.loads((folder / WORK_FILE).read_bytes())
    sources = tuple(map(sources_sheet.from_texts, stored.get("sources", ())))
    shop = replace(shop_from(stored["tables"]), sources=sources)
    tasks = unpack(stored["tasks"]).tasks
    plan = Plan(
        Result(pins=tuple(Pin(*pin) for pin in stored["pins"]), options=SolveOptions(**stored["options"])),
        tasks,
        units_of(shop),
    )
    if (chosen := stored["chosen"]) and (model := review(shop, stored["name"]).model):
        with contextlib.suppress(ScheduleError):
            schedule = replace(check(model, tasks, replanned_from=chosen["replanned_from"]), edited=chosen["edited"])
            plan = replace(plan.with_result(schedules=(schedule,), chosen=0), earlier=())
    source, upgrade = folder / SOURCE_FILE, shop.setting("Format") == schema.FORMAT
    answers, opened = [Answer(*answer) for answer in stored["answers"]] if "answers" in stored else None, Source()
    if source.exists():
        opened = open_content(source.read_bytes(), source, upgrade=upgrade, answers=answers).source
    if "printed" in stored:
        opened = replace(opened, printed=unpack_printed(stored["printed"]))
    return Recovered(
        stored["name"], Path(stored["path"]) if stored["path"] else None, stored["on_disk"], shop, plan, opened
    )
