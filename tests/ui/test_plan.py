import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication

from sfjssp_gui.schedule.checker import broken_pins
from sfjssp_gui.schedule.choosing import best_for
from sfjssp_gui.schedule.schedule import Move, Objectives
from sfjssp_gui.schedule.wording import percent_text
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.dialogs.time_dialogs import AbsenceDialog
from sfjssp_gui.ui.plan.gantt.tooltips import tip_at
from tests.shops import shop_of

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def page(window, run):
    """Job A runs on M from 0 to 40 and on N until 70; B has M or O for 30."""
    operations = (
        "Job | Step | Name | Stations | Time \n A | 1 | <i> | M | 40 \n A | 2 | | N | 30 \n B | 1 | | M, O | 30"
    )
    window.files.new(
        shop_of(operations=operations, jobs="Job | Due \n A | 70 \n B", stations="Station | Power \n M|1 \n N \n O|2")
    )
    run(window.solves.solve_action.trigger, weights=[Objectives(1, 0, 1)], factors=Objectives(1, 1, 1))
    return window.plan_page


def point(view, row_name, time):
    frame = view.frame()
    index = next(index for index, row in enumerate(frame.rows) if row.lane and row.name == row_name)
    return QPointF(frame.x(float(view.chart.axis.place(time))), frame.band(index).center().y())


def middle_of(view, key):
    task = view.chart.schedule.by_key[key]
    return point(view, task.station, (task.start + task.end) / 2)


def drag(qtbot, view, origin, target):
    qtbot.mousePress(view.viewport(), LEFT, pos=origin.toPoint())
    for share in (0.5, 1.0):
        qtbot.mouseMove(view.viewport(), (origin + (target - origin) * share).toPoint())
    lit = [row.name for row in view.marks.lit_rows]
    view.viewport().grab()
    qtbot.mouseRelease(view.viewport(), LEFT, pos=target.toPoint())
    return lit


def choose(menu, *texts):
    for text in texts:
        entry = next(entry for entry in menu.actions() if entry.text().replace("&", "").startswith(text))
        menu = entry.menu()
    entry.trigger()


def card(page, name):
    return next(each for each in page.choices.cards if name.lower() in each.title.text().lower())


def test_the_menu_key_is_about_the_selected_operation(page):
    view = page.gantt.view
    view.select(page.state.chosen.by_key["A", 2])
    elsewhere = middle_of(view, ("A", 1)).toPoint()
    QApplication.sendEvent(view, QContextMenuEvent(QContextMenuEvent.Reason.Keyboard, elsewhere, elsewhere))
    menu = QApplication.activePopupWidget()
    texts = [entry.text() for entry in menu.actions()]
    menu.close()
    assert (view.marks.selected, texts[-1]) == ([("A", 2)], "&Breakdown of N…")


def test_a_move_names_the_jobs_that_it_makes_late(page):
    page.hand_edits.move(Move(page.state.chosen.by_key["A", 2].key, start=90))
    assert "Now late: A." in page.banner.text.text()


def test_an_absence_keeps_its_length_when_its_beginning_moves(window, page):
    document = window.document
    dialog = AbsenceDialog(window, document.names, document.units, "M", 0, offers_replan=False)
    dialog.until.show_time(document.units, 30)
    dialog.since.show_time(document.units, 100)
    assert (dialog.until.time, dialog.accept_button.isEnabled()) == (130, True)


def test_drag_pin_solve_and_undo(qtbot, window, page, run):
    choose(page.gantt.menu, "Stations and workers")
    view, document, solved = page.gantt.view, window.document, page.state.chosen
    lit = drag(qtbot, view, middle_of(view, ("B", 1)), point(view, "O", 35))
    moved = page.state.chosen
    assert lit == ["M", "O", "M operator", "O operator"]
    assert (moved.by_key["B", 1].station, moved.by_key["B", 1].start) == ("O", pytest.approx(20, abs=0.3))
    assert (page.state.schedules, page.state.labels[1]) == ((solved, moved), "Yours")
    assert "uses 0.5\xa0kWh more" in page.banner.text.text()

    choose(page.hand_edits.menu_at(middle_of(view, ("B", 1))), "Pin this operation", "The start as well")
    run(window.solves.solve_action.trigger)
    assert page.state.chosen.by_key["B", 1].start == moved.by_key["B", 1].start
    assert not broken_pins(page.state.chosen, document.plan.result.pins)
    for _ in range(3):
        document.undo_stack.undo()
    assert (page.state.schedules, document.plan.result.pins) == ((solved,), ())


def test_an_impossible_drop_is_refused_with_the_reason(qtbot, window, page):
    view, steps = page.gantt.view, window.document.undo_stack.count()
    drag(qtbot, view, middle_of(view, ("A", 1)), point(view, "N", 20))
    assert page.banner.text.text() == "Not moved. The shop's rules do not let job A step 1 run on N."
    assert window.document.undo_stack.count() == steps


def test_a_late_job_is_listed_with_its_causes(qtbot, page):
    view = page.gantt.view
    drag(qtbot, view, middle_of(view, ("B", 1)), point(view, "M", 10))
    book, (late, *_) = page.orders.shown()
    assert (late.job.name, late.overrun) == ("A", 30)
    assert "Waiting for M: 30 min" in book.why(late)


def test_a_click_lights_a_route_and_the_tooltip_keeps_names_as_text(qtbot, page):
    view = page.gantt.view
    qtbot.mouseClick(view.viewport(), LEFT, pos=middle_of(view, ("A", 1)).toPoint())
    assert view.marks.job == "A"
    assert "step 1: &lt;i&gt;" in tip_at(view.chart, view.frame(), view.marks, middle_of(view, ("A", 1)))
    qtbot.keyClick(view, Qt.Key.Key_Right)
    assert view.marks.selected == [("B", 1)]
    page.gantt.finder.setText("a")
    assert view.marks.job == "A"


def test_zoom_pan_and_fit(qtbot, page):
    view = page.gantt.view
    view.zoom(4, around=0)
    drag(qtbot, view, point(view, "N", 15), point(view, "N", 5))
    assert (view.first, view.last - view.first) == pytest.approx((10, view.extent / 4), abs=0.1)
    view.fit()
    assert (view.first, view.last) == (0, view.extent)


def test_a_breakdown_from_a_rows_menu_re_plans(qtbot, window, page, run):
    def fill_in():
        dialog = QApplication.activeModalWidget()
        dialog.since.show_time(dialog.since.units, 20)
        dialog.until.show_time(dialog.until.units, 50)
        QTimer.singleShot(50, keep_start)
        dialog.accept()

    def keep_start():
        QApplication.activeModalWidget().decline()

    menu = page.hand_edits.menu_at(point(page.gantt.view, "M", 20))
    QTimer.singleShot(50, fill_in)
    run(lambda: choose(menu, "Breakdown of M"))
    assert window.document.shop.rows(schema.ABSENCES)[0].cells == {"From": 20, "To": 50, "Who": "M"}
    assert [segment[1:] for segment in page.state.chosen.by_key["A", 1].segments][-2:] == [(0, 20), (50, 70)]
    page.views.open(page.changes)
    assert ["A", "2", "N, 40 min", "N, 70 min", "starts 30 min later"] in page.changes.table.texts.rows
    assert window.exports.print_changed_action.isEnabled()


def test_every_way_of_choosing_is_linked(qtbot, window, solved):
    page = solved("guitar")
    state, choice = page.state, page.side
    points = [schedule.objectives for schedule in state.schedules]
    qtbot.mouseClick(card(page, "Greenest"), LEFT)
    page.views.open(page.plots)
    qtbot.wait(1)
    assert state.chosen.energy == min(point.energy for point in points)
    assert choice.table.currentIndex().row() == state.position == window.document.plan.result.chosen
    choice.sliders.sliders[0].setValue(100)
    assert state.position == best_for(points, Objectives(2, 1, 1), state.factors)
    choice.factors.fields[2].setValue(1000)
    assert state.chosen.energy == min(point.energy for point in points)
    choice.table.horizontalHeader().setSortIndicator(2, Qt.SortOrder.AscendingOrder)
    choice.table.setCurrentIndex(choice.table.model().index(0, 0))
    assert page.gantt.view.chart.schedule.intensity == min(point.intensity for point in points)
    before = state.chosen
    qtbot.keyClick(page.plots.scatters.plots[1], Qt.Key.Key_Up)
    assert state.chosen is not before
    assert state.chosen.intensity >= before.intensity
    qtbot.mouseMove(page.plots.scatters.plots[0].viewport(), page.plots.scatters.plots[0].point_of(0))
    assert state.hovered is not None


def test_limits_grey_out_the_rest(solved):
    page = solved("guitar")
    state, limits = page.state, page.side.limits
    card(page, "Greenest").click()
    limits.boxes[0].setChecked(True)
    assert state.allowed[state.position]
    limits.fields[0].moment.show_time(state.units, end := round(state.schedules[5].makespan + 0.5))
    assert state.allowed == [schedule.makespan <= end for schedule in state.schedules]
    assert state.chosen.makespan <= end


def test_compare_and_energy(solved):
    page = solved("guitar")
    state = page.state
    state.pick(state.schedules[-1])
    state.set_reference(state.schedules[0])
    page.views.open(page.compare)
    upper, lower = page.compare.views
    upper.zoom(3)
    assert (lower.chart.schedule, lower.first, lower.last) == (state.schedules[0], upper.first, upper.last)
    later = 100 * (state.chosen.makespan / state.schedules[0].makespan - 1)
    assert percent_text(later) in page.compare.figures[0][0].toolTip()
    page.views.open(page.energy)
    page.grab()
    assert sum(size for bar in page.energy.by_station.bars for size, _ in bar.parts) == pytest.approx(
        state.chosen.energy
    )


def test_follow_ups_never_make_the_front_worse(window, solved, run):
    page = solved("paint")
    before = page.state.schedules
    run(window.solves.search_near_action.trigger)
    for name in ("makespan", "intensity", "energy"):
        assert min(getattr(s, name) for s in page.state.schedules) <= min(getattr(s, name) for s in before)
    assert set(page.state.schedules) != set(before)


def test_improve_and_prove(window, page, run):
    assert "No plan can finish before" in window.statusBar().text.text()
    run(window.solves.improve_action.trigger, seconds=30)
    assert "Proven optimal" in page.banner.text.text()


def test_pins_follow_a_new_name_and_outlast_a_mistyped_start(window, page, run):
    settings = window.show_table(schema.SHOP).settings
    page.hand_edits.pin([("A", 2)], with_start=True)
    for start in ("2027-03-01 06:00", "01/03/2027 06:10", "2027-03-01 06:10"):
        settings.write("Edit", {(3, 1): start})
    window.show_table(schema.STATIONS).model.write("Edit", {(1, 0): "Lathe"})
    assert window.document.plan.result.pins == (("A", 2, "Lathe", "Lathe operator", 1, 30),)
