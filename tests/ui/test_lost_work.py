import threading

import openpyxl
import pytest
from PySide6.QtCore import QTimer

from sfjssp_gui.files.workbook import open_shop, save_shop
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.ui.actions import files
from sfjssp_gui.ui.dialogs.prompts import CANCEL
from sfjssp_gui.ui.shop.renaming import MERGE, WHILE_SOLVING, rename, renumber
from tests.shops import sample_file, shop_of

TWO_CREWS = shop_of(
    operations="Job | Step | Stations | Time \n A | 1 | Saw, Sow | 5 \n A | 2 | Drill | 5",
    stations="Station | Power \n Saw | 1 \n Sow | 2 \n Drill | 3",
    workers="Worker \n Ann \n Bob",
    skills="Worker | Station | Time factor \n Ann | Saw | 1 \n Ann | Sow | 2 \n Bob | Sow | 3 \n Bob | Drill | 4",
    travel="From | To | Part time \n Saw | Sow | 1 \n Sow | Drill | 2",
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.xlsx"


@pytest.fixture
def document(window, solved, planner, path):
    """Solved, pinned and saved."""
    solved("guitar")
    document = window.document
    document.set_plan("Pin", document.plan.with_pins([Pin(*document.plan.latest_tasks[0][:5])]))
    planner.answers = [path]
    assert window.files.save()
    return document


def change_quantity(window, text):
    window.show_table(schema.JOBS).model.write("Edit", {(0, 1): text})


def figures(plan):
    return [schedule.objectives for schedule in plan.result.schedules], plan.result.chosen, plan.result.bounds


@pytest.mark.parametrize("kind", [Names.WORKER, Names.STATION, Names.JOB])
def test_a_rename_carries_the_schedules_and_pins_into_the_file(window, document, path, kind):
    before = document.plan
    rename(document, kind, getattr(before.result.pins[0], kind.noun), "New")
    assert window.files.save()
    opened = open_shop(path)
    assert (figures(opened.plan), opened.file_notices) == (figures(before), [])
    assert getattr(opened.plan.result.pins[0], kind.noun) == getattr(opened.plan.latest_tasks[0], kind.noun) == "New"
    document.undo_stack.undo()
    assert document.plan is before


def test_a_new_step_number_keeps_the_plan_unless_it_changes_the_order(document):
    first = document.plan.latest_tasks[0].key
    renumber(document, first, 0.5)
    assert document.plan.result.pins[0].step == document.plan.result.chosen_schedule.tasks[0].step == 0.5
    renumber(document, OperationKey(first.job, 0.5), 999)
    assert (document.plan.result.schedules, document.plan.earlier[0].step) == ((), 999)


def test_a_products_new_name_reaches_history(window):
    window.files.new(shop_of(routes="Product | Step \n Pump | 1", history="Job | Product \n A | Pump"))
    rename(window.document, Names.PRODUCT, "Pump", "Big pump")
    assert window.document.shop.rows(schema.HISTORY)[0]["Product"] == "Big pump"


def test_after_another_edit_the_plan_stays_in_the_file_as_out_of_date(window, document, path):
    before, quantity = document.plan, window.show_table(schema.JOBS).model.text(0, 1)
    change_quantity(window, "99")
    for _ in range(2):
        assert window.files.save()
        book = openpyxl.load_workbook(path)
        assert [book[name]["A2"].value[:11] for name in ("Work list", "Trade-offs")] == ["OUT OF DATE"] * 2
        window.files.open(path)
        assert (document.plan.result.schedules, document.plan.earlier) == ((), before.latest_tasks)
        assert (figures(document.outdated_plan), window.exports.print_action.isEnabled()) == (figures(before), False)
    change_quantity(window, quantity)
    assert window.files.save()
    assert figures(open_shop(path).plan) == figures(before)
    assert "OUT OF DATE" not in openpyxl.load_workbook(path)["Work list"]["A2"].value


def test_a_plan_that_an_edit_in_excel_spoilt_stays_too(window, document, path):
    before, book = document.plan, openpyxl.load_workbook(path)
    book["Jobs"]["B2"] = 99
    book.save(path)
    window.files.open(path)
    assert (document.plan.result.schedules, figures(document.outdated_plan)) == ((), figures(before))


def test_merging_is_asked_about_and_keeps_the_rows_of_the_name_that_stays(window, planner):
    window.files.new(TWO_CREWS)
    planner.answers = [CANCEL, MERGE]
    rename(window.document, Names.STATION, "Sow", "Saw")
    assert (window.document.shop, "Make one station of the two?" in planner.heard[0]) == (TWO_CREWS, True)
    rename(window.document, Names.STATION, "Sow", "Saw")
    assert window.document.shop == shop_of(
        operations="Job | Step | Stations | Time \n A | 1 | Saw | 5 \n A | 2 | Drill | 5",
        stations="Station | Power \n Saw | 1 \n Drill | 3",
        workers="Worker \n Ann \n Bob",
        skills="Worker | Station | Time factor \n Ann | Saw | 1 \n Bob | Saw | 3 \n Bob | Drill | 4",
        travel="From | To | Part time \n Saw | Drill | 2",
    )


def test_closing_during_a_solve_offers_to_keep_what_it_found(qtbot, window, planner, path):
    window.files.open(sample_file("plant"), as_copy=True)
    with qtbot.waitSignal(window.solves.solver.found, timeout=60_000):
        window.solves.solve()
    assert rename(window.document, Names.JOB, window.document.names.jobs[0], "New") == WHILE_SOLVING
    planner.answers = [CANCEL, files.STOP_AND_SAVE, path]
    assert (window.close(), window.solves.solver.is_running) == (False, True)
    assert window.close()
    assert "still running" in planner.heard[0]
    assert open_shop(path).plan.result.schedules


def test_the_planner_works_on_during_a_save_and_that_work_counts_as_unsaved(window, planner, path, monkeypatch):
    window.files.open(sample_file("guitar"), as_copy=True)
    change_quantity(window, "7")
    has_typed = threading.Event()

    def slowly(*arguments):
        assert has_typed.wait(20)
        save_shop(*arguments)

    monkeypatch.setattr(files, "save_shop", slowly)
    QTimer.singleShot(0, lambda: (change_quantity(window, "8"), has_typed.set()))
    planner.answers = [path]
    assert window.files.save()
    assert (open_shop(path).shop.rows(schema.JOBS)[0]["Quantity"], window.isWindowModified()) == (7, True)
