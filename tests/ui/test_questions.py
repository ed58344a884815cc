from datetime import datetime

import pytest
from PySide6.QtCore import Qt

from sfjssp_gui.files.workbook import Source, save_shop
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.ui.dialogs.promise_dialog import PromiseDialog
from sfjssp_gui.ui.dialogs.side_by_side_dialog import SideBySideDialog
from tests.planted import planted, solved_plan


def saved(path, plant):
    save_shop(path, shop := planted(plant), solved_plan(shop), Source())
    return path


@pytest.fixture
def document(window, tmp_path):
    window.files.open(saved(tmp_path / "tool.xlsx", "tool"))
    return window.document


def test_a_promise_changes_nothing_until_it_is_added_as_one_undo_step(window, document, qtbot):
    before = document.state
    window.promises.promise_action.trigger()
    dialog = window.findChild(PromiseDialog)

    def ask(product, quantity):
        dialog.since.show_time(document.units, 0)
        dialog.product.setCurrentText(product)
        dialog.quantity.setText(quantity)
        qtbot.keyClick(dialog.quantity, Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: bool(dialog.fault.text()) or dialog.add_button.isEnabled(), timeout=60_000)
        return dialog.fault.text()

    assert "no product or job “Gearbox”" in ask("Gearbox", "1")
    assert "0" in ask("A", "0")
    assert ask("A", "1") == ""
    offers = [each.text() for each in dialog.choice.buttons() if each.isVisible()]
    assert offers == ["Earliest safe end: Wed 3 Mar 10:00", "As a rush order: Mon 1 Mar 10:00"]
    payers = {row[0] for row in dialog.payers.texts.rows}
    dialog.choice.button(1).click()
    dialog.job.setText("B")
    dialog.add_button.click()
    assert ("already in use" in dialog.fault.text(), document.state) == (True, before)

    dialog.job.setText("<b>WO-9</b>")
    dialog.add_button.click()
    assert document.shop.rows(schema.JOBS)[-1]["Due"] == datetime(2027, 3, 1, 10)
    schedule = document.plan.result.chosen_schedule
    assert schedule.by_key["<b>WO-9</b>", 1].end == 240
    assert payers
    assert payers <= set(late_jobs(schedule))
    document.undo_stack.undo()
    assert (document.state, document.undo_stack.isClean()) == (before, True)


def test_an_answer_goes_when_the_question_is_changed(window, document, qtbot):
    window.promises.promise_action.trigger()
    dialog = window.findChild(PromiseDialog)
    dialog.quantity.setText("1")
    dialog.ask_button.click()
    qtbot.waitUntil(dialog.add_button.isEnabled, timeout=60_000)
    dialog.quantity.setText("100")
    assert not dialog.add_button.isEnabled()


def test_advice_is_applied_as_one_undo_step_and_only_while_it_is_current(window, document, qtbot):
    before, window.advice.seconds = document.state, 1.5
    window.advice.advise_action.trigger()
    dialog = window.advice.dialog
    qtbot.waitUntil(lambda: not window.advice.bar.is_running, timeout=60_000)
    assert dialog.lines.currentItem().text().startswith("One more Vice")
    assert dialog.apply_button.isDefault()
    document.edit("Edit", with_setting(document.shop, "Pause over breaks", False))
    assert not dialog.apply_button.isEnabled()
    document.undo_stack.undo()
    dialog.apply_button.click()
    assert (document.shop.rows(schema.TOOLS)[0]["Count"], document.plan.result.chosen_schedule.lateness) == (2, 0)
    assert window.banner.isVisible()
    window.undos.undo_action.trigger()
    assert (document.state, window.banner.isVisible()) == (before, False)


def test_stop_ends_the_advice_with_what_it_has(window, document, qtbot):
    window.advice.advise_action.trigger()
    window.advice.bar.stop_button.click()
    qtbot.waitUntil(lambda: window.advice.dialog.method.text().startswith("Stopped early."), timeout=60_000)
    assert document.undo_stack.isClean()


def test_the_bottleneck_is_selected_and_a_click_lists_the_work_behind_a_bar(window, document, qtbot):
    window.plan_page.views.open(page := window.plan_page.bottleneck)
    qtbot.waitUntil(lambda: page.bar_title.text() == "Vice, Whole plan")
    assert len(page.work.texts.rows) == 4
    tuesday = page.chart.loads.index(page.chart.currentIndex().row(), 3)
    qtbot.mouseClick(page.chart.viewport(), Qt.MouseButton.LeftButton, pos=page.chart.visualRect(tuesday).center())
    assert page.bar_figures.text() == "8 h 00 used of 8 h 00 (100 %)"
    assert [job.endswith("(late)") for job, _, _ in page.work.texts.rows] == [True, True]


def test_the_load_chart_has_no_empty_column_and_cuts_no_day_off(solved, qtbot):
    page = solved("plant")
    page.views.open(page.bottleneck)
    chart = page.bottleneck.chart
    qtbot.waitUntil(lambda: bool(chart.loads.periods))
    chart.loads.fill(chart.loads.lines, chart.loads.periods[:8], {}, page.state.chosen.model.units)
    chart.fit()
    qtbot.wait(1)
    assert chart.isColumnHidden(0)
    assert chart.horizontalHeader().length() <= chart.viewport().width()


def test_another_plan_is_set_beside_this_one_or_refused_with_the_reason(window, document, planner, tmp_path):
    save_shop(tmp_path / "bare.xlsx", planted("tool"), Plan(), Source())
    planner.answers = [tmp_path / "bare.xlsx", saved(tmp_path / "roomy.xlsx", "nothing")]
    window.side_by_side.compare_action.trigger()
    assert "bare.xlsx holds no current plan" in planner.heard[-1]
    window.side_by_side.compare_action.trigger()
    dialog = window.findChild(SideBySideDialog)
    assert ["Late orders", "2", "0", "−2"] in dialog.figures.texts.rows
    assert dialog.tabs.tabText(2) == "Differences between the shops (5)"
    dialog.reject()
