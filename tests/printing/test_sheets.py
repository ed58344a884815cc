import re
from collections import defaultdict
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

from sfjssp_gui.printing.axis import TimeAxis
from sfjssp_gui.printing.chart import Chart, Marks
from sfjssp_gui.printing.pdf import write_pdf
from sfjssp_gui.printing.pictures import write_picture
from sfjssp_gui.printing.sheets import Selection, sheets_of
from sfjssp_gui.schedule.schedule import Move
from sfjssp_gui.schedule.timeline import Rows, quiet_spans
from sfjssp_gui.solve.fixed.moves import apply_move
from sfjssp_gui.solve.request import Request
from tests.shops import MONDAY, best, model_of, sample, searched

pytestmark = pytest.mark.usefixtures("qapp", "kernels")


@pytest.fixture(scope="module")
def week(kernels):
    return searched(sample("machine").model()).chosen_schedule


def pages(folder, schedule, by="shop", paper="A4"):
    write_pdf(folder / "sheets.pdf", schedule, sheets_of(schedule, Selection(by)), paper)
    return PdfReader(folder / "sheets.pdf").pages


def text_of(page):
    return " ".join(page.extract_text().split())


@pytest.mark.parametrize("by", ["worker", "station"])
def test_each_operation_is_on_its_workers_and_its_stations_sheets(tmp_path, week, by):
    texts = defaultdict(str)
    for text in map(text_of, pages(tmp_path, week, by)):
        texts[next(getattr(t, by) for t in week.tasks if text.startswith(getattr(t, by)))] += text
    for task in week.tasks:
        assert f"{task.job} {task.step:g} {week.model.operation(task.key).name}" in texts[getattr(task, by)]


def test_a_sheet_has_all_its_parts_and_is_vector(tmp_path, week):
    printed = pages(tmp_path, week, "worker", "Letter")
    for words in (
        "Machine shop (invented)",
        "Mon 1 Mar 2027",
        "Early, 06:00–14:00",
        "Start-up",
        "Switch on",
        f"Page 1 of {len(printed)}",
    ):
        assert words in text_of(printed[0])
    assert (printed[0].mediabox.width, printed[0].mediabox.height, len(printed[0].images)) == (792, 612, 0)


def test_long_lists_break_under_repeated_headings(tmp_path):
    operations = "Job | Step | Stations | Time \n" + "\n".join(f"J{number} | 1 | M | 1" for number in range(70))
    texts = [text_of(page) for page in pages(tmp_path, best(model_of(operations=operations)))]
    assert len(texts) > 2
    assert all("When Job Operation" in text for text in texts)
    assert set(re.findall(r"J\d+", " ".join(texts))) == {f"J{number}" for number in range(70)}


def test_carried_over_work_is_marked_and_names_print_as_typed(tmp_path):
    model = model_of(
        shop=MONDAY,
        operations="Job | Step | Name | Stations | Time \n <b>Żółć</b> | 1 | Фрезеровка | M | 600",
        shifts="Shift | Days | From | To \n Day | Mon-Fri | 06:00 | 14:00",
    )
    monday, tuesday = map(text_of, pages(tmp_path, best(model), "worker"))
    assert "<b>Żółć</b> 1 Фрезеровка" in monday
    assert ("Carried over" in monday, "Continues Tue 06:00" in monday, "Carried over" in tuesday) == (False, True, True)


def test_a_sheet_says_what_interrupts_the_work_what_changed_and_when_it_was_printed(tmp_path):
    sheets = {"shop": MONDAY, "operations": "Job | Step | Stations | Time \n A | 1 | M | 120"}
    earlier = best(model_of(**sheets)).tasks
    broken = model_of(**sheets, absences="Who | From | To | Reason \n M | 60 | 90 | Belt")
    schedule = best(broken, request=Request(earlier=earlier, replan_from=60))
    write_pdf(tmp_path / "sheets.pdf", schedule, sheets_of(schedule, Selection("worker", earlier=earlier)), "A4")
    (page,) = PdfReader(tmp_path / "sheets.pdf").pages
    for words in ("M down (Belt) 07:00 – 07:30", "Changed", "Re-planned", "Printed 20"):
        assert words in text_of(page)
    assert not page.images


def test_the_planner_picks_people_dates_and_changed_sheets(week):
    picked = sheets_of(week, Selection("worker", frozenset({"Early turner"}), since=18 * 60, until=42 * 60))
    assert [(sheet.name, sheet.shift.start) for sheet in picked] == [("Early turner", 1440)]
    assert sheets_of(week, Selection("worker", earlier=week.tasks, only_changed=True)) == []
    last = max(week.tasks, key=lambda task: task.end)
    moved = apply_move(week, Move(last.key, start=last.start + 7 * 1440))
    kept = [moved.by_key[task.key] if task is not last else task for task in week.tasks]
    assert {sheet.name for sheet in sheets_of(moved, Selection("station", earlier=kept, only_changed=True))} == {
        last.station
    }


def test_nights_fold_away(week):
    axis = TimeAxis(week.model.units, quiet_spans([week]))
    assert axis.folds
    assert axis.place(week.makespan) < 0.85 * week.makespan
    assert axis.time(axis.place(2000.0)) == pytest.approx(2000)


def test_pictures(tmp_path, week):
    chart = Chart(week, (Rows.STATIONS,), TimeAxis(week.model.units))
    for name in ("chart.png", "chart.svg"):
        write_picture(tmp_path / name, chart, Marks(), 0, week.makespan)
    assert QImage(str(tmp_path / "chart.png")).width() == 3200
    assert "Pallet mill" in "".join(ElementTree.parse(tmp_path / "chart.svg").getroot().itertext())
