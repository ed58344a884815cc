import pytest

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.dialogs.form import FormDialog
from tests.shops import shop_of
from tests.ui.test_plan import choose, middle_of


@pytest.fixture
def page(window, run):
    """A has M from 0 to 100, or N at twice the time, and then O until 150. B has P from 0 to 30."""
    operations = "Job | Step | Stations | Time \n A | 1 | M | 2 \n A | 2 | O | 1 \n B | 1 | P | 30"
    times = "Job | Step | Station | Time \n A | 1 | N | 4"
    window.files.new(shop_of(operations=operations, times=times, jobs="Job | Quantity | Due \n A | 50 | 150 \n B"))
    run(window.solves.solve_action.trigger, weights=[Objectives(1, 0, 0)])
    return window.plan_page


@pytest.fixture
def answers(monkeypatch):
    """A function for each dialog that is to open, which fills it in."""
    waiting = []

    def show(dialog):
        waiting.pop(0)(dialog)
        return FormDialog.DialogCode.Accepted

    monkeypatch.setattr(FormDialog, "exec", show)
    yield waiting
    assert not waiting


def progress(window):
    return [tuple(row.cells.values()) for row in window.document.shop.rows(schema.PROGRESS)]


def at(time):
    return lambda dialog: dialog.now.show_time(dialog.now.units, time)


def test_update_to_now_is_one_undo_step_and_keeps_the_plan(window, page, answers):
    document, before = window.document, window.document.state
    answers.append(at(60))
    window.progress.update_action.trigger()
    assert progress(window) == [("A", 1, 30, 40, "M")]
    assert document.plan.result.chosen_schedule.makespan == 90
    assert "1 job moved to History" in window.banner.text.text()
    document.undo_stack.undo()
    assert document.state is before


def test_an_exception_is_corrected_in_the_list_and_the_next_solve_says_what_it_cost(qtbot, window, page, answers, run):
    def correct(dialog):
        at(60)(dialog)
        dialog.table.selectRow([key.job for key in dialog.keys].index("A"))
        dialog.editor.time_left.clear()
        qtbot.keyClicks(dialog.editor.time_left, "soon")
        assert not dialog.accept_button.isEnabled()
        dialog.editor.time_left.clear()
        qtbot.keyClicks(dialog.editor.time_left, "2 h")
        assert ["M", "A", "1", "30 of 50 done, 40 min left", "30 of 50 done, 120 min left"] in dialog.table.texts.rows

    answers.append(correct)
    window.progress.update_action.trigger()
    assert progress(window) == [("A", 1, 30, 120, "M")]
    assert (window.banner.isHidden(), page.stale_banner.isHidden()) == (False, True)
    run(window.solves.solve_action.trigger)
    assert window.banner.isHidden()
    assert "ends 80\xa0min later" in page.banner.text.text()
    assert "Now late: A by 80 min." in page.banner.text.text()


def test_several_steps_are_corrected_on_the_chart(window, page, answers):
    def correct(key, text):
        choose(page.hand_edits.menu_at(middle_of(page.gantt.view, key)), "Progress at", text)

    correct(("B", 1), "Finished")
    answers.append(lambda dialog: dialog.editor.done.setValue(30))
    correct(("A", 1), "Pieces done")
    assert progress(window) == [("A", 1, 30, "M")]
    assert [row["Job"] for row in window.document.shop.rows(schema.HISTORY)] == ["B"]
    correct(("A", 1), "Not begun")
    assert progress(window) == []


def test_a_breakdown_offers_to_move_the_rest_of_the_lot(window, page, answers, run):
    def take_the_soonest(dialog):
        wait, move = dialog.choices[0].buttons()
        assert wait.text().startswith("Wait for M")
        assert move.isChecked()

    answers += [lambda dialog: None, take_the_soonest]
    run(lambda: window.solves.add_absence("M", 60))
    moved = page.state.chosen.by_key["A", 1]
    assert (moved.station, moved.end) == ("N", 80)
