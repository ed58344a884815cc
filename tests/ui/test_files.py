import shutil

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.actions.files import RESTORE, SAVE, SAVE_COPY
from sfjssp_gui.ui.actions.places import recent_files
from sfjssp_gui.ui.dialogs.prompts import CANCEL
from tests.shops import sample_file


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(sample_file("paint"), tmp_path / "mine.xlsx")


def edit(window, text="9"):
    window.show_table(schema.JOBS).model.write("Edit", {(0, 1): text})


def quantity(shop):
    return shop.rows(schema.JOBS)[0]["Quantity"]


def test_unsaved_changes_are_asked_about(window, planner, path):
    window.files.open(path)
    edit(window)
    planner.answers = [CANCEL, SAVE]
    assert not window.close()
    window.files.new_action.trigger()
    assert (quantity(open_shop(path).shop), window.document.name, recent_files()) == (9, "Untitled", [path])


@pytest.mark.parametrize("lock", ["~$mine.xlsx", ".~lock.mine.xlsx#"])
def test_a_workbook_that_is_open_elsewhere_is_asked_about(window, planner, path, lock):
    window.files.open(path)
    edit(window)
    path.with_name(lock).touch()
    planner.answers = [CANCEL]
    assert not window.files.save()
    assert "seems to be open in Excel" in planner.heard[-1]


def test_saving_takes_the_cell_being_typed_in(qtbot, window, path):
    window.files.open(path)
    view = window.show_table(schema.JOBS).view
    view.go_to(0, 1)
    qtbot.keyClick(view, "4")
    window.files.save_action.trigger()
    assert quantity(open_shop(path).shop) == 4


def test_a_dropped_file_opens(qtbot, window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    )
    qtbot.waitUntil(lambda: window.document.path == path)
    assert window.windowTitle().startswith("mine")


def test_a_file_that_cannot_be_opened_leaves_the_shop_alone(window, planner, path, tmp_path):
    window.files.open(path)
    window.files.open(tmp_path / "gone.xlsx")
    assert "cannot be opened" in planner.heard[0]
    assert window.document.path == path


def test_a_change_by_excel_is_offered_and_never_overwritten_unasked(window, planner, path):
    window.files.open(path)
    book = openpyxl.load_workbook(path)
    book["Jobs"]["B2"] = 77
    book.save(path)
    window.files.look_for_changes()
    assert "has changed mine.xlsx" in window.banner.text.text()
    planner.answers = [CANCEL]
    assert not window.files.save()
    window.files.reload()
    assert quantity(window.document.shop) == 77


def test_a_workbook_with_a_chart_is_offered_as_a_copy(window, planner, path, tmp_path):
    book, chart = openpyxl.load_workbook(path), BarChart()
    chart.add_data(Reference(book["Operations"], 6, 2, 6, 5))
    book["Operations"].add_chart(chart)
    book.save(path)
    before = path.read_bytes()
    window.files.open(path)
    planner.answers = [SAVE_COPY, tmp_path / "copy.xlsx"]
    assert window.files.save()
    assert "has charts" in planner.heard[0]
    assert (path.read_bytes(), window.document.path.name) == (before, "copy.xlsx")


def test_work_comes_back_after_a_crash(qtbot, new_window, window, planner, run, path, tmp_path):
    window.files.open(path)
    edit(window, "2")
    run(window.solves.solve_action.trigger)
    window.files.recovery.write()
    (own,) = (tmp_path / "data" / "recovery").iterdir()
    # A crash leaves the folder without a living lock; the running window's own is not offered.
    shutil.copytree(own, own.with_name("crashed"), ignore=shutil.ignore_patterns("lock"))
    planner.answers = [RESTORE]
    again = new_window()
    assert (again.document.shop, again.document.path, again.isWindowModified()) == (window.document.shop, path, True)
    assert again.document.plan.latest_tasks == window.document.plan.latest_tasks
    assert again.files.save()
    assert (quantity(open_shop(path).shop), len(planner.heard)) == (2, 1)


def test_the_layout_is_remembered(qtbot, new_window, window, solved, planner, path):
    page = solved("paint")
    page.views.open(page.orders)
    qtbot.wait(1)
    page.views.splitter.moveSplitter(130, page.views.splitter.indexOf(page.gantt))
    planner.answers = [path]
    window.files.save()
    window.close()
    again = new_window()
    again.files.open(path)
    again.plan_page.views.open(again.plan_page.orders)
    qtbot.waitUntil(lambda: again.plan_page.orders.height() == pytest.approx(130, abs=15))
