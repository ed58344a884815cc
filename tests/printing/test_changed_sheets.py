"""A sheet has changed if it differs from the one that was last printed."""

import openpyxl
import pytest
from pypdf import PdfReader

from sfjssp_gui.cli import main
from sfjssp_gui.files.printed_sheet import pack_printed, unpack_printed
from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.printing.sheets import Selection, after_printing, sheets_of
from sfjssp_gui.printing.work_table import WorkTables
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.printed import Printed
from sfjssp_gui.schedule.result import Result
from tests.shops import MONDAY, model_of, resolved, shop_of, task

DAY = 24 * 60
SHOP = {
    "shop": MONDAY,
    "jobs": "Job | Quantity \n A | 6 \n B \n C",
    "operations": "Job | Step | Stations | Time \n A | 1 | M | 10 \n B | 1 | N | 60 \n C | 1 | M | 60",
    "workers": "Worker \n Ann \n Bob \n Cy",
    "shifts": "Shift | Days | From | To \n Day | Mon-Fri | 06:00 | 14:00",
}


def tasks(**moved):
    places = {"A": ("M", "Ann", 0), "B": ("N", "Bob", 120), "C": ("M", "Ann", DAY)} | moved
    return [task(job, 1, *where, f"processing {at} {at + 60}") for job, (*where, at) in places.items()]


def planned(sheets=None, now=0.0, **moved):
    return check(model_of(**SHOP | (sheets or {})), tasks(**moved), replanned_from=now)


def printing(schedule, printed=None, **choice):
    selection = Selection("worker", printed=printed or Printed(), **choice)
    record = after_printing(schedule, selection, sheets_of(schedule, selection))
    return unpack_printed(pack_printed(record))


def changed(schedule, printed, **choice):
    """Each sheet's reader and day of the month."""
    sheets = sheets_of(schedule, Selection("worker", printed=printed, only_changed=True, **choice))
    return [(sheet.name, schedule.model.units.to_datetime(sheet.shift.start).day) for sheet in sheets]


def test_two_re_plans_since_the_printing_both_count():
    printed, first = printing(planned()), planned(B=("N", "Bob", 200))
    second = planned(B=("N", "Bob", 200), C=("M", "Ann", DAY + 30))
    assert changed(second, printed, earlier=first.tasks) == [("Bob", 1), ("Ann", 2)]


def test_a_change_that_was_taken_back_is_none_unless_it_was_printed():
    printed, moved = printing(planned()), planned(B=("N", "Bob", 200))
    assert changed(planned(), printed, earlier=moved.tasks) == []
    assert changed(planned(), printing(moved, printed, only_changed=True)) == [("Bob", 1)]


def test_printing_some_of_the_changed_sheets_leaves_the_others():
    moved = planned(B=("N", "Bob", 200), C=("M", "Ann", DAY + 30))
    for printed, earlier in ((printing(planned()), ()), (Printed(), planned().tasks)):
        printed = printing(moved, printed, names=frozenset({"Bob"}), earlier=earlier, only_changed=True)
        assert changed(moved, printed, earlier=earlier) == [("Ann", 2)]


def test_work_that_changes_hands_reaches_both_and_says_what_it_replaces():
    printed, moved = printing(planned()), planned(B=("N", "Cy", 120))
    selection = Selection("worker", printed=printed, only_changed=True)
    bob, cy = map(WorkTables(moved).of, sheets_of(moved, selection))
    assert bob.notices == [
        f"Replaces the sheet printed {printed.sheets[0].edition}.",
        "No longer on this sheet: job B step 1.",
        "No work is planned any more.",
    ]
    assert [(row.notes, row.is_marked) for row in cy.rows] == [(["New"], True)]
    assert changed(moved, printing(moved, printed, only_changed=True)) == []


def test_a_day_that_was_never_printed_has_not_changed():
    monday = printing(planned(), until=DAY - 360)
    assert changed(planned(B=("N", "Cy", 120), C=("M", "Bob", DAY)), monday) == [("Bob", 1), ("Cy", 1)]


def test_each_kind_of_sheet_has_its_own_record():
    assert not Selection("station", printed=printing(planned())).has_comparison


@pytest.mark.parametrize(
    "sheets",
    [
        {"jobs": "Job | Quantity | Notes \n A | 6 \n B | | Rev C \n C"},
        {"jobs": "Job | Quantity | Due \n A | 6 \n B | | 2027-03-04 \n C"},
        {"absences": "Who | From | To \n Bob | 300 | 400"},
    ],
    ids=["a note", "a due date", "an absence"],
)
def test_other_words_change_a_sheet_though_no_work_moved(sheets):
    assert changed(planned(sheets), printing(planned())) == [("Bob", 1)]


def test_what_is_past_changes_nothing():
    noted = {"jobs": "Job | Quantity | Notes \n A | 6 | Rev C \n B \n C"}
    assert changed(planned(noted, now=100), printing(planned())) == []


def test_sheets_stay_as_they_are_when_start_moves():
    rolled = {"shop": MONDAY.replace("06:00", "06:30"), "progress": "Job | Step | Done | Station \n A | 1 | 3 | M"}
    later = [task("A", 1, "M", "Ann", "processing 0 30"), *tasks(B=("N", "Bob", 90), C=("M", "Ann", DAY - 30))[1:]]
    assert changed(check(model_of(**SHOP | rolled), later), printing(planned())) == []


def test_nor_when_it_moves_into_a_pause():
    sheets = SHOP | {"absences": "Who | From | To \n M | 2027-03-01 06:30 | 2027-03-01 07:30"}
    paused = [task("A", 1, "M", "Ann", "processing 0 30", "processing 90 120"), *tasks()[1:]]
    rolled = {"shop": MONDAY.replace("06:00", "07:00"), "progress": "Job | Step | Done | Station \n A | 1 | 3 | M"}
    later = [task("A", 1, "M", "Ann", "processing 30 60"), *tasks(B=("N", "Bob", 60), C=("M", "Ann", DAY - 60))[1:]]
    assert changed(check(model_of(**sheets | rolled), later), printing(check(model_of(**sheets), paused))) == []


def saved(path, **moved):
    shop = shop_of(**SHOP)
    result = Result(schedules=(check(model := resolved(shop), tasks(**moved)),), chosen=0)
    opened = open_shop(path) if path.exists() else None
    save_shop(
        path, opened.shop if opened else shop, Plan(result, units=model.units), opened.source if opened else Source()
    )
    return path


@pytest.mark.usefixtures("qapp")
def test_the_command_remembers_only_when_asked_and_the_record_outlasts_a_new_plan(tmp_path, capsys):
    book, pdf = saved(tmp_path / "plan.xlsx"), tmp_path / "sheets.pdf"

    def run(*flags):
        return main(["print", str(book), "--pdf", str(pdf), "--by", "worker", *flags])

    before = book.read_bytes()
    assert (run(), book.read_bytes(), run("--changed")) == (0, before, 2)
    assert (run("--remember"), run("--changed")) == (0, 2)
    assert "None of these sheets has changed" in capsys.readouterr().err
    saved(book, B=("N", "Bob", 200))
    assert run("--changed", "--remember") == 0
    assert [page.extract_text().split()[0] for page in PdfReader(pdf).pages] == ["Bob"]
    assert run("--changed") == 2


@pytest.mark.usefixtures("qapp")
def test_a_damaged_record_is_reported_and_costs_nothing_else(tmp_path):
    book = saved(tmp_path / "plan.xlsx")
    assert main(["print", str(book), "--pdf", str(tmp_path / "sheets.pdf"), "--remember"]) == 0
    edited = openpyxl.load_workbook(book)
    edited["Printed"]["A3"] = '|["min",null,7|'
    edited.save(book)
    opened = open_shop(book)
    assert opened.plan.result.schedules
    assert opened.file_notices == ["Printed: What was last printed cannot be read. Print all the sheets once more."]


@pytest.mark.usefixtures("qapp")
def test_the_command_prints_the_orders_but_not_with_the_choices_for_sheets(tmp_path, capsys):
    words = ["print", str(saved(tmp_path / "plan.xlsx")), "--pdf", str(tmp_path / "orders.pdf"), "--orders"]
    assert main(words) == 0
    assert "3 orders" in " ".join(PdfReader(tmp_path / "orders.pdf").pages[0].extract_text().split())
    with pytest.raises(SystemExit):
        main([*words, "--changed"])
    assert "--changed is for shift sheets" in capsys.readouterr().err
