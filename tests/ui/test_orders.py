"""The list of orders, and what the window remembers of printing."""

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.dialogs.paper_dialog import PaperDialog
from tests.printing.test_changed_sheets import SHOP, tasks
from tests.schedule.plans import PLANT
from tests.shops import shop_of


def adopt(window, planned):
    model = window.document.review().model
    window.document.set_plan("Solve", Plan(Result(schedules=(check(model, planned),), chosen=0), (), model.units))


@pytest.fixture
def page(qtbot, window):
    window.files.new(shop_of(**PLANT[0]))
    adopt(window, PLANT[1])
    page = window.show_plan()
    page.views.open(page.orders)
    qtbot.wait(1)
    return page


@pytest.fixture
def to_pdf(monkeypatch, planner, tmp_path):
    """Runs a command that prints, presses Save as PDF after `choose`, and gives the text of each page."""

    def to_pdf(command, choose=lambda dialog: None):
        def ask(dialog):
            choose(dialog)
            dialog.save_pdf()
            return bool(dialog.result())

        monkeypatch.setattr(PaperDialog, "ask", ask)
        planner.answers = [tmp_path / "out.pdf"]
        command.trigger()
        return [" ".join(each.extract_text().split()) for each in PdfReader(tmp_path / "out.pdf").pages]

    return to_pdf


def names(page):
    model = page.orders.table.model()
    return [model.index(row, 0).data() for row in range(model.rowCount())]


def click_heading(qtbot, page, heading):
    header = page.orders.table.horizontalHeader()
    spot = header.rect().center()
    spot.setX(header.sectionViewportPosition(page.orders.table.texts.headings.index(heading)) + 12)
    qtbot.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot)


def test_a_click_shows_the_order_on_the_chart_and_where_its_time_went(qtbot, page):
    assert (page.answer.verdict.text(), names(page)) == ("2 of 3 orders are late.", ["Top", "Table", "Legs"])
    table = page.orders.table
    qtbot.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualRect(table.model().index(0, 0)).center()
    )
    assert (table.isVisible(), page.gantt.isVisible(), page.gantt.view.marks.job) == (True, True, "Top")
    assert "Travel of its parts: 1 min" in page.orders.account.text().replace("\xa0", " ")


def test_sorting_filtering_and_the_selection_outlast_a_new_schedule(qtbot, window, page):
    click_heading(qtbot, page, "Order")
    assert names(page) == ["Legs", "Table", "Top"]
    page.orders.only_late.setChecked(True)
    page.orders.table.selectRow(1)
    adopt(window, PLANT[1])
    assert (names(page), page.orders.table.currentIndex().row()) == (["Table", "Top"], 1)
    assert page.views.current is page.orders
    page.orders.finder.setText("plater")
    assert names(page) == ["Top"]


def test_the_orders_go_to_excel_and_to_paper_as_they_are_shown(window, page, planner, to_pdf, tmp_path):
    page.orders.only_late.setChecked(True)
    planner.answers = [tmp_path / "orders.xlsx"]
    window.orders.excel_action.trigger()
    headings, *rows = openpyxl.load_workbook(tmp_path / "orders.xlsx")["Orders"].values
    assert [(row[0], row[headings.index("Late by (min)")]) for row in rows] == [("Top", 15), ("Table", 6)]
    (text,) = to_pdf(window.orders.print_action)
    assert ("15 min late" in text, "Legs" in text, "1 more not listed" in text) == (True, False, True)


def test_an_export_cannot_replace_the_shop(window, page, planner, tmp_path):
    planner.answers = [path := tmp_path / "shop.xlsx", path]
    window.files.save()
    window.orders.excel_action.trigger()
    assert "is the shop itself" in planner.heard[-1]
    assert open_shop(path).plan.result.schedules


def test_a_note_typed_after_the_solve_is_printed(window, page, to_pdf):
    shop = window.document.shop
    jobs = [row.with_cell("Notes", "Rev C") for row in shop.rows(schema.JOBS)]
    window.document.edit("Note", shop.with_rows(schema.JOBS, jobs))
    assert "Note: Rev C" in to_pdf(window.exports.print_action)[0]


def test_what_was_printed_outlasts_undo_and_is_saved(window, planner, to_pdf, tmp_path):
    window.files.new(shop_of(**SHOP))
    adopt(window, tasks())
    adopt(window, tasks(B=("N", "Bob", 200)))
    window.document.undo_stack.setClean()
    assert not window.exports.print_changed_action.isEnabled()
    assert len(to_pdf(window.exports.print_action)) == 3
    assert not window.document.undo_stack.isClean()
    window.document.undo_stack.undo()
    planner.answers = [tmp_path / "shop.xlsx"]
    window.files.save()
    window.files.open(tmp_path / "shop.xlsx")
    (bob,) = to_pdf(window.exports.print_changed_action)
    assert (bob[:3], "Replaces the sheet printed" in bob, "Changed" in bob) == ("Bob", True, True)


def test_a_sheet_outside_the_printed_pages_is_still_to_print(window, to_pdf, tmp_path):
    def print_one_page(dialog):
        printer = dialog.printer()
        printer.setOutputFileName(str(tmp_path / "printer.pdf"))
        printer.setFromTo(2, 2)
        dialog.paint(printer)
        assert [sheet.name for sheet in dialog.printed().sheets] == ["Bob"]

    window.files.new(shop_of(**SHOP))
    adopt(window, tasks())
    to_pdf(window.exports.print_action, print_one_page)
