import pytest
from PySide6.QtCore import Qt

from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.actions.imports import FIND, FORGET
from sfjssp_gui.ui.dialogs.import_dialog import ImportDialog
from tests.files.books import written
from tests.files.test_importing import PLANT

PIN = Pin("007", 10.0, "Saw", "Saw operator", 1)


@pytest.fixture
def in_dialog(monkeypatch):
    """What the planner does in each import dialog that opens. It is then accepted, if it can be."""
    tasks = []

    def ask(dialog):
        dialog.show()
        tasks.pop(0)(dialog)
        dialog.hide()
        return dialog.accept_button.isEnabled()

    monkeypatch.setattr(ImportDialog, "ask", ask)
    yield tasks
    assert not tasks


@pytest.fixture
def export(window, tmp_path, in_dialog):
    """The file of a first morning's import, which is saved and opened again."""
    window.files.open(path := written(tmp_path, PLANT))
    window.document.set_plan("Pin", window.document.plan.with_pins([PIN]))
    (export := tmp_path / "orders.csv").write_text("Work order,Item,GAMNG\n007,Pump,11\n009,Pump,30\n010,Pump,5\n")

    def first_time(dialog):
        assert dialog.summary.text() == "1 new order, 0 changed, 1 gone (kept)."
        field = dialog.columns.fields["GAMNG"]
        field.setCurrentText("Quantity")
        field.activated.emit(field.currentIndex())
        assert dialog.summary.text() == "1 new order, 1 changed, 1 gone (kept)."
        assert ("Changed", "Jobs 007: Quantity 10 → 11") in dialog.changes.texts.rows

    assert not window.imports.again_action.isVisible()
    in_dialog.append(first_time)
    window.imports.import_table(export)
    assert window.files.save()
    window.files.open(path)
    return export


def quantities(window):
    return {row["Job"]: row["Quantity"] for row in window.document.shop.rows(schema.JOBS)}


def test_the_next_morning_is_one_click_and_one_undo_step(window, export, in_dialog):
    (floor := export.with_name("floor.csv")).write_text("Work order,Operation no.,Qty completed\n007,10,2\n")
    in_dialog.append(lambda dialog: None)
    window.imports.import_table(floor)
    before = window.document.shop
    export.write_text("Work order,Item,GAMNG\n007,Pump,12\n011,Pump,6\n")
    floor.write_text("Work order,Operation no.,Qty completed\n007,10,12\n011,10,3\n")
    window.imports.again_action.trigger()
    assert quantities(window) == {"007": 12, "008": 20, "009": 30, "010": 5, "011": 6}
    assert [row["Done"] for row in window.document.shop.rows(schema.PROGRESS)] == [12, 3]
    assert "1 new order, 1 changed, 3 gone (kept)." in window.banner.text.text()
    assert window.document.plan.result.pins == (PIN,)
    window.document.undo_stack.undo()
    assert window.document.shop is before


def test_a_bad_row_stops_the_morning_unless_it_is_left_out(window, export, in_dialog):
    before, seen = window.document.shop, []
    export.write_text("Work order,Item,GAMNG\n007,Pump,many\n009,Pump,31\n")
    in_dialog.append(lambda dialog: seen.append(dialog.changes.texts.rows[0]))
    window.imports.import_again()
    assert (window.document.shop, seen[0][0], seen[0][1][:17]) == (before, "Bad row", "orders!C2: “many”")
    in_dialog.append(lambda dialog: dialog.skips_bad_rows.setCheckState(Qt.CheckState.Checked))
    window.imports.import_again()
    assert (quantities(window)["007"], quantities(window)["009"]) == (11, 31)


def test_an_export_that_lost_a_column_is_shown_first(window, export, in_dialog):
    export.write_text("Work order,Item,XYZ\n007,Pump,12\n")
    seen = []
    in_dialog.append(lambda dialog: seen.extend(dialog.outcome.warnings))
    window.imports.import_again()
    assert "The file no longer has the column “GAMNG”." in seen


def test_a_file_that_has_moved_is_found_or_forgotten(window, planner, export):
    export.write_text("Work order,Item,GAMNG\n007,Pump,12\n")
    planner.answers = [FIND, export.rename(moved := export.with_name("moved.csv")), FORGET]
    window.imports.import_again()
    assert (quantities(window)["007"], [source.file for source in window.document.shop.sources]) == (12, [str(moved)])
    moved.unlink()
    window.imports.import_again()
    assert (window.document.shop.sources, window.imports.again_action.isVisible()) == ((), False)


def test_new_orders_are_listed_before_those_that_are_only_kept(window, export, in_dialog):
    export.write_text("Work order,Item,GAMNG\n011,Pump,6\n")
    kinds = []
    in_dialog.append(lambda dialog: kinds.extend(kind for kind, _ in dialog.changes.texts.rows))
    window.imports.import_table(export)
    assert kinds[-5:] == ["New", *["Kept, not in the file"] * 4]
