import threading
from dataclasses import replace

import psutil
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QWidget

from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.schedule.printed import Printed
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import USUAL_GOALS
from sfjssp_gui.ui.actions.files import DISCARD
from sfjssp_gui.ui.application import ErrorReporter
from sfjssp_gui.ui.dialogs.guide_window import GuideWindow
from sfjssp_gui.ui.dialogs.options_dialog import OptionsDialog
from sfjssp_gui.ui.dialogs.print_dialog import PrintDialog
from sfjssp_gui.ui.widgets.theme import theme
from tests.shops import sample_file

LEFT = Qt.MouseButton.LeftButton


def set_options(window, **options):
    window.solves.set_options(replace(window.document.plan.result.options, **options))


def test_open_solve_choose_and_save(qtbot, window, planner, run, tmp_path):
    qtbot.mouseClick(window.welcome_page.samples["guitar_shop"], LEFT)
    assert window.shop_page.verdict.text().startswith("Ready to solve: 3 jobs, 13 operations")
    fronts = []
    window.solves.solver.found.connect(lambda schedules: fronts.append(threading.current_thread()))
    run(window.solves.solve_action.trigger, seconds=1.5, engine="auto")
    assert len(fronts) > 1
    assert set(fronts) == {threading.main_thread()}

    page = window.plan_page
    page.views.open(page.plots)
    qtbot.wait(1)
    scatter, fastest = page.plots.scatters.plots[0], page.state.schedules[0]
    qtbot.mouseClick(scatter.viewport(), LEFT, pos=scatter.point_of(0))
    chosen = page.state.chosen
    assert chosen.makespan < 1.02 * fastest.makespan
    assert page.gantt.view.chart.schedule is chosen
    picture = page.gantt.view.viewport().grab().toImage()
    drawn = {picture.pixel(x, y) for x in range(picture.width()) for y in range(0, picture.height(), 2)}
    assert sum(colour.rgb() in drawn for colour in theme().colours.states.values()) >= 4

    planner.answers = [tmp_path / "plan.xlsx"]
    window.files.save_action.trigger()
    assert not window.isWindowModified()
    assert open_shop(tmp_path / "plan.xlsx").plan.result.chosen_schedule.tasks == chosen.tasks


def test_stop_keeps_the_best_so_far_and_the_window_answers_meanwhile(qtbot, window):
    window.files.open(sample_file("machine"), as_copy=True)
    set_options(window, time_limit=3000)
    ticks, timer = [], QTimer(window, interval=5)
    timer.timeout.connect(lambda: ticks.append(window.solves.solver.is_running))
    timer.start()
    window.solves.solve_action.trigger()
    qtbot.waitUntil(lambda: len(ticks) > 20 and bool(window.plan_page.state.schedules), timeout=120_000)
    assert all(ticks)
    assert (window.solves.solve_action.isEnabled(), window.exports.print_action.isEnabled()) == (False, False)
    with qtbot.waitSignal(window.solves.solver.ended, timeout=120_000):
        window.solves.stop_action.trigger()
    assert window.document.plan.result.schedules


def test_closing_the_window_ends_cbc(qtbot, window, planner):
    window.files.open(sample_file("guitar"), as_copy=True)
    set_options(window, time_limit=3000, engine="milp", plain=True, formulation="F1")
    window.solves.solve_action.trigger()
    qtbot.waitUntil(lambda: any("cbc" in child.name() for child in psutil.Process().children(True)), timeout=120_000)
    planner.answers = [DISCARD]
    window.close()
    qtbot.waitUntil(lambda: not psutil.Process().children(True), timeout=60_000)
    assert not window.isVisible()


def test_a_solve_of_a_shop_edited_meanwhile_is_out_of_date(window, run):
    window.files.open(sample_file("paint"), as_copy=True)

    def solve_and_edit():
        window.solves.solve_action.trigger()
        window.show_table(schema.OPERATIONS).model.write("Edit", {(0, 5): "7"})

    run(solve_and_edit)
    assert window.document.outdated_plan.result.schedules
    assert not window.exports.print_action.isEnabled()


def test_solve_leads_to_the_first_problem(window):
    window.files.new_action.trigger()
    window.shop_page.panel.model.write("Edit", {(0, 0): "A", (0, 1): "1", (0, 3): "M", (0, 4): "soon"})
    window.solves.solve_action.trigger()
    assert not window.solves.solver.is_running
    assert window.shop_page.panel.view.currentIndex().column() == 4


def test_the_options_dialog_gives_back_what_was_set(window):
    dialog = OptionsDialog(window, window.document.plan.result.options, USUAL_GOALS)
    assert dialog.options() == window.document.plan.result.options
    dialog.wanted.setCurrentIndex(1)
    dialog.weights[2].setValue(0)
    dialog.formulation.setCurrentText("F2")
    assert (dialog.options().weights, dialog.options().formulation) == (((1, 1, 0),), "F2")


def test_sheets_are_saved_as_pdf_and_sent_to_a_printer(window, planner, solved, tmp_path):
    dialog = PrintDialog(window, solved("machine").state.chosen, (), Printed(), tmp_path / "x.pdf", only_changed=False)
    dialog.last.setCurrentIndex(0)
    dialog.names.findItems("Early turner", Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Unchecked)
    assert {sheet.shift.start for sheet in dialog.sheets} == {0, 480}
    assert "Early turner" not in {sheet.name for sheet in dialog.sheets}
    planner.answers = [tmp_path / "sheets.pdf"]
    dialog.save_pdf()
    printer = dialog.printer()
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    dialog.paint(printer)
    assert all((tmp_path / name).stat().st_size > 5000 for name in ("sheets.pdf", "printed.pdf"))


def test_an_unexpected_error_is_shown_and_logged(qtbot, window, planner):
    reporter = ErrorReporter(window)
    reporter.report(ValueError, ValueError("odd"), None)
    qtbot.waitUntil(lambda: bool(planner.heard))
    assert "Your work is still here" in planner.heard[0]
    assert "odd" in reporter.log_file.read_text()


def test_the_guide_opens_offline(window):
    (guide := GuideWindow(window)).show()
    assert "Re-plan" in guide.browser.toPlainText()
    assert guide.browser.document().idealWidth() <= guide.width()


def test_whatever_takes_the_focus_has_a_name(window, solved):
    solved("machine")
    for table in schema.TABLES:
        window.show_table(table)
    unnamed = [
        widget
        for widget in window.findChildren(QWidget)
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy() and not widget.accessibleName()
        if widget.window() is window and not (isinstance(widget, QAbstractButton) and widget.text())
    ]
    assert unnamed == []


def test_a_dialog_begins_in_its_first_field_and_enter_accepts(qtbot, window):
    dialog = OptionsDialog(window, window.document.plan.result.options, USUAL_GOALS)
    dialog.show()
    assert dialog.focusWidget() is dialog.seconds
    qtbot.keyClick(dialog.seconds, Qt.Key.Key_Tab)
    assert dialog.focusWidget() is dialog.for_experts
    qtbot.keyClick(dialog.seconds, Qt.Key.Key_Return)
    assert dialog.result() == dialog.DialogCode.Accepted
