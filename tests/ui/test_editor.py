import openpyxl
import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QApplication

from sfjssp_gui.shop import schema
from sfjssp_gui.ui.shop.settings_model import CONVERT
from sfjssp_gui.ui.widgets.tables import Role
from tests.files.books import HEADINGS, written
from tests.shops import sample_file

CONTROL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def guitars(window):
    window.files.open(sample_file("guitar"), as_copy=True)
    return window


def type_keys(qtbot, text):
    for character in text:
        target = QApplication.activePopupWidget() or QApplication.focusWidget()
        qtbot.keyClick(target, {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character))
        qtbot.wait(1)


def select(view, top, left, bottom, right):
    view.go_to(top, left)
    block = QItemSelection(view.cells.index(top, left), view.cells.index(bottom, right))
    view.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def column_of(window, table, heading):
    return [row[heading] for row in window.document.shop.rows(table)]


def test_a_new_shop_takes_typing_at_once(qtbot, window):
    window.files.new_action.trigger()
    type_keys(qtbot, "A very long name for a job\t1\n")
    view = window.shop_page.panel.view
    assert column_of(window, schema.OPERATIONS, "Job") == ["A very long name for a job"]
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance("A very long name for a job")


def test_enter_takes_a_name_while_suggestions_show(qtbot, guitars):
    guitars.show_table(schema.ABSENCES).view.go_to(0, 0)
    type_keys(qtbot, "Luthier\nBench\n")
    assert column_of(guitars, schema.ABSENCES, "Who") == ["Luthier", "Bench"]


def test_the_down_key_takes_the_typed_name_and_moves_on(qtbot, guitars):
    (view := guitars.show_table(schema.ABSENCES).view).go_to(0, 0)
    type_keys(qtbot, "Nobody")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Down)
    qtbot.wait(1)
    assert column_of(guitars, schema.ABSENCES, "Who") == ["Nobody"]
    assert view.state() != view.State.EditingState


def test_ticking_a_skill_moves_the_cursor_there(qtbot, guitars):
    view = guitars.show_table(schema.SKILLS).view
    qtbot.wait(1)
    cell, before = view.visualRect(view.cells.index(2, 1)), view.cells.text(2, 1)
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(cell.left() + 10, cell.center().y()))
    assert bool(view.cells.text(2, 1)) != bool(before)
    assert view.currentIndex() == view.cells.index(2, 1)


def test_build_a_shop_solve_it_undo_everything_and_redo_it(qtbot, window, run):
    window.files.new_action.trigger()
    document, blank = window.document, window.document.shop
    window.show_table(schema.STATIONS).view.go_to(0, 0)
    type_keys(qtbot, "Saw\tmanu\t3\nSaw 2\t\t5\n")
    assert [row.cells for row in document.shop.rows(schema.STATIONS)][1] == {"Station": "Saw 2", "Power": 5}
    window.shop_page.panel.view.go_to(0, 1)
    type_keys(qtbot, "manual\n")
    view = window.show_table(schema.OPERATIONS).view
    view.go_to(0, 0)
    QApplication.clipboard().setText(
        "Job\tStep\tName\tFamily\tStations\tTime\r\n007\t1\tCut\t\tSaw\t1:30\r\n007\t2\t\t\tSaw 2\t5\r\n"
    )
    qtbot.keyClick(view, "v", CONTROL)
    view.go_to(2, 0)
    type_keys(qtbot, "00\t1\t\t\tSaw\t10\n")
    assert column_of(window, schema.OPERATIONS, "Job") == ["007", "007", "00"]
    run(window.solves.solve_action.trigger)
    built, chosen = document.shop, document.plan.result.chosen_schedule
    assert chosen.objectives == (100, 100, 325)

    while document.undo_stack.canUndo():
        qtbot.keyClick(window, "z", CONTROL)
    assert (document.shop, window.plan_page.state.schedules, window.isWindowModified()) == (blank, (), False)
    while document.undo_stack.canRedo():
        qtbot.keyClick(window, "y", CONTROL)
    assert (document.shop, window.plan_page.state.chosen) == (built, chosen)


def test_copy_fill_down_and_clear(guitars):
    view = guitars.show_table(schema.OPERATIONS).view
    view.cells.write("Edit", {(0, 2): "=SUM(A1)"})
    select(view, 0, 1, 1, 2)
    view.copy()
    assert QApplication.clipboard().text() == "10\t'=SUM(A1)\n20\tShape neck\n"
    view.go_to(5, 1)
    view.paste()
    select(view, 0, 5, 2, 5)
    view.fill_down()
    view.go_to(3, 5)
    view.clear()
    assert column_of(guitars, schema.OPERATIONS, "Time")[:5] == [95, 95, 95, None, 70]
    assert column_of(guitars, schema.OPERATIONS, "Name")[5] == "=SUM(A1)"


def test_the_planners_own_cells_go_with_a_row_that_is_cut_and_pasted(window, tmp_path):
    rows = [[*HEADINGS, "Customer"], ["A", 1, "M", 5, "North"], ["B", 1, "M", 6, "South"]]
    window.files.open(path := written(tmp_path, {"Operations": rows}))
    view = window.show_table(schema.OPERATIONS).view
    view.selectRow(0)
    view.cut()
    view.cells.write("Edit", {(0, 0): "C", (0, 1): "1", (0, 3): "M", (0, 4): "7"})
    view.go_to(2, 0)
    view.paste()
    view.cells.write("Edit", {(2, 4): "8"})
    assert window.files.save()
    saved = list(openpyxl.load_workbook(path)["Operations"].values)
    assert saved[1:] == [("C", 1, "M", 7, None), ("B", 1, "M", 6, "South"), ("A", 1, "M", 8, "North")]


def test_a_block_that_does_not_fit_is_not_pasted(guitars):
    panel, before = guitars.show_table(schema.WORKERS), guitars.document.shop
    QApplication.clipboard().setText("a\tb\tc\n")
    panel.view.go_to(0, 0)
    panel.view.paste()
    assert guitars.document.shop is before
    assert "does not fit" in panel.banner.text.text()


def test_filter_sort_insert_and_duplicate(guitars):
    panel = guitars.show_table(schema.OPERATIONS)
    panel.filter.setText("lacquer")
    panel.model.write("Edit", {(1, 2): "Stain"})
    assert [panel.model.text(row, 2) for row in range(4)] == ["Lacquer", "Stain", "Lacquer", ""]
    panel.filter.clear()
    panel.view.go_to(0, 5)
    panel.commands.sort(descending=False)
    assert column_of(guitars, schema.OPERATIONS, "Time")[:3] == [20, 25, 30]
    panel.commands.duplicate_job()
    assert column_of(guitars, schema.OPERATIONS, "Job")[13:] == ["Studio bass (2)"] * 4
    panel.commands.insert_rows()
    assert column_of(guitars, schema.OPERATIONS, "Job")[13] is None
    assert guitars.document.review().model


def test_renaming_follows_and_deleting_asks(guitars, planner):
    panel = guitars.show_table(schema.STATIONS)
    panel.model.write("Edit", {(0, 0): "Big router"})
    assert column_of(guitars, schema.OPERATIONS, "Stations")[0] == ("Big router", "Pin router")
    planner.answers = ["Cancel"]
    panel.model.write("Edit", {(0, 0): "Bench"})
    assert "already in use" in panel.banner.text.text()
    planner.answers = ["Delete, with 7 other rows, and take the name out"]
    panel.view.go_to(0, 0)
    panel.commands.delete_rows()
    assert "go whole: 3 rows of Speeds" in planner.heard[-1]
    assert "lose only the name: 4 rows of Operations" in planner.heard[-1]
    assert len(guitars.document.review().model.stations) == 4
    guitars.show_table(schema.OPERATIONS).view.go_to(0, 3)
    planner.answers = ["Oak"]
    guitars.shop_page.panel.commands.rename()
    assert column_of(guitars, schema.OPERATIONS, "Family")[:3] == ["Oak"] * 3


def test_a_problem_marks_its_cell_and_jumps_to_it(qtbot, guitars):
    page, model = guitars.shop_page, guitars.show_table(schema.OPERATIONS).model
    model.write("Edit", {(7, 4): "<b>Spray boot"})
    assert model.index(7, 4).data(Role.BackgroundRole) is not None
    assert "“&lt;b&gt;Spray boot”. Did you mean “Spray booth”?" in model.index(7, 4).data(Role.ToolTipRole)
    guitars.show_table(schema.JOBS)
    first = page.problem_list.visualRect(page.problem_list.model().index(0, 1))
    qtbot.mouseClick(page.problem_list.viewport(), Qt.MouseButton.LeftButton, pos=first.center())
    assert page.panel.view.currentIndex() == model.index(7, 4)


def test_the_modes_of_an_operation_name_their_rows(guitars):
    panel = guitars.show_table(schema.OPERATIONS)
    panel.view.go_to(2, 0)
    assert [
        "Bench",
        "Luthier",
        "1",
        "58.5 min",
        "0.292 kWh",
        "Times row 2",
        "Stations row 5",
        "Skills row 4",
    ] in panel.modes.table.texts.rows


def test_the_skills_grid_and_the_set_up_matrix(guitars):
    skills = guitars.show_table(schema.SKILLS).grid
    skills.setData(skills.index(0, 1), Qt.CheckState.Unchecked.value, Role.CheckStateRole)
    skills.write("Paste", {(0, 0): "2 x1.5", (2, 3): "x2"})
    rows = {
        (row["Worker"], row["Station"]): (row["Top speed"], row["Time factor"])
        for row in guitars.document.shop.rows(schema.SKILLS)
    }
    assert ("Luthier", "Pin router") not in rows
    assert (rows["Luthier", "CNC router"], rows["Apprentice", "Spray booth"]) == ((2, 1.5), (None, 2))
    panel = guitars.show_table(schema.SETUPS)
    panel.station.setCurrentText("Spray booth")
    matrix = panel.grid
    black, clear = matrix.down.index("Black"), matrix.across.index("Clear")
    assert [matrix.index(black, column).data() for column in (clear, black - 1, 0)] == ["30", "3", "10"]
    matrix.write("Edit", {(black, clear): "", (0, clear): "12"})
    assert guitars.document.shop.rows(schema.SETUPS)[-1].cells == {
        "From": "(start)",
        "To": "Clear",
        "Time": 12,
        "Station": "Spray booth",
    }
    assert matrix.text(black, clear) == ""


def test_a_new_time_unit_can_convert_the_times(guitars, planner):
    planner.answers = [CONVERT]
    guitars.show_table(schema.SHOP).settings.write("Edit", {(1, 1): "hours"})
    model = guitars.show_table(schema.OPERATIONS).model
    assert (model.headerData(5, Qt.Orientation.Horizontal), model.text(10, 5)) == ("Time (h)", "0.5")


def test_typing_survives_a_review_and_a_sort(qtbot, guitars):
    panel = guitars.show_table(schema.OPERATIONS)
    panel.view.go_to(1, 5)
    type_keys(qtbot, "12")
    guitars.document.reviewed.emit()
    type_keys(qtbot, "5")
    next(action for action in panel.view.actions() if "Z–A" in action.text().replace("&", "")).trigger()
    assert [panel.model.text(0, column) for column in (2, 5)] == ["Shape neck", "125"]


@pytest.mark.parametrize(
    ("column", "text", "names"),
    [
        (2, '"Rush\nplain', ['"Rush', "plain"]),
        (2, "Name\tFamily\tStations\tTime (h)\nx\t\t\t1", ["Carve body", "Shape neck"]),
    ],
)
def test_pasting_neither_swallows_rows_nor_drops_a_unit(guitars, column, text, names):
    view = guitars.show_table(schema.OPERATIONS).view
    view.go_to(0, column)
    QApplication.clipboard().setText(text)
    view.paste()
    assert column_of(guitars, schema.OPERATIONS, "Name")[:2] == names


def test_an_edit_outdates_the_results_and_a_note_does_not(window, solved):
    page, jobs = solved("guitar"), window.show_table(schema.JOBS).model
    jobs.sort_rows(0, descending=True)
    jobs.write("Edit", {(0, 4): "Call the customer"})
    assert window.exports.print_action.isEnabled()
    jobs.write("Edit", {(0, 1): "3"})
    assert page.stale_banner.isVisibleTo(page)
    assert (window.exports.print_action.isEnabled(), window.document.plan.result.schedules) == (False, ())
    window.document.undo_stack.undo()
    assert window.exports.print_action.isEnabled()
